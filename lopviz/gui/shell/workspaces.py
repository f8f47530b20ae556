"""The pages of the window, and the switch between them. A page is built when first shown."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar, cast

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QWidget

from lopviz.gui.shell.menus import Menus
from lopviz.gui.widgets.controls import tool_button
from lopviz.gui.widgets.forms import column, row

Page = TypeVar("Page", bound=QWidget)


@dataclass
class _Page:
    build: Callable[[], QWidget]
    timeline: bool
    figures: bool
    action: QAction
    widget: QWidget | None = None


class Workspaces(QWidget):
    """Shows one workspace at a time. `switch` has a button for each."""

    changed = Signal(str)

    def __init__(self, menus: Menus) -> None:
        super().__init__()
        self.current = ""
        self.switch = QWidget()
        self._row = row(spacing=2)
        self._box = column()  # not a stack, in which hidden pages set the least size
        self.switch.setLayout(self._row)
        self.setLayout(self._box)
        self._menus = menus
        self._group = QActionGroup(self)
        self._pages: dict[str, _Page] = {}

    def add(
        self, name: str, build: Callable[[], Page], *, timeline: bool = True, figures: bool = True
    ) -> Callable[[], Page]:
        """Add a workspace, and return the function that brings its page to the front.

        `timeline` says whether the sentence and the timeline stay below the page, and `figures`
        whether the run's figures stay above it.
        """
        keys = f"Ctrl+{len(self._pages) + 1}"
        action = self._menus.add("View", name, lambda: self.open(name), keys, section="workspaces")
        action.setCheckable(True)
        self._group.addAction(action)
        self._row.addWidget(tool_button(name, action, f"{name} workspace"))
        self._pages[name] = _Page(build, timeline, figures, action)
        return lambda: cast(Page, self.open(name))

    def page(self, name: str) -> QWidget:
        page = self._pages[name]
        if page.widget is None:
            page.widget = page.build()
            self._box.addWidget(page.widget)
            page.widget.hide()
        return page.widget

    def open(self, name: str) -> QWidget:
        """Bring a page to the front, and return it."""
        widget = self.page(name)
        self._pages[name].action.setChecked(True)
        if name != self.current:
            self.setFocus()  # or a hidden control would pass it to a button, which takes Space
            if self.current:
                self.page(self.current).hide()
            self.current = name
            widget.show()
            self.changed.emit(name)
        return widget

    @property
    def names(self) -> list[str]:
        return list(self._pages)

    @property
    def has_timeline(self) -> bool:
        return self._pages[self.current].timeline

    @property
    def has_figures(self) -> bool:
        return self._pages[self.current].figures
