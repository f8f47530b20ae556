"""Many light odd cycles at once, from forests of shortest paths.

An edge between two vertices of one tree closes a cycle with the tree's paths. So one search from
many roots offers thousands of cycles, where `odd_walks` needs a search for each. It may miss some.
"""

from __future__ import annotations

import numpy as np

from lopviz.polyhedra.digraph import adjacency
from lopviz.problem import Flags, Floats, Ints
from lopviz.separation.odd_walks import OddCycle
from lopviz.separation.routine import Poll

_TOLL = 0.02  # on each edge, so that cycles are short
_FORESTS = 12
_LONGEST = 1.2  # of a cycle, with the tolls and the way to its root
_DEPTH = 0.6  # of a tree


def odd_cycles_of_forests(
    n: int, ends: Ints, weights: Floats, odd: Flags, cover: int, seed: int, poll: Poll
) -> list[OddCycle]:
    """Odd cycles of a weight below 0.9. An edge closes none once an end is on `cover` of them.

    >>> ends = np.array([[0, 1], [1, 2], [2, 0]])
    >>> odd = np.array([True, False, False])
    >>> (cycle,) = odd_cycles_of_forests(3, ends, np.full(3, 0.2), odd, 3, 0, lambda: None)
    >>> sorted(cycle.edges)
    [0, 1, 2]
    """
    from scipy.sparse.csgraph import dijkstra

    low, high = ends.min(axis=1).astype(np.int64), ends.max(axis=1).astype(np.int64)
    lengths, keys = np.maximum(weights, 0) + _TOLL, low * n + high
    by_key = np.argsort(keys + lengths / (lengths.max() + 1))
    simple = by_key[np.diff(keys[by_key], prepend=-1) != 0]  # the lightest of parallel edges
    tails, heads = np.append(low[simple], high[simple]), np.append(high[simple], low[simple])
    graph, keys = adjacency(n, tails, heads, np.tile(lengths[simple], 2)), keys[simple]

    random, covered = np.random.default_rng(seed), [0] * n
    found: dict[frozenset[int], OddCycle] = {}
    for forest in range(_FORESTS):
        poll()
        roots = random.choice(n, max(n >> (4 + forest % 4), 1), replace=False)
        depth, parent, root = dijkstra(
            graph, indices=roots, min_only=True, return_predecessors=True, limit=_DEPTH
        )
        below = np.flatnonzero(parent >= 0)
        up, edge_up, odd_up = np.arange(n), np.zeros(n, np.intp), np.zeros(n, bool)
        up[below] = above = parent[below]
        wanted = np.minimum(below, above) * n + np.maximum(below, above)
        edge_up[below] = simple[keys.searchsorted(wanted)]
        odd_up[below] = odd[edge_up[below]]
        # Two vertices of a tree have marks that differ just in the parity of the path between them.
        mark = np.where(root >= 0, 2 * root + _parities(up, odd_up), -2 - 2 * np.arange(n))
        closing = np.flatnonzero((mark[low] ^ mark[high] ^ odd) == 1)
        length = depth[low[closing]] + depth[high[closing]] + lengths[closing]
        light = length < _LONGEST
        closing = closing[light][np.argsort(length[light], kind="stable")]
        tree = up.tolist(), edge_up.tolist(), depth.tolist()
        for edge, a, b in np.stack([closing, low[closing], high[closing]], axis=1).tolist():
            if covered[a] >= cover or covered[b] >= cover:
                continue
            cycle = _closed(edge, a, b, *tree)
            crowded = max(map(covered.__getitem__, cycle.vertices)) >= 3 * cover
            if not crowded and found.setdefault(frozenset(cycle.edges), cycle) is cycle:
                for vertex in cycle.vertices:
                    covered[vertex] += 1
    return [cycle for cycle in found.values() if weights[cycle.edges].sum() < 0.9]


def _parities(up: Ints, odd: Flags) -> Flags:
    """Of each vertex's path to its root, where `odd` is that of its first edge."""
    while not np.array_equal(further := up[up], up):
        odd, up = odd ^ odd[up], further
    return odd


def _closed(
    edge: int, a: int, b: int, up: list[int], edge_up: list[int], depth: list[float]
) -> OddCycle:
    """The cycle that climbs from `a` until it can go down to `b`, and comes back by `edge`."""
    rising, falling = [a], [b]
    while rising[-1] != falling[-1]:
        path = rising if depth[rising[-1]] >= depth[falling[-1]] else falling
        path.append(up[path[-1]])
    falling = falling[-2::-1]
    edges = [edge_up[vertex] for vertex in rising[:-1] + falling]
    return OddCycle(a, rising + falling, [*edges, edge])
