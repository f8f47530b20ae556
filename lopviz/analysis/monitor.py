"""Progress and cancel for long computations, and the solver run under them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

from lopviz.problem import Problem
from lopviz.solver.clock import Clock
from lopviz.solver.run import record
from lopviz.trace.options import Options
from lopviz.trace.trace import Trace


class Monitor(Protocol):
    """Both methods raise `Interrupted` once the work is to end, so no half answer comes back."""

    def poll(self) -> None: ...

    def progress(self, done: float, total: float = 0, text: str = "") -> None:
        """A `total` of 0 means that it is not known."""


class _Unwatched:
    def poll(self) -> None:
        pass

    def progress(self, done: float, total: float = 0, text: str = "") -> None:
        pass


UNWATCHED: Monitor = _Unwatched()


Progress = Callable[[float, float], object]  # is told how much is done, and of how much


class CallerMonitor:
    """For a program that calls the API: its function hears of progress, and may raise to cancel."""

    def __init__(self, progress: Progress | None = None, time_limit: float | None = None) -> None:
        self._report, self.poll = progress, Clock(time_limit, None).poll

    def progress(self, done: float, total: float = 0, text: str = "") -> None:
        if self._report is not None:
            self._report(done, total)
        self.poll()


class Step:
    """Step `done` of `total` of some work. The progress inside it fills its share of the bar."""

    def __init__(self, monitor: Monitor, done: float, total: float, text: str) -> None:
        self.poll = monitor.poll
        self._monitor, self._done, self._total, self._text = monitor, done, total, text
        self.progress(0)

    def progress(self, done: float, total: float = 0, text: str = "") -> None:
        share = done / total if total else 0
        self._monitor.progress(self._done + share, self._total, self._text)


class MonitorFlag:
    """A monitor as the solver's Stop. What it raises is kept from the solver, and raised after."""

    def __init__(self, monitor: Monitor) -> None:
        self._poll = monitor.poll
        self.raised: BaseException | None = None

    def is_set(self) -> bool:
        try:
            self._poll()
        except BaseException as error:  # it must not pass through a callback of HiGHS
            self.raised = self.raised or error
        return self.raised is not None


def solve(problem: Problem, options: Options, monitor: Monitor) -> Trace:
    """A finished run: optimal, unless `options` has a time limit."""
    trace = record(problem, options, stop := MonitorFlag(monitor))
    if stop.raised is not None:
        raise stop.raised
    monitor.poll()
    return trace
