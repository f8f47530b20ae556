"""Blocks that labels do not point to: a square of figures, or the range that the user gives."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from lopviz.formats.figures import EMPTY
from lopviz.formats.tables import words
from lopviz.formats.tables.block import Axis, Block
from lopviz.formats.tables.checks import wrong_length
from lopviz.formats.tables.grid import Grid
from lopviz.formats.tables.keys import match_labels
from lopviz.formats.tables.naming import quoted
from lopviz.formats.tables.oversize import too_many_sectors
from lopviz.notes import Remedy
from lopviz.problem import MAX_SECTORS, InputError
from lopviz.source.area import Area
from lopviz.text import count


def find_square(grid: Grid) -> Block | None:
    """The figures, if they are square as they stand or once their margins are left out."""
    if grid.figures.any(axis=1).sum() > 5 * grid.width + 30:
        return None  # a list of records, whatever its first few look like
    for block in _rectangles(grid):
        _cut_at_total(block)
        for trimmed in (True, False):
            rows, columns = (
                _before_margins(axis) if trimmed else axis.lines
                for axis in (block.rows, block.columns)
            )
            lone = len(rows) == 1 and (grid.kinds != EMPTY).sum() > 1 + 3 * (rows[0] > 0)
            if len(rows) == len(columns) > 0 and not lone:
                block.rows.lines, block.columns.lines = rows, columns
                _compare_labels(block)
                return block
    return None


def why_no_square(grid: Grid) -> InputError:
    block = next(_rectangles(grid), None)
    sheet = f" on the sheet “{grid.name}”" if grid.name else ""
    if block is None:
        return InputError(f"There are no figures{sheet or ' in the file'}.")
    rows, columns = block.rows.lines, block.columns.lines
    if grid.delimiter:
        lengths = grid.lengths[rows]
        usual = int(np.bincount([*lengths, lengths[0]]).argmax())
        if len(odd := np.flatnonzero(lengths != usual)) == 1:
            return InputError(f"{wrong_length(grid, rows[odd[0]], usual)}.")
    n = min(len(_before_margins(axis) or axis.lines) for axis in (block.rows, block.columns))
    labelled = block.rows.label_lines and block.columns.label_lines
    return InputError(
        f"The figures{sheet}, in {block.area}, are not square ({count(len(rows), 'row')} and "
        f"{count(len(columns), 'column')}){' and their labels do not agree' if labelled else ''}; "
        "name the sectors' block, as in ",
        Remedy(range=str(Area(rows[0], columns[0], rows[n - 1], columns[n - 1]))),
        ", or for an edge list use ",
        Remedy(format="edges") if grid.width <= 3 else Remedy(columns=None),
        ".",
    )


def block_at(grid: Grid, area: Area, found: Sequence[Block]) -> Block:
    """The user's range, which may take in the labels as well. `found` lends its labels."""
    for block in found:
        inner = block.area
        corner = max(block.columns.label_lines, default=-1), max(block.rows.label_lines, default=-1)
        with_labels = area.top <= corner[0] and area.left <= corner[1] and area[2:] == inner[2:]
        if (inner == area or with_labels) and block.rows.label_lines and block.columns.label_lines:
            return replace(block, chosen=True)
    if area.bottom >= grid.height or area.right >= grid.width:
        used = Area(0, 0, max(grid.height - 1, 0), max(grid.width - 1, 0))
        raise InputError(f"The range {area} reaches past the cells in use, {used}.")
    rows, columns = list(area.rows), list(area.columns)
    while len(rows) > 1 and _mostly_text(grid, rows[:1], columns[1:]):
        del rows[0]
    while len(columns) > 1 and _mostly_text(grid, rows, columns[:1]):
        del columns[0]
    used_cells = grid.kinds != EMPTY
    solid = (
        [row for row in rows if used_cells[row].any()],
        [column for column in columns if used_cells[: area.bottom + 1, column].any()],
    )
    if len(solid[0]) == len(solid[1]) > 0:
        rows, columns = solid  # without blank spacers
    if len(rows) != len(columns):
        raise InputError(
            f"The range {area} has {count(len(rows), 'row')} and {count(len(columns), 'column')} "
            "of figures, but must be square."
        )
    if len(rows) > MAX_SECTORS:
        raise too_many_sectors(len(rows))
    if not grid.figures[np.ix_(rows, columns)].any():
        raise InputError(f"There are no figures in the range {area}.")
    block = _block(grid, rows, columns)
    for home in (*found, *_rectangles(grid)):
        if rows[0] in home.rows.extent and columns[0] in home.columns.extent:
            for axis, own in ((block.rows, home.rows), (block.columns, home.columns)):
                axis.label_lines, axis.extent = own.label_lines or axis.label_lines, own.extent
            break
    block.chosen = True
    _compare_labels(block)
    return block


def _mostly_text(grid: Grid, rows: list[int], columns: list[int]) -> bool:
    cells = np.ix_(rows, columns)
    return bool(columns) and grid.texts[cells].sum() > grid.figures[cells].sum()


def _block(grid: Grid, rows: list[int], columns: list[int]) -> Block:
    block = Block(
        Axis(grid, True, rows, extent=range(rows[0], grid.height)),
        Axis(grid, False, columns, extent=range(columns[0], grid.width)),
    )
    block.rows.find_label_lines(columns[0])
    block.columns.find_label_lines(rows[0])
    for axis in (block.rows, block.columns):  # the words of a title are no labels
        full = [sum(map(bool, labels)) >= 0.8 * len(labels) for labels in axis.label_lists()]
        axis.label_lines = [at for at, ok in zip(axis.label_lines, full, strict=True) if ok]
    if block.columns.label_lines and grid.delimiter == " ":
        width = grid.lengths[rows[0]]
        lines = block.columns.label_lines
        block.columns.label_lines = [at for at in lines if grid.lengths[at] == width]
    return block


