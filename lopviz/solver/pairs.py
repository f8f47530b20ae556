"""The linear ordering problem with a variable for each pair of nodes (V.3)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from lopviz.polyhedra.batch import CutBatch, ShapedCuts
from lopviz.polyhedra.point import AnyPoint, Point, pairs
from lopviz.problem import Floats, Ints, Problem, positions
from lopviz.separation.routine import Poll, Routine
from lopviz.solver.formulation import Plan, snap
from lopviz.solver.gains import net_gains
from lopviz.solver.options import Options
from lopviz.solver.ordering import OrderingSearch
from lopviz.solver.precedences import free_precedences, required_precedences, transitive_closure
from lopviz.solver.rows import Rows
from lopviz.trace.events import Component, PackedValues, Reason


def plan_pairs(problem: Problem, options: Options, routines: Sequence[Routine], poll: Poll) -> Plan:
    formulation = PairFormulation(problem, options, routines, poll)
    return Plan(formulation.start, [formulation], [slice(0, problem.n)], formulation.unit)


class PairFormulation:
    """The equations x_ij + x_ji = 1 are used up: of each pair, one arc has a variable.

    The paper keeps the arc i → j with i < j. `fast` keeps the one that goes against its first
    ordering: the LP leaves a variable without cost at 0, so ties then fall towards that ordering.
    """

    component: Component | None = None

    def __init__(
        self, problem: Problem, options: Options, routines: Sequence[Routine], poll: Poll
    ) -> None:
        self.routines = routines
        self._n = problem.n
        first, second = pairs(self._n)
        net, self.unit = net_gains(problem.matrix[first, second], problem.matrix[second, first])
        gains = np.zeros((self._n, self._n))
        gains[first, second], gains[second, first] = net, 0 - net  # −net would make zeros negative
        required = required_precedences(problem, options.before)
        self._search = OrderingSearch(problem.matrix, gains, required, options)
        self.start = self._search.first(poll)
        self._presolved: list[tuple[Ints, Reason]] = []
        if required is not None:
            self._presolved = [(np.argwhere(required), Reason.REQUIRED)]
        elif not options.paper:
            self.start, self._presolved = free_precedences(gains, self.start)
        position = positions(self.start)
        self._flipped = (position[first] < position[second]) & (not options.paper)
        self.tails = np.where(self._flipped, second, first)
        self.heads = np.where(self._flipped, first, second)
        self.costs: Floats = gains[self.tails, self.heads]
        self._variable = np.full((self._n, self._n), -1, np.int32)
        self._variable[first, second] = self._variable[second, first] = np.arange(len(first))
        self._sign = np.zeros((self._n, self._n), np.int8)
        self._sign[self.tails, self.heads], self._sign[self.heads, self.tails] = 1, -1

    def pack(self, x: Floats) -> tuple[PackedValues, Point]:
        values = snap(np.where(self._flipped, 1 - x, x))
        return PackedValues.of(values), Point.from_pairs(self._n, values)

    def rows(self, cuts: CutBatch) -> Rows:
        listed = cuts.listed()
        arcs = listed.tails.astype(np.intp) * self._n + listed.heads
        sign, columns = self._sign.take(arcs), self._variable.take(arcs)
        owners, values = listed.owners(), listed.coefficients * sign
        upper = listed.rhs + np.bincount(owners, values * (sign < 0), len(listed))
        if isinstance(cuts, ShapedCuts):
            return Rows(listed.starts, columns, values, upper)
        return Rows.summed(owners, columns, values, upper)  # any other cut may name a pair twice

    def variables(self, arcs: Ints) -> tuple[Ints, Ints]:
        tails, heads = arcs.T
        return self._variable[tails, heads], (self._sign[tails, heads] > 0).astype(np.int8)

    def vector(self, order: Ints) -> Floats:
        position = positions(order)
        return (position[self.tails] < position[self.heads]).astype(float)

    def presolve(self) -> Sequence[tuple[Ints, Reason]]:
        return self._presolved

    def implied(self, lower: Floats, upper: Floats) -> Ints | None:
        precedes = np.zeros((self._n, self._n), bool)
        precedes[self.tails, self.heads] = lower > 0
        precedes[self.heads, self.tails] = upper < 1
        closed = transitive_closure(precedes)
        return None if closed.diagonal().any() else np.argwhere(closed & ~precedes)

    def heuristic(self, point: AnyPoint, best: Ints, effort: int, poll: Poll) -> Ints:
        assert isinstance(point, Point)
        return (
            self._search.annealed(best, effort, poll) if effort else self._search.near(point, poll)
        )
