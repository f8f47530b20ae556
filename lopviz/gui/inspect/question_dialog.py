"""Choosing the question: regions and groups, the weights, sectors left out, requirements."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import (
    QCheckBox,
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

from lopviz.analysis.contests import is_contest
from lopviz.analysis.empty import empty_sectors, usual_question
from lopviz.analysis.matching import folded, some_labels
from lopviz.analysis.posing import offered_sectors
from lopviz.analysis.reshaping.aggregation import why_not_addable
from lopviz.analysis.reshaping.regions import region_names
from lopviz.analysis.terms import terms
from lopviz.analysis.total_output import parse_output, with_output
from lopviz.analysis.wording import is_coefficients
from lopviz.formats.figures import parse_numbers
from lopviz.gui.inspect.group_dialog import GroupDialog
from lopviz.gui.inspect.inspection import Inspection
from lopviz.gui.inspect.parts import Refusal, SectorBox, sector_names
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import report_fault
from lopviz.gui.widgets.forms import column, combo, inset, named, plain_label, row
from lopviz.gui.widgets.text import plain_tooltip
from lopviz.gui.widgets.theme import look
from lopviz.problem import MAX_SECTORS, InputError, Problem
from lopviz.question import Question
from lopviz.text import count, elide, number

Checked, Unchecked = Qt.CheckState.Checked, Qt.CheckState.Unchecked
_TOO_MANY = f"Nodes can be left out here, or required in an order, among up to {MAX_SECTORS:,}."


def _region_choices(table: Problem) -> dict[str, tuple[str | None, str | None]]:
    """The words for each choice, with its `region` and `by`."""
    regions = region_names(table)
    return {
        f"All {count(table.n, 'sector')} of {count(len(regions), 'region')}": (None, None),
        "Summed by sector, over all regions": (None, "sector"),
        "Summed by region: the trade between them": (None, "region"),
        **{f"Within {region}": (region, None) for region in regions},
    }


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
        self._shape = Question()  # the regions and groups that are chosen
        self._sectors = self._table  # what those make of the table, and the lists offer
        self.regions = combo("Regions", 30)
        self._region_choices = _region_choices(self._table)
        self.regions.addItems(list(self._region_choices))
        self.group, self.group_note = self._button("Group the sectors…"), plain_label(wrap=True)
        self.drop_empty = QCheckBox("Set aside the sectors with no flow off the diagonal")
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
        self.first, self.second = SectorBox(f"one {terms(self._table).node}"), SectorBox("another")
        self.add, self.remove = self._button("Add"), self._button("Remove")
        self.required = named(QListWidget(), "Requirements")
        self.error = Refusal()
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
        listed = self._table.n <= MAX_SECTORS or bool(self._table.levels)
        for listing in (self.left_out, self.required):
            listing.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.required.setFixedHeight(round(58 * look().scale))
        form = QFormLayout(verticalSpacing=14)
        output = row(self.output_note, self.load, self.paste, stretch=0)
        form.addRow("Regions", self.regions)
        form.addRow("Groups", row(self.group, self.group_note, stretch=1, spacing=8))
        form.addRow("Weights", column(self.flows, self.coefficients, output))
        form.addRow("Threshold", row(self.threshold, self.threshold_note, stretch=1))
        form.addRow(
            "Leave out",
            column(row(self.search, self.left_out_note), self.left_out, self.drop_empty),
        )
        pair = row(self.first, plain_label("before"), self.second, self.add)
        pair.setStretch(0, 1)
        pair.setStretch(2, 1)
        form.addRow("Require", column(pair, row(self.required, self.remove)))
        economy = not is_contest(self._table)
        applies = bool(self._table.levels), economy, economy, True, listed, listed
        for line, shown in enumerate(applies):
            form.setRowVisible(line, shown)
        if not economy:
            self.drop_empty.hide()
        if not listed:
            form.addRow(plain_label(_TOO_MANY, wrap=True))
        self.setLayout(whole := inset(column(self.error, self.buttons), 14))
        whole.insertLayout(0, form, 1)
        whole.setSpacing(10)
        self.resize(round(680 * look().scale), 620 if listed else 0)
        self.solve.setDefault(True)

    def _connect(self) -> None:
        self.buttons.accepted.connect(self._solve)
        self.buttons.rejected.connect(self.reject)
        self.reset.clicked.connect(lambda: self._show(usual_question(self._table)))
        self.regions.activated.connect(self._choose_region)
        self.group.clicked.connect(self.choose_groups)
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
        self.drop_empty.setChecked(question.drop_empty)
        self._reshape(question, question.leave_out, list(question.before))
        self._echo()

    def _reshape(
        self, shape: Question, left_out: tuple[str, ...], before: list[tuple[str, str]]
    ) -> bool:
        """Take the regions and groups of `shape`, and list the sectors that they make."""
        shape = Question(region=shape.region, by=shape.by, aggregate=shape.aggregate)
        try:
            self._sectors = sectors = offered_sectors(self._table, shape)
        except InputError as error:
            self.error.say(error)
            return False
        self._shape, self._unlisted = shape, left_out
        choice = shape.region, shape.by
        if choice not in self._region_choices.values():  # a region that a concordance has made
            self._region_choices[f"Within {shape.region}"] = choice
            self.regions.addItem(f"Within {shape.region}")
        self.regions.setCurrentIndex(list(self._region_choices.values()).index(choice))
        listed = sectors.n <= MAX_SECTORS
        self.left_out.blockSignals(True)
        self.left_out.clear()
        for node, name in enumerate(sector_names(sectors) if listed else ()):
            out = sectors.labels[node] in left_out
            QListWidgetItem(name, self.left_out).setCheckState(Checked if out else Unchecked)
        self.left_out.blockSignals(False)
        for box in (self.first, self.second):
            box.list_sectors(sectors if listed else None)
        self._require([pair for pair in before if set(pair) <= set(sectors.labels)])
        empty = empty_sectors(sectors) if listed else ()
        self.drop_empty.setToolTip(
            plain_tooltip(some_labels(empty) if empty else "There are none.")
        )
        self._filter(self.search.text())
        self._describe_groups()
        self._count()
        return True

    def _change_shape(self, shape: Question) -> None:
        """A sector that is gone can be neither left out nor required, and the dialog says so."""
        named = {*self._left_out(), *(name for pair in self._before for name in pair)}
        self.error.say("")
        changed = self._reshape(shape, self._left_out(), self._before)
        if changed and (gone := sorted(named - set(self._sectors.labels))):
            self.error.say(
                f"No longer left out or required, as they are gone: {some_labels(gone)}."
            )

    def _choose_region(self, index: int) -> None:
        region, by = list(self._region_choices.values())[index]
        shape = replace(self._shape, region=region, by=by)
        try:
            offered_sectors(self._table, shape)
        except InputError:  # the groups are of sectors that this choice does not have
            self._change_shape(replace(shape, aggregate=()))
            self.error.say(self.error.text() or "The groups did not fit this choice, and are gone.")
        else:
            self._change_shape(shape)

    def choose_groups(self) -> GroupDialog:
        dialog = GroupDialog([self._table], [self._shape], [self._table.name], self)
        dialog.accepted.connect(
            lambda: self._change_shape(replace(self._shape, aggregate=dialog.aggregates[0]))
        )
        dialog.open()
        return dialog

    def _describe_groups(self) -> None:
        why_not, groups = why_not_addable(self._table), {g for _, g in self._shape.aggregate}
        said = f"{count(len(groups), 'group')}; {count(self._sectors.n, 'sector')} in all."
        self.group_note.setText(why_not or (said if groups else "By hand, or from a concordance."))
        self.group.setEnabled(not why_not)

    def _take_table(self, table: Problem) -> None:
        added = table.notes[len(self._table.notes) :]
        possible = not is_contest(table) and not is_coefficients(table)
        note = " ".join(added) or "Total output is known."
        if not possible:
            note = "Coefficients need a table of flows."
        elif table.output is None:
            note = "They need total output, which the file does not give. Supply it:"
        self._table = table
        self.output_note.setText(note)
        self._describe_groups()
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
        self.error.say(sentence)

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
        listing, labels = self.left_out, self._sectors.labels
        if not listing.count():  # there are too many to list, so the question keeps its own
            return self._unlisted
        return tuple(v for k, v in enumerate(labels) if listing.item(k).checkState() == Checked)

    def _count(self) -> None:
        self.left_out_note.setText(
            f"{len(self._left_out()):,} of {count(self._sectors.n, terms(self._table).node)}"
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
        self._require([*self._before, (self._sectors.labels[first], self._sectors.labels[second])])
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
            question = replace(
                self._shape,
                drop_empty=self.drop_empty.isChecked(),
                coefficients=self.coefficients.isChecked(),
                threshold=self._threshold(),
                leave_out=self._left_out(),
                before=tuple(self._before),
            )
        except InputError as error:
            self._refuse(str(error))
        else:
            self._inspection.ask(self._table, question)
