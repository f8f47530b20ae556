"""Buttons, boxes, labels and rows for the forms of the workspaces."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QBoxLayout,
    QButtonGroup,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from lopviz.gui.widgets.controls import tool_button

W = TypeVar("W", bound=QWidget)


def button(text: str, does: QAction | Callable[[], object], tip: str = "") -> QPushButton:
    """A button that leaves the keys with the pictures. With an action, it follows that."""
    made = QPushButton(text)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.setStyleSheet("padding: 4px 10px;")  # without the style's least width
    if isinstance(does, QAction):
        made.setToolTip(does.toolTip())
        made.setAccessibleName(does.iconText())
        made.setEnabled(does.isEnabled())
        does.enabledChanged.connect(made.setEnabled)
        made.clicked.connect(does.trigger)
    else:
        made.setToolTip(tip)
        made.clicked.connect(lambda: does())
    return made


def combo(name: str, characters: int) -> QComboBox:
    """One whose longest entry does not set the window's least width."""
    made = QComboBox()
    made.setAccessibleName(name)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    made.setMinimumContentsLength(characters)
    made.setMaxVisibleItems(16)
    return made


def plain_label(text: str = "", wrap: bool = False, *, yielding: bool = False) -> QLabel:
    """One that wraps or is `yielding` takes just the room that is left."""
    label = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    if wrap or yielding:
        label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    return label


def _filled(
    box: QBoxLayout, parts: Sequence[QWidget | QBoxLayout | None], stretch: int | None
) -> None:
    box.setContentsMargins(0, 0, 0, 0)
    box.setSpacing(4)
    for k, part in enumerate(parts):
        if part is None:
            box.addStretch(1)
        elif isinstance(part, QWidget):
            box.addWidget(part, int(k == stretch))
        else:
            box.addLayout(part, int(k == stretch))


def row(*parts: QWidget | QBoxLayout | None, stretch: int | None = None) -> QHBoxLayout:
    """Part number `stretch` takes the spare room, as does a None."""
    _filled(box := QHBoxLayout(), parts, stretch)
    return box


def column(*parts: QWidget | QBoxLayout | None, stretch: int | None = None) -> QVBoxLayout:
    _filled(box := QVBoxLayout(), parts, stretch)
    return box


def inset(box: QBoxLayout, by: int = 4) -> QBoxLayout:
    box.setContentsMargins(by, by, by, by)
    return box


def named(widget: W, name: str) -> W:
    """For screen readers."""
    widget.setAccessibleName(name)
    return widget


class Tabs(QWidget):
    """A row of buttons, of which one is down."""

    changed = Signal(int)

    def __init__(self, *titles: str) -> None:
        super().__init__()
        self.buttons = [tool_button(title) for title in titles]
        self._group = QButtonGroup(self)
        for index, button in enumerate(self.buttons):
            button.setCheckable(True)
            self._group.addButton(button, index)
        self.choose(0)
        self.setLayout(row(*self.buttons))
        self._group.idToggled.connect(self._toggled)

    @property
    def index(self) -> int:
        return self._group.checkedId()

    def choose(self, index: int) -> None:
        self.buttons[index].setChecked(True)

    def _toggled(self, index: int, down: bool) -> None:
        if down:
            self.changed.emit(index)
