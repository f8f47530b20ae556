"""The upper bound and the best ordering, closing in on each other."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import count

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lopviz.gui.canvas.cached_layer import Layer
from lopviz.gui.canvas.chart import Chart
from lopviz.gui.canvas.gestures import Gestures
from lopviz.gui.state.model import Model
from lopviz.gui.views.base import WholeRunView
from lopviz.gui.widgets.text import draw_notice, draw_text, text_width
from lopviz.gui.widgets.theme import faded, pen
from lopviz.layout.axis import Axis
from lopviz.layout.bounds import gap_axis
from lopviz.layout.thinning import peaks
from lopviz.text import number
from lopviz.trace.standing import falling_bound
from lopviz.trace.trace import Curves

_GAP = 0.13  # the strength of its shade
_FEWEST = 4  # rounds in sight
_NAMES = (  # of the bound, the best ordering, the gap and the LP's value, as room allows
    (
        "upper bound: no ordering is worth more",
        "best ordering found",
        "gap between them",
        "LP value",
    ),
    ("upper bound: none is better", "best ordering", "gap", "LP value"),
    ("bound", "best", "gap", "LP value"),
)


def _rooms() -> Iterator[int]:
    """The numbers of rounds for which the axis is laid out in turn, whatever the run's length."""
    return (size * 2**k for k in count() for size in (5, 7))


