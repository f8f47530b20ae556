"""A sheet's cells, with the block tinted and a range that can be dragged."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    QPoint,
    QRect,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QTableView

from lopviz.formats.figures import TEXT
from lopviz.formats.tables.grid import Grid
from lopviz.formats.tables.reading import Reading
from lopviz.gui.widgets.text import plain_tooltip
from lopviz.gui.widgets.theme import look, pen
from lopviz.source.area import Area, column_name
from lopviz.text import elide, number

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

_HANDLE = 4  # half the side of a corner's handle


def figure_tint() -> QColor:
    return look().theme.tint(look().theme.highlight, 0.22)


def label_tint() -> QColor:
    return look().theme.faint


def _figure(value: float) -> str:
    """Short enough for a column; the tooltip has all its digits."""
    return number(round(value) if 1000 <= abs(value) < 1e15 else value)


class SheetModel(QAbstractTableModel):
    def __init__(self, view: QTableView) -> None:
        super().__init__(view)
        self.grid = Grid([])
        self._marks: tuple[set[int], ...] = (set(), set(), set(), set())

    def show_grid(self, grid: Grid) -> None:
        self.beginResetModel()
        self.grid = grid
        self.endResetModel()

    def mark(self, reading: Reading | None) -> None:
        lines = reading and (
            reading.rows,
            reading.columns,
            reading.label_rows,
            reading.label_columns,
        )
        self._marks = tuple(map(set, lines or [()] * 4))

    def rowCount(self, parent: Index | None = None) -> int:
        return self.grid.height

    def columnCount(self, parent: Index | None = None) -> int:
        return self.grid.width

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role != Role.DisplayRole:
            return None
        return column_name(section) if orientation == Qt.Orientation.Horizontal else section + 1

    def data(self, index: Index, role: int = 0) -> Any:
        row, column = index.row(), index.column()
        if role == Role.DisplayRole:
            cell = self.grid.cell(row, column)
            if isinstance(cell, str):
                return elide(cell, 200)
            tint, year = self._tint(row, column), 1900 <= cell <= 2100 and cell % 1 == 0
            label = year if tint is None else tint == label_tint()
            return self.grid.label(row, column) if label else _figure(cell)
        if role == Role.ToolTipRole and (text := self.grid.label(row, column)):
            return plain_tooltip(elide(text, 400))
        if role == Role.BackgroundRole:
            return self._tint(row, column)
        if role == Role.ForegroundRole and self._marks[0] and self._tint(row, column) is None:
            return look().theme.muted
        if role == Role.TextAlignmentRole and self.grid.kinds[row, column] != TEXT:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return None

    def _tint(self, row: int, column: int) -> QColor | None:
        rows, columns, label_rows, label_columns = self._marks
        if row in rows and column in columns:
            return figure_tint()
        if (row in rows and column in label_columns) or (column in columns and row in label_rows):
            return label_tint()
        return None


class SheetView(QTableView):
    """Dragging a corner of the range moves that corner; dragging elsewhere draws a new range."""

    dragging = Signal(object)  # an Area, while the button is down
    dragged = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.cells = SheetModel(self)
        self.area: Area | None = None
        self._anchor: tuple[int, int] | None = None
        self._before: Area | None = None
        self._pointer = QPoint()
        self._scrolling = QTimer(self, interval=40)  # goes on while the pointer rests outside
        self._scrolling.timeout.connect(self._scroll_on)
        self.setModel(self.cells)
        self.setAccessibleName("The file's cells")
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setCornerButtonEnabled(False)
        self.setAutoScroll(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        metrics = self.fontMetrics()
        self.verticalHeader().setDefaultSectionSize(metrics.height() + 6)
        self.horizontalHeader().setDefaultSectionSize(metrics.horizontalAdvance("0") * 12)

    def present(self, grid: Grid, reading: Reading | None, area: Area | None) -> None:
        """Scrolls only to an area that the user has not just drawn."""
        other = grid is not self.cells.grid
        if other:
            self.cells.show_grid(grid)
            self._widen_labels(grid)
            self.horizontalHeader().setStretchLastSection(grid.width == 1)  # lines of text
        self.cells.mark(reading)
        if area and (other or area != self.area):
            self.doItemsLayout()
            self.verticalScrollBar().setValue(max(area.top - 4, 0) if area.top > 8 else 0)
            self._show_column(min(area.left, max(grid.width - 1, 0)))
        self.area = area
        self.viewport().update()

    def _show_column(self, column: int) -> None:
        """With as many whole columns ahead of it as leave room for some figures."""
        starts = list(map(self.horizontalHeader().sectionPosition, range(column + 1)))
        room = 0.7 * self.viewport().width()
        self.horizontalScrollBar().setValue(next(x for x in starts if starts[-1] - x <= room))

    def show_end(self) -> None:
        if self.area:
            row = min(self.area.bottom + 3, self.cells.grid.height - 1)
            column = min(self.area.right + 2, self.cells.grid.width - 1)
            self.scrollTo(self.cells.index(row, column))

    def _widen_labels(self, grid: Grid) -> None:
        usual = self.horizontalHeader().defaultSectionSize()
        for column in range(min(grid.width, 8)):
            rows = grid.texts[:300, column].nonzero()[0].tolist()
            widths = sorted(
                self.fontMetrics().horizontalAdvance(grid.label(r, column)[:60]) for r in rows
            )
            wanted = (
                widths[len(widths) * 3 // 4] + 16 if 3 * len(rows) > min(grid.height, 300) else 0
            )
            self.setColumnWidth(column, min(max(wanted, usual), 3 * usual))

    def _frame(self, area: Area) -> QRect:
        bottom = min(area.bottom, self.cells.grid.height - 1)
        right = min(area.right, self.cells.grid.width - 1)
        first = QPoint(self.columnViewportPosition(area.left), self.rowViewportPosition(area.top))
        last = QPoint(
            self.columnViewportPosition(right) + self.columnWidth(right) - 1,
            self.rowViewportPosition(bottom) + self.rowHeight(bottom) - 1,
        )
        return QRect(first, last)

    def _corners(self) -> list[tuple[QPoint, tuple[int, int]]]:
        """Each handle, with the cell that stays put while it is dragged."""
        area, grid = self.area, self.cells.grid
        if area is None or area.top >= grid.height or area.left >= grid.width:
            return []
        frame = self._frame(area)
        return [
            (frame.topLeft(), (area.bottom, area.right)),
            (frame.topRight(), (area.bottom, area.left)),
            (frame.bottomLeft(), (area.top, area.right)),
            (frame.bottomRight(), (area.top, area.left)),
        ]

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.area and (corners := self._corners()):
            colour = look().theme.highlight
            with QPainter(self.viewport()) as painter:
                painter.setPen(pen(colour, 2))
                painter.drawRect(self._frame(self.area))
                for point, _ in corners:
                    side = 2 * _HANDLE + 1
                    painter.fillRect(point.x() - _HANDLE, point.y() - _HANDLE, side, side, colour)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self.viewport().update()

    def _cell_at(self, point: QPoint) -> tuple[int, int]:
        bounds, grid = self.viewport().rect(), self.cells.grid
        row = self.rowAt(min(max(point.y(), 0), bounds.bottom()))
        column = self.columnAt(min(max(point.x(), 0), bounds.right()))
        return row if row >= 0 else grid.height - 1, column if column >= 0 else grid.width - 1

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton or not self.cells.grid.width:
            return
        self._pointer, self._before = event.position().toPoint(), self.area
        held = (
            anchor
            for point, anchor in self._corners()
            if (point - self._pointer).manhattanLength() <= 3 * _HANDLE
        )
        self._anchor = next(held, self._cell_at(self._pointer))
        if self.area and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._anchor = self.area.top, self.area.left
            self._stretch()
        self._scrolling.start()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._pointer = event.position().toPoint()
        self._stretch()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._scrolling.stop()
        held, self._anchor = self._anchor, None
        if held and self.area != self._before:
            self.dragged.emit(self.area)

    def _scroll_on(self) -> None:
        bounds, point = self.viewport().rect(), self._pointer
        dx = min(point.x(), 0) + max(point.x() - bounds.right(), 0)
        dy = min(point.y(), 0) + max(point.y() - bounds.bottom(), 0)
        if dx or dy:
            across, down = self.horizontalScrollBar(), self.verticalScrollBar()
            across.setValue(across.value() + 3 * dx)
            down.setValue(down.value() + (dy > 0) - (dy < 0) + int(dy / 20))
            self._stretch()

    def _stretch(self) -> None:
        if self._anchor is None:
            return
        (top, bottom), (left, right) = map(
            sorted, zip(self._anchor, self._cell_at(self._pointer), strict=True)
        )
        area = Area(top, left, bottom, right)
        if (top, left) != (bottom, right) and area != self.area:
            self.area = area
            self.viewport().update()
            self.dragging.emit(area)
