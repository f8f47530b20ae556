"""A small digraph whose nodes or arcs are large targets for the mouse."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter

from lopviz.gui.canvas.diagram import Arrow, Diagram, Disc, Frame
from lopviz.gui.canvas.gestures import Gestures
from lopviz.gui.canvas.marks import KeyEntry, as_place, draw_key
from lopviz.gui.canvas.view import View
from lopviz.gui.teach.games.board import draw_hint
from lopviz.polyhedra.cut import Arc
from lopviz.teaching.exhibit import Place
from lopviz.teaching.games.game import Hint

_REACH = 20  # from an arc, or from a node's rim


class PlayView(View):
    """Its targets are the arcs, or with `wants_nodes` the nodes. The nearest one is hit."""

    hit = Signal(object)
    wants_nodes = False

    def __init__(self) -> None:
        super().__init__()
        self.tags: Sequence[str] = ()
        self.places: Sequence[Place] = ()
        self.hint: Hint | None = None
        self.diagram = Diagram()
        self._under_mouse: int | Arc | None = None
        gestures = Gestures(self)
        # On the press: a hand on a lectern's mouse slips, and a quick second click is a move too.
        gestures.pressed.connect(self._press)
        gestures.double_clicked.connect(self._press)
        gestures.hovered.connect(lambda at: self._hover(self.target_at(at)))
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def arrows(self) -> list[Arrow]:
        raise NotImplementedError

    def key(self) -> list[KeyEntry]:
        raise NotImplementedError

    def dress(self, disc: Disc) -> Disc:
        """Give a node its colour."""
        return disc

    def shown_places(self) -> dict[int, Place]:
        return dict(enumerate(self.places))

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        if not self.places:
            return
        theme = self.theme
        draw_key(painter, QRectF(10, rect.bottom() - 22, rect.width() - 16, 20), self.key(), theme)
        frame = Frame.fit(rect.adjusted(4, 2, -4, -22), len(self.places), 1.8)
        discs = {
            node: self.dress(Disc.round(node, frame.on_paper(place), frame.radius, self.tags[node]))
            for node, place in self.shown_places().items()
        }
        if self._under_mouse in discs:
            discs[self._under_mouse].selected = True
        arrows = [
            replace(arrow, width=arrow.width + 2)
            if (arrow.tail, arrow.head) == self._under_mouse
            else arrow
            for arrow in self.arrows()
            if arrow.tail in discs and arrow.head in discs
        ]
        self.diagram = Diagram(discs, arrows)
        draw_hint(painter, self.hint, self.diagram.places, frame.radius, theme)
        self.diagram.paint(painter, theme)

    def target_at(self, at: QPointF) -> int | Arc | None:
        if not self.wants_nodes:
            return None if self.diagram.node_at(at) is not None else self.diagram.arc_at(at, _REACH)
        apart = {
            d.node: abs(d.at - as_place(at)) - d.half.real for d in self.diagram.discs.values()
        }
        return min((v for v in apart if apart[v] <= _REACH), key=apart.__getitem__, default=None)

    def set_digraph(self, tags: Sequence[str], places: Sequence[Place]) -> None:
        """Until the new digraph is painted, nothing can be hit."""
        self.tags, self.places, self.diagram = tags, places, Diagram()

    def _press(self, at: QPointF) -> None:
        if (target := self.target_at(at)) is not None:
            self.hit.emit(target)

    def _hover(self, target: int | Arc | None) -> None:
        if target != self._under_mouse:
            self._under_mouse = target
            shapes = Qt.CursorShape
            self.setCursor(shapes.ArrowCursor if target is None else shapes.PointingHandCursor)
            self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)
