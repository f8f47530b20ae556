"""Paints the fractional graph, once its nodes have their places."""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from lopviz.gui.canvas.diagram import Arrow, Diagram, Disc
from lopviz.gui.canvas.marks import as_point
from lopviz.gui.views.graph.content import GraphContent
from lopviz.gui.widgets.text import LEFT, RIGHT, draw_text, draw_turned_text
from lopviz.gui.widgets.theme import SMALL, Theme, faded, pen
from lopviz.layout.circle import lifted
from lopviz.layout.geometry import direction, distance
from lopviz.layout.labels import names_round_circle
from lopviz.polyhedra.cut import Arc

LEGIBLE = 10.0  # the least radius of a disc that holds its tag
_SHADES = 8


@dataclass
class GraphDrawing:
    """The graph has two layers: the round with plain nodes, and on it what is lit or chosen."""

    theme: Theme
    tags: Sequence[str]
    places: Mapping[int, complex]  # of the nodes that are shown
    centre: complex
    radius: float

    def paint_round(
        self, painter: QPainter, content: GraphContent, strengths: Mapping[Arc, float], fade: float
    ) -> Diagram:
        """Paint the lower layer but for its nodes. The edges' `strengths` run from 0 to 1."""
        theme, places = self.theme, self.places
        colour = faded(theme.family(content.family), 0.45 * fade)
        arrows, beads = [Arrow(*arc, colour, 1) for arc in content.cut_arcs], []
        for i, j in pairwise(content.order):
            if abs(places[j] - places[i]) > 2 * self.radius + 11:
                arrows.append(Arrow(i, j, faded(theme.best, fade), 2))
            else:
                beads.append((i, j))
        for (i, j), share in content.backward.items():
            bend = self._inwards(places[i], places[j], 30 + 0.03 * abs(places[j] - places[i]))
            colour = faded(theme.backward, fade * (0.55 + 0.45 * share))
            arrows.append(Arrow(i, j, colour, 1 + 1.6 * share, bend=bend))
        diagram = Diagram({node: self._plain(node) for node in places}, arrows, content.edges)
        self._paint_edges(painter, diagram, strengths)
        painter.setPen(pen(theme.tint(theme.best, 0.45 * fade), 2 * self.radius + 4))
        diagram.paint_edges(painter, beads)  # too close for arrows: a band behind the nodes
        diagram.paint_arrows(painter, theme)
        return diagram

    def _plain(self, node: int, fill: QColor | None = None) -> Disc:
        tag = self.tags[node] if self.radius >= LEGIBLE else ""
        return Disc.round(node, self.places[node], self.radius, tag, fill)

    def _paint_edges(
        self, painter: QPainter, diagram: Diagram, strengths: Mapping[Arc, float]
    ) -> None:
        shades = defaultdict(list)
        for pair, strength in strengths.items():
            shades[round(strength * _SHADES)].append(pair)
        darkest = min(0.9, max(0.4, 5.5 / math.sqrt(len(strengths) + 1)))
        for shade in sorted(shades.keys() - {0}):
            stroke = pen(faded(self.theme.muted, darkest * shade / _SHADES), 1.5)
            if len(strengths) > 40:  # Qt draws hairlines six times as fast
                stroke.setWidthF(1)
                stroke.setCosmetic(len(strengths) > 150)
            painter.setPen(stroke)
            diagram.paint_edges(painter, shades[shade])

    def _inwards(self, a: complex, b: complex, bow: float) -> float:
        """Find the bend that takes an arrow's middle `bow` units towards the graph's centre."""
        side = ((b - a) * (self.centre - a).conjugate()).imag
        return math.copysign(min(0.7, bow / (abs(b - a) + 1)), side)

    def paint_lit(
        self,
        painter: QPainter,
        under: Diagram,
        lit: Mapping[int, QColor],
        selected: Collection[int],
        arrows: Sequence[Arrow],
        pair: Arrow | None,
    ) -> Diagram:
        """Paint the upper layer. A disc that is lifted out of a crowd stands on a stalk."""
        theme, radius = self.theme, max(self.radius, LEGIBLE + 1.5)
        homes = {node: self.places[node] for node in (*lit, *selected)}
        places = lifted(homes, self.centre, self.radius, radius)
        discs: dict[object, Disc] = {}
        for node, at in places.items():
            if at != homes[node]:
                colour = lit.get(node, theme.ink)
                painter.setPen(pen(colour, 1.2))
                painter.drawLine(as_point(homes[node]), as_point(at))
                fill = theme.tint(colour, 0.55) if self.radius >= LEGIBLE else colour
                discs[node, "home"] = self._plain(node, fill)
        for node, at in places.items():
            tag = self.tags[node]
            discs[node] = Disc.round(node, at, radius, tag, lit.get(node), node in selected)
        for arrow in arrows if len(arrows) <= 60 else ():  # bow round the other lit nodes
            a, b = discs[arrow.tail].at, discs[arrow.head].at
            if any(distance(at, a, b) < radius + 5 for at in places.values() if at not in (a, b)):
                arrow.bend = self._inwards(a, b, radius + 5 + 0.07 * abs(b - a))
        if pair is not None:
            a, b = discs[pair.tail].at, discs[pair.head].at
            pair.bend = self._inwards(a, b, 34) if abs(b - a) < 150 else 0
            arrows = [*arrows, pair]
        diagram = Diagram(discs, arrows, under=under)
        diagram.paint(painter, theme)
        return diagram

    def paint_spokes(self, painter: QPainter) -> None:
        """Write the tags that are too large for their discs outside them."""
        size = min(SMALL - 1, int(2.3 * self.radius) + 1)
        for node, at in self.places.items() if self.radius < LEGIBLE and size >= 8 else ():
            way = direction(at - self.centre)
            start, degrees = as_point(at + way * (self.radius + 3)), math.degrees(cmath.phase(way))
            draw_turned_text(painter, start, degrees, self.tags[node], self.theme.muted, size)

    def paint_names(
        self, painter: QPainter, names: Sequence[str], strong: Collection[int], field: QRectF
    ) -> None:
        for node, at in names_round_circle(self.places, self.centre, self.radius).items():
            right, ink, bold = at.real > self.centre.real, self.theme.ink, node in strong
            room = field.right() - at.real if right else at.real - field.left()
            if room > 24:
                name, align = names[node], LEFT if right else RIGHT
                draw_text(painter, as_point(at), name, ink, SMALL - 1, align, bold=bold, room=room)
