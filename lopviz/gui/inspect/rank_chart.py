"""Each sector's line through its positions: a slope chart of two tables, a bump chart of more."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath

from lopviz.gui.canvas.gestures import Gestures
from lopviz.gui.canvas.view import View
from lopviz.gui.inspect.matrix import choose_node
from lopviz.gui.state.model import Model
from lopviz.gui.widgets.text import CENTRE, LEFT, RIGHT, draw_notice, draw_text, text_width
from lopviz.gui.widgets.theme import SMALL, pen
from lopviz.problem import Ints

_MOVERS = 6  # drawn strongly
_MOST_LINES = 300
_TYPE = SMALL - 1
_LINE = _TYPE + 1.5


def side_room(width: float, columns: int) -> float:
    """For the names at each end."""
    return min(width * 0.37, 250) if columns == 2 else min(width * 0.2, 270)


def draw_column_names(
    painter: QPainter, frame: QRectF, y: float, names: Sequence[str], colour: QColor
) -> None:
    """As many as fit, evenly spread over the width of `frame`."""
    pitch = frame.width() / (len(names) - 1)
    widest = min(max(text_width(name, _TYPE) for name in names), 110)
    for k in range(0, len(names), math.ceil((widest + 8) / max(pitch, 1))):
        draw_text(
            painter, QPointF(frame.left() + k * pitch, y), names[k], colour, _TYPE, CENTRE, room=112
        )


def _apart(heights: list[float], frame: QRectF) -> list[float]:
    """Rising `heights`, moved just enough that a line of text fits at each within `frame`."""
    for k in range(1, len(heights)):
        heights[k] = max(heights[k], heights[k - 1] + _LINE)
    return [min(y, frame.bottom() - (len(heights) - 1 - k) * _LINE) for k, y in enumerate(heights)]


class RankChart(View):
    """Nodes are those of the table on screen, so the selection is the window's."""

    def __init__(self, model: Model, title: str) -> None:
        self.title = title
        super().__init__()
        self._model = model
        self.notice = self.caption = ""
        self.places: Ints | None = None  # [column, node]; −1 where the node is missing
        self._names: Sequence[str] = ()
        self._labels: Sequence[str] = ()
        self._ranked: list[int] = []  # those that move most first
        self._frame, self._depth = QRectF(), 1
        self._written: list[tuple[QRectF, int]] = []
        Gestures(self).clicked.connect(self._click)
        model.selection_changed.connect(self.refresh)

    def clear(self, notice: str) -> None:
        self.places, self.notice = None, notice
        self.set_note("")
        self.update()

    def show_places(self, names: Sequence[str], labels: Sequence[str], places: Ints) -> None:
        self._names, self._labels, self.places = names, labels, places
        self._depth = int(places.max()) + 1
        present = np.flatnonzero((places >= 0).sum(axis=0) > 1)
        known = np.where(places >= 0, places, np.nan)[:, present]
        self._spread = np.zeros(len(labels))
        self._spread[present] = np.nanmax(known, axis=0) - np.nanmin(known, axis=0)
        ranked = present[np.argsort(-self._spread[present], kind="stable")]
        self._ranked = ranked[:_MOST_LINES].tolist()
        part = f"{_MOST_LINES} of {len(ranked):,} shown; " * (len(ranked) > _MOST_LINES)
        self.set_note(f"{part}strong lines move most; click one to follow it")
        self.update()

    def _at(self, column: int, place: float) -> QPointF:
        frame = self._frame
        x = frame.left() + column * frame.width() / (len(self._names) - 1)
        return QPointF(x, frame.top() + (place + 0.5) * frame.height() / self._depth)

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        theme, places, chosen = self.theme, self.places, self._model.selection.node
        if places is None:
            return draw_notice(painter, rect, self.notice, theme)
        room = side_room(rect.width(), len(self._names))
        self._frame = frame = rect.adjusted(room, 22, -room, -24)
        draw_column_names(painter, frame, 10, self._names, theme.ink)
        foot = QPointF(rect.center().x(), rect.bottom() - 9)
        draw_text(painter, foot, self.caption, theme.ink, _TYPE, CENTRE, room=rect.width() - 12)
        painter.setPen(pen(theme.faint))
        for column in range(len(self._names)):
            painter.drawLine(QLineF(self._at(column, -0.5), self._at(column, self._depth - 0.5)))
        movers = [node for node in self._ranked[:_MOVERS] if self._spread[node]]
        first = [] if chosen is None or chosen >= places.shape[1] else [chosen]
        nodes = list(dict.fromkeys([*first, *self._ranked]))
        quiet = theme.tint(theme.muted, 0.3 if len(nodes) > 30 else 0.5)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for node in reversed(nodes):
            strong = pen(theme.muted if first else theme.ink, 1.5) if node in movers else pen(quiet)
            painter.setPen(pen(theme.highlight, 3.2) if node == chosen else strong)
            painter.drawPath(self._path(places[:, node]))
        self._written = []
        for column, side in ((0, RIGHT), (len(self._names) - 1, LEFT)):
            self._name_lines(painter, column, side, nodes, [*first, *movers], room - 10)
        return None

    def _path(self, places: Ints) -> QPainterPath:
        path = QPainterPath()
        for column, place in enumerate(places.tolist()):
            if place >= 0:
                joined = column and places[column - 1] >= 0
                (path.lineTo if joined else path.moveTo)(self._at(column, place))
        return path

    def _name_lines(
        self,
        painter: QPainter,
        column: int,
        side: float,
        nodes: list[int],
        strong: list[int],
        room: float,
    ) -> None:
        """Where names would overlap, the strong ones are pushed apart and the rest left out."""
        assert self.places is not None
        theme, places, away = self.theme, self.places[column], -1 if side == RIGHT else 1
        ends = {node: self._at(column, places[node]) for node in nodes if places[node] >= 0}
        first = sorted({node for node in strong if node in ends}, key=lambda node: places[node])
        heights = dict(zip(first, _apart([ends[v].y() for v in first], self._frame), strict=True))
        for node, end in ends.items():
            if node not in heights and all(abs(end.y() - y) >= _LINE for y in heights.values()):
                heights[node] = end.y()
        for node, y in heights.items():
            end, place = ends[node], int(places[node])
            chosen = node == self._model.selection.node
            colour = theme.highlight if chosen else theme.ink if node in strong else theme.muted
            painter.setPen(pen(colour))
            painter.drawLine(QLineF(end, QPointF(end.x() + 8 * away, y)))
            at, indent = (
                QPointF(end.x() + 11 * away, y),
                text_width(str(self._depth), _TYPE, True) + 5,
            )
            box = draw_text(painter, at, str(place + 1), colour, _TYPE, side, bold=chosen)
            at += QPointF(indent * away, 0)
            label, width = self._labels[node], room - indent - 5
            box |= draw_text(painter, at, label, colour, _TYPE, side, bold=chosen, room=width)
            self._written.append((box, node))

    def _node_at(self, at: QPointF) -> int | None:
        if self.places is None or not self._ranked:
            return None
        for box, node in self._written:
            if box.contains(at):
                return node
        last, frame = len(self._names) - 1, self._frame
        along = (at.x() - frame.left()) / frame.width() * last
        if not -0.1 <= along <= last + 0.1:
            return None
        column = min(max(int(along), 0), last - 1)
        left, right = self.places[column : column + 2, self._ranked]
        pitch = frame.height() / self._depth
        y = frame.top() + (left + (along - column) * (right - left) + 0.5) * pitch
        slant = np.hypot(1, (right - left) * pitch * last / frame.width())
        distance = np.where((left >= 0) & (right >= 0), np.abs(y - at.y()) / slant, np.inf)
        return self._ranked[int(distance.argmin())] if distance.min() < 10 else None

    def tooltip(self, at: QPointF) -> str:
        if (node := self._node_at(at)) is None or self.places is None:
            return ""
        stops = zip(self._names, self.places[:, node].tolist(), strict=True)
        texts = [f"{name}: {place + 1}" for name, place in stops if place >= 0]
        lines = [",   ".join(texts[k : k + 5]) for k in range(0, len(texts), 5)]
        return "\n".join([self._labels[node], *lines])

    def _click(self, at: QPointF) -> None:
        if (node := self._node_at(at)) is not None:
            choose_node(self._model, node)
