"""How a run stands in a round, as figures with their names."""

from __future__ import annotations

from lopviz.text import count, distinct, percent
from lopviz.trace.events import Status
from lopviz.trace.trace import Trace

_ENDINGS = {
    Status.TIME_LIMIT: "time limit",
    Status.NODE_LIMIT: "root only",
    Status.INTERRUPTED: "stopped",
    Status.FAILED: "failed",
}


def standing(trace: Trace, index: int, activity: str = "") -> dict[str, str]:
    """The figures of round `index`. `activity` says what the solver does while the run goes on."""
    state = activity if trace.end is None else _ENDINGS.get(trace.end.status)
    rounds = f"{index + 1:,} of {len(trace):,}" if len(trace) else "–"
    figures = {"Instance": trace.problem.name or count(trace.problem.n, "node")}
    figures[f"Round ({state})" if state else "Round"] = rounds
    if len(trace):
        event = trace.rounds[index]
        figures["Tree node"] = f"{event.node + 1:,} of {len(trace.tree):,}"
        figures["Upper bound"], figures["Best ordering"] = distinct(event.bound, event.best)
        gap, size = event.bound - event.best, abs(event.best) or abs(event.bound)
        name = "Gap, as required" if trace.solver_options.before else "Gap"
        figures[name] = percent(gap / size) if gap > 0 else "optimal"
    return figures