def _rectangles(grid: Grid) -> Iterator[Block]:
    """Ways to see the grid as labels around one rectangle of figures, the likeliest first."""
    comment = np.array([bool(row) and _is_comment(str(row[0])) for row in grid.rows], bool)
    figures = grid.figures & ~comment[:, None]
    counts = figures.sum(axis=1)
    if not counts.any():
        return
    if (
        counts[:3].tolist() == [1, 2]
        and grid.rows[0][0] == ""
        and grid.cell(0, 1) == grid.cell(1, 0)
    ):
        yield _block(grid, [1], [1])  # one sector, with a number for its label
    numeric = np.flatnonzero(counts)
    texts = grid.texts.sum(axis=1)
    full = (2 * counts >= counts.max()) & (texts <= np.median(texts[numeric]) + 2 + counts // 20)
    dense = int(full.argmax())
    used = (grid.kinds != EMPTY) & ~comment[:, None]
    for top in dict.fromkeys([dense, int(numeric[0])]):
        body = slice(top, int(numeric[-1]) + 1)
        filled = figures[body].sum(axis=0)
        across = np.flatnonzero(filled > grid.texts[body][counts[body] > 0].sum(axis=0))
        if not len(across):
            continue
        left, right = int(across[0]), int(np.flatnonzero(filled)[-1])
        rows = (np.flatnonzero(used[body, : right + 1].any(axis=1)) + top).tolist()
        columns = [c for c in range(left, right + 1) if used[: body.stop, c].any()]
        if top != numeric[0] and not grid.texts[numeric[0] : top].any():
            continue  # a sparse first row, not a title
        for skip_row, skip_column in product((0, 1), repeat=2):
            down, over = rows[skip_row:], columns[skip_column:]
            header = [grid.label(top, column) for column in over]
            stub = [grid.label(row, left) for row in down]
            named = left > 0 or (top > 0 and grid.texts[top - 1].any())
            corner = grid.label(top, left - 1) if left else ""
            # In “a, 1, 2” the word may be a sector, and the numbers its figures.
            headed = left > 0 and (not corner or len(over) > 3 or words.is_heading(corner))
            if (skip_row and not _count_up(header, headed or bool(skip_column))) or (
                skip_column and not _count_up(stub, named and len(over) > 2)
            ):
                continue
            if down and over:
                yield _block(grid, down, over)
    if not grid.texts.any():  # blank cells for zeros may make whole lines blank
        rows = np.flatnonzero(grid.lengths > 1).tolist()
        if rows:
            yield _block(grid, rows, list(range(grid.width)))


def _is_comment(cell: str) -> bool:
    return cell.startswith("# ") or cell == "%"


def _count_up(labels: list[str], expected: bool) -> bool:
    """Whether numbers are plainly labels. Where none are expected, 1, 2, 3 may be figures."""
    if len(labels) < 2 or not all(map(str.isdecimal, labels)) or len(set(labels)) < len(labels):
        return False
    padded = len(set(map(len, labels))) == 1 and labels[0][0] == "0" and len(labels[0]) > 1
    from_zero = labels == [str(k) for k in range(len(labels))] and (expected or len(labels) > 3)
    return padded or from_zero or (expected and labels == [str(k + 1) for k in range(len(labels))])


def _before_margins(axis: Axis) -> list[int]:
    for k, line in enumerate(axis.lines[: MAX_SECTORS + 1] if axis.label_lines else ()):
        labels = axis.labels(line)
        if k >= 2 and (words.is_total(labels) or words.is_margin(labels)):
            return axis.lines[:k]
    return axis.lines


def _cut_at_total(block: Block) -> None:
    """With labels on one axis only, a total there that adds up also ends the other axis."""
    for axis, other in ((block.rows, block.columns), (block.columns, block.rows)):
        n = len(_before_margins(axis))
        if not other.label_lines and n < min(len(axis.lines), len(other.lines) + 1):
            values = block.grid.rough(block.rows.lines[: n + 1], block.columns.lines[: n + 1])
            values = (values if axis.down else values.T)[:, :n]
            if values[n].any() and np.allclose(values[:n].sum(axis=0), values[n], 0.01, 0):
                other.lines = other.lines[:n]


def _compare_labels(block: Block) -> None:
    """Put the columns in the order of the rows if labels allow it; else say that they differ."""
    down, below = block.rows.label_lists(), max(block.rows.lines) + 1
    if not block.columns.label_lines and below < block.grid.height:
        footer = sorted(block.columns.label(column, below) for column in block.columns.lines)
        if footer in map(sorted, down):  # as under the axis of a chart
            block.columns.label_lines = [below]
    across = block.columns.label_lists()
    if not down or not across:
        return
    pairs = max((match_labels(a, b) for a in down for b in across), key=len)
    if len(pairs) == block.n:
        block.columns.lines = [block.columns.lines[j] for _, j in pairs]
    elif not any(a == b for a in down for b in across):
        agreeing = {i for i, j in pairs if i == j}
        k = next(k for k in range(block.n) if k not in agreeing)
        row, column = block.rows.lines[k], block.columns.lines[k]
        block.doubts.append(
            "Rows and columns were paired by position, though their labels differ: "
            f"{quoted(block.rows.labels(row))} with {quoted(block.columns.labels(column))}."
        )
