"""Good orderings of a matrix: the first, those near an LP's point, and annealed ones."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from lopviz.polyhedra.point import Point
from lopviz.problem import Flags, Floats, Ints, positions
from lopviz.separation.routine import Interrupted, Poll
from lopviz.solver.options import Options
from lopviz.solver.shifts import Shifts

_SWEEPS = 5  # for each unit of effort


class OrderingSearch:
    """Every ordering keeps what is `required`, and no shift improves it."""

    def __init__(
        self, weights: Floats, gains: Floats, required: Flags | None, options: Options
    ) -> None:
        self._weights, self._required, self._options = weights, required, options
        self._gains = gains
        if required is not None:  # no shift can pay for breaking a required precedence
            forbidding = 2 * np.abs(gains).sum(axis=1).max()
            gains = gains + forbidding * (required.astype(float) - required.T)
        self._shifts = Shifts(gains)
        self._bursts = 0

    def first(self, poll: Poll) -> Ints:
        """The paper has no ordering before its first LP, so there it is not improved."""
        order = self._obeying(_descending(self._gains.sum(axis=1)))
        if not self._options.paper:
            with suppress(Interrupted):
                self._shifts.descend(order, poll)
        return order

    def near(self, point: Point, poll: Poll) -> Ints:
        successors = point.x.sum(axis=1)
        order = _descending(successors)
        if not np.array_equal(successors[order[::-1]], np.arange(point.n)):  # it is no ordering
            if self._options.paper:
                order = _descending((self._weights * point.x).sum(axis=1))  # (V.12)
            else:  # first agree with the point on as many pairs as matter
                Shifts((point.x - point.x.T) * (self._gains != 0)).descend(order, poll)
        return self._polished(order, poll)

    def annealed(self, start: Ints, effort: int, poll: Poll) -> Ints:
        self._bursts += 1
        random = np.random.default_rng([self._options.seed, self._bursts])
        order, heat = start.copy(), float(np.abs(self._gains).mean())
        self._shifts.anneal(order, _SWEEPS * effort, heat, random, poll)
        return self._polished(order, poll)

    def _polished(self, order: Ints, poll: Poll) -> Ints:
        order = self._obeying(order)
        self._shifts.descend(order, poll)
        return order

    def _obeying(self, order: Ints) -> Ints:
        """`order`, with each node moved to just behind the last that it must follow."""
        if self._required is None:
            return order
        position = positions(order)
        latest = np.maximum(position, (self._required * position[:, None]).max(axis=0))
        return np.lexsort((self._required.sum(axis=0), latest))


def _descending(scores: Floats) -> Ints:
    return np.argsort(-scores, kind="stable")
