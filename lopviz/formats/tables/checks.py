"""Signs that a block is not the whole table that its author meant."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import takewhile

import numpy as np

from lopviz.formats.ends import role
from lopviz.formats.figures import EMPTY, NUMBER
from lopviz.formats.tables import words
from lopviz.formats.tables.block import Axis, Block
from lopviz.formats.tables.grid import Grid
from lopviz.formats.tables.keys import loose
from lopviz.formats.tables.naming import quoted, some
from lopviz.notes import Note, Remedy, doubt
from lopviz.problem import InputError
from lopviz.source.area import Area
from lopviz.text import count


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
    doubts = []
    for row, length in zip(rows, lengths.tolist(), strict=True):
        fault = wrong_length(grid, row, max(usual, need))
        extra = (grid.kinds[row, max(usual, need, *header) :] == NUMBER).any()
        if (length < need and not trimmed) or (extra and not block.chosen):
            raise InputError(f"{fault}.")
        if length < usual and grid.kinds[rows, length:].any(axis=1).sum() == len(rows) - 1:
            doubts.append(f"{fault}; check that its figures stand in their columns.")
    return doubts[:1]


def wrong_length(grid: Grid, row: int, usual: int) -> str:
    return f"Line {row + 1} has {count(int(grid.lengths[row]), 'cell')} where {usual} are expected"


def check_direction(block: Block) -> list[str]:
    """A corner such as “to \\ from” names the rows first."""
    for row in block.columns.label_lines:
        for column in block.rows.label_lines:
            corner = block.grid.label(row, column)
            if [role(part) for part in re.split(r"[\\/]", corner)] == [-1, 1]:
                taken = f"The corner says {quoted([corner])}, but rows were taken to supply"
                return [doubt(f"{taken}; if the columns do, use ", Remedy(transpose=True), ".")]
    return []


def check_margins(block: Block, rows: list[int], columns: list[int]) -> list[str]:
    """Lines left out may be sectors that lack their partner, as in a file that is cut short."""
    doubts = _check_last(block, rows, columns) + _check_first(block) + _check_parts(block)
    for axis, lines, others in ((block.rows, rows, columns), (block.columns, columns, rows)):
        noun, other = ("row", "column") if axis.down else ("column", "row")
        labels = {line: axis.labels(line) for line in lines}
        known = {k for k, text in labels.items() if words.is_expected(text)}
        after = [line for line in lines if line > max(axis.lines)]
        own = {loose(axis.label(line, at)) for line in axis.lines for at in axis.label_lines[:1]}
        again = [k for k in lines if labels[k] and loose(labels[k][0]) in own and k not in known]
        stacked = len(again) >= block.n
        if after and labels[after[0]] and after[0] not in known and not others and not stacked:
            fault = f"The {noun} {quoted(labels[after[0]])} has no {other} of its own"
            # A total ahead of further margins sums the sectors, so what precedes it is one.
            first = min(known, default=after[-1])
            summed = after[0] < first < after[-1] and words.is_total(labels[first])
            if summed or not (known or _adds_up(block, axis, lines)):
                raise InputError(
                    f"{fault}, so the table is not square or is cut short after line "
                    f"{max(block.rows.lines) + 1}; to take the {block.n} sectors that have both, "
                    "use ",
                    Remedy(range=str(block.area)),
                    ".",
                )
            doubts.append(f"{fault} and was left out; check that the file is not cut short.")
        within = [k for k in lines if min(axis.lines) < k < max(axis.lines) and k not in known]
        if again and len(again) < block.n / 2 + 1 and not stacked:
            names = some([quoted(labels[line]) for line in again])
            doubts.append(f"A second {noun} with the label {names} was left out, not merged.")
        elif within:
            names = some([quoted(labels[line]) for line in within])
            doubts.append(
                f"Among the sectors, left out for want of a {other} or as a sum: {names}."
            )
    return doubts


def _check_parts(block: Block) -> list[str]:
    """Some offices take such a line out of the one above it, and some do not."""
    parts = list(filter(words.is_part, map(block.rows.labels, block.rows.lines)))
    if not parts:
        return []
    kept = f"Kept, though perhaps counted in another sector too: {some(list(map(quoted, parts)))}; "
    return [doubt(kept, Remedy(leave_out=None), " drops a sector.")]


def _check_first(block: Block) -> list[str]:
    """With a number in the corner, labels 1, 2, 3 cannot be told from figures."""
    area, counting = block.area, [str(k) for k in range(1, block.n)]
    down = [block.grid.label(row, area.left) for row in block.rows.lines[1:]]
    across = [block.grid.label(area.top, column) for column in block.columns.lines[1:]]
    if block.matched or block.n < 4 or not down == across == counting:
        return []
    rest = area._replace(top=area.top + 1, left=area.left + 1)
    return [_or_else("The first row and column count 1, 2, 3; if they are labels", rest)]


def _check_last(block: Block, rows: list[int], columns: list[int]) -> list[str]:
    """The row and the column that follow the sectors are either margins or one more sector."""
    area = block.area
    below, beside = [k for k in rows if k > area.bottom], [k for k in columns if k > area.right]
    if not below or not beside:
        return []
    down, across = list(map(block.rows.labels, below)), list(map(block.columns.labels, beside))
    more = area._replace(bottom=below[0], right=beside[0])
    if len(rows) == len(columns) == 1 and down == across and not words.output_rank(down[0]):
        if _adds_up(block, block.rows, rows) or _adds_up(block, block.columns, columns):
            return []
        return [
            _or_else(
                f"{quoted(down[0])} was left out as a total, though it is not the sum of the "
                "sectors; if it is a sector",
                more,
            )
        ]
    unknown = list(takewhile(_are_unknown, zip(down, across, strict=False)))
    if not unknown or _adds_up(block, block.rows, below[:1]):
        return []
    whole = area._replace(bottom=below[len(unknown) - 1], right=beside[len(unknown) - 1])
    return [
        _or_else(
            f"The row {quoted(down[0])} and the column {quoted(across[0])} differ in label and "
            "were left out; if they are sectors",
            whole,
        )
    ]


def _or_else(finding: str, area: Area) -> Note:
    return doubt(f"{finding}, use ", Remedy(range=str(area)), ".")


def _are_unknown(lines: Iterable[list[str]]) -> bool:
    return not any(map(words.is_expected, lines))


def _adds_up(block: Block, axis: Axis, spare: list[int]) -> bool:
    """Whether the last line is the sum of all the others, as in a whole table."""
    grid = block.grid
    if axis.down:
        values = grid.rough([*axis.lines, *spare], block.columns.lines[:20])
    else:
        values = grid.rough(block.rows.lines[:20], [*axis.lines, *spare]).T
    return bool(values[-1].any() and np.allclose(values[:-1].sum(axis=0), values[-1], 0.01, 0))
