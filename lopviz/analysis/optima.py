"""All optimal orderings: what they agree on, and each node's first and last place among them.

An optimal ordering stays optimal as long as its pairs of non-zero gain keep their sides, so each
one found stands for all the linear extensions of a partial order. Two searches prove that enough
have been found: one for an optimum that breaks a precedence common to those known, and one, for
each node that the common precedences would let go further, for an optimum in which it does.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from lopviz.analysis import precedence
from lopviz.analysis.monitor import UNWATCHED, Monitor
from lopviz.analysis.ties import Ties
from lopviz.problem import Flags, Ints, positions


class Optima:
    """What `find_optima` has proved. Places count from 0."""

    def __init__(self, ties: Ties) -> None:
        self.ties = ties
        self.common: Flags = ties.binding(ties.order)  # the precedences in every optimal ordering
        self.first, self.last = precedence.spans(self.common)
        self.found = [ties.order]
        self._reaching = np.zeros((2, ties.problem.n), np.intp)  # which of `found` reach each end

    @property
    def unique(self) -> bool:
        return bool((self.first == self.last).all())

    @property
    def one_family(self) -> bool:
        """Whether the optima differ only by swaps of neighbours that have no net flow."""
        return len(self.found) == 1

    @property
    def movable(self) -> int:
        """How many nodes have more than one place."""
        return int((self.first != self.last).sum())

    def extreme(self, node: int, last: bool) -> Ints:
        """An optimal ordering with `node` in its first or its last place."""
        order = self.found[self._reaching[int(last), node]]
        return precedence.pushed(self.ties.binding(order), order, node, last)

    def add(self, order: Ints) -> None:
        if not self.ties.holds(order):
            raise RuntimeError("An ordering that is not optimal was taken for one.")
        binding = self.ties.binding(order)
        first, last = precedence.spans(binding)
        self._reaching[np.stack([first < self.first, last > self.last])] = len(self.found)
        self.first, self.last = np.minimum(self.first, first), np.maximum(self.last, last)
        self.common &= binding
        self.found.append(order)


def find_optima(ties: Ties, monitor: Monitor = UNWATCHED) -> Optima:
    optima = find_common(ties, monitor)
    n = ties.problem.n
    earliest, latest = precedence.spans(optima.common)
    for node in range(n):
        monitor.progress(node, n, "Finding each sector's first and last place")
        if optima.first[node] > earliest[node]:
            _push(optima, node, False, int(optima.first[node] - earliest[node]), monitor)
        if optima.last[node] < latest[node]:
            _push(optima, node, True, int(latest[node] - optima.last[node]), monitor)
    return optima


def find_common(ties: Ties, monitor: Monitor = UNWATCHED) -> Optima:
    """The first search alone: `common` and `unique` are exact, the ranges may be too narrow."""
    optima = Optima(ties)
    proved = precedence.closure(ties.required, ties.order)
    while (doubtful := precedence.covers(optima.common, ties.order) & ~proved).any():
        monitor.progress(0, 0, "Looking for other optimal orderings")
        settled = precedence.covers(proved, ties.order)
        order = ties.favouring(doubtful.T * 1.0, int(doubtful.sum()), settled, monitor)
        broken = doubtful & ~precedence.of_order(order)
        if not ties.holds(order):  # a near tie: ask about its pairs one by one
            for first, second in np.argwhere(broken if broken.any() else doubtful).tolist():
                if not optima.common[first, second]:
                    continue
                if (other := ties.requiring(second, first, monitor)) is None:
                    proved[first, second] = True
                else:
                    optima.add(other)
            proved = precedence.closure(proved, ties.order)
        elif broken.any():
            optima.add(order)
        else:
            break
    return optima


def _push(optima: Optima, node: int, to_end: bool, room: int, monitor: Monitor) -> None:
    ties = optima.ties
    bonus = np.zeros(ties.gains.shape)
    free = ~(optima.common[node] | optima.common[:, node])
    free[node] = False
    (bonus.T if to_end else bonus)[node, free] = 1
    order = ties.favouring(bonus, room, precedence.covers(optima.common, ties.order), monitor)
    if not ties.holds(order):
        from lopviz.analysis.optimal_face import best_optimum

        order = best_optimum(ties, optima.common, bonus, monitor)
    optima.add(order)


def alternatives(optima: Optima, limit: int, monitor: Monitor = UNWATCHED) -> list[Ints]:
    """Up to `limit` different optimal orderings, the run's own first.

    Next come those that take each node to the ends of its range, and then their neighbours. Of
    optima that are `one_family`, fewer than `limit` are all that there are.
    """
    listed: dict[bytes, Ints] = {}
    for order in _candidates(optima, listed):
        monitor.poll()
        order = order.astype(np.intp)
        if order.tobytes() not in listed and optima.ties.holds(order):
            listed[order.tobytes()] = order
            if len(listed) == limit:
                break
    return list(listed.values())


def _candidates(optima: Optima, listed: dict[bytes, Ints]) -> Iterator[Ints]:
    ties = optima.ties
    yield ties.order
    position = positions(ties.order)
    for node in np.argsort(optima.first - optima.last, kind="stable")[: optima.movable].tolist():
        for last, end in ((False, optima.first), (True, optima.last)):
            if end[node] != position[node]:
                yield optima.extreme(node, last)
    yield from optima.found
    done = 0
    while done < len(listed):
        order = list(listed.values())[done]
        done += 1
        for place in np.flatnonzero(ties.gains[order[:-1], order[1:]] == 0).tolist():
            swapped = order.copy()
            swapped[place : place + 2] = order[place + 1], order[place]
            yield swapped
