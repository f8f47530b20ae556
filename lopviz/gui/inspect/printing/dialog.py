"""Choosing a figure's texts and form beside a preview, and saving it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QPlainTextEdit,
    QScrollArea,
    QSpinBox,
    QWidget,
)

from lopviz.analysis.captions import KINDS
from lopviz.gui.inspect.parts import Refusal
from lopviz.gui.inspect.printing.figure import Figure
from lopviz.gui.inspect.printing.files import Paper, save_figure
from lopviz.gui.inspect.printing.hierarchy import HierarchyFigure
from lopviz.gui.inspect.printing.type import MM
from lopviz.gui.widgets.file_dialogs import ask_where
from lopviz.gui.widgets.forms import column, inset, named, plain_label, row
from lopviz.gui.widgets.theme import look
from lopviz.problem import InputError
from lopviz.trace.figure_options import LEAST_WIDTH, MOST_WIDTH, FigureOptions

_TEXTS = ("title", "unit", "source")


class FigureDialog(QDialog):
    """`make` draws the figure as the page knows it now; `redraw_soon` follows what arrives."""

    saved = Signal(str)  # the path
    chosen = Signal(object)  # the FigureOptions, with None for each text that was left as it came

    def __init__(
        self, make: Callable[[FigureOptions], Figure], options: FigureOptions, parent: QWidget
    ) -> None:
        usual = make(replace(options, title=None, unit=None, source=None))  # it may refuse
        super().__init__(parent)
        self.setWindowTitle("Figure for print")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._make, self._given, self._usual = make, options, usual.options
        self.texts: dict[str, QPlainTextEdit] = {}
        form = QFormLayout(rowWrapPolicy=QFormLayout.RowWrapPolicy.WrapAllRows)
        for name in _TEXTS if isinstance(usual, HierarchyFigure) else ("title", "source"):
            text = getattr(options, name)
            field = QPlainTextEdit(getattr(usual.options, name) if text is None else text)
            field.setTabChangesFocus(True)
            stated = getattr(usual.options, name)
            field.setPlaceholderText("It is left out." if stated else "The file states none.")
            field.setFixedHeight((2 if name == "unit" else 3) * field.fontMetrics().height() + 14)
            form.addRow(name.capitalize(), named(field, name.capitalize()))
            self.texts[name] = field
        self.width_mm = named(QSpinBox(minimum=LEAST_WIDTH, maximum=MOST_WIDTH), "Width")
        self.width_mm.setSuffix(" mm")
        self.width_mm.setSingleStep(5)
        self.width_mm.setValue(round(options.width_mm))
        self.grey = QCheckBox("In grey")
        self.grey.setChecked(options.grey)
        form.addRow("Width", row(self.width_mm, 12, self.grey, None))
        self.measures, self.remarks = plain_label(wrap=True), Refusal()
        self.paper, self._scroll = Paper(), QScrollArea()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.save = self.buttons.addButton("Save…", QDialogButtonBox.ButtonRole.AcceptRole)
        self.save.setDefault(True)
        self._lay_out(form)
        self._soon = QTimer(self, interval=150, singleShot=True)
        self._soon.timeout.connect(self.redraw)
        for field in self.texts.values():
            field.textChanged.connect(self.redraw_soon)
        self.width_mm.valueChanged.connect(lambda: self.redraw_soon())
        self.grey.toggled.connect(lambda: self.redraw())
        self.buttons.accepted.connect(self._save)
        self.buttons.rejected.connect(self.reject)
        self.finished.connect(self._finish)
        self.redraw()

    def _lay_out(self, form: QFormLayout) -> None:
        self.paper.setAccessibleName("Preview")
        self._scroll.setWidget(self.paper)
        self._scroll.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        side = QWidget()
        side.setFixedWidth(round(290 * look().scale))
        side.setLayout(box := column(self.measures, self.remarks, None, self.buttons, spacing=10))
        box.insertLayout(0, form)
        self.setLayout(inset(row(side, self._scroll, stretch=1, spacing=12), 12))
        self.resize(1120, min(900, self.screen().availableGeometry().height() - 70))

    @property
    def options(self) -> FigureOptions:
        typed = {name: field.toPlainText().strip() for name, field in self.texts.items()}
        title, unit, source = (
            None if typed.get(name) == getattr(self._usual, name) else typed.get(name)
            for name in _TEXTS
        )
        form = self.width_mm.value(), self.grey.isChecked(), self._given.lower
        return FigureOptions(title, unit, source, *form)

    def redraw_soon(self) -> None:
        self._soon.start()

    def redraw(self) -> None:
        self._soon.stop()
        try:
            figure = self.paper.figure = self._make(self.options)
        except InputError as error:  # the page has lost what it showed
            self.paper.figure = None
            self.remarks.say(error)
        else:
            sides = f"{figure.width / MM:.0f} × {figure.height / MM:.0f} mm"
            self.measures.setText(f"{sides}, with labels of {figure.size / 10:g} points.")
            self.remarks.say("\n\n".join(figure.warnings))
        self.save.setEnabled(self.paper.figure is not None)
        self._fit()

    def _fit(self) -> None:
        if (figure := self.paper.figure) is not None:
            room = self._scroll.width() - self._scroll.verticalScrollBar().sizeHint().width() - 2
            width = min(room, round(6 * figure.width / MM))
            self.paper.resize(width, round(width * figure.height / figure.width))
        self.paper.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _finish(self) -> None:
        self._soon.stop()
        self.chosen.emit(self.options)

    def _save(self) -> None:
        self.redraw()
        figure = self.paper.figure
        if figure and (path := ask_where(self, "Save figure", figure.options.title or "", KINDS)):
            try:
                save_figure(figure, path)
            except InputError as error:
                self.remarks.say(error)
            else:
                self.saved.emit(str(path))
                self.accept()
