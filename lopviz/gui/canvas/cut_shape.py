"""One cut alone, in its textbook shape."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPolygonF

from lopviz.gui.canvas.diagram import Arrow, Diagram, Disc, Frame, traced
from lopviz.gui.canvas.marks import as_place, as_point, change_sign, value_text
from lopviz.gui.widgets.text import CENTRE, draw_text
from lopviz.gui.widgets.theme import SMALL, Theme
from lopviz.layout.cut import Places, cut_places
from lopviz.layout.ladder_strip import cells, strip_places
from lopviz.polyhedra.cut import Arc, Cut, dicycle_arcs
from lopviz.text import number

_NOTICED = 0.005  # the least change of a value that two decimals show
_MOST_VALUES = 40  # with more arcs than this, their values would hide the drawing


def draw_cut(
    painter: QPainter,
    rect: QRectF,
    cut: Cut,
    tags: Sequence[str],
    theme: Theme,
    values: Sequence[float],
    *,
    places: Places | None = None,
    lit: Collection[Arc] | None = None,
    selected: int | None = None,
    share: float = 1,
    change: tuple[Sequence[float], Sequence[float]] | None = None,
) -> Diagram:
    """Draw `cut` with `values` on its arcs. A long ladder is a strip, in which nodes repeat.

    `tags` is indexed by node. `places`, in the unit square, overrides the textbook's. With `lit`,
    the other arcs are pale. `share` of the arcs are traced, one after the other; the rest are grey.
    With `change`, the values are on their way from its first to its second.
    """
    if not cut.shape and cells(cut.ring):
        parts, radius = _draw_strip(painter, rect, cut, lit, theme)
        arcs = [dicycle_arcs(dicycle) for dicycle in cut.ring]
        numbered = radius > 8
    else:
        places = places or cut_places(cut)
        frame = Frame.fit(rect, len(places), 1.6 if len(places) > 3 else 1.2, margin=2)
        parts, radius = [{v: frame.on_paper(at) for v, at in places.items()}], frame.radius
        arcs, numbered = [tuple(cut.arcs)], len(cut.arcs) <= _MOST_VALUES
    colour = theme.family(cut.family)
    width, size = 2.2 if radius > 9 else 1.5, SMALL if radius > 12 else SMALL - 2
    discs = {
        (v, at): Disc.round(v, at, radius, tags[v], colour if share else None, v == selected)
        for part in parts
        for v, at in part.items()
    }
    terms = dict(zip(cut.arcs, zip(cut.coefficients, values, strict=True), strict=True))
    ways = dict(zip(cut.arcs, zip(*change, strict=True), strict=True)) if change else {}
    arrows = {}  # a rung is in two cells, and is drawn once
    for part, own in zip(parts, arcs, strict=True):
        for tail, head in own:
            (coefficient, x), ends = terms[tail, head], ((tail, part[tail]), (head, part[head]))
            text = _arc_text(coefficient, x) if numbered else ""
            thickness = width * (1 if math.isnan(x) else 0.45 + 1.05 * x)
            arrows[ends] = arrow = Arrow(*ends, colour, thickness, x, text, size=size)
            arrow.trail = theme.tint(theme.muted, 0.5)
            if change:
                _show_change(arrow, coefficient, *ways[tail, head], theme)
            if lit is not None and (tail, head) not in lit:
                arrow.colour, arrow.ink = theme.tint(colour, 0.25), theme.tint(theme.ink, 0.35)
                arrow.behind = True
    diagram = Diagram(discs, traced(list(arrows.values()), share))
    diagram.paint(painter, theme)
    return diagram


def _show_change(
    arrow: Arrow, coefficient: float, before: float, after: float, theme: Theme
) -> None:
    if not abs(after - before) > _NOTICED:
        arrow.colour, arrow.ink, arrow.behind = theme.tint(arrow.colour, 0.35), theme.muted, True
    elif arrow.text:
        start, sign = _arc_text(coefficient, before), change_sign(before, after)
        arrived = abs(arrow.value - after) < 1e-9
        now = value_text(after) if arrived else f"{arrow.value:.2f}"
        arrow.text, arrow.widest = f"{start}{sign}{now}", f"{start}{sign}0.00"


def _draw_strip(
    painter: QPainter, rect: QRectF, cut: Cut, lit: Collection[Arc] | None, theme: Theme
) -> tuple[list[Places], float]:
    """Shade the cells of a ladder's strip, and return their nodes' places and radius."""
    corners, radius = strip_places(cells(cut.ring), rect.width(), rect.height() - 12)
    corners = [{v: at + as_place(rect.topLeft()) for v, at in cell.items()} for cell in corners]
    foot = QPointF(rect.center().x(), rect.bottom() - 5)
    note = "Cut open: the last rung is the first, upside down."
    draw_text(painter, foot, note, theme.muted, SMALL - 1, CENTRE, room=rect.width())
    painter.setPen(Qt.PenStyle.NoPen)
    for k, (dicycle, cell) in enumerate(zip(cut.ring, corners, strict=True)):
        on = lit is not None and set(dicycle_arcs(dicycle)) == set(lit)
        painter.setBrush(theme.tint(theme.family(cut.family), 0.4 if on else 0.17 - 0.11 * (k % 2)))
        painter.drawPolygon(QPolygonF([as_point(at) for at in cell.values()]))
    return corners, radius


def _arc_text(coefficient: float, value: float) -> str:
    factor = "" if coefficient == 1 else f"{number(coefficient)} ×"
    return factor if math.isnan(value) else f"{factor} {value_text(value)}".strip()
