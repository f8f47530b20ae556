"""The triangulated matrix for print, with each sector's band beside its row."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter

from lopviz.analysis.captions import caution_of, check_rows, source_of, title_of, unit_of
from lopviz.analysis.empty import all_but_empty, left_in, set_aside
from lopviz.analysis.headline import fit_sentence
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.terms import terms
from lopviz.bands import Bands
from lopviz.gui.canvas.heatmap.cells import cell_colours
from lopviz.gui.canvas.heatmap.scale import LEVELS, HeatScale, int_colour, palette
from lopviz.gui.inspect.printing.figure import Figure, bands_note
from lopviz.gui.inspect.printing.type import BLACK, MM, WHITE, width_of, write
from lopviz.gui.widgets.text import CENTRE
from lopviz.gui.widgets.theme import pen
from lopviz.layout.axis import Axis, ticks
from lopviz.text import number, some
from lopviz.trace.figure_options import FigureOptions

_MOST_NAMED = 8  # of the empty sectors
_MEANINGLESS = "With no flows to speak of, so that their positions mean nothing"


def _naming(what: str, labels: Sequence[str]) -> str:
    quoted = [f"“{label}”" for label in labels]
    return f"{what}: {some(quoted, _MOST_NAMED)}." if quoted else ""


class HierarchyFigure(Figure):
    head_lines, foot_lines, even_rows = 2.5, 5.4, True

    def __init__(self, hierarchy: Hierarchy, bands: Bands | None, options: FigureOptions) -> None:
        problem = hierarchy.problem
        check_rows(problem.n)
        options = options.completed(title_of(problem), unit_of(problem), source_of([problem]))
        self._hierarchy, self._bands = hierarchy, bands
        self._nodes = hierarchy.order[::-1] if options.lower else hierarchy.order
        self._heat = HeatScale.of(problem.matrix)
        cells, side = terms(problem).cells, "below" if options.lower else "above"
        notes = [
            f"{cells[0].upper()}{cells[1:]}; columns are numbered as the rows are. "
            f"Entries {side} the diagonal go with the order, and the diagonal does not count.",
            caution_of(problem),
            _naming("Empty, and set aside", set_aside(problem)),
            _naming(_MEANINGLESS, (*left_in(problem), *all_but_empty(problem))),
            "A dash marks a negative entry." if self._heat.negative else "",
            f"The ordering is {hierarchy.status}.",
            fit_sentence(hierarchy),
            f"{bands_note([bands])} The stroke is the position shown." if bands else "",
        ]
        rows = [(problem.labels[v], str(hierarchy.position[v] + 1)) for v in self._nodes]
        subtitle = hierarchy.question + (f". Unit: {options.unit}" if options.unit else "")
        super().__init__(options, subtitle, rows, notes)

    def paint_body(self, painter: QPainter) -> None:
        n, matrix = len(self._nodes), QRectF(self.body)
        if self._bands is not None:
            beside = QRectF(self.body)
            beside.setLeft(self.body.right() - min(0.22 * self.body.width(), 28 * MM))
            matrix.setRight(beside.left() - 2.5 * MM)
            self._paint_bands(painter, beside.adjusted(0, 0, -0.4 * self.size, 0), self._bands)
        matrix.setWidth(min(matrix.width(), 1.6 * matrix.height()))
        self._paint_cells(painter, matrix)
        self.rule(painter, matrix)
        self.scale_places(painter, matrix, n, reverse=self.options.lower)
        self._paint_legend(painter)

    def _paint_cells(self, painter: QPainter, box: QRectF) -> None:
        hierarchy, nodes = self._hierarchy, np.ix_(self._nodes, self._nodes)
        weights = hierarchy.problem.matrix
        levels = self._heat.levels(weights)
        colours = cell_colours(levels, hierarchy.position)[nodes]
        np.fill_diagonal(colours, 0)  # a grey there would pass for a figure
        step, edges = box.width() / len(colours), self.edges.tolist()

        def cell(row: int, column: int) -> QRectF:
            return QRectF(box.left() + column * step, edges[row], step, edges[row + 1] - edges[row])

        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(Qt.PenStyle.NoPen)
        for colour in np.setdiff1d(colours, [0, LEVELS]):
            painter.setBrush(int_colour(palette(self.theme)[colour]))
            cells = (cell(*at) for at in np.argwhere(colours == colour).tolist())
            # The overlap keeps viewers from showing seams between cells.
            painter.drawRects([each.adjusted(0, 0, 1, 1) & box for each in cells])
        painter.restore()
        painter.setPen(pen(BLACK, 4))
        painter.drawLine(QLineF(box.topLeft(), box.bottomRight()))
        for row, column in np.argwhere((weights[nodes] < 0) & (colours > 0)).tolist():
            middle, half = cell(row, column).center(), min(0.4 * step, 25)
            painter.setPen(pen(WHITE if colours[row, column] % LEVELS > 0.6 * LEVELS else BLACK, 7))
            painter.drawLine(QLineF(middle.x() - half, middle.y(), middle.x() + half, middle.y()))

    def _paint_bands(self, painter: QPainter, box: QRectF, bands: Bands) -> None:
        n, theme = len(self._nodes), self.theme
        step, half = box.width() / n, 0.34 * self.line
        fill = theme.tint(BLACK, 0.35) if self.options.grey else theme.tint(theme.best, 0.55)
        self.rule(painter, box)
        for y, node in zip(self.middles.tolist(), self._nodes.tolist(), strict=True):
            low, high = int(bands.low[node]), int(bands.high[node]) + 1
            bar = QRectF(box.left() + low * step, y - half, (high - low) * step, 2 * half)
            painter.fillRect(bar, fill)
            x = box.left() + (self._hierarchy.position[node] + 0.5) * step
            painter.setPen(pen(BLACK, 5))
            painter.drawLine(QLineF(x, y - half, x, y + half))
        self.scale_places(painter, box, n)
        write(painter, box.center().x(), box.top() - 2 * self.line, "Band", self.size, CENTRE)

    def _paint_legend(self, painter: QPainter) -> None:
        if not self._heat.top:
            return
        scale = ", logarithmic scale" if self._heat.knee is not None else ""
        names = ["Size of an entry"] if self.options.grey else ["With the order", "Against it"]
        wide = min(0.4 * self.width, 70 * MM)
        left = self.width - len(names) * (wide + 0.07 * self.width) + 0.04 * self.width
        top = self.body.bottom() + 3.2 * self.line
        for side, name in enumerate(names):
            box = QRectF(left + side * (wide + 0.07 * self.width), top, wide, 0.8 * self.line)
            hues = palette(self.theme)[side * LEVELS + 1 : (side + 1) * LEVELS]
            self.ramp(painter, box, list(map(int_colour, hues)), legend_marks(self._heat))
            words = name + scale if width_of(name + scale, self.size) < wide else name
            write(painter, box.left(), top - 0.65 * self.line, words, self.size)


def legend_marks(heat: HeatScale) -> list[tuple[float, str]]:
    """The ends of the scale, and round values between them, each with its share of the ramp."""
    if heat.knee is None:
        values = [value for value, _ in ticks(Axis(0, heat.top), 5)]
    else:
        powers = range(math.floor(math.log10(heat.top)), math.floor(math.log10(heat.knee)) - 1, -1)
        values = [10.0**power for power in powers]
    values = [0.0, heat.top, *values]
    shares = heat.shares(np.array(values)).tolist()
    labels = [number(round(value) if 1e3 < value < 1e15 else value, 3, 0) for value in values]
    return list(zip(shares, labels, strict=True))
