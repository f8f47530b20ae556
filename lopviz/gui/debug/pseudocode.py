"""A routine's pseudocode, with the current line marked and how often each line has run."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QBrush, QFontDatabase, QFontMetricsF, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from lopviz.gui.widgets.text import plain_tooltip
from lopviz.gui.widgets.theme import SMALL, look

MARK, CODE, COUNT = range(3)
_MARK_DIGITS, _COUNT_DIGITS = 2.5, 9  # the widths of those columns


class Pseudocode(QTableWidget):
    line_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__(0, 3)
        self.line: int | None = None
        self._lines: Sequence[str] = ()
        self.setAccessibleName("Pseudocode")
        self.setShowGrid(False)
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.setSelectionMode(self.SelectionMode.NoSelection)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setTabKeyNavigation(False)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setToolTip("Double-click a line to run to it. The figures count each line's steps.")
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.hide()
            header.setMinimumSectionSize(4)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.horizontalHeader().setSectionResizeMode(CODE, QHeaderView.ResizeMode.Stretch)
        self.cellActivated.connect(self.line_chosen)
        look().changed.connect(self._restyle)
        self._restyle()

    def show_code(self, lines: Sequence[str], source: bool = False) -> None:
        """Pseudocode is wrapped. Python `source` is not, as that would hide its structure."""
        if lines == self._lines:
            return
        self.mark(None)
        self._lines = lines
        self.setRowCount(0)
        self.setWordWrap(not source)
        self.setRowCount(len(lines))
        for row, line in enumerate(lines):
            spared = (len(line) - len(line.lstrip(" "))) // 2 if source else 0
            for column, text in enumerate(("", line[spared:], "")):
                self.setItem(row, column, QTableWidgetItem(text))
            if source:
                self._cell(row, CODE).setToolTip(plain_tooltip(f"{row + 1}: {line.strip()}"))
            right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            self._cell(row, COUNT).setTextAlignment(right)
        self._fit()
        self.resizeRowsToContents()
        self.updateGeometries()  # or the first marked line could not be scrolled to

    def show_counts(self, counts: Mapping[int | None, int]) -> None:
        for row in range(self.rowCount()):
            self._cell(row, COUNT).setText(f"{counts[row]:,}" if row in counts else "")

    def mark(self, line: int | None) -> None:
        line = line if line is not None and 0 <= line < self.rowCount() else None
        theme = look().theme
        for row, on in ((self.line, False), (line, True)):
            if row is not None:
                self._cell(row, MARK).setText("▶" if on else "")
                brush = QBrush(theme.tint(theme.highlight, 0.2)) if on else QBrush()
                for column in range(self.columnCount()):
                    self._cell(row, column).setBackground(brush)
        moved, self.line = line != self.line, line
        if moved:
            self._reveal()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()
        self._reveal()

    def _reveal(self) -> None:
        if self.line is not None:
            self.scrollToItem(self._cell(self.line, CODE), self.ScrollHint.PositionAtCenter)

    def _cell(self, row: int, column: int) -> QTableWidgetItem:
        item = self.item(row, column)
        assert item is not None
        return item

    def _restyle(self) -> None:
        self._fit()
        self.mark(self.line)

    def _fit(self) -> None:
        """The type shrinks a little before pseudocode wraps, which would hide its nesting."""
        face = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        longest = max(map(len, self._lines), default=0) if self.wordWrap() else 0
        for size in range(SMALL + 1, SMALL - 3, -1):
            face.setPixelSize(round(size * look().scale))
            digit = QFontMetricsF(face).horizontalAdvance("0")
            if (_MARK_DIGITS + longest + 2 + _COUNT_DIGITS) * digit <= self.width():
                break
        self.setFont(face)
        self.setColumnWidth(MARK, round(_MARK_DIGITS * digit))
        self.setColumnWidth(COUNT, round(_COUNT_DIGITS * digit))
