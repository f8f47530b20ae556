"""Nodes and arrows."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPolygonF

from lopviz.gui.widgets.text import CENTRE, draw_text, text_width
from lopviz.gui.widgets.theme import SMALL, Theme, pen
from lopviz.polyhedra.point import INTEGRAL
from lopviz.problem import Problem, numbered
from lopviz.text import number

_NO_PEN = Qt.PenStyle.NoPen


@lru_cache(maxsize=2)
def node_tags(problem: Problem) -> Sequence[str]:
    """What fits in a node's disc: its label if all are short, else its number in the input."""
    return tags_for(problem.labels)


def tags_for(labels: Sequence[str]) -> Sequence[str]:
    return labels if all(map(_is_short, labels)) else numbered(len(labels))


def _is_short(label: str) -> bool:
    # One number standing for another would mislead, so numbers may be longer.
    return len(label) <= (2 if not label.isascii() else 7 if label.isdigit() else 4)


def draw_node(
    painter: QPainter,
    at: QPointF,
    radius: float,
    tag: str,
    theme: Theme,
    fill: QColor | None = None,
    *,
    selected: bool = False,
) -> None:
    """A disc, hollow unless `fill` is given, with `tag` in it if that can be read."""
    if selected:
        painter.setPen(pen(theme.ink, 2))
        painter.setBrush(theme.panel)
        painter.drawEllipse(at, radius + 3.5, radius + 3.5)
    painter.setPen(pen(fill or theme.muted))
    painter.setBrush(fill or theme.panel)
    painter.drawEllipse(at, radius, radius)
    size = min(round(1.15 * radius), max(14, round(0.85 * radius)))
    while size >= 8 and text_width(tag, size, True) > 1.8 * radius:
        size -= 1
    if size < 8 and radius >= 9:  # too wide for the disc, so it becomes a pill
        size = 10
        half = QPointF(text_width(tag, size, True) / 2 + 4, 7.5)
        painter.drawRoundedRect(QRectF(at - half, at + half), 7.5, 7.5)
    if tag and size >= 8:
        draw_text(painter, at, tag, theme.panel if fill else theme.ink, size, CENTRE, bold=True)


def draw_arrow(
    painter: QPainter,
    tail: QPointF,
    head: QPointF,
    colour: QColor,
    width: float = 2.2,
    *,
    dashed: bool = False,
    clear: float = 0,
    bend: float = 0,
    share: float = 1,
) -> None:
    """An arrow that stops `clear` short of both ends and is drawn `share` of its way.

    `bend` bows it to its left by that part of its length.
    """
    # Complex numbers are far quicker than QPointF.
    a, b = complex(tail.x(), tail.y()), complex(head.x(), head.y())
    length = abs(b - a)
    if length <= 2 * clear + 1 or share <= 0:
        return
    start = clear / length
    end = start + share * (1 - 2 * start - 1 / length)
    size = min(4.5 + 2.8 * width, 0.8 * (end - start) * length)
    neck = end - 0.8 * size / length
    first, base, tip = (bowed(a, b, t, bend) for t in (start, neck, end))
    painter.setPen(pen(colour, width, dashed))
    if bend:
        path = QPainterPath(_point(first))
        control = 2 * bowed(a, b, (start + neck) / 2, bend) - (first + base) / 2
        path.quadTo(_point(control), _point(base))
        painter.strokePath(path, painter.pen())
    else:
        painter.drawLine(QLineF(first.real, first.imag, base.real, base.imag))
    barbs = (tip + (base - tip) * turn for turn in (1.25 + 0.52j, 1.25 - 0.52j))
    painter.setPen(_NO_PEN)
    painter.setBrush(colour)
    painter.drawConvexPolygon(QPolygonF([_point(tip), *map(_point, barbs)]))


def _point(z: complex) -> QPointF:
    return QPointF(z.real, z.imag)


def bowed(tail: complex, head: complex, share: float, bend: float) -> complex:
    return tail + (head - tail) * (share - 4j * bend * share * (1 - share))


def along(tail: QPointF, head: QPointF, share: float, bend: float = 0) -> QPointF:
    """The place `share` of the way along an arrow."""
    return _point(bowed(complex(tail.x(), tail.y()), complex(head.x(), head.y()), share, bend))


def draw_valued_arrow(
    painter: QPainter,
    tail: QPointF,
    head: QPointF,
    value: float,
    colour: QColor,
    width: float = 2.2,
    **how: float,
) -> None:
    """An arc of a cut: solid for x = 1, dashed for a fractional x, and thin too for x = 0."""
    stroke = width if not value <= INTEGRAL else width / 2.2
    draw_arrow(painter, tail, head, colour, stroke, dashed=value < 1 - INTEGRAL, **how)


def value_text(value: float) -> str:
    """An LP value in two decimals, never rounded to look integral.

    >>> value_text(0.5), value_text(1.0), value_text(0.998)
    ('0.5', '1', '0.998')
    """
    for decimals in range(2, 7):
        if round(value, decimals) % 1:
            return number(round(value, decimals), 1, decimals)
    return number(round(value))


def draw_key(
    painter: QPainter,
    rect: QRectF,
    entries: Sequence[tuple[str, QColor, str]],
    theme: Theme,
) -> None:
    """A legend on one line. An entry is a sample (line, arrow, dashed or dot), a colour and words.

    Entries that do not fit are left out from the end.
    """
    size, sample = SMALL, 22.0
    if sum(text_width(words, size) + sample + 18 for _, _, words in entries) > rect.width():
        size, sample = SMALL - 1, 17.0
    x, y = rect.left(), rect.center().y()
    for kind, colour, words in entries:
        if x + sample + 4 + text_width(words, size) > rect.right():
            break
        left, right = QPointF(x, y), QPointF(x + sample, y)
        if kind == "dot":
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour)
            painter.drawEllipse(right - QPointF(5, 0), 3, 3)
        elif kind == "line":
            painter.setPen(pen(colour, 1.8))
            painter.drawLine(left, right)
        else:
            draw_arrow(painter, left, right, colour, 1.6, dashed=kind == "dashed")
        x = draw_text(painter, right + QPointF(4, 0), words, theme.muted, size).right() + size
