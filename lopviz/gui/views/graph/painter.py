"""Paints the graph, layer on layer, once its nodes have their places."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QColor, QPainter

from lopviz.gui.canvas.cut_shape import distance, label_places
from lopviz.gui.canvas.marks import along, draw_arrow, draw_node, draw_valued_arrow, value_text
from lopviz.gui.views.graph.content import GraphContent
from lopviz.gui.widgets.text import CENTRE, draw_text
from lopviz.gui.widgets.theme import SMALL, Theme, faded, pen
from lopviz.polyhedra.cut import Arc

LEGIBLE = 10.0  # the least radius of a disc that holds its tag
_SHADES = 8


def lit_radius(radius: float) -> float:
    return max(radius, LEGIBLE + 1.5)


@dataclass
class GraphPainter:
    painter: QPainter
    theme: Theme
    where: Mapping[int, QPointF]  # of the nodes that are shown
    lifted: Mapping[int, QPointF]  # of the discs of those that are lit or selected
    centre: QPointF
    radius: float

    def edges(self, strengths: Mapping[Arc, float]) -> None:
        """`strengths` run from 0, unseen, to 1."""
        shades = defaultdict(list)
        for (i, j), strength in strengths.items():
            if i in self.where and j in self.where:
                shades[round(strength * _SHADES)].append(QLineF(self.where[i], self.where[j]))
        darkest = min(0.9, max(0.4, 5.5 / math.sqrt(len(strengths) + 1)))
        for shade in sorted(shades.keys() - {0}):
            stroke = pen(faded(self.theme.muted, darkest * shade / _SHADES), 1.5)
            if len(strengths) > 40:  # Qt draws hairlines six times as fast
                stroke.setWidthF(1)
                stroke.setCosmetic(len(strengths) > 150)
            self.painter.setPen(stroke)
            self.painter.drawLines(shades[shade])

    def _inwards(self, a: QPointF, b: QPointF, bow: float) -> float:
        """The bend that takes an arrow's middle `bow` units towards the graph's centre."""
        side = (b - a).y() * (self.centre - a).x() - (b - a).x() * (self.centre - a).y()
        return math.copysign(min(0.7, bow / (QLineF(a, b).length() + 1)), side)

    def background_arcs(self, content: GraphContent, opacity: float) -> None:
        theme, where, clear = self.theme, self.where, self.radius + 1
        colour = faded(theme.family(content.family), 0.45 * opacity)
        for i, j in content.cut_arcs:
            draw_arrow(self.painter, where[i], where[j], colour, 1, clear=clear)
        colour, beads = faded(theme.best, opacity), []
        for i, j in pairwise(content.order):
            if (line := QLineF(where[i], where[j])).length() > 2 * clear + 9:
                draw_arrow(self.painter, where[i], where[j], colour, 2, clear=clear)
            else:
                beads.append(line)
        if beads:  # too close for arrows: a band behind the nodes
            self.painter.setPen(pen(theme.tint(theme.best, 0.45 * opacity), 2 * self.radius + 4))
            self.painter.drawLines(beads)
        for (i, j), share in content.backward.items():
            a, b = where[i], where[j]
            bend = self._inwards(a, b, 30 + 0.03 * QLineF(a, b).length())
            colour = faded(theme.backward, opacity * (0.55 + 0.45 * share))
            draw_arrow(self.painter, a, b, colour, 1 + 1.6 * share, clear=clear + 1, bend=bend)

    def _bends(self, arcs: Sequence[Arc]) -> list[float]:
        """An arc bows where it would run through another lit node, or along its own reverse."""
        reach, bends = lit_radius(self.radius) + 5, []
        for i, j in arcs:
            line = QLineF(self.lifted[i], self.lifted[j])
            others = (at for v, at in self.lifted.items() if v not in (i, j))
            if len(arcs) <= 60 and any(distance(at, line) < reach for at in others):
                bends.append(self._inwards(line.p1(), line.p2(), reach + 0.07 * line.length()))
            else:
                bends.append(0.07 if (j, i) in arcs else 0.0)
        return bends

    def cut(
        self,
        arcs: Sequence[Arc],
        values: Sequence[float],
        colours: Sequence[QColor],
        share: float,
        numbered: bool,
    ) -> None:
        """`share` of the arcs are traced, one after the other."""
        lines = [QLineF(self.lifted[i], self.lifted[j]) for i, j in arcs]
        bends, clear, theme = self._bends(arcs), lit_radius(self.radius) + 1, self.theme
        for k, line in enumerate(lines):
            how = {"clear": clear, "bend": bends[k], "share": min(1.0, share * len(arcs) - k)}
            draw_valued_arrow(self.painter, line.p1(), line.p2(), values[k], colours[k], 2.3, **how)
        for k, at in enumerate(label_places(lines, bends, SMALL) if numbered else ()):
            discs = (
                *self.lifted.values(),
                *(self.where.values() if self.radius >= LEGIBLE else ()),
            )
            if not math.isnan(values[k]) and all(
                QLineF(at, p).length() > clear + 11 for p in discs
            ):
                text = value_text(values[k])
                draw_text(self.painter, at, text, theme.ink, SMALL, CENTRE, backing=theme.panel)

    def pair(self, pair: Arc, text: str) -> None:
        a, b, theme = self.lifted[pair[0]], self.lifted[pair[1]], self.theme
        near = QLineF(a, b).length() < 150
        bend = self._inwards(a, b, 34) if near else 0
        draw_arrow(self.painter, a, b, theme.ink, 2, clear=lit_radius(self.radius) + 4, bend=bend)
        at = along(a, b, 0.5, 1.7 * bend)
        draw_text(self.painter, at, text, theme.ink, SMALL, CENTRE, backing=theme.panel)

    def lit_nodes(
        self, tags: Sequence[str], lit: Mapping[int, QColor], selected: Sequence[int]
    ) -> None:
        painter, theme = self.painter, self.theme
        for node, at in self.lifted.items():
            if at != (home := self.where[node]):
                painter.setPen(pen(lit.get(node, theme.ink), 1.2))
                painter.drawLine(home, at)
                colour, legible = lit.get(node, theme.ink), self.radius >= LEGIBLE
                draw_node(
                    painter,
                    home,
                    self.radius,
                    tags[node] * legible,
                    theme,
                    theme.tint(colour, 0.55) if legible else colour,
                )
        for node, at in self.lifted.items():
            radius, chosen = lit_radius(self.radius), node in selected
            draw_node(painter, at, radius, tags[node], theme, lit.get(node), selected=chosen)
