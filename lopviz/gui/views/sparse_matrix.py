"""A large digraph as a matrix in the best ordering: a dot for each arc."""

from __future__ import annotations

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QWidget

from lopviz.gui.canvas.heatmap.grid import Cells
from lopviz.gui.canvas.marks import draw_key
from lopviz.gui.canvas.viewport import Viewport
from lopviz.gui.state.model import Model
from lopviz.gui.views.base import ModelView
from lopviz.gui.views.marks import Marks
from lopviz.gui.views.tooltips import arc_tooltip
from lopviz.gui.widgets.text import CENTRE, RIGHT, draw_notice, draw_text, text_width
from lopviz.gui.widgets.theme import SMALL, Theme, pen
from lopviz.polyhedra.cut import Arc
from lopviz.problem import Ints, Problem, positions
from lopviz.trace.beats import Beat

_DOT = 2.5  # the least side of a cell; more nodes than fit share cells
_NAMED = 13  # from this side on, rows carry their names


class SparseMatrixView(ModelView):
    """Rows are tails and columns heads, so the feedback arcs lie below the diagonal."""

    title = "Sparse matrix"

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self.grid = Cells()  # as last painted
        self._problem: Problem | None = None
        self._order: Ints = np.zeros(0, np.intp)
        self._position: Ints = self._order
        self._rows: Ints = self._order
        self._columns: Ints = self._order
        self._image: tuple[object, QImage] | None = None
        self._marks, self._caption = Marks(), ""
        self.input_order = self.offer("Input order", self.invalidate, False)
        self.viewport = Viewport(self, haste=2)
        self.viewport.clicked.connect(self._click)
        self.viewport.double_clicked.connect(self.viewport.fit)
        self.offer("Undo the zoom", self.viewport.fit)

    def follow(self) -> None:
        model, problem = self.model, self.model.problem
        fresh, self._problem = problem is not self._problem, problem
        if problem is None:
            return
        as_read = self.input_order.isChecked() or model.round is None
        order = np.arange(problem.n) if as_read else model.order
        if fresh or not np.array_equal(order, self._order):
            self._order, self._position, self._image = order, positions(order), None
            self._rows = self._position[problem.arcs.tails]
            self._columns = self._position[problem.arcs.heads]
            below = int((self._rows > self._columns).sum())
            verb = "lies" if below == 1 else "lie"
            self._caption = f"{below:,} of {len(self._rows):,} arcs {verb} below the diagonal"
        if fresh:
            self.viewport.most = problem.n / 10
            self.viewport.fit()
        self._marks = Marks.of(model).in_beat(model)
        self.set_note("in input order" if as_read else "in the best ordering")

    def follow_beat(self) -> None:
        if (self.model.passed(Beat.CUT) > 0) != (self._marks.traced > 0):
            self.invalidate()

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        problem, theme = self._problem, self.theme
        if problem is None:
            return draw_notice(painter, rect, self.no_round, theme)
        grid = self.grid
        grid.span = problem.n / self.viewport.zoom
        named = (rect.height() - 64) / grid.span >= _NAMED
        left = max(text_width(f"{problem.n:,}", SMALL - 1), 64 * named) + 12
        side = max(min(rect.width() - left - 12, rect.height() - 64), 10)
        corner = QPointF(max(left, (rect.width() - side) / 2), (rect.height() - side - 24) / 2)
        grid.frame = box = QRectF(corner.x(), corner.y(), side, side)
        grid.look_through(self.viewport)
        painter.save()
        painter.setClipRect(box, Qt.ClipOperation.IntersectClip)
        painter.setPen(pen(theme.faint, max(1.0, grid.cell_width / 3)))
        painter.drawLine(self._at(-1, -1), self._at(problem.n, problem.n))
        self._paint_dots(painter, theme)
        self._paint_marks(painter, theme)
        painter.restore()
        painter.setPen(pen(theme.border))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(box)
        self._paint_axes(painter, problem, named)
        key = [("dot", theme.forward, "with the order"), ("dot", theme.backward, "against it")]
        if self._marks.arcs:
            key.append(("dot", self._marks.colour(theme), "chosen cut"))
        left = max(0.0, box.left() - 60)
        draw_key(painter, QRectF(left, box.bottom() + 3, rect.width() - left, 18), key, theme)
        at = QPointF(rect.center().x(), box.bottom() + 31)
        draw_text(painter, at, self._caption, theme.ink, SMALL, CENTRE, room=rect.width() - 8)
        return None

    def _at(self, row: float, column: float) -> QPointF:
        return self.grid.cell(row, column).center()

    def _paint_dots(self, painter: QPainter, theme: Theme) -> None:
        grid = self.grid
        share = max(math.ceil(_DOT / grid.cell_width), 1)  # nodes to a cell
        cells = math.ceil(grid.span / share) + 1
        left, top = int(grid.first.x() // share), int(grid.first.y() // share)
        if self._image is None or self._image[0] != (share, cells, left, top, theme):
            rows, columns = self._rows // share - top, self._columns // share - left
            seen = (np.minimum(rows, columns) >= 0) & (np.maximum(rows, columns) < cells)
            pixels, against = np.zeros((cells * cells, 4), np.uint8), self._rows > self._columns
            slots = rows * cells + columns
            for which, colour in ((~against, theme.forward), (against, theme.backward)):
                pixels[slots[seen & which], :3] = colour.red(), colour.green(), colour.blue()
            counts = np.bincount(slots[seen], minlength=cells**2)
            lit = np.flatnonzero(counts)
            depth = np.log(counts[lit] + 1) / np.log(max(counts.max(), 1) + 1)
            palest = 0.65 if len(lit) < cells**2 / 4 else 0.0  # a lone dot must be seen
            pixels[lit, 3] = 255 * (palest + (1 - palest) * depth)
            image = QImage(pixels.tobytes(), cells, cells, QImage.Format.Format_RGBA8888).copy()
            self._image = (share, cells, left, top, theme), image
        side = cells * share * grid.cell_width
        box = QRectF(grid.x(left * share), grid.y(top * share), side, side)
        painter.drawImage(box, self._image[1])

    def _paint_marks(self, painter: QPainter, theme: Theme) -> None:
        marks, box, position = self._marks, self.grid.frame, self._position
        if (node := self.model.selection.node) is not None:
            at = self._at(position[node], position[node])
            painter.setPen(pen(theme.ink, 0.7))
            painter.drawLine(QLineF(box.left(), at.y(), box.right(), at.y()))
            painter.drawLine(QLineF(at.x(), box.top(), at.x(), box.bottom()))
        radius = max(3.5, 0.75 * self.grid.cell_width)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for stroke in (pen(theme.panel, 4), pen(marks.colour(theme), 1.8)):
            painter.setPen(stroke)
            for tail, head in marks.arcs[:300] if marks.traced else ():
                painter.drawEllipse(self._at(position[tail], position[head]), radius, radius)
        if marks.pair is not None:
            painter.setPen(pen(theme.ink, 2))
            painter.drawEllipse(self._at(*position[list(marks.pair)]), radius + 2, radius + 2)

    def _paint_axes(self, painter: QPainter, problem: Problem, named: bool) -> None:
        """Positions in the order, from 1; names in place of the rows' where they fit."""
        box, colour = self.grid.frame, self.theme.muted
        rough = (text_width(f"{problem.n:,}", SMALL - 1) + 22) / self.grid.cell_width
        power = 10 ** math.floor(math.log10(max(rough, 1)))
        step = next(k * power for k in (1, 2, 5, 10) if k * power >= rough)
        for axis, pitch in enumerate((step, 1 if named else step)):
            first = self.grid.first.y() if axis else self.grid.first.x()
            low = math.ceil((first + 0.5) / pitch) * pitch
            for place in range(low, int(first + self.grid.span + 0.5) + 1, pitch):
                at, text = self._at(place - 1, place - 1), f"{place:,}"
                if axis == 0:
                    x = min(at.x(), box.right() + 10 - text_width(text, 11) / 2)
                    draw_text(painter, QPointF(x, box.top() - 9), text, colour, 11, CENTRE)
                    continue
                text = problem.labels[self._order[place - 1]] if named else text
                at = QPointF(box.left() - 5, min(at.y(), box.bottom() - 5))
                draw_text(painter, at, text, colour, 11, RIGHT, room=box.left() - 6)

    def arc_at(self, at: QPointF) -> Arc | None:
        """The arc nearest to `at`, if one is near; a feedback arc rather than another."""
        if not len(self._rows) or not self.grid.frame.contains(at):
            return None
        cell, place = self.grid.cell_width, self.grid.place(at)
        column, row = place.x() - 0.5, place.y() - 0.5
        apart = np.maximum(np.abs(self._rows - row), np.abs(self._columns - column)) * cell
        near = np.flatnonzero(apart <= max(cell / 2, 4))
        if not len(near):
            return None
        arc = near[(apart[near] - 2 * (self._rows[near] > self._columns[near])).argmin()]
        return int(self._order[self._rows[arc]]), int(self._order[self._columns[arc]])

    def tooltip(self, at: QPointF) -> str:
        arc = self.arc_at(at)
        return "" if arc is None else arc_tooltip(self.model, arc)

    def _click(self, at: QPointF) -> None:
        self.model.select(pair=self.arc_at(at), node=None)
