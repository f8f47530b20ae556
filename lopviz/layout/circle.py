"""Places for a graph's nodes within a disc: round its circle, or by springs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from lopviz.polyhedra.cut import Arc
from lopviz.problem import Floats, Ints, positions


def circle_layout(order: Ints, shown: Sequence[int] | None = None) -> Floats:
    """Clockwise from the top. With `shown`, those nodes alone share out the circle."""
    n = len(order)
    turns = positions(order) / max(n, 1)
    if shown:
        chosen = order[np.isin(order, shown)]
        turns[chosen] = np.arange(len(chosen)) / len(chosen)
    angles = 2 * np.pi * turns
    return np.column_stack([np.sin(angles), -np.cos(angles)]) * (n > 1)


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


def lifted(
    homes: Mapping[int, complex], centre: complex, radius: float, larger: float
) -> dict[int, complex]:
    """Place discs of the `larger` radius for some nodes of a circle, whose own is `radius`.

    In a crowd they stand inside the circle, with room for arrows between them.
    """
    if not 0 < len(homes) <= 40:
        return dict(homes)
    offsets = np.array([[(at - centre).real, (at - centre).imag] for at in homes.values()])
    touching = np.hypot(*(offsets[:, None] - offsets).T) < 2 * larger + 9
    if larger <= radius + 1.5 and touching.sum() == len(homes):
        return dict(homes)
    lengths = np.hypot(*offsets.T)[:, None] + 1e-9
    inner = np.maximum(lengths - larger - radius - 5, 1)
    places = spread(offsets * inner / lengths, 2 * larger + 20, inner[:, 0])
    return dict(zip(homes, (centre + places @ (1, 1j)).tolist(), strict=True))
