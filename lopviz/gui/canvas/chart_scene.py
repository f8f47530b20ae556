"""The pyqtgraph plot through which every chart is drawn, on a screen or into a file."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QPainter, QPen, QTransform
from PySide6.QtWidgets import QApplication, QGraphicsScene

from lopviz.gui.widgets.text import CENTRE, RIGHT, draw_text
from lopviz.gui.widgets.theme import SMALL, font, look, pen
from lopviz.layout.axis import Axis, Tick
from lopviz.problem import Floats

# isort: split
import pyqtgraph as pg  # after PySide6, or it would look for PyQt first

_FAR = 500  # the room that an axis has for its labels; the chart has already chosen those that fit


class _TickAxis(pg.AxisItem):
    """Paints directly. pyqtgraph replays a recording, which a 72 dpi screen stretches in files."""

    def __init__(self, side: str, box: pg.ViewBox) -> None:
        super().__init__(side, linkView=box)
        (self.setWidth if side == "left" else self.setHeight)(_FAR)
        self.setStyle(tickLength=4, tickTextOffset=3, hideOverlappingLabels=_FAR)
        self.named = False

    def mapToDevice(self, point: QPointF) -> QPointF:
        return point  # the scene has no widget of its own

    def paint(self, painter: QPainter, *_: object) -> None:
        theme = look().theme
        painter.setFont(font(SMALL - 1))
        (_, *line), marks, labels = self.generateDrawSpecs(painter)
        painter.setPen(pen(theme.border))
        painter.drawLine(*line)
        painter.setPen(pen(theme.tint(theme.muted, 0.7)))
        for _, start, end in marks:
            painter.drawLine(start, end)
        colour, side = theme.ink if self.named else theme.muted, CENTRE
        for box, _, label in labels:
            at = box.center()
            if self.orientation == "left":
                at, side = QPointF(box.right(), at.y()), RIGHT
            draw_text(painter, at, label, colour, SMALL - 1, side)


class _Shape(pg.PlotCurveItem):
    """Lines, an area or dots in data coordinates, stroked in the picture's units.

    pyqtgraph's own strokes are cosmetic: they ignore the view's scale, and most programs draw
    those of an SVG file as huge blots. Its dots are bitmaps.
    """

    def __init__(self, scene: ChartScene) -> None:
        super().__init__(connect="finite")
        self._scene = scene
        self.style: tuple[QPen, QBrush, float] = QPen(), QBrush(), 0.0

    def boundingRect(self) -> QRectF:
        return self._scene.box.viewRect()

    def paint(self, painter: QPainter, *_: object) -> None:
        (stroke, fill, radius), placed = self.style, self.sceneTransform()
        frame = self._scene.box.geometry().adjusted(-0.5, -0.5, 0.5, 0.5)
        painter.setWorldTransform(self._scene.to_device)
        painter.setPen(stroke)
        painter.setBrush(fill)
        if radius:
            for x, y in np.column_stack(self.getData()).tolist():
                if np.isfinite(y) and frame.contains(at := placed.map(QPointF(x, y))):
                    painter.drawEllipse(at, radius, radius)
            return
        path = placed.map(self.getPath())
        if frame.united(path.controlPointRect()) != frame:
            painter.setClipRect(frame, Qt.ClipOperation.IntersectClip)
        # Qt takes far longer over one path that crosses itself often than over its pieces.
        for piece in path.toSubpathPolygons():
            filled = fill.style() != Qt.BrushStyle.NoBrush
            (painter.drawPolygon if filled else painter.drawPolyline)(piece)


class ChartScene(QGraphicsScene):
    """A view box, its axes and its shapes. One serves all charts in turn, as items are dear."""

    def __init__(self) -> None:
        super().__init__(QApplication.instance())
        self.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self.box = pg.ViewBox(enableMenu=False, enableMouse=False)
        self.box.setFlag(self.box.GraphicsItemFlag.ItemClipsChildrenToShape, False)
        self.box.setZValue(1)
        self._axes = {side: _TickAxis(side, self.box) for side in ("left", "top", "bottom")}
        for item in (self.box, *self._axes.values()):
            self.addItem(item)
        self._shapes: list[_Shape] = []
        self.to_device = QTransform()

    def set_axes(self, frame: QRectF, x: Axis, y: Axis, ticks: dict[str, Sequence[Tick]]) -> None:
        """Span the view box over `frame`, with ticks on the sides that `ticks` names."""
        self.box.setGeometry(frame)
        self.box.invertX(x.reverse)
        self.box.invertY(y.reverse)
        across, up = (axis.evened([axis.low, axis.high]).tolist() for axis in (x, y))
        self.box.setRange(xRange=across, yRange=up, padding=0)
        self.box.prepareForPaint()
        places = {
            "left": QRectF(frame.left() - _FAR, frame.top(), _FAR, frame.height()),
            "top": QRectF(frame.left(), frame.top() - _FAR, frame.width(), _FAR),
            "bottom": QRectF(frame.left(), frame.bottom(), frame.width(), _FAR),
        }
        for side, item in self._axes.items():
            axis = y if side == "left" else x
            if side not in ticks or axis.hidden:
                item.hide()
            else:
                item.show()  # unlike setVisible, this gives a hidden axis its room back
                item.named = bool(axis.names)
                item.setGeometry(places[side])
                item.setTicks([[(float(axis.evened(at)), label) for at, label in ticks[side]]])

    def set_shapes(self, shapes: Sequence[tuple[Floats, Floats, Any]]) -> None:
        """Each has xs and ys with a row for each piece, and its pen, brush and radius of dots."""
        while len(self._shapes) < len(shapes):
            self._shapes.append(_Shape(self))
            self.box.addItem(self._shapes[-1], ignoreBounds=True)
        for k, item in enumerate(self._shapes):
            item.setVisible(k < len(shapes))
        for item, (xs, ys, style) in zip(self._shapes, shapes, strict=False):
            gaps = np.full((len(xs), 1), np.nan)
            item.setData(*(np.hstack([part, gaps]).ravel()[:-1] for part in (xs, ys)))
            item.style = style

    def draw(self, painter: QPainter, rect: QRectF) -> None:
        self.to_device = painter.worldTransform()
        self.render(painter, rect, rect)


chart_scene = cache(ChartScene)
