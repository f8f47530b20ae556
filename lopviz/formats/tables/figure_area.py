"""The figures of a grid, or of a range in it, as a rectangle with labels around it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from lopviz.formats.figures import EMPTY
from lopviz.formats.tables import words
from lopviz.formats.tables.block import Axis, Block
from lopviz.formats.tables.grid import Grid
from lopviz.problem import Flags, InputError, Ints
from lopviz.source.area import Area


def labelled_figures(grid: Grid) -> Block | None:
    """All the figures of a grid, square or not, if both their axes have labels."""
    blocks = areas_of_figures(grid)
    return next((b for b in blocks if b.rows.label_lines and b.columns.label_lines), None)


def figures_in(grid: Grid, area: Area, found: Sequence[Block] = ()) -> Block:
    """The figures of a range, square or not, with the labels that stand in it or ahead of it."""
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
    if all(solid) and (len(solid[0]) == len(solid[1]) or len(rows) != len(columns)):
        rows, columns = solid  # without blank spacers
    if not grid.figures[np.ix_(rows, columns)].any():
        raise InputError(f"There are no figures in the range {area}.")
    block = _block(grid, rows, columns)
    for home in (*found, *areas_of_figures(grid)):
        if rows[0] in home.rows.extent and columns[0] in home.columns.extent:
            for axis, own in ((block.rows, home.rows), (block.columns, home.columns)):
                axis.label_lines, axis.extent = own.label_lines or axis.label_lines, own.extent
            break
    block.chosen = True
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
        full = [sum(map(bool, labels)) >= 0.8 * len(labels) for labels in axis.label_lists(False)]
        axis.label_lines = [at for at, ok in zip(axis.label_lines, full, strict=True) if ok]
    if block.columns.label_lines and grid.delimiter == " ":
        width = grid.lengths[rows[0]]
        lines = block.columns.label_lines
        block.columns.label_lines = [at for at in lines if grid.lengths[at] == width]
    return block


def areas_of_figures(grid: Grid) -> Iterator[Block]:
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
    if whole := _whole_square(grid):
        yield whole
    numeric = np.flatnonzero(counts)
    texts = grid.texts.sum(axis=1)
    full = (2 * counts >= counts.max()) & (texts <= np.median(texts[numeric]) + 2 + counts // 20)
    dense = int(full.argmax())
    used = (grid.kinds != EMPTY) & ~comment[:, None]
    for top in dict.fromkeys([dense, int(numeric[0])]):
        top = _after_names(np.flatnonzero(counts[top:]) + top, texts > np.maximum(counts, 2))
        body = slice(top, int(numeric[-1]) + 1)
        filled = figures[body].sum(axis=0)
        worded = grid.texts[body][counts[body] > 0].sum(axis=0)
        across = np.flatnonzero(filled > worded)
        if not len(across):
            continue
        left = _after_names(across, 2 * worded > np.count_nonzero(counts[body]))
        right = int(np.flatnonzero(filled)[-1])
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


def _whole_square(grid: Grid) -> Block | None:
    """Text shows where its blank cells are, so that a sector may be blank from end to end."""
    rows = np.flatnonzero(grid.lengths > 1).tolist()
    if grid.delimiter in ("", " ") or not rows or abs(len(rows) - grid.width) > 1:
        return None
    rows = rows[1:] if grid.texts[rows[0], 1:].all() else rows
    columns = list(range(int(grid.texts[rows, 0].all()), grid.width))
    if len(rows) != len(columns) or grid.texts[np.ix_(rows, columns)].any():
        return None
    used = grid.figures[np.ix_(rows, columns)]
    padded = any(not used[end].any() and not used[:, end].any() for end in (0, -1))
    return None if padded and not grid.texts.any() else _block(grid, rows, columns)


def _after_names(numeric: Ints, named: Flags) -> int:
    """The first line of figures. A line or two of numbers ahead of a line of names are codes."""
    for k in (2, 1):
        if len(numeric) > 2 * k + 1 and named[numeric[k - 1] + 1 : numeric[k]].any():
            return int(numeric[k])
    return int(numeric[0])


def _is_comment(cell: str) -> bool:
    return cell.startswith("# ") or cell == "%"


def _count_up(labels: list[str], expected: bool) -> bool:
    """Whether numbers are plainly labels. Where none are expected, 1, 2, 3 may be figures."""
    if len(labels) < 2 or not all(map(str.isdecimal, labels)) or len(set(labels)) < len(labels):
        return False
    padded = len(set(map(len, labels))) == 1 and labels[0][0] == "0" and len(labels[0]) > 1
    from_zero = labels == [str(k) for k in range(len(labels))] and (expected or len(labels) > 3)
    return padded or from_zero or (expected and labels == [str(k + 1) for k in range(len(labels))])
