"""What every separation routine takes and gives."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from lopviz.polyhedra.batch import CutBatch
from lopviz.polyhedra.cut import Arc, Cut


class Interrupted(BaseException):
    """Raised by a poll when the work is to end. No `except Exception` in a user's code eats it."""


Poll = Callable[[], None]  # call it at least every 50 ms of work


def never_stop() -> None:
    """The poll of work that runs to its end."""


class Probe(Protocol):
    """Receives a routine's steps as it runs."""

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
        """Report one step.

        In `text`, {0}, {1}, … stand for the labels of `nodes`. `line` is an index into the
        routine's pseudocode, `depth` the nesting that "step over" skips, `value` the candidate's
        sum, `died` a short fixed phrase for why it was rejected, and `cut` the cut it became.
        """


@dataclass(frozen=True, slots=True)
class Rejection:
    """A cut from outside that was refused, with an ordering that it wrongly cuts off, if any."""

    cut: Cut
    reason: str
    witness: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False, slots=True)
class Findings:
    """What one routine found at one point.

    `added` go into the LP. `passed_over` are violated too, but the strategy left them; of a great
    many only some are kept, and `violated` counts them all.
    """

    routine: str
    added: tuple[CutBatch, ...] = ()
    passed_over: tuple[CutBatch, ...] = ()
    violated: int = 0
    rejected: tuple[Rejection, ...] = ()
    seconds: float = 0.0  # that the routine took

    @property
    def added_count(self) -> int:
        return sum(map(len, self.added))


class Routine(Protocol):
    """A deterministic search for violated cuts. A probe changes nothing in what it finds."""

    @property
    def name(self) -> str: ...

    @property
    def pseudocode(self) -> Sequence[str]: ...

    def separate(self, point: Any, probe: Probe | None = None, poll: Poll = never_stop) -> Findings:
        """Search at `point`, a `Point` or an `ArcPoint` according to the routine's formulation."""
