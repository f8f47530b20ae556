"""Whether a reading accounts for the file: each line is a sector, or left out for a reason."""

from __future__ import annotations

import re

import numpy as np

from lopviz.formats.ends import role
from lopviz.formats.figures import EMPTY, NUMBER
from lopviz.formats.tables import words
from lopviz.formats.tables.accounts import Accounts, Margin, Side, Where
from lopviz.formats.tables.block import Block
from lopviz.formats.tables.grid import Grid
from lopviz.formats.tables.keys import loose
from lopviz.formats.tables.naming import quoted
from lopviz.notes import Note, Remedy, doubt
from lopviz.problem import InputError
from lopviz.source.area import Area
from lopviz.text import count, some

_WITH_SUPPLY = (", or for a use table name its supply table with ", Remedy(supply=None), ".")


def check_lengths(block: Block) -> list[str]:
    """In text, a row with a cell too few or too many has its figures in the wrong columns."""
    grid, rows = block.grid, block.rows.lines
    if not grid.delimiter:
        return []
    lengths, need = grid.lengths[rows], max(block.columns.lines) + 1
    header = [grid.lengths[at] for at in block.columns.label_lines[:1]]
    usual = int(np.bincount([*lengths, *header, *header, lengths[0]]).argmax())
    inside = (grid.kinds[rows, :need] == EMPTY) & (np.arange(need) < lengths[:, None])
    trimmed = inside[:, min(block.columns.lines) :].any() and (lengths < need).sum() > 1
    # Where the diagonal is blank, its last cell need not be written.
    blank = (grid.kinds[rows, block.columns.lines] == EMPTY).all()
    doubts = []
    for row, own, length in zip(rows, block.columns.lines, lengths.tolist(), strict=True):
        fault = wrong_length(grid, row, max(usual, need))
        extra = (grid.kinds[row, max(usual, need, *header) :] == NUMBER).any()
        if blank and length == own == need - 1:
            continue
        if (length < need and not trimmed) or (extra and not block.chosen):
            raise InputError(f"{fault}.")
        if length < usual and grid.kinds[rows, length:].any(axis=1).sum() == len(rows) - 1:
            doubts.append(f"{fault}; check that its figures stand in their columns.")
    return doubts[:1]


def wrong_length(grid: Grid, row: int, usual: int) -> str:
    return f"Line {row + 1} has {count(int(grid.lengths[row]), 'cell')} where {usual} are expected"


def check_direction(block: Block, accounts: Accounts) -> list[str]:
    """A corner such as “to \\ from” names the rows first; and final uses are columns."""
    signs = [
        f"The corner says {quoted([corner])}"
        for row in block.columns.label_lines
        for column in block.rows.label_lines
        for corner in [block.grid.label(row, column)]
        if [role(part) for part in re.split(r"[\\/]", corner)] == [-1, 1]
    ]
    labels = ([line.labels for line in side.margins] for side in (accounts.rows, accounts.columns))
    if words.direction(*labels) == -2:
        signs.append("Final uses stand in rows and value added in columns")
    taken = ", but rows were taken to supply; if the columns do, use "
    return [doubt(sign, taken, Remedy(transpose=True), ".") for sign in signs[:1]]


def lacking_partners(accounts: Accounts) -> str:
    """Why the table is not square, if more than a tenth of its sectors are on one axis only."""
    rows, columns = map(accounts.certain, (accounts.rows, accounts.columns))
    if accounts.is_balanced:  # it is symmetric, so a column that adds value has lost its row
        if not accounts.producers or not accounts.strays[0]:
            return ""
        column = accounts.producers[0]
        return f"{_no_partner(accounts, accounts.columns, column)}, though it adds value"
    if 10 * max(len(rows), len(columns)) <= accounts.n:
        return ""
    side, lone = (accounts.rows, rows) if rows else (accounts.columns, columns)
    shape = (
        f"{count(accounts.n + len(rows), 'row')} by {count(accounts.n + len(columns), 'column')}"
    )
    return (
        f"{_no_partner(accounts, side, lone[0])}, so the table is not square but rectangular "
        f"({shape}), as a supply or use table may be"
    )


def check_strays(accounts: Accounts) -> list[str]:
    """Warnings of the lines that were left out for no better reason than the want of a partner."""
    doubts = []
    for side, strays in zip((accounts.rows, accounts.columns), accounts.strays, strict=True):
        lines = accounts.certain(side) if accounts.is_balanced else strays
        if lines:
            other = "column" if side is accounts.rows else "row"
            names = some(list(map(str, lines)))
            doubts.append(f"Left out for want of a {other}, though perhaps sectors: {names}.")
    return doubts


