"""Shows what would be read from a file, and lets the user choose otherwise."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from PySide6.QtCore import QSize, Qt, QTimer, QUrl, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QTextBrowser,
    QVBoxLayout,
    QWidget,
)

from lopviz.formats.lists.choice import KINDS
from lopviz.formats.lists.proposal import columns_remedy
from lopviz.formats.preview import Preview, look_at
from lopviz.formats.tables.grid import Grid
from lopviz.formats.tables.kinds import DESCRIPTIONS
from lopviz.formats.tables.reading import Candidate
from lopviz.gui.importing.choices import Choices, as_fields
from lopviz.gui.importing.meanings import ColumnMeanings
from lopviz.gui.importing.sheet import SheetView, figure_tint, label_tint
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import explain
from lopviz.gui.widgets.controls import tool_button
from lopviz.gui.widgets.text import plain_tooltip
from lopviz.gui.widgets.theme import look
from lopviz.notes import Note, NoteKind, Remedy
from lopviz.problem import InputError
from lopviz.source import SourceKind
from lopviz.source.area import Area
from lopviz.text import count, number

Button = QDialogButtonBox.StandardButton

_COLUMNS = 200  # that get a menu; the field Columns reaches the others
_NOUNS: dict[SourceKind | None, str] = {
    SourceKind.TABLE: "sector",
    SourceKind.MATCHES: "side",
    SourceKind.RANKINGS: "item",
    SourceKind.BALLOTS: "alternative",
}


class ImportDialog(QDialog):
    """The file's cells, the reading options, and the notes of the reading that they give."""

    chosen = Signal(object)  # a Preview that has a reading

    def __init__(self, preview: Preview, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.preview = preview
        self._sheet = preview.options.sheet
        self._reading = LatestTask(self, lambda error: self._say("", [explain(error)[0]]))
        self._reading.changed.connect(self._catch_up)
        self._stale = False  # the fields have changed since the last reading began
        self._pause = QTimer(self, interval=120, singleShot=True)  # lets a range be typed out
        self._pause.timeout.connect(self._read)

        self.heading = QLabel()
        self.tables = QListWidget()
        self.tables.setAccessibleName("Tables found")
        self.tables.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.tables.setSpacing(4)
        self.meanings = ColumnMeanings()
        self.sheets = QComboBox()
        self.sheets.setAccessibleName("Sheet")
        self.sheets.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.view = SheetView()
        self.choices = Choices(preview.options)
        self.notes = QTextBrowser(openLinks=False)
        self._offered: list[Remedy] = []  # by the number in a link of the notes
        self.notes.setAccessibleName("What would be read")
        self.buttons = QDialogButtonBox(Button.Open | Button.Cancel)
        self.open_button = self.buttons.button(Button.Open)
        self._lay_out()

        self.tables.currentRowChanged.connect(self._take_table)
        self.tables.itemClicked.connect(lambda item: self._take_table(self.tables.row(item)))
        self.sheets.activated.connect(self._take_sheet)
        self.view.dragging.connect(self._show_range)
        self.view.dragged.connect(self._take_range)
        self.choices.changed.connect(self._changed)
        self.meanings.changed.connect(self._take_meanings)
        self.notes.anchorClicked.connect(self._take_remedy)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self.setWindowTitle(f"Import: {preview.source.name}")
        self.resize(
            (self.screen().availableSize() * 0.92).boundedTo(QSize(1240, 720) * look().scale)
        )
        self.layout().activate()  # type: ignore[union-attr]
        self._show(preview)
        self.tables.setFocus()

    def _lay_out(self) -> None:
        self._sheet_label = QLabel("&Sheet")
        self._sheet_label.setBuddy(self.sheets)
        swatch = '<span style="background: {}">&nbsp;{}&nbsp;</span>'
        key = QLabel(
            f"{swatch.format(figure_tint().name(), 'figures taken')} "
            f"{swatch.format(label_tint().name(), 'their labels')}"
            "&nbsp; Drag over cells, or a corner, to change the range."
        )
        key.setMinimumWidth(1)
        end = tool_button("Show its end", name="Scroll to the last cell of the range")
        end.clicked.connect(self.view.show_end)
        self._range_tools = key, end
        above = QHBoxLayout()
        above.addWidget(self._sheet_label)
        above.addWidget(self.sheets)
        above.addWidget(key, 1)
        above.addWidget(end)
        side = QVBoxLayout()
        side.addWidget(self.tables, 1)
        side.addWidget(self.meanings, 2)
        side.addStretch()
        side.addWidget(self.choices)
        line = self.fontMetrics().height()
        self.notes.setFixedHeight(8 * line + 12)
        for widget in (self.tables, self.meanings, self.choices):
            widget.setFixedWidth(20 * line)
        grid = QGridLayout(self)
        grid.addWidget(self.heading, 0, 0)
        grid.addLayout(above, 0, 1)
        grid.addLayout(side, 1, 0, 2, 1)
        grid.addWidget(self.view, 1, 1)
        grid.addWidget(self.notes, 2, 1)
        grid.addWidget(self.buttons, 3, 0, 1, 2)
        grid.setRowStretch(1, 1)
        grid.setColumnStretch(1, 1)

    @property
    def busy(self) -> bool:
        return self._stale or self._reading.running

    def accept(self) -> None:
        if self.open_button.isEnabled():
            super().accept()
            self.chosen.emit(self.preview)

    def done(self, result: int) -> None:
        self._pause.stop()
        self._reading.drop()
        super().done(result)

    def _take_table(self, row: int) -> None:
        if 0 <= row < len(self.preview.candidates):
            table = self.preview.candidates[row]
            self._sheet = table.sheet
            self.choices.range.setText("" if table.first else table.range or "")
            self._changed()

    def _take_sheet(self, index: int) -> None:
        self._sheet = self.sheets.itemText(index)
        self.choices.range.clear()
        self._changed()

    def _show_range(self, area: Area) -> None:
        if self.preview.cells is None:
            return
        self.choices.range.setText(str(area))
        self._say(f"{area}: {count(len(area.rows), 'row')}, {count(len(area.columns), 'column')}")

    def _take_range(self, area: Area) -> None:
        if self.preview.cells is None:  # the lines of a graph's file are only shown
            self._show(self.preview)
            return
        self._sheet = self.view.cells.grid.name or None
        self.choices.range.setText(str(area))
        self._changed()

    def _take_meanings(self) -> None:
        assert self.preview.listing is not None
        remedy = columns_remedy(self.preview.listing, self.meanings.meanings)
        self.choices.columns.setText(str(remedy.options["columns"]))
        self.choices.weight.clear()
        self._changed()

    def _take_remedy(self, link: QUrl) -> None:
        remedy = self._offered[int(link.toString())]
        if "sheet" in remedy.options:
            self._sheet = str(remedy.options["sheet"])
            self.choices.range.clear()
        self.choices.take(remedy)
        self._changed()

    def _changed(self) -> None:
        self._stale = True
        self.open_button.setEnabled(False)
        self._pause.start()

    def _read(self) -> None:
        """One reading at a time, since they share the file's cells."""
        if self._reading.running:
            return
        self._stale = False
        try:
            options = self.choices.options(self._sheet)
        except InputError as error:
            self._say("", [error])
            return
        earlier = self.preview
        self._reading.start(lambda job: look_at(earlier.source, options, earlier), self._done)
        self._say("Reading…")

    def _done(self, preview: Preview) -> None:
        if not self._stale:
            self._show(preview)

    def _catch_up(self) -> None:
        if self._stale:
            self._read()

    def _show(self, preview: Preview) -> None:
        self.preview, reading, grid = preview, preview.reading, preview.grid or Grid([])
        asked = Area.parse(preview.options.range) if preview.options.range else None
        area = reading.area if reading else asked
        self.view.present(grid, reading, area)
        self.choices.range.setPlaceholderText(str(area) if area and not asked else "Automatic")
        self.sheets.clear()
        self.sheets.addItems([each.name for each in preview.grids])
        self.sheets.setCurrentText(grid.name)
        for widget in (self._sheet_label, self.sheets):
            widget.setVisible(bool(grid.name))
        self.choices.encoding.setEnabled(not grid.name)  # a workbook states its own
        self._list(preview.candidates, reading.candidate if reading else None)
        self._show_columns(preview)
        self.open_button.setEnabled(reading is not None)
        self.open_button.setDefault(True)
        if reading is None:
            self._say("", [preview.error])
            return
        problem = reading.problem
        size = count(problem.n, _NOUNS.get(problem.source.kind, "node"))
        listed = NoteKind.OTHER_TABLES
        self._say(
            f"{size}; {number(problem.total)} in all, off the diagonal",
            problem.warnings,
            [note for note in problem.typed_notes if not note.warning and note.kind != listed],
        )

    def _show_columns(self, preview: Preview) -> None:
        listing, reading, has_cells = preview.listing, preview.reading, preview.cells is not None
        self.choices.fit(has_cells, reading.problem.source.kind if reading else None)
        self.tables.setVisible(bool(preview.candidates))
        self.meanings.setVisible(listing is not None)
        for widget in self._range_tools:
            widget.setVisible(has_cells)
        if listing is not None:
            names = {k: listing.names[k] or listing.sample(k)[0] for k in listing.used[:_COLUMNS]}
            self.meanings.offer(names, KINDS.get(preview.options.format or ""))
            # While the user's own choice is not yet complete, the menus keep it.
            if reading or not preview.options.columns:
                self.meanings.mark(preview.meanings)
        if not preview.candidates:
            self.heading.setText("<b>What the columns mean</b>" if listing else "")

    def _list(self, candidates: list[Candidate], current: Candidate | None) -> None:
        self.heading.setText(f"<b>{count(len(candidates), 'table')} found</b>")
        several = len({table.sheet for table in candidates}) > 1
        texts = []
        for table in candidates:
            facts = [table.sheet if several else "", table.range, count(table.n, "sector")]
            what = [table.kind and DESCRIPTIONS[table.kind], table.origin, table.year]
            lines = [" · ".join(map(str, filter(None, line))) for line in (facts, what)]
            texts.append("\n".join(filter(None, [*lines, table.title])))
        self.tables.blockSignals(True)
        if texts != [self.tables.item(k).text() for k in range(self.tables.count())]:
            self.tables.clear()
            for text in texts:
                item = QListWidgetItem(text, self.tables)
                item.setToolTip(plain_tooltip(text))
        selections = [table.options for table in candidates]
        found = current is not None and current.options in selections
        self.tables.setCurrentRow(selections.index(current.options) if current and found else -1)
        self.tables.blockSignals(False)

    def _say(
        self, summary: str, warnings: Sequence[object] = (), notes: Sequence[str] = ()
    ) -> None:
        self._offered = []
        style = f"background: {look().theme.warning.name()}"
        self.notes.setHtml(
            (f"<div><b>{escape(summary)}</b></div>" if summary else "")
            + "".join(f'<div style="{style}">⚠ {self._linked(text)}</div>' for text in warnings)
            + "".join(f"<div>{self._linked(text)}</div>" for text in notes)
        )

    def _linked(self, said: object) -> str:
        """A note or an error as HTML, in which a click on a remedy applies it."""
        html = []
        for part in Note(said).parts:
            if isinstance(part, str):
                html.append(escape(part))
            elif self.choices.can_take(part):
                html.append(f'<a href="{len(self._offered)}">{escape(as_fields(part))}</a>')
                self._offered.append(part)
            else:
                html.append(escape(as_fields(part)))
        return "".join(html)
