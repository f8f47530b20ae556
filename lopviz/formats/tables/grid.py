"""A sheet, or a text file, as cells with the kind of each."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from lopviz.formats.figures import EMPTY, NUMBER, PLACEHOLDER, TEXT, Cell, kinds_of, rough_numbers
from lopviz.formats.labels import label_of
from lopviz.problem import Flags, Floats, InputError
from lopviz.source.area import cell_name

MAX_CELLS = 25_000_000  # room for a long table of 2,000 sectors in six columns
_MAX_EXTENT = 4 * MAX_CELLS  # rows × columns, where rows differ in length
_BATCH = 200_000


@dataclass(frozen=True, eq=False)
class Grid:
    rows: Sequence[Sequence[Cell]]
    name: str = ""  # of the sheet; text has none
    delimiter: str = ""  # of text; a sheet has none
    decimal: str | None = None  # as the user gave it

    @property
    def height(self) -> int:
        return len(self.rows)

    @cached_property
    def lengths(self) -> NDArray[np.intp]:
        return np.fromiter(map(len, self.rows), np.intp, self.height)

    @cached_property
    def width(self) -> int:
        return int(self.lengths.max(initial=0))

    @cached_property
    def kinds(self) -> NDArray[np.uint8]:
        if self.height * self.width > _MAX_EXTENT:
            raise too_many_cells()
        kinds = np.full((self.height, self.width), EMPTY, np.uint8)
        step = max(_BATCH // max(self.width, 1), 1)
        for top in range(0, self.height, step):
            part = slice(top, top + step)
            found = kinds_of(list(chain.from_iterable(self.rows[part])))
            kinds[part][np.arange(self.width) < self.lengths[part, None]] = np.frombuffer(
                found, np.uint8
            )
        return kinds

    @cached_property
    def figures(self) -> Flags:
        """Where a number or a placeholder stands."""
        return np.asarray((self.kinds == NUMBER) | (self.kinds == PLACEHOLDER))

    @cached_property
    def texts(self) -> Flags:
        return np.asarray(self.kinds == TEXT)

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""

    def label(self, row: int, column: int) -> str:
        return label_of(self.cell(row, column))

    def cells(self, rows: Sequence[int], columns: Sequence[int]) -> list[Cell]:
        """Row after row."""
        need = max(columns, default=-1) + 1
        cells: list[Cell] = []
        for row in map(self.rows.__getitem__, rows):
            whole = row if len(row) >= need else [*row, *[""] * (need - len(row))]
            cells += map(whole.__getitem__, columns)
        return cells

    def rough(self, rows: Sequence[int], columns: Sequence[int]) -> Floats:
        """The values, with zero for whatever is no number."""
        values = rough_numbers(self.cells(rows, columns), self.decimal, self.delimiter)
        return values.reshape(len(rows), len(columns))

    def place(self, row: int, column: int) -> str:
        """As the subject of a sentence."""
        if self.delimiter:
            return f"Line {row + 1}, column {column + 1} (cell {cell_name(row, column)})"
        return f"Cell {cell_name(row, column)} of the sheet “{self.name}”"


def too_many_cells() -> InputError:
    return InputError(f"The table is past the limit of {MAX_CELLS:,} cells.")
