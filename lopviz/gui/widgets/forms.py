"""Buttons, boxes, labels and rows for the forms of the workspaces."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QBoxLayout,
    QButtonGroup,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QSizePolicy,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from lopviz.gui.widgets.controls import card, tool_button

W = TypeVar("W", bound=QWidget)
Box = TypeVar("Box", bound=QBoxLayout)
Part = QWidget | QBoxLayout | int | None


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


def row(*parts: Part, stretch: int | None = None, spacing: int = 4) -> QHBoxLayout:
    """Part number `stretch` takes the spare room, as does a None. A number is a gap."""
    return _filled(QHBoxLayout(), parts, stretch, spacing)


def column(*parts: Part, stretch: int | None = None, spacing: int = 4) -> QVBoxLayout:
    """Like `row`, from the top down."""
    return _filled(QVBoxLayout(), parts, stretch, spacing)


def _filled(box: Box, parts: Sequence[Part], stretch: int | None, spacing: int) -> Box:
    box.setSpacing(spacing)
    for k, part in enumerate(parts):
        if part is None:
            box.addStretch(1)
        elif isinstance(part, int):
            box.addSpacing(part)
        elif isinstance(part, QWidget):
            box.addWidget(part, int(k == stretch))
        else:
            box.addLayout(part, int(k == stretch))
    return inset(box, 0)


def inset(box: Box, *margins: int) -> Box:
    """Give `box` one margin all round, 4 by default, or its left, top, right and bottom ones."""
    box.setContentsMargins(*(margins if len(margins) == 4 else (margins or (4,)) * 4))
    return box


def carded(content: QWidget | QBoxLayout) -> QFrame:
    """A card that holds one widget, or the widgets of a layout."""
    frame = card()
    frame.setLayout(inset(column(content), 3) if isinstance(content, QWidget) else content)
    return frame


def splitter(sizes: Mapping[QWidget, int], downwards: bool = False) -> QSplitter:
    """Widgets that share their room in proportion to `sizes`, until the user drags a border."""
    way = Qt.Orientation.Vertical if downwards else Qt.Orientation.Horizontal
    made = QSplitter(way, childrenCollapsible=False, handleWidth=6)
    for widget in sizes:
        made.addWidget(widget)
    made.setSizes([100 * size for size in sizes.values()])
    return made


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
