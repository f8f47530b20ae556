"""The chosen cut in its textbook shape; in a round without cuts, what happened instead."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lopviz.explaining.wording import inequalities
from lopviz.gui.canvas.cut_shape import draw_cut
from lopviz.gui.canvas.diagram import Diagram
from lopviz.gui.canvas.marks import change_sign, node_tags
from lopviz.gui.state.model import Model
from lopviz.gui.views.cuts import sum_bar
from lopviz.gui.views.cuts.no_cut import draw_round_without_cut
from lopviz.gui.views.diagram_view import DiagramView
from lopviz.gui.views.marks import Marks
from lopviz.gui.widgets.text import CENTRE, draw_notice, draw_paragraph, draw_text, text_width
from lopviz.gui.widgets.theme import SMALL
from lopviz.polyhedra.cut import Arc, Cut, dicycle_arcs
from lopviz.polyhedra.families import family_name
from lopviz.problem import Problem
from lopviz.text import number
from lopviz.trace.beats import Beat

_ABOUT_X = (
    "Each arc carries the LP's x. At 1 the node that it leaves comes first, at 0 the other, "
    "and in between the LP has not decided."
)
_ABOUT_MOVING = "Old x ↘ new x; unchanged arcs are pale."
_LINE = 16  # the height of the inequality, and of the words below it


def meaning(cut: Cut) -> str:
    if set(cut.coefficients) != {1} or not 0 < cut.rhs < len(cut.arcs) or cut.rhs % 1:
        return f"No ordering brings this sum above {number(cut.rhs)}."
    return f"Any ordering keeps at most {int(cut.rhs)} of these {len(cut.arcs)} arcs."


class CutView(DiagramView):
    """Draws the selected cut alone, with its values and its sum, and holds it as the LP moves."""

    title = "Chosen cut"
    most_zoom = 1

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self._cut: Cut | None = None
        self.offer("Light the ladder's next dicycle", self.light_next)

    def follow(self) -> None:
        super().follow()
        self._cut = self.model.selection.cut
        self._name_cut()

    def follow_beat(self) -> None:
        super().follow_beat()
        self._name_cut()

    def _name_cut(self) -> None:
        cut, title = self.model.selection.cut, "This round"
        if self.model.beat is Beat.POINT and len(self.model.beats) > 1:
            title = "Part of the LP's point"
        elif cut is not None:
            title = f"Cut: {family_name(cut.family).removesuffix(' cut')}"
        note = "" if cut is None else "x on each arc"
        if (title, note) != (self.title, self.note):
            self.title, self.note = title, note
            self.note_changed.emit()

    def light_next(self) -> None:
        if self._cut is not None and self._cut.ring:
            lit = self.model.selection.dicycle
            following = 0 if lit is None else lit + 1
            self.model.select(dicycle=following if following < len(self._cut.ring) else None)

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        model, cut, theme = self.model, self._cut, self.theme
        self.diagram = Diagram()
        if model.problem is None or model.point is None:
            return draw_notice(painter, rect, self.no_round, theme)
        if cut is None:
            return draw_round_without_cut(painter, rect, model, theme)
        tags, chosen = node_tags(model.problem), model.selection
        words = 2 * _LINE if rect.height() > 225 else _LINE if rect.height() > 170 else 0
        field = rect.adjusted(8, 2, -8, -sum_bar.HEIGHT - words - 2)
        if tags is not model.problem.labels and len(cut.nodes) <= 8:
            field = self._draw_names(painter, field, cut, model.problem)
        lit: list[Arc] | None = (chosen.pair and chosen.touches(cut.arcs)) or None
        if chosen.dicycle is not None:
            lit = list(dicycle_arcs(cut.ring[chosen.dicycle]))
        marks = self.marks if model.highlight is None else Marks(values=cut.values(model.point))
        self.diagram = draw_cut(
            painter,
            field,
            cut,
            tags,
            theme,
            marks.values,
            lit=lit,
            selected=chosen.node,
            share=marks.traced,
            change=(marks.before, marks.after) if len(marks.after) else None,
        )
        width = min(rect.width() - 40, 420)
        top = rect.bottom() - words - sum_bar.HEIGHT
        if marks.traced:
            box = QRectF(rect.center().x() - width / 2, top, width, sum_bar.HEIGHT)
            self._draw_sum(painter, box, cut, marks)
            box = QRectF(6, rect.bottom() - words - 1, rect.width() - 12, _LINE)
            forms = inequalities(cut, tags)
            text = next((form for form in forms if text_width(form) <= box.width()), forms[-1])
            if words:
                draw_text(painter, box.center(), text, theme.ink, SMALL, CENTRE, room=box.width())
            if words > _LINE:
                caption = self._caption(cut, marks)
                draw_paragraph(painter, box.translated(0, _LINE), caption, theme.muted, SMALL)
        else:
            box = QRectF(14, top, rect.width() - 28, rect.bottom() - top)
            draw_paragraph(painter, box, _ABOUT_X, theme.ink, SMALL + 1)
        return None

    def _draw_sum(self, painter: QPainter, box: QRectF, cut: Cut, marks: Marks) -> None:
        """While the cut is traced, the sum counts the arcs drawn so far."""
        limit, drawn = cut.rhs, (marks.traced * len(cut.arcs) - np.arange(len(cut.arcs))).clip(0, 1)
        weights = np.array(cut.coefficients, float)
        now = float(np.nansum(weights * marks.values * drawn))
        before = after = float(np.nansum(weights * marks.values))
        shown = sum_bar.sum_text(now, limit)
        words = f"sum {shown}, limit {number(limit)}"
        if len(marks.after):
            before, after = (float(np.nansum(weights * x)) for x in (marks.before, marks.after))
            shown = shown if self.model.moved == 1 else f"{now:.2f}"
            if (start := sum_bar.sum_text(before, limit)) != sum_bar.sum_text(after, limit):
                words = f"sum {start} {change_sign(before, after)} {shown}, limit {number(limit)}"
        elif marks.traced < 1:
            words = f"adding up arc {np.count_nonzero(drawn)} of {len(drawn)}: {now:.2f} so far"
        elif round(now, 5) > limit:
            words = f"sum {shown}  >  limit {number(limit)}"
        colour = self.theme.family(cut.family)
        sum_bar.draw_sum_bar(painter, box, words, (before, now, after), limit, colour, self.theme)

    def _caption(self, cut: Cut, marks: Marks) -> str:
        if (dicycle := self.model.selection.dicycle) is not None:
            values, arcs = (
                dict(zip(cut.arcs, marks.values, strict=True)),
                dicycle_arcs(cut.ring[dicycle]),
            )
            part = number(round(sum(values[arc] for arc in arcs), 3))
            return f"This dicycle sums to {part}; its own limit is {len(arcs) - 1}."
        return _ABOUT_MOVING if len(marks.after) else meaning(cut)

    def _draw_names(self, painter: QPainter, field: QRectF, cut: Cut, problem: Problem) -> QRectF:
        """The names that the nodes' tags stand for. Returns what is left of `field`."""
        columns = 1 if len(cut.nodes) <= 3 else 2
        rows = -(-len(cut.nodes) // columns)
        if field.height() < 15 * rows + 130:
            return field
        colour, width = self.theme.family(cut.family), field.width() / columns
        tags = node_tags(problem)
        indent = max(text_width(tags[node], SMALL, True) for node in cut.nodes) + 6
        for k, node in enumerate(cut.nodes):
            at = QPointF(
                field.left() + k // rows * width, field.bottom() - 15 * (rows - k % rows) + 9
            )
            draw_text(painter, at, tags[node], colour, SMALL, bold=True)
            name, room = problem.labels[node], width - indent - 4
            draw_text(painter, at + QPointF(indent, 0), name, self.theme.ink, SMALL, room=room)
        return field.adjusted(0, 0, 0, -15 * rows - 4)

    def choose_at(self, at: QPointF) -> None:
        if self._cut is not None:
            super().choose_at(at)
