"""The tables that one file holds, such as one a year."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lopviz import formats
from lopviz.problem import Problem


@dataclass(frozen=True, eq=False)
class Workbook:
    tables: dict[str, Problem]  # by sheet or title, in the file's order
    current: str  # the name of the table on screen; "" if it is none of them
    years: dict[str, Problem]  # those that are of its kind, by their shortest names

    @property
    def current_year(self) -> str:
        """The name that the table on screen has among `years`."""
        own = self.tables.get(self.current)
        return next((name for name, table in self.years.items() if table is own), "")

    @property
    def caveat(self) -> str:
        if self.current:
            return ""
        return "The table on screen has a range of its own, or the file has changed since."


def read_workbook(table: Problem) -> Workbook:
    """The tables of the file that `table` came from, read with the same options."""
    source = table.source
    if not Path(source.file).is_file():  # an example, a paste, or a saved run's file that is gone
        return Workbook({}, "", {})
    found = formats.read_series(source.file, **source.options.given)
    same = [index for index, (_, other) in enumerate(found) if same_figures(table, other)]
    here = min(same, key=lambda k: found[k][1].source.sheet != source.sheet, default=None)
    sheets = Counter(candidate.sheet for candidate, _ in found)
    names: list[str] = []
    for candidate, _ in found:
        parts = [candidate.sheet] * (len(sheets) > 1)
        parts += [candidate.title or candidate.range] * (sheets[candidate.sheet] > 1)
        name = ", ".join(filter(None, parts)) or "Table"
        names.append(name if name not in names else f"{name} ({candidate.range})")
    tables = dict(zip(names, (table for _, table in found), strict=True))
    current = "" if here is None else names[here]
    return Workbook(tables, current, _of_one_kind(tables, current, len(sheets) == len(found)))


def same_figures(table: Problem, other: Problem) -> bool:
    alike = table.kind == other.kind == "matrix" and table.labels == other.labels
    return alike and np.array_equal(table.matrix, other.matrix)


def _of_one_kind(tables: dict[str, Problem], current: str, one_a_sheet: bool) -> dict[str, Problem]:
    """Those named as `current` is but for the digits: "2001, Domestic" and not "2001, Imports"."""

    def kind(name: str) -> str:
        return re.sub(r"\d+", "#", name)

    wanted = kind(current or next(iter(tables), ""))
    alike = {name: table for name, table in tables.items() if kind(name) == wanted}
    if len(alike) < 2:
        return tables if one_a_sheet else {}
    years = [re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", name) for name in alike]
    if all(len(found) == 1 for found in years) and len({year for (year,) in years}) == len(alike):
        return dict(sorted(zip((year for (year,) in years), alike.values(), strict=True)))
    return alike
