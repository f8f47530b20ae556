"""Runs each variant on each instance."""

from __future__ import annotations

import math
import re
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from numbers import Integral, Real
from pathlib import Path
from time import monotonic

from lopviz.analysis.monitor import Monitor
from lopviz.analysis.processes import Lost, in_processes, in_this_process
from lopviz.files import describe
from lopviz.notes import Note
from lopviz.problem import InputError
from lopviz.solver.clock import Flag
from lopviz.studies.attempt import Attempt, Ending, carry_out, hung
from lopviz.studies.instances import Instance, shuffled
from lopviz.studies.lines import Gap, Line
from lopviz.studies.variants import Variant
from lopviz.studies.yardstick import Yardstick
from lopviz.trace.events import Status
from lopviz.trace.file import SUFFIX

PATIENCE = 60.0


@dataclass(frozen=True)
class Design:
    """What a study is to run."""

    instances: Sequence[Instance]
    variants: Sequence[Variant]
    repeats: int = 1
    seed: int = 0  # of the permutations
    jobs: int = 1
    patience: float = PATIENCE  # seconds for one call of a user's separator
    runs: Path | None = None  # the folder in which each run is saved
    gaps: bool = True  # whether to work out each instance's yardstick

    def __post_init__(self) -> None:
        for what, value in (("repeats", self.repeats), ("jobs", self.jobs)):
            if not isinstance(value, Integral) or value < 1:
                raise InputError(f"The number of {what} must be 1 or more, not {value!r}.")
        if not isinstance(self.patience, Real) or not self.patience > 0:
            raise InputError(f"The patience must be above 0 seconds, not {self.patience!r}.")

    @property
    def size(self) -> int:
        return len(self.instances) * len(self.variants) * self.repeats

    @property
    def longest(self) -> float | None:
        """The longest time limit, if every variant has one."""
        limits = [variant.options.time_limit for variant in self.variants]
        return None if None in limits else max(limit or 0.0 for limit in limits)


@dataclass
class _Progress:
    """What has come in for one instance."""

    n: int = 0
    yardstick: Yardstick = field(default_factory=Yardstick)
    endings: dict[tuple[int, int], Ending] = field(default_factory=dict)  # by repeat and variant
    missing: int = 0


@dataclass(frozen=True)
class Finished:
    """An instance whose runs have all ended, or which could not be read."""

    instance: Instance
    lines: list[Line]
    notes: tuple[Note, ...] = ()
    refusal: InputError | None = None


