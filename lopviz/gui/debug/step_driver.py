"""Drives a `Stepper` from the event loop, in slices short enough for the window to stay smooth."""

from __future__ import annotations

import time

from PySide6.QtCore import QObject, QTimer, Signal

from lopviz.polyhedra.point import AnyPoint
from lopviz.separation.routine import Routine
from lopviz.separation.stepping import Step, Stepper, Tally, Wanted
from lopviz.separation.vetting import INVALID, UNPROVED

_SLICE = 0.012  # seconds
_REDRAW = 0.1  # seconds between two reports of work that goes on
_PATIENCE = 0.4  # seconds after which looking ahead, too, can be cancelled
MOST_COUNTED = 500_000  # steps, unasked


class StepDriver(QObject):
    """Steps through a routine at a point, while a second execution counts the steps ahead."""

    changed = Signal()  # the step, the counts or the state
    failed = Signal(object)  # the routine raised this

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.stepper: Stepper | None = None
        self.sought = ""  # in words, to say so if there is none
        self._census: Stepper | None = None  # a second execution, that runs ahead just to count
        self._reported, self._began, self._told = False, 0.0, 0.0
        self._timer = QTimer(self, interval=1)
        self._timer.timeout.connect(self._tick)

    @property
    def current(self) -> Step | None:
        return None if self.stepper is None else self.stepper.current

    @property
    def busy(self) -> bool:
        return self.stepper is not None and self.stepper.busy

    @property
    def can_cancel(self) -> bool:
        slow = self.busy and time.monotonic() - self._began > _PATIENCE
        return slow or (self.stepper is not None and self.stepper.seeking)

    @property
    def counts(self) -> tuple[Tally, bool]:
        """Of the execution that has come furthest, and whether that has ended."""
        steppers = [stepper for stepper in (self.stepper, self._census) if stepper is not None]
        furthest = max(steppers, key=lambda each: (each.complete, each.tally.steps), default=None)
        return (Tally(), True) if furthest is None else (furthest.tally, furthest.complete)

    def start(self, routine: Routine, point: AnyPoint, number: int = 0) -> None:
        self.stop()
        self.stepper, self._reported = Stepper(routine, point), False
        self._began = time.monotonic()
        if routine.name != "custom":  # the user's code may not bear running twice at once
            self._census = Stepper(routine, point, window=1)
            self._census.find(lambda step: step.number >= MOST_COUNTED - 1)
        self.go_to(number)

    def stop(self) -> None:
        self._timer.stop()
        for stepper in (self.stepper, self._census):
            if stepper is not None:
                stepper.close()
        self.stepper = self._census = None

    def go_to(self, number: int) -> None:
        if self.stepper is not None:
            self.stepper.go_to(number)
            self._work()

    def find(self, wanted: Wanted, sought: str, start: int | None = None) -> None:
        if self.stepper is not None:
            self.sought = sought
            self.stepper.find(wanted, start)
            self._work()

    def cancel(self) -> None:
        if self.stepper is not None:
            self.stepper.cancel()
            self.changed.emit()

    def step(self) -> None:
        self.find(lambda step: True, "step")

    def back(self) -> None:
        if self.current is not None:
            self.go_to(self.current.number - 1)

    def over(self) -> None:
        depth = 0 if self.current is None else self.current.depth
        self.find(lambda step: step.depth <= depth, "step at this level")

    def next_cut(self) -> None:
        """A cut that is refused matters to its author at least as much as one that is added."""
        self.find(lambda step: step.cut is not None or step.died in (INVALID, UNPROVED), "cut")

    def first(self) -> None:
        self.go_to(0)

    def last(self) -> None:
        self.go_to(1 << 62)

    def _tick(self) -> None:
        self._work(quietly=time.monotonic() - self._told < _REDRAW)

    def _work(self, quietly: bool = False) -> None:
        if (stepper := self.stepper) is None:
            return
        census, seeking = None if stepper.complete else self._census, stepper.seeking
        (stepper if stepper.busy or census is None else census).work(_SLICE)
        if goes_on := stepper.busy or (census is not None and census.busy):
            self._timer.start()
        else:
            self._timer.stop()
        if not (quietly and goes_on and seeking == stepper.seeking):
            self._told = time.monotonic()
            self.changed.emit()
        if stepper.error is not None and not self._reported:
            self._reported = True
            self.last()
            self.failed.emit(stepper.error)
