"""The fractional graph, with the chosen cut on top."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lopviz.gui.canvas.cached_layer import Layer
from lopviz.gui.canvas.diagram import Arrow, Diagram
from lopviz.gui.canvas.marks import KeyEntry, as_place, draw_key, node_tags, value_text
from lopviz.gui.canvas.view import Glide
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.state.model import Model
from lopviz.gui.views.diagram_view import DiagramView
from lopviz.gui.views.graph.content import GraphContent, graph_content, next_edges
from lopviz.gui.views.graph.drawing import LEGIBLE, ORDER_TINT, GraphDrawing, cut_arc_colour
from lopviz.gui.views.marks import pair_value
from lopviz.gui.widgets.text import draw_notice
from lopviz.layout.circle import ROOMY, circle_layout, circle_shares, force_layout, shared_circle
from lopviz.polyhedra.cut import Arc
from lopviz.polyhedra.families import family_name
from lopviz.polyhedra.point import INTEGRAL
from lopviz.problem import Floats
from lopviz.trace.beats import Beat

_MOST_NAMES = 24  # more nodes than this have only their tags, which the matrix explains


class GraphView(DiagramView):
    """The nodes stand round a circle in the first round's best ordering, until the user moves them.

    They take the run's best ordering only in its last round. On a crowded circle the nodes that
    the round touches get the room, and the others are dots.
    """

    title = "Fractional graph"

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self._lines, self._plain_nodes = Layer(), Layer()
        self._places = Glide(self, 600)  # in the unit disc
        self._shares = Glide(self, 600)  # of the circle
        self._reach = np.ones(2)  # of that disc on paper, across and down
        self._layout_task = LatestTask(self)
        self.offer("Circle layout", self.lay_out_circle)
        self.offer("Force layout", self.lay_out_by_force)
        self.hide_untouched = self.offer("Hide untouched nodes", self.refresh, False)
        self.offer("Show the whole graph", self.viewport.fit)
        self.viewport.double_clicked.connect(self.viewport.fit)
        self.viewport.carried.connect(self._carry)
        self.forget()

    def forget(self) -> None:
        super().forget()
        self._layout_task.drop()
        self.content = GraphContent()
        self._next_edges: dict[Arc, float] | None = None
        self._shown_for: tuple[object, ...] = ()
        self._drawing: tuple[object, GraphDrawing] | None = None
        self._placed_by_user = False
        self._places.jump(np.zeros((0, 2)))
        self._shares.jump(np.zeros(0))

    def follow(self) -> None:
        super().follow()
        model, trace = self.model, self.model.trace
        self._choose_content()
        if trace and not self._placed_by_user:
            # The debugger's steps come too fast for nodes to make room for them.
            lit = model.selection.cut.nodes if model.selection.cut and not model.highlight else ()
            touched = {node for pair in self.content.pairs for node in pair}
            shares = circle_shares(trace.problem.n, touched, lit)
            self._shares.move(shares)
            self._places.move(
                shared_circle(model.order if model.at_end else trace.order(0), shares)
            )

    def follow_beat(self) -> None:
        super().follow_beat()
        if self.isVisible():
            self._choose_content()

    def _choose_content(self) -> None:
        model = self.model
        whole = model.round is not None and not model.round.fractional
        at_point = whole and model.beat is Beat.POINT
        shown_for = (model.round, model.at_end, model.highlight is None, at_point)
        if shown_for != self._shown_for:
            self._shown_for, self._next_edges = shown_for, None
            self.content = graph_content(model)
        words = self.content.title, self.content.note
        if self.model.beat is Beat.SOLVE:
            words = "The point moves", ""
        if words != (self.title, self.note):
            self.title, self.note = words
            self.note_changed.emit()

    def phase(self) -> tuple[object, ...]:
        return *super().phase(), self._opacity

    @property
    def _opacity(self) -> float:
        """That of the round's arrows, which come with its point and go as that moves."""
        if self.content.edges:
            return 1.0
        return self.model.passed(Beat.POINT) * (1 - self.model.moved)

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
        drawing = self._on_paper(field, tags, nodes, named)
        painter.save()
        painter.setClipRect(field, Qt.ClipOperation.IntersectClip)
        first = [v for v in self.content.order[:1] if drawing.radii[v] >= LEGIBLE]
        lit = dict.fromkeys(first, theme.best) | dict.fromkeys(marks.coloured, marks.colour(theme))
        under = self._paint_round(painter, rect, drawing, named, {*lit, *marks.selected})
        arrows, pair = marks.arrows(theme, 2.3), None
        if marks.pair is not None:
            x = float(np.nan_to_num(pair_value(self.model, marks.pair)))
            pair = Arrow(*marks.pair, theme.ink, 2.3, x, f"x = {value_text(x)}")
            arrows = [arrow for arrow in arrows if (arrow.tail, arrow.head) != marks.pair]
        self.diagram = drawing.paint_lit(painter, under, lit, marks.selected, arrows, pair)
        if named:
            drawing.paint_names(painter, problem.labels, marks.strong, field)
        painter.restore()
        box = QRectF(10, rect.bottom() - 22, rect.width() - 14, 20)
        return draw_key(painter, box, self._key(), theme)

    def _paint_round(
        self, painter: QPainter, rect: QRectF, drawing: GraphDrawing, named: bool, lit: set[int]
    ) -> Diagram:
        """Paint what lies under the cut. Each of its two layers is kept while it stands still."""
        content, marks, opacity = self.content, self.marks, self._opacity
        # An edge would fill the gaps of a dashed arrow.
        covered = (*marks.arcs, *filter(None, [marks.pair])) if marks.traced == 1 else ()

        def paint_lines(painter: QPainter) -> None:
            drawing.paint_edges(painter, self._edge_strengths(covered))
            if opacity:
                drawing.paint_arcs(painter, content, opacity)

        def paint_nodes(painter: QPainter) -> None:
            plain = {node: disc for node, disc in drawing.plain.items() if node not in lit}
            Diagram(plain).paint_discs(painter, self.theme)
            if not named:
                drawing.paint_spokes(painter, plain)

        key = drawing, self._shown_for, opacity, self.model.moved, covered
        self._lines.draw(painter, rect, key, paint_lines)
        self._plain_nodes.draw(painter, rect, (drawing, named, lit), paint_nodes)
        return Diagram(drawing.plain, edges=[*content.pairs, *pairwise(content.order)])

    def _on_paper(
        self, field: QRectF, tags: Sequence[str], nodes: list[int], named: bool
    ) -> GraphDrawing:
        """Work out the nodes' places and sizes in this field."""
        self.viewport.field, zoom = field, self.viewport.zoom
        across = field.width() * (0.27 if named else 0.5)
        down = field.height() / 2 - (22 if named else 0)
        across, down = min(across, 1.25 * down), min(down, (1.4 if named else 1.12) * across)
        shares = self._shares.now[nodes]
        if self._placed_by_user:
            shares = np.full(len(nodes), 1 / max(len(nodes), 1))
        rooms = 0.88 * math.pi * (min(across, down) - 14) * zoom * shares
        spaced = np.maximum(rooms - 5, np.minimum(rooms, LEGIBLE + 1.5))  # to let arrows be seen
        rooms = np.where(rooms < LEGIBLE, np.minimum(0.85 * rooms, 7), spaced)
        largest = min(17, min(across, down) / 7 + 4)
        radii = np.maximum(np.minimum(rooms, largest), 1.2)
        margin = radii.max(initial=0) + 6
        if not named and (len(shares) > ROOMY or radii.min(initial=LEGIBLE) < LEGIBLE):
            margin = 28  # for the tags outside; the same in every round
        self._reach = np.maximum([across - margin, down - margin], 5) * zoom
        centre = as_place(self.viewport.box.center())
        places = centre + (self._places.now[nodes] * self._reach) @ (1, 1j)
        key = self.theme, nodes, places.tobytes(), radii.tobytes()
        if self._drawing is None or self._drawing[0] != key:
            at, sizes = (dict(zip(nodes, a.tolist(), strict=True)) for a in (places, radii))
            self._drawing = key, GraphDrawing(self.theme, tags, at, centre, sizes)
        return self._drawing[1]

    def _edge_strengths(self, covered: Sequence[Arc]) -> dict[Arc, float]:
        moved = self.model.moved
        following: dict[Arc, float] = {}
        if moved:
            if self._next_edges is None:
                self._next_edges = next_edges(self.model)
            following = self.content.edges if self._next_edges is None else self._next_edges
        strengths = {
            pair: (1 - moved) * (0.25 + 0.75 * s) for pair, s in self.content.edges.items()
        }
        for pair, s in following.items():
            strengths[pair] = strengths.get(pair, 0) + moved * (0.25 + 0.75 * s)
        for arc in covered:
            strengths.pop((min(arc), max(arc)), None)
        return strengths

    def _key(self) -> list[KeyEntry]:
        content, marks, theme, entries = self.content, self.marks, self.theme, []
        solving = self.model.beat is Beat.SOLVE
        if undecided := content.edges or (solving and self._next_edges):
            which = f"{content.part} " if content.part and not solving else ""
            entries.append(("line", theme.tint(theme.muted, 0.6), f"{which}undecided: 0 < x < 1"))
        if content.cut_arcs and self.model.moved < 1:
            words = "x = 1, with the arc's weight" if content.weights else "some arcs with x = 1"
            if content.family:
                name = family_name(content.family)
                words = f"{content.part} {name}s" if content.part else f"violated {name}"
            entries.append(("arrow", cut_arc_colour(content, theme), words))
        if len(content.order) > 1:
            entries.append(("area", theme.tint(theme.best, ORDER_TINT), "the order"))
        if content.forward:
            entries.append(("arrow", theme.forward, "counts"))
        if content.backward:
            words = "is lost" if content.weights else "heaviest against it"
            entries.append(("arrow", theme.backward, words))
        if marks.arcs and marks.traced:
            entries.append(("arrow", marks.colour(theme), "x = 1"))
            if undecided:
                entries.append(("dashed", marks.colour(theme), "undecided"))
            if any(x <= INTEGRAL for x in (*marks.values, *marks.after)):
                entries.append(("dotted", marks.colour(theme), "x = 0"))
        return entries
