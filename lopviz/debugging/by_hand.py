"""For a round that the user decides by hand: the cuts on offer, and what a move has done."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from lopviz.polyhedra.cut import Cut
from lopviz.polyhedra.point import AnyPoint
from lopviz.separation.routine import Findings
from lopviz.text import distinct
from lopviz.trace.events import Round
from lopviz.trace.trace import Trace

_MOST_LISTED = 1_000


def most_violated(
    findings: tuple[Findings, ...], point: AnyPoint
) -> tuple[list[tuple[Cut, float]], int]:
    """Some cuts with their violations, and how many were found in all."""
    batches = [batch for found in findings for batch in found.added + found.passed_over]
    violations = [batch.violations(point).round(6) for batch in batches]
    places = [
        (which, index)
        for which, each in enumerate(violations)
        for index in np.argsort(-each, kind="stable")[:_MOST_LISTED].tolist()
    ]
    places.sort(key=lambda place: -violations[place[0]][place[1]])
    cuts = [(batches[b][k], float(violations[b][k])) for b, k in places[:_MOST_LISTED]]
    return cuts, max((found.violated for found in findings), default=0)


def added_among(cuts: Sequence[Cut], event: Round | None) -> set[int]:
    """The places of those of `cuts` that the round adds to the LP."""
    if event is None or not cuts:
        return set()
    places = {frozenset(cut.arcs): place for place, cut in enumerate(cuts)}
    added = (frozenset(cut.arcs) for batch in event.added for cut in batch)
    return {places[arcs] for arcs in added if arcs in places}


def effect_of_move(trace: Trace, index: int) -> str:
    """A sentence on what the move in round `index` did to the LP's value and the bound."""
    if len(trace) <= index + 1:
        return "That closed the tree."
    earlier, later = trace.rounds[index], trace.rounds[index + 1]
    bound = _change(earlier.bound, later.bound)
    if earlier.lp_value is None or later.lp_value is None:
        return f"The next LP holds no better ordering; the upper bound {bound}."
    if (value := _change(earlier.lp_value, later.lp_value)) == bound:
        return f"The upper bound {bound}."
    kind = "estimated value" if earlier.estimated or later.estimated else "value"
    return f"The LP's {kind} {value}; the upper bound {bound}."


def _change(before: float, after: float) -> str:
    old, new = distinct(before, after)
    same = old == new or abs(before - after) <= 1e-10 * abs(before)
    return f"stayed at {distinct(before, before)[0]}" if same else f"went from {old} to {new}"
