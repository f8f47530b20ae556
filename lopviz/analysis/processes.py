"""Pieces of work that are kept at arm's length: one that kills its process costs no other."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass
from time import monotonic
from typing import Any, TypeVar

from lopviz.analysis.helper import Helper, Link, Work, can_be_helped
from lopviz.solver.clock import Flag

P = TypeVar("P")
T = TypeVar("T")

GRACE = 3.0  # seconds that work gets to wind up, after Stop or past its own time
_MOST_JOBS = 256
_NOTHING: Any = object()


@dataclass(frozen=True)
class Lost:
    """Stands for the answer of a piece whose process ended first."""

    ending: str  # fit to follow "ended"
    overdue: bool = False  # it was killed for breaking its promise, or for ignoring Stop


def in_processes(
    work: Callable[[P, Link], T], pieces: Iterable[P], jobs: int, stop: Flag
) -> Generator[tuple[P, T | Lost], None, None]:
    """Each piece with its answer, as they come from `jobs` helpers. All three are pickled.

    `stop` is asked twenty times a second. Once it is set no piece is begun, and the work under way
    hears of it through its link. Closing the generator ends all helpers at once.
    """
    if not can_be_helped():
        yield from in_this_process(work, pieces, stop)
        return
    waiting, news = iter(pieces), threading.Event()
    desks = [_Desk(work, news) for _ in range(min(jobs, _MOST_JOBS))]
    try:
        while True:
            news.clear()
            for desk in desks:
                if stop.is_set():
                    desk.stop()
                if desk.busy and (answer := desk.collect()) is not _NOTHING:
                    yield desk.piece, answer
                if not (desk.busy or stop.is_set()):
                    desk.begin(next(waiting, _NOTHING))
            if not any(desk.busy for desk in desks):
                return
            news.wait(0.05)
    finally:
        for desk in desks:
            desk.dismiss()


def in_this_process(
    work: Callable[[P, Link], T], pieces: Iterable[P], stop: Flag
) -> Generator[tuple[P, T | Lost], None, None]:
    """As `in_processes`, for work that cannot be sent to another."""
    for piece in pieces:
        if stop.is_set():
            return
        yield piece, work(piece, Link(stop.is_set))


class _Desk:
    """The place of one helper, which is replaced when it is lost."""

    def __init__(self, work: Work, news: threading.Event) -> None:
        self.piece: Any = None
        self.busy = False
        self._work, self._news = work, news
        self._helper: Helper | None = None
        self._thread = threading.Thread()
        self._ready = threading.Event()
        self._answers: list[Any] = []
        self._stopped_until = math.inf

    def begin(self, piece: object) -> None:
        if piece is _NOTHING:
            return
        self.piece, self.busy, self._answers = piece, True, []
        if self._helper is None:
            self._helper, self._ready = Helper(), threading.Event()
        given = self._helper, self._ready, piece, self._answers
        self._thread = threading.Thread(target=self._attend, args=given, daemon=True)
        self._thread.start()

    def _attend(
        self, helper: Helper, ready: threading.Event, piece: object, answers: list[Any]
    ) -> None:
        try:
            if not ready.is_set():
                helper.prepare(self._work)
                ready.set()
            answers.append(helper.ask(piece))
        except Exception:  # whatever a dying process leaves in its pipe
            helper.close()  # which also ends a helper that lives on
        finally:
            self._news.set()

    def stop(self) -> None:
        if self.busy and self._helper is not None and self._stopped_until == math.inf:
            self._stopped_until = monotonic() + (GRACE if self._ready.is_set() else 0)
            if self._ready.is_set():
                self._helper.stop()

    def collect(self) -> Any:
        """The answer, if it has come or never will."""
        helper = self._helper
        assert helper is not None
        ended = helper.process.poll() is not None
        overdue = monotonic() >= min(helper.deadline, self._stopped_until)
        if not (self._answers or ended or overdue):
            return _NOTHING
        self.busy = False
        if not self._answers or helper.retired:
            self.dismiss()
        return self._answers[0] if self._answers else Lost(helper.ending, overdue and not ended)

    def dismiss(self) -> None:
        if (helper := self._helper) is not None:
            self._helper = None
            helper.kill()
            self._thread.join(1)  # a process that the work forked may still hold the pipe
            if not self._thread.is_alive():
                helper.close()
