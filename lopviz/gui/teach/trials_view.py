"""Runs side by side, a column each, on shared axes."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPolygonF

from lopviz.gui.canvas.view import View
from lopviz.gui.widgets.text import CENTRE, RIGHT, draw_notice, draw_text, text_width
from lopviz.gui.widgets.theme import BODY, SMALL, pen
from lopviz.problem import Floats
from lopviz.teaching.experiment import Trial
from lopviz.text import distinct, number

_MARGIN = 128  # for the names of the rows
_HEAD, _LINE = 46, 24


class TrialsView(View):
    title = "Which violated 3-dicycles should be added?"
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._width = 1.0
        self.set_trials([], "")

    def set_trials(self, trials: list[Trial], notice: str) -> None:
        """`notice` stands in for the picture while there is no trial."""
        self.trials, self.notice = trials, notice
        self.set_note(trials[0].trace.problem.name if trials else "")
        self.update()

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        theme, trials = self.theme, self.trials
        if not trials:
            draw_notice(painter, rect, self.notice, theme)
            return
        self._width = (rect.width() - _MARGIN) / max(len(trials), 3)
        for k, trial in enumerate(trials):
            left, room = self._left(k), self._width - 14
            draw_text(
                painter,
                QPointF(left, 14),
                trial.strategy.title,
                theme.ink,
                bold=True,
                size=BODY,
                room=room,
            )
            draw_text(painter, QPointF(left, 32), trial.outcome, theme.muted, SMALL, room=room)
        table = rect.bottom() - 6 - _LINE * (len(trials[0].figures) + 1)
        height = (table - _HEAD) / 2
        bounds = [trial.trace.curves().bound for trial in trials]
        rows = [np.array([s.rows for s in trial.trace.summaries], float) for trial in trials]
        best = max(trial.trace.rounds[-1].best for trial in trials)
        self._draw_charts(painter, _HEAD, height, "Upper bound", bounds, best, theme.ink)
        self._draw_charts(painter, _HEAD + height, height, "Rows in the LP", rows, 0, theme.dicycle)
        self._draw_table(painter, table)

    def _left(self, column: int) -> float:
        return _MARGIN + column * self._width

    def _draw_charts(
        self,
        painter: QPainter,
        top: float,
        height: float,
        name: str,
        curves: list[Floats],
        low: float,
        colour: QColor,
    ) -> None:
        theme, top, bottom = self.theme, top + 8, top + height - 24
        high = max(float(curve.max()) for curve in curves)
        rounds = max(map(len, curves))
        draw_text(painter, QPointF(8, (top + bottom) / 2), name, theme.ink, BODY - 1)
        for y, text in zip((top, bottom), distinct(high, low), strict=True):
            draw_text(painter, QPointF(_MARGIN - 8, y), text, theme.muted, SMALL, RIGHT)
        for k, curve in enumerate(curves):
            left, width = self._left(k), self._width - 18
            painter.setPen(pen(theme.faint))
            for y in (top, bottom):
                painter.drawLine(QPointF(left, y), QPointF(left + width, y))
            painter.drawLine(QPointF(left, top), QPointF(left, bottom))
            shown = np.unique(np.linspace(0, len(curve) - 1, 600).round().astype(int))
            xs = left + width * shown / max(rounds - 1, 1)
            ys = bottom - (bottom - top) * (curve[shown] - low) / ((high - low) or 1)
            points = [QPointF(x, y) for x, y in zip(xs, ys, strict=True)]
            painter.setPen(pen(colour, 2))
            painter.drawPolyline(QPolygonF(points))
            painter.setBrush(colour)
            painter.drawEllipse(points[-1], 2.5, 2.5)
            text = f"round {len(curve):,}"
            half = text_width(text) / 2
            at = QPointF(min(max(xs[-1], left + half), left + width - half), bottom + 12)
            draw_text(painter, at, text, theme.muted, SMALL, CENTRE)

    def _draw_table(self, painter: QPainter, top: float) -> None:
        theme, trials, room = self.theme, self.trials, self._width - 18
        y = top + _LINE / 2
        draw_text(painter, QPointF(8, y), "Root bound", theme.ink, BODY - 1)
        for k, trial in enumerate(trials):
            draw_text(
                painter, QPointF(self._left(k) + 4, y), number(trial.root_bound), theme.ink, BODY
            )
        for figures in zip(*(trial.figures for trial in trials), strict=True):
            y += _LINE
            values = [figure.value for figure in figures]
            draw_text(painter, QPointF(8, y), figures[0].name, theme.ink, BODY - 1)
            for k, figure in enumerate(figures):
                length = room * figure.value / (max(values) or 1)
                painter.fillRect(QRectF(self._left(k), y - 10, length, 20), theme.faint)
                least = figure.value == min(values) < max(values)
                at = QPointF(self._left(k) + 4, y)
                draw_text(painter, at, figure.text, theme.ink, BODY, bold=least)

    def _trial_at(self, at: QPointF) -> Trial | None:
        column = int((at.x() - _MARGIN) // self._width)
        return self.trials[column] if 0 <= column < len(self.trials) else None

    def tooltip(self, at: QPointF) -> str:
        return "The least of each row is bold.\nDouble-click to watch this run." * bool(
            self._trial_at(at)
        )

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if trial := self._trial_at(self.at(event)):
            self.chosen.emit(trial)
