"""A long Möbius ladder, cut open along one rung and laid flat, so that no two arcs cross.

The rungs are the arcs that neighbouring dicycles share. The first comes again at the end, upside
down: that is the twist.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPolygonF

from lopviz.gui.canvas.marks import draw_node, draw_valued_arrow, value_text
from lopviz.gui.widgets.text import CENTRE, draw_text
from lopviz.gui.widgets.theme import SMALL, Theme
from lopviz.polyhedra.cut import Arc, Cut, Ring, dicycle_arcs

_ROOMY = 50.0  # between two nodes of a rail: enough for an arrow with its value


class Cell(NamedTuple):
    """One dicycle: its nodes on the upper and on the lower rail, from left to right."""

    upper: tuple[int, ...]
    lower: tuple[int, ...]


def cells(ring: Ring) -> list[Cell]:
    """The ring as a strip; empty unless each two neighbours share just one arc.

    >>> cells(((0, 3, 1, 4), (1, 4, 2, 5), (2, 5, 0, 3)))[::2]
    [Cell(upper=(3, 1), lower=(0, 4)), Cell(upper=(5, 0), lower=(2, 3))]
    """
    arcs = [set(dicycle_arcs(dicycle)) for dicycle in ring]
    rungs = [arcs[k - 1] & arcs[k] for k in range(len(ring))]
    if any(len(rung) != 1 for rung in rungs):
        return []
    strip = []
    for k, dicycle in enumerate(ring):
        ((_, head),), ((tail, _),) = rungs[k], rungs[(k + 1) % len(ring)]
        turned = dicycle[dicycle.index(head) :] + dicycle[: dicycle.index(head)]
        there, back = turned[: turned.index(tail) + 1], turned[: turned.index(tail) : -1]
        if not back:
            return []
        strip.append(Cell(back, there) if k % 2 else Cell(there, back))
    return strip


def _places(row: Sequence[Cell]) -> list[tuple[list[float], list[float]]]:
    """For each cell, how far along the row, from 0 to 1, its upper and lower nodes stand."""
    rung, stands, slots = 0.0, defaultdict(list), []
    last = [0, 0]  # the number of the node that ends each rail so far
    for side in (0, 1):
        stands[side, 0].append(rung)
    for cell in row:
        width = max(map(len, cell)) - 1 - 0.25 * (min(map(len, cell)) == 1)
        slots.append([[(s, last[s] + i) for i in range(len(rail))] for s, rail in enumerate(cell)])
        for side, rail in enumerate(slots[-1]):
            for i, slot in enumerate(rail[1:] or rail, 1):
                stands[slot].append(rung + width * i / max(len(rail) - 1, 1))
            last[side] = rail[-1][1]
        rung += width
    at = {slot: sum(each) / len(each) / rung for slot, each in stands.items()}
    return [([at[slot] for slot in upper], [at[slot] for slot in lower]) for upper, lower in slots]


def _rows(strip: list[Cell], rect: QRectF) -> tuple[list[list[Cell]], float]:
    """Break the strip into as many rows as give its nodes most room, and say how much that is."""
    trials = []
    for amount in range(1, min(len(strip), 6) + 1):
        size = -(-len(strip) // amount)
        rows = [strip[start : start + size] for start in range(0, len(strip), size)]
        rails = [rail for row in rows for cell in _places(row) for rail in cell]
        gap = min((b - a for rail in rails for a, b in pairwise(rail)), default=1.0)
        trials.append((rows, min(gap * (rect.width() - 28), rect.height() / len(rows) / 1.75)))
    return max(trials, key=lambda trial: min(trial[1], _ROOMY))


def _corners(strip: list[Cell], rect: QRectF) -> tuple[list[dict[int, QPointF]], float]:
    """Where the nodes of each cell stand, clockwise, and their radius."""
    rows, room = _rows(strip, rect)
    radius = min(max(room / 4.4, 4.0), 15.0)
    pitch = min(rect.height() / len(rows), 170.0)
    reach, length = pitch / 2 - max(radius, 12) - 6, rect.width() - 2 * radius
    corners = []
    for index, row in enumerate(rows):
        start = QPointF(
            rect.left() + radius, rect.center().y() + (index - (len(rows) - 1) / 2) * pitch
        )
        for cell, (upper, lower) in zip(row, _places(row), strict=True):
            places = [(x, -reach) for x in upper] + [(x, reach) for x in lower[::-1]]
            points = (start + QPointF(x * length, y) for x, y in places)
            corners.append(dict(zip(cell.upper + cell.lower[::-1], points, strict=True)))
    return corners, radius


def draw_strip(
    painter: QPainter,
    rect: QRectF,
    cut: Cut,
    tags: Sequence[str],
    theme: Theme,
    values: Sequence[float],
    *,
    lit: Collection[Arc] | None = None,
    selected: int | None = None,
) -> dict[int, QPointF]:
    """Draw a cut whose ring has `cells`, and return where each node first stands."""
    corners, radius = _corners(cells(cut.ring), rect.adjusted(0, 0, 0, -12))
    foot = QPointF(rect.center().x(), rect.bottom() - 5)
    note = "Cut open: the last rung is the first, upside down."
    draw_text(painter, foot, note, theme.muted, SMALL - 1, CENTRE, room=rect.width())
    colour, value = theme.family(cut.family), dict(zip(cut.arcs, values, strict=True))
    arrows: dict[object, tuple[Arc, QPointF, QPointF, QPointF]] = {}  # a rung only once
    for k, (dicycle, where) in enumerate(zip(cut.ring, corners, strict=True)):
        own, outline = dicycle_arcs(dicycle), QPolygonF(list(where.values()))
        on = lit is not None and set(own) == set(lit)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.tint(colour, 0.4 if on else 0.17 - 0.11 * (k % 2)))
        painter.drawPolygon(outline)
        for arc in own:
            tail, head = where[arc[0]], where[arc[1]]
            at = (tail + head) / 2
            if tail.y() == head.y():  # a figure would hide the short arrow of a rail
                at += QPointF(0, 9 if at.y() > outline.boundingRect().center().y() else -9)
            arrows[arc, tail.toTuple()] = arc, tail, head, at
    for arc, tail, head, _ in arrows.values():
        ink = colour if lit is None or arc in lit else theme.tint(colour, 0.3)
        draw_valued_arrow(painter, tail, head, value[arc], ink, 1.8, clear=radius + 1)
    for arc, tail, head, at in arrows.values() if radius > 8 else ():
        backing = None if tail.y() == head.y() else theme.panel
        draw_text(
            painter, at, value_text(value[arc]), theme.ink, SMALL - 2, CENTRE, backing=backing
        )
    discs = {at.toTuple(): (node, at) for where in corners for node, at in where.items()}
    for node, at in discs.values():
        draw_node(painter, at, radius, tags[node], theme, colour, selected=node == selected)
    return dict(reversed(discs.values()))
