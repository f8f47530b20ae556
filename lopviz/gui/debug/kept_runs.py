"""Keeps the runs that the window shows, from its start on."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from lopviz.debugging.history import History, KeptRun
from lopviz.gui.state.session import Session
from lopviz.trace.trace import Trace


class KeptRuns(QObject):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.history = History()
        session.model.trace_changed.connect(self._follow)
        session.started.connect(self._note_separator)
        session.opened.connect(self._note_file)

    def keep(self, named: Sequence[tuple[Trace, str]]) -> list[KeptRun]:
        runs = [self.history.keep(trace, name) for trace, name in named]
        self.changed.emit()
        return runs

    def forget(self, run: KeptRun) -> None:
        self.history.forget(run)
        self.changed.emit()

    def _follow(self) -> None:
        self.history.show(self._session.model.trace)
        self.changed.emit()

    def _note_separator(self) -> None:
        if (run := self.history.current) is not None and self._session.separator is not None:
            run.separator = self._session.separator.title

    def _note_file(self, source: str) -> None:
        """A run that comes with rounds was saved; one of an instance has none yet."""
        if (run := self.history.current) is not None and len(run.trace):
            run.name = run.name or Path(source).name
