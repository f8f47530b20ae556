"""Supply, make and use tables, whose products and industries need not be the same."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import groupby

from lopviz.formats.figures import parse_numbers
from lopviz.formats.tables import kinds, words
from lopviz.formats.tables.block import Axis, Block
from lopviz.formats.tables.block_table import BlockTable
from lopviz.formats.tables.figure_area import figures_in, labelled_figures
from lopviz.formats.tables.grid import Grid
from lopviz.formats.tables.naming import Names, name_sectors
from lopviz.formats.tables.titles import Caption, caption_of
from lopviz.formats.tables.trimming import before_sums
from lopviz.notes import doubt, summary
from lopviz.problem import Floats
from lopviz.source import TableKind
from lopviz.source.area import Area
from lopviz.text import count


@dataclass(frozen=True, eq=False)
class Rectangle:
    """Products by industries, or industries by products, without margins and totals.

    Each axis has its own labels and codes, in the file's order.
    """

    values: Floats
    rows: Names
    columns: Names
    caption: Caption
    kind: TableKind | None
    sheet: str
    area: Area
    notes: tuple[str, ...]


def around(table: BlockTable) -> Rectangle:
    """The sectors that both axes share, with the products and industries that only one has."""
    block, accounts = table.block, table.accounts
    axes = []
    for axis, side, strays in zip(
        (block.rows, block.columns), (accounts.rows, accounts.columns), accounts.strays, strict=True
    ):
        lone = [] if block.chosen else accounts.certain(side) if accounts.is_balanced else strays
        for k, line in enumerate(side.margins):
            if words.is_unmade(line.labels):  # BEA's “Used” is followed by “Other”
                following = side.margins[k + 1 : k + 2]
                lone = [*lone, line, *(m for m in following if not words.is_expected(m.labels))]
        axes.append(axis.with_lines(sorted({*axis.lines, *(line.line for line in lone)})))
    return _read(Block(axes[0], axes[1]), table.caption, table.kind)


def within(grid: Grid, area: Area | None = None) -> Rectangle | None:
    """The figures of a sheet between its margins, or all those in the user's range."""
    block = figures_in(grid, area) if area else labelled_figures(grid)
    if block is None:
        return None
    if not area:
        block = Block(_longest_run(block.rows), _longest_run(block.columns))
        rows, columns = before_sums(block)
        block = Block(block.rows.with_lines(rows), block.columns.with_lines(columns))
        if min(len(rows), len(columns)) < 2:
            return None
    return _read(block, caption_of(block), None)


def _longest_run(axis: Axis) -> Axis:
    """A supply table may have taxes and margins ahead of its industries."""

    def is_margin(line: int) -> bool:
        return words.is_expected(axis.labels(line)) and not words.is_unmade(axis.labels(line))

    runs = [list(run) for margin, run in groupby(axis.lines, is_margin) if not margin]
    return axis.with_lines(max(runs, key=len, default=axis.lines[:1]))


def _read(block: Block, caption: Caption, kind: TableKind | None) -> Rectangle:
    grid, rows, columns = block.grid, block.rows.lines, block.columns.lines
    width = len(columns)
    figures = parse_numbers(
        grid.cells(rows, columns),
        lambda k: grid.place(rows[k // width], columns[k % width]),
        grid.decimal,
        grid.delimiter,
        published=True,
    )
    down, across = (
        name_sectors(len(axis.lines), axis.label_lists(), [], split=True)
        for axis in (block.rows, block.columns)
    )
    sheet = f" of the sheet “{grid.name}”" if grid.name else ""
    shape = f"{count(len(rows), 'row')} by {count(width, 'column')}"
    notes = (
        summary(f"Read {shape} from the range {block.area}{sheet}."),
        *map(doubt, filter(None, [figures.doubt, down.doubt, across.doubt])),
        *figures.notes,
    )
    values = figures.values.reshape(len(rows), width)
    if kind is None or (len(rows) != width and kind is TableKind.FLOWS):
        kind = kinds.kind_of_rectangle(values, caption.headings)
    return Rectangle(values, down, across, caption, kind, grid.name, block.area, notes)
