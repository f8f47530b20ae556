"""Paints the fractional graph, once its nodes have their places."""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from lopviz.gui.canvas.diagram import Arrow, Diagram, Disc
from lopviz.gui.canvas.marks import as_point
from lopviz.gui.views.graph.content import GraphContent
from lopviz.gui.widgets.text import LEFT, RIGHT, draw_text, draw_turned_text
from lopviz.gui.widgets.theme import SMALL, Theme, faded, pen
from lopviz.layout.circle import bends_round
from lopviz.layout.geometry import direction
from lopviz.layout.labels import names_round_circle
from lopviz.polyhedra.cut import Arc
from lopviz.text import number

LEGIBLE = 10.0  # the least radius of a disc that holds its tag
ORDER_TINT = 0.3
_SHADES = 16
_MOST_BOWED = 60  # arrows


def cut_arc_colour(content: GraphContent, theme: Theme) -> QColor:
    """The arcs of an integral point are grey, until their cuts are found."""
    if content.family:
        return theme.tint(theme.family(content.family), 0.45)
    return theme.tint(theme.muted, 0.85 if content.weights else 0.5)


@dataclass(eq=False)
class GraphDrawing:
    """The graph has two layers: the round with plain nodes, and on it what is lit or chosen."""

    theme: Theme
    tags: Sequence[str]
    places: Mapping[int, complex]  # of the nodes that are shown
    centre: complex
    radii: Mapping[int, float]
    _bends: dict[tuple[Arc, ...], list[float]] = field(default_factory=dict)

    @cached_property
    def plain(self) -> dict[int, Disc]:
        """The discs of all nodes, hollow."""
        return {node: self._disc(node, self.radii[node]) for node in self.places}

    def _disc(
        self, node: int, radius: float, fill: QColor | None = None, selected: bool = False
    ) -> Disc:
        tag = self.tags[node] if radius >= LEGIBLE else ""
        return Disc.round(node, self.places[node], radius, tag, fill, selected)

    def paint_arcs(self, painter: QPainter, content: GraphContent, fade: float) -> None:
        """Paint the arcs of an integral point, or an ordering and what goes with and against it."""
        theme = self.theme
        self._paint_order(painter, content.order, fade)
        colour = faded(cut_arc_colour(content, theme), fade)
        arrows = [Arrow(*arc, colour, 1.4 if content.weights else 1) for arc in content.cut_arcs]
        arrows += [Arrow(*arc, faded(theme.forward, fade), 1.4) for arc in content.forward]
        self._bow_round_nodes(arrows)
        for (i, j), share in content.backward.items():
            a, b = self.places[i], self.places[j]
            bend = 0 if content.weights else self._inwards(a, b, 30 + 0.03 * abs(b - a))
            colour = faded(theme.backward, fade * (0.55 + 0.45 * share))
            arrows.append(Arrow(i, j, colour, 1 + 1.6 * share, bend=bend))
        for arrow in arrows:
            if (weight := content.weights.get((arrow.tail, arrow.head))) is not None:
                arrow.text, arrow.ink = number(weight), faded(theme.ink, fade)
        Diagram(self.plain, arrows).paint_arrows(painter, theme)

    def _paint_order(self, painter: QPainter, order: Sequence[int], fade: float) -> None:
        """A band behind the nodes. Arrows would be taken for the arcs that count."""
        places, radii = self.places, self.radii
        for i, j in pairwise(order):
            beads = abs(places[j] - places[i]) <= radii[i] + radii[j] + 11
            width = 2 * min(radii[i], radii[j]) + 4 if beads else 11
            painter.setPen(pen(self.theme.tint(self.theme.best, ORDER_TINT * fade), width))
            painter.drawLine(as_point(places[i]), as_point(places[j]))

    def _bow_round_nodes(self, arrows: Sequence[Arrow]) -> None:
        """Bend the arrows that would run through a node with a tag, or another's end."""
        arcs = tuple((arrow.tail, arrow.head) for arrow in arrows)
        if not 0 < len(arcs) <= _MOST_BOWED:
            return
        if arcs not in self._bends:
            ends = {node for arc in arcs for node in arc}
            nodes = [v for v, radius in self.radii.items() if radius >= LEGIBLE or v in ends]
            self._bends[arcs] = bends_round(
                [(self.places[i], self.places[j]) for i, j in arcs],
                [(self.places[v], max(self.radii[v], LEGIBLE + 1)) for v in nodes],
                self.centre,
            )
        for arrow, bend in zip(arrows, self._bends[arcs], strict=True):
            arrow.bend = bend

    def paint_edges(self, painter: QPainter, strengths: Mapping[Arc, float]) -> None:
        """Paint the fractional pairs, whose `strengths` run from 0 to 1."""
        shades, diagram = defaultdict(list), Diagram(self.plain)
        for pair, strength in strengths.items():
            shades[round(strength * _SHADES)].append(pair)
        # Edges that are fading count in part, so that the others do not jump in tone.
        crowd = sum(min(1.0, 4 * strength) for strength in strengths.values())
        darkest = min(0.9, max(0.4, 5.5 / math.sqrt(crowd + 1)))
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
        """Paint the upper layer, whose discs take the place of the plain ones."""
        theme = self.theme
        discs = {
            node: self._disc(
                node, max(self.radii[node], LEGIBLE + 1), lit.get(node), node in selected
            )
            for node in (*lit, *selected)
        }
        ends = {v: self.plain[v] for arrow in arrows for v in (arrow.tail, arrow.head)} | discs
        self._bow_round_nodes(arrows)
        if pair is not None:
            a, b = discs[pair.tail].at, discs[pair.head].at
            pair.bend = self._inwards(a, b, 34) if abs(b - a) < 150 else 0
            arrows = [*arrows, pair]
        diagram = Diagram(ends, arrows, under=under)
        diagram.paint_arrows(painter, theme)
        Diagram(discs).paint_discs(painter, theme)
        return diagram

    def paint_spokes(self, painter: QPainter, nodes: Collection[int]) -> None:
        """Write the tags that are too large for their discs outside them."""
        for node in nodes:
            at = self.places[node]
            size = min(SMALL - 1, int(2.3 * self.radii[node]) + 1)
            if self.radii[node] >= LEGIBLE or size < 8:
                continue
            way = direction(at - self.centre)
            start, degrees = (
                as_point(at + way * (self.radii[node] + 3)),
                math.degrees(cmath.phase(way)),
            )
            draw_turned_text(painter, start, degrees, self.tags[node], self.theme.muted, size)

    def paint_names(
        self, painter: QPainter, names: Sequence[str], strong: Collection[int], box: QRectF
    ) -> None:
        radius = max(self.radii.values(), default=0)
        for node, at in names_round_circle(self.places, self.centre, radius).items():
            right, ink, bold = at.real > self.centre.real, self.theme.ink, node in strong
            room = box.right() - at.real if right else at.real - box.left()
            if room > 24:
                name, align = names[node], LEFT if right else RIGHT
                draw_text(painter, as_point(at), name, ink, SMALL - 1, align, bold=bold, room=room)
