"""How a run stands in a round, as figures with their names."""

from __future__ import annotations

import math
from bisect import bisect_right

from lopviz.text import count, distinct, percent
from lopviz.trace.events import Status
from lopviz.trace.trace import Trace
from lopviz.trace.tree import opened_within

TINY_GAP = 1e-6  # of the best value
A_WHILE = 5  # seconds of solving

_ENDINGS = {
    Status.TIME_LIMIT: "time limit",
    Status.NODE_LIMIT: "root only",
    Status.GAP_LIMIT: "gap reached",
    Status.INTERRUPTED: "stopped",
    Status.FAILED: "failed",
}


MEANINGS = {
    "Round": "one LP, and what is done about its solution",
    "Tree node": "the case of the branching that is being worked on",
    "Upper bound": "it is proved that no ordering is worth more",
    "Best ordering": "the weight that goes with the best ordering found so far",
    "Gap": "the upper bound less the best ordering, as a share of the latter",
}


def standing(
    trace: Trace, index: int, activity: str = "", known: int | None = None, moved: float = 0
) -> dict[str, str]:
    """The figures of round `index`. `activity` says what the solver does while the run goes on.

    They tell nothing of rounds after the first `known`. The bound has `moved` so much of its way
    to the next round's; what lies between two true bounds is one.
    """
    whole = known is None or known == len(trace)
    state = activity if trace.end is None else _ENDINGS.get(trace.end.status) if whole else ""
    figures = {"Instance": trace.problem.name or count(trace.problem.n, "node")}
    figures[f"Round ({state})" if state else "Round"] = (
        _place(index, len(trace) if whole else None, moved > 0) if len(trace) else "–"
    )
    if len(trace):
        event, nodes = trace.rounds[index], opened_within(trace.tree, known or len(trace))
        if nodes > 1:
            figures["Tree node"] = _place(event.node, nodes)
        bound = event.bound
        if moved:
            bound = falling_bound(bound, trace.rounds[index + 1].bound, moved)
        figures["Upper bound"], figures["Best ordering"] = distinct(bound, event.best)
        gap, size = bound - event.best, abs(event.best) or abs(bound)
        name = "Gap, as required" if trace.solver_options.before else "Gap"
        figures[name] = percent(gap / size) if gap > 0 else "optimal"
    return figures


def is_nearly_closed(trace: Trace, since: float = 0) -> bool:
    """Whether a run under way is within `TINY_GAP`, and has not halved its gap for `A_WHILE`.

    Its last round ended so many seconds `since`.
    """
    if trace.end is not None or not len(trace):
        return False
    last = trace.rounds[-1]
    gap = last.bound - last.best
    if not 0 < gap <= TINY_GAP * abs(last.best):
        return False
    times = trace.summaries
    then = (
        bisect_right(times, last.seconds + since - A_WHILE, key=lambda summary: summary.seconds) - 1
    )
    return then >= 0 and trace.rounds[then].bound - trace.rounds[then].best < 2 * gap


def falling_bound(old: float, new: float, moved: float) -> float:
    """A bound on its way down. Over a long fall it counts in whole numbers, to be readable."""
    if moved == 1:
        return new
    between = moved * new + (1 - moved) * old
    return min(math.ceil(between), old) if old - new >= 20 else between


def _place(index: int, total: int | None, moving_on: bool = False) -> str:
    if moving_on:
        return f"{index + 1:,} to {index + 2:,}"
    return f"{index + 1:,}" if total is None else f"{index + 1:,} of {total:,}"
