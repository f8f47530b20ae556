"""A study as tables: in words for the terminal and the window, and in figures for a file."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from lopviz.analysis.monitor import UNWATCHED
from lopviz.analysis.table_files import Columns, sheet_of, write_tables
from lopviz.files import StrPath
from lopviz.studies.comparison import MEASURES, Comparison, Standing
from lopviz.studies.lines import Line
from lopviz.text import count, number
from lopviz.trace.events import Status

Words = dict[str, str]  # a row: what stands under each heading

NAMES = ("Set", "Instance", "Variant", "Ending")  # the other columns hold figures
NOTHING = "–"
_FACTORS = (1, 1.5, 2, 4, 10, math.inf)
_ENDINGS = {
    Status.NODE_LIMIT: "root only",
    Status.TIME_LIMIT: "time up",
    Status.GAP_LIMIT: "gap reached",
}


def share(value: float | None, at_least: bool = False) -> str:
    """Nothing short of all reads as 100 %, and "at least" is rounded down.

    >>> share(0.9999), share(1), share(0.2509, at_least=True), share(-0.5)
    ('99.9 %', '100 %', '≥ 25 %', '−50 %')
    """
    if value is None:
        return NOTHING
    tenths = min(
        math.floor(1000 * value + 1e-6) if at_least else round(1000 * value),
        1000 if value >= 1 else 999,
    )
    return f"{'≥ ' if at_least else ''}{number(tenths / 10, 1, 1)} %"


def _figure(value: float | None) -> str:
    return NOTHING if value is None else number(value, 2, 1)


def seconds_words(value: float | None) -> str:
    return NOTHING if value is None else f"{value:,.{3 if value < 10 else 1}f}"


def ending_words(status: Status) -> str:
    return _ENDINGS.get(status, status.value.replace("_", " "))


def line_words(line: Line) -> Words:
    closed = line.gap_closed_so_far
    return {
        "Instance": Path(line.file).name,
        "Variant": line.variant,
        "Repeat": str(line.repeat),
        "Ending": ending_words(line.status),
        "Gap closed": "no gap" if line.gap.size == 0 else share(closed, line.gap_closed is None),
        "Rounds": _figure(line.figure("rounds")),
        "Tree nodes": _figure(line.figure("nodes")),
        "Seconds": seconds_words(line.figure("seconds")),
    }


def standing_words(comparison: Comparison) -> list[Words]:
    """A row for each standing, without the columns that would say nothing."""
    standings = comparison.standings()
    unwanted = {
        "Set": len({each.set for each in standings}) < 2,
        "Root ended": not comparison.root_only,
        "Failed": not any(each.failed for each in standings),
        "By repeat": not any(each.gap_range for each in standings),
    }
    rows = map(_standing_words, standings)
    return [{key: text for key, text in row.items() if not unwanted.get(key)} for row in rows]


def _standing_words(standing: Standing) -> Words:
    low, high = map(share, standing.gap_range or (None, None))
    return {
        "Set": Path(standing.set).name or standing.set or "files",
        "Variant": standing.variant,
        "Proved": f"{standing.proved:,} of {standing.runs:,}",
        "Root ended": f"{standing.finished:,}",
        "Failed": f"{standing.failed:,}",
        "With a gap": f"{standing.with_gap:,}",
        "Gap closed": share(standing.gap_closed, standing.at_least),
        "By repeat": low if low == high else f"{low.removesuffix(' %')} to {high}",
        "Rounds": _figure(standing.medians["rounds"]),
        "Tree nodes": _figure(standing.medians["nodes"]),
        "Seconds": seconds_words(standing.medians["seconds"]),
    }


def profile_words(comparison: Comparison, measure: str) -> list[Words]:
    headings = ["Least", *(f"≤ {factor:g}×" for factor in _FACTORS[1:-1]), "At all"]
    return [
        {"Variant": name, **dict(zip(headings, map(share, shares), strict=True))}
        for name, shares in comparison.profile(measure, _FACTORS).items()
    ]


def profile_title(comparison: Comparison) -> str:
    return f"Share of a variant's {count(len(comparison.cases), 'run')} that {comparison.goal}"


def remarks(comparison: Comparison) -> list[str]:
    """How the standings are to be read."""
    said = [
        "Gap closed is the root's mean share of the gap between the dicycle LP and the best value "
        "known, where there is one.",
        f"Rounds, tree nodes and seconds are medians, in which a run that has not "
        f"{comparison.goal} counts as endless.",
    ]
    if any(each.at_least and each.gap_closed is not None for each in comparison.standings()):
        said.append("≥ marks a root that did not end, or a best value that is not proved.")
    if unknown := {case[0].file for case in comparison.cases if case[0].gap.size is None}:
        said.append(f"The dicycle LP was not solved in time on {count(len(unknown), 'instance')}.")
    if comparison.left_out:
        runs = count(comparison.left_out, "run")
        said.append(f"Left out, since not every variant has run that instance: {runs}.")
    return said


def write_study(path: StrPath, lines: Sequence[Line], comparison: Comparison) -> None:
    """A CSV file gets the lines; a workbook also the standings and the profiles."""
    tables = {
        "Runs": _columns([_flat({"set": line.set, **line.to_json()}) for line in lines]),
        "Summary": _columns([_flat(each.to_json()) for each in comparison.standings()]),
        "Profile": _columns(_corners(comparison)),
    }
    write_tables(path, {name: sheet_of(table) for name, table in tables.items()}, UNWATCHED)


def _corners(comparison: Comparison) -> list[dict[str, Any]]:
    return [
        {"measure": measure, "variant": name, "factor": factor, "share": reached}
        for measure in MEASURES
        for name, corners in profile_corners(comparison, measure).items()
        for factor, reached in corners
    ]


def profile_corners(comparison: Comparison, measure: str) -> dict[str, list[tuple[float, float]]]:
    """For each variant, the factors at which its profile rises, with the share that it reaches."""
    found = {}
    for name, ratios in comparison.ratios(measure).items():
        factors, counts = np.unique(ratios[np.isfinite(ratios)], return_counts=True)
        shares = counts.cumsum() / max(len(ratios), 1)
        found[name] = list(zip(factors.tolist(), shares.tolist(), strict=True))
    return found


def _flat(record: Mapping[str, Any]) -> dict[str, Any]:
    """A cell for each figure. Lists, such as the ordering, are left to the JSON."""
    cells: dict[str, Any] = {}
    for key, value in record.items():
        if key in ("cuts", "separation_seconds"):
            cells |= {f"{key}_{name}": figure for name, figure in value.items()}
        elif isinstance(value, bool):
            cells[key] = "yes" if value else "no"
        elif value is None or isinstance(value, str | int | float):
            cells[key] = value
    return cells


def _columns(rows: Sequence[Mapping[str, Any]]) -> Columns:
    keys = dict.fromkeys(key for row in rows for key in row) or {"variant": None}
    return {key: [row.get(key) for row in rows] for key in keys}
