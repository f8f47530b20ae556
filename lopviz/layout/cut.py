"""Where a cut's nodes stand in its textbook drawing, within the unit square."""

from __future__ import annotations

import cmath
from collections import Counter
from collections.abc import Sequence

from lopviz.layout.geometry import circle
from lopviz.polyhedra.cut import Cut

Places = dict[int, complex]

# By role: node 5 in the middle, where four of the five dicycles meet.
_M6 = (0.36j, 1 + 0.36j, 0.2 + 1j, 0.8 + 1j, 0.5 + 0.46j, 0.5)


def cut_places(cut: Cut) -> Places:
    nodes = list(cut.nodes)
    if cut.shape.startswith("m6"):
        return dict(zip(nodes, _M6, strict=True))
    if cut.shape.endswith("-fence"):
        k = len(nodes) // 2
        return {v: complex(i % k / (k - 1), i // k) for i, v in enumerate(nodes)}
    if len(nodes) == 3:
        return dict(zip(nodes, (0.5, 1 + 1j, 1j), strict=True))
    if cut.ring:
        return _ring(cut)
    degrees = Counter(v for arc in cut.arcs for v in arc)
    hubs = [v for v in nodes if degrees[v] >= len(nodes) - 1]
    if len(hubs) == 1 and len(nodes) > 4:  # a wheel, whose long arcs cross the very middle
        return {hubs[0]: 0.68 + 0.5j, **_circle([v for v in nodes if v != hubs[0]])}
    return _circle(nodes)


def _circle(nodes: Sequence[int]) -> Places:
    return dict(zip(nodes, circle(len(nodes)), strict=True))


def _ring(cut: Cut) -> Places:
    """Round a circle, each node near the dicycles that hold it, so that these follow in turn."""
    pull = dict.fromkeys(cut.nodes, 0j)
    for k, dicycle in enumerate(cut.ring):
        for node in dicycle:
            pull[node] += cmath.rect(1, cmath.tau * k / len(cut.ring))
    return _circle(sorted(pull, key=lambda v: round(cmath.phase(pull[v]), 6)))
