"""One or two views, side by side."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QWidget

from lopviz.gui.canvas.panel import Panel
from lopviz.gui.teach.section import half
from lopviz.gui.widgets.forms import row


class ViewPair(QWidget):
    """`make(name)` builds a view the first time that it is wanted."""

    def __init__(self, make: Callable[[str], QWidget]) -> None:
        super().__init__()
        self._make = make
        self.panels: dict[str, Panel] = {}
        self.names: tuple[str, ...] = ()
        self.row = row(spacing=6)
        self.setLayout(self.row)

    def set_views(self, names: Sequence[str]) -> None:
        if tuple(names) == self.names:
            return
        for name in self.names:
            self.row.removeWidget(self.panels[name])
            self.panels[name].hide()
        self.names = tuple(names)
        for name in names:
            if name not in self.panels:
                self.panels[name] = half(self._make(name))
            self.row.addWidget(self.panels[name], 1)
            self.panels[name].show()
