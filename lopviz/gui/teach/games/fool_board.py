"""The board of Fool the LP: a digraph to draw on with the LP's values, beside its best ordering."""

from __future__ import annotations

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from lopviz.gui.teach.games.board import Board, draw_hint
from lopviz.gui.teach.order_view import OrderView
from lopviz.gui.teach.sketch import Sketch
from lopviz.gui.teach.sketch_editor import SketchEditor
from lopviz.layout.tags import tags_for
from lopviz.polyhedra.cut import Arc
from lopviz.teaching.games.fool_the_lp import FoolTheLP
from lopviz.teaching.games.game import Hint


class _Drawing(SketchEditor):
    reach, stretch = 14, 1.3
    hint: Hint | None = None

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        super().paint(painter, rect)
        draw_hint(painter, self.hint, self.diagram.places, self.frame.radius, self.theme)


class FoolBoard(Board[FoolTheLP]):
    def __init__(self) -> None:
        drawing, ordering = _Drawing("The dicycle LP"), OrderView("A best ordering")
        super().__init__(drawing, ordering)
        self.drawing, self.ordering = drawing, ordering
        drawing.set_note("draw here")
        drawing.node_wanted.connect(lambda place: self.play(lambda: self.game.add_node(place)))
        drawing.moved.connect(lambda node, to: self.play(lambda: self.game.move_node(node, to)))
        drawing.arc_wanted.connect(self._draw)
        drawing.arc_clicked.connect(self._remove)
        drawing.removed.connect(self._remove)

    def _draw(self, arc: Arc) -> None:
        self.play(lambda: self.game.weigh(arc, self.game.position.arcs.get(arc, 1)))

    def _remove(self, thing: int | Arc) -> None:
        self.play(lambda: self.game.remove(thing))

    def show_position(self) -> None:
        draft, found = self.game.position, self.game.relaxation
        tags = tags_for(draft.labels)
        self.drawing.let_go()
        self.drawing.hint = self.hint
        self.drawing.set_sketch(Sketch(tags, draft.places, draft.arcs, found.values))
        self.ordering.set_order(tags, draft.arcs, found.order)
