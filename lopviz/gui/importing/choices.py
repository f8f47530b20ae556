"""The dialog's fields: one for each reading option."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QWidget

from lopviz.notes import Note, Remedy, Setting
from lopviz.source import SourceKind
from lopviz.source.options import ReadOptions

_KINDS = {
    "Automatic": None,
    "Matrix": "matrix",
    "Long table": "long",
    "Edge list": "edges",
    "Results of games": "matches",
    "Rankings": "rankings",
}
_DECIMALS = {"Automatic": None, "Point: 1,234.5": "point", "Comma: 1.234,5": "comma"}
_FIELDS = {
    "format": "Kind",
    "decimal": "Decimal mark",
    "supply": "File ▸ Combine tables",
    "imports": "File ▸ Combine tables",
    "leave_out": "Inspect ▸ Choose the question",
}
_ENCODINGS = {
    "Automatic": None,
    "UTF-8": "utf-8",
    "UTF-16": "utf-16",
    "Western (Windows)": "cp1252",
    "Western (DOS)": "cp850",
    "Western (Mac)": "mac_roman",
    "Central European": "cp1250",
    "Baltic": "cp1257",
    "Cyrillic": "cp1251",
    "Greek": "cp1253",
    "Turkish": "cp1254",
    "Hebrew": "cp1255",
    "Arabic": "cp1256",
    "Thai": "cp874",
    "Japanese": "cp932",
    "Korean": "cp949",
    "Chinese, simplified": "gb18030",
    "Chinese, traditional": "cp950",
}


def as_fields(remedy: Remedy) -> str:
    """Word a remedy for the window, which has a field where the command has a flag.

    >>> as_fields(Remedy(range="B2:D4", format="edges", transpose=True))
    'Range B2:D4, Kind “Edge list”, Transpose'
    """
    return ", ".join(_setting(name, value) for name, value in remedy.settings)


def _setting(name: str, value: Setting) -> str:
    field = _FIELDS.get(name, name.replace("_", " ").capitalize())
    if not isinstance(value, str):
        return field
    entries = {"format": _KINDS, "decimal": _DECIMALS}.get(name, {})
    entry = next((text for text, own in entries.items() if own == value), None)
    return f"{field} “{entry}”" if entry else f"{field} {value}"


def worded(said: object) -> str:
    """A note or an error, with the dialog's fields for its remedies."""
    return Note(said, door=as_fields)


class Choices(QWidget):
    """The fields, which together give a `ReadOptions`."""

    changed = Signal()  # by the user

    def __init__(self, options: ReadOptions) -> None:
        super().__init__()
        self._given = options
        self.range = QLineEdit(options.range or "")
        self.range.setToolTip("The figures alone, such as C8:BU78. Empty leaves it to the search.")
        self.columns = QLineEdit(",".join(options.columns or ()), placeholderText="Automatic")
        self.columns.setToolTip("Names, or numbers from 1. The menus above fill it in.")
        self.weight = QLineEdit(options.weight or "", placeholderText="Automatic")
        self.weight.setToolTip("The attribute or column that weighs the arcs.")
        self.format = self._menu(_KINDS, options.format)
        self.decimal = self._menu(_DECIMALS, options.decimal)
        self.encoding = self._menu(_ENCODINGS, options.encoding)
        self.transpose = self._box(
            "&Transpose",
            options.transpose,
            "The columns supply; or every arc and ranking is reversed.",
        )
        self.unweighted = self._box(
            "U&nweighted", options.unweighted, "Every arc, or entry other than zero, counts 1."
        )
        self.unranked_last = self._box(
            "Unranked &last",
            options.unranked_last,
            "What a ranking leaves out is tied for last place.",
        )
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        for label, field in (
            ("&Kind", self.format),
            ("&Range", self.range),
            ("Col&umns", self.columns),
            ("&Weight", self.weight),
            ("&Decimal mark", self.decimal),
            ("&Encoding", self.encoding),
        ):
            field.setAccessibleName(label.replace("&", ""))
            form.addRow(label, field)
        form.addRow(self.transpose, self.unweighted)
        form.addRow(self.unranked_last)
        for edit in (self.range, self.columns, self.weight):
            edit.textEdited.connect(self.changed)
        self.format.currentIndexChanged.connect(self.columns.clear)  # they were another kind's

    def fit(self, has_cells: bool, kind: SourceKind | None) -> None:
        """Enable the fields that mean something for a file of this kind, or that are filled in."""
        for field in (self.format, self.range, self.columns):
            field.setEnabled(has_cells)
        self.weight.setEnabled(
            bool(self.weight.text()) or kind in (None, SourceKind.DIGRAPH, SourceKind.MATCHES)
        )
        ranks = kind in (SourceKind.RANKINGS, SourceKind.BALLOTS)
        self.unranked_last.setEnabled(ranks or self.unranked_last.isChecked())

    def can_take(self, remedy: Remedy) -> bool:
        """Whether it has a value for each option, and each is a field or the sheet."""
        return remedy.is_complete and remedy.options.keys() <= {*self._fields, "sheet"}

    def take(self, remedy: Remedy) -> None:
        for name, value in remedy.options.items():
            field = self._fields.get(name)
            if isinstance(field, QComboBox):
                field.setCurrentIndex(max(field.findData(value), 0))
            elif isinstance(field, QLineEdit):
                field.setText(str(value))
            elif isinstance(field, QCheckBox):
                field.setChecked(bool(value))

    @property
    def _fields(self) -> dict[str, QWidget]:
        """By the name of its option."""
        return {
            "format": self.format,
            "range": self.range,
            "columns": self.columns,
            "weight": self.weight,
            "decimal": self.decimal,
            "encoding": self.encoding,
            "transpose": self.transpose,
            "unweighted": self.unweighted,
            "unranked_last": self.unranked_last,
        }

    def _box(self, text: str, checked: bool, tip: str) -> QCheckBox:
        box = QCheckBox(text)
        box.setChecked(checked)
        box.setToolTip(tip)
        box.clicked.connect(self.changed)
        return box

    def _menu(self, entries: dict[str, str | None], current: str | None) -> QComboBox:
        menu = QComboBox()
        for text, value in entries.items():
            menu.addItem(text, value)
        if menu.findData(current) < 0 and current:  # given on the command line
            menu.addItem(current, current)
        menu.setCurrentIndex(max(menu.findData(current), 0))
        menu.currentIndexChanged.connect(self.changed)
        return menu

    def options(self, sheet: str | None) -> ReadOptions:
        """Raises InputError while a field is not filled in properly."""
        return replace(
            self._given,
            format=self.format.currentData(),
            encoding=self.encoding.currentData(),
            sheet=sheet,
            range=self.range.text().strip() or None,
            columns=self.columns.text().strip() or None,
            decimal=self.decimal.currentData(),
            transpose=self.transpose.isChecked(),
            unweighted=self.unweighted.isChecked(),
            unranked_last=self.unranked_last.isChecked(),
            weight=self.weight.text().strip() or None,
        )
