"""The digraph itself: a round's values and dicycles on it, and at the end its layers."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lopviz.analysis.verdict import PLANARITY_EDGES, verdict
from lopviz.gui.canvas.gestures import Gestures
from lopviz.gui.canvas.marks import draw_key
from lopviz.gui.canvas.view import Motion
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.state.model import Model
from lopviz.gui.views.base import ModelView
from lopviz.gui.views.digraph import wording
from lopviz.gui.views.digraph.picture import Picture
from lopviz.gui.views.digraph.scene import Director, Scene, feedback_arcs
from lopviz.gui.views.digraph.strokes import Strokes
from lopviz.gui.views.graph.marks import Marks
from lopviz.gui.widgets.text import draw_notice, draw_paragraph, text_width, wrapped
from lopviz.gui.widgets.theme import SMALL
from lopviz.problem import Floats
from lopviz.trace.trace import Trace

_QUICK_PLANARITY = 500  # edges that can be tested without holding up the window
_MAX_PITCH = 110  # between two layers, or two nodes in one
_TITLES = {"whole": "Digraph", "component": "A strong component", "neighbourhood": "Neighbourhood"}


class DigraphView(ModelView):
    title = "Digraph"
    node_clicked = Signal(int)

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self.scene: Scene | None = None
        self.strokes, self.marks = Strokes(), Marks()
        self.picture: Picture | None = None  # as last painted
        self.caption = ""
        self._director: Director | None = None
        self._verdict: tuple[Trace, str] | None = None
        self._judging = LatestTask(self)
        self._glide, self._trace = Motion(self, 600), Motion(self, 800, eased=False)
        self._seen: dict[int, Floats] = {}  # each node's place when last painted, by the field
        self._from: dict[int, Floats] = {}
        self._zoom, self._pan = 1.0, QPointF()
        self._axes: Floats = np.eye(2)  # from a step in the scene to one on paper
        self._held: int | None = None
        self.layers = self.offer("Layers in every round", self.invalidate, False)
        self.near = self.offer("Only around the chosen cut or node", self.invalidate, False)
        self.weights = self.offer("Weights on the arcs", self.refresh, False)
        self.offer("Go to the next feedback arc", self.next_feedback_arc)
        self.offer("Undo the zoom", self.fit)
        gestures = Gestures(self)
        gestures.pressed.connect(self._press)
        gestures.clicked.connect(self._click)
        gestures.double_clicked.connect(self._double_click)
        gestures.dragged.connect(self._drag)
        gestures.zoomed.connect(self.zoom)

    def follow(self) -> None:
        model, trace = self.model, self.model.trace
        if trace is None or model.round is None:
            self.scene = self.picture = None
            return self.set_note("")
        if self._director is None or self._director.problem is not trace.problem:
            self._director, self._seen = Director(trace.problem), {}
        earlier, self.marks = self.marks, Marks.of(model)
        done = model.at_end and model.highlight is None
        layers = done or self.layers.isChecked()
        scene = self._director.scene(model, self.marks, layers, self.near.isChecked())
        if scene is not self.scene:
            self.scene, self._from = scene, self._seen
            self.fit()
            self._glide.restart()
        if model.highlight is not None:
            self._trace.stop()
        elif self.marks.arcs != earlier.arcs:
            self._trace.restart()
        self.title, scope = _TITLES[scene.excerpt.kind], wording.scope(trace.problem, scene)
        if done:
            self.strokes = Strokes.of_ordering(scene.excerpt, model.order)
            self.title += " in layers"
            self.caption = f"{wording.tally(model)}. {self._verdict_on(trace)}"
        else:
            self.strokes, self.caption = Strokes.of_round(scene.excerpt, model, self.marks), ""
        self.note = scope or f"a variable for each {'arc' if trace.components else 'pair'}"
        return self.note_changed.emit()

    def _verdict_on(self, trace: Trace) -> str:
        """On screen, a large digraph's planarity is added once a task has found it."""
        if self._verdict is None or self._verdict[0] is not trace:
            for_a_file = self.window().testAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
            later = self.isVisible() and not for_a_file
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
        field = rect.adjusted(2, 0, -2, -24 - words)
        places, routes = self._on_paper(scene, field)
        self.picture = Picture(problem, scene, self.strokes, self.marks, places, routes, theme)
        painter.save()
        painter.setClipRect(field, Qt.ClipOperation.IntersectClip)
        self.picture.paint(painter, self._trace.share, self.weights.isChecked())
        painter.restore()
        key = QRectF(10, field.bottom() + 2, rect.width() - 14, 20)
        draw_key(painter, key, self.strokes.key(self.marks, theme), theme)
        if words:
            box = QRectF(10, key.bottom(), rect.width() - 20, words)
            draw_paragraph(painter, box, self.caption, theme.ink, SMALL, 0)
        return None

    def _on_paper(self, scene: Scene, field: QRectF) -> tuple[Floats, dict[int, list[QPointF]]]:
        """Layers run down, or to the right where that leaves the nodes much more room."""
        assert self.model.problem is not None
        nodes, labels = scene.excerpt.nodes.tolist(), self.model.problem.labels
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
        self._axes = axes * self._zoom
        centre = np.array((field.center() + self._pan).toTuple())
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
                routes[arc] = [QPointF(x, y) for x, y in (points + centre).tolist()]
        return places + centre, routes

    def fit(self) -> None:
        self._zoom, self._pan = 1.0, QPointF()
        self.update()

    def zoom(self, at: QPointF, factor: float) -> None:
        zoom = min(max(self._zoom * factor, 1.0), 20.0)
        pivot = at - QRectF(self.rect()).center() / self.scale
        self._pan = pivot + (self._pan - pivot) * zoom / self._zoom if zoom > 1 else QPointF()
        self._zoom = zoom
        self.update()

    def next_feedback_arc(self) -> None:
        """Choose them in turn, from the heaviest; a large digraph is then drawn around each."""
        if self.scene is None or not len(back := feedback_arcs(self.model)):
            return
        assert self.model.problem is not None and self._director is not None
        tails, heads = self.model.problem.arcs.tails[back], self.model.problem.arcs.heads[back]
        tail, head = self.model.selection.pair or (-1, -1)
        turn = (max(np.flatnonzero((tails == tail) & (heads == head)), default=-1) + 1) % len(back)
        self._director.recentre()
        self.model.select(pair=(int(tails[turn]), int(heads[turn])), node=None)

    def tooltip(self, at: QPointF) -> str:
        if self.picture is None:
            return ""
        if (node := self.picture.node_at(at)) is not None:
            return wording.node_tooltip(self.model, node)
        arc = self.picture.arc_at(at)
        return "" if arc is None else wording.arc_tooltip(self.model, arc)

    def _press(self, at: QPointF) -> None:
        self._held = self.picture.node_at(at) if self.picture else None

    def _click(self, at: QPointF) -> None:
        if self.picture is None:
            return
        if (node := self.picture.node_at(at)) is None:
            self.model.select(node=None, pair=self.picture.arc_at(at))
        else:
            self.model.select(node=None if node == self.model.selection.node else node, pair=None)
            self.node_clicked.emit(node)

    def _double_click(self, at: QPointF) -> None:
        """On a node of an excerpt, go on from there."""
        if self.picture and self._director and (node := self.picture.node_at(at)) is not None:
            self._director.recentre()
            self.model.select(node=node, pair=None, cut=None)
            self.invalidate()
        self.fit()

    def _drag(self, at: QPointF, by: QPointF) -> None:
        if self.scene is not None and self._held in self.scene.excerpt.place:
            step = np.array(by.toTuple()) @ np.linalg.inv(self._axes)
            self.scene.places[self.scene.excerpt.place[self._held]] += step
        elif self._zoom > 1:
            self._pan += by
        self.update()
