"""Turns a view's mouse events into clicks, drags and zooms, in the units that it paints in."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QNativeGestureEvent, QWheelEvent

from lopviz.gui.canvas.view import View

_SLACK = 4  # pixels that a click may slip


class Gestures(QObject):
    pressed = Signal(QPointF)
    clicked = Signal(QPointF)
    double_clicked = Signal(QPointF)
    dragged = Signal(QPointF, QPointF)  # to this place, by this much
    dropped = Signal(QPointF)
    zoomed = Signal(QPointF, float)  # about this place, by this factor

    def __init__(self, view: View) -> None:
        super().__init__(view)
        self._last: QPointF | None = None
        self._dragging = False
        view.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        view.installEventFilter(self)

    def eventFilter(self, view: QObject, event: QEvent) -> bool:
        if not isinstance(view, View):
            return False
        if isinstance(event, QWheelEvent):
            self.zoomed.emit(view.at(event), 1.25 ** (event.angleDelta().y() / 120))
        elif isinstance(event, QNativeGestureEvent):
            if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
                self.zoomed.emit(view.at(event), 1 + event.value())
        elif isinstance(event, QMouseEvent):
            self._mouse(event, view.at(event))
        return False

    def _mouse(self, event: QMouseEvent, at: QPointF) -> None:
        kind, left = event.type(), event.button() == Qt.MouseButton.LeftButton
        if kind == QEvent.Type.MouseButtonPress and left:
            self._last, self._dragging = at, False
            self.pressed.emit(at)
        elif kind == QEvent.Type.MouseButtonDblClick and left:
            self._last = None
            self.double_clicked.emit(at)
        elif kind == QEvent.Type.MouseMove and self._last is not None:
            if self._dragging or (at - self._last).manhattanLength() > _SLACK:
                step, self._last, self._dragging = at - self._last, at, True
                self.dragged.emit(at, step)
        elif kind == QEvent.Type.MouseButtonRelease and left and self._last is not None:
            self._last = None
            (self.dropped if self._dragging else self.clicked).emit(at)
