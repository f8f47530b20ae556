"""A teaching sheet set up off the screen, as large as the presenter would show it."""

from __future__ import annotations

from typing import Generic, Self, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton, QWidget

from lopviz.gui.export.poster import discard, settle
from lopviz.gui.teach.section import Section

Sheet = TypeVar("Sheet", bound=QWidget)
Size = tuple[int, int]


class Easel(Generic[Sheet]):
    """Use it in a `with`, which destroys the sheet. `section` is the sheet with a margin."""

    def __init__(self, sheet: Sheet, size: Size, owner: QWidget | None = None) -> None:
        self.sheet = sheet
        self.section = section = Section()
        section.on_screen = 1.3
        section.column.setContentsMargins(6, 6, 6, 6)
        section.column.addWidget(sheet)
        section.setParent(owner, Qt.WindowType.Window)
        section.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        section.setFixedSize(*size)
        section.show()

    def settle(self) -> None:
        """Call it when the sheet has changed, before drawing it."""
        for button in self.section.findChildren(QToolButton):
            button.hide()
        self.section.set_presenting(True)  # which also enlarges the views that are new
        settle()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        discard(self.section)
