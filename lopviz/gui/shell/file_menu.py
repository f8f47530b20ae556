"""The File menu's entries that open files and examples."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QBoxLayout, QFileDialog

from lopviz.formats.examples import PREFIX, examples
from lopviz.gui.shell.menus import Menus
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.state.session import Session
from lopviz.gui.state.settings import Settings
from lopviz.gui.widgets.controls import make_action, tool_button
from lopviz.gui.widgets.text import menu_text

_RECENT = 10


class FileMenu(QObject):
    def __init__(
        self,
        menus: Menus,
        buttons: QBoxLayout,
        session: Session,
        settings: Settings,
        messages: MessageBar,
    ) -> None:
        super().__init__(session)
        self._session, self._settings, self._messages = session, settings, messages
        add, submenu = menus.add, menus.submenu
        self.open = add("File", "&Open…", self._ask_to_open, "Ctrl+O", section="open")
        self.recent = submenu("File", "Open &recent", section="open")
        self.examples = submenu("File", "&Examples", section="open")
        self.examples.setToolTipsVisible(True)
        for example in examples():
            action = make_action(
                self, menu_text(example.title), partial(session.open, example.source)
            )
            action.setToolTip(example.description)
            self.examples.addAction(action)
        buttons.addWidget(tool_button("Open…", self.open))
        buttons.addWidget(tool_button("Examples ▾", self.examples, "Examples"))
        session.opened.connect(self._remember)
        session.saved.connect(self._remember)
        self._fill_recent()

    @property
    def _recent_files(self) -> list[str]:
        stored: list[object] = self._settings.get("recent", [])
        return [path for path in stored if isinstance(path, str)][:_RECENT]

    def _remember(self, source: str) -> None:
        if not source.startswith(PREFIX) and Path(source).is_file():
            path = str(Path(source).resolve())
            self._settings.set("recent", list(dict.fromkeys([path, *self._recent_files])))
            self._fill_recent()

    def _fill_recent(self) -> None:
        self.recent.clear()
        for path in self._recent_files:
            text = menu_text(f"{Path(path).name}  ({Path(path).parent})")
            self.recent.addAction(make_action(self.recent, text, partial(self._session.open, path)))
        self.recent.setEnabled(not self.recent.isEmpty())

    def _ask_to_open(self) -> None:
        folder = str(Path(self._recent_files[0]).parent) if self._recent_files else ""
        kinds = "Tables, digraphs, ballots and saved runs (*);;Saved runs (*.lopviz)"
        if path := QFileDialog.getOpenFileName(self._messages.window(), "Open", folder, kinds)[0]:
            self._session.open(path)
