"""The digraph itself: a round's values and dicycles on it, and at the end its layers."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lopviz.analysis.verdict import PLANARITY_EDGES, verdict
from lopviz.gui.canvas.diagram import Diagram
from lopviz.gui.canvas.marks import draw_key
from lopviz.gui.canvas.view import Motion
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.state.model import Model
from lopviz.gui.views.diagram_view import DiagramView
from lopviz.gui.views.digraph.picture import named_discs, scene_arrows
from lopviz.gui.views.digraph.scene import Scene, SceneChooser, feedback_arcs
from lopviz.gui.views.digraph.strokes import Role, Strokes
from lopviz.gui.widgets.text import draw_notice, draw_paragraph, text_width, wrapped
from lopviz.gui.widgets.theme import SMALL, pen
from lopviz.layout.geometry import Course
from lopviz.problem import Floats, Problem
from lopviz.text import count, number
from lopviz.trace.trace import Trace

_QUICK_PLANARITY = 500  # edges that can be tested without holding up the window
_MAX_PITCH = 110  # between two layers, or two nodes in one
_TITLES = {"whole": "Digraph", "component": "A strong component", "neighbourhood": "Neighbourhood"}


class DigraphView(DiagramView):
    """Draws a small digraph whole, and of a large one the part around what is chosen."""

    title = "Digraph"

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self.scene: Scene | None = None
        self.strokes = Strokes()
        self.caption = ""
        self._point = model.nearest_point  # whose values the strokes have
        self._decided = model.decided
        self._chooser: SceneChooser | None = None
        self._verdict: tuple[Trace, str] | None = None
        self._judging = LatestTask(self)
        self._glide = Motion(self, 600)
        self._seen: dict[int, Floats] = {}  # each node's place when last painted, by the field
        self._from: dict[int, Floats] = {}
        self._axes: Floats = np.eye(2)  # from a step in the scene to one on paper
        self.layers = self.offer("Layers in every round", self.invalidate, False)
        self.near = self.offer("Only around the chosen cut or node", self.invalidate, False)
        self.weights = self.offer("Weights on the arcs", self.refresh, False)
        self.offer("Go to the next feedback arc", self.next_feedback_arc)
        self.offer("Undo the zoom", self.viewport.fit)
        self.viewport.double_clicked.connect(self._double_click)
        self.viewport.carried.connect(self._carry)

    def follow(self) -> None:
        super().follow()
        model, trace, self._point = self.model, self.model.trace, self.model.nearest_point
        self._decided = model.decided
        if trace is None or model.round is None:
            self.scene = None
            return self.set_note("")
        if self._chooser is None or self._chooser.problem is not trace.problem:
            self._chooser, self._seen = SceneChooser(trace.problem), {}
        done = model.at_end and model.highlight is None
        layers = done or self.layers.isChecked()
        scene = self._chooser.scene(model, self.marks, layers, self.near.isChecked())
        if scene is not self.scene:
            self.scene, self._from = scene, self._seen
            self.viewport.fit()
            self._glide.restart()
        self.title, scope = _TITLES[scene.excerpt.kind], _scope(trace.problem, scene)
        if done:
            self.strokes = Strokes.of_ordering(scene.excerpt, model.order)
            self.title += " in layers"
            self.caption = f"{_tally(trace.problem, model)}. {self._verdict_on(trace)}"
        else:
            self.strokes, self.caption = Strokes.of_round(scene.excerpt, model, self.marks), ""
        self.note = scope or f"a variable for each {'arc' if trace.components else 'pair'}"
        return self.note_changed.emit()

    def follow_beat(self) -> None:
        if self.model.nearest_point is not self._point or self.model.decided != self._decided:
            self.invalidate()
        super().follow_beat()

    def _verdict_on(self, trace: Trace) -> str:
        """On screen, a large digraph's planarity is added once a task has found it."""
        if self._verdict is None or self._verdict[0] is not trace:
            later = self.isVisible() and not self.for_a_file
            edges = _QUICK_PLANARITY if later else PLANARITY_EDGES
            self._verdict = trace, " ".join(verdict(trace, edges)[1:])
            if later and edges < len(trace.problem.arcs) <= 2 * PLANARITY_EDGES:
                self._judging.start(
                    lambda job: verdict(trace)[1:], lambda told: self._complete(trace, told)
                )
        return self._verdict[1]

    def _complete(self, trace: Trace, sentences: list[str]) -> None:
        if trace is self.model.trace:
            self._verdict = trace, " ".join(sentences)
            self.invalidate()

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        problem, scene, theme = self.model.problem, self.scene, self.theme
        if problem is None or scene is None:
            return draw_notice(painter, rect, self.no_round, theme)
        lines = len(wrapped(self.caption, rect.width() - 20, SMALL)) if self.caption else 0
        words = min(lines, 4) * 15.5 if rect.height() > 220 else 0
        field = self.viewport.field = rect.adjusted(2, 0, -2, -24 - words)
        self.diagram = self._diagram(problem, scene, field)
        painter.save()
        painter.setClipRect(field, Qt.ClipOperation.IntersectClip)
        painter.setPen(pen(theme.tint(theme.muted, 0.25)))
        self.diagram.paint_edges(painter, self.strokes.pairs)
        self.diagram.paint(painter, theme)
        painter.restore()
        key = QRectF(10, field.bottom() + 2, rect.width() - 14, 20)
        draw_key(painter, key, self.strokes.key(self.marks, theme), theme)
        if words:
            box = QRectF(10, key.bottom(), rect.width() - 20, words)
            draw_paragraph(painter, box, self.caption, theme.ink, SMALL, 0)
        return None

    def _diagram(self, problem: Problem, scene: Scene, field: QRectF) -> Diagram:
        strokes, marks, theme = self.strokes, self.marks, self.theme
        places, routes = self._on_paper(problem, scene, field)
        feedback = [arc for arc, k in scene.arc_of.items() if strokes.roles[k] is Role.FEEDBACK]
        strong = [*marks.strong, *(end for arc in feedback if len(feedback) <= 15 for end in arc)]
        discs = named_discs(scene.excerpt.nodes.tolist(), places, problem.labels, strong)
        for node in discs.keys() & marks.coloured:
            discs[node].fill = marks.colour(theme)
        for node in discs.keys() & marks.selected:
            discs[node].selected = True
        weights = self.weights.isChecked()
        return Diagram(discs, scene_arrows(problem, scene, strokes, marks, routes, theme, weights))

    def _on_paper(
        self, problem: Problem, scene: Scene, field: QRectF
    ) -> tuple[Floats, dict[int, Course]]:
        """Layers run down, or to the right where that leaves the nodes much more room."""
        nodes, labels = scene.excerpt.nodes.tolist(), problem.labels
        name = min(max(text_width(labels[node][:30], 13, True) for node in nodes[:60]) + 10, 150)
        room = np.maximum(np.array(field.size().toTuple()) - (max(name, 30) + 10, 42), 10)
        axes = np.diag(np.minimum(room, 1.7 * room[::-1]))
        if scene.rank is not None:
            extent = np.array(scene.extent)
            most = np.maximum(extent - 1, 1) * max(_MAX_PITCH, name + 10)
            axes = np.diag(np.minimum(room, most))
            down, across = room / extent / (name, 26), room / extent[::-1] / (name + 16, 22)
            if across.min() > 1.3 * down.min():
                axes = np.diag(np.minimum(room[::-1], most))[:, ::-1]
        self._axes = axes * self.viewport.zoom
        centre = np.array(self.viewport.box.center().toTuple())
        places, share = (scene.places - 0.5) @ self._axes, self._glide.share
        size = np.array(field.size().toTuple()).clip(1)
        if share < 1:
            start = [self._from.get(v, places[k] / size) for k, v in enumerate(nodes)] * size
            places = start + share * (places - start)
        self._seen = dict(zip(nodes, places / size, strict=True))
        routes = {}
        for arc, via in scene.routes.items():
            if len(via):
                ends = places[scene.excerpt.tails[arc]], places[scene.excerpt.heads[arc]]
                points = (via - 0.5) @ self._axes
                if share < 1:  # bends grow out of the straight arc
                    points += (1 - share) * (np.linspace(*ends, len(via) + 2)[1:-1] - points)
                routes[arc] = ((points + centre) @ (1, 1j)).tolist()
        return places + centre, routes

    def next_feedback_arc(self) -> None:
        """Choose them in turn, from the heaviest; a large digraph is then drawn around each."""
        if self.scene is None or not len(back := feedback_arcs(self.model)):
            return
        assert self.model.problem is not None and self._chooser is not None
        tails, heads = self.model.problem.arcs.tails[back], self.model.problem.arcs.heads[back]
        tail, head = self.model.selection.pair or (-1, -1)
        turn = (max(np.flatnonzero((tails == tail) & (heads == head)), default=-1) + 1) % len(back)
        self._chooser.recentre()
        self.model.select(pair=(int(tails[turn]), int(heads[turn])), node=None)

    def _double_click(self, at: QPointF) -> None:
        """On a node of an excerpt, go on from there."""
        if self._chooser and (node := self.diagram.node_at(at)) is not None:
            self._chooser.recentre()
            self.model.select(node=node, pair=None, cut=None)
            self.invalidate()
        self.viewport.fit()

    def _carry(self, node: int, _at: QPointF, by: QPointF) -> None:
        if self.scene is not None and node in self.scene.excerpt.place:
            step = np.array(by.toTuple()) @ np.linalg.inv(self._axes)
            self.scene.places[self.scene.excerpt.place[node]] += step


def _scope(problem: Problem, scene: Scene) -> str:
    """Say how much of the digraph is drawn, or nothing if all of it is."""
    if len(scene.routes) < scene.excerpt.among:
        return f"{len(scene.routes):,} of {len(problem.arcs):,} arcs shown"
    if scene.excerpt.kind == "whole":
        return ""
    return f"{len(scene.excerpt.nodes):,} of {problem.n:,} nodes shown"


def _tally(problem: Problem, model: Model) -> str:
    """Count the feedback arcs of the best ordering at the cursor."""
    back = problem.arcs.weights[~problem.forward(model.order)]
    if not len(back):
        return "No feedback arc"
    arcs = count(len(back), "feedback arc")
    return (
        f"{arcs} of weight {number(float(back.sum()))}"
        if (problem.arcs.weights != 1).any()
        else arcs
    )
