"""The marks that all pictures share: tags of nodes, values, arrows, and the key to them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPolygonF

from lopviz.gui.widgets.text import draw_text, text_width
from lopviz.gui.widgets.theme import SMALL, Theme, pen
from lopviz.layout.geometry import Course, along, direction, spline
from lopviz.layout.tags import tags_for
from lopviz.polyhedra.point import INTEGRAL
from lopviz.problem import Problem
from lopviz.text import number

KeyEntry = tuple[str, QColor, str]

_SAMPLE_VALUES = {"arrow": 1.0, "dashed": 0.5, "dotted": 0.0}


def as_point(place: complex) -> QPointF:
    """Convert a place. Drawings reckon in complex numbers, which are far quicker than QPointF."""
    return QPointF(place.real, place.imag)


def as_place(point: QPointF) -> complex:
    return complex(point.x(), point.y())


@lru_cache(maxsize=2)
def node_tags(problem: Problem) -> Sequence[str]:
    """What fits in a node's disc: its label if all are short, else a short form of it."""
    return tags_for(problem.labels)


def value_text(value: float) -> str:
    """An LP value in two decimals, never rounded to look integral.

    >>> value_text(0.5), value_text(1.0), value_text(0.998)
    ('0.5', '1', '0.998')
    """
    for decimals in range(2, 7):
        if round(value, decimals) % 1:
            return number(round(value, decimals), 1, decimals)
    return number(round(value))


def change_sign(before: float, after: float) -> str:
    """What stands between an old value and a new one. A level arrow would read as an arc."""
    return "↗" if after > before else "↘"


def draw_arrow(
    painter: QPainter,
    course: Course,
    colour: QColor,
    width: float = 2.2,
    value: float = 1,
    share: float = 1,
) -> None:
    """Draw `share` of an arrow that curves through the places of `course`.

    It is solid for a `value` of 1 or NaN, dashed for a fractional one, and thin and dotted for 0.
    """
    if share <= 0:
        return
    if share < 1:
        course = [*course[: int(share * (len(course) - 1)) + 1], along(course, share)]
    tip, back = course[-1], course[-2] - course[-1]
    if (length := abs(back)) < 1:
        return
    if len(course) > 2:
        back = spline(course)[-1][2] - tip
    if value <= INTEGRAL:
        stroke = pen(colour, max(1.0, 0.7 * width))
        stroke.setDashPattern([1.1, 1.9])
    else:
        stroke = pen(colour, width, dashed=value < 1 - INTEGRAL)
    back = direction(back) * min(4.5 + 2.7 * stroke.widthF(), 0.75 * length)
    start, neck = course[0], tip + 0.8 * back
    if len(course) == 2:
        painter.setPen(stroke)
        painter.drawLine(QLineF(start.real, start.imag, neck.real, neck.imag))
    else:
        path = QPainterPath(as_point(start))
        for _, first, second, end in spline([*course[:-1], neck]):
            path.cubicTo(first.real, first.imag, second.real, second.imag, end.real, end.imag)
        painter.strokePath(path, stroke)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    head = tip, tip + back * (1 + 0.41j), tip + back * (1 - 0.41j)
    painter.drawConvexPolygon(QPolygonF([as_point(corner) for corner in head]))


def draw_key(painter: QPainter, rect: QRectF, entries: Sequence[KeyEntry], theme: Theme) -> None:
    """Draw a legend on one line, leaving out from the end the entries that do not fit.

    An entry is a sample, a colour and words. The sample is "line", "dot", "area", or an arrow:
    "arrow" for x = 1, "dashed" for a fractional x and "dotted" for x = 0.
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
        elif kind == "area":
            painter.fillRect(QRectF(right.x() - 14, y - 5, 14, 10), colour)
        elif kind == "line":
            painter.setPen(pen(colour, 1.8))
            painter.drawLine(left, right)
        else:
            draw_arrow(
                painter, [as_place(left), as_place(right)], colour, 1.6, _SAMPLE_VALUES[kind]
            )
        x = draw_text(painter, right + QPointF(4, 0), words, theme.muted, size).right() + size
