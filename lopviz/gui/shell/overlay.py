"""Messages and progress float over the workspace, so that they move nothing when they come."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QLayout, QWidget

from lopviz.gui.widgets.forms import column
from lopviz.gui.widgets.theme import look

_WIDEST, _MARGIN = 820, 8


class Overlay(QWidget):
    """Stacks those of `parts` that are shown at the foot of `ground`, and lies on top of it."""

    def __init__(self, ground: QWidget, *parts: QWidget) -> None:
        super().__init__(ground.parentWidget())
        self._ground, self._parts = ground, parts
        self._box = column(*parts)
        self._box.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        self.setLayout(self._box)
        self.setObjectName("overlay")
        for watched in (ground, *parts):
            watched.installEventFilter(self)
        self._place()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kinds = QEvent.Type
        if event.type() in (kinds.ShowToParent, kinds.HideToParent) or (
            watched is self._ground and event.type() in (kinds.Resize, kinds.Move)
        ):
            self._place()
        return False

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self._place()
        return super().event(event)

    def _place(self) -> None:
        ground, box = self._ground.geometry(), self._box
        width = min(round(_WIDEST * look().scale), ground.width() - 2 * _MARGIN)
        height = box.heightForWidth(width) if box.hasHeightForWidth() else box.sizeHint().height()
        height = min(height, ground.height() - _MARGIN)
        left = ground.center().x() - width // 2
        self.setGeometry(left, ground.bottom() - _MARGIN - height, width, height)
        self.setVisible(not all(part.isHidden() for part in self._parts))
        self.raise_()
