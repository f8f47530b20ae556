"""Lets the control that has the focus keep its usual keys, which are also the player's."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSlider,
    QApplication,
    QComboBox,
    QTabBar,
    QWidget,
)
from shiboken6 import isValid

_ALONG = (Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Home, Qt.Key.Key_End)
_KEYS = (
    ((QAbstractButton, QComboBox), (Qt.Key.Key_Space,)),
    ((QAbstractSlider, QTabBar), _ALONG),
)


def _own_keys(widget: QObject) -> tuple[Qt.Key, ...]:
    return next((keys for kinds, keys in _KEYS if isinstance(widget, kinds)), ())


class KeysForControls(QObject):
    """Keeps Space and the arrow keys from the menus while a control with the focus uses them."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        app.focusChanged.connect(self._watch)

    def _watch(self, old: QWidget | None, new: QWidget | None) -> None:
        if new is None or not _own_keys(new):
            return
        window = self.parent()
        assert isinstance(window, QWidget)
        gone = old is not None and isValid(old) and not (old.isVisible() and old.isEnabled())
        if old is not None and gone and old.window() is new.window() is window:
            window.setFocus()  # Qt has handed the focus on; the user did not choose this control
        else:
            new.installEventFilter(self)

    def eventFilter(self, widget: QObject, event: QEvent) -> bool:
        asked = event.type() == QEvent.Type.ShortcutOverride
        if asked and isinstance(event, QKeyEvent) and event.key() in _own_keys(widget):
            event.accept()
            return True
        return False
