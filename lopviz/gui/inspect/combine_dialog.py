"""Opening a use table together with its supply table, its table of imports, or both."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QGridLayout,
    QLineEdit,
    QWidget,
)

from lopviz.analysis.posing import read
from lopviz.formats.content import load
from lopviz.formats.preview import Preview, look_at
from lopviz.gui.inspect.parts import Refusal, make_room
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import TaskControl, report_fault
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.state.session import Session
from lopviz.gui.widgets.forms import button, column, combo, inset, named, plain_label, row
from lopviz.gui.widgets.progress import TaskProgress
from lopviz.gui.widgets.theme import look
from lopviz.notes import Remedy, as_flags, naming
from lopviz.problem import InputError, Problem
from lopviz.question import table_of
from lopviz.source import ReadOptions, Source
from lopviz.text import elide

_ABOUT = (
    "With imports, the two tables are added up cell by cell. With a supply or make table, the use "
    "table becomes industry by industry, assuming that each product is sold to the same users "
    "whichever industry makes it (fixed product sales structures, Eurostat's model D)."
)
_ROWS = {
    "Its rows: as the file shows": None,
    "Rows are products": "products",
    "Rows are industries": "industries",
}
_OWNERS = {"": "the use table's", "supply": "the supply table's", "imports": "the imports'"}


def _in_fields(remedy: Remedy) -> str:
    """A remedy in the words of this dialog."""
    said = []
    for name, value in remedy.options.items():
        owner, _, field = name.rpartition("_")
        if owner not in _OWNERS or field not in ("sheet", "range", "rows", "supply", "imports"):
            return as_flags(remedy)
        words = f"{_OWNERS[owner]} {field}" if field not in _OWNERS else f"{_OWNERS[field]} file"
        said.append(words if value is None else f"{words} “{value}”")
    return " and ".join(said)


class _Place(QWidget):
    """Where one table is: a file, a table or sheet in it, and perhaps a range."""

    def __init__(self, name: str, unchosen: str, refusal: Refusal) -> None:
        super().__init__()
        self.path, self._name = "", name
        self.file = button(unchosen, self._ask_for_file, f"The file of {name}")
        self.file.setFixedWidth(round(190 * look().scale))
        self.table = combo(f"Sheet of {name}", 26)
        self.range = named(QLineEdit(placeholderText="range, if needed"), f"Range of {name}")
        self.range.setFixedWidth(round(130 * look().scale))
        self.setLayout(row(self.file, self.table, self.range, stretch=1))
        self.looking = LatestTask(self, lambda error: refusal.say(self.looking.trouble))
        self._places: list[tuple[str | None, str | None]] = []
        self._wanted: tuple[str | None, str | None] = None, None
        self.table.activated.connect(lambda k: self.range.setText(self._places[k][1] or ""))
        self.offer(None)

    def _ask_for_file(self) -> None:
        if path := QFileDialog.getOpenFileName(self, f"The file of {self._name}")[0]:
            self.take(path)

    def take(self, path: str | None, sheet: str | None = None, cells: str | None = None) -> None:
        """Without a `path`, the table is in the use table's file."""
        self._wanted = sheet, cells
        self.range.setText(cells or "")
        self.offer(None)
        if path:
            self.path = path
            self.file.setText(elide(Path(path).name, 24).replace("&", "&&"))

            def work(job: TaskControl) -> Preview:
                with naming(path):
                    return look_at(load(path), ReadOptions())

            self.looking.start(work, self.offer)

    def offer(self, preview: Preview | None) -> None:
        """List the tables that were found; and the sheets, for a rectangular one is not found."""
        self.preview = preview
        places: dict[tuple[str | None, str | None], str] = {(None, None): "Let lopviz find it"}
        for each in preview.candidates if preview else ():
            title = ", ".join(filter(None, [each.sheet, each.title, each.range]))
            places[each.sheet, each.range] = title
        if preview and len(preview.grids) > 1:
            places |= {(grid.name, None): f"Sheet {grid.name}" for grid in preview.grids}
        places.setdefault(self._wanted, ", ".join(filter(None, self._wanted)))
        self._places = list(places)
        self.table.clear()
        self.table.addItems([elide(text, 130) for text in places.values()])
        self.table.setCurrentIndex(self._places.index(self._wanted))

    @property
    def where(self) -> tuple[str | None, str | None]:
        return self._places[self.table.currentIndex()][0], self.range.text().strip() or None


