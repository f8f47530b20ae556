"""Choosing how many exercise sheets to make, and from which seed."""

from __future__ import annotations

import secrets

from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QSpinBox, QWidget

from lopviz.gui.export.names import PAPERS
from lopviz.gui.widgets.forms import column, combo, inset, plain_label, row
from lopviz.gui.widgets.theme import look
from lopviz.teaching.exercise import MOST_STUDENTS

_ABOUT = (
    "Each student gets a digraph of their own on one page, on which to find a violated cut, bound "
    "the optimum and branch once. The key goes into a second file, beside the sheets."
)


class ExerciseDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Exercise sheets")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.students = QSpinBox(minimum=1, maximum=MOST_STUDENTS, value=30)
        self.seed = QSpinBox(maximum=2**31 - 1, value=secrets.randbelow(1_000_000))
        self.paper = combo("Paper", 6)
        for name in PAPERS:
            self.paper.addItem(name.capitalize(), name)
        if QLocale().measurementSystem() is QLocale.MeasurementSystem.ImperialUSSystem:
            self.paper.setCurrentText("Letter")
        form = QFormLayout()
        for name, field, remark in (
            ("Students", self.students, "More of them leave the earlier sheets as they are."),
            ("Seed", self.seed, "The same seed gives the same sheets. The key names it."),
            ("Paper", self.paper, ""),
        ):
            field.setAccessibleName(name)
            field.setFixedWidth(round(110 * look().scale))
            form.addRow(name, row(field, plain_label(remark), stretch=1, spacing=10))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.save = buttons.addButton("Save…", QDialogButtonBox.ButtonRole.AcceptRole)
        self.save.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.setLayout(box := inset(column(plain_label(_ABOUT, True), buttons, spacing=12), 14))
        box.insertLayout(1, form)
