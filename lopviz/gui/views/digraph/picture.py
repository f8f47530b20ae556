"""One painting of a scene, which afterwards knows what lies where."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainter

from lopviz.gui.canvas.cut_shape import distance
from lopviz.gui.canvas.marks import value_text
from lopviz.gui.views.digraph.canvas import Canvas
from lopviz.gui.views.digraph.scene import Scene
from lopviz.gui.views.digraph.strokes import Role, Strokes
from lopviz.gui.views.graph.marks import Marks
from lopviz.gui.widgets.theme import Theme, pen
from lopviz.polyhedra.cut import Arc
from lopviz.problem import Floats, Problem
from lopviz.text import number

_MAX_FIGURES = 45  # more values or weights would hide the arcs


class Picture:
    """`places` and `routes` are the scene's, in the units of the painter."""

    def __init__(
        self,
        problem: Problem,
        scene: Scene,
        strokes: Strokes,
        marks: Marks,
        places: Floats,
        routes: dict[int, list[QPointF]],
        theme: Theme,
    ) -> None:
        self._problem, self._scene, self._strokes = problem, scene, strokes
        self._marks, self._routes, self._theme = marks, routes, theme
        self._nodes: list[int] = scene.excerpt.nodes.tolist()
        feedback = [arc for arc, k in scene.arc_of.items() if strokes.roles[k] is Role.FEEDBACK]
        few = len(feedback) <= 15
        strong = [*self._shown(marks.strong), *(end for arc in feedback for end in arc if few)]
        labels = [problem.labels[node] for node in self._nodes]
        self._canvas = Canvas(places, labels, list(dict.fromkeys(strong)), theme)
        self._courses: dict[Arc, list[QPointF]] = {}

    def _shown(self, nodes: Sequence[int]) -> list[int]:
        place = self._scene.excerpt.place
        return [place[node] for node in nodes if node in place]

    def _course(self, arc: Arc) -> list[QPointF]:
        """A cut may have arcs that the digraph has not, or has only the other way round."""
        if arc not in self._courses:
            own = self._scene.arc_of.get(arc, -1)
            bowed = arc[::-1] in self._scene.arc_of
            self._courses[arc] = self._canvas.course(*arc, self._routes.get(own, ()), bowed)
        return self._courses[arc]

    def paint(self, painter: QPainter, traced: float, weights: bool) -> None:
        """`traced` is the share of the chosen cut that is drawn so far."""
        canvas, strokes, marks, theme = self._canvas, self._strokes, self._marks, self._theme
        painter.setPen(pen(theme.tint(theme.muted, 0.25)))
        painter.drawLines([QLineF(canvas.at[i], canvas.at[j]) for i, j in strokes.pairs])
        chosen = {
            (ends[0], ends[1]): (value, colour)
            for arc, value, colour in zip(
                marks.arcs, marks.values, marks.arc_colours(theme), strict=True
            )
            if len(ends := self._shown(arc)) == 2 and ends[0] != ends[1]
        }
        looks = {role: strokes.look(role, theme) for role in set(strokes.roles)}
        values = strokes.values.tolist()
        for arc, k in sorted(self._scene.arc_of.items(), key=lambda item: strokes.roles[item[1]]):
            if arc not in chosen or traced < 1:
                canvas.arrow(painter, self._course(arc), *looks[strokes.roles[k]], values[k])
        for turn, (arc, (value, colour)) in enumerate(chosen.items()):
            share = min(1.0, traced * len(chosen) - turn)
            canvas.arrow(painter, self._course(arc), colour, 2.8, value, share)
        if len(pair := self._shown(marks.pair or ())) == 2:
            arc = pair[0], pair[1]
            if arc not in self._scene.arc_of and arc[::-1] in self._scene.arc_of:
                arc = pair[1], pair[0]
            value = values[self._scene.arc_of[arc]] if arc in self._scene.arc_of else 1
            against = arc in self._scene.arc_of and (
                strokes.roles[self._scene.arc_of[arc]] is Role.FEEDBACK
            )
            colour = theme.backward if against else theme.ink
            canvas.arrow(painter, self._course(arc), colour, 3.2, value)
        self._figures(painter, {arc: value for arc, (value, _) in chosen.items()}, weights)
        lit, selected = set(self._shown(marks.nodes)), set(self._shown(marks.selected))
        for node in sorted(range(len(self._nodes)), key=lambda node: canvas.texts[node] != ""):
            fill = marks.colour(theme) if node in lit else None
            canvas.node(painter, node, fill, node in selected)

    def _figures(self, painter: QPainter, chosen: dict[Arc, float], weights: bool) -> None:
        """Fractional values; or the weights, of all arcs if asked and else of the feedback arcs."""
        strokes, arc_of, theme = self._strokes, self._scene.arc_of, self._theme
        amounts = self._problem.arcs.weights[self._scene.excerpt.arcs]
        back = {arc: k for arc, k in arc_of.items() if strokes.roles[k] is Role.FEEDBACK}
        if weights or (0 < len(back) <= _MAX_FIGURES and (amounts != 1).any()):
            for arc, k in (back | arc_of if weights else back).items():
                colour = theme.backward if arc in back else theme.muted
                self._canvas.figure(painter, self._course(arc), number(amounts[k], 3, 0), colour)
            return
        fractional = {
            arc: strokes.values[k] for arc, k in arc_of.items() if 0 < strokes.values[k] < 1
        }
        every = self._marks.family is None and len(chosen) <= 15  # a step of the debugger
        own = {arc: x for arc, x in chosen.items() if 0 < x < 1 or (every and not math.isnan(x))}
        for arc, value in (own | fractional if len(fractional) <= _MAX_FIGURES else own).items():
            self._canvas.figure(painter, self._course(arc), value_text(value), theme.ink)

    def node_at(self, at: QPointF) -> int | None:
        node = self._canvas.node_at(at)
        return None if node is None else self._nodes[node]

    def arc_at(self, at: QPointF) -> Arc | None:
        apart = {
            arc: min(distance(at, QLineF(start, end)) for start, end in pairwise(course))
            for arc, course in self._courses.items()
        }
        arc = min(apart, key=apart.__getitem__, default=None)
        return None if arc is None or apart[arc] > 5 else (self._nodes[arc[0]], self._nodes[arc[1]])

    def place_of(self, node: int) -> QPointF:
        return self._canvas.at[self._scene.excerpt.place[node]]
