"""What the views that draw a run's nodes and arcs have in common."""

from __future__ import annotations

from PySide6.QtCore import QPointF, Signal
from PySide6.QtWidgets import QWidget

from lopviz.gui.canvas.diagram import Diagram
from lopviz.gui.canvas.viewport import Viewport
from lopviz.gui.state.model import Model
from lopviz.gui.views.base import ModelView
from lopviz.gui.views.marks import Marks
from lopviz.gui.views.tooltips import arc_tooltip, node_tooltip
from lopviz.trace.beats import Beat


class DiagramView(ModelView):
    """Its `paint` keeps what it drew in `diagram`, whose nodes and arcs can then be chosen."""

    most_zoom = 25.0
    node_clicked = Signal(int)

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self.diagram, self.marks = Diagram(), Marks()
        self._whole = self.marks  # as in the round shown whole
        self._phase: tuple[object, ...] = ()
        self.viewport = Viewport(self, self.most_zoom, lambda at: self.diagram.node_at(at))
        self.viewport.clicked.connect(self.choose_at)
        model.trace_changed.connect(self.forget)

    def forget(self) -> None:
        """Drop what belongs to the previous run."""
        self.diagram = Diagram()
        self.viewport.fit()

    def follow(self) -> None:
        self._whole = Marks.of(self.model)
        self.marks, self._phase = self._whole.in_beat(self.model), self.phase()

    def phase(self) -> tuple[object, ...]:
        """Give all that the picture takes from the beat. While it stays, nothing is repainted."""
        model = self.model
        return model.beat, model.passed(Beat.CUT), model.moved

    def follow_beat(self) -> None:
        if not self.isVisible():
            self.invalidate()
        elif (phase := self.phase()) != self._phase:
            self.marks, self._phase = self._whole.in_beat(self.model), phase
            self.update()

    def tooltip(self, at: QPointF) -> str:
        if (node := self.diagram.node_at(at)) is not None:
            return node_tooltip(self.model, node)
        arc = self.diagram.arc_at(at)
        return "" if arc is None else arc_tooltip(self.model, arc)

    def choose_at(self, at: QPointF) -> None:
        """Select the node or arc that is there. A second click on a node lets it go."""
        if (node := self.diagram.node_at(at)) is None:
            self.model.select(node=None, pair=self.diagram.arc_at(at))
        else:
            self.model.select(node=None if node == self.model.selection.node else node, pair=None)
            self.node_clicked.emit(node)
