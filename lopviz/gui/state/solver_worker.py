"""The solver's side of a live run: it queues events, and waits at breakpoints."""

from __future__ import annotations

import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from lopviz.gui.runtime.gui_priority import gui_priority
from lopviz.gui.runtime.tasks import TaskControl
from lopviz.solver.clock import Flag
from lopviz.trace.events import Event, Round

Breakpoint = Callable[[Round], str | None]  # why to pause after this round, or None

_BACKLOG = 2_000  # events; past it the solver waits for the window


@dataclass(frozen=True)
class Pause:
    """Stands in the queue after the round at which the solver waits."""

    reason: str


class SolverWorker:
    """Runs the solver in a thread. The session takes its events from `queue`."""

    def __init__(self, events: Callable[[Flag], Iterator[Event]]) -> None:
        self.queue: deque[Event | Pause] = deque()
        self.breakpoint: Breakpoint | None = None
        self.pause_next = False
        self.stop = threading.Event()  # unlike a cancelled job, a stopped run is heard to its end
        self._events = events
        self._go = threading.Event()

    def proceed(self) -> None:
        self._go.set()

    def run(self, job: TaskControl) -> None:
        for event in self._events(_Either(self.stop, job.stop)):
            job.poll()
            self.queue.append(event)
            if isinstance(event, Round) and (reason := self._reason_to_pause(event)):
                self._go.clear()
                self.queue.append(Pause(reason))
                while not (self._go.wait(0.02) or self.stop.is_set()):
                    job.poll()
            while len(self.queue) > _BACKLOG:
                job.poll()
                time.sleep(0.01)

    def _reason_to_pause(self, event: Round) -> str | None:
        if self.stop.is_set():
            return None
        asked, self.pause_next = self.pause_next, False
        test = self.breakpoint
        return (test(event) if test else None) or ("Paused after this round." if asked else None)


@dataclass(frozen=True)
class _Either:
    """The flag that the solver polls."""

    first: Flag
    second: Flag

    def is_set(self) -> bool:
        if self.first.is_set() or self.second.is_set():
            return True
        gui_priority.give()
        return False
