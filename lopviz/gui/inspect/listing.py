"""A sortable table whose rows are numbers, and whose text is made only for the rows in sight."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from lopviz.gui.widgets.text import draw_notice, plain_tooltip, text_width
from lopviz.gui.widgets.theme import SMALL, font, look
from lopviz.problem import Ints
from lopviz.text import elide, number

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_ROOT = QModelIndex()


@dataclass(frozen=True)
class Column:
    title: str
    text: Callable[[int], str]
    widest: str | None = None  # a sample of its width; None takes the room that is left
    rank: Any = None  # by key, what it is sorted on
    numeric: bool = False
    about: str = ""


def amounts(title: str, values: Any, about: str = "") -> Column:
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
    def __init__(self, listing: Listing) -> None:
        super().__init__(listing)
        self.columns: Sequence[Column] = ()
        self.keys: Ints = np.arange(0)
        self.tint: Callable[[int], QColor | None] | None = None
        self.sorted_by: tuple[str, bool] = ("", False)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.keys)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        column, key = self.columns[index.column()], int(self.keys[index.row()])
        if role == Role.DisplayRole:
            return elide(column.text(key), 300)
        if role == Role.ToolTipRole and not column.numeric:
            return plain_tooltip(elide(column.text(key), 160))
        if role == Role.BackgroundRole and self.tint is not None:
            return self.tint(key)
        return self._alignment(index.column()) if role == Role.TextAlignmentRole else None

    def _alignment(self, at: int) -> Qt.AlignmentFlag:
        """A figure just ahead of a name is centred, or the two would read as one."""
        flag = Qt.AlignmentFlag
        if not self.columns[at].numeric:
            return flag.AlignLeft | flag.AlignVCenter
        crowded = any(not after.numeric for after in self.columns[at + 1 : at + 2])
        return flag.AlignCenter if crowded else flag.AlignRight | flag.AlignVCenter

    def headerData(self, at: int, along: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if along != Qt.Orientation.Horizontal or at >= len(self.columns):
            return None
        column, (title, backwards) = self.columns[at], self.sorted_by
        if role == Role.DisplayRole:
            return column.title + (" ▴" if backwards else " ▾") * (title == column.title != "")
        if role == Role.FontRole:
            return font(SMALL * look().scale - 1)
        if role == Role.ToolTipRole:
            return plain_tooltip(column.about)
        return self._alignment(at) if role == Role.TextAlignmentRole else None


class Listing(QTableView):
    chosen = Signal(int)  # the key of the row that the user went to

    def __init__(self, name: str) -> None:
        super().__init__()
        self.notice = ""  # shown while there are no rows
        self.rows = _Rows(self)
        self._keys: Ints = np.arange(0)
        self._marked: int | None = None
        self._following = False
        self.setModel(self.rows)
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

    def fill(self, columns: Sequence[Column], keys: Ints) -> None:
        """`keys` are the rows as they stand until the user sorts them."""
        rows, scrolled, self._keys = self.rows, self.verticalScrollBar().value(), keys
        title, backwards = rows.sorted_by
        if (rank := next((c.rank for c in columns if c.title == title), None)) is not None:
            keys = keys[np.argsort(np.asarray(rank)[keys], kind="stable")][
                :: -1 if backwards else 1
            ]
        rows.beginResetModel()
        rows.columns, rows.keys = columns, keys
        rows.endResetModel()
        self._fit()
        self.updateGeometries()
        self.verticalScrollBar().setValue(scrolled)
        self.mark(self._marked, scroll=False)

    def clear(self, notice: str) -> None:
        self.notice = notice
        self.fill((), np.arange(0))

    def mark(self, key: int | None, scroll: bool = True) -> None:
        """Select a row without `chosen` being sent."""
        self._marked, self._following = key, True
        self.setAutoScroll(scroll)
        hits = [] if key is None else np.flatnonzero(self.rows.keys == key).tolist()
        self.setCurrentIndex(self.rows.index(hits[0], 0) if hits else _ROOT)
        self.setAutoScroll(True)
        if scroll and hits:
            self.scrollTo(self.currentIndex())
        self._following = False

    def _choose(self) -> None:
        if not self._following and (selected := self.selectionModel().selectedRows()):
            self._marked = int(self.rows.keys[selected[0].row()])
            self.chosen.emit(self._marked)

    def _sort_by(self, at: int) -> None:
        column = self.rows.columns[at]
        if column.rank is not None:
            self.rows.sorted_by = column.title, self.rows.sorted_by == (column.title, False)
            self.fill(self.rows.columns, self._keys)
            self.scrollToTop()

    def _fit(self) -> None:
        size, header = SMALL * look().scale, self.horizontalHeader()
        self.setFont(font(size))
        self.verticalHeader().setDefaultSectionSize(round(1.7 * size))
        mode = QHeaderView.ResizeMode
        for at, column in enumerate(self.rows.columns):
            header.setSectionResizeMode(at, mode.Stretch if column.widest is None else mode.Fixed)
            if column.widest is not None:
                title = column.title + " ▾" * (self.rows.sorted_by[0] == column.title != "")
                width = max(text_width(column.widest, size), text_width(title, size - 1))
                header.resizeSection(at, round(width) + 12)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not len(self.rows.keys):
            with QPainter(self.viewport()) as painter:
                draw_notice(painter, self.viewport().rect().toRectF(), self.notice, look().theme)
