"""The dialog's fields: one for each reading option."""

from __future__ import annotations

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QWidget

from lopviz.notes import Note, Remedy, Setting
from lopviz.source.options import ReadOptions

_LAYOUTS = {"Automatic": None, "Matrix": "matrix", "Long table": "long", "Edge list": "edges"}
_DECIMALS = {"Automatic": None, "Point: 1,234.5": "point", "Comma: 1.234,5": "comma"}
_FIELDS = {
    "format": "Layout",
    "decimal": "Decimal mark",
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
    'Range B2:D4, Layout “Edge list”, Transpose'
    """
    return ", ".join(_setting(name, value) for name, value in remedy.settings)


def _setting(name: str, value: Setting) -> str:
    field = _FIELDS.get(name, name.replace("_", " ").capitalize())
    if not isinstance(value, str):
        return field
    entries = {"format": _LAYOUTS, "decimal": _DECIMALS}.get(name, {})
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
        self.range = QLineEdit(options.range or "")
        self.range.setToolTip("The figures alone, such as C8:BU78. Empty leaves it to the search.")
        self.columns = QLineEdit(",".join(options.columns or ()), placeholderText="from, to, value")
        self.columns.setToolTip("For a long table or an edge list: names, or numbers from 1.")
        self.format = self._menu(_LAYOUTS, options.format)
        self.decimal = self._menu(_DECIMALS, options.decimal)
        self.encoding = self._menu(_ENCODINGS, options.encoding)
        self.transpose = QCheckBox("&Transpose: the columns supply")
        self.transpose.setChecked(options.transpose)
        self.transpose.clicked.connect(self.changed)
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        for label, field in (
            ("&Range", self.range),
            ("&Layout", self.format),
            ("Col&umns", self.columns),
            ("&Decimal mark", self.decimal),
            ("&Encoding", self.encoding),
        ):
            field.setAccessibleName(label.replace("&", ""))
            form.addRow(label, field)
        form.addRow(self.transpose)
        for edit in (self.range, self.columns):
            edit.textEdited.connect(self.changed)

    def _menu(self, entries: dict[str, str | None], current: str | None) -> QComboBox:
        menu = QComboBox()
        for text, value in entries.items():
            menu.addItem(text, value)
        menu.setCurrentIndex(max(menu.findData(current), 0))
        menu.currentIndexChanged.connect(self.changed)
        return menu

    def options(self, sheet: str | None) -> ReadOptions:
        """Raises InputError while a field is not filled in properly."""
        return ReadOptions(
            format=self.format.currentData(),
            encoding=self.encoding.currentData(),
            sheet=sheet,
            range=self.range.text().strip() or None,
            columns=self.columns.text().strip() or None,
            decimal=self.decimal.currentData(),
            transpose=self.transpose.isChecked(),
        )
