"""The one table: sortable, with text made only for the rows in sight, and drawn as vectors."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    QPointF,
    QRectF,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from lopviz.gui.widgets.text import (
    CENTRE,
    LEFT,
    RIGHT,
    draw_notice,
    draw_text,
    plain_tooltip,
    text_width,
)
from lopviz.gui.widgets.theme import SMALL, font, look
from lopviz.problem import Floats, Ints
from lopviz.text import elide, number

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
_Flag = Qt.AlignmentFlag
_FLAGS = {LEFT: _Flag.AlignLeft, CENTRE: _Flag.AlignHCenter, RIGHT: _Flag.AlignRight}


@dataclass(frozen=True)
class Column:
    """A column's heading, and functions from a row's key to what its cell shows."""

    title: str
    text: Callable[[int], str]
    widest: str | None = None  # a sample of its width; None takes the room that is left
    rank: Any = None  # by key, what it is sorted on, or a function that gives all of that
    numeric: bool = False
    about: str = ""  # the heading's tooltip
    tip: Callable[[int], str] | None = None  # a cell's tooltip, if not its whole text
    colour: Callable[[int], QColor] | None = None
    bold: Callable[[int], bool] | None = None
    needs: float = 0  # it is left out of a table narrower than this many type sizes


def amounts(title: str, values: Floats, about: str = "") -> Column:
    """A column of figures with one number of decimals, so that their digits line up."""
    largest = float(np.abs(values).max(initial=0))
    whole = largest >= 1e4 or bool((values == np.rint(values)).all())
    decimals = 0 if whole else 4 if largest < 10 else 2

    def text(value: float) -> str:
        if value and not 10.0**-decimals / 2 < abs(value) < 1e15:
            return number(value, 2) if 1e-3 <= abs(value) < 1 else f"{value:.1e}".replace("-", "−")
        return f"{value:,.{decimals}f}".replace("-", "−")

    return Column(title, lambda key: text(values[key]), f"−{text(largest)}", -values, True, about)


class _Rows(QAbstractTableModel):
    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self._table = table

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._table.keys)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._table.columns)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        table = self._table
        column, key = table.columns[index.column()], int(table.keys[index.row()])
        if role == Role.DisplayRole:
            return elide(column.text(key), 300)
        if role == Role.ToolTipRole and (column.tip or not column.numeric):
            return plain_tooltip(column.tip(key) if column.tip else elide(column.text(key), 160))
        return None

    def headerData(self, at: int, along: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if along != Qt.Orientation.Horizontal or at >= len(self._table.columns):
            return None
        if role == Role.DisplayRole:
            return self._table.heading(at)
        if role == Role.FontRole:
            return font(self._table.type_size - 1)
        if role == Role.TextAlignmentRole:
            return _FLAGS[self._table.alignment(at)] | _Flag.AlignVCenter
        return plain_tooltip(self._table.columns[at].about) if role == Role.ToolTipRole else None


class _TickableRows(_Rows):
    """Rows with a box to tick. Other tables are spared `flags`, which Qt calls very often."""

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsUserCheckable

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role != Role.CheckStateRole or index.column():
            return super().data(index, role)
        ticked = self._table.keys[index.row()] in self._table.ticked
        return Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self._table.tick(self._table.ticked ^ {int(self._table.keys[index.row()])})
        return True


class _Cell(QStyledItemDelegate):
    """Paints a cell in a third of the style's time."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        table, theme, rect = self.parent(), look().theme, QRectF(option.rect)
        assert isinstance(table, Table)
        place, key = index.column(), int(table.keys[index.row()])
        column = table.columns[place]
        chosen = bool(option.state & QStyle.StateFlag.State_Selected)
        if (shade := table.shade(key, chosen)) is not None:
            painter.fillRect(rect, shade)
        elif chosen:
            painter.fillRect(rect, option.palette.highlight())
        align, room = table.alignment(place), rect.width() - 8
        at = QPointF(rect.left() + 4 + align * room, rect.center().y())
        ink = column.colour(key) if column.colour else theme.ink
        size, bold = table.type_size, column.bold is not None and column.bold(key)
        draw_text(painter, at, column.text(key), ink, size, align, bold=bold, room=room)


