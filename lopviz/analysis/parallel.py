"""Many like pieces of work, on all cores.

The solver holds Python's lock for most of a small run, so threads would not help. The calling
thread works beside its helper processes, and does whatever a helper cannot.
"""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable
from contextlib import closing, suppress
from functools import partial
from time import perf_counter, sleep
from typing import Generic, TypeVar

from lopviz.analysis.helper import Helper, Link, can_be_helped
from lopviz.analysis.monitor import UNWATCHED, Monitor
from lopviz.machine import usable_cores

T = TypeVar("T")

_HELP_AFTER = 0.15  # seconds; shorter work is over before a helper has started


def in_parallel(
    work: Callable[[int, Monitor], T],
    count: int,
    monitor: Monitor,
    text: str,
    cores: int | None = None,
) -> list[T]:
    """`work(index, monitor)` for each index below `count`. `work` and its answers are pickled."""
    batch = _Batch(work, count, monitor, text, (cores or usable_cores()) - 1)
    try:
        while len(batch.answers) < count:
            batch.poll()
            if (index := batch.take()) is None:
                sleep(0.01)  # the helpers have the last pieces
            else:
                batch.answers[index] = work(index, batch)
    finally:
        batch.dismiss_helpers()
    monitor.progress(count, count, text)
    return [batch.answers[index] for index in range(count)]


class _Batch(Generic[T]):
    """The pieces that wait and the answers so far. It is the monitor of the caller's own pieces."""

    def __init__(
        self, work: Callable[[int, Monitor], T], count: int, monitor: Monitor, text: str, spare: int
    ) -> None:
        self.answers: dict[int, T] = {}
        self._work, self._count, self._monitor, self._text = work, count, monitor, text
        self._waiting = deque(range(count))
        self._spare, self._reported = spare, -1
        self._help_at = perf_counter() + _HELP_AFTER
        self._helpers: list[tuple[Helper, threading.Thread]] = []

    def take(self) -> int | None:
        try:
            return self._waiting.popleft()
        except IndexError:
            return None

    def poll(self) -> None:
        if self._spare > 0 and perf_counter() >= self._help_at:
            wanted, self._spare = min(self._spare, len(self._waiting)), 0
            if can_be_helped():
                with suppress(OSError):
                    for _ in range(wanted):
                        self._start_helper()
        if self._reported != len(self.answers):
            self._reported = len(self.answers)
            self._monitor.progress(self._reported, self._count, self._text)
        self._monitor.poll()

    def progress(self, done: float, total: float = 0, text: str = "") -> None:
        self.poll()

    def _start_helper(self) -> None:
        helper = Helper(quiet=True)
        thread = threading.Thread(target=self._feed, args=(helper,), daemon=True)
        thread.start()
        self._helpers.append((helper, thread))

    def _feed(self, helper: Helper) -> None:
        """If a helper fails its piece goes back, and a real fault then shows in the caller."""
        index = None
        with suppress(Exception), closing(helper):
            helper.prepare(partial(_unwatched, self._work))
            while (index := self.take()) is not None:
                self.answers[index] = helper.ask(index)
        if index is not None:
            self._waiting.append(index)

    def dismiss_helpers(self) -> None:
        for helper, _ in self._helpers:
            helper.kill()
        for _, thread in self._helpers:
            thread.join()


def _unwatched(work: Callable[[int, Monitor], T], index: int, _: Link) -> T:
    return work(index, UNWATCHED)
