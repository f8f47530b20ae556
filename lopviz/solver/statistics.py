"""Figures of a whole run by which separation routines are compared."""

from __future__ import annotations

from lopviz.trace.events import Outcome, Status
from lopviz.trace.trace import Trace


def root_bound(trace: Trace) -> float | None:
    """The bound where the run first branches, or would; of a run that needs no tree, its last.

    It is None if the run was stopped before that. A digraph's strong components that still wait
    then count with all their weight, just as in the bound of a run of the root only.
    """
    for index, summary in enumerate(trace.summaries):
        if summary.outcome is Outcome.BRANCHED:
            return trace.rounds[index].bound
    if trace.end is not None and trace.end.status in (Status.OPTIMAL, Status.NODE_LIMIT):
        return trace.rounds[-1].bound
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
