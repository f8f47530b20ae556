"""A digraph to draw on."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter

from lopviz.gui.canvas.marks import as_place, draw_arrow
from lopviz.gui.canvas.viewport import Viewport
from lopviz.gui.teach.sketch import SketchView
from lopviz.gui.widgets.text import draw_notice


class SketchEditor(SketchView):
    """It changes nothing itself, but says what the user asks for."""

    node_wanted = Signal(object)  # at this place
    arc_wanted = Signal(object)
    arc_clicked = Signal(object)
    moved = Signal(int, object)  # a node, to this place
    opened = Signal(object)  # a node to rename, or an arc to weigh
    removed = Signal(object)

    stretch = 3.0

    def __init__(self, title: str = "Digraph") -> None:
        super().__init__(title)
        self._pointer: QPointF | None = None  # the head of an arc that is being drawn
        self._viewport = viewport = Viewport(self, grab=self.node_at)
        viewport.pressed.connect(self._press)
        viewport.clicked.connect(self._click)
        viewport.double_clicked.connect(self._mark_at)
        viewport.clicked_twice.connect(self._open)  # only now: a quick hand may go on to drag
        viewport.carried.connect(self._carry)
        viewport.put_down.connect(self._put_down)

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        super().paint(painter, rect)
        if not self.sketch.places:
            draw_notice(painter, rect, "Click anywhere to add a node.", self.theme)
        if self._viewport.held is not None and self._pointer is not None:
            course = [self.diagram.places[self._viewport.held], as_place(self._pointer)]
            draw_arrow(painter, course, self.theme.ink, value=0.5)

    def _mark_at(self, at: QPointF) -> None:
        self.mark(self.thing_at(at))

    def _press(self, at: QPointF) -> None:
        self._mark_at(at)
        if self.marked is None:
            self.node_wanted.emit(self.frame.place(at))

    def _click(self) -> None:
        if isinstance(self.marked, tuple):
            self.arc_clicked.emit(self.marked)

    def _open(self) -> None:
        if self.marked is not None:
            self.opened.emit(self.marked)

    def _carry(self, node: int, at: QPointF) -> None:
        if self._viewport.modifiers & Qt.KeyboardModifier.ShiftModifier:
            places = list(self.sketch.places)
            places[node] = self.frame.place(at)
            self.sketch = replace(self.sketch, places=places)
        else:
            self._pointer = at

    def _put_down(self, node: int, at: QPointF) -> None:
        drawn, self._pointer = self._pointer is not None, None
        if not drawn:
            self.moved.emit(node, self.sketch.places[node])
        elif (target := self.node_at(at)) not in (None, node):
            self.arc_wanted.emit((node, target))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and self.marked is not None:
            self.removed.emit(self.marked)
        else:
            super().keyPressEvent(event)

    def let_go(self) -> None:
        """The nodes may have been renumbered."""
        self._viewport.held = self._pointer = None
        self.mark(None)
