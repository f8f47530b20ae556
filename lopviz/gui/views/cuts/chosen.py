"""The chosen cut in its textbook shape; in a round without cuts, what happened instead."""

from __future__ import annotations

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lopviz.gui.canvas.cut_shape import draw_cut
from lopviz.gui.canvas.diagram import Diagram
from lopviz.gui.canvas.marks import node_tags
from lopviz.gui.state.model import Model
from lopviz.gui.views.cuts.no_cut import draw_round_without_cut
from lopviz.gui.views.diagram_view import DiagramView
from lopviz.gui.widgets.text import CENTRE, draw_notice, draw_paragraph, draw_text, text_width
from lopviz.gui.widgets.theme import LARGE, SMALL, pen
from lopviz.polyhedra.cut import Arc, Cut, dicycle_arcs
from lopviz.polyhedra.families import family_name
from lopviz.problem import Problem
from lopviz.text import distinct, elide, number


def inequality(cut: Cut, lhs: float) -> str:
    """
    >>> inequality(Cut([(0, 1), (1, 2), (2, 0)], 2, family="dicycle"), 2.5)
    'x(C) = 2.5  >  2'
    """
    letter = {"dicycle": "C", "ladder": "M", "fence": "F"}.get(cut.family)
    name = f"x({letter})" if letter and set(cut.coefficients) == {1} else "sum"
    left, right = distinct(round(lhs, 5), cut.rhs)
    return f"{name} = {left}  {'>' if round(lhs, 5) > cut.rhs else '≤'}  {right}"


def meaning(cut: Cut) -> str:
    if set(cut.coefficients) != {1} or not 0 < cut.rhs < len(cut.arcs) or cut.rhs % 1:
        return f"No ordering brings this sum above {number(cut.rhs)}."
    what = ""
    if cut.ring:
        what = f"{len(cut.ring)} dicycles in a twisted ring"
    elif cut.shape.endswith("-fence"):
        pales = len(cut.nodes) // 2
        what = f"{pales} upright pales and {len(cut.arcs) - pales} pickets"
    rule = f"keeps at most {int(cut.rhs)} of these {len(cut.arcs)} arcs."
    return f"{what}:\nany ordering {rule}" if what else f"Any ordering {rule}"


class CutView(DiagramView):
    """Draws the selected cut alone, with its values and its sum."""

    title = "Chosen cut"
    most_zoom = 1

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self.chips: list[QRectF] = []  # one for each dicycle of a ladder
        self._cut: Cut | None = None
        self.offer("Light the ladder's next dicycle", self.light_next)

    def follow(self) -> None:
        super().follow()
        self._cut = cut = self.model.selection.cut
        self.set_note(family_name(cut.family) if cut else "")

    def light_next(self) -> None:
        if self._cut is not None and self._cut.ring:
            lit = self.model.selection.dicycle
            following = 0 if lit is None else lit + 1
            self.model.select(dicycle=following if following < len(self._cut.ring) else None)

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        model, cut, theme = self.model, self._cut, self.theme
        self.diagram, self.chips = Diagram(), []
        if model.problem is None or model.point is None:
            return draw_notice(painter, rect, self.no_round, theme)
        if cut is None:
            return draw_round_without_cut(painter, rect, model, theme)
        tags, chosen = node_tags(model.problem), model.selection
        words = 32 if rect.height() > 230 else 0
        field = rect.adjusted(8, 6, -8, -30 - words)
        if tags is not model.problem.labels and len(cut.nodes) <= 8:
            field = self._draw_names(painter, field, cut, model.problem)
        if cut.ring and field.width() > 200 and isinstance(painter.device(), QWidget):
            field = self._draw_chips(painter, field, cut)
        lit: list[Arc] | None = (chosen.pair and chosen.touches(cut.arcs)) or None
        text, lhs = meaning(cut), inequality(cut, cut.lhs(model.point))
        if chosen.dicycle is not None:
            lit = list(dicycle_arcs(cut.ring[chosen.dicycle]))
            part = number(round(Cut(lit, 0).lhs(model.point), 3))
            text = f"This dicycle's arcs sum to {part}, and its own limit is {len(lit) - 1}."
        values, node, share = cut.values(model.point), chosen.node, self.tracing.share
        self.diagram = draw_cut(
            painter, field, cut, tags, theme, values, lit=lit, selected=node, share=share
        )
        at = QPointF(rect.center().x(), rect.bottom() - words - 14)
        draw_text(painter, at, lhs, theme.ink, LARGE, CENTRE, bold=True, room=rect.width())
        if words:
            box = QRectF(10, rect.bottom() - words - 1, rect.width() - 20, words)
            draw_paragraph(painter, box, text, theme.muted, SMALL)
        return None

    def _draw_names(self, painter: QPainter, field: QRectF, cut: Cut, problem: Problem) -> QRectF:
        """The names that the nodes' numbers stand for. Returns what is left of `field`."""
        columns = 1 if len(cut.nodes) <= 3 else 2
        rows = -(-len(cut.nodes) // columns)
        if field.height() < 15 * rows + 90:
            return field
        colour, width = self.theme.family(cut.family), field.width() / columns
        indent = text_width(str(problem.n), SMALL, True) + 6
        for k, node in enumerate(cut.nodes):
            at = QPointF(
                field.left() + k // rows * width, field.bottom() - 15 * (rows - k % rows) + 9
            )
            draw_text(painter, at, str(node + 1), colour, SMALL, bold=True)
            name, room = problem.labels[node], width - indent - 4
            draw_text(painter, at + QPointF(indent, 0), name, self.theme.ink, SMALL, room=room)
        return field.adjusted(0, 0, 0, -15 * rows - 4)

    def _draw_chips(self, painter: QPainter, field: QRectF, cut: Cut) -> QRectF:
        """The ladder's ring of dicycles as buttons down the side. Returns the rest of `field`."""
        theme, colour = self.theme, self.theme.family(cut.family)
        pitch = min(26.0, field.height() / len(cut.ring))
        if pitch < 11:
            return field
        top = field.center().y() - pitch * len(cut.ring) / 2
        for k in range(len(cut.ring)):
            chip, on = (
                QRectF(field.left(), top + k * pitch, 32, pitch - 3),
                k == self.model.selection.dicycle,
            )
            painter.setPen(pen(theme.tint(colour, 0.5)))
            painter.setBrush(colour if on else theme.panel)
            painter.drawRoundedRect(chip, 4, 4)
            ink, size = theme.panel if on else theme.ink, min(SMALL - 1, pitch - 4)
            draw_text(painter, chip.center(), f"C{k + 1}", ink, size, CENTRE)
            self.chips.append(chip)
        return field.adjusted(36, 0, -36 if field.width() > 1.4 * field.height() else 0, 0)

    def _chip_at(self, at: QPointF) -> int | None:
        chips = self.chips[: len(self._cut.ring)] if self._cut else []
        return next((k for k, chip in enumerate(chips) if chip.contains(at)), None)

    def tooltip(self, at: QPointF) -> str:
        problem, chip = self.model.problem, self._chip_at(at)
        if problem is None or self._cut is None or chip is None:
            return super().tooltip(at)
        names = [elide(problem.labels[v]) for v in self._cut.ring[chip]]
        return " → ".join([*names, names[0]]) + "\nClick to light this dicycle."

    def choose_at(self, at: QPointF) -> None:
        if (chip := self._chip_at(at)) is not None:
            self.model.select(dicycle=None if chip == self.model.selection.dicycle else chip)
        elif self._cut is not None:
            super().choose_at(at)
