"""Keeping the user's work: saving it, asking before it is lost, and reopening where it was."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from threading import Event

from PySide6.QtCore import QObject

from lopviz.formats.examples import PREFIX
from lopviz.gui.runtime.tasks import TaskControl
from lopviz.gui.shell.menus import Menus
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.shell.workspaces import Workspaces
from lopviz.gui.state.session import Session
from lopviz.gui.state.settings import Settings
from lopviz.gui.widgets.file_dialogs import ask_where, may_lose
from lopviz.problem import InputError
from lopviz.text import elide
from lopviz.trace.work import Work

_LAST = "workspace"
_NOT_FOR_FILES = ("Teach",)  # it shows lessons, and not the file that is opened


class Keeping(QObject):
    """It is made once the workspaces are there, so that the first one counts as nobody's choice."""

    def __init__(
        self,
        workspaces: Workspaces,
        menus: Menus,
        session: Session,
        settings: Settings,
        messages: MessageBar,
    ) -> None:
        super().__init__(session)
        self._workspaces, self._session = workspaces, session
        self._settings, self._messages = settings, messages
        self._chosen = False  # whether the user has gone to a workspace since the start
        self.save = menus.add("File", "&Save run…", self._save, "Ctrl+S", section="save")
        session.gatherers.append(self._gather)
        session.vetoes.append(self._may_lose)
        session.opened.connect(self._reopen)
        session.model.cursor_changed.connect(self._enable)
        workspaces.changed.connect(self._remember)
        self._enable()

    def _enable(self) -> None:
        self.save.setEnabled(len(self._session.model) > 0)

    def _gather(self, work: Work) -> Work:
        return replace(work, workspace=self._workspaces.current)

    def _remember(self, workspace: str) -> None:
        self._chosen = True
        if workspace not in _NOT_FOR_FILES:
            self._settings.set(_LAST, workspace)

    def _reopen(self, source: str) -> None:
        trace = self._session.model.trace
        wanted = trace.work.workspace if trace is not None else ""
        if not wanted and not self._chosen and not source.startswith(PREFIX):
            wanted = self._settings.get(_LAST, "")
        if wanted in self._workspaces.names and wanted not in _NOT_FOR_FILES:
            self._workspaces.open(wanted)

    def _where(self) -> Path | None:
        problem = self._session.model.problem
        kinds = {".lopviz": "Saved run"}
        return ask_where(self._messages, "Save run", problem.name if problem else "", kinds)

    def _save(self) -> None:
        from lopviz.trace.file import save

        session = self._session
        if session.model.trace is None or (path := self._where()) is None:
            return
        trace, edits = session.with_work(), session.edits
        written = Event()

        def write(job: TaskControl) -> None:
            save(trace, path, job.poll)
            written.set()

        def ended() -> None:
            if written.is_set():
                session.note_saved(str(path), edits)

        task = self._messages.save(path, write)
        task.ended.connect(ended)
        session.hold_during(task)

    def _may_lose(self) -> bool:
        problem = self._session.model.problem
        if not self._session.unsaved or problem is None or not len(self._session.model):
            return True
        question = f"Save your work on {elide(problem.name, 60) or 'this table'}?"
        remark = "That keeps the question, moves, bands, comparison and captions."
        return may_lose(self._messages, question, self._save_now, remark)

    def _save_now(self) -> bool:
        """Not in the background, for the run may go only once its file is whole."""
        from lopviz.trace.file import save

        if (path := self._where()) is None:
            return False
        try:
            save(self._session.with_work(), path)
        except InputError as error:
            self._messages.error(error)
            return False
        self._session.note_saved(str(path), self._session.edits)
        return True
