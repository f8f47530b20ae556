"""Presenter mode: one section, or the run, alone on the whole screen."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QCloseEvent, QShortcut
from PySide6.QtWidgets import QWidget

from lopviz.gui.runtime.keys import key_sequences
from lopviz.gui.teach.section import Section
from lopviz.gui.widgets.forms import column, inset


class Presenter(QWidget):
    """Borrows `section` for the whole screen of `window`, and hands it to `give_back` after."""

    def __init__(
        self, window: QWidget, section: Section, give_back: Callable[[Section], object]
    ) -> None:
        super().__init__(window, Qt.WindowType.Window)
        self.section, self._give_back = section, give_back
        self.setWindowTitle("lopviz presents")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setLayout(box := inset(column(section), 6))
        box.setSizeConstraint(box.SizeConstraint.SetNoConstraint)  # the screen decides
        self._blind = QWidget(self, styleSheet="background: black")
        self._blind.hide()
        # Shortcuts, so that the clicker works whichever control has the keys.
        self._on(["PgDown"], lambda: self._step(1))
        self._on(["PgUp"], lambda: self._step(-1))
        self._on(["Esc", "F5", "F11"], self.close)
        self._on(["B", "."], self._blank)
        window.installEventFilter(self)
        section.set_presenting(True)
        self.setGeometry(window.screen().geometry())

    def _on(self, keys: list[str], slot: Callable[[], object]) -> None:
        shortcut = QShortcut(self)
        shortcut.setKeys(key_sequences(*keys))
        shortcut.activated.connect(slot)

    def _step(self, by: int) -> None:
        if self._blind.isVisible():
            self._blind.hide()
        else:
            self.section.step(by)

    def _blank(self) -> None:
        self._blind.setGeometry(self.rect())
        self._blind.setVisible(not self._blind.isVisible())
        self._blind.raise_()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Close:
            self.close()
        return False

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.section.presenting:
            self.section.set_presenting(False)
            self._give_back(self.section)
            if (window := self.parentWidget()) is not None:
                window.activateWindow()
