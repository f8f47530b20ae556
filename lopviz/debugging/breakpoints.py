"""Where the live solver is to wait."""

from __future__ import annotations

from collections.abc import Iterable

from lopviz.polyhedra.families import BUILT_IN, family_name
from lopviz.text import listing, number
from lopviz.trace.events import Outcome, Round

KINDS = {
    "round": "After every round",
    "dicycle": "On the first dicycle",
    "ladder": "On the first Möbius ladder",
    "fence": "On the first fence",
    "odd-cycle": "On the first odd-cycle cut",
    "custom": "On the first cut of my separator",
    "nothing": "When a heuristic finds nothing at a fractional point",
    "branch": "Before branching",
    "best": "On a new best ordering",
}


class BreakpointTest:
    """Says why to pause after a round, or None. It serves one run, in the solver's thread."""

    def __init__(self, kinds: frozenset[str], families: Iterable[str] = ()) -> None:
        self.kinds = kinds
        self._families = set(families)  # of which the run has added a cut

    def __call__(self, event: Round) -> str | None:
        kinds, reasons = self.kinds, []
        for family in dict.fromkeys(batch.family for batch in event.added):
            if family not in self._families:
                self._families.add(family)
                if (family if family in BUILT_IN else "custom") in kinds:
                    reasons.append(f"the first {family_name(family)} is added")
        if "nothing" in kinds and event.fractional:
            empty = [found.routine for found in event.findings[1:] if not found.violated]
            if empty:
                verb = "routine finds" if len(empty) == 1 else "routines find"
                reasons.append(f"the {listing(empty)} {verb} nothing at a fractional point")
        if "branch" in kinds and event.outcome is Outcome.BRANCHED:
            reasons.append("the search is about to branch")
        if "best" in kinds and event.reordering is not None:
            reasons.append(f"there is a new best ordering, of {number(event.best)}")
        if reasons:
            return f"Paused: {listing(reasons)}."
        return "Paused after this round." if "round" in kinds else None
