"""A sheet, or a text file, as cells with the kind of each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lopviz.formats.figures import (
    EMPTY,
    FAILED,
    NUMBER,
    PLACEHOLDER,
    TEXT,
    Cell,
    kinds_of,
    rough_numbers,
)
from lopviz.formats.labels import label_of
from lopviz.problem import Flags, Floats, InputError
from lopviz.source.area import cell_name

MAX_CELLS = 25_000_000  # room for a long table of 2,000 sectors in six columns
_MAX_EXTENT = 4 * MAX_CELLS  # rows × columns, where rows differ in length
_BATCH = 200_000
PACKED_FROM = 5_000_000  # cells; more are not all held as strings of their own
_label_of = lru_cache(maxsize=1 << 15)(label_of)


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
        """A failed value, or whatever fills a diagonal, holds the place of a figure."""
        kinds = np.where(self._written == FAILED, np.uint8(PLACEHOLDER), self._written)
        for row, column in self._on_diagonals(kinds):
            kinds[row, column] = PLACEHOLDER
        return kinds

    def faults(self, rows: Sequence[int], columns: Sequence[int]) -> Flags:
        """Which of these cells hold text or a failed value."""
        return np.asarray(self._written[np.ix_(rows, columns)] >= TEXT)

    def _on_diagonals(self, kinds: NDArray[np.uint8]) -> Iterator[tuple[int, int]]:
        """Texts that touch at a corner, with figures in the other two corners."""
        if not kinds.size or self.height > 5 * self.width + 30:
            return  # records have no diagonal
        texts, figures = kinds == TEXT, (kinds == NUMBER) | (kinds == PLACEHOLDER)
        crossed = texts[:-1, :-1] & texts[1:, 1:] & figures[:-1, 1:] & figures[1:, :-1]
        for row, column in np.argwhere(crossed).tolist():
            yield row + 1, column + 1
            # The upper one may be the corner between numbered rows and columns.
            inside = row and column and texts[row - 1, column] and texts[row, column - 1]
            if inside or self.cell(row, column) == self.cell(row + 1, column + 1):
                yield row, column

    @cached_property
    def _written(self) -> NDArray[np.uint8]:
        if self.height * self.width > _MAX_EXTENT:
            raise too_many_cells()
        kinds = np.full((self.height, self.width), EMPTY, np.uint8)
        step = max(_BATCH // max(self.width, 1), 1)
        for top in range(0, self.height, step):
            part = slice(top, top + step)
            found = kinds_of(list(chain.from_iterable(self.rows[part])), FAILED)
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
        cells = self.rows[row]
        return _label_of(cells[column]) if column < len(cells) else ""

    def cells(self, rows: Sequence[int], columns: Sequence[int]) -> Sequence[Cell]:
        """Row after row."""
        cells = _Cells(self, rows, columns)
        return list(cells) if len(cells) <= PACKED_FROM else cells

    def rough(self, rows: Sequence[int], columns: Sequence[int]) -> Floats:
        """The values, with zero for whatever is no number."""
        if not self.delimiter and self.kinds.size <= _BATCH:
            return self._values[np.ix_(rows, columns)]
        values = rough_numbers(self.cells(rows, columns), self.decimal, self.delimiter)
        return values.reshape(len(rows), len(columns))

    @cached_property
    def _values(self) -> Floats:
        """Of a small sheet, all at once. In text, labels such as 10.1 would mislead on the mark."""
        cells = self.cells(range(self.height), range(self.width))
        return rough_numbers(cells, self.decimal).reshape(self.height, self.width)

    def place(self, row: int, column: int) -> str:
        """As the subject of a sentence."""
        if self.delimiter:
            return f"Line {row + 1}, column {column + 1} (cell {cell_name(row, column)})"
        return f"Cell {cell_name(row, column)} of the sheet “{self.name}”"


class _Cells(Sequence[Cell]):
    """A rectangle of a grid, fetched a row at a time."""

    def __init__(self, grid: Grid, rows: Sequence[int], columns: Sequence[int]) -> None:
        self._grid, self._rows, self._columns = grid, rows, columns

    def __len__(self) -> int:
        return len(self._rows) * len(self._columns)

    def __getitem__(self, k: Any) -> Any:
        row, column = divmod(k, len(self._columns))
        return self._grid.cell(self._rows[row], self._columns[column])

    def __iter__(self) -> Iterator[Cell]:
        rows, columns = map(self._grid.rows.__getitem__, self._rows), self._columns
        need = max(columns, default=-1) + 1
        if len(columns) == 1:
            return iter([row[need - 1] if len(row) >= need else "" for row in rows])
        whole = (
            row if type(row) is list and len(row) >= need else [*row, *[""] * (need - len(row))]
            for row in rows
        )
        if list(columns) == list(range(need - len(columns), need)):
            return chain.from_iterable(row[need - len(columns) : need] for row in whole)
        return chain.from_iterable(map(itemgetter(*columns), whole))


def too_many_cells() -> InputError:
    return InputError(f"The table is past the limit of {MAX_CELLS:,} cells.")
