"""Blocks that labels do not point to: a square of figures, or the range that the user gives."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lopviz.formats.figures import EMPTY
from lopviz.formats.tables import words
from lopviz.formats.tables.block import Block
from lopviz.formats.tables.checks import wrong_length
from lopviz.formats.tables.figure_area import areas_of_figures, figures_in
from lopviz.formats.tables.grid import Grid
from lopviz.formats.tables.keys import LETTERS, SAME, match_labels, pair_names
from lopviz.formats.tables.naming import best_name, quoted
from lopviz.formats.tables.sectors import drop_sums, settle
from lopviz.formats.tables.trimming import MOST_MARGINS, before_margins, without_margins
from lopviz.notes import Note, Remedy, doubt
from lopviz.problem import InputError
from lopviz.source.area import Area
from lopviz.text import count


def find_square(grid: Grid) -> Block | None:
    """The figures, if they are square as they stand or once their margins are left out."""
    if grid.figures.any(axis=1).sum() > 5 * grid.width + 30:
        return None  # a list of records, whatever its first few look like
    for block in areas_of_figures(grid):
        if _is_league_table(block):
            return None
        if named := _by_likeness(block):
            return named
        for rows, columns, doubted in without_margins(block):
            lone = len(rows) == 1 and (grid.kinds != EMPTY).sum() > 1 + 3 * (rows[0] > 0)
            if len(rows) == len(columns) > 0 and not lone:
                whole = block.area
                block.rows.lines, block.columns.lines = rows, columns
                if doubted:
                    square = len(whole.rows) == len(whole.columns)
                    hint = ("; if not, use ", Remedy(range=str(whole))) if square else ()
                    block.doubts.append(doubt(doubted, *hint, "."))
                _take_numbers_as_labels(block)
                _compare_labels(block)
                block.fault = block.fault or _why_shifted(block)
                drop_sums(block)
                return block
    return None


def _is_league_table(block: Block) -> bool:
    return any(map(words.are_standings, block.columns.label_lists()))


def _why_shifted(block: Block) -> InputError | None:
    """Without labels, a blank first column and a blank last row do not show, nor the reverse.

    The figures are then a smaller square, with the blank diagonal beside its own.
    """
    if block.n < 2 or block.rows.label_lines or block.columns.label_lines:
        return None
    area = block.area
    filled = block.grid.kinds[np.ix_(block.rows.lines, block.columns.lines)] != EMPTY
    for room, beside in (area.left, -1), (area.top, 1):
        if room and filled.diagonal().any() and not filled.diagonal(beside).any():
            return InputError(
                f"The figures in {area} have no labels, and are blank next to their diagonal, as "
                "if a blank row and a blank column belonged to them; write the zeros, or take "
                "them as they stand with ",
                Remedy(range=str(area)),
                ".",
            )
    return None


def _by_likeness(figures: Block) -> Block | None:
    """The block whose columns abbreviate its rows, or the other way round."""
    axes = figures.rows, figures.columns
    rows, columns = (len(axis.lines) for axis in axes)
    if not all(axis.label_lines for axis in axes) or abs(rows - columns) > MOST_MARGINS:
        return None
    names = [[best_name(axis.labels(line)) for line in axis.lines] for axis in axes]
    pairs = sorted(pair_names(*names))
    if len(pairs) < max(2, min(len(before_margins(axis)) for axis in axes) / 2):
        return None
    down, across = (
        axis.with_lines([axis.lines[p[k]] for p in pairs]) for k, axis in enumerate(axes)
    )
    guessed = frozenset(axes[0].lines[i] for i, _, score in pairs if score != SAME)
    block = Block(down, across, matched=True, guessed=guessed)
    return block if settle(block, [names[0][i] for i, _, _ in pairs], False) else None


def _take_numbers_as_labels(block: Block) -> None:
    """With a number in the corner, only their agreement tells labels from figures."""
    grid, area, rows, columns = block.grid, block.area, block.rows.lines, block.columns.lines
    if block.n < 3 or block.rows.label_lines or block.columns.label_lines:
        return
    down = [grid.label(row, area.left) for row in rows[1:]]
    across = [grid.label(area.top, column) for column in columns[1:]]
    if not all(map(str.isdecimal, down)) or len(set(down)) < len(down) or set(down) != set(across):
        return
    padded = any(len(label) > 1 and label[0] == "0" for label in down)
    rest = Area(rows[1], columns[1], area.bottom, area.right)
    values = grid.rough(rows[1:40], columns[1:40])
    mirrored = down == across and np.array_equal(values, values.T)
    if padded or (block.n > 4 + (down != across) and not mirrored):
        block.rows.label_lines, block.columns.label_lines = [area.left], [area.top]
        block.keep(range(1, block.n))
        for axis in (block.rows, block.columns):
            axis.extent = range(axis.lines[0], axis.extent.stop)
        taken = (
            "The first row and column agree and were taken for labels; if they are figures, use "
        )
        block.doubts += [] if padded else [doubt(taken, Remedy(range=str(area)), ".")]
    elif block.n > 3 and down == across:
        taken = "The first row and column are the same; if they are labels, use "
        block.doubts.append(doubt(taken, Remedy(range=str(rest)), "."))


def why_no_square(grid: Grid) -> InputError:
    block = next(areas_of_figures(grid), None)
    sheet = f" on the sheet “{grid.name}”" if grid.name else ""
    if block is None:
        return InputError(f"There are no figures{sheet or ' in the file'}.")
    if _is_league_table(block):
        return InputError(
            f"The figures{sheet} seem to be a league table, which does not say who beat whom; "
            "take the list of its games, or their cross table."
        )
    rows, columns = block.rows.lines, block.columns.lines
    if grid.delimiter:
        lengths = grid.lengths[rows]
        usual = int(np.bincount([*lengths, lengths[0]]).argmax())
        if len(odd := np.flatnonzero(lengths != usual)) == 1:
            return InputError(f"{wrong_length(grid, rows[odd[0]], usual)}.")
    shape = f"{count(len(rows), 'row')} and {count(len(columns), 'column')}"
    finding = f"The figures{sheet}, in {block.area}, are not square ({shape})"
    if len(rows) == len(columns):
        finding = (
            f"The figures{sheet}, in {block.area}, are not square once their margins are left out"
        )
    if block.rows.label_lines and block.columns.label_lines:
        finding += " and their labels do not agree, as in a rectangular supply or use table"
    listed: tuple[object, ...] = ()
    if 2 <= grid.width <= 3:
        listed = "; for an edge list use ", Remedy(format="edges")
    elif len(rows) >= 2 * len(columns):
        listed = (
            "; for a list of games, ranks or marks, ",
            Remedy(columns=None),
            " says what is what",
        )
    return InputError(f"{finding}; ", Remedy(range=None), " takes a square part", *listed, ".")


def block_at(grid: Grid, area: Area, found: Sequence[Block]) -> Block:
    """The user's range, which may take in the labels as well. `found` lends its labels."""
    for block in found:
        inner = block.area
        corner = max(block.columns.label_lines, default=-1), max(block.rows.label_lines, default=-1)
        with_labels = area.top <= corner[0] and area.left <= corner[1] and area[2:] == inner[2:]
        if Remedy(range=str(area)) in (r for said in block.doubts for r in Note.of(said).remedies):
            continue  # the other reading, which a warning offers
        if (inner == area or with_labels) and block.rows.label_lines and block.columns.label_lines:
            return replace(block, chosen=True)
    block = figures_in(grid, area, found)
    rows, columns = block.rows.lines, block.columns.lines
    if len(rows) != len(columns):
        raise InputError(
            f"The range {area} has {count(len(rows), 'row')} and {count(len(columns), 'column')} "
            "of figures, but must be square."
        )
    _compare_labels(block)
    return block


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
        _pair_unlike(block, dict(pairs))


