"""The pyqtgraph plot through which every chart is drawn, on a screen or into a file."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import compress, pairwise

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPolygonF, QTransform
from PySide6.QtWidgets import QApplication, QGraphicsScene

from lopviz.gui.canvas.chart_mark import Mark
from lopviz.gui.widgets.text import CENTRE, RIGHT, draw_texts, metrics
from lopviz.gui.widgets.theme import SMALL, look, pen
from lopviz.layout.axis import Axis, Tick
from lopviz.problem import Flags, Floats

# isort: split
import pyqtgraph as pg  # after PySide6, or it would look for PyQt first

_TICK, _TO_LABEL = 4, 3


class _TickAxis(pg.AxisItem):
    """Paints directly. pyqtgraph replays a recording, which a 72 dpi screen stretches in files."""

    def __init__(self, side: str) -> None:
        super().__init__(side, showValues=False)  # the chart has measured its labels already
        self.enableAutoSIPrefix(False)
        self.setStyle(tickLength=_TICK)
        (self.setWidth if side == "left" else self.setHeight)(_TICK)
        self._strokes = lru_cache(maxsize=16)(self._work_out)

    def mapToDevice(self, point: QPointF) -> QPointF:
        return point  # there is no scene

    def updateAutoSIPrefix(self) -> None:
        """pyqtgraph would typeset the axis's title anew for every range, and it has none."""

    def _work_out(
        self, edge: tuple[float, ...], ends: tuple[float, float], ticks: tuple[float, ...]
    ) -> tuple[QLineF, list[QLineF]]:
        self.setGeometry(QRectF(*edge))
        self.setRange(*ends)
        self.setTicks([[(at, "") for at in ticks]])
        (_, *line), marks, _ = self.generateDrawSpecs(QPainter())
        corner = self.pos()
        strokes = [QLineF(start, end).translated(corner) for _, start, end in marks]
        return QLineF(*line).translated(corner), strokes

    def draw(self, painter: QPainter, frame: QRectF, axis: Axis, ticks: Sequence[Tick]) -> None:
        theme, side = look().theme, self.orientation
        edge = {
            "left": (frame.left() - _TICK, frame.top(), _TICK, frame.height()),
            "top": (frame.left(), frame.top() - _TICK, frame.width(), _TICK),
            "bottom": (frame.left(), frame.bottom(), frame.width(), _TICK),
        }[side]
        ends = axis.ends[::-1] if axis.reverse else axis.ends
        line, marks = self._strokes(edge, ends, tuple(axis.even(at) for at, _ in ticks))
        painter.setPen(pen(theme.border))
        painter.drawLine(line)
        painter.setPen(pen(theme.tint(theme.muted, 0.7)))
        for mark in marks:
            painter.drawLine(mark)
        size, labels = SMALL - 1, []
        off = _TO_LABEL + metrics(size).height() / 2
        for mark, (_, label) in zip(marks, ticks, strict=False):
            if side == "left":
                labels.append((edge[0] - _TO_LABEL, mark.y1(), label, RIGHT))
            else:
                y = edge[1] - off if side == "top" else edge[1] + _TICK + off
                labels.append((mark.x1(), y, label, CENTRE))
        draw_texts(painter, labels, theme.ink if axis.names else theme.muted, size)


class Plot:
    """A view box and its axes. One serves all charts in turn, as its items are dear to make.

    They are painted one by one: rendering them as a scene takes four times as long. Shapes are
    stroked in the picture's units, for pyqtgraph's own strokes are cosmetic: they ignore the
    view's scale, and most programs draw those of an SVG file as huge blots. Its dots are bitmaps.
    """

    def __init__(self) -> None:
        self._scene = QGraphicsScene(QApplication.instance())  # it only owns the items
        self._scene.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self._box = pg.ViewBox(enableMenu=False, enableMouse=False)
        self._axes = {side: _TickAxis(side) for side in ("left", "top", "bottom")}
        for item in (self._box, *self._axes.values()):
            self._scene.addItem(item)
        self._placing = lru_cache(maxsize=16)(self._place)

    def _place(self, frame: tuple[float, ...], x: Axis, y: Axis) -> QTransform:
        """Find the map from data coordinates to the picture."""
        self._box.setGeometry(QRectF(*frame))
        self._box.invertX(x.reverse)
        self._box.invertY(y.reverse)
        self._box.setRange(xRange=x.ends, yRange=y.ends, padding=0)
        self._box.prepareForPaint()
        return self._box.childGroup.sceneTransform()

    def draw(
        self,
        painter: QPainter,
        frame: QRectF,
        axes: tuple[Axis, Axis],
        ticks: Mapping[str, Sequence[Tick]],
        marks: Sequence[Mark],
    ) -> None:
        """Paint `marks` within `frame`, with ticks on the sides that `ticks` names."""
        x, y = axes
        for side, own in ticks.items():
            if not (axis := y if side == "left" else x).hidden:
                self._axes[side].draw(painter, frame, axis, own)
        placed = self._placing((frame.x(), frame.y(), frame.width(), frame.height()), x, y)
        field = frame.adjusted(-0.5, -0.5, 0.5, 0.5)
        for mark in marks:
            painter.save()
            painter.setPen(mark.stroke)
            painter.setBrush(mark.fill)
            _draw_mark(painter, mark, x.evened(mark.xs), y.evened(mark.ys), placed, field)
            painter.restore()


def _draw_mark(
    painter: QPainter, mark: Mark, xs: Floats, ys: Floats, placed: QTransform, field: QRectF
) -> None:
    known, corners = np.isfinite(xs + ys), xs.shape[1]
    if not known.any():
        return
    points = placed.map(pg.functions.arrayToQPolygonF(xs[known], ys[known]))
    if mark.radius:
        for at in points.toList():
            if field.contains(at):
                painter.drawEllipse(at, mark.radius, mark.radius)
        return
    if field.united(points.boundingRect()) != field:
        painter.setClipRect(field, Qt.ClipOperation.IntersectClip)
    if mark.boxes:
        ends = points.toList() if known.all() else _whole_pieces(points, known)
        painter.drawRects(
            [QRectF(*box).normalized() for box in zip(ends[::2], ends[1::2], strict=True)]
        )
    elif corners == 2:
        painter.drawLines(points.toList() if known.all() else _whole_pieces(points, known))
    else:
        # Qt takes far longer over one path that crosses itself often than over its pieces.
        draw = (
            painter.drawPolyline
            if mark.fill.style() == Qt.BrushStyle.NoBrush
            else painter.drawPolygon
        )
        for start, length in _runs(known):
            draw(points.mid(start, length) if length < points.size() else points)


def _whole_pieces(points: QPolygonF, known: Flags) -> list[QPointF]:
    """Of the known points, those of the pieces that have all of theirs."""
    whole = (known & known.all(axis=1, keepdims=True))[known]
    return list(compress(points.toList(), whole))


def _runs(known: Flags) -> Iterator[tuple[int, int]]:
    """Where each unbroken stretch of a row starts among the known points, and its length."""
    fresh = np.ones_like(known)
    fresh[:, 1:] = ~known[:, :-1]
    starts = np.flatnonzero(fresh[known]).tolist()
    for start, end in pairwise([*starts, int(known.sum())]):
        if end - start > 1:
            yield start, end - start


plot = cache(Plot)