def fault_of(block: Block, accounts: Accounts) -> InputError | None:
    """Lines left out may be sectors that lack their partner, as in a file that is cut short."""
    if _is_stacked(block, accounts):
        return None
    finding = lacking_partners(accounts)
    sides = (accounts.rows, accounts.columns)
    for side, other in (sides, sides[::-1]):
        after = [line for line in side.unknown if line.where is Where.AFTER and line.labels]
        if after and not finding and not other.margins and len(side.unknown) == len(side.margins):
            finding = f"{_no_partner(accounts, side, after[0])}, so the table is not square"
    if not finding:
        return None
    sheet = f"On the sheet “{block.grid.name}”: " if block.grid.name else ""
    if not accounts.rows.margins:
        finding += f", or is cut short after line {block.area.bottom + 1}"
    return InputError(
        f"{sheet}{finding}; to take only the {block.n} sectors that have both, use ",
        Remedy(range=str(block.area)),
        *(_WITH_SUPPLY if accounts.rows.margins and accounts.columns.margins else ["."]),
    )


def check_margins(block: Block, accounts: Accounts) -> list[str]:
    """Warnings that the sectors may be more, or fewer, than were taken."""
    lines = _check_last(block, accounts)
    if not lines and not _is_stacked(block, accounts):
        lines = check_strays(accounts)
    return lines + _check_parts(block) + _check_unmatched(block)


def _no_partner(accounts: Accounts, side: Side, line: Margin) -> str:
    noun, other = ("row", "column") if side is accounts.rows else ("column", "row")
    return f"The {noun} {line} has no {other} of its own"


def _is_stacked(block: Block, accounts: Accounts) -> bool:
    """Whether the lines left over repeat the sectors, as those of another table would."""
    for axis, side in ((block.rows, accounts.rows), (block.columns, accounts.columns)):
        if len(side.unknown) >= block.n and axis.label_lines:
            own = set(map(loose, axis.label_lists()[0]))
            if own <= {loose(line.labels[0]) for line in side.unknown if line.labels}:
                return True
    return False


def _check_parts(block: Block) -> list[str]:
    """Some offices take such a line out of the one above it, and some do not."""
    parts = list(filter(words.is_part, map(block.rows.labels, block.rows.lines)))
    if not parts:
        return []
    kept = f"Kept, though perhaps counted in another sector too: {some(list(map(quoted, parts)))}; "
    return [doubt(kept, Remedy(leave_out=None), " drops a sector.")]


def _check_unmatched(block: Block) -> list[str]:
    """Without labels on both axes, nothing shows a margin that stands among the sectors."""
    axes = () if block.matched else (block.rows, block.columns)
    labels = (axis.labels(line) for axis in axes for line in axis.lines)
    names = [quoted(own) for own in labels if words.is_margin(own) or words.output_rank(own)]
    return [f"Kept as sectors, though margins are called so: {some(names)}."] if names else []


def _check_last(block: Block, accounts: Accounts) -> list[str]:
    """The row and the column that follow the sectors are either margins or one more sector."""
    sides = (accounts.rows, accounts.columns)
    if all(len(side.margins) == 1 for side in sides):
        row, column = (side.margins[0] for side in sides)
        adds_up = any(side.same(side.margins[0].values, side.inner) for side in sides)
        named = row.labels == column.labels and words.is_total(row.labels)
        if named and row.where is Where.AFTER and not adds_up and not accounts.is_balanced:
            finding = f"{row} was left out as a total, though it is not the sum of the sectors"
            return [_or_else(f"{finding}; if it is a sector", block, row, column)]
    rows, columns = ([m for m in side.unknown if m.where is Where.AFTER] for side in sides)
    named = any(words.is_expected(line.labels) for side in sides for line in side.parts)
    if not rows or not columns or accounts.is_balanced or (named and not all(accounts.strays)):
        return []
    last = min(len(rows), len(columns)) - 1
    finding = f"The row {rows[0]} and the column {columns[0]} differ in label and were left out"
    return [_or_else(f"{finding}; if they are sectors", block, rows[last], columns[last])]


def _or_else(finding: str, block: Block, row: Margin, column: Margin) -> Note:
    area = Area(block.area.top, block.area.left, row.line, column.line)
    return doubt(f"{finding}, use ", Remedy(range=str(area)), ".")
