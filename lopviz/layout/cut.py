"""Where a cut's nodes stand in its textbook drawing, within the unit square."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence

from lopviz.polyhedra.cut import Cut, dicycle_arcs

Places = dict[int, tuple[float, float]]

# By role: node 5 in the middle, where four of the five dicycles meet.
_M6 = ((0.0, 0.36), (1.0, 0.36), (0.2, 1.0), (0.8, 1.0), (0.5, 0.46), (0.5, 0.0))


def cut_places(cut: Cut) -> Places:
    nodes = list(cut.nodes)
    if cut.shape.startswith("m6"):
        return dict(zip(nodes, _M6, strict=True))
    if cut.shape.endswith("-fence"):
        k = len(nodes) // 2
        return {v: (i % k / (k - 1), i // k) for i, v in enumerate(nodes)}
    if len(nodes) == 3:
        return dict(zip(nodes, ((0.5, 0.0), (1.0, 1.0), (0.0, 1.0)), strict=True))
    if cut.ring:
        return _ring(cut)
    degrees = Counter(v for arc in cut.arcs for v in arc)
    hubs = [v for v in nodes if degrees[v] >= len(nodes) - 1]
    if len(hubs) == 1 and len(nodes) > 4:  # a wheel, whose long arcs cross the very middle
        return {hubs[0]: (0.68, 0.5), **_circle([v for v in nodes if v != hubs[0]])}
    return _circle(nodes)


def _circle(nodes: Sequence[int]) -> Places:
    turns = {v: math.tau * i / len(nodes) for i, v in enumerate(nodes)}
    return {v: (0.5 + math.sin(a) / 2, 0.5 - math.cos(a) / 2) for v, a in turns.items()}


def _ring(cut: Cut) -> Places:
    """Round a circle, each node near the dicycles that hold it, so that these follow in turn."""
    pull = dict.fromkeys(cut.nodes, 0j)
    for k, dicycle in enumerate(cut.ring):
        angle = math.tau * k / len(cut.ring)
        for tail, _ in dicycle_arcs(dicycle):
            pull[tail] += complex(math.cos(angle), math.sin(angle))
    return _circle(sorted(pull, key=lambda v: round(math.atan2(pull[v].imag, pull[v].real), 6)))
