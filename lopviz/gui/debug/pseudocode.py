"""A routine's pseudocode or source, with the current line marked and how often each has run."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QBrush, QFontDatabase, QFontMetricsF, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from lopviz.debugging.listing import folded
from lopviz.gui.widgets.theme import SMALL, look

MARK, CODE, COUNT = range(3)
_MARGIN = 10  # pixels of a cell that hold no text
_Align = Qt.AlignmentFlag


class Pseudocode(QTableWidget):
    """No line is cut off: one that is too long goes on below, under its own indentation."""

    line_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__(0, 3)
        self.line: int | None = None
        self.failed_line: int | None = None
        self._lines: Sequence[str] = ()
        self._source = False
        self._count_digits = 0
        self._folded_to = 0  # characters
        self.setAccessibleName("Pseudocode")
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.setSelectionMode(self.SelectionMode.NoSelection)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setTabKeyNavigation(False)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setToolTip(
            "Double-click a line to run to it.\nThe figures are for the whole round: a loop's "
            "turns, an if's tests, and how often any other line acts."
        )
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.hide()
            header.setMinimumSectionSize(0)
        self.horizontalHeader().setSectionResizeMode(CODE, QHeaderView.ResizeMode.Stretch)
        self.cellActivated.connect(self.line_chosen)
        look().changed.connect(self._restyle)
        self._restyle()

    def show_code(self, lines: Sequence[str], source: bool = False) -> None:
        """Python `source` gets line numbers."""
        if lines == self._lines:
            return
        self.mark(None)
        self._lines, self._source, self._count_digits = lines, source, 0
        self.setRowCount(0)
        self.setRowCount(len(lines) + source)  # a blank row lets the last line scroll to the top
        for row in range(len(lines)):
            for column, alignment in enumerate(
                (_Align.AlignRight, _Align.AlignLeft, _Align.AlignRight)
            ):
                self.setItem(row, column, item := QTableWidgetItem())
                item.setTextAlignment(
                    alignment | (_Align.AlignTop if source else _Align.AlignVCenter)
                )
        self._restyle()

    def show_counts(self, counts: Mapping[int | None, int]) -> None:
        texts = [f"{counts[row]:,}×" if counts.get(row) else "" for row in range(len(self._lines))]
        for row, text in enumerate(texts):
            self._cell(row, COUNT).setText(text)
        if (digits := max(map(len, texts), default=0)) > self._count_digits:
            self._count_digits = digits
            self._fit()

    def mark(self, line: int | None, failed: int | None = None) -> None:
        """Mark the current line, and the one that raised an error. The current one is in sight."""
        before = self.line, self.failed_line
        rows = range(len(self._lines))
        self.line, self.failed_line = (row if row in rows else None for row in (line, failed))
        for row in (*before, self.line, self.failed_line):
            if row is not None:
                self._dress(row)
        if before != (self.line, self.failed_line):
            self._reveal()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()
        self._reveal()

    def _dress(self, row: int) -> None:
        theme, sign, brush = look().theme, "", QBrush()
        if row == self.failed_line:
            sign, brush = "✕", QBrush(theme.tint(theme.backward, 0.22))
        elif row == self.line:
            sign, brush = "▶", QBrush(theme.tint(theme.highlight, 0.2))
        self._cell(row, MARK).setText(f"{sign}{row + 1}" if self._source else sign)
        self._cell(row, MARK).setForeground(theme.ink if sign else theme.muted)
        for column in range(self.columnCount()):
            self._cell(row, column).setBackground(brush)

    def _reveal(self) -> None:
        """A line that failed goes to the top, for the error's message floats over the bottom."""
        if self._source:
            self.setRowHeight(len(self._lines), 0 if self.failed_line is None else self.height())
            self.updateGeometries()
        if self.line is not None:
            self.scrollToItem(self._cell(self.line, CODE), self.ScrollHint.PositionAtCenter)
        elif self.failed_line is not None:
            above = self._cell(max(self.failed_line - 2, 0), CODE)
            self.scrollToItem(above, self.ScrollHint.PositionAtTop)

    def _cell(self, row: int, column: int) -> QTableWidgetItem:
        item = self.item(row, column)
        assert item is not None
        return item

    def _restyle(self) -> None:
        self._folded_to = 0
        for row in range(len(self._lines)):
            self._dress(row)
        self._fit()

    def _fit(self) -> None:
        """The type shrinks a little before lines are folded. The scroll bar always has its room."""
        face = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        lines = [_half_indented(line) if self._source else line for line in self._lines]
        marks = 1.5 + (len(str(len(lines))) if self._source else 0)
        width = self.width() - self.verticalScrollBar().sizeHint().width() - 3 * _MARGIN
        for size in range(SMALL + 1, SMALL - 2, -1):
            face.setPixelSize(round(size * look().scale))
            digit = QFontMetricsF(face).horizontalAdvance("0")
            room = max(int(width / digit - marks - self._count_digits), 16)
            if max(map(len, lines), default=0) <= room:
                break
        self.setColumnWidth(MARK, round(marks * digit) + _MARGIN)
        self.setColumnWidth(COUNT, round(self._count_digits * digit) + _MARGIN)
        if (room, face) != (self._folded_to, self.font()):
            self._folded_to = room
            self.setFont(face)
            height, leading = self.fontMetrics().lineSpacing(), 2 if self._source else 5
            for row, line in enumerate(lines):
                parts = folded(line, room)
                self._cell(row, CODE).setText("\n".join(parts))
                self.setRowHeight(row, len(parts) * height + leading)
            self.updateGeometries()  # or the marked line could not be scrolled to
            self._reveal()


def _half_indented(line: str) -> str:
    return line[(len(line) - len(line.lstrip(" "))) // 2 :].rstrip()
