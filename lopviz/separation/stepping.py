"""Walks through a routine's real execution, forwards and back, without storing all of it."""

from __future__ import annotations

import re
import threading
from collections import Counter, deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from lopviz.polyhedra.cut import Arc, Cut
from lopviz.polyhedra.point import AnyPoint
from lopviz.separation.routine import Findings, Interrupted, Routine

WINDOW = 30_000  # steps kept; to go back beyond them, the routine runs again
LOOK_AHEAD = 10_000  # steps taken unasked, so that the counts of a small round are complete

_SLOT = re.compile(r"\{(\d{1,4})\}")


class Step(NamedTuple):
    """One call of `Probe.step`, numbered from 0."""

    number: int
    text: str
    nodes: Sequence[int] = ()
    arcs: Sequence[Arc] = ()
    line: int | None = None
    depth: int = 0
    value: float | None = None
    died: str = ""
    cut: Cut | None = None

    def sentence(self, labels: Sequence[str]) -> str:
        """
        >>> Step(0, "{0} before {1}, not {2} or {x}", (1, 0)).sentence(["coal", "{1}"])
        '{1} before coal, not {2} or {x}'
        """

        def label(slot: re.Match[str]) -> str:
            place = int(slot[1])
            return labels[self.nodes[place]] if place < len(self.nodes) else slot[0]

        return _SLOT.sub(label, self.text)


Wanted = Callable[[Step], bool]


@dataclass
class Tally:
    """Counts over the steps that have been run, which may be well ahead of the one shown."""

    steps: int = 0
    lines: Counter[int | None] = field(default_factory=Counter)
    deaths: Counter[str] = field(default_factory=Counter)
    cuts: int = 0


class Stepper:
    """Runs a routine in a thread that moves only during `work`, and only as far as is needed.

    Ask for a step with `go_to` or `find`, then call `work` until `seeking` is false. As the caller
    waits meanwhile, the two threads do not fight over the interpreter, and a window that works in
    short slices stays smooth.
    """

    def __init__(self, routine: Routine, point: AnyPoint, window: int | None = None) -> None:
        self.routine, self.point, self._kept = routine, point, window or WINDOW
        self.current: Step | None = None
        self.found = True  # whether the last search led to a step
        self.tally = Tally()
        self.complete = False  # the routine has ended, so the tally is final
        self.findings: Findings | None = None
        self.error: Exception | None = None
        self._lock = threading.Lock()
        self._turn = threading.Condition(self._lock)
        self._running = False  # whether it is the routine's turn
        self._eager = True  # whether to look ahead
        self._goal: tuple[int, Wanted | None] | None = (0, None)
        self._run = _Run(self)
        self._abandoned: list[_Run] = []  # their threads may still be on the way out

    @property
    def seeking(self) -> bool:
        return self._goal is not None

    @property
    def busy(self) -> bool:
        """Whether `work` has anything to do."""
        return self.seeking or (self._eager and not self.complete and self.tally.steps < LOOK_AHEAD)

    @property
    def number(self) -> int:
        return -1 if self.current is None else self.current.number

    @property
    def passed(self) -> int:
        """How many steps the present execution has made."""
        return self._run.count

    def go_to(self, number: int) -> None:
        """Seek the step of this number, or the last if there are fewer."""
        self._seek(max(number, 0), None)

    def find(self, wanted: Wanted, start: int | None = None) -> None:
        """Seek the next wanted step, or the first from `start`. Without one, the current stays."""
        self._seek(self.number + 1 if start is None else start, wanted)

    def cancel(self) -> None:
        """End this execution, which may be caught in a loop. The next seek begins another."""
        with self._turn:
            self._goal, self._eager = None, False
            self._start_over()
        while self._abandoned:
            self._abandoned.pop().join()

    def _start_over(self) -> None:
        self._run.abandon()
        self._run.window.clear()
        self._abandoned.append(self._run)
        self._run = _Run(self)

    def work(self, seconds: float) -> None:
        """Let the routine run until it has done what is asked, but no longer than `seconds`."""
        with self._turn:
            if self.busy and not self._run.over:
                self._running = True
                self._run.wake()
                self._turn.wait_for(lambda: not self._running, seconds)
                self._running = False

    close = cancel

    def _seek(self, start: int, wanted: Wanted | None) -> None:
        with self._turn:
            if self.complete and wanted is None:
                start = max(min(start, self.tally.steps - 1), 0)
            self._goal, self.found = (start, wanted), True
            run = self._run
            if run.window and start < run.window[0].number:
                self._start_over()
            elif start < run.count:
                for step in list(run.window)[start - run.count :]:
                    if self._offer(step):
                        break
            if self._run.over:
                self._give_up()

    def _offer(self, step: Step) -> bool:
        if self._goal is not None:
            start, wanted = self._goal
            if step.number >= start and (wanted is None or wanted(step)):
                self.current, self._goal = step, None
        return self._goal is None

    def _give_up(self) -> None:
        if self._goal is not None:
            if self._goal[1] is not None:
                self.found = False
            elif self._run.window:
                self.current = self._run.window[-1]
            self._goal = None

    def _count(self, step: Step) -> None:
        tally = self.tally
        if step.number == tally.steps:  # and not a step that is being run again
            tally.steps += 1
            # A built-in step without a candidate only sums up, and is no turn of its line.
            if step.nodes or step.arcs or self.routine.name == "custom":
                tally.lines[step.line] += 1
            if step.died:
                tally.deaths[step.died] += 1
            tally.cuts += step.cut is not None


class _Run:
    """One execution from the start: the routine's probe and its poll."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper, self._turn = stepper, stepper._turn
        self.window: deque[Step] = deque(maxlen=stepper._kept)
        self.count = 0
        self.over = False
        self._thread = threading.Thread(target=self._main, name="lopviz stepper", daemon=True)

    def wake(self) -> None:
        if self._thread.ident is None:
            self._thread.start()
        self._turn.notify_all()

    def abandon(self) -> None:
        self.over = True
        self._turn.notify_all()

    def join(self) -> None:
        if self._thread.ident is not None:
            self._thread.join(0.5)

    def step(
        self,
        text: str,
        nodes: Sequence[int] = (),
        arcs: Sequence[Arc] = (),
        *,
        line: int | None = None,
        depth: int = 0,
        value: float | None = None,
        died: str = "",
        cut: Cut | None = None,
    ) -> None:
        stepper = self._stepper
        step = Step(self.count, text, nodes, arcs, line, depth, value, died, cut)
        with stepper._lock:  # the condition's own lock, and several times quicker to enter
            if self.over or not stepper._running:
                self._wait()
            self.window.append(step)
            self.count += 1
            stepper._count(step)
            if stepper._offer(step) and not stepper.busy:
                stepper._running = False
                self._turn.notify_all()

    def _poll(self) -> None:
        with self._turn:
            self._wait()

    def _wait(self) -> None:
        while not (self._stepper._running or self.over):
            self._turn.wait()
        if self.over:
            raise Interrupted

    def _main(self) -> None:
        stepper, findings, error = self._stepper, None, None
        try:
            findings = stepper.routine.separate(stepper.point, self, self._poll)
        except Interrupted:
            return
        except Exception as raised:
            error = raised
        with self._turn:
            if not self.over:
                self.over = stepper.complete = True
                stepper.findings, stepper.error = findings, error
                stepper._give_up()
                stepper._running = False
                self._turn.notify_all()
