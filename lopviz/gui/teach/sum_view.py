"""The dicycle inequalities of a ladder or fence, added up step by step in the picture."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from lopviz.gui.canvas.diagram import Arrow, Diagram, Disc, Frame
from lopviz.gui.canvas.view import View
from lopviz.gui.teach.sketch import Sketch, draw_sketch
from lopviz.gui.widgets.text import CENTRE, RIGHT, draw_text, text_width
from lopviz.gui.widgets.theme import BODY, LARGE, SMALL
from lopviz.layout.cut import Places
from lopviz.polyhedra.cut import Arc, Cut, dicycle_arcs
from lopviz.teaching.derivation import Derivation, Stage
from lopviz.text import count, number


class SumView(View):
    """At first the dicycles fill it. Then they move up to a line of terms, above their sum."""

    title = "The dicycles, one by one"
    _found: Derivation | None = None

    def set_cut(self, cut: Cut, tags: Sequence[str], places: Places, stage: Stage) -> None:
        self._found, self._stage = Derivation.of(cut) or Derivation(cut.ring), stage
        self._role = {node: k for k, node in enumerate(cut.nodes)}
        self._sketch = Sketch(
            [tags[node] for node in cut.nodes],
            [places[node] for node in cut.nodes],
            dict.fromkeys(self._own(cut.arcs), 1.0),
            family=cut.family,
        )
        self._tags = tags
        self.title = SumView.title if stage is Stage.DICYCLES else "Adding up the inequalities"
        self.note = "" if stage is Stage.DICYCLES else "numbers: how often an arc is counted"
        self.note_changed.emit()
        self.update()

    def _own(self, arcs: Sequence[Arc]) -> list[Arc]:
        return [(self._role[tail], self._role[head]) for tail, head in arcs]

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        if (found := self._found) is None or not found.dicycles:
            return
        if self._stage is Stage.DICYCLES:
            self._draw_grid(painter, rect, found)
            return
        top, rest = 0.42 * rect.height(), 0.58 * rect.height()
        self._draw_terms(painter, QRectF(0, 0, rect.width(), top), found)
        painter.fillRect(QRectF(10, top + 2, rect.width() - 20, 1.5), self.theme.ink)
        wide = 0.42 * rect.width()
        self._draw_sum(painter, QRectF(8, top + 6, wide, rest - 6), found)
        self._draw_lines(
            painter, QRectF(wide + 20, top + 8, rect.width() - wide - 40, rest - 10), found
        )

    def _draw_term(self, painter: QPainter, cell: QRectF, lit: Sequence[Arc], family: str) -> Frame:
        sketch = replace(self._sketch, lit=self._own(lit), family=family)
        frame = Frame.fit(
            cell.adjusted(cell.width() / 14, 0, -cell.width() / 14, 0), len(sketch.tags), margin=2
        )
        draw_sketch(painter, frame, sketch, self.theme)
        return frame

    def _draw_grid(self, painter: QPainter, rect: QRectF, found: Derivation) -> None:
        k = len(found.dicycles)
        columns = max(
            range(1, k + 1), key=lambda c: min(rect.width() / c, rect.height() / math.ceil(k / c))
        )
        width, height = rect.width() / columns, rect.height() / math.ceil(k / columns)
        for index, dicycle in enumerate(found.dicycles):
            row, column = divmod(index, columns)
            indent = (columns - min(columns, k - row * columns)) / 2
            cell = QRectF((column + indent) * width, row * height, width, height - 26)
            frame = self._draw_term(painter, cell, dicycle_arcs(dicycle), self._sketch.family)
            name = "→".join(self._tags[node] for node in (*dicycle, dicycle[0]))
            at = QPointF(cell.center().x(), frame.box.bottom() + frame.radius + 14)
            words = f"x({name}) ≤ {len(dicycle) - 1}"
            size = BODY if text_width(words, BODY) < width - 12 else SMALL - 1
            draw_text(painter, at, words, self.theme.ink, size, CENTRE, room=width)

    def _draw_terms(self, painter: QPainter, rect: QRectF, found: Derivation) -> None:
        """The room of the bounds is kept free until they are added."""
        terms = [(dicycle_arcs(c), self._sketch.family, f"≤ {len(c) - 1}") for c in found.dicycles]
        width, ink = rect.width() / (len(terms) + 1), self.theme.ink
        if self._stage >= Stage.EVENED:
            terms.append((tuple(found.bounds), "bounds", f"≤ {found.bounds.total()}"))
        for k, (arcs, family, limit) in enumerate(terms):
            cell = QRectF(k * width, 0, width, rect.height() - 22)
            self._draw_term(painter, cell, arcs, family)
            y = rect.bottom() - 10
            draw_text(painter, QPointF(cell.center().x(), y), limit, ink, LARGE, CENTRE, bold=True)
            if k:
                draw_text(painter, QPointF(cell.left(), y), "+", ink, LARGE, CENTRE, bold=True)

    def _draw_sum(self, painter: QPainter, rect: QRectF, found: Derivation) -> None:
        theme, sketch, counts = self.theme, self._sketch, found.counts
        if self._stage is Stage.EVENED:
            counts += found.bounds
        frame = Frame.fit(rect, len(sketch.tags), 1.7, margin=3)
        discs = {
            k: Disc.round(k, frame.on_paper(place), frame.radius, sketch.tags[k])
            for k, place in enumerate(sketch.places)
        }
        arrows = []
        for arc, times in zip(self._own(list(counts)), counts.values(), strict=True):
            times = 1 if self._stage >= Stage.DIVIDED else times
            width = 0.4 + 1.4 * min(times, 3)
            arrows.append(Arrow(*arc, theme.family(sketch.family), width, 1, str(times), size=BODY))
        Diagram(discs, arrows).paint(painter, theme)

    def _draw_lines(self, painter: QPainter, rect: QRectF, found: Derivation) -> None:
        times, bounds, theme = found.times, count(found.bounds.total(), "bound"), self.theme
        added = "{} x({}) + x({}) ≤ {}".format(times, *found.names, found.dicycle_total)
        lines = [
            (f"Add the {len(found.dicycles)} dicycles", added, theme.family(self._sketch.family)),
            (f"Add {bounds} x ≤ 1", f"{times} x(all) ≤ {found.total}", theme.other_cut),
            (f"Divide by {times}", f"x(all) ≤ {number(found.limit)}", theme.ink),
            ("An ordering keeps whole arcs", f"x(all) ≤ {found.rounded}", theme.ink),
        ][: self._stage - Stage.DICYCLES]
        pitch = rect.height() / 4
        level = text_width(lines[0][0], BODY) + text_width(added, LARGE + 2, True) < rect.width()
        for k, (why, inequality, colour) in enumerate(lines):
            y, latest = rect.top() + k * pitch, k == len(lines) - 1
            at = QPointF(rect.left(), y + (0.5 if level else 0.22) * pitch)
            draw_text(painter, at, why, colour, BODY, room=rect.width())
            size = LARGE + 2
            while size > SMALL and text_width(inequality, size, True) > rect.width():
                size -= 1
            at = QPointF(rect.right(), y + (0.5 if level else 0.66) * pitch)
            draw_text(painter, at, inequality, theme.ink, size, RIGHT, bold=latest)
