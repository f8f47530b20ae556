"""Some strong components of a digraph, with a variable for each of their paths (II.10)."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from lopviz.polyhedra.batch import CutBatch
from lopviz.polyhedra.point import AnyPoint, ArcPoint, is_fractional
from lopviz.problem import Arcs, Floats, InputError, Ints, positions
from lopviz.separation.routine import Poll, Routine
from lopviz.solver.arcs.kernel import Kernel
from lopviz.solver.arcs.search import RankSearch
from lopviz.solver.formulation import snap
from lopviz.solver.rows import Rows
from lopviz.trace.events import Component, PackedValues, Reason

_MOST_EFFORT = 128
_LARGE = 3_000  # variables


class ArcFormulation:
    """Points and cuts have all `arcs`; an arc that is not its path's lightest always has x = 1.

    `nodes` are those of the part, ascending, and `group` numbers each one's strong component in
    topological order. `kernel` is in places among `nodes`. Every ordering that comes from here
    keeps the groups in turn and the inner nodes of paths by their anchors.
    """

    def __init__(
        self,
        n: int,
        nodes: Ints,
        group: Ints,
        arcs: Arcs,
        kernel: Kernel,
        routines: Sequence[Routine],
        parts: int,
        seed: int,
    ) -> None:
        self.routines = routines
        self._fractional_points = 0
        self.component: Component | None = Component(arcs.tails, arcs.heads, parts)
        self._n, self._nodes, self._group = n, nodes, group
        self._arcs, self._kernel, self._seed = arcs, kernel, seed
        self.tails, self.heads = arcs.tails[kernel.lightest], arcs.heads[kernel.lightest]
        self.costs = self.differences = arcs.weights[kernel.lightest]
        self._tails, self._heads = nodes.searchsorted(self.tails), nodes.searchsorted(self.heads)

    @cached_property
    def _columns(self) -> ArcPoint:
        """Each arc's variable, or −1, to be looked up as a point's values are."""
        lightest = self._kernel.lightest
        columns = np.where(lightest, np.cumsum(lightest) - 1.0, -1.0)
        return ArcPoint(self._n, self._arcs.tails, self._arcs.heads, columns)

    def pack(self, x: Floats) -> tuple[PackedValues, ArcPoint]:
        values = np.ones(len(self._arcs))
        values[self._kernel.lightest] = snap(x)
        point = ArcPoint(self._n, self._arcs.tails, self._arcs.heads, values)
        return PackedValues.of(values), point

    def rows(self, cuts: CutBatch) -> Rows:
        listed = cuts.listed()
        columns = self._columns.at(listed.tails, listed.heads)
        if np.isnan(columns).any():
            raise InputError("A cut has an arc that the strong component at hand does not have.")
        owners, free = listed.owners(), columns >= 0
        upper = listed.rhs - np.bincount(owners, listed.coefficients * ~free, len(listed))
        variables = columns[free].astype(np.intp)
        return Rows.summed(owners[free], variables, listed.coefficients[free], upper)

    def variables(self, arcs: Ints) -> tuple[Ints, Ints]:
        along, against = self._columns.at(*arcs.T), self._columns.at(*arcs.T[::-1])
        columns = np.nan_to_num(np.fmax(along, against), nan=-1).astype(np.intp)
        return columns, (along >= 0).astype(np.int8)

    def vector(self, order: Ints) -> Floats:
        position = self._positions(order)
        return (position[self._tails] < position[self._heads]).astype(float)

    def _positions(self, order: Ints) -> Ints:
        return positions(self._nodes.searchsorted(order))

    def presolve(self) -> Sequence[tuple[Ints, Reason]]:
        return []

    def implied(self, lower: Floats, upper: Floats) -> Ints | None:
        """Nothing: what transitivity would fix, a dicycle's row says as well."""
        return np.empty((0, 2), np.int32)

    @cached_property
    def _contracted(self) -> tuple[Ints, Ints, RankSearch]:
        """The ends of paths, each node's anchor as a place among those, and the search on them."""
        ends, anchor = np.unique(self._kernel.anchor, return_inverse=True)
        paths = Arcs(anchor[self._tails], anchor[self._heads], self.costs)
        return ends, anchor, RankSearch(len(ends), paths, self._seed)

    def heuristic(self, point: AnyPoint, best: Ints, effort: int, poll: Poll) -> Ints:
        assert isinstance(point, ArcPoint)
        if not len(self.costs):
            return best
        ends, anchor, search = self._contracted
        known = positions(np.argsort(self._positions(best)[ends]))
        x = point.values[self._kernel.lightest]
        rank = search.rounded(x, known)
        if search.loss(rank) > self.costs @ (1 - x) * (1 + 1e-9):
            rank = search.descend(rank, 1, 4, poll)
        if effort := max(effort, self._effort_due(x, search.loss(known))):
            rank = search.anneal([rank, known], effort, poll)
        return self._nodes[np.lexsort((self._kernel.offset, rank[anchor], self._group))]

    def _effort_due(self, x: Floats, loss: float) -> int:
        """More effort, unasked, each time that the number of fractional points has doubled.

        With many ties the LP's value is often final long before its points stop violating
        dicycles. Only a better ordering ends that. And a large part whose LP is far from the
        ordering's `loss` will have few rounds before time is up, so each gets some effort.
        """
        if len(x) > _LARGE and 0 < self.costs @ (1 - x) < loss / 2:
            return _MOST_EFFORT // 4
        if not is_fractional(x).any():
            return 0
        self._fractional_points = seen = self._fractional_points + 1
        return min(seen, _MOST_EFFORT) if seen >= 4 and seen.bit_count() == 1 else 0