class CombineDialog(QDialog):
    """It begins with the table on screen, and stays, with the reason, if the tables do not fit."""

    def __init__(self, session: Session, messages: MessageBar) -> None:
        super().__init__(messages.window())
        self.setWindowTitle("Combine tables")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._session, self._messages, self._source = session, messages, Source()
        self.error, self.progress = Refusal(), TaskProgress()
        self._reading = LatestTask(self, self._refuse)
        self.use = _Place("the use table", "Choose a file…", self.error)
        self.imports = _Place("the imports", "The same file", self.error)
        self.supply = _Place("the supply table", "The same file", self.error)
        self.with_imports, self.with_supply = QCheckBox("Add imports"), QCheckBox("Supply table")
        self.rows = combo("The supply table's rows", 24)
        self.rows.addItems(list(_ROWS))
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.solve = self.buttons.addButton("Solve", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out()
        self.buttons.accepted.connect(self._read)
        self.buttons.rejected.connect(self.reject)
        self._reading.started.connect(self.progress.follow)
        self.use.looking.changed.connect(self._follow_the_file)
        for box in (self.with_imports, self.with_supply):
            box.toggled.connect(self._enable)
        if session.model.problem is not None:
            self._begin_with(table_of(session.model.problem).source)
        self._enable()

    def _lay_out(self) -> None:
        grid = QGridLayout()
        lines = plain_label("Use table"), self.with_imports, self.with_supply
        for line, place in enumerate((self.use, self.imports, self.supply)):
            grid.addWidget(lines[line], line, 0)
            grid.addWidget(place, line, 1)
        grid.addLayout(row(None, self.rows), 3, 1)
        grid.setColumnStretch(1, 1)
        about = plain_label(_ABOUT, wrap=True)
        box = column(about, self.error, None, row(self.progress, self.buttons), spacing=12)
        box.insertLayout(1, grid)
        self.setLayout(inset(box, 14))
        for place in (self.use, self.imports, self.supply):
            place.file.setAutoDefault(False)
        self.solve.setDefault(True)
        self.resize(round(880 * look().scale), 0)
        make_room(self)

    def _begin_with(self, source: Source) -> None:
        if not Path(source.file).is_file():
            return
        self._source, options = source, source.options
        self.imports.take(options.imports, options.imports_sheet, options.imports_range)
        self.supply.take(options.supply, options.supply_sheet, options.supply_range)
        self.use.take(source.file, options.sheet, options.range)
        self.with_imports.setChecked(options.has_imports)
        self.with_supply.setChecked(options.has_supply)
        self.rows.setCurrentIndex(list(_ROWS.values()).index(options.supply_rows))

    def _follow_the_file(self) -> None:
        for place in (self.imports, self.supply):
            if not place.path:
                place.offer(self.use.preview)
        self._enable()

    def _enable(self) -> None:
        self.imports.setEnabled(self.with_imports.isChecked())
        for widget in (self.supply, self.rows):
            widget.setEnabled(self.with_supply.isChecked())
        self.solve.setEnabled(bool(self.use.path))

    def _chosen(self) -> Source:
        own = self._source.options if self.use.path == self._source.file else ReadOptions()
        imports, supply = self.with_imports.isChecked(), self.with_supply.isChecked()
        imports_sheet, imports_range = self.imports.where if imports else (None, None)
        supply_sheet, supply_range = self.supply.where if supply else (None, None)
        options = replace(
            own,
            sheet=self.use.where[0],
            range=self.use.where[1],
            add_imports=imports,
            imports=(self.imports.path or None) if imports else None,
            imports_sheet=imports_sheet,
            imports_range=imports_range,
            supply=(self.supply.path or self.use.path) if supply else None,
            supply_sheet=supply_sheet,
            supply_range=supply_range,
            supply_rows=_ROWS[self.rows.currentText()] if supply else None,
        )
        return Source(self.use.path, options)

    def _read(self) -> None:
        self.error.say("")
        try:
            source = self._chosen()
        except InputError as error:
            self._refuse(error)
        else:
            self._reading.start(lambda job: read(source), self._solve, "Reading")

    def _refuse(self, error: BaseException) -> None:
        report_fault(error)
        if isinstance(error, InputError):
            self.error.say(error.worded(_in_fields))
        else:
            self.error.say(self._reading.trouble)

    def _solve(self, table: Problem) -> None:
        if self._session.solve_table(table, self.use.path):
            self._session.note_work()
            self._messages.note("Details tells which tables were taken.", "\n".join(table.notes))
            self.accept()
