"""Progress and cancel for long computations, and the solver run under them."""

from __future__ import annotations

from typing import Protocol

from lopviz.problem import Problem
from lopviz.separation.routine import Interrupted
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


class Step:
    """Step `done` of `total` of a monitor; the progress of the work inside it only polls."""

    def __init__(self, monitor: Monitor, done: float, total: float, text: str) -> None:
        self.poll = monitor.poll
        monitor.progress(done, total, text)

    def progress(self, done: float, total: float = 0, text: str = "") -> None:
        self.poll()


class _Stop:
    """A monitor as the solver's Stop."""

    def __init__(self, monitor: Monitor) -> None:
        self._poll = monitor.poll

    def is_set(self) -> bool:
        try:
            self._poll()
        except Interrupted:
            return True
        return False


def solve(problem: Problem, options: Options, monitor: Monitor) -> Trace:
    """A finished run: optimal, unless `options` has a time limit."""
    trace = record(problem, options, _Stop(monitor))
    monitor.poll()
    return trace
