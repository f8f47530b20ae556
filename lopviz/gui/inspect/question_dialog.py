"""Choosing the question: flows or coefficients, a threshold, sectors left out, requirements."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QRadioButton,
    QWidget,
)

from lopviz.analysis.matching import folded
from lopviz.analysis.terms import terms
from lopviz.analysis.total_output import parse_output, with_output
from lopviz.analysis.wording import is_coefficients
from lopviz.formats.figures import parse_numbers
from lopviz.gui.inspect.inspection import Inspection
from lopviz.gui.inspect.parts import SectorBox, sector_names
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import report_fault
from lopviz.gui.widgets.forms import column, inset, named, plain_label, row
from lopviz.gui.widgets.theme import look
from lopviz.problem import MAX_SECTORS, InputError, Problem
from lopviz.question import Question
from lopviz.text import count, elide, number

Checked, Unchecked = Qt.CheckState.Checked, Qt.CheckState.Unchecked
_TOO_MANY = f"Nodes can be left out here, or required in an order, among up to {MAX_SECTORS:,}."


class QuestionDialog(QDialog):
    """It closes when the new run begins, and stays, with the reason, if there can be none."""

    def __init__(self, inspection: Inspection, parent: QWidget) -> None:
        super().__init__(parent)
        assert inspection.posed is not None
        self.setWindowTitle("Choose the question")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._inspection, self._table = inspection, inspection.posed.table
        self._before: list[tuple[str, str]] = []
        self._reading = LatestTask(self, report_fault)
        self.flows = QRadioButton("Flows, or whatever the file holds, as read")
        self.coefficients = QRadioButton(
            "Input coefficients: each flow over its user's total output"
        )
        self.output_note, self.threshold_note = plain_label(wrap=True), plain_label(wrap=True)
        self.load, self.paste = self._button("From a file…"), self._button("Paste")
        self.threshold = named(QLineEdit(placeholderText="none"), "Threshold")
        self.threshold.setMaximumWidth(120)
        self.search = QLineEdit(placeholderText="Find by name or code", clearButtonEnabled=True)
        self.search.setAccessibleName("Find a sector to leave out")
        self.left_out = named(QListWidget(), "Sectors to leave out")
        self.left_out.setUniformItemSizes(True)
        self.left_out_note = plain_label()
        self.first, self.second = SectorBox("one sector"), SectorBox("another")
        self.add, self.remove = self._button("Add"), self._button("Remove")
        self.required = named(QListWidget(), "Requirements")
        self.error = plain_label(wrap=True)
        self.error.setStyleSheet(f"background: {look().theme.warning.name()}; padding: 6px")
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.solve = self.buttons.addButton("Solve", QDialogButtonBox.ButtonRole.AcceptRole)
        self.reset = self.buttons.addButton("Reset", QDialogButtonBox.ButtonRole.ResetRole)
        self._lay_out()
        self._connect()
        self._take_table(self._table)
        self._show(inspection.posed.question)

    @staticmethod
    def _button(text: str) -> QPushButton:
        return QPushButton(text, autoDefault=False)

    def _lay_out(self) -> None:
        listed = self._table.n <= MAX_SECTORS
        for name in sector_names(self._table) if listed else ():
            QListWidgetItem(name, self.left_out).setCheckState(Unchecked)
        for box in (self.first, self.second):
            box.list_sectors(self._table if listed else None)
        for listing in (self.left_out, self.required):
            listing.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.required.setFixedHeight(round(58 * look().scale))
        form = QFormLayout(verticalSpacing=14)
        output = row(self.output_note, self.load, self.paste, stretch=0)
        form.addRow("Weights", column(self.flows, self.coefficients, output))
        form.addRow("Threshold", row(self.threshold, self.threshold_note, stretch=1))
        form.addRow("Leave out", column(row(self.search, self.left_out_note), self.left_out))
        pair = row(self.first, plain_label("before"), self.second, self.add)
        pair.setStretch(0, 1)
        pair.setStretch(2, 1)
        form.addRow("Require", column(pair, row(self.required, self.remove)))
        if not listed:
            for line in (2, 3):
                form.setRowVisible(line, False)
            form.addRow(plain_label(_TOO_MANY, wrap=True))
        self.setLayout(whole := inset(column(self.error, self.buttons), 14))
        whole.insertLayout(0, form, 1)
        whole.setSpacing(10)
        self.resize(round(680 * look().scale), 560 if listed else 0)
        self.solve.setDefault(True)

    def _connect(self) -> None:
        self.buttons.accepted.connect(self._solve)
        self.buttons.rejected.connect(self.reject)
        self.reset.clicked.connect(lambda: self._show(Question()))
        self.load.clicked.connect(self._load)
        self.paste.clicked.connect(self._paste)
        self.add.clicked.connect(self._add)
        self.remove.clicked.connect(self._remove)
        self.threshold.textChanged.connect(self._echo)
        self.coefficients.toggled.connect(self._echo)
        self.left_out.itemChanged.connect(self._count)
        self.search.textChanged.connect(self._filter)
        self._reading.changed.connect(self._say_trouble)
        self._inspection.posing.changed.connect(self._say_refusal)
        self._inspection.reset.connect(self.accept)

    def _show(self, question: Question) -> None:
        (self.coefficients if question.coefficients else self.flows).setChecked(True)
        self.threshold.setText(f"{question.threshold:.15g}" if question.threshold else "")
        self.left_out.blockSignals(True)
        for node in range(self.left_out.count()):
            self.left_out.item(node).setCheckState(
                Checked if self._table.labels[node] in question.leave_out else Unchecked
            )
        self.left_out.blockSignals(False)
        self._unlisted = question.leave_out
        self._require(list(question.before))
        self._count()
        self._echo()

    def _take_table(self, table: Problem) -> None:
        added = table.notes[len(self._table.notes) :]
        possible = table.kind == "matrix" and not is_coefficients(table)
        note = " ".join(added) or "Total output is known."
        if not possible:
            note = "Coefficients need a table of flows."
        elif table.output is None:
            note = "They need total output, which the file does not give. Supply it:"
        self._table = table
        self.output_note.setText(note)
        self.coefficients.setEnabled(possible and table.output is not None)
        for button in (self.load, self.paste):
            button.setVisible(possible)
            button.setToolTip(
                "Lines of a sector and its total output, or figures in the file's order"
            )
        if added:
            self.coefficients.setChecked(True)

    def _load(self) -> None:
        table, kinds = self._table, "Text (*.csv *.tsv *.txt);;All files (*)"
        if path := QFileDialog.getOpenFileName(self, "Total output", "", kinds)[0]:
            self._reading.start(lambda job: with_output(table, path), self._take_table)

    def _paste(self) -> None:
        table, text = self._table, QGuiApplication.clipboard().text()

        def work(job: object) -> Problem:
            output, notes = parse_output(text, table)
            return replace(
                table, output=output, notes=(*table.notes, "Total output was pasted.", *notes)
            )

        self._reading.start(work, self._take_table)

    def _say_trouble(self) -> None:
        self._refuse(self._reading.trouble)

    def _say_refusal(self) -> None:
        self._refuse(self._inspection.posing.trouble)

    def _refuse(self, sentence: str) -> None:
        self.error.setText(sentence)
        self.error.setVisible(bool(sentence))

    def _threshold(self) -> float:
        text = self.threshold.text().strip() or "0"
        return float(parse_numbers([text], lambda _: "The threshold", placeholders=False).values[0])

    def _echo(self) -> None:
        """Says how the figure was read, for “1,000” can be read in two ways."""
        what = "Coefficients" if self.coefficients.isChecked() else "Entries"
        try:
            size = number(least, 12) if (least := self._threshold()) else "this"
        except InputError:
            size = "this"
        self.threshold_note.setText(f" {what} smaller than {size} count as zero.")
        self._refuse("")

    def _left_out(self) -> tuple[str, ...]:
        listing, labels = self.left_out, self._table.labels
        if not listing.count():  # there are too many to list, so the question keeps its own
            return self._unlisted
        return tuple(v for k, v in enumerate(labels) if listing.item(k).checkState() == Checked)

    def _count(self) -> None:
        self.left_out_note.setText(
            f"{len(self._left_out()):,} of {count(self._table.n, terms(self._table).node)}"
        )

    def _filter(self, text: str) -> None:
        for node in range(self.left_out.count()):
            item = self.left_out.item(node)
            item.setHidden(folded(text) not in folded(item.text()))

    def _require(self, before: list[tuple[str, str]]) -> None:
        self._before = list(dict.fromkeys(before))
        self.required.clear()
        for first, second in self._before:
            self.required.addItem(f"{elide(first, 36)}  before  {elide(second, 36)}")
        self.required.setCurrentRow(len(self._before) - 1)
        for widget in (self.required, self.remove):
            widget.setVisible(bool(self._before))

    def _add(self) -> None:
        first, second = self.first.node, self.second.node
        if first is None or second is None or first == second:
            return self._refuse("Choose two different sectors from the lists.")
        self._require([*self._before, (self._table.labels[first], self._table.labels[second])])
        for box in (self.first, self.second):
            box.setCurrentIndex(-1)
        return self._refuse("")

    def _remove(self) -> None:
        self._require([p for k, p in enumerate(self._before) if k != self.required.currentRow()])

    def _solve(self) -> None:
        if self.first.currentText() or self.second.currentText():  # chosen, but not yet added
            self._add()
            if self.error.text():
                return
        try:
            question = Question(
                coefficients=self.coefficients.isChecked(),
                threshold=self._threshold(),
                leave_out=self._left_out(),
                before=tuple(self._before),
            )
        except InputError as error:
            self._refuse(str(error))
        else:
            self._inspection.ask(self._table, question)
