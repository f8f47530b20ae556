"""Good orderings of a matrix: the first, those near an LP's point, and annealed ones."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from lopviz.polyhedra.point import Point
from lopviz.problem import Flags, Floats, Ints, positions
from lopviz.separation.routine import Interrupted, Poll
from lopviz.solver.shifts import Shifts
from lopviz.solver.windows import grafted
from lopviz.trace.options import Options

_WORTH_GRAFTING = 100  # nodes
_ROUGH_POINTS = 3  # a small table is mostly solved within so many, however they are rounded
_SWEEPS = 5  # for each unit of effort


class OrderingSearch:
    """Every ordering keeps what is `required`, has the `blocks` in turn, and no shift improves it.

    The search is among the inner nodes: those that share a block, numbered among themselves.
    """

    def __init__(
        self, weights: Floats, gains: Floats, blocks: Ints, required: Flags | None, options: Options
    ) -> None:
        self._weights, self._required, self._options = weights, required, options
        self._blocks = blocks
        _, block, sizes = np.unique(blocks, return_inverse=True, return_counts=True)
        self._is_inner = (sizes[block] > 1) | (len(sizes) == 1)
        self._inner = np.flatnonzero(self._is_inner)
        if len(sizes) > 1:
            block = block[self._inner]
            gains = self._among_inner(gains) * (block[:, None] == block)
        self._gains = gains
        if required is not None:  # no shift can pay for breaking a required precedence
            forbidding = 2 * np.abs(gains).sum(axis=1).max()
            gains = gains + forbidding * (required.astype(float) - required.T)
        self._shifts = Shifts(gains)
        self._bursts = self._rounded = 0

    def first(self, poll: Poll) -> Ints:
        """The paper has no ordering before its first LP, so there it is not improved."""
        order = self._obeying(_descending(self._gains.sum(axis=1)))
        if not self._options.paper:
            with suppress(Interrupted):
                self._shifts.descend(order, poll)
        return self._of_all(order)

    def near(self, point: Point, best: Ints, poll: Poll) -> Ints:
        self._rounded += 1
        x = self._among_inner(point.x)
        successors = x.sum(axis=1)
        order = _descending(successors)
        if not np.array_equal(successors[order[::-1]], np.arange(len(x))):  # it is no ordering
            if self._options.paper:
                order = _descending((self._weights * x).sum(axis=1))  # (V.12)
            elif self._rounded > _ROUGH_POINTS or len(x) > _WORTH_GRAFTING:
                # First agree with the point on as many pairs as matter.
                Shifts((2 * x - 1) * (self._gains != 0)).descend(order, poll)
        return self._polished(order, best, poll)

    def annealed(self, start: Ints, effort: int, poll: Poll) -> Ints:
        self._bursts += 1
        random = np.random.default_rng([self._options.seed, self._bursts])
        order = self._of_inner(start)
        if len(order):
            heat = float(np.abs(self._gains).mean())
            self._shifts.anneal(order, _SWEEPS * effort, heat, random, poll)
        return self._polished(order, start, poll)

    def _among_inner(self, matrix: Floats) -> Floats:
        if len(self._inner) == len(matrix):
            return matrix
        return matrix.take(self._inner, 0).take(self._inner, 1)

    def _of_inner(self, order: Ints) -> Ints:
        return self._inner.searchsorted(order[self._is_inner[order]])

    def _of_all(self, order: Ints) -> Ints:
        """From an ordering of the inner nodes."""
        nodes = np.concatenate([self._inner[order], np.flatnonzero(~self._is_inner)])
        return nodes[np.argsort(self._blocks[nodes], kind="stable")]

    def _polished(self, order: Ints, best: Ints, poll: Poll) -> Ints:
        order = self._obeying(order)
        self._shifts.descend(order, poll)
        if len(order) > _WORTH_GRAFTING and not self._options.paper:
            best = self._of_inner(best)
            order = grafted(self._gains, best, grafted(self._gains, order, best))
            if not np.array_equal(order, best):
                self._shifts.descend(order, poll)
        return self._of_all(order)

    def _obeying(self, order: Ints) -> Ints:
        """`order`, with each node moved to just behind the last that it must follow."""
        if self._required is None:
            return order
        position = positions(order)
        latest = np.maximum(position, (self._required * position[:, None]).max(axis=0))
        return np.lexsort((self._required.sum(axis=0), latest))


def _descending(scores: Floats) -> Ints:
    return np.argsort(-scores, kind="stable")
