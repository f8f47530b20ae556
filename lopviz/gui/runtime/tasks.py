"""Work off the GUI thread, with progress and cancel.

The thread touches nothing of Qt's: it leaves its news in a `TaskControl`, which a timer reads. So
every callback runs in the GUI thread, lambdas too, and none runs once its owner is gone.
"""

from __future__ import annotations

import logging
import threading
import time
import traceback
from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, QTimer, Signal
from shiboken6 import isValid

from lopviz.gui.runtime.gui_priority import gui_priority
from lopviz.problem import InputError
from lopviz.separation.routine import Interrupted

log = logging.getLogger("lopviz")
_jobs: WeakKeyDictionary[threading.Thread, TaskControl] = WeakKeyDictionary()


class TaskControl:
    """The worker's side of a task: through it the work reports progress and learns of a cancel."""

    def __init__(self) -> None:
        self.stop = threading.Event()
        self.state: tuple[float, float, str] = (0, 0, "")
        self.outcome: tuple[Any, BaseException | None] | None = None

    def poll(self) -> None:
        """End the work here if the task was cancelled."""
        if self.stop.is_set():
            raise Interrupted
        gui_priority.give()

    def progress(self, done: float, total: float = 0, text: str = "") -> None:
        """Say how far the work is, and poll. A `total` of 0 means that it is not known."""
        self.state = (done, total, text)
        self.poll()

    def run(self, work: Callable[[TaskControl], Any]) -> None:
        try:
            self.outcome = (work(self), None)
        except BaseException as error:  # a user's separator may even call sys.exit
            self.outcome = (None, error)


class Task(QObject):
    """Runs `work(job)` in a thread, then `done(result)` or `failed(error)` unless cancelled.

    Without `failed`, an error is logged, which the window shows in its message bar.
    """

    progressed = Signal(float, float, str)
    ended = Signal()  # last of all, however it ended

    def __init__(
        self,
        owner: QObject,
        work: Callable[[TaskControl], Any],
        done: Callable[[Any], object] | None = None,
        failed: Callable[[BaseException], object] | None = None,
    ) -> None:
        super().__init__(owner)
        self.running = True
        self.job = job = TaskControl()
        self._done, self._failed = done, failed or report
        self._state = job.state
        self._thread = threading.Thread(target=job.run, args=(work,), name="lopviz", daemon=True)
        self._timer = QTimer(self, interval=15)
        self._timer.timeout.connect(self._look)
        self.destroyed.connect(lambda: job.stop.set())
        _jobs[self._thread] = job
        self._thread.start()
        self._timer.start()

    def cancel(self) -> None:
        """Ask the work to end, and call neither callback. Harmless on a task that has ended."""
        self.job.stop.set()

    def _look(self) -> None:
        if (state := self.job.state) != self._state:
            self._state = state
            self.progressed.emit(*state)
        if self.job.outcome is None:
            return
        self._timer.stop()
        self._thread.join()
        self.running = False
        (result, error), self.job.outcome = self.job.outcome, None
        done, failed, self._done, self._failed = self._done, self._failed, None, report
        try:
            if self.job.stop.is_set() or isinstance(error, Interrupted):
                return
            if error is not None:
                failed(error)
            elif done is not None:
                done(result)
        finally:
            if isValid(self):  # a callback may have destroyed the owner
                self.ended.emit()
                self.deleteLater()  # `running` and `cancel` go on working


def cancel_all(patience: float = 5.0) -> None:
    """Cancel every task, and wait for the threads."""
    jobs = list(_jobs.items())
    for _, job in jobs:
        job.stop.set()
    deadline = time.monotonic() + patience
    for thread, _ in jobs:
        thread.join(max(0.0, deadline - time.monotonic()))


def explain(error: BaseException) -> tuple[str, str]:
    """A sentence for the user, and a traceback where there is one worth seeing."""
    if isinstance(error, InputError):
        return str(error), getattr(error, "traceback", "")  # of a user's separator
    details = "".join(traceback.format_exception(error))
    if isinstance(error, MemoryError):
        return "There was not enough memory for that.", details
    return f"Something went wrong ({type(error).__name__}: {error}).", details


def report(error: BaseException) -> None:
    """Bad input is logged as a warning, and a fault of ours as an error."""
    if isinstance(error, InputError):
        log.warning("%s", error)
    else:
        log.error("%s", explain(error)[0], exc_info=error)


def report_fault(error: BaseException) -> None:
    """Log only a fault of ours. It is for callers that tell of bad input themselves."""
    if not isinstance(error, InputError):
        report(error)
