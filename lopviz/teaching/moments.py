"""Rounds named by what happens in them, so that a lesson outlives a change of the run."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from lopviz.problem import InputError
from lopviz.text import listing
from lopviz.trace.events import Outcome, Reason, Round
from lopviz.trace.trace import Trace


def _adds(family: str) -> Callable[[Round], bool]:
    return lambda event: any(batch.family == family for batch in event.added)


def _fixes(reason: Reason) -> Callable[[Round], bool]:
    return lambda event: any(f.reason is reason and len(f.arcs) for f in event.fixings)


EVENTS: dict[str, Callable[[Round], bool]] = {
    "dicycle": _adds("dicycle"),
    "ladder": _adds("ladder"),
    "fence": _adds("fence"),
    "fractional": lambda event: event.fractional > 0,
    "branching": lambda event: event.outcome is Outcome.BRANCHED,
    "fixing": _fixes(Reason.REDUCED_COST),
    "transitivity": _fixes(Reason.TRANSITIVITY),
    "pruning": lambda event: event.outcome is Outcome.PRUNED,
    "ordering": lambda event: event.outcome is Outcome.INTEGRAL,
    "improvement": lambda event: event.reordering is not None,
}
_WHICH = ("first", "next", "last")


@dataclass(frozen=True)
class Moment:
    """Names a round of a run by what happens in it, so that a lesson holds no round numbers."""

    which: str
    event: str = ""  # any round, if empty

    @classmethod
    def parse(cls, text: str) -> Moment:
        """
        >>> Moment.parse("First ladder")
        Moment(which='first', event='ladder')
        """
        which, *rest = text.lower().split() or [""]
        if which not in _WHICH or len(rest) > 1 or not set(rest) <= set(EVENTS):
            raise InputError(
                f"“{text}” names no round; write {listing(_WHICH, 'or')}, alone or followed by "
                f"{listing(list(EVENTS), 'or')}."
            )
        return cls(which, *rest)

    def find(self, trace: Trace, now: int) -> int:
        """The round's index; `now` is that of the slide before, or −1."""
        rounds = range(len(trace))
        among = {"first": rounds, "next": rounds[now + 1 :], "last": rounds[::-1]}[self.which]
        for index in among:
            if not self.event or EVENTS[self.event](trace.rounds[index]):
                return index
        name = f"{self.which} {self.event}".strip()
        raise InputError(f"This run has no round that is “{name}”.")
