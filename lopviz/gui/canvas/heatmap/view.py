"""A square matrix in any order, with labels, a legend, zoom and sliding rows."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lopviz.gui.canvas.cached_layer import Layer
from lopviz.gui.canvas.heatmap.cells import cell_colours, draw_cells, draw_entries
from lopviz.gui.canvas.heatmap.grid import Grid
from lopviz.gui.canvas.heatmap.scale import HeatScale, draw_legend
from lopviz.gui.canvas.view import Glide, View
from lopviz.gui.canvas.viewport import Viewport
from lopviz.gui.widgets.text import CENTRE, LEFT, draw_notice, draw_paragraph, draw_text, text_width
from lopviz.gui.widgets.theme import SMALL, pen
from lopviz.layout.tags import tags_for
from lopviz.polyhedra.cut import Arc
from lopviz.problem import Floats, Ints, positions
from lopviz.text import elide, number


class Heatmap(View):
    """Rows supply and columns use. Nodes are indices into the matrix as it was given."""

    title = "Matrix"
    cell_clicked = Signal(int, int)  # the supplier and the user
    node_clicked = Signal(int)  # on its label or its diagonal cell
    node_dropped = Signal(int, int)  # its label was dragged to this position in the order

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.caption = ""
        self.reading = ""  # a second line, on how to read the cells
        self.notice = ""  # shown while there is no matrix
        self.draggable = False
        self.right_margin = 0.0  # room for `paint_margin`
        self.most_shapes = 500  # rows; a larger matrix is an image in a vector file too
        self._lower = False
        self.matrix: Floats | None = None
        self.order: Ints = np.arange(0)
        self._position: Ints = self.order
        self.grid = Grid((), ())
        self._cells: Sequence[Arc] = ()
        self._node: int | None = None
        self._drop: int | None = None
        self._still, self._version = Layer(), 0
        self._slide = Glide(self, 650)  # of each node's place
        self.viewport = viewport = Viewport(self, grab=self._grab)
        viewport.clicked.connect(self._click)
        viewport.double_clicked.connect(viewport.fit)
        viewport.carried.connect(self._carry)
        viewport.put_down.connect(self._put_down)
        self.offer("Zoom in", lambda: viewport.zoom_at(self.grid.frame.topLeft(), 1.6))
        self.offer("Show the whole matrix", viewport.fit)

    def show_matrix(
        self,
        matrix: Floats | None,
        labels: Sequence[str] = (),
        order: ArrayLike | None = None,
        scale: HeatScale | None = None,
    ) -> None:
        """With the same labels as before, rows and columns slide to their new places."""
        if matrix is None:
            self.matrix = None
            return self.update()
        order = np.arange(len(matrix)) if order is None else np.asarray(order, int)
        if same := self.matrix is not None and tuple(labels) == self.grid.labels:
            if matrix is self.matrix and np.array_equal(order, self.order):
                return None
        else:
            labels = tuple(labels)
            self.grid = Grid(labels, tags_for(labels))
            self.viewport.most = len(labels) / 3
            self.viewport.fit()
            self._cells, self._node = (), None
        if matrix is not self.matrix:
            self._heat = scale or HeatScale.of(matrix)
            self.matrix, self._levels = matrix, self._heat.levels(matrix)
        position = positions(order)
        (self._slide.move if same else self._slide.jump)(position.astype(float))
        self.order, self._position = order, position
        self._version += 1
        self._colours = cell_colours(self._levels, position)
        return self.update()

    def hold_slide(self, earlier: Ints | None, share: float = 1) -> None:
        """Stand `share` of the way from an `earlier` order to the one shown. None lets go."""
        self._slide.hold(None if earlier is None else share)
        if earlier is not None:
            self._slide.stop()
            self._slide.source = positions(earlier).astype(float)
        self.update()

    def set_lower(self, lower: bool) -> None:
        """Run the order from last to first, so that what goes with it lies below the diagonal."""
        self._lower = lower
        self.update()

    def mark(self, cells: Sequence[Arc] = (), node: int | None = None) -> None:
        """Outline these entries, and one node's row and column."""
        self._cells, self._node = cells, node
        self.update()

    def row_span(self, node: int) -> tuple[float, float]:
        """The top and the bottom of a node's row, as last painted."""
        place = self._places[node]
        return self.grid.y(place), self.grid.y(place + 1)

    def paint_margin(self, painter: QPainter, rect: QRectF) -> None:
        """Draw beside the rows, in `right_margin`."""

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        theme, grid = self.theme, self.grid
        if self.matrix is None:
            return draw_notice(painter, rect, self.notice, theme)
        below = 34 + 20 * bool(self.caption) + 15 * bool(self.reading)
        aside = 0.0  # a low, wide panel has the legend beside the cells
        if not self.right_margin and grid.tags is grid.labels and rect.height() > 170:
            spare = rect.width() - rect.height()
            aside = min(spare, 190) if spare > 100 and rect.height() < 420 else 0
        below = below if rect.height() > 200 and not aside else 0
        grid.span = len(self.order) / self.viewport.zoom
        field = rect.adjusted(4, 0, -8 - self.right_margin - aside, -below)
        grid.fit(field, not self.right_margin)
        grid.look_through(self.viewport)
        places = self._slide.now
        places = self._places = len(places) - 1 - places if self._lower else places
        legend = QRectF(field.right() + 4, 6, aside - 8, rect.height() - 12) if aside else None
        if below:
            top = min(rect.bottom() - below + 5, grid.frame.bottom() + 26)
            legend = QRectF(0, top, rect.width(), below)
        key = (
            self._version,
            places.tobytes(),
            grid.frame,
            grid.first,
            grid.span,
            self.caption,
            self.reading,
        )
        self._still.draw(painter, rect, key, partial(self._paint_cells, legend))
        painter.save()
        painter.setClipRect(grid.frame.adjusted(-1, -1, 1, 1), Qt.ClipOperation.IntersectClip)
        self._draw_marks(painter)
        painter.restore()
        strong = [v for cell in self._cells[:20] for v in cell]
        grid.draw_labels(
            painter, places, theme, strong if self._node is None else [self._node, *strong]
        )
        if self.right_margin:
            frame = grid.frame
            self.paint_margin(
                painter, QRectF(frame.right(), frame.top(), self.right_margin, frame.height())
            )
        return None

    def _paint_cells(self, legend: QRectF | None, painter: QPainter) -> None:
        grid, theme = self.grid, self.theme
        travel = np.abs(self._slide.target - self._slide.source).astype(int)
        draw_cells(painter, grid, self._colours, self._places, travel, theme, self.most_shapes)
        if self._slide.share == 1 and self.matrix is not None:
            painter.save()
            painter.setClipRect(grid.frame, Qt.ClipOperation.IntersectClip)
            draw_entries(painter, grid, self.matrix, self._levels, self._places, theme)
            painter.restore()
        if legend is not None:
            (self._draw_aside if legend.left() else self._draw_footer)(painter, legend)

    def _draw_marks(self, painter: QPainter) -> None:
        grid, places, n = self.grid, self._places, len(self.order)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(pen(self.theme.border))
        painter.drawRect(grid.frame)
        painter.setPen(pen(self.theme.ink, 1.8 if grid.cell_width > 12 else 1.3))
        grow = max(0.0, 3 - grid.cell_width / 2)
        for row, column in self._cells:
            painter.drawRect(
                grid.cell(places[row], places[column]).adjusted(-grow, -grow, grow, grow)
            )
        if self._node is not None:
            place = places[self._node]
            painter.setPen(pen(self.theme.ink))
            painter.drawRect(grid.cell(place, 0) | grid.cell(place, n - 1))
            painter.drawRect(grid.cell(0, place) | grid.cell(n - 1, place))
        if self.viewport.held is not None and self._drop is not None:
            y = grid.y(self._drop + (self._drop > places[self.viewport.held]))
            painter.setPen(pen(self.theme.ink, 3))
            painter.drawLine(QLineF(grid.frame.left(), y, grid.frame.right(), y))

    def _draw_aside(self, painter: QPainter, rect: QRectF) -> None:
        theme, left, width = self.theme, rect.left(), rect.width()
        top, room = rect.top() + 12, (rect.height() - 84) / 2
        draw_legend(painter, QRectF(left, top, width, 60), self._heat, theme)
        for k, (text, ink) in enumerate(((self.caption, theme.ink), (self.reading, theme.muted))):
            box = QRectF(left, top + 66 + k * room, width, room)
            draw_paragraph(painter, box, text, ink, SMALL, LEFT)

    def _draw_footer(self, painter: QPainter, rect: QRectF) -> None:
        theme, frame, top = self.theme, self.grid.frame, rect.top()
        width = min(max(frame.width(), 400), rect.width() - 20)
        left = min(max(frame.center().x() - width / 2, 10), rect.right() - 10 - width)
        draw_legend(painter, QRectF(left, top, width, 26), self._heat, theme)
        if self.caption:
            size = SMALL + 1 if text_width(self.caption, SMALL + 1) < width else SMALL - 1
            at = QPointF(left + width / 2, top + 37)
            draw_text(painter, at, self.caption, theme.ink, size, CENTRE, room=width + 12)
        if self.reading:
            at, room = QPointF(rect.center().x(), top + 53), rect.width() - 8
            size = SMALL - 1 if text_width(self.reading, SMALL - 1) < room else SMALL - 2
            draw_text(painter, at, self.reading, theme.muted, size, CENTRE, room=room)

    @property
    def scale_note(self) -> str:
        """What the legend's ramps leave unsaid."""
        if self.matrix is None:
            return ""
        parts = ["log scale"] * (self._heat.knee is not None)
        return ", ".join(parts + ["− is negative"] * self._heat.negative)

    def _nodes_at(self, at: QPointF) -> tuple[int | None, int | None]:
        """The nodes whose row and whose column are level with `at`."""
        if self.matrix is None:
            return None, None
        frame, place = self.grid.frame, self.grid.place(at)
        shown = self.order[::-1] if self._lower else self.order
        row, column = (
            int(shown[min(max(int(v), 0), len(shown) - 1)]) for v in (place.y(), place.x())
        )
        level, plumb = (
            frame.top() <= at.y() < frame.bottom(),
            frame.left() <= at.x() < frame.right(),
        )
        return row if level else None, column if plumb and at.y() < frame.bottom() + 17 else None

    def tooltip(self, at: QPointF) -> str:
        row, column = self._nodes_at(at)
        labels = self.grid.labels
        if row is None or column is None or self.matrix is None:
            node = column if row is None else row
            return "" if node is None else f"{labels[node]}\nposition {self._position[node] + 1}"
        way = "with" if self._position[row] < self._position[column] else "against"
        where = "on the diagonal, which does not count" if row == column else f"{way} the order"
        value = number(float(self.matrix[row, column]), 6)
        return f"{elide(labels[row], 90)} → {elide(labels[column], 90)}\n{value}, {where}"

    def _grab(self, at: QPointF) -> int | None:
        return self.grab_at(*self._nodes_at(at)) if self.draggable else None

    def grab_at(self, row: int | None, column: int | None) -> int | None:
        """The node that a drag carries. A row is held by its label or its diagonal cell."""
        return row if column in (None, row) else None

    def _click(self, at: QPointF) -> None:
        row, column = self._nodes_at(at)
        if row is not None and column is not None and row != column:
            self.cell_clicked.emit(row, column)
        elif row is not None or column is not None:
            self.node_clicked.emit(column if row is None else row)

    def _carry(self, _node: int, at: QPointF) -> None:
        self._drop = min(max(math.floor(self.grid.place(at).y()), 0), len(self.order) - 1)

    def _put_down(self, node: int) -> None:
        place, self._drop = self._drop, None
        if place is not None:
            self.node_dropped.emit(node, len(self.order) - 1 - place if self._lower else place)
