"""Rows and columns that stand for one sector, although their labels differ."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise

from lopviz.formats.tables import words
from lopviz.formats.tables.accounts import Accounts, Margin, Where
from lopviz.formats.tables.block import Axis, Block
from lopviz.formats.tables.keys import loose, pair_names
from lopviz.formats.tables.naming import best_name

_MAX_SLIPS = 200  # unmatched lines that are compared, each with each
_NEAR = 15  # how far from the sectors such lines are looked for

Pairs = list[tuple[int, int]]


def between(lines: Sequence[int], low: int, high: int) -> Sequence[int]:
    return lines[bisect_right(lines, low) : bisect_left(lines, high)]


def by_name(block: Block) -> Pairs:
    """Rows and columns whose names differ by a slip or an abbreviation."""
    columns = _unexpected(block, block.columns)
    rows = _unexpected(block, block.rows) if columns else []
    names = (
        [best_name(axis.labels(line)) for line in lines]
        for axis, lines in ((block.rows, rows), (block.columns, columns))
    )
    return [(rows[i], columns[j]) for i, j, _ in pair_names(*names)]


def _unexpected(block: Block, axis: Axis) -> list[int]:
    found = []
    first, last = axis.span
    for line in between(block.left_out(axis), first - _NEAR, last + _NEAR):
        if not words.is_expected(axis.labels(line)):
            found.append(line)
        elif line > last:
            break
    return found[:_MAX_SLIPS]


def by_place(block: Block) -> Pairs:
    """As many rows as columns between two sectors, or ahead of all."""
    if block.columns.lines != sorted(block.columns.lines):
        return []
    spare = [block.left_out(axis) for axis in (block.rows, block.columns)]
    pairs: Pairs = []
    sectors = zip(block.rows.lines, block.columns.lines, strict=True)
    for above, below in pairwise([(-1, -1), *sectors]) if all(spare) else ():
        rows, columns = (between(spare[a], above[a], below[a]) for a in (0, 1))
        if len(rows) == len(columns):
            pairs += zip(rows, columns, strict=True)
    return pairs


def by_figures(block: Block, accounts: Accounts) -> Pairs:
    """The lines left over that the accounts show to be sectors, paired by label or by place."""
    pairs = list(_same_labels(accounts))
    if pairs:
        return pairs
    rows, columns = accounts.rows.unknown, accounts.columns.unknown
    if block.columns.lines != sorted(block.columns.lines):  # so that places say nothing
        rows, columns = accounts.strays
        # Rows that follow the sectors may be imports or taxes, which final uses buy as well.
        rows = [row for row in rows if row.where is not Where.AFTER] or rows[
            : 1 if accounts.producers else 2
        ]
        return _fitting(block, accounts, rows, columns) if len(rows) == len(columns) == 1 else []
    gaps: dict[int, tuple[list[Margin], list[Margin]]] = {}
    for side, (axis, lines) in enumerate(((block.rows, rows), (block.columns, columns))):
        for margin in lines:
            gaps.setdefault(bisect_left(axis.lines, margin.line), ([], []))[side].append(margin)
    return [pair for gap in gaps.values() for pair in _fitting(block, accounts, *gap)]


def _same_labels(accounts: Accounts) -> Iterator[tuple[int, int]]:
    """A sector that stands apart from the others, beyond some margins."""

    def key(margin: Margin) -> str:
        name = loose(best_name(margin.labels))
        return "" if name.isdecimal() or words.is_expected(margin.labels) else name

    added = accounts.value_added
    rows = {key(row): row for row in (accounts.rows.parts if added else accounts.rows.unknown)}
    for column in accounts.columns.parts if added else accounts.columns.unknown:
        row = rows.pop(key(column), None) if key(column) else None
        if row is None or row is added or row in accounts.balancing:
            continue
        if added is None or accounts.crossing([added], [column]).any():
            yield row.line, column.line


def _fitting(block: Block, accounts: Accounts, rows: list[Margin], columns: list[Margin]) -> Pairs:
    """Of the unknown rows and columns in one place, those that are sectors."""
    if not rows or not columns or not all(line.labels for line in (*rows, *columns)):
        return []
    among = Where.AMONG in (rows[0].where, columns[0].where)
    if accounts.value_added is not None:
        rows = [row for row in rows if row is not accounts.value_added]
        columns = [c for c in columns if c in accounts.producers or (among and not c.values.any())]
        if len(rows) != len(columns):
            selling = [row for row in rows if row in accounts.strays[0]]
            rows = selling[: len(columns)] if rows and rows[0].where is Where.AFTER else selling
    elif not among and not _complete_a_square(block, accounts, rows, columns):
        return []
    if len(rows) != len(columns):
        return []
    return [(row.line, column.line) for row, column in zip(rows, columns, strict=True)]


def _complete_a_square(
    block: Block, accounts: Accounts, rows: list[Margin], columns: list[Margin]
) -> bool:
    """Whether nothing speaks for margins: no name, no balance, and no blank line before them."""
    if rows[0].where is Where.AHEAD:
        return True
    sides = (accounts.rows, accounts.columns)
    if accounts.is_balanced or any(len(side.parts) > len(side.unknown) for side in sides):
        return False
    set_off = rows[0].line > block.rows.span[1] + 1 and columns[0].line > block.columns.span[1] + 1
    return len(rows) <= block.n and not set_off
