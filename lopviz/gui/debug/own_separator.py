"""Loads, reloads and drops the user's separator. Only the user's own command ever runs it."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog

from lopviz.files import resource
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.state.session import Session
from lopviz.text import count

if TYPE_CHECKING:
    from lopviz.separation.custom import CustomSeparator


class OwnSeparator(QObject):
    """Loads the user's separator into the session, and tells of the cuts that were refused."""

    changed = Signal()

    def __init__(self, session: Session, messages: MessageBar) -> None:
        super().__init__(session)
        self._session, self._messages = session, messages
        self._tried: Path | None = None  # also a file that failed to load, to be mended
        self.failure: BaseException | None = None  # of the last attempt to load
        self._loading = LatestTask(self, self._failed)
        self._loading.started.connect(messages.progress.follow)
        self._session.finished.connect(self._report_refusals)

    @property
    def routine(self) -> CustomSeparator | None:
        return self._session.separator

    @property
    def path(self) -> Path | None:
        return self._tried or getattr(self.routine, "path", None)

    def choose(self) -> None:
        start = str(self.path or "")
        kinds = "Python files (*.py);;All files (*)"
        chosen, _ = QFileDialog.getOpenFileName(
            self._messages.window(), "Use my separator", start, kinds
        )
        if chosen:
            self.load(Path(chosen))

    def load_example(self) -> None:
        self.load(resource("separators", "wheels.py"))

    def reload(self) -> None:
        if self.path is not None:
            self.load(self.path)

    def load(self, path: Path) -> None:
        from lopviz.separation.custom import load

        self._tried = path
        self._loading.start(lambda job: load(path, job.poll), self._use, f"Loading {path.name}")

    def drop(self) -> None:
        self._loading.drop()
        self._tried = self._session.separator = self.failure = None
        self.changed.emit()

    def _use(self, routine: CustomSeparator) -> None:
        self._session.separator, self.failure = routine, None
        self._messages.clear()
        self.changed.emit()

    def _failed(self, error: BaseException) -> None:
        self.failure = error
        self._messages.error(error)
        self.changed.emit()

    def _report_refusals(self) -> None:
        trace, messages = self._session.model.trace, self._messages
        if trace is not None and trace.rejected_cuts and not messages.is_error:
            refusing = (
                k for k in range(len(trace)) for f in trace.rounds[k].findings if f.rejected
            )
            messages.error(
                f"Refused: {count(trace.rejected_cuts, 'cut')} of your separator, the first in "
                f"round {next(refusing) + 1:,}. There, the Debug workspace shows why."
            )
