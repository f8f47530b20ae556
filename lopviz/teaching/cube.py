"""The linear ordering polytope for three nodes (figure V.5), in the coordinates x12, x13, x23."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from itertools import combinations, product

import numpy as np

from lopviz.problem import Floats

Corner = tuple[int, ...]
Weights = tuple[float, float, float]  # c12 − c21, c13 − c31 and c23 − c32

PAIRS = ((1, 2), (1, 3), (2, 3))
CORNERS: tuple[Corner, ...] = tuple(product((0, 1), repeat=3))

# Each cyclic corner, with its 3-dicycle inequality as normal · x ≤ rhs.
CUTS: dict[Corner, tuple[Corner, int]] = {(1, 0, 1): ((1, -1, 1), 1), (0, 1, 0): ((-1, 1, -1), 0)}
CUT_TEXTS: dict[Corner, str] = {(1, 0, 1): "x₁₂ + x₂₃ + x₃₁ ≤ 2", (0, 1, 0): "x₁₃ + x₃₂ + x₂₁ ≤ 2"}


def corner_name(corner: Corner) -> str:
    """
    >>> corner_name((0, 1, 1)), corner_name((1, 0, 1))
    ('2 1 3', '1→2→3→1')
    """
    arcs = [pair if x else pair[::-1] for pair, x in zip(PAIRS, corner, strict=True)]
    if corner in CUTS:
        after = dict(arcs)
        return f"1→{after[1]}→{after[after[1]]}→1"
    return " ".join(map(str, sorted((1, 2, 3), key=lambda v: sum(head == v for _, head in arcs))))


def vertices(removed: Collection[Corner]) -> list[Corner]:
    """A cut passes through the three neighbours of its corner, so it makes no new vertex."""
    return [corner for corner in CORNERS if corner not in removed]


def facets(removed: Collection[Corner]) -> list[tuple[Corner, list[Corner]]]:
    """Each facet's outward normal, and its vertices in turn round it."""
    bounds = [
        (tuple(sign * (axis == k) for k in range(3)), max(sign, 0))
        for axis in range(3)
        for sign in (1, -1)
    ]
    found = []
    for normal, rhs in [*bounds, *(CUTS[corner] for corner in removed)]:
        tight = [corner for corner in vertices(removed) if np.dot(normal, corner) == rhs]
        if len(tight) == 4:
            tight[2:] = tight[:1:-1]
        found.append((normal, tight))
    return found


def sliced(depths: Mapping[Corner, float]) -> list[tuple[Corner, list[Floats]]]:
    """The facets, while each cut is on its way from its corner (0) to its place (1).

    >>> [len(points) for _, points in sliced({(1, 0, 1): 0.5})]
    [5, 4, 4, 5, 5, 4, 3]
    """

    def towards(corner: Corner, neighbour: Corner) -> Floats:
        return np.add(corner, depths.get(corner, 0.0) * np.subtract(neighbour, corner))

    cut = [corner for corner, depth in depths.items() if depth > 0]
    found = []
    for normal, corners in facets(()):
        points = []
        for k, corner in enumerate(corners):
            ends = (corners[k - 1], corners[(k + 1) % 4]) if corner in cut else (corner,)
            points += [towards(corner, end) for end in ends]
        found.append((normal, points))
    for corner in cut:
        neighbours = [other for other in CORNERS if np.abs(np.subtract(other, corner)).sum() == 1]
        found.append((CUTS[corner][0], [towards(corner, other) for other in neighbours]))
    return found


def edges(removed: Collection[Corner]) -> list[tuple[Corner, Corner, tuple[Corner, Corner]]]:
    """The two ends of each edge, and the normals of the two facets that meet in it."""
    found = []
    for (first, these), (second, those) in combinations(facets(removed), 2):
        if len(shared := sorted(set(these) & set(those))) == 2:
            found.append((shared[0], shared[1], (first, second)))
    return found


def best_vertices(weights: Weights, removed: Collection[Corner]) -> list[Corner]:
    """The LP's optimal vertices.

    >>> best_vertices((3, -1, 2), []), best_vertices((3, -1, 2), CUTS)
    ([(1, 0, 1)], [(1, 1, 1)])
    """
    values = {corner: float(np.dot(weights, corner)) for corner in vertices(removed)}
    return [corner for corner, value in values.items() if value == max(values.values())]


def kept_weight(weights: Weights, corner: Corner) -> float:
    """The value at `corner`, when each pair's weight lies on the arc that its sign favours."""
    return float(np.dot(weights, corner) - np.minimum(weights, 0).sum())
