"""Nodes with their names in them, and arrows that may bend on their way."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise, product

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPolygonF

from lopviz.gui.widgets.text import CENTRE, draw_text, elided, text_width
from lopviz.gui.widgets.theme import SMALL, Theme, pen
from lopviz.problem import Floats

_SIZES = (14, 13, 12, 11, 10)  # of the names' type
_ROOMS = (150, 100, 64)  # to which long names are elided
_DOT = 3.0


class Canvas:
    """Nodes are indices into `places`.

    All are named, in the largest type that leaves room for the arrows. Where none does, as many
    are named as fit, those in `strong` first, and the others are dots.
    """

    def __init__(
        self, places: Floats, labels: Sequence[str], strong: Sequence[int], theme: Theme
    ) -> None:
        self.theme, n = theme, len(places)
        self.at = [QPointF(x, y) for x, y in places.tolist()]
        dx, dy = (np.abs(axis[:, None] - axis) for axis in places.T)
        np.fill_diagonal(dx, np.inf)
        for room, size in product(_ROOMS, _SIZES):
            texts = [elided(label, room, size, True) for label in labels]
            height = 1.4 * size - 6
            widths = np.array([text_width(text, size, True) / 2 + 4 for text in texts])
            widths = widths.clip(height)
            across, down = dx - widths - widths[:, None], dy - 2 * height
            gap = np.maximum(across, down).min()
            if gap >= 3.5 * size - 26:
                break
        self._size, named = size, np.ones(n, bool)
        if gap < 1:
            named[:], clear = False, np.maximum(across, down)
            hides = ((dx < widths[:, None] + _DOT) & (dy < height + _DOT)).any(axis=1)
            roomy = n <= 60 or hides.mean() < 0.3
            for node in dict.fromkeys([*strong, *np.flatnonzero(~hides & roomy).tolist()]):
                named[node] = (clear[node, named] >= 1).all()
        self.texts = [text * shown for text, shown in zip(texts, named.tolist(), strict=True)]
        self.half = np.where(named[:, None], np.column_stack([widths, [height] * n]), _DOT).tolist()
        self._boxes = [self._box(node, 2) for node in np.flatnonzero(named).tolist()]

    def _box(self, node: int, margin: float = 0) -> QRectF:
        corner = QPointF(self.half[node][0] + margin, self.half[node][1] + margin)
        return QRectF(self.at[node] - corner, self.at[node] + corner)

    def _rim(self, node: int, towards: QPointF, gap: float) -> QPointF:
        way, (width, height) = towards - self.at[node], self.half[node]
        power = 2 if width < 1.2 * height else 3
        far = (abs(way.x() / (width + gap)) ** power + abs(way.y() / (height + gap)) ** power) ** (
            1 / power
        )
        return self.at[node] + way / max(far, 1)

    def course(self, tail: int, head: int, via: Sequence[QPointF], bowed: bool) -> list[QPointF]:
        """From rim to rim. `bowed` keeps an arc clear of its opposite."""
        if bowed:
            way = self.at[head] - self.at[tail]
            aside = QPointF(way.y(), -way.x()) / (math.hypot(way.x(), way.y()) or 1)
            aside *= min(14, 0.15 * way.manhattanLength())
            via = via or [(self.at[tail] + self.at[head]) / 2 + aside]
        first, last = (via[0], via[-1]) if via else (self.at[head], self.at[tail])
        return [self._rim(tail, first, 0.5), *via, self._rim(head, last, 1.5)]

    def arrow(
        self,
        painter: QPainter,
        course: list[QPointF],
        colour: QColor,
        width: float,
        value: float = 1,
        share: float = 1,
    ) -> None:
        """Solid for a `value` of 1 or none, dotted for 0, else dashed; drawn `share` of its way."""
        if share <= 0:
            return
        if share < 1:
            whole, part = divmod(share * (len(course) - 1), 1)
            start, end = course[int(whole) : int(whole) + 2]
            course = [*course[: int(whole) + 1], start + (end - start) * part]
        tip, back = course[-1], course[-2] - course[-1]
        length = math.hypot(back.x(), back.y())
        if length < 1:
            return
        back *= min(4 + 2.7 * width, 0.7 * length) / length
        stroke = pen(colour, width, dashed=0 < value < 1)
        if value <= 0:
            stroke.setDashPattern([1.1, 1.9])
        painter.setPen(stroke)
        if len(course) == 2:
            painter.drawLine(course[0], tip + back * 0.8)
        else:
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawPath(_rounded([*course[:-1], tip + back * 0.8]))
        side = QPointF(-back.y(), back.x()) * 0.4
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        painter.drawPolygon(QPolygonF([tip, tip + back + side, tip + back - side]))

    def figure(self, painter: QPainter, course: list[QPointF], text: str, colour: QColor) -> None:
        """`text` on an arrow, where it covers no node and no other figure; or not at all."""
        lines = [QLineF(start, end) for start, end in pairwise(course)]
        if sum(line.length() for line in lines) < (width := text_width(text, SMALL - 1)) + 16:
            return
        for share in (0.46, 0.33, 0.6, 0.22):
            whole, part = divmod(share * len(lines), 1)
            at = lines[int(whole)].pointAt(part)
            if len(lines) > 1:
                at = _rounded(course).pointAtPercent(share)
            box = QRectF(at.x() - width / 2 - 2, at.y() - 7, width + 4, 14)
            if not any(map(box.intersects, self._boxes)):
                draw_text(painter, at, text, colour, SMALL - 1, CENTRE, backing=self.theme.panel)
                self._boxes.append(box)
                return

    def node(self, painter: QPainter, node: int, fill: QColor | None, selected: bool) -> None:
        theme, radius = self.theme, self.half[node][1]
        if selected:
            painter.setPen(pen(theme.ink, 2))
            painter.setBrush(theme.panel)
            painter.drawRoundedRect(self._box(node, 3.5), radius + 3.5, radius + 3.5)
        painter.setPen(pen(fill or theme.muted))
        painter.setBrush(fill or theme.panel)
        painter.drawRoundedRect(self._box(node), radius, radius)
        if text := self.texts[node]:
            ink = theme.panel if fill else theme.ink
            draw_text(painter, self.at[node], text, ink, self._size, CENTRE, bold=True)

    def node_at(self, at: QPointF) -> int | None:
        near = [node for node in range(len(self.at)) if self._box(node, 3).contains(at)]
        return min(near, key=lambda node: QLineF(at, self.at[node]).length(), default=None)


def _rounded(points: list[QPointF]) -> QPainterPath:
    """A curve through every point, level with its neighbours' chord, and straight at its end."""

    def handle(k: int, towards: int) -> QPointF:
        step = points[towards] - points[k]
        if k in (0, len(points) - 1):
            return points[k] + step / 4
        chord = points[towards] - points[2 * k - towards]
        reach = min(QLineF(points[k], points[j]).length() for j in (k - 1, k + 1)) * 0.42
        return points[k] + chord * (reach / (math.hypot(chord.x(), chord.y()) or 1))

    path = QPainterPath(points[0])
    for k in range(1, len(points)):
        path.cubicTo(handle(k - 1, k), handle(k, k - 1), points[k])
    return path