class Study:
    """One thread calls `run`; any may read `lines`, `done` and `doing` meanwhile."""

    def __init__(self, design: Design) -> None:
        self.design = design
        self.done = 0  # of `design.size` runs
        self.doing = ""  # the run that was begun last
        self._lines: dict[int, list[Line]] = {}
        self._open: dict[int, _Progress] = {}
        self._notes: dict[int, tuple[Note, ...]] = {}
        self._refused: dict[int, InputError] = {}

    @property
    def lines(self) -> list[Line]:
        """By instance, repeat and variant. An instance's best value may yet rise while it runs."""
        return [line for _, lines in sorted(self._lines.copy().items()) for line in lines]

    @property
    def refusals(self) -> list[InputError]:
        """One for each instance that could not be read."""
        return list(self._refused.copy().values())

    @property
    def complete(self) -> bool:
        cut_short = any(line.status is Status.INTERRUPTED for line in self.lines)
        return self.done == self.design.size and not cut_short

    def run(self, stop: Flag) -> Generator[Finished | None, None, None]:
        """Yield each instance once it is finished, in turn, and None after any other run.

        After `stop`, the runs under way end with what they have, and no further one is begun.
        """
        design, told = self.design, 0
        self._make_folder()
        if any(callable(variant.separator) for variant in design.variants):
            answers = in_this_process(carry_out, self._attempts(), stop)
        else:
            answers = in_processes(carry_out, self._attempts(), min(design.jobs, design.size), stop)
        with closing(answers):
            for attempt, answer in answers:
                self._note(attempt, answer, stop.is_set())
                yield None
                while told in self._open and not self._open[told].missing:
                    yield self._finished(told)
                    told += 1
        yield from map(self._finished, sorted(self._open))

    def watched(self, stop: Flag, monitor: Monitor) -> Flag:
        """`stop`, which also tells `monitor` how far the study is whenever it is asked."""
        return _Telling(self, stop, monitor)

    def _make_folder(self) -> None:
        if (folder := self.design.runs) is not None:
            try:
                folder.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise InputError(f"Cannot make the folder {folder}: {describe(error)}.") from None

    def _attempts(self) -> Iterator[Attempt]:
        design = self.design
        runs = len(design.variants) * design.repeats
        for index, instance in enumerate(design.instances):
            self.doing = Path(instance.name).name
            try:
                posed = instance.load()
            except InputError as error:
                named = instance.name in str(error)
                self._refused[index] = error if named else InputError(f"{instance.name}: ", error)
                self._open[index] = _Progress()
                self.done += runs
                continue
            self._notes[index] = posed.problem.typed_notes
            self._open[index] = _Progress(posed.problem.n, missing=runs + design.gaps)
            if design.gaps:
                yield Attempt(index, 1, None, shuffled(posed, 1, design.seed), design.longest)
            for repeat in range(1, design.repeats + 1):
                permuted = shuffled(posed, repeat, design.seed)
                for variant in design.variants:
                    self.doing = f"{variant.name} on {Path(instance.name).name}"
                    limit, path = variant.options.time_limit, self._path(index, variant, repeat)
                    yield Attempt(index, repeat, variant, permuted, limit, design.patience, path)

    def _path(self, index: int, variant: Variant, repeat: int) -> Path | None:
        """The numbers keep apart names that differ only in what a file's name cannot hold."""
        design = self.design
        if design.runs is None:
            return None
        names = Path(design.instances[index].name).name, variant.name
        file, way = (re.sub(r"[^\w.]+", "-", name)[:40] for name in names)
        place = design.variants.index(variant) + 1
        return design.runs / f"{index + 1:03}-{file}-{place}-{way}-{repeat}{SUFFIX}"

    def _note(self, attempt: Attempt, answer: Ending | Yardstick | Lost, stopped: bool) -> None:
        progress, variants = self._open[attempt.instance], self.design.variants
        progress.missing -= 1
        if isinstance(answer, Yardstick):
            progress.yardstick = answer
        elif attempt.variant is not None:
            ending = _loss(attempt, answer, stopped) if isinstance(answer, Lost) else answer
            progress.endings[attempt.repeat, variants.index(attempt.variant)] = ending
            self.done += 1
        instance = self.design.instances[attempt.instance]
        gap = Gap.of(progress.yardstick, list(progress.endings.values()))
        self._lines[attempt.instance] = [
            Line(instance.name, instance.set, progress.n, variants[place].name, repeat, ending, gap)
            for (repeat, place), ending in sorted(progress.endings.items())
        ]

    def _finished(self, index: int) -> Finished:
        del self._open[index]
        lines, notes = self._lines.get(index, []), self._notes.pop(index, ())
        return Finished(self.design.instances[index], lines, notes, self._refused.get(index))


class _Telling:
    def __init__(self, study: Study, stop: Flag, monitor: Monitor) -> None:
        self._study, self._stop, self._monitor = study, stop, monitor
        self._due = 0.0

    def is_set(self) -> bool:
        if (now := monotonic()) >= self._due:
            self._due, study = now + 0.1, self._study
            self._monitor.progress(study.done, study.design.size, study.doing)
        return self._stop.is_set()


def _loss(attempt: Attempt, lost: Lost, stopped: bool) -> Ending:
    if stopped:
        return Ending(Status.INTERRUPTED)
    if lost.overdue:
        limit = math.inf if attempt.time_limit is None else attempt.time_limit
        return Ending(Status.FAILED, error=hung(min(attempt.patience, limit)))
    return Ending(Status.FAILED, error=f"The process of the run ended {lost.ending}.")
