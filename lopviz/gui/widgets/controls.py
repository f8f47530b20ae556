"""Qt's own controls, made in the window's manner."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QMenu, QToolButton


def make_action(
    owner: QObject, text: str, slot: Callable[..., object], checked: bool | None = None
) -> QAction:
    """With `checked` it is a switch, and `slot` is given its state."""
    action = QAction(text, owner)
    if checked is None:
        action.triggered.connect(lambda: slot())
    else:
        action.setCheckable(True)
        action.setChecked(checked)
        action.toggled.connect(slot)
    return action


def refill(menu: QMenu, *sections: Sequence[QAction]) -> None:
    """Show these actions in place of the menu's. PySide's `clear` would destroy the old ones."""
    for action in menu.actions():
        menu.removeAction(action)
        if action.isSeparator():
            action.deleteLater()
    for section in sections:
        menu.addActions(section)
        menu.addSeparator()


def card() -> QFrame:
    """An empty frame in the panels' style. Tool buttons inside it are flat."""
    frame = QFrame()
    frame.setObjectName("card")
    return frame


def tool_button(text: str, does: QAction | QMenu | None = None, name: str = "") -> QToolButton:
    """A button for an action or a menu. `name` is for screen readers, where `text` is a sign."""
    button = QToolButton()
    button.setObjectName("flat")
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the keys with the pictures
    if isinstance(does, QAction):
        does.setIconText(text)
        button.setDefaultAction(does)
    else:
        button.setText(text)
        button.setToolTip(name)
    if isinstance(does, QMenu):
        button.setMenu(does)
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    button.setAccessibleName(name or text)
    return button
