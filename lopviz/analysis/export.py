"""The triangulated table and the sector table as files, each saying which question was solved."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from lopviz.analysis.empty import empty_note
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.monitor import UNWATCHED, Monitor
from lopviz.analysis.optima import Optima
from lopviz.analysis.sector_table import HEADINGS, cell, sector_columns
from lopviz.analysis.table_files import Cell, Sheet, about, sheet_of, write_tables
from lopviz.analysis.upstreamness import upstreamness
from lopviz.analysis.wording import is_coefficients
from lopviz.bands import Bands
from lopviz.files import StrPath
from lopviz.problem import MAX_SECTORS, InputError

_MOST_IN_PAIRS = 1_448  # sectors, whose pairs fill the rows of a worksheet


@dataclass(frozen=True)
class Export:
    """A hierarchy as files, with as much as is known of its ties and its bands."""

    hierarchy: Hierarchy
    optima: Optima | None = None
    lower: bool = False  # the table runs from last to first, so its weight lies below the diagonal
    bands: Bands | None = None

    def write_table(self, path: StrPath, monitor: Monitor = UNWATCHED) -> None:
        """A workbook holds the sector table too."""
        write_tables(path, {"Table": self._table(), **self._sector_sheets()}, monitor)

    def write_sectors(self, path: StrPath, monitor: Monitor = UNWATCHED) -> None:
        write_tables(path, self._sector_sheets(), monitor)

    def _sector_sheets(self) -> dict[str, Sheet]:
        columns = sector_columns(self.hierarchy, self.optima, self.bands)
        named = {HEADINGS[key]: column for key, column in columns.items()}
        named["Question"] = [self.solved] * self.hierarchy.problem.n
        sheets = {"Sectors": sheet_of(named)}
        if self.bands is not None and self.hierarchy.problem.n <= _MOST_IN_PAIRS:
            sheets["Precedences"] = self._precedences(self.bands)
        return sheets | {"About": self._about()}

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
                yield [
                    *[""] * (len(axes) - 1),
                    "Total output",
                    *map(cell, np.asarray(output)[order]),
                ]

        return Sheet(rows(), problem.n + 3, (10, 44)[-len(axes) :], (len(axes), len(axes)))

    def _precedences(self, bands: Bands) -> Sheet:
        """A list and not a square, which would be read back as a second table of flows."""
        labels, order = self.hierarchy.problem.labels, self.hierarchy.order.tolist()

        def rows() -> Iterator[list[Cell]]:
            yield ["Earlier", "Later", "Share of the samples", "Firm"]
            firm = bands.firm
            for first, second in combinations(order, 2):
                share = float(bands.precedes[first, second])
                yield [labels[first], labels[second], share, "yes" if firm[first, second] else "no"]

        return Sheet(rows(), len(order) * (len(order) - 1) // 2 + 1, (44, 44, 20))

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
        if (flows := hierarchy.flows_linearity) is not None:
            rows.insert(-1, ["Linearity of the flows", f"{flows}. {flows.remark}"])
        if (bands := self.bands) is not None:
            noise = bands.noise
            rows.append(["Bands", f"The 5th to 95th percentile place: {noise}, seed {noise.seed}."])
            rows.append(["Noise model", " ".join([noise.assumptions, *bands.caveats])])
        if self.optima is not None:
            unique = "yes" if self.optima.unique else "no"
            rows.append(["Unique optimum", f"{unique}. {self.optima.ties.statement}"])
        if (upstream := upstreamness(hierarchy.problem)).values is not None:
            rows.append(["Upstreamness", upstream.remark])
            rows.append(["Its Spearman's rho to the order", upstream.agreement(hierarchy.order)])
        notes = [*hierarchy.problem.notes, empty_note(hierarchy.problem)]
        return about([*rows, *(["Note", note] for note in notes if note)])