def _pair_unlike(block: Block, partners: dict[int, int]) -> None:
    """Abbreviations may show the order of the columns. Failing any sign of it, it is the rows'."""
    names = [
        [best_name(axis.labels(line)) for line in axis.lines]
        for axis in (block.rows, block.columns)
    ]
    rows = [i for i in range(block.n) if i not in partners]
    columns = sorted({*range(block.n)} - {*partners.values()})
    alike = pair_names([names[0][i] for i in rows], [names[1][j] for j in columns])
    partners = partners | {rows[i]: columns[j] for i, j, _ in alike}
    moved = [i for i, j in partners.items() if i != j]
    spare = sorted({*range(block.n)} - {*partners.values()})
    vague = any(score == LETTERS for _, _, score in alike)
    if moved and len(spare) <= (0 if vague else 1):
        order = [partners[i] if i in partners else spare[0] for i in range(block.n)]
        block.columns.lines = [block.columns.lines[j] for j in order]
        block.guessed = frozenset(block.rows.lines[i] for i in rows)
        return
    if moved:
        row, column = quoted([names[0][moved[0]]]), quoted([names[1][partners[moved[0]]]])
        block.fault = InputError(
            f"The row {row} seems to be the column {column}, so the columns stand in another order "
            "than the rows, but their labels do not all agree; give them the same labels. A ",
            Remedy(range=None),
            " is paired by position.",
        )
    block.doubts.append(
        "Rows and columns were paired by position, though their labels differ: "
        f"{quoted([names[0][rows[0]]])} with {quoted([names[1][rows[0]]])}."
    )
