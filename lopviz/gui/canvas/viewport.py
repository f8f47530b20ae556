"""The one way to zoom a picture, to pan it, and to drag what is in it."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, QSizeF, Signal

from lopviz.gui.canvas.gestures import Gestures
from lopviz.gui.canvas.view import View


class Viewport(Gestures):
    """Says where a picture lies behind its `field`, which the view sets as it paints.

    The wheel zooms about the pointer, up to `most`, and `haste` times as fast as is usual. A drag
    that starts where `grab` finds a node carries that node, and any other pans. The picture never
    leaves a gap at the field's edge: if it is the smaller, it is centred.
    """

    carried = Signal(int, QPointF, QPointF)  # a node, to this place, by this much
    put_down = Signal(int, QPointF)

    def __init__(
        self,
        view: View,
        most: float = 1,
        grab: Callable[[QPointF], int | None] = lambda at: None,
        haste: float = 1,
    ) -> None:
        super().__init__(view)
        self.field, self.most, self.zoom = QRectF(0, 0, 1, 1), most, 1.0
        self.reserved = QRectF()  # where the wheel means something else to the view
        self.held: int | None = None
        self._view, self._grab, self._haste = view, grab, haste
        self._middle = QPointF(0.5, 0.5)  # the shares of the picture at the field's middle
        self.pressed.connect(self._press)
        self.double_clicked.connect(self._press)
        self.dragged.connect(self._drag)
        self.dropped.connect(self._drop)
        self.zoomed.connect(self.zoom_at)

    def size(self) -> QSizeF:
        """Give the whole picture's size at the present zoom."""
        return self.field.size() * self.zoom

    @property
    def box(self) -> QRectF:
        """Where the whole picture lies. What is outside the field is to be clipped."""

        def start(low: float, room: float, length: float, share: float) -> float:
            if length <= room:
                return low + (room - length) / 2
            return low + min(0, max(room / 2 - share * length, room - length))

        field, size = self.field, self.size()
        x = start(field.left(), field.width(), size.width(), self._middle.x())
        y = start(field.top(), field.height(), size.height(), self._middle.y())
        return QRectF(QPointF(x, y), size)

    def fit(self) -> None:
        """Show the whole picture."""
        self.zoom, self._middle = 1.0, QPointF(0.5, 0.5)
        self._view.update()

    def zoom_at(self, at: QPointF, factor: float) -> None:
        """Zoom so that what is at `at` stays there."""
        if not self.reserved.contains(at):
            shares = self._shares(at)
            self.zoom = max(1.0, min(self.zoom * factor**self._haste, self.most))
            self._bring(shares, at)

    def pan(self, by: QPointF) -> None:
        self._bring(self._shares(self.field.center() - by), self.field.center())

    def _shares(self, at: QPointF) -> QPointF:
        return _divided(at - self.box.topLeft(), self.size())

    def _bring(self, shares: QPointF, to: QPointF) -> None:
        self._middle = shares + _divided(self.field.center() - to, self.size())
        self._view.update()

    def _press(self, at: QPointF) -> None:
        self.held = self._grab(at)

    def _drag(self, at: QPointF, by: QPointF) -> None:
        if self.held is None:
            self.pan(by)
        else:
            self.carried.emit(self.held, at, by)
            self._view.update()

    def _drop(self, at: QPointF) -> None:
        node, self.held = self.held, None
        if node is not None:
            self.put_down.emit(node, at)
            self._view.update()


def _divided(step: QPointF, size: QSizeF) -> QPointF:
    return QPointF(step.x() / (size.width() or 1), step.y() / (size.height() or 1))
