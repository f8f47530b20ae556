"""Each sector's line through its positions: a slope chart of two tables, a bump chart of more."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from lopviz.gui.canvas.chart import TYPE, Chart
from lopviz.gui.canvas.gestures import Gestures
from lopviz.gui.canvas.view import View
from lopviz.gui.inspect.matrix import choose_node
from lopviz.gui.state.model import Model
from lopviz.gui.widgets.text import CENTRE, LEFT, RIGHT, draw_notice, draw_text, text_width
from lopviz.layout.axis import Axis
from lopviz.layout.ranks import by_movement, column_axis, name_places
from lopviz.problem import Ints

_MOVERS = 6  # drawn strongly
_MOST_LINES = 300


class RankChart(View):
    """A chart of the nodes of the table on screen, so that its selection is the window's."""

    def __init__(self, model: Model, title: str) -> None:
        self.title = title
        super().__init__()
        self._model = model
        self.caption = ""
        self.clear("")
        Gestures(self).clicked.connect(self._click)
        model.selection_changed.connect(self.refresh)

    def clear(self, notice: str) -> None:
        self.places: Ints | None = None  # [column, node]; −1 where the node is missing
        self._chart: Chart | None = None
        self.notice = notice
        self.set_note("")
        self.update()

    def show_places(self, names: Sequence[str], labels: Sequence[str], places: Ints) -> None:
        self._names, self._labels, self.places, self._chart = names, labels, places, None
        ranked, spread = by_movement(places)
        self._ranked: list[int] = ranked[:_MOST_LINES].tolist()
        self._movers: list[int] = ranked[spread > 0][:_MOVERS].tolist()
        part = f"{_MOST_LINES} of {len(ranked):,} shown; " if len(ranked) > _MOST_LINES else ""
        self.set_note(f"{part}strong lines move most; click one to follow it")
        self.update()

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        theme, places, node = self.theme, self.places, self._model.selection.node
        if places is None:
            return draw_notice(painter, rect, self.notice, theme)
        x, room = column_axis(rect.width(), self._names)
        y = Axis(-0.5, places.max() + 0.5, reverse=True, hidden=True)
        frame = rect.adjusted(room, 22, -room, -24)
        self._chart = chart = Chart(rect, replace(x, grid=True), y, frame, x_on_top=True)
        chosen = [] if node is None or node >= places.shape[1] else [node]
        lines = np.where(places >= 0, places, np.nan).T
        for nodes, colour, width in (
            (self._ranked, theme.tint(theme.muted, 0.3 if len(self._ranked) > 30 else 0.5), 1),
            (self._movers, theme.muted if chosen else theme.ink, 1.5),
            (chosen, theme.highlight, 3.2),
        ):
            chart.curve(range(len(places)), lines[nodes], colour, width, keys=nodes)
        for column in (0, len(places) - 1):
            self._name_lines(chart, places, column, chosen, room)
        chart.draw(painter)
        foot = QPointF(rect.center().x(), rect.bottom() - 9)
        draw_text(painter, foot, self.caption, theme.ink, TYPE, CENTRE, room=rect.width() - 12)
        return None

    def _name_lines(
        self, chart: Chart, places: Ints, column: int, chosen: list[int], room: float
    ) -> None:
        """Write the position and the name at the lines' ends in the first or the last column."""
        theme, depth, at = self.theme, int(places.max()) + 1, places[column].tolist()
        edge, side, away = (chart.x.high, LEFT, 1) if column else (chart.x.low, RIGHT, -1)
        ends = {node: at[node] for node in (*chosen, *self._ranked) if at[node] >= 0}
        line = (TYPE + 1.5) * depth / chart.frame.height()
        named = name_places(ends, [*chosen, *self._movers], line, chart.y.high)
        indent = text_width(str(depth), TYPE, True) + 8
        for colour, nodes in (
            (theme.muted, [v for v in named if v not in (*chosen, *self._movers)]),
            (theme.ink, [v for v in named if v in self._movers and v not in chosen]),
            (theme.highlight, [v for v in named if v in chosen]),
        ):
            ys = [ends[v] for v in nodes], [named[v] for v in nodes]
            chart.segments((column, edge), ys, colour)
            for v in nodes:
                write = partial(chart.text, edge, named[v], bold=v in chosen, key=v)
                write(str(ends[v] + 1), colour, side, shift=3 * away)
                write(self._labels[v], colour, side, shift=indent * away, room=room - indent - 4)

    def tooltip(self, at: QPointF) -> str:
        if self._chart is None or self.places is None or (node := self._chart.pick(at)) is None:
            return ""
        stops = zip(self._names, self.places[:, node].tolist(), strict=True)
        texts = [f"{name}: {place + 1}" for name, place in stops if place >= 0]
        lines = [",   ".join(texts[k : k + 5]) for k in range(0, len(texts), 5)]
        return "\n".join([self._labels[node], *lines])

    def _click(self, at: QPointF) -> None:
        if self._chart is not None and (node := self._chart.pick(at)) is not None:
            choose_node(self._model, node)
