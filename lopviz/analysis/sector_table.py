"""The sector table: a line for each sector, from first to last, for files and for Python alike."""

from __future__ import annotations

import math
from typing import Any

from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.optima import Optima
from lopviz.analysis.sectors import sectors
from lopviz.analysis.table_files import Cell, Columns
from lopviz.analysis.upstreamness import upstreamness
from lopviz.bands import Bands

HEADINGS = {
    "position": "Position",
    "code": "Code",
    "label": "Name",
    "supplied": "Supplied",
    "used": "Used",
    "against": "Share against the order",
    "first": "First position",
    "last": "Last position",
    "band_low": "Band from",
    "band_median": "Band median",
    "band_high": "Band to",
    "upstreamness": "Upstreamness",
}


def sector_columns(
    hierarchy: Hierarchy, optima: Optima | None = None, bands: Bands | None = None
) -> Columns:
    """Those of the columns in `HEADINGS` that are known. Places count from 1."""
    problem, order = hierarchy.problem, hierarchy.order
    table = sectors(problem, order)
    by_node: dict[str, Any] = {
        "position": hierarchy.position + 1,
        "code": problem.codes,
        "label": problem.labels,
        "supplied": table.supplied,
        "used": table.used,
        "against": table.against,
        "first": optima and optima.first + 1,
        "last": optima and optima.last + 1,
        "band_low": bands and bands.low + 1,
        "band_median": bands and bands.median + 1,
        "band_high": bands and bands.high + 1,
        "upstreamness": upstreamness(problem).values,
    }
    return {
        name: [cell(column[node]) for node in order.tolist()]
        for name, column in by_node.items()
        if column is not None
    }


def cell(value: Any) -> Cell:
    """Text or a plain number; None for one that is not finite."""
    if isinstance(value, str):
        return value
    return value.item() if math.isfinite(value) else None
