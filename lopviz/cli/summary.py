"""A result as a person reads it."""

from __future__ import annotations

from typing import Any

from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.moves import Moves
from lopviz.bands import FIRM, Noise
from lopviz.polyhedra.families import family_name
from lopviz.text import count, distinct, elide, listing, number, percent

_LINES, _MOVES = 100, 10
_STATUS = {
    "optimal": "optimal",
    "time_limit": "time limit reached",
    "node_limit": "stopped before branching",
    "interrupted": "interrupted",
}


def summary(report: dict[str, Any], hierarchy: Hierarchy) -> str:
    """From the keys of `--json`."""
    value, bound = distinct(report["value"], report["bound"])
    status, question = _STATUS[report["status"]], report.get("question", "")
    if report["status"] == "optimal" and report.get("before"):
        status += " under the requirement" + "s" * (len(report["before"]) > 1)
    cuts = [count(n, family_name(family)) for family, n in report["cuts"].items() if n]
    if report["rejected_cuts"]:
        cuts.append(f"{report['rejected_cuts']:,} refused")
    work = [count(report["rounds"], "round"), count(report["nodes"], "tree node")]
    facts = {
        "Question": question,
        "Value": f"{value} of {number(report['total'])}",
        "Bound": bound,
        "Against": number(report["feedback_weight"]),
        "Linearity": str(hierarchy.linearity),
        "Work": f"{', '.join(work)}, {number(report['seconds'], 2)} s",
        "Cuts": listing(cuts) or "none",
    }
    if hierarchy.flows_linearity is not None:
        figures = "the flows'" if hierarchy.problem.output is not None else "the original figures'"
        facts["Linearity"] += f" of the weights solved; {figures} is {hierarchy.flows_linearity}"
    if "condorcet_winner" in report:
        arcs = count(report["feedback_arc_count"], "feedback arc")
        listed = "feedback_arcs" in report
        facts["Against"] += f", on {arcs}" if listed else f"; of the majorities, {arcs}"
        winner = report["condorcet_winner"]
        facts["Condorcet"] = "no winner" if winner is None else f"the winner is {elide(winner, 70)}"
    if report.get("upstreamness_rho") is not None:
        facts["Upstream"] = f"Spearman's rho {report['upstreamness_rho']:.3f} to the upstreamness"
    if report.get("bands"):
        noise = Noise(report["noise"], report["samples"])
        facts["Bands"] = f"the 5th to 95th percentile place under {noise}"
        firm = percent(report["firm_share"])
        facts["Firm"] = f"{firm} of the pairs keep their sides in {percent(FIRM)} of the samples"
    if "unique" in report:
        facts["Unique"] = {True: "yes", False: "no", None: "not known"}[report["unique"]]
    lines = [f"{report['file']}: {status}, {count(report['n'], 'node')}"]
    lines += [f"  {name:<11}{fact}" for name, fact in facts.items() if fact]
    return "\n".join([*lines, *_order(report)])


def _order(report: dict[str, Any]) -> list[str]:
    ranges, bands = report.get("ranges") or {}, report.get("bands") or {}
    lines = ["  Order  Band" if bands else "  Order"]
    for place, label in enumerate(report["order"][:_LINES], 1):
        first, last = ranges.get(label, (place, place))
        free = f"  (tied over places {first} to {last})" if first != last else ""
        band = f"{_span(bands[label][0], bands[label][2]):<12}" if bands else ""
        lines.append(f"  {place:>5}  {band}{elide(label, 90)}{free}")
    if report["n"] > _LINES:
        lines.append(f"         and {report['n'] - _LINES:,} more; --json lists them all")
    return lines


def move_lines(moves: Moves, between: str) -> list[str]:
    """The largest moves. Without bands, none is called one."""
    columns, places = moves.largest_first, moves.places + 1
    if moves.low is None or moves.high is None:
        if not columns:
            return []
        title = f"Largest changes of place {between}; --noise 0.05 tells which exceed noise"
        cells = [f"{places[0, k]:>5} to {places[1, k]:<5}" for k in columns]
    else:
        title = f"{len(columns):,} of {count(len(moves.labels), 'sector')} moved {between}"
        title += ", leaving their bands (in brackets)" if columns else ": all bands overlap"
        low, high = moves.low + 1, moves.high + 1
        cells = [
            " to ".join(
                f"{places[side, k]:>3} {f'({_span(low[side, k], high[side, k])})':<12}"
                for side in (0, 1)
            )
            for k in columns
        ]
    lines = [
        f"  {cell} {elide(moves.labels[k], 70)}" for cell, k in zip(cells, columns, strict=True)
    ]
    if moves.moved is not None and len(lines) > _MOVES:
        lines[_MOVES:] = [f"  and {len(lines) - _MOVES:,} more; --json and --out have them all"]
        return [title, *lines]
    return [title, *lines[:_MOVES]]


def _span(first: int, last: int) -> str:
    return f"{first}" if first == last else f"{first} to {last}"
