"""A draft's matrix as a table to type in."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from lopviz.gui.widgets.table import ROOT, Index, Role
from lopviz.gui.widgets.text import plain_tooltip, text_width
from lopviz.gui.widgets.theme import BODY, look
from lopviz.teaching.draft import Draft
from lopviz.text import all_digits, elide

_ROW_NAME = 14  # characters


class Cells(QAbstractTableModel):
    """A draft's weights. Typing changes nothing here; it is passed on, to come back as a draft."""

    typed = Signal(object, str)  # the arc, and the text for its weight

    draft = Draft()

    def set_draft(self, draft: Draft) -> None:
        if draft.labels != self.draft.labels:
            self.beginResetModel()
            self.draft = draft
            self.endResetModel()
        elif draft.n:  # without a reset, the current cell stays
            self.draft = draft
            self.dataChanged.emit(self.index(0, 0), self.index(draft.n - 1, draft.n - 1))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.draft.n

    def columnCount(self, parent: Index = ROOT) -> int:
        return self.rowCount(parent)

    def flags(self, index: Index) -> Qt.ItemFlag:
        usual = super().flags(index)
        return usual if index.row() == index.column() else usual | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        weight = self.draft.rows[index.row()][index.column()]
        if role in (Role.DisplayRole, Role.EditRole):
            return all_digits(weight) if weight else ""
        if role == Role.BackgroundRole and index.row() == index.column():
            return look().theme.faint
        return Qt.AlignmentFlag.AlignCenter if role == Role.TextAlignmentRole else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self.typed.emit((index.row(), index.column()), str(value))
        return True

    def headerData(self, section: int, side: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if section >= self.draft.n:
            return None
        label = self.draft.labels[section]
        if role == Role.DisplayRole:
            return elide(label, 7 if side == Qt.Orientation.Horizontal else _ROW_NAME)
        return plain_tooltip(label) if role == Role.ToolTipRole else None


class Table(QTableView):
    """A square of cells to edit, and so not the list of rows that `widgets.table` is."""

    cleared = Signal(object)  # these arcs
    opened = Signal(object)  # a node to rename

    def __init__(self) -> None:
        super().__init__()
        self.cells, self._digits = Cells(self), 2
        self.setModel(self.cells)
        self.setAccessibleName("Matrix")
        self.setCornerButtonEnabled(False)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
            header.sectionDoubleClicked.connect(self._open)

    def set_draft(self, draft: Draft) -> None:
        self.cells.set_draft(draft)
        self._digits = min(max([2, *(len(all_digits(w)) for row in draft.rows for w in row)]), 10)
        self._fit_type()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_type()

    def _fit_type(self) -> None:
        """As large as the cells allow, for the back row; never smaller than usual."""
        cells, usual = self.cells.draft.n + 1.5, (BODY - 1) * look().scale
        room = min(0.45 * self.height() / cells, 1.3 * (self.width() / cells - 14) / self._digits)
        size = round(max(usual, min(room, 32)))
        if (sheet := f"* {{ font-size: {size}px; }}") != self.styleSheet():
            self.setStyleSheet(sheet)
        least = round(text_width("0" * self._digits, size)) + 14
        self.horizontalHeader().setMinimumSectionSize(least)
        self.verticalHeader().setMinimumSectionSize(round(1.6 * size))
        names = (text_width(elide(label, _ROW_NAME), size) for label in self.cells.draft.labels)
        self.verticalHeader().setFixedWidth(round(max(names, default=0)) + 16)

    def _open(self, node: int) -> None:
        self.opened.emit(node)

    def commit(self) -> None:
        """Take what is still being typed into a cell."""
        if self.state() == self.State.EditingState and (field := self.viewport().focusWidget()):
            self.commitData(field)
            self.closeEditor(field, self.itemDelegate().EndEditHint.NoHint)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.cleared.emit([(cell.row(), cell.column()) for cell in self.selectedIndexes()])
        else:
            super().keyPressEvent(event)
