"""A study's result for one instance, variant and repeat."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from lopviz.studies.attempt import Ending
from lopviz.studies.yardstick import Yardstick
from lopviz.trace.events import Status

_WITHOUT_A_RUN = dict.fromkeys(("value", "bound", "root_bound", "rounds", "nodes", "seconds"))


@dataclass(frozen=True)
class Gap:
    """From the LP over all dicycles down to the best value that any run of the study found."""

    dicycle_bound: float | None
    best: float | None
    proved: bool
    noise: float

    @classmethod
    def of(cls, yardstick: Yardstick, endings: Sequence[Ending]) -> Gap:
        best = max([yardstick.value, *(end.report["value"] for end in endings if end.report)])
        proved = yardstick.proved or any(end.status is Status.OPTIMAL for end in endings)
        bound = yardstick.dicycle_bound
        if bound is not None and bound - best <= yardstick.noise:
            bound, proved = best, True
        return cls(bound, best if math.isfinite(best) else None, proved, yardstick.noise)

    @property
    def size(self) -> float | None:
        if self.dicycle_bound is None or self.best is None:
            return None
        return self.dicycle_bound - self.best

    def closed_by(self, bound: float | None) -> float | None:
        """The share of the gap above `bound`. It is negative for a bound above the dicycle LP.

        >>> Gap(110, 100, True, 0).closed_by(102.5), Gap(100, 100, True, 0).closed_by(100)
        (0.75, None)
        """
        if bound is None or self.dicycle_bound is None or not (size := self.size):
            return None
        closed = self.dicycle_bound - bound
        if abs(closed) <= self.noise:
            return 0.0
        return 1.0 if size - closed <= self.noise else closed / size


@dataclass(frozen=True)
class Line:
    file: str
    set: str
    n: int
    variant: str
    repeat: int  # from 1
    ending: Ending
    gap: Gap

    @property
    def status(self) -> Status:
        return self.ending.status

    def unsaved(self) -> Line:
        """The line without the name of its saved run."""
        return replace(self, ending=replace(self.ending, saved=None))

    def figure(self, key: str) -> Any:
        """One of the keys of `solve`; None if the run failed."""
        return self.ending.report.get(key)

    @property
    def gap_closed(self) -> float | None:
        """It is None where there is no gap, and if the root did not end."""
        return self.gap.closed_by(self.figure("root_bound"))

    @property
    def gap_closed_so_far(self) -> float | None:
        """As `gap_closed`; of a root that was cut short, what it had closed by then, from 0."""
        if self.figure("root_bound") is not None:
            return self.gap_closed
        closed = self.gap.closed_by(self.figure("bound"))
        return None if closed is None else max(closed, 0.0)

    def to_json(self) -> dict[str, Any]:
        report = self.ending.report or {"n": self.n, "status": self.status.value, **_WITHOUT_A_RUN}
        return {
            "file": self.file,
            "variant": self.variant,
            "repeat": self.repeat,
            **report,
            "dicycle_bound": self.gap.dicycle_bound,
            "best_known": self.gap.best,
            "best_known_proved": self.gap.proved,
            "gap_closed": self.gap_closed,
            "gap_closed_so_far": self.gap_closed_so_far,
            "error": self.ending.error or None,
            "run": None if self.ending.saved is None else str(self.ending.saved),
        }
