"""Which pairs are fixed at the cursor, and why: a cell for each pair, in the best ordering."""

from __future__ import annotations

from collections import Counter

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from lopviz.gui.canvas.marks import node_tags
from lopviz.gui.views.base import ModelView
from lopviz.gui.widgets.text import CENTRE, RIGHT, draw_text
from lopviz.gui.widgets.theme import BODY, SMALL
from lopviz.problem import positions
from lopviz.trace.events import Reason


class FixedView(ModelView):
    title = "Fixed pairs"
    _implied_shown = True

    def set_implied_shown(self, shown: bool) -> None:
        """Or else the pairs that this round fixes by transitivity are drawn as still free."""
        self._implied_shown = shown
        self.invalidate()

    def follow(self) -> None:
        model = self.model
        self.reasons: dict[tuple[int, int], Reason] = {}  # by row and column
        if model.trace is None or model.round is None:
            return
        place = positions(model.order).tolist()
        for index, fixing in model.trace.fixings(model.round.node, model.cursor):
            implied = index == model.cursor and fixing.reason is Reason.TRANSITIVITY
            if implied and not self._implied_shown:
                continue
            for ends in fixing.arcs.tolist():
                row, column = sorted(place[node] for node in ends)
                self.reasons.setdefault((row, column), fixing.reason)
        self.set_note(f"{len(self.reasons):,} of {len(place) * (len(place) - 1) // 2:,}")

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        problem, theme = self.model.problem, self.theme
        if problem is None:
            return
        tags = [node_tags(problem)[node] for node in self.model.order]
        n = len(tags)
        side = min(rect.width() - 16, rect.height() - 10) / (n + 1)
        left, size = rect.center().x() - side * n / 2, min(SMALL, round(0.85 * side))
        for row, tag in enumerate(tags):
            x, y = left + (row + 0.5) * side, (row + 1.5) * side
            draw_text(painter, QPointF(x + side / 3, y), tag, theme.ink, size, RIGHT)
            if row:
                draw_text(painter, QPointF(x, side / 2), tag, theme.ink, size, CENTRE)
            for column in range(row + 1, n):
                cell = QRectF(left + column * side, (row + 1) * side, side, side)
                self._draw_cell(painter, cell, self.reasons.get((row, column)))
        tally = Counter(self.reasons.values())
        entries: list[tuple[Reason | None, str]] = [
            *((reason, f"{amount:,} by {reason.value}") for reason, amount in tally.items()),
            (None, f"{n * (n - 1) // 2 - tally.total():,} still free"),
        ]
        for k, (reason, words) in enumerate(entries):
            y = rect.bottom() - 6 - 22 * (len(entries) - k)
            self._draw_cell(painter, QRectF(left, y, 18, 18), reason)
            draw_text(painter, QPointF(left + 24, y + 9), words, theme.ink, BODY)

    def _draw_cell(self, painter: QPainter, cell: QRectF, reason: Reason | None) -> None:
        theme = self.theme
        fills: dict[Reason | None, QColor] = {None: theme.faint, Reason.REDUCED_COST: theme.muted}
        painter.fillRect(cell.adjusted(0.5, 0.5, -0.5, -0.5), fills.get(reason, theme.ink))
        if reason not in fills:
            sign = "=" if reason is Reason.BALANCE else str(reason)[0].upper()  # B is branching
            size = round(0.75 * cell.height())
            draw_text(painter, cell.center(), sign, theme.panel, size, CENTRE, bold=True)
