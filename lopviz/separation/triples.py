"""The sums x_ij + x_jk + x_ki that can exceed 2, worked out a slice at a time.

Against any ordering of the nodes, a dicycle leaves its last node by a backward arc, and in a
violated one that arc has a positive value. Ordered by out-degree, there are few such arcs.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from lopviz.polyhedra.point import VIOLATED, Point
from lopviz.problem import Flags, Floats, Ints, positions
from lopviz.separation.routine import Poll

_SLICE = 1 << 18  # sums computed at a time
_BANDED = 200  # nodes; of more, it pays to leave out those that no backward arc comes near


class _Slice(NamedTuple):
    """Row r is the arc last[r] → second[r], and each column a third node. All are places."""

    last: Ints
    second: Ints
    thirds: slice
    excess: Floats  # of the sum over 2
    arcs: int  # in all slices together

    def places(self, hits: Ints) -> Ints:
        arc, third = np.divmod(hits, self.excess.shape[1])
        return np.stack([self.last[arc], self.second[arc], third + self.thirds.start], axis=1)


class _Drawn(NamedTuple):
    places: Ints
    violations: Floats
    keys: Floats  # violation × least stake × luck


class Sample(NamedTuple):
    nodes: Ints
    violations: Floats
    violated: int  # how many dicycles are, in all
    least: float  # the violation below which none was considered


def violated_dicycles(point: Point) -> Iterator[tuple[Ints, Floats]]:
    """Every violated 3-dicycle once, with its violation, a slice at a time."""
    order = _by_out_degree(point)
    for part in _slices(point, order):
        hits = np.flatnonzero(part.excess > VIOLATED)
        yield order[part.places(hits)], part.excess.take(hits)


def weighty_dicycles(point: Point, stakes: Floats, times: int, most: int, poll: Poll) -> Sample:
    """The dicycles whose violation, taken so many `times`, reaches the largest.

    Of more than `most`, it draws as many, or one for each backward arc if that is more, with odds
    of violation × least stake. The heaviest are thus sure to be among them, and the light ones are
    spread over the whole table.
    """
    if point.n**3 <= 6 * most:  # there cannot be more
        return _all_of_the_strong(point, times, poll)
    order = _by_out_degree(point)
    stakes = stakes.take(order, 0).take(order, 1).astype(np.float32, copy=False)
    drawn = [_Drawn(np.empty((0, 3), np.intp), np.empty(0, "f"), np.empty(0, "f"))]
    violated, least, bar = 0, np.float32(0), np.float32(0)
    for part in _slices(point, order):
        poll()
        excess, thirds, most = part.excess, part.thirds, max(most, part.arcs)
        wanted = excess > VIOLATED
        violated += int(np.count_nonzero(wanted))
        least = max(least, excess.max() / times)
        wanted &= excess >= least
        key = np.minimum(stakes[part.last, thirds], stakes[part.second, thirds])
        np.minimum(key, stakes[part.last, part.second][:, None], out=key)
        key *= excess
        key *= _luck()[violated % _SLICE :][: key.size].reshape(key.shape)
        hits = np.flatnonzero(wanted & (key >= bar))
        drawn.append(_Drawn(part.places(hits), excess.take(hits), key.take(hits)))
        if sum(len(each.keys) for each in drawn) > 3 * most // 2:
            drawn = [kept := _highest(drawn, least, most)]
            bar = kept.keys.min() if len(kept.keys) >= most else bar
    kept = _highest(drawn, least, most)
    return Sample(order[kept.places], kept.violations, violated, float(least))


def _all_of_the_strong(point: Point, times: int, poll: Poll) -> Sample:
    found: list[tuple[Ints, Floats]] = [(np.empty((0, 3), np.intp), np.empty(0, "f"))]
    for more in violated_dicycles(point):
        poll()
        found.append(more)
    nodes, violations = (np.concatenate(arrays) for arrays in zip(*found, strict=True))
    least = violations.max(initial=0) / times
    strong = np.flatnonzero(violations >= least)
    return Sample(nodes.take(strong, 0), violations[strong], len(nodes), float(least))


def _highest(drawn: list[_Drawn], least: np.float32, most: int) -> _Drawn:
    """Of those with a violation of at least `least`, the `most` with the highest keys."""
    places, violations, keys = (np.concatenate(arrays) for arrays in zip(*drawn, strict=True))
    kept = np.flatnonzero(violations >= least)
    if len(kept) > most:
        kept = kept[keys[kept] >= np.partition(keys[kept], -most)[-most]]
    return _Drawn(places.take(kept, 0), violations[kept], keys[kept])


@cache
def _luck() -> Floats:
    """The largest of weights times such factors are a draw by weight (priority sampling)."""
    return 1 / (1 - np.random.default_rng(0).random(2 * _SLICE, np.float32))


def _by_out_degree(point: Point) -> Ints:
    order = np.argsort(-point.x.sum(axis=1), kind="stable")
    return order[_spanned(point, order)] if point.n > _BANDED else order


def _spanned(point: Point, order: Ints) -> Flags:
    """The places in `order` that a backward arc of positive value touches or passes over."""
    position = positions(order).astype(np.int32)
    backward = np.flatnonzero((point.x > 0) & (position[:, None] > position))
    last, first = (position[nodes] for nodes in np.divmod(backward, point.n))
    opened, closed = (np.bincount(ends, minlength=point.n + 1) for ends in (first, last + 1))
    return (opened - closed).cumsum()[:-1] > 0


def _slices(point: Point, order: Ints) -> Iterator[_Slice]:
    x = point.x.take(order, 0).astype(np.float32).take(order, 1)
    lasts, seconds = np.divmod(np.flatnonzero(np.tril(x > VIOLATED)), max(len(order), 1))
    if not len(lasts):
        return
    needed = 2 - x[lasts, seconds]
    # The third node stands before the last, and no sooner than the second's first successor.
    soonest = (x > 0).argmax(axis=1)[seconds]
    step = max(_SLICE // point.n, 1)
    for start in range(0, len(lasts), step):
        last, second = lasts[start : start + step], seconds[start : start + step]
        end = int(last[-1]) + 1
        begin = min(int(soonest[start : start + step].min()), end - 1)
        # into[i, k] is x_ki where k stands before i, and elsewhere too small for a violated sum.
        into = np.tril(x[begin:end, last[0] : end].T, last[0] - begin - 1)
        excess = x[second, begin:end]
        excess += into.take(last - last[0], 0)
        excess -= needed[start : start + step, None]
        yield _Slice(last, second, slice(begin, end), excess, len(lasts))
