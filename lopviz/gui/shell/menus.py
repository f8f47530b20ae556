"""The menu bar, in sections that any part of the program can add to."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from lopviz.gui.runtime.keys import key_sequences
from lopviz.gui.widgets.controls import make_action

Keys = str | QKeySequence.StandardKey | None

_SECTIONS = {
    "&File": ("open", "save", "export", "", "quit"),
    "&Solve": ("run", "options", ""),
    "&Play": ("play", "speed", ""),
    "&View": ("workspaces", "panels", "look", ""),
    "&Help": ("", "about"),
}
_EXPORTS = ("pictures", "run", "hierarchy", "class", "")
# macOS moves these to the program's own menu. Left to guess from the words, it would also take
# "Options" there, and show only one of the entries that begin with "About".
_ROLES = {"quit": QAction.MenuRole.QuitRole, "about": QAction.MenuRole.AboutRole}


class Menus:
    """The menus of a window. Entries are added by the menu's title and a section's name.

    "Export" is the menu of that name within File.
    """

    def __init__(self, window: QMainWindow) -> None:
        self._window = window
        self._menus: dict[str, QMenu] = {}
        self._ends: dict[tuple[str, str], QAction] = {}
        for title, sections in _SECTIONS.items():
            self.menu(title)
            for section in sections:
                self._end(title, section)
        self._menus["Export"] = self.submenu("File", "E&xport", section="export")
        for section in _EXPORTS:
            self._end("Export", section)

    def menu(self, title: str) -> QMenu:
        """The menu of this title, with or without its `&`. A new one goes before Help."""
        name = title.replace("&", "")
        if name not in self._menus:
            bar = self._window.menuBar()
            menu = QMenu(title, bar)
            if "Help" in self._menus:
                bar.insertMenu(self._menus["Help"].menuAction(), menu)
            else:
                bar.addMenu(menu)
            self._menus[name] = menu
        return self._menus[name]

    def add(
        self,
        menu: str,
        text: str,
        slot: Callable[..., object] = lambda: None,
        keys: Keys = None,
        *,
        section: str = "",
        checked: bool | None = None,
    ) -> QAction:
        """Add an entry. With `checked` it is a switch, and `slot` is given its state."""
        action = make_action(self._window, text, slot, checked)
        if isinstance(keys, str):
            action.setShortcuts(key_sequences(keys))
        elif keys is not None:
            action.setShortcuts(keys)
        self.insert(menu, action, section=section)
        return action

    def insert(self, menu: str, action: QAction, *, section: str = "") -> None:
        action.setMenuRole(_ROLES.get(section, QAction.MenuRole.NoRole))
        self.menu(menu).insertAction(self._end(menu, section), action)

    def submenu(self, menu: str, title: str, *, section: str = "") -> QMenu:
        child = QMenu(title, self.menu(menu))
        self.insert(menu, child.menuAction(), section=section)
        return child

    def _end(self, menu: str, section: str) -> QAction:
        """The separator that closes a section; Qt hides those that separate nothing."""
        key = (menu.replace("&", ""), section)
        if key not in self._ends:
            self._ends[key] = self.menu(menu).addSeparator()
        return self._ends[key]

    def __iter__(self) -> Iterator[QMenu]:
        return (menu for name, menu in self._menus.items() if name != "Export")
