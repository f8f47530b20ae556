"""Findings under the keys of `--json`, for the commands and Python alike. Places count from 1."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from lopviz.analysis.comparison import Comparison
from lopviz.analysis.contests import condorcet_winner, feedback_count, is_contest
from lopviz.analysis.empty import empty_sectors, set_aside
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.moves import Moves, find_moves
from lopviz.analysis.optima import Optima
from lopviz.analysis.sector_table import cell
from lopviz.analysis.upstreamness import upstreamness
from lopviz.analysis.years import Years
from lopviz.bands import Bands

Report = dict[str, Any]


def hierarchy_report(hierarchy: Hierarchy) -> Report:
    """What is said of every ordering. `linearity` has always been of the table's own figures."""
    problem, solved = hierarchy.problem, hierarchy.linearity
    figures = hierarchy.flows_linearity or solved
    report: Report = {
        "linearity": figures.low,
        "solved_linearity": solved.low,
        "empty": list(set_aside(problem) or empty_sectors(problem)),
    }
    for key, linearity in (("linearity_bound", figures), ("solved_linearity_bound", solved)):
        if linearity.high != linearity.low:
            report[key] = linearity.high
    if problem.question or hierarchy.before:
        report["question"] = hierarchy.question
    if hierarchy.before:
        report["before"] = [[problem.labels[node] for node in pair] for pair in hierarchy.before]
    if is_contest(problem):
        winner = condorcet_winner(problem)
        report["condorcet_winner"] = None if winner is None else problem.labels[winner]
        report["feedback_arc_count"] = feedback_count(problem, hierarchy.order)
    if (upstream := upstreamness(problem)).values is not None:
        report["upstreamness"] = {
            problem.labels[node]: cell(upstream.values[node]) for node in hierarchy.order
        }
        report["upstreamness_rho"] = upstream.agreement(hierarchy.order)
    return report


def ranges_report(hierarchy: Hierarchy, optima: Optima | None) -> Report:
    if optima is None:
        return {"unique": None, "ranges": None}
    return {
        "unique": optima.unique,
        "ranges": _by_label(hierarchy, np.stack([optima.first, optima.last])),
        "tie_tolerance": optima.ties.tolerance,
    }


def bands_report(hierarchy: Hierarchy, bands: Bands | None) -> Report:
    if bands is None:
        return {"bands": None, "samples_proved": None}
    return {
        "bands": _by_label(hierarchy, bands.percentiles),
        "noise": bands.noise.size,
        "samples": bands.noise.samples,
        "samples_proved": bands.proved,
        "solved_linearity_band": bands.linearity and list(bands.linearity),
        "firm_share": bands.firm_share,
    }


def firm_precedences(hierarchy: Hierarchy, bands: Bands) -> dict[str, list[str]]:
    """For each label, those that it precedes in nearly all samples."""
    labels, order, firm = hierarchy.problem.labels, hierarchy.order, bands.firm
    return {labels[node]: [labels[later] for later in order[firm[node, order]]] for node in order}


def comparison_report(
    found: Comparison, nearest: Comparison | None, bands: tuple[Bands, Bands] | None = None
) -> Report:
    """`nearest` is the closest pair of optimal orderings, where that is known."""
    sides = found.left, found.right
    report: Report = {
        "n": found.n,
        "kendall_tau": found.kendall_tau,
        "spearman_rho": found.spearman_rho,
        "kendall_tau_closest": nearest and nearest.kendall_tau,
        "unmatched": [list(found.matching.only_left), list(found.matching.only_right)],
        "questions": [side.question for side in sides],
        "optimal": [side.proved for side in sides],
        "linearity": [(side.flows_linearity or side.linearity).low for side in sides],
        "solved_linearity": [side.linearity.low for side in sides],
        "orders": [_order(side) for side in sides],
        "closest_orders": nearest and [_order(nearest.left), _order(nearest.right)],
    }
    if bands is not None:
        report["moves"] = moves_report(find_moves(nearest or found, bands))
        report["bands"] = [bands_report(*pair)["bands"] for pair in zip(sides, bands, strict=True)]
        report["samples_proved"] = [each.proved for each in bands]
    return report


def moves_report(moves: Moves) -> dict[str, list[int]]:
    """Each sector that has moved, largest move first, with its rank in either table."""
    return {moves.labels[k]: (moves.places[:, k] + 1).tolist() for k in moves.largest_first}


def year_reports(years: Years) -> Iterator[Report]:
    for k, (hierarchy, bands) in enumerate(zip(years.hierarchies, years.bands, strict=True)):
        report: Report = {
            "year": years.names[k],
            "order": _order(hierarchy),
            "solved_linearity": hierarchy.linearity.low,
            "kendall_tau_previous": years.taus[k],
            "linearity": (hierarchy.flows_linearity or hierarchy.linearity).low,
            "value": hierarchy.value,
            "optimal": hierarchy.proved,
            "question": hierarchy.question,
            "empty": list(set_aside(hierarchy.problem) or empty_sectors(hierarchy.problem)),
        }
        if bands is not None:
            report |= bands_report(hierarchy, bands)
            if k and years.bands[0] is not None:
                report["moves_since_first"] = moves_report(years.moves(0, k))
        yield report


def _order(hierarchy: Hierarchy) -> list[str]:
    return [hierarchy.problem.labels[node] for node in hierarchy.order]


def _by_label(hierarchy: Hierarchy, places: np.ndarray) -> dict[str, list[int]]:
    return dict(zip(_order(hierarchy), (places.T[hierarchy.order] + 1).tolist(), strict=True))
