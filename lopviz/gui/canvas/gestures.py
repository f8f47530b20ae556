"""Turns a view's mouse events into clicks, drags and zooms, in the units that it paints in."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QNativeGestureEvent, QWheelEvent

from lopviz.gui.canvas.view import View

_SLACK = 4  # pixels that a click may slip


class Gestures(QObject):
    """Watches a view's mouse. The second press of a double click may also begin a drag."""

    pressed = Signal(QPointF)
    clicked = Signal(QPointF)
    double_clicked = Signal(QPointF)  # at the second press
    clicked_twice = Signal(QPointF)  # at the second release, if no drag came of it
    hovered = Signal(QPointF)  # in a view that tracks the mouse
    dragged = Signal(QPointF, QPointF)  # to this place, by this much
    dropped = Signal(QPointF)
    zoomed = Signal(QPointF, float)  # about this place, by this factor

    def __init__(self, view: View) -> None:
        super().__init__(view)
        self._last: QPointF | None = None
        self._dragging = self._twice = False
        self.modifiers = Qt.KeyboardModifier.NoModifier  # at the latest press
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
        if kind in (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick) and left:
            self._last, self._dragging, self.modifiers = at, False, event.modifiers()
            self._twice = kind == QEvent.Type.MouseButtonDblClick
            (self.double_clicked if self._twice else self.pressed).emit(at)
        elif kind == QEvent.Type.MouseMove:
            if self._last is None:
                self.hovered.emit(at)
            elif self._dragging or (at - self._last).manhattanLength() > _SLACK:
                step, self._last, self._dragging = at - self._last, at, True
                self.dragged.emit(at, step)
        elif kind == QEvent.Type.MouseButtonRelease and left and self._last is not None:
            self._last = None
            click = self.clicked_twice if self._twice else self.clicked
            (self.dropped if self._dragging else click).emit(at)
