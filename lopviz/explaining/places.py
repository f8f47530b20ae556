"""The range of places that a round's point leaves to each node."""

from __future__ import annotations

import heapq
from dataclasses import dataclass

import numpy as np

from lopviz.polyhedra.digraph import strong_components
from lopviz.polyhedra.point import ArcPoint, Point
from lopviz.problem import Flags, Floats, Ints, positions
from lopviz.separation.routine import Poll, never_stop
from lopviz.solver.arcs.kernel import net_arcs
from lopviz.trace.trace import Trace

SURE = 0.9  # from this x on, the LP has made up its mind about a pair
_READABLE_CIRCLE = 30  # nodes


@dataclass(frozen=True, eq=False)
class Places:
    """Node v may stand from `first[v]` to `last[v]`, counted from 0."""

    order: Ints  # the nodes, in the order in which to list them
    first: Ints
    last: Ints
    open: int  # pairs that are not settled; in a run by arcs, arcs that are still on dicycles
    by_arcs: bool

    @property
    def settled(self) -> int:
        """How many nodes have just one place left."""
        return int((self.first == self.last).sum())


def says_more_than_graph(trace: Trace) -> bool:
    """Whether the run's graph would be a circle of more nodes than can be read."""
    on_circle = trace.problem.kind == "matrix" and not trace.components
    return on_circle and trace.problem.n > _READABLE_CIRCLE


def places_of(trace: Trace, index: int, poll: Poll = never_stop) -> Places:
    poll()
    point, best = trace.point(index), trace.order(index)
    if isinstance(point, Point):
        return _by_pairs(point.x, best, poll)
    return _by_arcs(trace, point, best)


def _by_pairs(x: Floats, best: Ints, poll: Poll) -> Places:
    """A node comes after all that surely precede it, and before all that surely follow."""
    sure = (x >= SURE - 1e-6) & ~_on_triangles(x > 0.5 + 1e-6, poll)
    n, first, after = len(x), sure.sum(axis=0), sure.sum(axis=1)
    last = n - 1 - after
    order = best[np.argsort(x.sum(axis=0).round(4)[best], kind="stable")]
    return Places(order, first, last, n * (n - 1) // 2 - int(first.sum()), False)


def _on_triangles(arcs: Flags, poll: Poll) -> Flags:
    """Which arcs lie on a 3-dicycle.

    With the nodes in order of their number of successors, a dicycle stays within a stretch that
    backward arcs tie together. Late in a run those stretches are short.
    """
    order = np.argsort(-arcs.sum(axis=1), kind="stable")
    ranked, n = arcs[order][:, order], len(arcs)
    earliest = (ranked | np.eye(n, dtype=bool)).argmax(axis=1)  # where each node's arcs lead back
    starts = np.flatnonzero(np.minimum.accumulate(earliest[::-1])[::-1] == np.arange(n))
    found = np.zeros((n, n), bool)
    for start, stop in zip(starts.tolist(), [*starts[1:].tolist(), n], strict=True):
        if stop - start > 2:
            within = ranked[start:stop, start:stop]
            steps = within.astype(np.float32)  # BLAS has no product of booleans
            for top in range(0, stop - start, 256):
                poll()
                band = slice(top, top + 256)
                back = (steps[band] @ steps > 0).T
                found[start:stop, start:stop][:, band] = within[:, band] & back
    place = positions(order)
    return found[place][:, place]


def _by_arcs(trace: Trace, point: ArcPoint, best: Ints) -> Places:
    """Arcs say nothing of most pairs, so nodes that dicycles tie together share a stretch.

    The parts before the one at hand are solved, and those after it still have all their arcs.
    """
    arcs, place = net_arcs(trace.problem), positions(best)
    x = point.at(arcs.tails, arcs.heads)
    solved = place[arcs.tails] < place[point.tails].min(initial=len(best))
    forward = place[arcs.tails] < place[arcs.heads]
    kept = np.where(np.isnan(x), forward | ~solved, x > 1 - SURE + 1e-6)
    tails, heads = arcs.tails[kept], arcs.heads[kept]
    group = strong_components(len(best), tails, heads)
    sizes, inner = np.bincount(group), group[tails] == group[heads]
    wish = np.bincount(group, place) / sizes
    turn = _in_turn(wish, group[tails[~inner]], group[heads[~inner]])
    starts = np.empty(len(sizes), np.int64)
    starts[turn] = np.cumsum(sizes[turn]) - sizes[turn]
    first = starts[group]
    return Places(
        np.lexsort((place, first)), first, first + sizes[group] - 1, int(inner.sum()), True
    )


def _in_turn(wish: Floats, tails: Ints, heads: Ints) -> Ints:
    """A topological order that, of the nodes that can come next, takes that of least `wish`."""
    following: list[list[int]] = [[] for _ in wish]
    for tail, head in zip(tails.tolist(), heads.tolist(), strict=True):
        following[tail].append(head)
    keys, waiting = wish.tolist(), np.bincount(heads, minlength=len(wish)).tolist()
    ready = sorted((keys[node], node) for node, count in enumerate(waiting) if not count)
    order = []
    while ready:
        order.append(node := heapq.heappop(ready)[1])
        for head in following[node]:
            waiting[head] -= 1
            if not waiting[head]:
                heapq.heappush(ready, (keys[head], head))
    return np.array(order)
