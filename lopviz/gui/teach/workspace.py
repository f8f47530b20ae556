"""Adds the Teach workspace and its menu. The page is loaded on first use."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from lopviz.gui.runtime.keys import key_sequences
from lopviz.gui.shell.menus import Menus
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.shell.workspaces import Workspaces
from lopviz.gui.state.playback import Playback
from lopviz.gui.state.session import Session
from lopviz.gui.state.settings import Settings
from lopviz.gui.teach.section import SECTIONS

if TYPE_CHECKING:
    from lopviz.gui.teach.page import TeachPage
    from lopviz.teaching.lesson import Lesson


class TeachWorkspace(QObject):
    def __init__(
        self,
        workspaces: Workspaces,
        menus: Menus,
        session: Session,
        playback: Playback,
        settings: Settings,
        messages: MessageBar,
    ) -> None:
        super().__init__(workspaces)
        self._workspaces, self._session, self._playback = workspaces, session, playback
        self._settings, self._messages = settings, messages
        self._page: TeachPage | None = None
        # The header's figures would be of another run than a lesson's.
        self.open = workspaces.add("Teach", self._build, timeline=False, figures=False)
        self._presenting = menus.add("&Teach", "&Present", self._present, section="present")
        self._presenting.setShortcuts(key_sequences("F5", "F11"))
        for name in SECTIONS:
            menus.add("&Teach", name, lambda name=name: self.open().open(name), section="sections")
        menus.add("&Teach", "&Open a lesson…", lambda: self.open().open_lesson())

    def _build(self) -> TeachPage:
        from lopviz.gui.teach.page import TeachPage

        self._page = TeachPage(self._session, self._messages, self._presenting, self._watch)
        return self._page

    @property
    def lesson(self) -> Lesson | None:
        """The one that is being played, if any."""
        return None if self._page is None else self._page.lessons.lesson

    def _watch(self) -> None:
        self._workspaces.open("Watch")

    def _present(self) -> None:
        """Show Teach's section, or from any other workspace the run, on the window's screen."""
        from lopviz.gui.teach.presented_run import PresentedRun
        from lopviz.gui.teach.presenter import Presenter

        workspaces, window = self._workspaces, self._workspaces.window()
        presenter = next((p for p in window.findChildren(Presenter) if p.isVisible()), None)
        if presenter is None:
            self._playback.pause()
            if (former := workspaces.current) == "Teach":
                presenter = Presenter(window, self.open().section, self.open().take_back)
            else:
                self._watch()  # for Debug would go on marking its steps in the views
                run = PresentedRun(self._playback, self._settings)
                presenter = Presenter(window, run, lambda section: workspaces.open(former))
        presenter.showFullScreen()
        presenter.activateWindow()
        presenter.section.setFocus()
