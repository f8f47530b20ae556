"""A layered drawing, after Sugiyama: arcs that go with the order point down, the others up."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from lopviz.problem import Flags, Floats, Ints

_MAX_BENDS = 160  # places at which arcs pass a layer; with more, they are not led round the nodes
_BEND_WIDTH = 0.4  # of a node's
_PLAIN_ARCS = 90  # with more, arcs that a longer dipath implies are left out


@dataclass(frozen=True, eq=False)
class Layers:
    """Places in the unit square. An arc that has no route is left out of the drawing."""

    places: Floats
    routes: dict[int, Floats]  # for each arc, the points between its ends
    depth: int
    breadth: float  # in nodes' widths


def layered(rank: Ints, tails: Ints, heads: Ints) -> Layers:
    """`rank` is each node's place in the order."""
    n, back = len(rank), rank[tails] > rank[heads]
    upper, lower = np.where(back, heads, tails), np.where(back, tails, heads)
    layer = _layers(rank, upper, lower)
    arcs = np.arange(len(tails))
    if len(arcs) > max(_PLAIN_ARCS, 1.6 * n):
        arcs = arcs[back | ~_implied(rank, tails, heads, ~back)]
    threaded = (layer[lower] - layer[upper] - 1)[arcs].sum() <= _MAX_BENDS

    level, chains = layer.tolist(), {}
    for arc in arcs.tolist():
        passed = range(layer[upper[arc]] + 1, layer[lower[arc]]) if threaded else ()
        chains[arc] = [upper[arc], *range(len(level), len(level) + len(passed)), lower[arc]]
        level += passed
    links = [link for chain in chains.values() for link in pairwise(chain)]
    widths = np.where(np.arange(len(level)) < n, 1.0, _BEND_WIDTH)
    x = _across(np.array(level), np.array(links, np.intp).reshape(-1, 2), widths)
    y, depth, breadth = np.array(level, float), int(layer.max()) + 1, float(np.ptp(x))
    if depth <= 8:  # in a crowded layer, every other node steps aside for the names
        for row in (np.flatnonzero(layer == k) for k in np.flatnonzero(np.bincount(layer) > 7)):
            y[row[np.argsort(x[row])]] += np.resize([-0.19, 0.19], len(row))
    points = np.column_stack([_unit(x, 1 if threaded else max(1.25 * breadth, 4)), _unit(y, 1)])
    routes = {arc: points[chain[1:-1]][:: -1 if back[arc] else 1] for arc, chain in chains.items()}
    for arc in arcs[(layer[lower] - layer[upper] > 1)[arcs]].tolist() if not threaded else ():
        routes[arc] = _bow(points[tails[arc]], points[heads[arc]])
    return Layers(points[:n], routes, depth, breadth + 1 if threaded else max(breadth + 1, 4))


def _unit(values: Floats, least: float) -> Floats:
    """Centred in the unit interval, which spans at least `least` of them."""
    return 0.5 + (values - (values.min() + values.max()) / 2) / max(np.ptp(values), least)


def _bow(tail: Floats, head: Floats) -> Floats:
    """A steep arc would run through the nodes between its ends: up on the right, down the left."""
    across, down = head - tail
    if abs(across) > 0.5 * abs(down):
        return np.zeros((0, 2))
    return ((tail + head) / 2 - (np.copysign(0.03, down) + 0.28 * down, 0)).clip(0, 1)[None]


def _layers(rank: Ints, upper: Ints, lower: Ints) -> Ints:
    """Longest paths; then each node moves towards the side on which it has more arcs."""
    n = len(rank)
    above: list[list[int]] = [[] for _ in range(n)]
    below: list[list[int]] = [[] for _ in range(n)]
    for high, low in zip(upper.tolist(), lower.tolist(), strict=True):
        above[low].append(high)
        below[high].append(low)
    layer, order = [0] * n, np.argsort(rank).tolist()
    for node in order:
        layer[node] = max((layer[other] + 1 for other in above[node]), default=0)
    for node in reversed(order):
        if len(below[node]) > len(above[node]):
            layer[node] = min(layer[other] for other in below[node]) - 1
    alone = [node for node in order if not above[node] and not below[node]]
    start, row = max(layer) + bool(len(upper)), max(round(1.5 * n**0.5), 1)
    for k, node in enumerate(alone):
        layer[node] = start + k // row
    return np.unique(layer, return_inverse=True)[1]


def _implied(rank: Ints, tails: Ints, heads: Ints, forward: Flags) -> Flags:
    """Which arcs join two nodes that a longer dipath of forward arcs joins too."""
    step = np.zeros((len(rank), len(rank)), bool)
    step[tails[forward], heads[forward]] = True
    far = np.zeros_like(step)
    for node in np.argsort(-rank).tolist():
        far[node] = (step[step[node]] | far[step[node]]).any(axis=0)
    return far[tails, heads]


def _across(level: Ints, links: Ints, widths: Floats) -> Floats:
    """Barycentre sweeps settle the order in each layer; the one of fewest crossings is spaced."""
    rows = [np.flatnonzero(level == depth) for depth in range(level.max() + 1)]
    downward = [links[level[links[:, 0]] == depth] for depth in range(len(rows))]
    upward = [links[level[links[:, 1]] == depth, ::-1] for depth in range(len(rows))]
    random, best, fewest = np.random.default_rng(0), np.zeros(len(level)), np.inf
    for _ in range(int(np.clip(600 // (len(level) + 3 * len(rows)), 1, 8))):
        x = random.random(len(level))
        for sweep in range(4):
            for depth in range(len(rows))[:: -1 if sweep % 2 else 1]:
                pulls = downward[depth] if sweep % 2 else upward[depth]
                row = rows[depth][np.argsort(_mean(x, pulls, rows[depth]), kind="stable")]
                x[row] = np.cumsum(widths[row]) - (widths[row] + widths[row].sum()) / 2
            if (crossings := sum(_crossings(x, between) for between in downward)) < fewest:
                best, fewest = x.copy(), crossings
    both, limit = np.concatenate([links, links[:, ::-1]]), max(widths[r].sum() for r in rows) * 0.65
    rows = [row[np.argsort(best[row])] for row in rows]
    # Bends pull harder on each other, which straightens the long arcs.
    straight = (widths[both] < 1).all(axis=1)
    both = np.concatenate([both, both[straight], both[straight]])
    pulls_on = [both[level[both[:, 0]] == depth] for depth in range(len(rows))]
    for _ in range(8):
        for row, pulls in zip(rows, pulls_on, strict=True):
            best[row] = _spaced(_mean(best, pulls, row).clip(-limit, limit), widths[row])
    return best


def _mean(x: Floats, pulls: Ints, row: Ints) -> Floats:
    """Where the neighbours of each of `row` are; a row of `pulls` is a point and a neighbour."""
    total = np.bincount(pulls[:, 0], x[pulls[:, 1]], len(x))[row] + 1e-3 * x[row]
    return total / (np.bincount(pulls[:, 0], minlength=len(x))[row] + 1e-3)


def _crossings(x: Floats, links: Ints) -> int:
    high, low = x[links[:, 0]], x[links[:, 1]]
    return int(((high[:, None] < high) & (low[:, None] > low)).sum())


def _spaced(wanted: Floats, widths: Floats) -> Floats:
    """Near `wanted`, in the same order and not overlapping: midway between packing either way."""
    packed = np.cumsum(widths) - widths / 2
    slack = wanted - packed
    return packed + (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) / 2
