"""Adds the Debug workspace and its menu. The page is loaded on first use."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction

from lopviz.gui.debug.actions import DebugActions
from lopviz.gui.shell.menus import Menus
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.shell.workspaces import Workspaces
from lopviz.gui.state.playback import Playback
from lopviz.gui.state.session import Session
from lopviz.trace.events import Status

if TYPE_CHECKING:
    from lopviz.gui.debug.page import DebugPage


class DebugWorkspace(QObject):
    def __init__(
        self,
        workspaces: Workspaces,
        menus: Menus,
        session: Session,
        playback: Playback,
        messages: MessageBar,
    ) -> None:
        super().__init__(workspaces)
        self._session, self._playback, self._messages = session, playback, messages
        self._workspaces = workspaces
        self.open = workspaces.add("Debug", self._build)
        self._commands = do = DebugActions(menus, session, messages)
        self._on(do.step, lambda page: page.show_steps().walk.step())
        self._on(do.back, lambda page: page.show_steps().walk.back())
        self._on(do.over, lambda page: page.show_steps().walk.over())
        self._on(do.next_cut, lambda page: page.show_steps().walk.next_cut())
        self._on(do.candidate, lambda page: page.show_steps().candidate())
        self._on(do.first, lambda page: page.show_steps().walk.first())
        self._on(do.last, lambda page: page.show_steps().walk.last())
        self._on(do.missed, lambda page: page.show_missed())
        self._on(do.by_hand, lambda page: page.show_manual_round())
        self._on(do.undo, lambda page: page.steering.undo())
        self._on(do.load_point, lambda page: page.files.load_point())
        self._on(do.save_point, lambda page: page.files.save_point())
        self._on(do.save_lp, lambda page: page.files.save_lp())
        self._on(do.runs, lambda page: page.show_runs())
        self._on(do.study, lambda page: page.show_study())
        self._on(do.check_proof, lambda page: page.show_proof().check())
        self._on(do.save_proof, lambda page: page.show_proof().save())
        session.finished.connect(self._show_failure)
        do.own.changed.connect(self._separator_changed)
        self._came_forward = False  # in this run; a user who has left since is not fetched back
        session.started.connect(self._new_run)
        session.hit.connect(self._show_breakpoint)

    def _on(self, action: QAction, slot: Callable[[DebugPage], object]) -> None:
        action.triggered.connect(lambda: slot(self.open()))

    def _build(self) -> DebugPage:
        from lopviz.gui.debug.page import DebugPage

        return DebugPage(self._commands, self._session, self._playback, self._messages)

    def _separator_changed(self) -> None:
        self.open().separator_changed()

    def _new_run(self) -> None:
        self._came_forward = False

    def _show_breakpoint(self) -> None:
        self._playback.pause()
        if not self._came_forward:
            self._came_forward = True
            self.open().show_round()
        elif self._workspaces.current != "Debug":
            self._messages.note(f"{self._session.pause_reason} Play lets the solver go on.")

    def _show_failure(self) -> None:
        """Where a run with the user's separator fails, run that at the point where it did."""
        model = self._session.model
        end = None if model.trace is None else model.trace.end
        failed = end is not None and end.status is Status.FAILED
        if failed and len(model) and self._session.separator is not None:
            self._playback.pause()
            model.set_cursor(len(model) - 1)
            self.open().show_steps().choose("custom")
