"""Figures of a whole run by which separation routines are compared."""

from __future__ import annotations

from itertools import groupby

from lopviz.trace.events import Outcome, Status
from lopviz.trace.trace import Trace

_PAST_THE_ROOT = (Status.OPTIMAL, Status.NODE_LIMIT)


def root_bound(trace: Trace) -> float | None:
    """The bound where the run first branches, or would; of a run that needs no tree, its last.

    It is None if the run was stopped before that. Of a digraph with several parts, it is the bound
    with each part at the end of its root, so the run must have come to the last.
    """
    parts = trace.components[0].of if trace.components else 1
    gained = 0.0  # by the trees of the parts before the last
    for part, indices in groupby(range(len(trace)), trace.component_index):
        rounds = list(indices)
        branched = (i for i in rounds if trace.summaries[i].outcome is Outcome.BRANCHED)
        root_end, last = next(branched, None), trace.rounds[rounds[-1]].bound
        bound = last if root_end is None else trace.rounds[root_end].bound
        if (part or 0) + 1 < parts:
            gained += bound - last
        elif root_end is not None or (trace.end is not None and trace.end.status in _PAST_THE_ROOT):
            return bound + gained
    return None


def separation_seconds(trace: Trace) -> dict[str, float]:
    """The time that each routine took, whether it found cuts or not, in the order of first use.

    A search that was cut short is not counted, nor are cuts chosen by hand.
    """
    seconds: dict[str, float] = {}
    for event in trace.rounds:
        for found in event.findings:
            if found.seconds:
                seconds[found.routine] = seconds.get(found.routine, 0.0) + found.seconds
    return {routine: round(total, 6) for routine, total in seconds.items()}
