"""The triangulated matrix, with each sector's band beside it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QAction, QPainter

from lopviz.analysis.captions import brief_name
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.sectors import flows_of
from lopviz.analysis.terms import terms
from lopviz.gui.canvas.chart import Chart
from lopviz.gui.canvas.heatmap.view import Heatmap
from lopviz.gui.inspect.inspection import Inspection
from lopviz.gui.inspect.sampling import has_bands
from lopviz.gui.state.model import Model
from lopviz.gui.widgets.text import CENTRE
from lopviz.gui.widgets.theme import SMALL, pen
from lopviz.layout.axis import Axis
from lopviz.problem import MAX_SECTORS, Ints
from lopviz.text import percent, span

_UNNAMED = "Triangulated matrix"
_PARTNERS = 3  # the largest suppliers and customers, whose cells are outlined


class HierarchyMap(Heatmap):
    """A hierarchy's matrix. Rows and columns are numbered by position, as in the sector table."""

    def __init__(self, lower: QAction) -> None:
        super().__init__()
        self._switch = lower
        self.addAction(lower)
        lower.toggled.connect(self.set_lower)
        self.set_lower(lower.isChecked())

    def show_hierarchy(self, hierarchy: Hierarchy | None, notice: str = "") -> None:
        self.notice = notice
        self.set_note("")
        if hierarchy is None:
            return self.show_matrix(None)
        problem = hierarchy.problem
        if problem.n > MAX_SECTORS:
            self.notice = (
                f"A matrix is drawn for up to {MAX_SECTORS:,} nodes, and there are {problem.n:,}."
            )
            return self.show_matrix(None)
        self.caption = f"{hierarchy.status.capitalize()}. {hierarchy.question}"
        self.show_matrix(problem.matrix, problem.labels, hierarchy.order)
        if self.grid.tags is not self.grid.labels:
            self.grid.tags = [str(place + 1) for place in hierarchy.position.tolist()]
        return self.set_note(", ".join(filter(None, [terms(problem).cells, self.scale_note])))


def choose_node(model: Model, node: int) -> None:
    model.select(node=None if node == model.selection.node else node, pair=None)


class _Spans(NamedTuple):
    """The bars beside the rows: each node's first and last place, from 0."""

    first: Ints
    last: Ints
    title: str
    where: str


def _spans(inspection: Inspection) -> _Spans | None:
    """The bands. Ties stand in for them only where there can be none, for they read as trust."""
    bands, optima, best = inspection.bands, inspection.optima, inspection.best
    if bands is not None:
        title = f"Band, {percent(bands.noise.size)} noise"
        return _Spans(bands.low, bands.high, title, "in 90 % of the samples or more")
    if best is None or has_bands(best.problem) or optima is None or optima.unique:
        return None
    return _Spans(optima.first, optima.last, "Tied places", "over all optimal orderings")


class RangedMatrix(HierarchyMap):
    """Its title is the table's name, which Inspect has no header to give."""

    title = _UNNAMED

    def __init__(self, inspection: Inspection, lower: QAction) -> None:
        super().__init__(lower)
        self._inspection = inspection
        self.draggable = True
        self.with_blocks = False
        self._spans: _Spans | None = None
        inspection.changed.connect(self.invalidate)
        inspection.model.selection_changed.connect(self.invalidate)
        self.node_clicked.connect(lambda node: choose_node(inspection.model, node))
        self.cell_clicked.connect(lambda *pair: inspection.model.select(pair=pair, node=None))
        self.invalidate()

    def follow(self) -> None:
        inspection, chosen = self._inspection, self._inspection.model.selection
        self.show_hierarchy(
            inspection.shown.hierarchy if inspection.shown else None, inspection.notice
        )
        name = "" if inspection.posed is None else inspection.posed.problem.name
        self.title = brief_name(name) or _UNNAMED
        self.note_changed.emit()
        self._spans = _spans(inspection)
        awaited = inspection.sampling.search.running  # the cells then stay put when the bands come
        self.right_margin = 136 if self._spans is not None or awaited else 0
        cells = [chosen.pair] if chosen.pair else []
        if inspection.shown is not None and chosen.node is not None:
            for flows in flows_of(inspection.shown.hierarchy.problem, chosen.node):
                cells += zip(
                    *(ends[:_PARTNERS].tolist() for ends in (flows.tails, flows.heads)), strict=True
                )
        self.mark(cells, chosen.node)

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        super().paint(painter, rect)
        shown, grid = self._inspection.shown, self.grid
        if shown is None or self.matrix is None or not self.with_blocks:
            return
        blocks, n = shown.blocks, len(self.order)
        if (blocks.order == self.order).all():
            painter.setClipRect(grid.frame.adjusted(-1, -1, 1, 1), Qt.ClipOperation.IntersectClip)
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.setPen(pen(self.theme.ink, 1.4))
            for start, size in zip(blocks.starts.tolist(), blocks.sizes.tolist(), strict=True):
                first = n - start - size if self._switch.isChecked() else start
                painter.drawRect(grid.cell(first, first) | grid.cell(*[first + size - 1] * 2))

    def paint_margin(self, painter: QPainter, rect: QRectF) -> None:
        spans, shown, theme = self._spans, self._inspection.shown, self.theme
        if spans is None or shown is None:
            return
        n, chosen = len(self.order), self._inspection.model.selection.node
        frame = rect.adjusted(12, 0, 0, 0)
        x = Axis(0.5, n + 0.5, whole=True, marked=(1, n))
        y = Axis(frame.top(), frame.bottom(), hidden=True, reverse=True)  # the matrix sets the rows
        chart = Chart(rect.adjusted(0, -18, 8, 22), x, y, frame)
        tops, bottoms = np.array([self.row_span(node) for node in range(n)]).T
        if chosen is not None:
            chart.bars((x.low, x.high), (tops[chosen], bottoms[chosen]), theme.faint)
        seen = np.flatnonzero((bottoms > y.low) & (tops < y.high))
        middles, half = (tops + bottoms)[seen] / 2, np.clip(bottoms[0] - tops[0] - 1.5, 0.6, 14) / 2
        ys, places = (middles - half, middles + half), shown.hierarchy.position[seen] + 1
        beyond = 0.5 + 0.5 * n / frame.width()  # half a place, and half a pixel so that it is seen
        ranges = spans.first[seen] + 1 - beyond, spans.last[seen] + 1 + beyond
        chart.bars(ranges, ys, theme.tint(theme.best, 0.55))
        chart.segments((places, places), ys, theme.ink)
        chart.curve([x.low, x.low, x.high, x.high], [y.high, y.low, y.low, y.high], theme.border, 1)
        chart.text((n + 1) / 2, y.low, spans.title, theme.muted, CENTRE, rise=9, size=SMALL - 2)
        chart.draw(painter)

    def tooltip(self, at: QPointF) -> str:
        spans, frame = self._spans, self.grid.frame
        inside = at.x() > frame.right() and frame.top() <= at.y() < frame.bottom()
        if spans is None or self.matrix is None or not (self.right_margin and inside):
            return super().tooltip(at)
        place = min(int(self.grid.place(at).y()), len(self.order) - 1)
        node = self.order[-1 - place if self._switch.isChecked() else place]
        places = span(spans.first[node] + 1, spans.last[node] + 1)
        return f"{self.grid.labels[node]}\nat {places} {spans.where}"
