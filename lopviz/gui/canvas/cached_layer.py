"""Part of a picture that seldom changes, kept as pixels on a screen and drawn afresh for a file."""

from __future__ import annotations

import math
from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPaintEngine, QPainter
from PySide6.QtWidgets import QWidget

from lopviz.gui.widgets.theme import look


class Layer:
    def __init__(self) -> None:
        self._key: object = None
        self._image: QImage | None = None

    def draw(
        self, painter: QPainter, rect: QRectF, key: object, paint: Callable[[QPainter], object]
    ) -> None:
        """`key` stands for all that `paint` depends on, but for the theme and `rect`.

        `rect` starts at the origin. A key must come twice running before its picture is kept, so
        that something in motion costs nothing extra.
        """
        raster = painter.paintEngine().type() == QPaintEngine.Type.Raster
        if not raster or not isinstance(painter.device(), QWidget):
            paint(painter)
            return
        density = painter.deviceTransform().m11()
        if (full := (key, rect.getRect(), round(density, 6), look().theme)) != self._key:
            self._key, self._image = full, None
            paint(painter)
            return
        if self._image is None:
            self.prepare(rect, density, key, paint)
        assert self._image is not None
        painter.drawImage(QPointF(), self._image)

    def prepare(
        self, rect: QRectF, density: float, key: object, paint: Callable[[QPainter], object]
    ) -> None:
        """Keep a picture now, for a screen with `density` pixels to a unit."""
        self._key = key, rect.getRect(), round(density, 6), look().theme
        size = math.ceil(rect.width() * density), math.ceil(rect.height() * density)
        self._image = QImage(*size, QImage.Format.Format_ARGB32_Premultiplied)
        self._image.setDevicePixelRatio(density)
        self._image.fill(Qt.GlobalColor.transparent)
        with QPainter(self._image) as recorder:
            recorder.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint(recorder)
