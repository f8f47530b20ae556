"""Adds the Watch workspace to the window, with the View menu's entries for its panels."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QMenu

from lopviz.gui.shell.menus import Menus
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.shell.workspaces import Workspaces
from lopviz.gui.state.model import Model
from lopviz.gui.state.settings import Settings
from lopviz.gui.watch.page import PANELS, WatchPage
from lopviz.gui.widgets.controls import refill


class WatchWorkspace(QObject):
    def __init__(
        self,
        workspaces: Workspaces,
        menus: Menus,
        model: Model,
        settings: Settings,
        messages: MessageBar,
    ) -> None:
        super().__init__(workspaces)
        self._model, self._messages = model, messages
        self.page = WatchPage(model, settings)
        self.open = workspaces.add("Watch", lambda: self.page)
        for name, words in PANELS.items():
            menu = menus.submenu("View", words, section="panels")
            menu.aboutToShow.connect(partial(self._fill_panel_menu, name, menu))
        add = partial(menus.add, "View", section="panels")
        add("&Maximise or restore the panel", self._maximise, "Ctrl+M")
        add("&Reset layout", self.page.reset_layout)
        add("Clear the &selection", self._escape, "Esc")

    def _fill_panel_menu(self, name: str, menu: QMenu) -> None:
        dock = self.page.docks[name]
        if dock.isHidden() and self.page.maximised is None:
            refill(menu, [dock.show_action])
        else:
            dock.heading.fill_menu(menu)

    def _maximise(self) -> None:
        """The panel under the pointer, or the one with the focus, or else the graph."""
        watch, focus = self.page, QApplication.focusWidget()
        under = [name for name, dock in watch.docks.items() if dock.underMouse()]
        focused = [name for name, dock in watch.docks.items() if focus and dock.isAncestorOf(focus)]
        self.open()
        watch.toggle_maximised(watch.maximised or [*under, *focused, "graph"][0])

    def _escape(self) -> None:
        model = self._model
        before = model.selection
        model.select(node=None, pair=None, tree_node=None, dicycle=None)
        if model.selection == before:
            self.page.restore()
            self._messages.clear()
