"""Choosing the noise under which the bands are found."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QSpinBox,
    QWidget,
)

from lopviz.bands import MAX_NOISE, MAX_SAMPLES, Noise
from lopviz.gui.inspect.parts import make_room
from lopviz.gui.inspect.sampling import Sampling
from lopviz.gui.widgets.forms import column, inset, plain_label, row
from lopviz.gui.widgets.theme import look

WHAT_A_BAND_IS = (
    "A table's figures are estimates. A sector's band is its 5th to 95th percentile place when "
    "the table is solved again and again, each time with other random errors."
)


class NoiseDialog(QDialog):
    def __init__(self, sampling: Sampling, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("How far can a position be trusted?")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        noise = sampling.noise
        self.percent = QDoubleSpinBox(maximum=100 * MAX_NOISE, suffix=" %", decimals=1)
        self.samples = QSpinBox(minimum=1, maximum=MAX_SAMPLES, singleStep=100)
        self.seed = QSpinBox(maximum=2**31 - 1)
        self.percent.setValue(100 * noise.size)
        self.samples.setValue(noise.samples)
        self.seed.setValue(min(noise.seed, self.seed.maximum()))
        self.assumptions = plain_label(noise.assumptions, wrap=True)
        form = QFormLayout()
        for name, field, remark in (
            ("Noise", self.percent, "Offices publish no errors, so try more than one size."),
            ("Samples", self.samples, "More of them steady the ends of the bands."),
            ("Seed", self.seed, "The same seed gives the same bands."),
        ):
            field.setAccessibleName(name)
            field.setFixedWidth(round(100 * look().scale))
            form.addRow(name, row(field, plain_label(remark), stretch=1, spacing=10))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.start = buttons.addButton("Find the bands", QDialogButtonBox.ButtonRole.AcceptRole)
        self.start.setDefault(True)
        intro = plain_label(WHAT_A_BAND_IS, wrap=True)
        self.setLayout(box := inset(column(intro, self.assumptions, None, buttons, spacing=12), 14))
        box.insertLayout(1, form)
        self.resize(round(600 * look().scale), 0)
        make_room(self)
        self.percent.valueChanged.connect(self._echo)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.accepted.connect(lambda: sampling.ask(self.noise))

    @property
    def noise(self) -> Noise:
        size = round(self.percent.value() / 100, 6)
        return Noise(size, self.samples.value(), self.seed.value())

    def _echo(self) -> None:
        self.assumptions.setText(self.noise.assumptions)