class Table(QTableView):
    """A table whose rows are known by whole numbers, their keys, however the user sorts them."""

    chosen = Signal(int)  # the key of the row that the user went to
    ticks_changed = Signal()

    def __init__(self, name: str, sorted_by: str = "", tickable: bool = False) -> None:
        super().__init__()
        self.notice = ""  # shown while there are no rows
        self.columns: Sequence[Column] = ()
        self.keys: Ints = np.arange(0)  # as the rows stand
        self.current: int | None = None  # the key that is chosen or marked
        self.ticked: set[int] = set()
        self._tickable = tickable
        self._unsorted: Ints = self.keys
        self._sorted_by, self._backwards = sorted_by, False
        self._following = False
        self._scale: float | None = None
        self._rows = _TickableRows(self) if tickable else _Rows(self)
        self.setModel(self._rows)
        self.setItemDelegate(_Cell(self))
        if tickable:  # the style draws the boxes
            self.setItemDelegateForColumn(0, QStyledItemDelegate(self))
        self.setAccessibleName(name)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(10)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setMinimumSectionSize(16)
        self.horizontalHeader().sectionClicked.connect(self._sort_by)
        self.selectionModel().selectionChanged.connect(self._choose)
        look().changed.connect(self._fit)
        self._fit()

    @property
    def type_size(self) -> float:
        return SMALL * (self._scale or look().scale)

    def set_scale(self, scale: float) -> None:
        """Take the size of type from a view that holds the table."""
        self._scale = scale
        self._fit()

    def shade(self, key: int, chosen: bool) -> QColor | None:
        """The colour behind a row, if it is not the usual one. Override it."""
        return None

    def fill(self, columns: Sequence[Column], keys: Ints) -> None:
        """Show a row for each of `keys`, in that order until the user sorts them."""
        scrolled, self._unsorted = self.verticalScrollBar().value(), keys
        rank = next((each.rank for each in columns if each.title == self._sorted_by), None)
        if rank is not None:
            keys = keys[np.asarray(rank() if callable(rank) else rank)[keys].argsort(kind="stable")]
            keys = keys[::-1] if self._backwards else keys
        self._rows.beginResetModel()
        self.columns, self.keys = columns, keys
        self._rows.endResetModel()
        self._fit()
        if scrolled:
            self.updateGeometries()
            self.verticalScrollBar().setValue(scrolled)
        if self.current is not None:
            self.mark(self.current, scroll=False)

    def clear(self, notice: str = "") -> None:
        """Take out all rows, and say `notice` for as long as there are none."""
        self.notice, self.current = notice, None
        self.fill((), np.arange(0))

    def mark(self, key: int | None, scroll: bool = True) -> None:
        """Select a row without `chosen` being sent."""
        self.current, self._following = key, True
        hits = [] if key is None else np.flatnonzero(self.keys == key).tolist()
        at = max(0, self.currentIndex().column())
        self.setAutoScroll(False)
        self.setCurrentIndex(self._rows.index(hits[0], at) if hits else ROOT)
        self.setAutoScroll(True)
        if scroll and hits:
            self.scrollTo(self.currentIndex())
        self._following = False
        self.viewport().update()

    def tick(self, keys: set[int]) -> None:
        """Tick just these rows of a tickable table."""
        self.ticked = keys
        self.viewport().update()
        self.ticks_changed.emit()

    def heading(self, at: int) -> str:
        """A column's title. It holds the sign of sorting, as Qt's takes room in every column."""
        title = self.columns[at].title
        if title and title == self._sorted_by:
            return f"{title} {'▴' if self._backwards else '▾'}"
        return title

    def alignment(self, at: int) -> float:
        """A figure just ahead of a name is centred, or the two would read as one."""
        if not self.columns[at].numeric:
            return LEFT
        return RIGHT if all(after.numeric for after in self.columns[at + 1 : at + 2]) else CENTRE

    def _choose(self) -> None:
        if not self._following and (selected := self.selectionModel().selectedRows()):
            self.current = int(self.keys[selected[0].row()])
            self.chosen.emit(self.current)

    def _sort_by(self, at: int) -> None:
        if (column := self.columns[at]).rank is not None:
            self._backwards = column.title == self._sorted_by and not self._backwards
            self._sorted_by = column.title
            self.fill(self.columns, self._unsorted)
            self.scrollToTop()

    def _fit(self) -> None:
        size, header, mode = self.type_size, self.horizontalHeader(), QHeaderView.ResizeMode
        self.setFont(font(size))
        self.verticalHeader().setDefaultSectionSize(round(1.7 * size))
        for at, column in enumerate(self.columns):
            header.setSectionHidden(at, self.width() < column.needs * size)
            header.setSectionResizeMode(at, mode.Stretch if column.widest is None else mode.Fixed)
            if column.widest is not None:
                width = max(text_width(column.widest, size), text_width(self.heading(at), size - 1))
                box = 24 if self._tickable and at == 0 else 0
                header.resizeSection(at, round(width) + 11 + box)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not len(self.keys):
            with QPainter(self.viewport()) as painter:
                draw_notice(painter, self.viewport().rect().toRectF(), self.notice, look().theme)
