"""Places for a graph's nodes within a disc: round its circle, or by springs."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np

from lopviz.polyhedra.cut import Arc
from lopviz.problem import Floats, Ints, positions

_CLEARANCE = 6  # between an arrow and a node that it passes
ROOMY = 24  # nodes that can all stand on a circle with their tags


def circle_layout(order: Ints, shown: Sequence[int] | None = None) -> Floats:
    """Clockwise from the top. With `shown`, those nodes alone share out the circle."""
    n = len(order)
    turns = positions(order) / max(n, 1)
    if shown:
        chosen = order[np.isin(order, shown)]
        turns[chosen] = np.arange(len(chosen)) / len(chosen)
    return _on_circle(turns)


def force_layout(order: Ints, pairs: Sequence[Arc]) -> Floats:
    """Nodes that `pairs` touch find their places by springs; the others stand round them."""
    import networkx as nx

    graph = nx.Graph(pairs)
    alone = [v for v in order.tolist() if v not in graph]
    places = circle_layout(order, alone)
    if len(graph):
        start = dict(enumerate(circle_layout(order)))
        found = nx.spring_layout(
            graph, k=2.2 / len(graph) ** 0.5, pos=start, seed=0, iterations=120
        )
        inner = np.array(list(found.values()))
        inner *= (0.8 if alone else 1) / (np.hypot(*inner.T).max() or 1)
        places[list(found)] = spread(inner, min(0.22, 1.1 / len(graph) ** 0.5), 0.8 if alone else 1)
    return places


def spread(places: Floats, gap: float, radius: float | Floats) -> Floats:
    """Push places `gap` apart, but no further than `radius` from the origin."""
    for _ in range(40):
        apart = places[:, None] - places[None, :]
        distance = np.hypot(apart[..., 0], apart[..., 1]) + 1e-9
        if (distance < 0.97 * gap).sum() <= len(places):
            break
        places = places + (apart * (np.maximum(gap - distance, 0) / distance / 3)[..., None]).sum(1)
        places /= np.maximum(np.hypot(*places.T) / radius, 1)[:, None]
    return places


def circle_shares(n: int, touched: Collection[int], lit: Collection[int]) -> Floats:
    """Share out a crowded circle: most to the `lit` nodes, and next to none to untouched ones."""
    if n <= ROOMY or not (touched or lit):
        return np.full(n, 1 / n)
    plain = np.full(n, 0.1)
    plain[list(touched)] = 1
    plain[list(lit)] = 0
    if not plain.any():
        return np.full(n, 1 / n)
    each = min(max(1 / 17, 1 / (plain.sum() + len(lit))), 0.75 / max(len(lit), 1))
    shares = plain * (1 - each * len(lit)) / plain.sum()
    shares[list(lit)] = each
    return shares


def shared_circle(order: Ints, shares: Floats) -> Floats:
    """Clockwise from the top, each node in the middle of its share of the circle."""
    turns = np.empty(len(order))
    turns[order] = np.cumsum(shares[order]) - shares[order] / 2 - shares[order[0]] / 2
    return _on_circle(turns)


def bends_round(
    lines: Sequence[tuple[complex, complex]],
    discs: Sequence[tuple[complex, float]],
    centre: complex,
) -> list[float]:
    """How far each line must bow towards `centre` to clear the discs that it would run through.

    A disc is its middle and radius. A bend is to the left, as a part of the line's length.

    >>> bends_round([(0, 100), (0, 100j)], [(50, 10)], 50 - 80j)
    [0.16, 0.0]
    """
    starts, ends = np.array(lines, complex).T[:, :, None]
    middles, radii = (np.array(column) for column in zip(*discs, strict=True))
    ways = np.where(ends == starts, 1, ends - starts)
    inwards = np.where(((centre - starts) / ways).imag > 0, 1, -1)
    seen = (middles - starts) / ways  # along the line, and to its right
    along, aside, room = seen.real, inwards * seen.imag, (radii + _CLEARANCE) / abs(ways)
    hit = (along > 0.02) & (along < 0.98) & (abs(aside) < room)
    needed = (aside + room) / (4 * along * (1 - along)).clip(0.3)
    bends = np.where(hit, needed, 0).max(axis=1).clip(0, 0.7)
    return (0 - inwards[:, 0] * bends).tolist()


def _on_circle(turns: Floats) -> Floats:
    angles = 2 * np.pi * turns
    return np.column_stack([np.sin(angles), -np.cos(angles)]) * (len(turns) > 1)
