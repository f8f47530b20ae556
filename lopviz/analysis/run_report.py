"""A finished run as the keys of `lopviz solve --json`."""

from __future__ import annotations

from typing import Any

from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.reports import hierarchy_report
from lopviz.analysis.verdict import dicycles_sufficed
from lopviz.solver.statistics import root_bound, separation_seconds
from lopviz.trace.events import Status
from lopviz.trace.trace import Trace


def run_report(trace: Trace, hierarchy: Hierarchy) -> dict[str, Any]:
    problem, last = trace.problem, trace.rounds[-1]
    report = {
        "n": problem.n,
        "status": (Status.INTERRUPTED if trace.end is None else trace.end.status).value,
        "order": [problem.labels[node] for node in hierarchy.order],
        "value": _plain(last.best),
        "bound": _plain(last.bound),
        "total": _plain(problem.total),
        "feedback_weight": _plain(problem.total - last.best),
        **hierarchy_report(hierarchy),
        "rounds": len(trace),
        "nodes": len(trace.tree),
        "cuts": {"dicycle": 0, "ladder": 0, "fence": 0, **trace.cuts},
        "rejected_cuts": trace.rejected_cuts,
        "seconds": round((trace.end or trace.summaries[-1]).seconds, 6),
        "formulation": "arcs" if trace.components else "pairs",
        "root_bound": None if (at_root := root_bound(trace)) is None else _plain(at_root),
        "separation_seconds": separation_seconds(trace),
    }
    if problem.kind == "digraph":
        report["feedback_arcs"] = feedback_arcs(hierarchy)
        report["dicycle_lp_enough"] = dicycles_sufficed(trace)
    return report


def feedback_arcs(hierarchy: Hierarchy) -> list[tuple[str, str]]:
    """The arcs that go against the order, by their labels."""
    problem = hierarchy.problem
    arcs, back = problem.arcs, ~problem.forward(hierarchy.order)
    ends = zip(arcs.tails[back].tolist(), arcs.heads[back].tolist(), strict=True)
    return [(problem.labels[tail], problem.labels[head]) for tail, head in ends]


def _plain(value: float) -> float:
    return int(value) if value.is_integer() and abs(value) < 2**53 else value
