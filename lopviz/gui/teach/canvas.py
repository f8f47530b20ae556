"""A digraph to draw on."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter

from lopviz.gui.canvas.marks import draw_arrow
from lopviz.gui.teach.sketch import SketchView
from lopviz.gui.widgets.text import draw_notice


class Canvas(SketchView):
    """It changes nothing itself, but says what the user asks for."""

    node_wanted = Signal(object)  # at this place
    arc_wanted = Signal(object)
    moved = Signal(int, object)  # a node, to this place
    opened = Signal(object)  # a node to rename, or an arc to weigh
    removed = Signal(object)

    stretch = 3

    def __init__(self) -> None:
        super().__init__("Digraph")
        self._held: int | None = None
        self._moving = self._twice = False
        self._pressed = QPointF()
        self._pointer: QPointF | None = None
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        super().paint(painter, rect)
        if not self.sketch.places:
            draw_notice(painter, rect, "Click anywhere to add a node.", self.theme)
        if self._held is not None and self._pointer is not None and not self._moving:
            start = self.frame.point(self.sketch.places[self._held])
            draw_arrow(painter, start, self._pointer, self.theme.ink, dashed=True)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        self._pressed = at = self.at(event)
        self._held, self._pointer = self.node_at(at), None
        self._moving = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        self._twice = event.type() == event.Type.MouseButtonDblClick
        self.mark(thing := self.thing_at(at))
        if thing is None and not self._twice:
            self.node_wanted.emit(self.frame.place(at))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        away = self._pointer is not None or (self.at(event) - self._pressed).manhattanLength() > 6
        if self._held is not None and away:
            self._pointer = self.at(event)
            if self._moving:
                places = list(self.sketch.places)
                places[self._held] = self.frame.place(self._pointer)
                self.sketch = replace(self.sketch, places=places)
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held, dragged, self._held = self._held, self._pointer is not None, None
        if held is not None and dragged:
            target = self.node_at(self.at(event))
            if self._moving:
                self.moved.emit(held, self.sketch.places[held])
            elif target not in (None, held):
                self.arc_wanted.emit((held, target))
        elif self._twice and self.marked is not None:  # only now: a quick hand may go on to drag
            self.opened.emit(self.marked)
        self._twice = False
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and self.marked is not None:
            self.removed.emit(self.marked)
        else:
            super().keyPressEvent(event)

    def let_go(self) -> None:
        """The nodes may have been renumbered."""
        self._held = None
        self.mark(None)
