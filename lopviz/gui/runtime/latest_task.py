"""One piece of background work at a time, with what became of it."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Signal

from lopviz.gui.runtime.tasks import Task, TaskControl, explain, report


class LatestTask(QObject):
    """Runs one task at a time. Starting again drops the earlier one, so no stale answer arrives.

    `failed` is called with the error of a task that fails.
    """

    started = Signal(object, str)  # the Task, and what to say meanwhile
    progressed = Signal()
    changed = Signal()  # a task began or ended

    def __init__(self, parent: QObject, failed: Callable[[BaseException], object] = report) -> None:
        super().__init__(parent)
        self._failed = failed
        self.trouble = ""  # a sentence, if the last task was cancelled or failed
        self._task: Task | None = None

    @property
    def running(self) -> bool:
        return self._task is not None

    def start(
        self, work: Callable[[TaskControl], Any], done: Callable[[Any], object], text: str = ""
    ) -> None:
        """Run `work` in a thread and hand its result to `done`. `text` says what goes on."""
        self.drop()

        def finish(result: Any) -> None:
            self._task = None
            done(result)
            self.changed.emit()

        self._task = task = Task(self, work, finish, self._fail)
        task.progressed.connect(self.progressed)
        task.ended.connect(self._ended)
        self.started.emit(task, text)
        self.changed.emit()

    def drop(self) -> None:
        """Cancel the task, if there is one, and forget it without a word."""
        task, self._task, self.trouble = self._task, None, ""
        if task is not None:
            task.cancel()

    def _fail(self, error: BaseException) -> None:
        self.trouble = explain(error)[0]
        self._failed(error)

    def _ended(self) -> None:
        if self._task is not None and not self._task.running:
            self._task, self.trouble = None, self.trouble or "The work was cancelled."
            self.changed.emit()
