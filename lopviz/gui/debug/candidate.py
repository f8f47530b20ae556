"""The nodes and arcs of a step alone, in the shape of the cut that they may become."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPicture

from lopviz.gui.canvas.cut_shape import draw_cut
from lopviz.gui.canvas.diagram import Diagram
from lopviz.gui.canvas.marks import as_point, draw_key, node_tags
from lopviz.gui.canvas.view import View
from lopviz.gui.debug.studied_point import StudiedPoint
from lopviz.gui.widgets.text import CENTRE, draw_notice, draw_text
from lopviz.gui.widgets.theme import BODY, SMALL, pen
from lopviz.layout.cut import Places, cut_places
from lopviz.polyhedra.cut import Cut
from lopviz.polyhedra.point import VIOLATED, Point
from lopviz.polyhedra.shapes import M6, fence
from lopviz.separation.missed import Blame
from lopviz.separation.narration import figure
from lopviz.separation.stepping import Step

_MOST_NODES = 40
# Unlike the textbook's drawing of M6, this shows the 4-cycle as one, and a chord as a diagonal.
_ROLE_PLACES = (0.62j, 1 + 0.62j, 0.78 + 1j, 0.22 + 1j, 0.5 + 0.36j, 0.5)
_ROLE_SIDES = (-27j, -27j, 40, -40, 38 - 8j, 42 - 8j)


class CandidateView(View):
    """Draws the step that it is shown, with the values of the point under study."""

    title = "Candidate"

    def __init__(self, subject: StudiedPoint) -> None:
        super().__init__()
        self._subject = subject
        self.step: Step | None = None
        self._routine = ""
        self._blame: Blame | None = None
        self._diagram = Diagram()

    def show_step(self, step: Step | None, routine: str = "", blame: Blame | None = None) -> None:
        self.step, self._routine, self._blame = step, routine, blame
        self.update()

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        step, model, theme = self.step, self._subject.model, self.theme
        self._diagram = Diagram()
        if step is None or not (step.nodes or step.arcs) or not model.problem or not model.point:
            notice = "This step has no candidate." if step else "No candidate is chosen."
            draw_notice(painter, rect, notice, theme)
            return
        nodes = tuple(dict.fromkeys([*step.nodes, *(v for arc in step.arcs for v in arc)]))
        if len(nodes) > _MOST_NODES:
            draw_notice(painter, rect, f"Its {len(nodes):,} nodes are lit in the graph.", theme)
            return
        cut = step.cut or Cut([arc for arc in step.arcs if arc[0] != arc[1]], 0, nodes=nodes)
        if step.cut is None or not _exceeds(step):  # a family's colour is for its cuts alone
            cut, theme = replace(cut, family=""), replace(theme, other_cut=theme.highlight)
        routine = self._routine if isinstance(model.point, Point) else ""
        field, tags = rect.adjusted(10, 6, -10, -28), node_tags(model.problem)
        places = None if step.cut and routine != "ladder" else _places(cut, routine)
        values = cut.values(model.point)
        draw = partial(draw_cut, cut=cut, tags=tags, theme=theme, values=values, places=places)
        if (blame := self._blame) is not None:
            field.adjust(0, 0, 0, 0 if step.value is None else -18)
            scratch = QPicture()
            with QPainter(scratch) as unseen:  # to learn where the nodes will be
                at_nodes = draw(unseen, field).places
            self._draw_blame(painter, blame, at_nodes, field)
        self._diagram = draw(painter, field)
        if routine == "ladder" and step.value is None:  # all eleven arcs leave no room
            self._draw_roles(painter, nodes)
        at = QPointF(rect.center().x(), rect.bottom() - 13)
        draw_text(
            painter, at, _caption(step), theme.ink, BODY, CENTRE, bold=True, room=rect.width()
        )

    def _draw_blame(
        self, painter: QPainter, blame: Blame, places: Mapping[int, complex], field: QRectF
    ) -> None:
        """Broad bands under the arcs, for pairs have no direction; and their key below."""
        theme = self.theme
        cycle, blamed = theme.tint(theme.ladder, 0.3), theme.tint(theme.backward, 0.45)
        for pairs, colour in ((blame.sides, cycle), ([blame.pair], blamed)):
            painter.setPen(pen(colour, 11))
            for first, second in pairs:
                painter.drawLine(as_point(places[first]), as_point(places[second]))
        key = [("area", blamed, blame.name), *([("area", cycle, "4-cycle")] if blame.cycle else [])]
        draw_key(painter, QRectF(field.left(), field.bottom() + 6, field.width(), 14), key, theme)

    def _draw_roles(self, painter: QPainter, nodes: tuple[int, ...]) -> None:
        """The roles by which the pseudocode knows the nodes, each where no arc is."""
        for role, node, side in zip(M6.roles, nodes, _ROLE_SIDES, strict=False):
            at = as_point(self._diagram.places[node] + side)
            draw_text(painter, at, f"role {role}", self.theme.muted, SMALL - 1, CENTRE)

    def tooltip(self, at: QPointF) -> str:
        problem = self._subject.model.problem
        node = self._diagram.node_at(at)
        return "" if node is None or problem is None else problem.labels[node]


def _places(cut: Cut, routine: str) -> Places:
    """A growing candidate keeps the places that its nodes have in the finished cut."""
    size = len(cut.nodes)
    if routine == "ladder" and size <= 6:
        return dict(zip(cut.nodes, _ROLE_PLACES, strict=False))
    if routine.endswith("fence") and size % 2 == 0:
        k = max(size // 2, 3)
        places = cut_places(fence(k).on(range(2 * k)))
        pales = cut.arcs[: size // 2]
        if len({node for pale in pales for node in pale}) == size:
            return {v: places[i + k * end] for i, p in enumerate(pales) for end, v in enumerate(p)}
    return cut_places(cut)


def _exceeds(step: Step) -> bool:
    return step.cut is not None and (step.value is None or step.value > step.cut.rhs + VIOLATED)


def _caption(step: Step) -> str:
    if step.value is None:
        return ""
    if step.cut is None:
        return f"sum {figure(step.value)}"
    return f"sum {figure(step.value)} {'>' if _exceeds(step) else '≤'} {figure(step.cut.rhs)}"
