"""A result as a person reads it."""

from __future__ import annotations

from typing import Any

from lopviz.analysis.hierarchy import Linearity
from lopviz.polyhedra.families import family_name
from lopviz.text import count, distinct, elide, listing, number

_LINES = 100
_STATUS = {
    "optimal": "optimal",
    "time_limit": "time limit reached",
    "node_limit": "stopped before branching",
    "interrupted": "interrupted",
}


def summary(report: dict[str, Any]) -> str:
    """From the keys of `--json`."""
    value, bound = distinct(report["value"], report["bound"])
    status, question = _STATUS[report["status"]], report.get("question", "")
    if report["status"] == "optimal" and report.get("before"):
        status += " under the requirement" + "s" * (len(report["before"]) > 1)
    cuts = [count(n, family_name(family)) for family, n in report["cuts"].items() if n]
    if report["rejected_cuts"]:
        cuts.append(f"{report['rejected_cuts']:,} refused")
    work = [count(report["rounds"], "round"), count(report["nodes"], "tree node")]
    linearity = report["linearity"]
    facts = {
        "Question": question,
        "Value": f"{value} of {number(report['total'])}",
        "Bound": bound,
        "Against": number(report["feedback_weight"]),
        "Linearity": str(Linearity(linearity, report.get("linearity_bound", linearity), "")),
        "Work": f"{', '.join(work)}, {number(report['seconds'], 2)} s",
        "Cuts": listing(cuts) or "none",
    }
    if question and linearity is not None:
        facts["Linearity"] += ", on the original figures"
    if "feedback_arcs" in report:
        facts["Against"] += f", on {count(len(report['feedback_arcs']), 'feedback arc')}"
    if "unique" in report:
        facts["Unique"] = {True: "yes", False: "no", None: "not known"}[report["unique"]]
    lines = [f"{report['file']}: {status}, {count(report['n'], 'node')}"]
    lines += [f"  {name:<11}{fact}" for name, fact in facts.items() if fact]
    return "\n".join([*lines, *_order(report)])


def _order(report: dict[str, Any]) -> list[str]:
    ranges = report.get("ranges") or {}
    lines = ["  Order"]
    for place, label in enumerate(report["order"][:_LINES], 1):
        first, last = ranges.get(label, (place, place))
        free = f"  (places {first} to {last})" if first != last else ""
        lines.append(f"  {place:>5}  {elide(label, 90)}{free}")
    if report["n"] > _LINES:
        lines.append(f"         and {report['n'] - _LINES:,} more; --json lists them all")
    return lines
