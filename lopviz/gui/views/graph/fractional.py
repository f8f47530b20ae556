"""The fractional graph, with the chosen cut on top."""

from __future__ import annotations

import math
from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QWidget

from lopviz.gui.canvas.cached_layer import Layer
from lopviz.gui.canvas.cut_shape import distance
from lopviz.gui.canvas.gestures import Gestures
from lopviz.gui.canvas.marks import draw_key, node_tags, value_text
from lopviz.gui.canvas.view import Motion
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.state.model import Model
from lopviz.gui.views.base import ModelView
from lopviz.gui.views.graph.content import GraphContent, graph_content
from lopviz.gui.views.graph.labels import draw_names, draw_plain_nodes, lift
from lopviz.gui.views.graph.marks import Marks, key_entries
from lopviz.gui.views.graph.painter import LEGIBLE, GraphPainter, lit_radius
from lopviz.gui.views.graph.places import NodePlaces, circle_layout, force_layout
from lopviz.gui.widgets.text import draw_notice
from lopviz.polyhedra.cut import Arc
from lopviz.problem import Floats
from lopviz.text import elide, number

_MOST_NAMES = 24  # more nodes than this have only their numbers, which the matrix explains


class GraphView(ModelView):
    title = "Fractional graph"
    node_clicked = Signal(int)

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self.content = self._faded = GraphContent()
        self.where: dict[int, QPointF] = {}  # the shown nodes, as last painted
        self._lifted: dict[int, QPointF] = {}
        self._marks, self._ring = Marks(), Layer()
        self._shown_for: tuple[object, ...] = ()
        self._fade, self._trace = Motion(self, 450), Motion(self, 800, eased=False)
        self._places = NodePlaces(Motion(self, 600))
        self._zoom, self._pan, self._reach, self._radius = 1.0, QPointF(), QPointF(1, 1), 1.0
        self._held: int | None = None
        self._laying_out = LatestTask(self)
        self.offer("Circle layout", self.lay_out_circle)
        self.offer("Force layout", self.lay_out_by_force)
        self.hide_untouched = self.offer("Hide untouched nodes", self.refresh, False)
        self.offer("Show the whole graph", self.fit)
        gestures = Gestures(self)
        gestures.pressed.connect(self._press)
        gestures.clicked.connect(self._click)
        gestures.double_clicked.connect(self.fit)
        gestures.dragged.connect(self._drag)
        gestures.zoomed.connect(self.zoom)
        model.trace_changed.connect(self._forget)
        model.grew.connect(self._settle)

    def _forget(self) -> None:
        self._laying_out.drop()
        self.content, self.where, self._shown_for = GraphContent(), {}, ()
        self._places.forget()
        self.fit()

    def _settle(self) -> None:
        if self.model.trace is not None and self.model.trace.end is not None:
            self.invalidate()

    def follow(self) -> None:
        model = self.model
        self._places.follow(model)
        step = model.highlight
        shown_for = (model.round, model.at_end, step is None)
        if shown_for != self._shown_for:
            self._shown_for, self._faded = shown_for, self.content
            self.content = graph_content(model)
            self._fade.restart()
            self.title, self.note = self.content.title, self.content.note
            self.note_changed.emit()
        marks, self._marks = self._marks, Marks.of(model)
        if step is not None:
            self._trace.stop()
        elif self._marks.arcs != marks.arcs:
            self._trace.restart()

    def lay_out_circle(self) -> None:
        shown = self._touched() if self.hide_untouched.isChecked() else None
        self._move_to(circle_layout(self.model.order, shown))

    def lay_out_by_force(self) -> None:
        order, pairs = self.model.order, [*self.content.pairs, *self._marks.arcs]
        self._laying_out.start(lambda job: force_layout(order, pairs), self._move_to)

    def _move_to(self, places: Floats) -> None:
        self._places.choose(places)
        self.fit()

    def fit(self) -> None:
        self._zoom, self._pan = 1.0, QPointF()
        self.update()

    def zoom(self, at: QPointF, factor: float) -> None:
        zoom = min(max(self._zoom * factor, 1.0), 30.0)
        pivot = at - QRectF(self.rect()).center() / self.scale
        self._pan = pivot + (self._pan - pivot) * zoom / self._zoom if zoom > 1 else QPointF()
        self._zoom = zoom
        self.update()

    def _touched(self) -> list[int]:
        ends = {v for pair in self.content.pairs for v in pair}
        return sorted(ends.union(self.content.order, self._marks.strong))

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        problem, theme, marks = self.model.problem, self.theme, self._marks
        if problem is None or self.model.point is None:
            return draw_notice(painter, rect, self.no_round, theme)
        field, tags = rect.adjusted(2, 0, -2, -24), node_tags(problem)
        nodes = self._touched() if self.hide_untouched.isChecked() else list(range(problem.n))
        named = tags is not problem.labels and len(nodes) <= _MOST_NAMES
        centre, radius = self._place(field, nodes, named), self._radius
        lit: dict[int, QColor] = dict.fromkeys(self.content.order[: radius >= LEGIBLE], theme.best)
        lit.update(dict.fromkeys(marks.nodes, marks.colour(theme)))
        self._lifted = lift(self.where, [*lit, *marks.selected], centre, radius)
        painter.save()
        painter.setClipRect(field, Qt.ClipOperation.IntersectClip)
        brush = GraphPainter(painter, theme, self.where, self._lifted, centre, radius)
        brush.edges(self._edge_strengths())
        brush.background_arcs(self.content, self._fade.share)
        plain = partial(draw_plain_nodes, where=self.where, tags=tags, centre=centre, radius=radius)
        self._ring.draw(
            painter,
            rect,
            (problem, self.where, radius),
            partial(plain, theme=theme, spokes=not named),
        )
        numbered = marks.family is None and len(marks.arcs) <= 15
        brush.cut(marks.arcs, marks.values, marks.arc_colours(theme), self._trace.share, numbered)
        if marks.pair is not None:
            brush.pair(marks.pair, f"x = {value_text(self._value(marks.pair))}")
        brush.lit_nodes(tags, lit, marks.selected)
        if named:
            draw_names(
                painter, self.where, problem.labels, marks.strong, centre, radius, field, theme
            )
        painter.restore()
        key = QRectF(10, rect.bottom() - 22, rect.width() - 14, 20)
        return draw_key(painter, key, key_entries(self.content, marks, theme), theme)

    def _place(self, field: QRectF, nodes: list[int], named: bool) -> QPointF:
        """Set `where` and the nodes' radius for this field, and return the graph's centre."""
        across = field.width() * (0.27 if named else 0.5)
        down = field.height() / 2 - 22 * named
        across, down = min(across, 1.25 * down), min(down, (1.4 if named else 1.12) * across)
        crowd = len(nodes) if self._places.chosen else len(self.model.order)
        room = 0.88 * math.pi * (min(across, down) - 14) * self._zoom / max(crowd, 1)
        if room < LEGIBLE:
            room = min(0.85 * room, 7)
        self._radius = max(1.2, min(room, 17, min(across, down) / 7 + 4))
        margin = self._radius + (20 if 3 <= self._radius < LEGIBLE and not named else 6)
        self._reach = QPointF(max(across - margin, 5), max(down - margin, 5)) * self._zoom
        centre = field.center() + self._pan
        scaled = self._places.now[nodes] * self._reach.toTuple() + np.array(centre.toTuple())
        self.where = {v: QPointF(x, y) for v, (x, y) in zip(nodes, scaled.tolist(), strict=True)}
        return centre

    def _edge_strengths(self) -> dict[Arc, float]:
        share = self._fade.share
        strengths = {pair: share * (0.25 + 0.75 * s) for pair, s in self.content.edges.items()}
        if share < 1:
            for pair, s in self._faded.edges.items():
                strengths[pair] = strengths.get(pair, 0) + (1 - share) * (0.25 + 0.75 * s)
        for i, j in self._marks.arcs if self._trace.share == 1 else ():
            strengths.pop((min(i, j), max(i, j)), None)  # it would fill the gaps of a dashed arc
        return strengths

    def _value(self, arc: Arc) -> float:
        point = self.model.point
        return 0.0 if point is None else float(np.nan_to_num(point.at([arc[0]], [arc[1]])[0]))

    def node_at(self, at: QPointF) -> int | None:
        for lit, place in self._lifted.items():
            if lit in self.where and QLineF(at, place).length() <= lit_radius(self._radius):
                return lit
        apart = {v: QLineF(at, place).length() for v, place in self.where.items()}
        node = min(apart, key=apart.__getitem__, default=None)
        return node if node is not None and apart[node] <= max(self._radius + 2, 8) else None

    def pair_at(self, at: QPointF) -> Arc | None:
        for pairs, where in ((self._marks.arcs, self._lifted), (self.content.pairs, self.where)):
            shown = [(i, j) for i, j in pairs if i in self.where and {i, j} <= where.keys()]
            apart = {(i, j): distance(at, QLineF(where[i], where[j])) for i, j in shown}
            if apart and min(apart.values()) <= 4:
                return min(apart, key=apart.__getitem__)
        return None

    def tooltip(self, at: QPointF) -> str:
        if (problem := self.model.problem) is None:
            return ""
        if (node := self.node_at(at)) is not None:
            position = self.model.order.tolist().index(node) + 1
            return f"{problem.labels[node]}\nposition {position} in the best ordering"
        if (pair := self.pair_at(at)) is None:
            return ""
        tail, head = (elide(problem.labels[v], 60) for v in pair)
        weight = (problem.arcs.tails == pair[0]) & (problem.arcs.heads == pair[1])
        amount = number(float(problem.arcs.weights[weight].sum()))
        return f"{tail} → {head}\nx = {number(self._value(pair), 3)}, weight {amount}"

    def _press(self, at: QPointF) -> None:
        self._held = self.node_at(at)

    def _click(self, at: QPointF) -> None:
        if (node := self.node_at(at)) is None:
            self.model.select(node=None, pair=self.pair_at(at))
        else:
            self.model.select(node=None if node == self.model.selection.node else node, pair=None)
            self.node_clicked.emit(node)

    def _drag(self, at: QPointF, by: QPointF) -> None:
        if self._held is not None and self._held in self.where:
            self._places.shift(self._held, by.x() / self._reach.x(), by.y() / self._reach.y())
        elif self._zoom > 1:
            self._pan += by
        self.update()
