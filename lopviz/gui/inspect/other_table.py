"""The choice of a table to compare with: another sheet of this file, or any file."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFileDialog, QPushButton, QWidget

from lopviz.formats.content import load
from lopviz.formats.preview import Preview, look_at
from lopviz.gui.importing.dialog import ImportDialog
from lopviz.gui.inspect.other_sheets import OtherSheets
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import TaskControl, report_fault
from lopviz.gui.widgets.forms import named, plain_label, row
from lopviz.gui.widgets.text import plain_tooltip
from lopviz.gui.widgets.theme import look
from lopviz.notes import naming
from lopviz.problem import InputError, Problem
from lopviz.question import table_of
from lopviz.source import ReadOptions
from lopviz.text import elide
from lopviz.trace import file as saved


class OtherTable(QWidget):
    chosen = Signal()

    def __init__(self, sheets: OtherSheets) -> None:
        super().__init__()
        self._sheets = sheets
        self._files: dict[str, Problem] = {}
        self._saved: Problem | None = None
        self.name = ""
        self.table: Problem | None = None
        self.reading = LatestTask(self, report_fault)
        self.dialog: ImportDialog | None = None
        self.box = named(QComboBox(placeholderText="choose a sheet"), "Compare with")
        self.box.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.box.setMinimumContentsLength(10)
        self.setMaximumWidth(round(480 * look().scale))
        file = QPushButton("A file…")
        self.setLayout(row(plain_label(" Compare with"), self.box, file, stretch=1))
        file.clicked.connect(self.ask_for_file)
        self.box.activated.connect(lambda index: self._take(list(self._tables())[index]))
        sheets.reading.changed.connect(self.refill)

    def _tables(self) -> dict[str, Problem]:
        book = self._sheets.workbook
        if book is None or len(book.tables) < 2:
            return self._files
        return {name: t for name, t in book.tables.items() if name != book.current} | self._files

    def take_saved(self, name: str, table: Problem) -> None:
        """The table that a run was saved with, which its file may no longer have."""
        self.forget()
        self._files[name] = self._saved = table
        self.name, self.table = name, table

    def forget(self) -> None:
        """Choose none. Files that the user has read stay on offer."""
        self._files = {name: each for name, each in self._files.items() if each is not self._saved}
        self.name, self.table, self._saved = "", None, None

    def refill(self) -> None:
        tables = self._tables()
        if tables.get(self.name) is not self.table:  # a sheet of a file that has left the screen
            self.name, self.table = "", None
        self.box.clear()
        self.box.addItems([elide(name, 90) for name in tables])
        self.box.setEnabled(bool(tables))
        self.box.setCurrentIndex(list(tables).index(self.name) if self.table else -1)
        self.box.setToolTip(plain_tooltip("\n".join(self.table.notes) if self.table else ""))

    @property
    def is_earlier(self) -> bool:
        """Whether it is of an earlier year than the one on screen, or a sheet ahead of it."""
        ours, theirs = self._sheets.year, self.table and self.table.source.year
        if ours and theirs and ours != theirs:
            return theirs < ours
        book = self._sheets.workbook
        if book is None or not book.current:
            return False
        sheets = list(book.tables)
        return self.name in sheets[: sheets.index(book.current)]

    @property
    def caveat(self) -> str:
        book = self._sheets.workbook
        return "" if book is None or self.name in self._files else book.caveat

    def ask_for_file(self) -> None:
        if path := QFileDialog.getOpenFileName(self.window(), "Compare with")[0]:
            self.open(path)

    def open(self, path: str) -> None:
        """A file that leaves a choice gets the import dialog, as it would on being opened."""

        def work(job: TaskControl) -> Problem | Preview:
            if saved.is_saved_run(path):
                return table_of(saved.load(path, job.poll).problem)
            with naming(path):
                preview = look_at(load(path), ReadOptions())
                if preview.reading is None and not preview.leaves_a_choice:
                    raise InputError(preview.error)
            return preview

        self.name, self.table = "", None
        self.refill()
        self.reading.start(work, self._offer, f"Reading {Path(path).name}")

    def _offer(self, read: Problem | Preview) -> None:
        if isinstance(read, Problem):
            self._add(read)
        elif read.leaves_a_choice:
            self.dialog = ImportDialog(read, self.window())
            self.dialog.chosen.connect(self._add_previewed)
            self.dialog.finished.connect(self.dialog.deleteLater)
            self.dialog.open()
        else:
            self._add_previewed(read)

    def _add_previewed(self, preview: Preview) -> None:
        if preview.reading is not None:
            self._add(preview.reading.problem)

    def _add(self, table: Problem) -> None:
        name = table.name or "The other table"
        self._files[name] = table
        self._take(name)

    def _take(self, name: str) -> None:
        self.name, self.table = name, self._tables()[name]
        self.reading.drop()
        self.refill()
        self.chosen.emit()
