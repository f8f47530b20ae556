"""Each sector's line through its positions: a slope chart of two tables, a bump chart of more."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Signal
from PySide6.QtGui import QColor, QPainter

from lopviz.analysis.captions import told_apart
from lopviz.gui.canvas.chart import TYPE, Chart
from lopviz.gui.canvas.gestures import Gestures
from lopviz.gui.canvas.view import View
from lopviz.gui.widgets.text import CENTRE, LEFT, RIGHT, draw_notice, draw_text, text_width
from lopviz.layout.axis import Axis
from lopviz.layout.ranks import by_movement, column_axis, name_places
from lopviz.problem import Ints
from lopviz.text import span

_MOST_LINES = 300
NAME_WIDTH = 16  # characters, of a column's name


class RankChart(View):
    """Only a sector that has left its band is drawn strongly. The chosen one shows its bands."""

    picked = Signal(int)

    def __init__(self, title: str) -> None:
        self.title = title
        super().__init__()
        self.caption = ""
        self.chosen: int | None = None
        self.clear("")
        Gestures(self).clicked.connect(self._click)

    def clear(self, notice: str) -> None:
        self.places: Ints | None = None  # [column, node]; −1 where the node is missing
        self.movers: list[int] = []
        self._chart: Chart | None = None
        self.notice = notice
        self.set_note("")
        self.update()

    def show_places(
        self,
        names: Sequence[str],
        labels: Sequence[str],
        places: Ints,
        bands: tuple[Ints, Ints] | None = None,
        movers: Sequence[int] = (),
    ) -> None:
        """`bands` are their two ends, each as `places` is. `movers` come farthest first."""
        self._names, self._labels, self.places, self._chart = names, labels, places, None
        self._bands, self.movers = bands, list(movers)
        ranked, _ = by_movement(places)
        self._ranked: list[int] = ranked[:_MOST_LINES].tolist()
        part = f"{_MOST_LINES} of {len(ranked):,} shown; " if len(ranked) > _MOST_LINES else ""
        said = "strong lines leave their bands" if movers else "no line leaves its bands"
        self.set_note(part + (said if bands else "without bands, any change may be noise"))
        self.update()

    def name_as(self, title: str) -> None:
        self.title = title
        self.note_changed.emit()

    def mark(self, node: int | None) -> None:
        self.chosen = node
        self.update()

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        theme, places, node = self.theme, self.places, self.chosen
        if places is None:
            return draw_notice(painter, rect, self.notice, theme)
        x, room = column_axis(rect.width(), told_apart(self._names, NAME_WIDTH))
        y = Axis(-0.5, places.max() + 0.5, reverse=True, hidden=True)
        frame = rect.adjusted(room, 22, -room, -28)
        self._chart = chart = Chart(rect, replace(x, grid=True), y, frame, x_on_top=True)
        chosen = [] if node is None or node >= places.shape[1] else [node]
        lines = np.where(places >= 0, places, np.nan).T
        for nodes, colour, width in (
            (self._ranked, theme.tint(theme.muted, 0.25 if len(self._ranked) > 30 else 0.5), 1),
            (self.movers, theme.muted if chosen else theme.ink, 1.3),
            (chosen, theme.highlight, 3.2),
        ):
            chart.curve(range(len(places)), lines[nodes], colour, width, keys=nodes)
        if chosen and self._bands is not None:
            self._draw_bands(chart, *(ends[:, chosen[0]] for ends in self._bands))
        for column in (0, len(places) - 1):
            self._name_lines(chart, places, column, chosen, room)
        chart.draw(painter)
        foot = QPointF(rect.center().x(), rect.bottom() - 9)
        draw_text(painter, foot, self.caption, theme.ink, TYPE, CENTRE, room=rect.width() - 12)
        return None

    def _draw_bands(self, chart: Chart, low: Ints, high: Ints) -> None:
        """A bar in each column whose band is known."""
        known, theme = np.flatnonzero(low >= 0), self.theme
        half = 6 * (chart.x.high - chart.x.low) / chart.frame.width()
        fill = theme.tint(theme.highlight, 0.45)
        chart.bars((known - half, known + half), (low[known] - 0.5, high[known] + 0.5), fill)
        chart.text(chart.x.high, chart.y.high, "▮ its bands", theme.highlight, RIGHT, rise=-6)

    def _name_lines(
        self, chart: Chart, places: Ints, column: int, chosen: list[int], room: float
    ) -> None:
        """Write the position and the name at the lines' ends in the first or the last column."""
        theme, depth, at = self.theme, int(places.max()) + 1, places[column].tolist()
        edge, side, away = (chart.x.high, LEFT, 1) if column else (chart.x.low, RIGHT, -1)
        ends = {node: at[node] for node in (*chosen, *self.movers, *self._ranked) if at[node] >= 0}
        line = (TYPE + 1.5) * depth / chart.frame.height()
        # More names than these could not be pushed apart and still stay near their lines.
        strong = [*chosen, *self.movers[: int(0.4 * depth / line)]]
        named = name_places(ends, strong, line, chart.y.high)
        indent = text_width(str(depth), TYPE, True) + 8
        styles: list[tuple[QColor, list[int]]] = [
            (theme.muted, [v for v in named if v not in (*chosen, *self.movers)]),
            (theme.ink, [v for v in named if v in self.movers and v not in chosen]),
            (theme.highlight, [v for v in named if v in chosen]),
        ]
        for colour, nodes in styles:
            ys = [ends[v] for v in nodes], [named[v] for v in nodes]
            chart.segments((column, edge), ys, colour)
            for v in nodes:
                write = partial(chart.text, edge, named[v], bold=v in chosen, key=v)
                write(str(ends[v] + 1), colour, side, shift=3 * away)
                write(self._labels[v], colour, side, shift=indent * away, room=room - indent - 4)

    def tooltip(self, at: QPointF) -> str:
        if self._chart is None or self.places is None or (node := self._chart.pick(at)) is None:
            return ""
        texts = []
        for column, place in enumerate(self.places[:, node].tolist()):
            low, high = (ends[column, node] for ends in self._bands) if self._bands else (-1, -1)
            band = f" (band {span(low + 1, high + 1)})" if low >= 0 else ""
            if place >= 0:
                texts.append(f"{self._names[column]}: {place + 1}{band}")
        lines = [",   ".join(texts[k : k + 5]) for k in range(0, len(texts), 5)]
        return "\n".join([self._labels[node], *lines])

    def _click(self, at: QPointF) -> None:
        if self._chart is not None and (node := self._chart.pick(at)) is not None:
            self.picked.emit(node)
