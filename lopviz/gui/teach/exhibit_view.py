"""The gallery's drawing, on which the paper's operations are clicked."""

from __future__ import annotations

import textwrap

from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QGuiApplication

from lopviz.gui.canvas.viewport import Viewport
from lopviz.gui.teach.sketch import SketchView
from lopviz.polyhedra.cut import Arc


class ExhibitView(SketchView):
    """Marks what the tool would act on, and reports a click on it. A drag moves a node."""

    picked = Signal(object)
    moved = Signal(int, object)

    def __init__(self) -> None:
        super().__init__("The inequality")
        self.wants_arc = True
        self.whole = ""  # the inequality with every term
        viewport = Viewport(self, grab=self.node_at)
        viewport.hovered.connect(self._hover)
        viewport.clicked.connect(self._click)
        viewport.carried.connect(self._carry)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMouseTracking(True)
        self.offer("Copy the inequality", lambda: QGuiApplication.clipboard().setText(self.whole))

    def tooltip(self, at: QPointF) -> str:
        below = at.y() > self.frame.box.bottom() + self.frame.radius
        return textwrap.fill(self.whole, 72) if below else super().tooltip(at)

    def _under(self, at: QPointF) -> int | Arc | None:
        thing = self.thing_at(at)
        return thing if isinstance(thing, tuple) == self.wants_arc else None

    def _hover(self, at: QPointF) -> None:
        self.mark(self._under(at))

    def _click(self, at: QPointF) -> None:
        if (thing := self._under(at)) is not None:
            self.mark(None)
            self.picked.emit(thing)

    def _carry(self, node: int, at: QPointF) -> None:
        self.moved.emit(node, self.frame.place(at))

    def leaveEvent(self, event: QEvent) -> None:
        self.mark(None)
