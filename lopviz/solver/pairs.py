"""The linear ordering problem with a variable for each pair of nodes (V.3)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from lopviz.polyhedra.batch import CutBatch, ShapedCuts
from lopviz.polyhedra.point import AnyPoint, Point, pairs
from lopviz.problem import Floats, Ints, Problem, positions
from lopviz.separation.dicycle import LARGE
from lopviz.separation.routine import Poll, Routine
from lopviz.solver.formulation import Plan, snap
from lopviz.solver.gains import net_gains
from lopviz.solver.ordering import OrderingSearch
from lopviz.solver.precedences import (
    component_ranks,
    free_precedences,
    required_precedences,
    transitive_closure,
)
from lopviz.solver.rows import Rows
from lopviz.trace.events import Component, PackedValues, Reason
from lopviz.trace.options import Options


def plan_pairs(problem: Problem, options: Options, routines: Sequence[Routine], poll: Poll) -> Plan:
    formulation = PairFormulation(problem, options, routines, poll)
    whole = [slice(0, problem.n)]
    return Plan(formulation.start, formulation.blocks, [formulation], whole, formulation.unit)


class PairFormulation:
    """The equations x_ij + x_ji = 1 are used up: of each pair, one arc has a variable.

    The paper keeps the arc i → j with i < j. `fast` keeps the one that goes against its first
    ordering: the LP leaves a variable without cost at 0, so ties then fall towards that ordering.
    Only pairs within one of the `blocks` have a variable; every ordering has the blocks in turn.
    """

    component: Component | None = None

    def __init__(
        self, problem: Problem, options: Options, routines: Sequence[Routine], poll: Poll
    ) -> None:
        self.routines = routines
        self._n = problem.n
        first, second = pairs(self._n)
        weights, above = problem.matrix, ~np.tri(self._n, dtype=bool)
        self.differences, self.unit = net_gains(weights[above], weights.T[above])
        gains = np.zeros((self._n, self._n))
        gains[above] = self.differences
        gains = gains - gains.T
        required = required_precedences(problem, options.before)
        ranks = component_ranks(gains) if required is None and not options.paper else None
        self.blocks: Ints = np.zeros(self._n, np.intp)
        if ranks is not None and self._n > LARGE:
            self.blocks = ranks
        self._search = OrderingSearch(weights, gains, self.blocks, required, options)
        self.start = self._search.first(poll)
        self._presolved: list[tuple[Ints, Reason]] = []
        if required is not None:
            self._presolved = [(np.argwhere(required), Reason.REQUIRED)]
        elif ranks is not None:
            self.start, self._presolved = free_precedences(gains, ranks, self.start)

        # Who precedes whom where all variables are 0.
        position = positions(self.start)
        self._at_zero = above.T.copy() if options.paper else position[:, None] < position
        self._values_at_zero = self._at_zero[above]
        self._pairs = np.flatnonzero((self.blocks[:, None] == self.blocks)[above])
        first, second = first[self._pairs], second[self._pairs]
        self._flipped = self._values_at_zero[self._pairs]
        self.tails = np.where(self._flipped, second, first)
        self.heads = np.where(self._flipped, first, second)
        self.costs: Floats = gains[self.tails, self.heads]
        self._variable = np.full((self._n, self._n), -1, np.int32)
        self._variable[first, second] = self._variable[second, first] = np.arange(len(first))

    def pack(self, x: Floats) -> tuple[PackedValues, Point]:
        """Of a large table's variables few are not 0, so just those are looked at."""
        moved = np.flatnonzero(x != 0)
        x, flipped = x[moved], self._flipped[moved]
        snapped = snap(np.where(flipped, 1 - x, x))
        values = self._values_at_zero.astype(np.float32)
        values[places := self._pairs[moved]] = snapped
        first, second = (nodes[places] for nodes in pairs(self._n))
        matrix = self._at_zero.astype(float)
        matrix[first, second], matrix[second, first] = snapped, 1 - snapped
        matrix.flags.writeable = False
        return PackedValues.of(values), Point(matrix)

    def rows(self, cuts: CutBatch) -> Rows:
        listed = cuts.listed()
        arcs = listed.tails.astype(np.intp) * self._n + listed.heads
        against, columns = self._at_zero.take(arcs), self._variable.take(arcs)
        owners, values = listed.owners(), np.where(against, -1, 1) * listed.coefficients
        upper = listed.rhs + np.bincount(owners, values * against, len(listed))
        if not (has := columns >= 0).all():
            return Rows.summed(owners[has], columns[has], values[has], upper)
        if isinstance(cuts, ShapedCuts):
            return Rows(listed.starts, columns, values, upper)
        return Rows.summed(owners, columns, values, upper)  # any other cut may name a pair twice

    def variables(self, arcs: Ints) -> tuple[Ints, Ints]:
        tails, heads = arcs.T
        return self._variable[tails, heads], self._at_zero[heads, tails].astype(np.int8)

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
            self._search.annealed(best, effort, poll)
            if effort
            else self._search.near(point, best, poll)
        )
