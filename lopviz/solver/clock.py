"""Solving time, the time limit and Stop."""

from __future__ import annotations

from time import perf_counter
from typing import NoReturn, Protocol

from lopviz.separation.routine import Interrupted
from lopviz.trace.events import Status


class Flag(Protocol):
    """A `threading.Event`, or anything else that can say "stop"."""

    def is_set(self) -> bool: ...


class Clock:
    """Runs only while the solver does, so that a pause at a breakpoint costs no time."""

    def __init__(self, limit: float | None, stop: Flag | None, spent: float = 0.0) -> None:
        self.limit = float("inf") if limit is None else spent + limit
        self._stop = stop
        self._ended_as: Status | None = None
        self._paused = self._zero = perf_counter()
        self._zero -= spent

    @property
    def seconds(self) -> float:
        return perf_counter() - self._zero

    def pause(self) -> None:
        self._paused = perf_counter()

    def resume(self) -> None:
        self._zero += perf_counter() - self._paused

    def poll(self) -> None:
        if perf_counter() - self._zero >= self.limit or self._stopped():
            raise Interrupted

    def end_run(self, status: Status) -> NoReturn:
        """For a limit other than that of time."""
        self._ended_as = status
        raise Interrupted

    def _stopped(self) -> bool:
        return self._stop is not None and self._stop.is_set()

    @property
    def reason(self) -> Status:
        """Why `Interrupted` was raised."""
        if self._ended_as is not None:
            return self._ended_as
        return Status.INTERRUPTED if self._stopped() else Status.TIME_LIMIT
