"""Many like pieces of work, on all cores.

The solver holds Python's lock for most of a small run, so threads would not help. `multiprocessing`
would run the caller's script again in each process where it spawns, which needs a `__main__` guard,
and cannot safely fork a window. So the helpers are plain interpreters that are fed through pipes.
The calling thread works too, and does whatever a helper cannot.
"""

from __future__ import annotations

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from time import perf_counter, sleep
from typing import Generic, TypeVar

from lopviz.analysis.monitor import UNWATCHED, Monitor

T = TypeVar("T")

_HELP_AFTER = 0.15  # seconds; shorter work is over before a helper has started
_MOST_CORES = 16
_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from lopviz.analysis.parallel import serve; serve()"
)


def usable_cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return min(len(allowed(0)) if allowed else os.cpu_count() or 1, _MOST_CORES)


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
        self._helpers: list[tuple[subprocess.Popen[bytes], threading.Thread]] = []

    def take(self) -> int | None:
        try:
            return self._waiting.popleft()
        except IndexError:
            return None

    def poll(self) -> None:
        if self._spare > 0 and perf_counter() >= self._help_at:
            wanted, self._spare = min(self._spare, len(self._waiting)), 0
            # In a frozen or an embedding program, sys.executable is that program.
            if Path(sys.executable or "").name.lower().startswith("python"):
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
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        thread = threading.Thread(target=self._feed, args=(process,), daemon=True)
        thread.start()
        self._helpers.append((process, thread))

    def _feed(self, process: subprocess.Popen[bytes]) -> None:
        """If a helper fails its piece goes back, and a real fault then shows in the caller."""
        assert process.stdin is not None and process.stdout is not None
        index = None
        with suppress(Exception), process.stdin as requests, process.stdout as replies:
            for message in (sys.path, self._work):
                pickle.dump(message, requests)
            requests.flush()
            pickle.load(replies)  # it is ready
            while (index := self.take()) is not None:
                pickle.dump(index, requests)
                requests.flush()
                self.answers[index] = pickle.load(replies)
        if index is not None:
            self._waiting.append(index)

    def dismiss_helpers(self) -> None:
        for process, _ in self._helpers:
            process.kill()
        for process, thread in self._helpers:
            process.wait()
            thread.join()


def serve() -> None:
    """The life of a helper. It ends when its input does, also if the caller was killed."""
    replies, sys.stdout = sys.stdout.buffer, sys.stderr
    work = pickle.load(sys.stdin.buffer)
    indices: queue.SimpleQueue[int] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                indices.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    answer = None
    try:
        while True:
            pickle.dump(answer, replies)
            replies.flush()
            answer = work(indices.get(), UNWATCHED)
    finally:
        os._exit(1)  # the listener holds standard input, on which an orderly exit would abort
