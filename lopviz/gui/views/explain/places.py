"""The range of places left to each node, narrowing to a line."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lopviz.explaining.places import Places, places_of
from lopviz.gui.canvas.chart import TYPE, Chart
from lopviz.gui.canvas.gestures import Gestures
from lopviz.gui.state.model import Model
from lopviz.gui.views.explain.base import ExplainingView
from lopviz.gui.widgets.text import CENTRE, RIGHT, draw_text, text_width
from lopviz.layout.axis import Axis
from lopviz.problem import Floats, positions
from lopviz.separation.routine import Poll
from lopviz.text import count
from lopviz.trace.trace import Trace

_QUICK_NODES = 100  # by pairs, three rounds' places then take about a millisecond
_MOST_BARS = 300
_NAMED = 11.5  # the height of a bar from which it has a name


@dataclass(frozen=True)
class _Found:
    index: int
    rounds: dict[int, Places]  # this one, and those before and after it

    @property
    def now(self) -> Places:
        return self.rounds[self.index]


def _work_out(trace: Trace, index: int, end: int, known: dict[int, Places], poll: Poll) -> _Found:
    near = range(max(index - 1, 0), min(index + 2, end))
    return _Found(index, {k: known.get(k) or places_of(trace, k, poll) for k in near})


def _bars(places: Places) -> Floats:
    """For each node its row, and its first and last place, all counted from 1."""
    return np.array([positions(places.order), places.first, places.last]) + 1.0


class PlacesView(ExplainingView[_Found]):
    title = "Places left to each node"

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self._chart: Chart | None = None
        Gestures(self).clicked.connect(self._click)

    def follow(self) -> None:
        trace, index = self.model.trace, self.model.cursor
        if trace is not None and self.model.round is not None:
            known = {} if self.result is None else self.result.rounds
            quick = trace.problem.n <= _QUICK_NODES and not trace.components
            work = partial(_work_out, trace, index, len(trace), known)
            self.want((index, self.has_next_round), work, quick)

    def took(self, result: _Found | None) -> None:
        self._chart = None
        self._tell()

    def stage(self) -> float:
        """How far the bars have moved towards those of the next round."""
        moving = self.result is not None and self.result.index + 1 in self.result.rounds
        return self.model.moved if moving else 0

    def follow_beat(self) -> None:
        super().follow_beat()
        if self.ready:
            self._tell()

    @property
    def _nearest(self) -> Places | None:
        if self.result is None:
            return None
        return self.result.rounds[self.result.index + 1] if self.stage() >= 1 else self.result.now

    def _tell(self) -> None:
        if (places := self._nearest) is None:
            self.set_note("")
        elif places.by_arcs:
            self.set_note(f"{count(places.open, 'arc')} on dicycles")
        else:
            self.set_note(f"{count(places.open, 'pair')} open")

    def show_result(self, painter: QPainter, rect: QRectF, result: _Found) -> None:
        theme, now, n = self.theme, result.now, len(result.now.order)
        assert self.model.problem is not None
        stride = -(-n // _MOST_BARS)
        field = self.draw_caption(painter, rect, self._caption(result, stride), 2)
        labels, named = self.model.problem.labels, (field.height() - 25) / n >= _NAMED
        widest = max(text_width(label[:80], TYPE) for label in labels) if named else 0
        margin = min(max(widest, 28), 0.36 * field.width()) + 14
        across = Axis(0.5, n + 0.5, "place", whole=True, marked=(1, n))
        rows = Axis(-0.5, n - 0.5, reverse=True, hidden=True)
        self._chart = chart = Chart(field, across, rows, field.adjusted(margin, 4, -14, -21))
        if not named:
            painter.save()
            painter.translate(margin - 16, chart.frame.center().y())
            painter.rotate(-90)
            draw_text(painter, QPointF(), count(n, "node"), theme.muted, TYPE, CENTRE)
            painter.restore()
        bars, pale = _bars(now), result.rounds.get(result.index - 1)
        if self.drawn_stage > 0:
            bars, pale = (
                bars + self.drawn_stage * (_bars(result.rounds[result.index + 1]) - bars),
                now,
            )
        shown = now.order[stride // 2 :: stride]
        # A node with one place left stays visible however many nodes there are.
        reach = max(0.5, 1.1 * n / chart.frame.width())
        half = 0.42 if named else stride / 2 + 0.3 * n / chart.frame.height()
        row, first, last = bars[:, shown]
        levels = row - 1 - half, row - 1 + half
        if pale is not None:
            ends = pale.first[shown] + 1 - reach, pale.last[shown] + 1 + reach
            chart.bars(ends, levels, theme.faint)
        settled = last - first < 0.5
        for which, colour in ((~settled, theme.dicycle), (settled, theme.best)):
            ends = first[which] - reach, last[which] + reach
            chart.bars(ends, (levels[0][which], levels[1][which]), colour)
        for node in range(n) if named else ():
            level, name = bars[0, node] - 1, labels[node]
            chart.text(0.5, level, name, theme.ink, RIGHT, shift=-6, room=margin - 12)
        if (chosen := self.model.selection.node) is not None:
            row, first, last = bars[:, chosen]
            xs = np.array([first, last, last, first, first]) + reach * np.array([-1, 1, 1, -1, -1])
            chart.curve(xs, row - 1 + max(half, 0.5) * np.array([-1, -1, 1, 1, -1]), theme.ink, 1.8)
        chart.draw(painter)

    def _caption(self, found: _Found, stride: int) -> str:
        if not found.now.open:
            grey = " Grey: a round ago." if found.index > 0 else ""
            return f"Every node has just one place left.{grey}"
        if found.now.by_arcs:
            said = ["Nodes that dicycles tie together share a range of places."]
        else:
            said = ["Each bar spans the places that the LP leaves a node."]
        if found.now.settled:
            said.append("Green: settled.")
        if found.index > 0 or self.drawn_stage > 0:
            said.append("Grey: a round ago.")
        if stride > 1:
            said.append(f"One node in {stride} is shown.")
        return " ".join(said)

    def _node_at(self, at: QPointF) -> int | None:
        if self._chart is None or self.result is None:
            return None
        order, row = self.result.now.order, round(self._chart.value_at(at)[1])
        return int(order[row]) if 0 <= row < len(order) else None

    def _click(self, at: QPointF) -> None:
        node = self._node_at(at)
        self.model.select(node=None if node == self.model.selection.node else node, pair=None)

    def tooltip(self, at: QPointF) -> str:
        if (node := self._node_at(at)) is None or self.result is None or not self.model.problem:
            return ""
        first, last = self.result.now.first[node] + 1, self.result.now.last[node] + 1
        span = f"place {first:,}" if first == last else f"places {first:,} to {last:,}"
        return f"{self.model.problem.labels[node]}\n{span}"