class BoundsView(WholeRunView):
    """A chart of the bounds by round, counted from 1. A click moves the cursor."""

    title = "Bounds"

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self._forget()
        self._still, self._moved = Layer(), 0.0
        self.even = self.offer("Even scale", lambda _: self._pan(0), False)
        self.offer("Show all rounds", self.fit)
        gestures = Gestures(self)
        gestures.clicked.connect(self._scrub)
        gestures.double_clicked.connect(self.fit)
        gestures.dragged.connect(self._drag)
        gestures.zoomed.connect(self.zoom)
        model.trace_changed.connect(self._forget)

    def _forget(self) -> None:
        self._chart: Chart | None = None
        self._charted: object = None
        self._curves = Curves(*np.zeros((3, 0)))
        self._start, self._width = 0.0, np.inf  # the rounds before those in sight, and in sight
        self.set_note("")

    def follow(self) -> None:
        if self.model.trace and self.take_news():
            self._curves = self.model.trace.curves(self.model.known)
            self._pan(0)
        if not 0 <= (along := self.model.cursor + 0.5 - self._start) <= self._width:
            self._pan(along - self._width / 2)

    def follow_beat(self) -> None:
        if self.model.moved != self._moved:
            self.update()

    def _pan(self, by: float) -> None:
        """Move on by so many rounds, and fit the axes to those then in sight."""
        if rounds := len(self._curves.best):
            width = min(self._width, rounds)
            self._start = start = min(max(self._start + by, 0), rounds - width)
            self._shown = Curves(*(c[int(start) : int(start + width) + 1] for c in self._curves))
            if not self.model.knows_end and np.isinf(self._width):  # room for what is to come
                width = next(room for room in _rooms() if room > 1.25 * rounds + 1)
            self._x = Axis(start + 0.5, start + width + 0.5, "round", whole=True)
            self._y = gap_axis(*self._shown, even=self.even.isChecked())
            stretch = self._y.stretch
            self.set_note(f"scale stretched near {number(stretch.pivot)}" if stretch else "")
            self.update()

    def fit(self) -> None:
        self._width = np.inf
        self._pan(0)

    def zoom(self, at: QPointF, factor: float) -> None:
        if self._chart is not None:
            share = (at.x() - self._chart.frame.left()) / self._chart.frame.width()
            old = self._x.high - self._x.low
            new = max(old / factor, _FEWEST)
            self._width = new if new < len(self._curves.best) - 1e-6 else np.inf
            self._pan(share * (old - new))

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        if not len(self._curves.best):
            return draw_notice(painter, rect, self.no_round, self.theme)
        key = (self.model.trace, len(self._curves.best), self._x, self._y)
        if self._chart is None or (key, rect) != self._charted:
            self._chart, self._charted = Chart(rect, self._x, self._y), (key, rect)
        chart = self._chart
        self._shade_the_way(chart, painter)
        self._still.draw(painter, rect, key, partial(self._draw_curves, chart))
        return self._draw_cursor(chart, painter)

    def _shade_the_way(self, chart: Chart, painter: QPainter) -> None:
        """The gap grows on towards the next round. Its shade starts early, to leave no seam."""
        cursor, moved = self.model.cursor, self.model.moved
        if moved and cursor + 1 == len(self._curves.best) and cursor + 1 >= chart.x.low:
            bound, best = np.clip(
                [curve[cursor] for curve in self._curves[1:]], chart.y.low, chart.y.high
            )
            start = chart.point(cursor + 1, bound) - QPointF(1, 0)
            shade = self.theme.tint(self.theme.muted, _GAP)
            painter.fillRect(QRectF(start, chart.point(cursor + 1 + moved, best)), shade)

    def _draw_curves(self, frame: Chart, painter: QPainter) -> None:
        chart, rect = frame.emptied(), frame.rect
        theme, x, y, width = self.theme, chart.x, chart.y, chart.frame.width()
        lp_value, bound, best = np.clip(self._shown, y.low, y.high)
        rounds = int(self._start) + 1 + np.arange(len(best))
        edges = np.clip(np.append(rounds, rounds[-1] + 1), x.low, x.high)
        edges[0] = x.low
        if not self.model.knows_end and rounds[-1] == len(self._curves.best):
            edges[-1] = rounds[-1]
        fitting = (n for n in _NAMES if sum(text_width(w) + 38 for w in n) < rect.width() - 70)
        names = next(fitting, _NAMES[-1])
        rounds, lp_value = rounds[known := ~np.isnan(lp_value)], lp_value[known]
        if len(rounds) > width / 3:  # dots would merge, so a line shows the range they cover
            kept = peaks(lp_value, int(width))
            chart.curve(rounds[kept], lp_value[kept], faded(theme.muted, 0.45), 1)
        else:
            radius = 3 if len(rounds) < width / 10 else 1.8
            chart.dots(rounds, lp_value, theme.muted, radius)
        gap = theme.tint(theme.muted, _GAP)
        chart.between(edges, bound, best, gap)
        chart.steps(edges, bound, theme.ink, name=names[0])
        chart.steps(edges, best, theme.best, 2.6, name=names[1])
        chart.legend += [("area", gap, names[2]), ("dot", theme.muted, names[3])]
        chart.draw(painter)

    def _draw_cursor(self, chart: Chart, painter: QPainter) -> None:
        """It is painted over the kept picture of the chart, so a change of round costs little."""
        theme, frame, cursor = self.theme, chart.frame, self.model.cursor
        if not chart.x.low <= cursor + 1 <= chart.x.high:
            return
        self._moved = moved = self.model.moved
        start, x = chart.across([cursor + 1, cursor + 1 + moved]).tolist()
        values = np.array([curve[cursor] for curve in self._curves])
        written = float(values[1])
        old = chart.down(values).clip(frame.top(), frame.bottom())
        if moved and self.model.trace is not None:
            after = self.model.trace.rounds[cursor + 1]
            following = np.array([after.lp_value, after.bound, values[2]], float)
            values = (1 - moved) * values + moved * following
            written = falling_bound(written, after.bound, moved)
        lp_value, bound, best = chart.down(values).clip(frame.top(), frame.bottom()).tolist()
        if cursor + 1 < len(self._curves.best):  # what is still to come is veiled
            veil = QRectF(x + 4, frame.top() - 2, frame.right() - x, frame.height())
            painter.fillRect(veil, faded(theme.panel, 0.4))
        elif moved:
            painter.setPen(pen(theme.best, 2.6))
            painter.drawLine(QLineF(start - 1, best, x, best))
            painter.setPen(pen(theme.ink, 1.6))
            painter.drawLines([QLineF(start - 1, old[1], x, old[1]), QLineF(x, old[1], x, bound)])
        painter.setPen(pen(theme.ink, 1, dashed=True))
        painter.drawLine(QLineF(x, frame.top(), x, frame.bottom()))
        painter.setPen(pen(theme.panel))
        for y, colour in ((lp_value, theme.muted), (bound, theme.ink), (best, theme.best)):
            if not np.isnan(y):
                painter.setBrush(colour)
                painter.drawEllipse(QPointF(x, y), 4, 4)
        if cursor + 1 == len(self._curves.best) and values[1] > values[2]:
            self._write_bound(painter, frame, QPointF(x + 9, min(bound, best - 8)), written)

    def _write_bound(self, painter: QPainter, frame: QRectF, at: QPointF, bound: float) -> None:
        """Right of the latest round the chart is empty, so the bound can stand there in figures."""
        text, before = number(bound), self._curves.bound[self.model.cursor]
        if bound < before:
            text += f", down {number(before - bound, 3, 1)}"
        for shown in (text, number(bound)):
            if at.x() + text_width(shown, bold=True) < frame.right() + 10:
                draw_text(painter, at, shown, self.theme.ink, bold=True, backing=self.theme.panel)
                break

    def tooltip(self, at: QPointF) -> str:
        if self._chart is None:
            return ""
        if (index := self._chart.nearest_x(at) - 1) >= len(self._curves.best):
            return ""
        names = ("LP value", "upper bound", "best ordering")
        values = zip(names, (curve[index] for curve in self._curves), strict=True)
        lines = [f"{name} {number(value, 6)}" for name, value in values if np.isfinite(value)]
        return "\n".join([f"Round {index + 1:,}", *lines])

    def _scrub(self, at: QPointF) -> None:
        if self._chart is not None:
            self.model.set_cursor(self._chart.nearest_x(at) - 1)

    def _drag(self, at: QPointF, by: QPointF) -> None:
        if self._chart is not None and np.isfinite(self._width):
            self._pan(-by.x() * self._width / self._chart.frame.width())
        else:
            self._scrub(at)
