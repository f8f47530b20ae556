"""What the parts of the Teach workspace share: they follow a clicker, and grow with their room."""

from __future__ import annotations

from itertools import pairwise

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLabel,
    QSizePolicy,
    QWidget,
)

from lopviz.gui.canvas.panel import Panel
from lopviz.gui.canvas.view import View
from lopviz.gui.views.pane import Pane
from lopviz.gui.widgets.forms import carded, column, inset, row
from lopviz.gui.widgets.theme import BODY, look

SECTIONS = ("Lessons", "Games", "Facet gallery", "Polytope", "Make an instance", "Experiment")
_FAR = 10**9
STEPS = {
    **dict.fromkeys((Qt.Key.Key_PageDown, Qt.Key.Key_Right, Qt.Key.Key_Space), 1),
    **dict.fromkeys((Qt.Key.Key_PageUp, Qt.Key.Key_Left), -1),
    Qt.Key.Key_End: _FAR,
    Qt.Key.Key_Home: -_FAR,
}


class Section(QWidget):
    """It fills the Teach page, or is lent to the presenter. Override `step` for the clicker."""

    on_screen = 1.4  # how much larger the pictures are at 1024 × 768 in the presenter

    def __init__(self) -> None:
        super().__init__()
        self.presenting = False
        self.backstage: list[QWidget] = []  # controls that the audience does not see
        self.column = column(spacing=6)
        self.setLayout(self.column)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def step(self, by: int) -> None:
        """Go forwards or backwards."""

    def set_presenting(self, presenting: bool) -> None:
        self.presenting = presenting
        for widget in self.backstage:
            widget.setVisible(not presenting)
        self.rescale()

    def rescale(self) -> None:
        """Call it again when a view has been added."""
        room = min(self.width() / 1012, self.height() / (756 if self.presenting else 640))
        wanted = max(look().scale, room * (self.on_screen if self.presenting else 0.95))
        scaled: list[Pane | View] = [*self.findChildren(Pane), *self.findChildren(View)]
        for widget in scaled:
            widget.set_scale(wanted / look().scale)
        size = round((BODY - 1) * max(look().scale, room * 1.3))
        sheet = f"* {{ font-size: {size}px; }}" if self.presenting else ""
        if sheet != self.styleSheet():
            self.setStyleSheet(sheet)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.rescale()

    def claims(self, event: QKeyEvent) -> bool:
        """Whether this key is the section's, though the window has a shortcut for it."""
        return event.key() in STEPS and not self.presenting

    def event(self, event: QEvent) -> bool:
        overriding = event.type() == QEvent.Type.ShortcutOverride
        if overriding and isinstance(event, QKeyEvent) and self.claims(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in STEPS:
            self.step(STEPS[Qt.Key(event.key())])
        else:
            super().keyPressEvent(event)


def bar(*items: QWidget | str | None) -> QFrame:
    """Controls in a row on a card. A string names the control after it, and None is a gap."""
    parts = [QLabel(item) if isinstance(item, str) else item for item in items]
    for label, control in pairwise(parts):
        if isinstance(label, QLabel) and control is not None:
            label.setBuddy(control)
            control.setAccessibleName(control.accessibleName() or label.text())
    return carded(inset(row(*parts, spacing=6), 8, 4, 8, 4))


def half(content: QWidget, title: str = "") -> Panel:
    """A panel that takes its share of a row, whatever it holds."""
    panel = Panel(content, title)
    panel.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
    return panel


def halves(left: QWidget, right: QWidget, left_title: str = "") -> QHBoxLayout:
    """Two panels of one width, side by side."""
    return row(half(left, left_title), half(right), spacing=6)
