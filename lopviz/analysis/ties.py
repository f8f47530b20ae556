"""Which orderings tie with a proved optimum, and the solver as a way to search among them."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from lopviz.analysis import precedence
from lopviz.analysis.monitor import Monitor, solve
from lopviz.problem import Flags, Floats, InputError, Ints, Problem
from lopviz.solver.gains import net_gains
from lopviz.solver.tolerance import RELATIVE, Tolerance
from lopviz.text import number
from lopviz.trace.options import Options

_EPSILON = float(np.finfo(float).eps)
_WHOLE = 1 / RELATIVE  # up to this sum, the solver tells whole weights apart to the unit


class Ties:
    """`order` is optimal for `problem` among the orderings that obey the pairs in `before`.

    Where the weights have a common unit, `gains` are whole numbers of it and ties are exact.
    Otherwise an ordering ties if it loses no more than `tolerance`.
    """

    def __init__(
        self, problem: Problem, order: Ints, before: Sequence[tuple[int, int]] = ()
    ) -> None:
        matrix = problem.matrix
        upper = np.triu_indices(problem.n, 1)
        exact = net_gains(matrix[upper], matrix.T[upper])
        gains = np.zeros(matrix.shape)
        gains[upper] = exact.values
        gains = gains - gains.T
        solvers = Tolerance.of(exact.values, rounding=False)
        # Unless it was worked out in decimals, the difference of two large entries carries their
        # rounding, however small it is.
        rounding = _EPSILON * float(np.abs((gains if exact.unit else matrix)[gains != 0]).sum())
        self.problem = problem
        self.order: Ints = np.asarray(order, np.intp)
        self.required = precedence.of_pairs(problem.n, before)
        self.unit = solvers.grain if solvers.grain > 2 * rounding else 0.0
        if self.unit:
            self.gains: Floats = np.rint(gains / self.unit)
            self.slack = 0.5
            misfit = float(np.abs(gains - self.gains * self.unit).sum()) / 2
            self.tolerance = misfit if misfit > 2 * rounding else 0.0
        else:
            self.gains = gains
            self.slack = self.tolerance = solvers.slack + rounding
        self._reference = precedence.of_order(self.order)

    @property
    def statement(self) -> str:
        """What counts as a tie, as a sentence."""
        if self.tolerance:
            within = number(self.tolerance, 2)
            return f"Orderings count as tied when their values differ by at most {within}."
        if self.unit:
            return f"Ties are exact: values differ by multiples of {number(self.unit, 12)}."
        return "Ties are exact: all orderings have the same value."

    def holds(self, order: Ints) -> bool:
        """Whether `order` is an optimal ordering. Every one that a solver gives is put to this."""
        if not np.array_equal(np.sort(order), np.arange(self.problem.n)):
            return False
        precedes = precedence.of_order(order)
        if (self.required & ~precedes).any():
            return False
        loss = math.fsum(self.gains[self._reference & ~precedes].tolist())
        if loss < -self.slack * (1 if self.unit else 100):
            raise InputError("The run's ordering is not optimal, whatever the run says.")
        return loss <= self.slack

    def binding(self, order: Ints) -> Flags:
        """The precedences of `order` that decide its value; whatever obeys them has that value."""
        matters = (self.gains != 0) | self.required
        return precedence.closure(precedence.of_order(order) & matters, order)

    def favouring(self, bonus: Floats, most: int, settled: Flags, monitor: Monitor) -> Ints:
        """An ordering that obeys `settled`; if it `holds`, no optimal one has more `bonus`.

        `bonus` is a matrix of whole weights, of which no ordering gains over `most` on one known
        to be optimal. It is scaled to tip a tie and nothing else, but where floating point is too
        coarse for that, an ordering that is all but optimal may come back.
        """
        gains = np.where(settled | settled.T, 0, self.gains)
        scale = float(np.abs(gains).sum()) / 2
        if self.unit and scale * (most + 1) < _WHOLE:
            gains = gains * (most + 1)
        elif scale:
            gains = gains / (16 * max(self.slack, RELATIVE * scale))
        return self._solve(gains + bonus - bonus.T, settled, monitor)

    def requiring(self, first: int, second: int, monitor: Monitor) -> Ints | None:
        """An optimal ordering in which `first` precedes `second`, if there is one."""
        required = self.required.copy()
        if precedence.closure(required, self.order)[second, first]:
            return None
        required[first, second] = True
        order = self._solve(self.gains, required, monitor)
        return order if self.holds(order) else None

    def _solve(self, gains: Floats, required: Flags, monitor: Monitor) -> Ints:
        before = tuple((first, second) for first, second in np.argwhere(required).tolist())
        trace = solve(Problem.from_matrix(np.maximum(gains, 0)), Options(before=before), monitor)
        if not trace.proved:
            raise RuntimeError("A search among tied orderings ended without proof.")
        return trace.order(len(trace) - 1)
