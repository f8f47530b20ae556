"""Keeps the graph's lit discs, tags and names clear of each other."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from lopviz.gui.canvas.marks import draw_node
from lopviz.gui.views.graph.painter import LEGIBLE, lit_radius
from lopviz.gui.views.graph.places import spread
from lopviz.gui.widgets.text import LEFT, RIGHT, draw_text, draw_turned_text
from lopviz.gui.widgets.theme import SMALL, Theme

_LINE = 13.0


def _outwards(at: QPointF, centre: QPointF) -> QPointF:
    away = at - centre
    return away / (math.hypot(away.x(), away.y()) or 1)


def lift(
    where: Mapping[int, QPointF], nodes: Sequence[int], centre: QPointF, radius: float
) -> dict[int, QPointF]:
    """Where the discs of these nodes go. In a crowd they stand inside the ring, on short stalks."""
    homes = {node: where[node] for node in nodes}
    if not 0 < len(homes) <= 40:
        return homes
    disc = lit_radius(radius)
    offsets = np.array([(at - centre).toTuple() for at in homes.values()])
    touching = np.hypot(*(offsets[:, None] - offsets).T) < 2 * disc + 9  # no room for an arrow
    if radius >= LEGIBLE and touching.sum() == len(homes):
        return homes
    lengths = np.hypot(*offsets.T)[:, None] + 1e-9
    inner = np.maximum(lengths - disc - radius - 5, 1)
    places = spread(offsets * inner / lengths, 2 * disc + 20, inner[:, 0])
    return {v: centre + QPointF(x, y) for v, (x, y) in zip(homes, places.tolist(), strict=True)}


def draw_plain_nodes(
    painter: QPainter,
    where: Mapping[int, QPointF],
    tags: Sequence[str],
    centre: QPointF,
    radius: float,
    theme: Theme,
    *,
    spokes: bool,
) -> None:
    """With `spokes`, tags too large for their discs stand outside them."""
    size = min(SMALL - 1, int(2.3 * radius) + 1)
    for node, at in where.items():
        draw_node(painter, at, radius, tags[node] if radius >= LEGIBLE else "", theme)
        if spokes and radius < LEGIBLE and size >= 8:
            way = _outwards(at, centre)
            degrees = math.degrees(math.atan2(way.y(), way.x()))
            draw_turned_text(
                painter, at + way * (radius + 3), degrees, tags[node], theme.muted, size
            )


def draw_names(
    painter: QPainter,
    where: Mapping[int, QPointF],
    names: Sequence[str],
    strong: Collection[int],
    centre: QPointF,
    radius: float,
    field: QRectF,
    theme: Theme,
) -> None:
    """Beside the nodes, in each quarter from the equator to the pole, a line apart at least."""
    last: dict[tuple[bool, bool], float] = {}
    for node in sorted(where, key=lambda v: abs(where[v].y() - centre.y())):
        way = _outwards(where[node], centre)
        right, below = way.x() > -1e-6, way.y() > 0
        at = where[node] + way * (radius + 4) + QPointF(0, way.y() * 6)
        out = max(abs(at.y() - centre.y()), last.get((right, below), -_LINE) + _LINE)
        last[right, below] = out
        last.setdefault((right, not below), -out)
        at = QPointF(at.x() + (3 if right else -3), centre.y() + (out if below else -out))
        room = field.right() - at.x() if right else at.x() - field.left()
        if room > 24:
            align, bold = LEFT if right else RIGHT, node in strong
            draw_text(painter, at, names[node], theme.ink, SMALL - 1, align, bold=bold, room=room)
