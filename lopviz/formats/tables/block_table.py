"""A block becomes a Problem, with notes on all that was taken and left."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from lopviz.formats.figures import Figures, parse_numbers, rough_numbers
from lopviz.formats.tables import checks, words
from lopviz.formats.tables.accounts import Accounts, Margin
from lopviz.formats.tables.block import Block
from lopviz.formats.tables.label_mismatches import by_figures
from lopviz.formats.tables.naming import Names, name_sectors, quoted
from lopviz.formats.tables.oversize import too_many_sectors
from lopviz.formats.tables.reading import Reading
from lopviz.formats.tables.sectors import drop_sums
from lopviz.formats.tables.surroundings import accounts_of
from lopviz.formats.tables.table import Glossary, Table
from lopviz.formats.tables.titles import Caption, caption_of
from lopviz.notes import doubt, summary
from lopviz.problem import Floats, InputError
from lopviz.source.area import cell_name
from lopviz.text import count


class BlockTable(Table):
    """Making one adds to `block` the sectors that only its accounts reveal."""

    def __init__(self, block: Block, limit: int, transposed: bool = False) -> None:
        self.block, self.grid, self._limit, self._transposed = block, block.grid, limit, transposed
        self._accounts = accounts_of(block)
        for _ in range(2 if block.matched and not block.chosen else 0):  # by label, then by place
            if pairs := by_figures(block, self._accounts):
                block.add(pairs)
                drop_sums(block)
                self._accounts = accounts_of(block)

    @property
    def n(self) -> int:
        return self.block.n

    @property
    def accounts(self) -> Accounts:
        return self._accounts

    @cached_property
    def caption(self) -> Caption:
        return caption_of(self.block)

    @property
    def has_product_rows(self) -> bool:
        axes = (self.block.rows, self.block.columns)
        return words.are_products(*(axis.labels(axis.lines[0]) for axis in axes))

    @cached_property
    def fault(self) -> InputError | None:
        block = self.block
        if self.n > self._limit:
            return too_many_sectors(self.n, self._limit)
        try:
            checks.check_lengths(block)
            faults = self.grid.faults(block.rows.lines, block.columns.lines)
            if faults.sum() > np.trace(faults):
                self._figures()
        except InputError as error:
            return error
        return None if block.chosen else block.fault or checks.fault_of(block, self.accounts)

    def read(self, glossary: Glossary) -> Reading:
        if self.fault:
            raise self.fault
        block, grid, n = self.block, self.grid, self.n
        rows, columns = block.rows.lines, block.columns.lines
        figures = self._figures()
        doubts = [*block.doubts, *self._guesses(), *checks.check_lengths(block)]
        if not block.chosen:
            doubts += checks.check_margins(block, self.accounts)
        if not self._transposed:
            doubts += checks.check_direction(block, self.accounts)
        doubts += filter(None, [figures.doubt])

        names = name_sectors(n, block.rows.label_lists(), block.columns.label_lists())
        remarks = []
        if block.rows.label_lines and not names.codes and (entry := glossary(names.labels)):
            names = Names(tuple(entry[0]), names.labels)
            remarks.append(entry[1])
        if columns != sorted(columns):
            remarks.append(
                "The columns stand in another order than the rows and were matched by label."
            )

        def values_of(margin: Margin) -> Floats:
            is_row = margin in self.accounts.rows.margins
            cells = (
                grid.cells([margin.line], columns) if is_row else grid.cells(rows, [margin.line])
            )
            return rough_numbers(cells, figures.mark, grid.delimiter)

        sheet = f" of the sheet “{grid.name}”" if grid.name else ""
        title = f" ({self.caption.title})" if self.caption.title else ""
        taken = summary(f"Read {count(n, 'sector')} from the range {block.area}{sheet}{title}.")
        problem = self.problem(
            figures.values.reshape(n, n),
            names,
            values_of,
            lambda i, j: cell_name(rows[i], columns[j]),
            [taken, *map(doubt, doubts), *remarks, *figures.notes],
        )
        return Reading(
            problem,
            self.is_plain,
            grid.name,
            block.area,
            tuple(rows),
            tuple(columns),
            tuple(block.columns.label_lines),
            tuple(block.rows.label_lines),
        )

    def _figures(self) -> Figures:
        grid, n, rows, columns = self.grid, self.n, self.block.rows.lines, self.block.columns.lines
        return parse_numbers(
            grid.cells(rows, columns),
            lambda k: grid.place(rows[k // n], columns[k % n]),
            grid.decimal,
            grid.delimiter,
            published=bool(self.accounts.rows.margins and self.accounts.columns.margins),
            diagonal=range(0, n * n, n + 1),
        )

    def _guesses(self) -> list[str]:
        block = self.block
        pairs = [
            f"{quoted(down)} with {quoted(across)}"
            for row, column in zip(block.rows.lines, block.columns.lines, strict=True)
            if row in block.guessed
            for down, across in [(block.rows.labels(row), block.columns.labels(column))]
            if down != across
        ]
        if not pairs:
            return []
        more = f", and {len(pairs) - 3} more" if len(pairs) > 3 else ""
        return [f"Rows were paired with columns of another label: {', '.join(pairs[:3])}{more}."]
