"""One cut alone, in its textbook shape."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from lopviz.gui.canvas.marks import draw_node, draw_valued_arrow, value_text
from lopviz.gui.widgets.text import CENTRE, draw_text
from lopviz.gui.widgets.theme import SMALL, Theme
from lopviz.layout.cut import Places, cut_places
from lopviz.polyhedra.cut import Arc, Cut
from lopviz.text import number

_MOST_VALUES = 40  # with more arcs than this, their values would hide the drawing


def draw_cut(
    painter: QPainter,
    rect: QRectF,
    cut: Cut,
    tags: Sequence[str],
    theme: Theme,
    values: Sequence[float] | None = None,
    *,
    places: Places | None = None,
    lit: Collection[Arc] | None = None,
    selected: int | None = None,
    share: float = 1,
) -> dict[int, QPointF]:
    """Draw `cut` with `values` on its arcs, and return where its nodes stand.

    `tags` is indexed by node. `places`, in the unit square, overrides the textbook's. With `lit`,
    the other arcs are pale. `share` of the arcs are traced, one after the other.
    """
    places = places or cut_places(cut)
    side = min(rect.width(), rect.height())
    radius = max(5.0, min(18.0, side / 13, 1.1 * side / max(len(places), 1)))
    height = min(rect.height(), 1.1 * rect.width()) - 2 * radius - 4
    width = min(rect.width() - 2 * radius - 4, (1.6 if len(places) > 3 else 1.2) * height)
    corner = rect.center() - QPointF(width, height) / 2
    where = {v: corner + QPointF(x * width, y * height) for v, (x, y) in places.items()}
    colour = theme.family(cut.family)
    arcs = set(cut.arcs)
    bends = [0.08 if (head, tail) in arcs else 0.0 for tail, head in cut.arcs]
    pale = [lit is not None and arc not in lit for arc in cut.arcs]
    for k in sorted(range(len(cut.arcs)), key=lambda k: not pale[k]):
        tail, head = cut.arcs[k]
        draw_valued_arrow(
            painter,
            where[tail],
            where[head],
            1.0 if values is None else values[k],
            theme.tint(colour, 0.22) if pale[k] else colour,
            2.2 if radius > 9 else 1.5,
            clear=radius + 2,
            bend=bends[k],
            share=min(1.0, share * len(cut.arcs) - k),
        )
    if len(cut.arcs) <= _MOST_VALUES:
        size = SMALL if radius > 12 else SMALL - 2
        spots = label_places([QLineF(where[i], where[j]) for i, j in cut.arcs], bends, size)
        for k, at in enumerate(spots[: int(share * len(spots))]):
            if text := _arc_text(cut.coefficients[k], None if values is None else values[k]):
                ink = theme.tint(theme.ink, 0.35) if pale[k] else theme.ink
                draw_text(painter, at, text, ink, size, CENTRE, backing=theme.panel)
    for node, at in where.items():
        draw_node(painter, at, radius, tags[node], theme, colour, selected=node == selected)
    return where


def _arc_text(coefficient: float, value: float | None) -> str:
    factor = "" if coefficient == 1 else f"{number(coefficient)} ×"
    return factor if value is None or math.isnan(value) else f"{factor} {value_text(value)}".strip()


def label_places(lines: Sequence[QLineF], bends: Sequence[float], size: float) -> list[QPointF]:
    """On each line, the place near its middle that is clearest of the other lines and labels."""
    if not lines:
        return []
    ends = np.array([line.toTuple() for line in lines]).view(complex)
    tails, ways = ends[:, 0], ends[:, 1] - ends[:, 0]
    shares = np.array([0.48, 0.38, 0.6, 0.28, 0.7])
    spots = tails[:, None] + ways[:, None] * (shares - 4j * np.outer(bends, shares * (1 - shares)))
    offsets = spots[..., None] - tails
    nearest = ((offsets * ways.conj()).real / (np.abs(ways) ** 2 + 1e-9)).clip(0, 1)
    crossing = np.maximum(0, 1 - np.abs(offsets - nearest * ways) / (2 * size))
    crossing[np.arange(len(lines)), :, np.arange(len(lines))] = 0
    costs = 2 * crossing.sum(axis=2) + np.abs(shares - 0.48)
    chosen = []
    for k in range(len(lines)):
        spot = spots[k, costs[k].argmin()]
        costs += 3 * (
            (abs((spots - spot).real) < 2.6 * size) & (abs((spots - spot).imag) < 1.2 * size)
        )
        chosen.append(QPointF(spot.real, spot.imag))
    return chosen


def distance(at: QPointF, line: QLineF) -> float:
    """From a point to a segment."""
    x, y, dx, dy = at.x() - line.x1(), at.y() - line.y1(), line.dx(), line.dy()
    share = min(1.0, max(0.0, (x * dx + y * dy) / (dx * dx + dy * dy or 1)))
    return math.hypot(x - share * dx, y - share * dy)
