"""The bounds or the trees of several runs, on the same axes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from lopviz.debugging.history import KeptRun
from lopviz.gui.canvas.chart import Chart
from lopviz.gui.canvas.view import View
from lopviz.gui.debug.series import series_colour, series_width
from lopviz.gui.widgets.text import LEFT, RIGHT, draw_notice
from lopviz.gui.widgets.theme import look
from lopviz.layout.axis import Axis, Stretch
from lopviz.layout.bounds import gap_axis
from lopviz.problem import Floats
from lopviz.text import number
from lopviz.trace.trace import Trace

MODES = ("By round", "By time", "Tree size")
BY_ROUND, BY_TIME, TREE = range(3)
_UNEVEN = 20  # where one run is so many times as long as another, the axis is logarithmic


class RunsChart(View):
    """A staircase for each run. It ends in a dot, which is hollow unless the optimum is proved."""

    title = "Runs compared"

    def __init__(self) -> None:
        super().__init__()
        self._runs: Sequence[KeptRun] = ()
        self._mode = BY_ROUND
        self._parting: int | None = None
        self._chart: Chart | None = None

    def show_runs(self, runs: Sequence[KeptRun], mode: int, parting: int | None) -> None:
        """`parting` is the index of a round to mark."""
        self._runs, self._mode, self._parting = [run for run in runs if run.trace], mode, parting
        self.update()

    def _curve(self, trace: Trace) -> tuple[Floats, Floats]:
        rounds = np.arange(1.0, len(trace) + 1)
        if self._mode == TREE:
            opened = np.sort([node.opened for node in trace.tree])
            return rounds, opened.searchsorted(rounds - 1, "right").astype(float)
        if self._mode == BY_TIME:
            return np.array([summary.seconds for summary in trace.summaries]), trace.curves().bound
        return rounds, trace.curves().bound

    def _axes(self, curves: list[tuple[Floats, Floats]], best: float) -> tuple[Axis, Axis]:
        ends = [float(xs[-1]) for xs, _ in curves]
        timed, shortest = self._mode == BY_TIME, max(min(ends), 1e-6)
        stretch = Stretch(0, shortest / 2) if max(ends) > _UNEVEN * shortest else None
        low, title = (0, "seconds") if timed else (1, "round")
        marked = () if timed else (1,)
        x = Axis(low, max(ends) * 1.02, title, whole=not timed, marked=marked, stretch=stretch)
        values = np.concatenate([ys for _, ys in curves])
        if self._mode == TREE:
            return x, Axis(
                0, values.max() * 1.05, "Tree nodes", whole=True, rounded=True, grid=True
            )
        y = gap_axis(values[np.isfinite(values)], values, np.array([best]))
        return x, replace(y, title="Upper bound")

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        theme, runs, self._chart = look().theme, self._runs, None
        if not runs:
            return draw_notice(painter, rect, "Tick the runs that are to be drawn.", theme)
        curves = [self._curve(run.trace) for run in runs]
        best = max(run.trace.rounds[-1].best for run in runs)
        x, y = self._axes(curves, best)
        self._chart = chart = Chart(rect, x, y)
        if self._mode != TREE:
            chart.curve([x.low, x.high], best, theme.muted, 1, dashed=True)
            parts = x.low if self._parting is None or self._mode == BY_TIME else self._parting + 1
            start = parts if x.shares(parts) < 0.25 else x.low  # clear of the line where they part
            chart.text(start, best, "best ordering", theme.muted, shift=6, rise=9)
        self._mark_parting(chart)
        for place, (run, (xs, ys)) in enumerate(zip(runs, curves, strict=True)):
            colour, width = series_colour(run.number - 1), series_width(place, len(runs))
            name = run.title if len(runs) < 5 else str(run.number)
            ys = np.minimum(ys, chart.y.high)
            chart.steps(np.append(xs, xs[-1]), ys, colour, width, name=name)
            fill = colour if run.trace.proved else theme.panel
            chart.dots(xs[-1], ys[-1], fill, 2.6 + width / 2, outline=colour)
        return chart.draw(painter)

    def _mark_parting(self, chart: Chart) -> None:
        if self._parting is not None and self._mode != BY_TIME:
            at, muted = self._parting + 1, self.theme.muted
            chart.curve(at, [chart.y.low, chart.y.high], muted, 1, dashed=True)
            side, shift = (LEFT, 5) if chart.x.shares(at) < 0.7 else (RIGHT, -5)
            chart.text(at, chart.y.high, "they part", muted, side, shift=shift, rise=-9)

    def tooltip(self, at: QPointF) -> str:
        if self._chart is None:
            return ""
        timed = self._mode == BY_TIME
        x = max(self._chart.value_at(at)[0], 0) if timed else self._chart.nearest_x(at)
        lines = [f"After {number(x, 2)} s" if timed else f"After round {x:,}"]
        for run in self._runs:
            xs, ys = self._curve(run.trace)
            if reached := int(xs.searchsorted(x, "right")):
                over = " (ended)" if x > xs[-1] else ""
                lines.append(f"{run.title}: {number(float(ys[reached - 1]))}{over}")
        return "\n".join([*lines, "A hollow dot ends a run that has not proved the optimum."])
