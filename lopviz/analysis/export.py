"""The triangulated table and the sector table as files, each saying which question was solved."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.monitor import UNWATCHED, Monitor
from lopviz.analysis.sectors import sectors
from lopviz.analysis.table_files import Cell, Sheet, write_csv, write_xlsx
from lopviz.analysis.wording import is_coefficients
from lopviz.files import StrPath
from lopviz.problem import MAX_SECTORS, InputError

if TYPE_CHECKING:
    from lopviz.analysis.optima import Optima

KINDS = {".xlsx": "Excel workbook", ".csv": "CSV"}


@dataclass(frozen=True)
class Export:
    hierarchy: Hierarchy
    optima: Optima | None = None
    lower: bool = False  # the table runs from last to first, so its weight lies below the diagonal

    def write_table(self, path: StrPath, monitor: Monitor = UNWATCHED) -> None:
        """A workbook holds the sector table too."""
        self._write(path, {"Table": self._table(), "Sectors": self._sectors()}, monitor)

    def write_sectors(self, path: StrPath, monitor: Monitor = UNWATCHED) -> None:
        self._write(path, {"Sectors": self._sectors()}, monitor)

    def _write(self, path: StrPath, sheets: dict[str, Sheet], monitor: Monitor) -> None:
        match Path(path).suffix.lower():
            case ".csv":
                write_csv(path, next(iter(sheets.values())), monitor)
            case ".xlsx":
                write_xlsx(path, {**sheets, "About": self._about()}, monitor)
            case _:
                raise InputError(f"Cannot write {path}: a table's name ends in .csv or .xlsx.")

    @property
    def solved(self) -> str:
        return f"{self.hierarchy.question} ({self.hierarchy.status})"

    def _table(self) -> Sheet:
        """The weights that were solved, so that the file reads back to the same value."""
        problem = self.hierarchy.problem
        if problem.n > MAX_SECTORS:
            raise InputError(
                f"A table is written for up to {MAX_SECTORS:,} nodes, and there are {problem.n:,}."
            )
        order = self.hierarchy.order[:: -1 if self.lower else 1]
        axes = [problem.codes, problem.labels] if problem.codes else [problem.labels]
        # Beside coefficients, total output would invite dividing by it twice.
        output = None if is_coefficients(problem) else problem.output

        def rows() -> Iterator[list[Cell]]:
            corners = [["Code", self.solved], ["", "Name"]] if problem.codes else [[self.solved]]
            for corner, names in zip(corners, axes, strict=True):
                yield [*corner, *(names[node] for node in order)]
            for node in order.tolist():
                yield [*(names[node] for names in axes), *problem.matrix[node, order].tolist()]
            if output is not None:
                yield [*[""] * (len(axes) - 1), "Total output", *map(_cell, output[order])]

        return Sheet(rows(), problem.n + 3, (10, 44)[-len(axes) :], (len(axes), len(axes)))

    def _sectors(self) -> Sheet:
        problem, order = self.hierarchy.problem, self.hierarchy.order

        def rows() -> Iterator[list[Cell]]:
            table = sectors(problem, order)
            optima = self.optima
            columns: dict[str, Any] = {
                "Position": self.hierarchy.position + 1,
                "Code": problem.codes,
                "Name": problem.labels,
                "Supplied": table.supplied,
                "Used": table.used,
                "Share against the order": table.against,
                "First position": optima and optima.first + 1,
                "Last position": optima and optima.last + 1,
            }
            given = {name: column for name, column in columns.items() if column is not None}
            yield [*given, "Question"]
            for node in order.tolist():
                yield [*(_cell(column[node]) for column in given.values()), self.solved]

        return Sheet(
            rows(), problem.n + 1, (9, *[10] * bool(problem.codes), 44, 14, 14, 23, 13, 13)
        )

    def _about(self) -> Sheet:
        hierarchy, linearity = self.hierarchy, self.hierarchy.linearity
        side = "below" if self.lower else "above"
        rows: list[list[Cell]] = [
            ["Table", hierarchy.problem.name],
            ["Question", hierarchy.question],
            ["Status", hierarchy.status],
            ["Value", hierarchy.value],
            ["Bound", hierarchy.bound],
            ["Total off the diagonal", hierarchy.problem.total],
            ["Degree of linearity", f"{linearity}. {linearity.remark}"],
            ["Layout", f"Rows supply and columns use; the value lies {side} the diagonal."],
        ]
        if self.optima is not None:
            unique = "yes" if self.optima.unique else "no"
            rows.append(["Unique optimum", f"{unique}. {self.optima.ties.statement}"])
        rows += [["Note", note] for note in hierarchy.problem.notes]
        return Sheet(rows, len(rows), (24, 100), (0, 0))


def _cell(value: str | float) -> Cell:
    if isinstance(value, str):
        return value
    return float(value) if math.isfinite(value) else None
