"""The fractional graph, with the chosen cut on top."""

from __future__ import annotations

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lopviz.gui.canvas.cached_layer import Layer
from lopviz.gui.canvas.diagram import Arrow, traced
from lopviz.gui.canvas.marks import KeyEntry, as_place, draw_key, node_tags, value_text
from lopviz.gui.canvas.view import Glide, Motion
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.state.model import Model
from lopviz.gui.views.diagram_view import DiagramView
from lopviz.gui.views.graph.content import GraphContent, graph_content
from lopviz.gui.views.graph.drawing import LEGIBLE, GraphDrawing
from lopviz.gui.widgets.text import draw_notice
from lopviz.layout.circle import circle_layout, force_layout
from lopviz.polyhedra.cut import Arc
from lopviz.polyhedra.families import family_name
from lopviz.polyhedra.point import INTEGRAL
from lopviz.problem import Floats

_MOST_NAMES = 24  # more nodes than this have only their numbers, which the matrix explains


class GraphView(DiagramView):
    """The nodes stand round a circle in the run's best ordering, until the user places them.

    A run that is still going has only a first guess at that ordering. The final one replaces it
    when nobody can lose track of a node by it: in the first round, or in the last.
    """

    title = "Fractional graph"

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self._fade, self._plain_nodes = Motion(self, 450), Layer()
        self._places = Glide(self, 600)  # in the unit disc
        self._reach = np.ones(2)  # of that disc on paper, across and down
        self._layout_task = LatestTask(self)
        self.offer("Circle layout", self.lay_out_circle)
        self.offer("Force layout", self.lay_out_by_force)
        self.hide_untouched = self.offer("Hide untouched nodes", self.refresh, False)
        self.offer("Show the whole graph", self.viewport.fit)
        self.viewport.double_clicked.connect(self.viewport.fit)
        self.viewport.carried.connect(self._carry)
        model.grew.connect(self._settle)
        self.forget()

    def forget(self) -> None:
        super().forget()
        self._layout_task.drop()
        self.content = self._faded = GraphContent()
        self._shown_for: tuple[object, ...] = ()
        self._placed_by_user = self._placed_for_good = False
        self._places.jump(np.zeros((0, 2)))

    def _settle(self) -> None:
        if self.model.trace is not None and self.model.trace.end is not None:
            self.invalidate()

    def follow(self) -> None:
        super().follow()
        model, trace = self.model, self.model.trace
        if trace is not None and not self._placed_by_user and not self._placed_for_good:
            first = not len(self._places.target)
            unnoticed = first or model.at_end or model.cursor == 0
            self._placed_for_good = trace.end is not None and unnoticed
            if self._placed_for_good or (first and model.point is not None):
                self._places.move(circle_layout(trace.order(len(trace) - 1)))
        shown_for = (model.round, model.at_end, model.highlight is None)
        if shown_for != self._shown_for:
            self._shown_for, self._faded = shown_for, self.content
            self.content = graph_content(model)
            self._fade.restart()
            self.title, self.note = self.content.title, self.content.note
            self.note_changed.emit()

    def lay_out_circle(self) -> None:
        shown = self._touched() if self.hide_untouched.isChecked() else None
        self._move_to(circle_layout(self.model.order, shown))

    def lay_out_by_force(self) -> None:
        order, pairs = self.model.order, [*self.content.pairs, *self.marks.arcs]
        self._layout_task.start(lambda job: force_layout(order, pairs), self._move_to)

    def _move_to(self, places: Floats) -> None:
        self._placed_by_user = True
        self._places.move(places)
        self.viewport.fit()

    def _carry(self, node: int, _at: QPointF, by: QPointF) -> None:
        if node < len(places := self._places.now):  # another run may have come meanwhile
            places[node] += by.toTuple() / self._reach
            self._placed_by_user = True
            self._places.jump(places)

    def _touched(self) -> list[int]:
        ends = {v for pair in self.content.pairs for v in pair}
        return sorted(ends.union(self.content.order, self.marks.strong))

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        problem, point, theme, marks = self.model.problem, self.model.point, self.theme, self.marks
        if problem is None or point is None:
            return draw_notice(painter, rect, self.no_round, theme)
        field, tags = rect.adjusted(2, 0, -2, -24), node_tags(problem)
        nodes = self._touched() if self.hide_untouched.isChecked() else list(range(problem.n))
        named = tags is not problem.labels and len(nodes) <= _MOST_NAMES
        drawing = GraphDrawing(theme, tags, *self._on_paper(field, nodes, named))
        painter.save()
        painter.setClipRect(field, Qt.ClipOperation.IntersectClip)
        under = drawing.paint_round(painter, self.content, self._edge_strengths(), self._fade.share)

        def paint_plain_nodes(painter: QPainter) -> None:
            under.paint_discs(painter, theme)
            if not named:
                drawing.paint_spokes(painter)

        key = problem, drawing.places, drawing.radius
        self._plain_nodes.draw(painter, rect, key, paint_plain_nodes)
        first = self.content.order[:1] if drawing.radius >= LEGIBLE else []
        lit = dict.fromkeys(first, theme.best) | dict.fromkeys(marks.nodes, marks.colour(theme))
        arrows, pair = traced(marks.arrows(theme, 2.3), self.tracing.share), None
        if marks.pair is not None:
            x = float(np.nan_to_num(point.at([marks.pair[0]], [marks.pair[1]])[0]))
            pair = Arrow(*marks.pair, theme.ink, 2.3, x, f"x = {value_text(x)}")
            arrows = [arrow for arrow in arrows if (arrow.tail, arrow.head) != marks.pair]
        self.diagram = drawing.paint_lit(painter, under, lit, marks.selected, arrows, pair)
        if named:
            drawing.paint_names(painter, problem.labels, marks.strong, field)
        painter.restore()
        box = QRectF(10, rect.bottom() - 22, rect.width() - 14, 20)
        return draw_key(painter, box, self._key(), theme)

    def _on_paper(
        self, field: QRectF, nodes: list[int], named: bool
    ) -> tuple[dict[int, complex], complex, float]:
        """Work out the nodes' places in this field, the graph's centre and the nodes' radius."""
        self.viewport.field, zoom = field, self.viewport.zoom
        across = field.width() * (0.27 if named else 0.5)
        down = field.height() / 2 - (22 if named else 0)
        across, down = min(across, 1.25 * down), min(down, (1.4 if named else 1.12) * across)
        crowd = len(nodes) if self._placed_by_user else len(self.model.order)
        room = 0.88 * math.pi * (min(across, down) - 14) * zoom / max(crowd, 1)
        if room < LEGIBLE:
            room = min(0.85 * room, 7)
        radius = max(1.2, min(room, 17, min(across, down) / 7 + 4))
        margin = radius + (20 if 3 <= radius < LEGIBLE and not named else 6)
        self._reach = np.maximum([across - margin, down - margin], 5) * zoom
        centre = as_place(self.viewport.box.center())
        places = centre + (self._places.now[nodes] * self._reach) @ (1, 1j)
        return dict(zip(nodes, places.tolist(), strict=True)), centre, radius

    def _edge_strengths(self) -> dict[Arc, float]:
        share, marks = self._fade.share, self.marks
        strengths = {pair: share * (0.25 + 0.75 * s) for pair, s in self.content.edges.items()}
        if share < 1:
            for pair, s in self._faded.edges.items():
                strengths[pair] = strengths.get(pair, 0) + (1 - share) * (0.25 + 0.75 * s)
        for arc in (*marks.arcs, marks.pair) if self.tracing.share == 1 else ():
            if arc is not None:  # its edge would fill the gaps of a dashed arrow
                strengths.pop((min(arc), max(arc)), None)
        return strengths

    def _key(self) -> list[KeyEntry]:
        content, marks, theme, entries = self.content, self.marks, self.theme, []
        if content.edges:
            entries.append(("line", theme.tint(theme.muted, 0.6), "fractional, stronger near ½"))
        if content.cut_arcs:
            colour = theme.tint(theme.family(content.family), 0.45)
            entries.append(("arrow", colour, f"violated {family_name(content.family)}"))
        if len(content.order) > 1:
            entries.append(("arrow", theme.best, "the order"))
        if content.backward:
            entries.append(("arrow", theme.backward, "heaviest against it"))
        if marks.arcs:
            entries.append(("arrow", marks.colour(theme), "x = 1"))
            if content.edges:
                entries.append(("dashed", marks.colour(theme), "x < 1"))
            if any(x <= INTEGRAL for x in marks.values):
                entries.append(("dotted", marks.colour(theme), "x = 0"))
        return entries
