"""One piece of a study, as a helper process does it. Nothing that goes wrong gets out."""

from __future__ import annotations

import math
import sys
import threading
import traceback
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout
from dataclasses import dataclass, field, replace
from functools import cache, partial
from pathlib import Path
from time import perf_counter
from typing import Any, TypeVar

from lopviz.analysis.helper import Link
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.posing import Posed
from lopviz.analysis.processes import GRACE
from lopviz.analysis.run_report import run_report
from lopviz.polyhedra.point import Point
from lopviz.problem import InputError, Problem
from lopviz.separation.custom import Separate, SeparatorError, load
from lopviz.separation.routine import Findings, Interrupted, Poll, Probe, never_stop
from lopviz.solver.run import record, run
from lopviz.studies.variants import Variant
from lopviz.studies.yardstick import Yardstick, measure
from lopviz.text import number
from lopviz.trace.events import End, Status
from lopviz.trace.file import save
from lopviz.trace.options import PRESETS, SEPARATORS, Options
from lopviz.trace.trace import Trace

T = TypeVar("T")


@dataclass(frozen=True)
class Attempt:
    """A variant's run on an instance; without a variant, the instance's yardstick."""

    instance: int
    repeat: int
    variant: Variant | None
    posed: Posed
    time_limit: float | None
    patience: float = math.inf  # seconds for one call of the user's separator
    save_as: Path | None = None


@dataclass(frozen=True)
class Ending:
    """What became of a run."""

    status: Status
    report: dict[str, Any] = field(default_factory=dict)  # the keys of `solve`, unless it failed
    error: str = ""
    traceback: str = ""
    saved: Path | None = None


def hung(seconds: float) -> str:
    return f"The separator gave no answer within {number(seconds)} s."


def carry_out(attempt: Attempt, link: Link) -> Ending | Yardstick:
    threads = threading.active_count()
    try:
        if attempt.variant is None:
            return measure(attempt.posed, attempt.time_limit, link)
        with redirect_stdout(sys.stderr):
            ending = _run(attempt, attempt.variant, link)
    except Exception as error:
        ending = _failure(error)
    if ending.error or threading.active_count() > threads:  # a separator may still be at work
        link.retire()
    return ending


def _run(attempt: Attempt, variant: Variant, link: Link) -> Ending:
    problem, options = attempt.posed.problem, replace(variant.options, before=attempt.posed.before)
    trace = Trace(problem, options)
    _warm_up(bool(options.routines[1:]) or problem.kind == "digraph")
    try:
        own = None if variant.separator is None else _Watched(variant.separator, attempt, link)
        for event in run(problem, options, link, own):
            trace.append(event)
        assert trace.end is not None
        ending = Ending(trace.end.status, run_report(trace, Hierarchy.of(trace)))
    except Interrupted:  # while the separator was being loaded
        return Ending(Status.INTERRUPTED)
    except Exception as error:
        ending = _failure(error)
        if len(trace) and trace.end is None:
            trace.append(End(Status.FAILED, trace.summaries[-1].seconds, ending.error))
    if attempt.save_as is None or not len(trace):
        return ending
    try:
        save(trace, attempt.save_as)
    except InputError as error:  # a full disk does not cost the figures
        return replace(ending, error=ending.error or str(error))
    return replace(ending, saved=attempt.save_as)


@cache
def _warm_up(with_scipy: bool) -> None:
    """Loading code is not solving, and must not be charged to the variant that comes first."""
    if with_scipy:
        import scipy.sparse.csgraph  # noqa: F401
    small = Problem.from_matrix([[0, 2, 0], [0, 0, 2], [1, 0, 0]])
    for preset in PRESETS:
        record(small, Options(preset, separators=SEPARATORS))


def _failure(error: Exception) -> Ending:
    if isinstance(error, InputError):
        return Ending(Status.FAILED, {}, str(error), getattr(error, "traceback", ""))
    if isinstance(error, MemoryError):
        return Ending(Status.FAILED, {}, "There was not enough memory.")
    sentence = f"This is a fault in lopviz ({type(error).__name__}: {error})."
    return Ending(Status.FAILED, {}, sentence, "".join(traceback.format_exception(error)))


class _Watched:
    """The user's separator, of which no call may outlast the study's patience.

    A Python loop is ended from within. Code that keeps the interpreter's lock cannot be, so the
    caller is told when to end the process.
    """

    name = "custom"

    def __init__(self, source: Path | Separate, attempt: Attempt, link: Link) -> None:
        self._patience, self._link = attempt.patience, link
        self._limit = math.inf if attempt.time_limit is None else attempt.time_limit

        def poll() -> None:
            if link.is_set():
                raise Interrupted

        self._separator = self._call(partial(load, source), poll, self._patience)
        self.pseudocode: Sequence[str] = self._separator.pseudocode

    def separate(
        self, point: Point, probe: Probe | None = None, poll: Poll = never_stop
    ) -> Findings:
        work = partial(self._separator.separate, point, probe)
        return self._call(work, poll, min(self._patience, self._limit))

    def _call(self, work: Callable[[Poll], T], poll: Poll, longest: float) -> T:
        until = perf_counter() + self._patience

        def impatient() -> None:
            poll()
            if perf_counter() > until:
                raise _Overdue

        self._link.promise(longest + GRACE)
        try:
            return work(impatient)
        except _Overdue:
            raise SeparatorError(hung(self._patience)) from None
        finally:
            self._link.promise(math.inf)


class _Overdue(Interrupted):
    """As an `Interrupted`, it passes through the user's code."""
