"""Runs side by side, a column each, on shared axes."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Signal
from PySide6.QtGui import QColor, QPainter

from lopviz.gui.canvas.chart import Chart
from lopviz.gui.canvas.gestures import Gestures
from lopviz.gui.canvas.view import View
from lopviz.gui.widgets.text import draw_notice, draw_text
from lopviz.gui.widgets.theme import BODY
from lopviz.layout.axis import Axis
from lopviz.layout.thinning import peaks
from lopviz.problem import Floats
from lopviz.studies.experiment import Trial
from lopviz.text import number

_MARGIN = 128  # for the names of the rows
_HEAD, _LINE = 46, 24


class TrialsView(View):
    """Each run's bound and LP by round, above bars for its costs."""

    title = "Which violated 3-dicycles should be added?"
    chosen = Signal(object)  # a trial was double-clicked

    def __init__(self) -> None:
        super().__init__()
        self._width = 1.0  # of a column
        self.set_trials([], "")
        Gestures(self).double_clicked.connect(self._choose)

    def set_trials(self, trials: list[Trial], notice: str) -> None:
        """`notice` stands in for the picture while there is no trial."""
        self.trials, self.notice = trials, notice
        self.set_note(trials[0].trace.problem.name if trials else "")
        self.update()

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        theme, trials = self.theme, self.trials
        if not trials:
            return draw_notice(painter, rect, self.notice, theme)
        self._width = max(20, (rect.width() - _MARGIN) / max(len(trials), 3))
        table = rect.bottom() - 6 - _LINE * (len(trials[0].figures) + 1)
        for k, trial in enumerate(trials):
            left, room, title = _MARGIN + k * self._width, self._width - 14, trial.title
            draw_text(painter, QPointF(left, 14), title, theme.ink, BODY, bold=True, room=room)
            draw_text(painter, QPointF(left, 32), trial.outcome, theme.muted, room=room)
            at = QPointF(left + 4, table + _LINE / 2)
            at_root = "not reached" if trial.root_bound is None else number(trial.root_bound)
            draw_text(painter, at, at_root, theme.ink, BODY)
        band = QRectF(0, _HEAD, rect.width(), (table - _HEAD) / 2)
        bounds = [trial.trace.curves().bound for trial in trials]
        best = max(trial.trace.rounds[-1].best for trial in trials)
        self._draw_curves(painter, band, "Upper bound", bounds, best, theme.ink)
        rows = [np.array([s.rows for s in trial.trace.summaries], float) for trial in trials]
        band.translate(0, band.height())
        self._draw_curves(painter, band, "Rows in the LP", rows, 0, theme.dicycle)
        draw_text(painter, QPointF(8, table + _LINE / 2), "Root bound", theme.ink, BODY - 1)
        return self._draw_costs(painter, rect, table + _LINE)

    def _frame(self, column: int, top: float, height: float) -> QRectF:
        return QRectF(_MARGIN + column * self._width, top, self._width - 18, height)

    def _draw_curves(
        self,
        painter: QPainter,
        band: QRectF,
        name: str,
        curves: list[Floats],
        low: float,
        colour: QColor,
    ) -> None:
        high, rounds = max(float(curve.max()) for curve in curves), max(map(len, curves))
        y = Axis(low, high, marked=(low, high), whole=low == 0, grid=True)
        draw_text(painter, QPointF(8, band.top() + 5), name, self.theme.ink, BODY - 1)
        for k, curve in enumerate(curves):
            x = Axis(1, rounds, "" if k else "round", whole=True, marked=(len(curve),))
            frame = self._frame(k, band.top() + 20, band.height() - 48)
            chart = Chart(band, x, replace(y, hidden=k > 0), frame)
            kept = peaks(curve, 300)
            chart.curve(kept + 1, curve[kept], colour, 2)
            chart.dots(len(curve), curve[-1], colour, 3.5)
            chart.draw(painter)

    def _draw_costs(self, painter: QPainter, rect: QRectF, top: float) -> None:
        theme, table = self.theme, [trial.figures for trial in self.trials]
        values = np.array([[figure.value for figure in figures] for figures in table])
        lines, least, most = np.arange(values.shape[1]), values.min(axis=0), values.max(axis=0)
        x, y = Axis(0, 1, hidden=True), Axis(-0.5, len(lines) - 0.5, hidden=True, reverse=True)
        for k, figures in enumerate(table):
            chart = Chart(rect, x, y, self._frame(k, top, _LINE * len(lines)))
            shares = values[k] / np.where(most, most, 1)
            chart.bars((0, shares), (lines - 0.42, lines + 0.42), theme.faint)
            for line, figure in enumerate(figures):
                bold = bool(figure.value == least[line] < most[line])
                chart.text(0, line, figure.text, theme.ink, shift=4, size=BODY, bold=bold)
                if k == 0:
                    chart.text(0, line, figure.name, theme.ink, shift=8 - _MARGIN, size=BODY - 1)
            chart.draw(painter)

    def _trial_at(self, at: QPointF) -> Trial | None:
        column = int((at.x() - _MARGIN) // self._width)
        return self.trials[column] if 0 <= column < len(self.trials) else None

    def tooltip(self, at: QPointF) -> str:
        hint = "The least of each row is bold.\nDouble-click to watch this run."
        return hint if self._trial_at(at) else ""

    def _choose(self, at: QPointF) -> None:
        if trial := self._trial_at(at):
            self.chosen.emit(trial)
