"""From lines whose labels agree to sectors: slips are mended, totals and margins put aside."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from lopviz.formats.figures import NUMBER, TEXT
from lopviz.formats.tables import words
from lopviz.formats.tables.block import Axis, Block
from lopviz.formats.tables.keys import likeness
from lopviz.formats.tables.label_mismatches import between, by_name, by_place
from lopviz.formats.tables.sums import find_output, find_totals
from lopviz.notes import Remedy, doubt
from lopviz.problem import Floats


def settle(block: Block, keys: list[str], counting: bool) -> bool:
    """Adjust `block`, and say whether it is a table of sectors at all."""
    if not _is_numeric(block):
        return False
    by_number = all(key.replace(" ", "").isdecimal() for key in keys)
    matched = set(block.rows.lines)
    block.add(by_name(block))
    if not by_number:  # names that are alike do not make labels of numbers that agree by chance
        matched = set(block.rows.lines)
    # Pairs by place serve here to find the totals. The accounts decide later if they are sectors.
    placed = by_place(block)
    block.add(placed)
    kept = _sectors(block, {row for row, _ in placed}, by_number, counting)
    block.keep(kept)
    return block.n >= 2 and _is_compact(block, sum(row in matched for row in block.rows.lines))


def drop_sums(block: Block) -> None:
    """Take out the totals among sectors that were paired by other means than their labels."""
    if block.left_out(block.rows) and block.left_out(block.columns):
        totals = find_totals(partial(_values, block), [False] * block.n, True)
        block.mark_totals(totals)
        block.keep([k for k in range(block.n) if k not in totals])


def _values(block: Block, down: Sequence[int], across: Sequence[int]) -> Floats:
    rows, columns = block.rows.lines, block.columns.lines
    return block.grid.rough([rows[k] for k in down], [columns[k] for k in across])


def _is_numeric(block: Block) -> bool:
    kinds = block.grid.kinds[np.ix_(block.rows.lines, block.columns.lines)]
    texts = kinds == TEXT
    if texts.mean() > 1 / 3 or texts.all(axis=0).mean() > 0.2 or not (kinds == NUMBER).any():
        return False
    return not _first_lines_are_figures(block)


def _first_lines_are_figures(block: Block) -> bool:
    """Where the diagonal is blank, so is the corner, and a row and a column can pass for labels."""
    grid, rows, columns = block.grid, block.rows.lines, sorted(block.columns.lines)
    header, stub = block.columns.label_lines[0], block.rows.label_lines[0]
    if not (grid.kinds[header, columns] == NUMBER).all() or grid.kinds[header, stub] == NUMBER:
        return False
    corner = grid.label(header, stub)
    if any(grid.label(row, column) != corner for row, column in zip(rows, columns, strict=True)):
        return False
    first = block.columns.label_lists()[0]
    counted = first in ([str(k + start) for k in range(block.n)] for start in (0, 1))
    unlikely = block.n < 3 or _mirrors(block)
    if columns != block.columns.lines or (unlikely and not counted) or (corner and block.n < 3):
        return True
    if block.n < 4 and len(block.rows.label_lines) + len(block.columns.label_lines) < 4:
        whole = block.area._replace(top=header, left=stub)
        taken = "The first row and column were taken for labels; if they are figures, use "
        block.doubts.append(doubt(taken, Remedy(range=str(whole)), "."))
    return False


def _mirrors(block: Block) -> bool:
    values = block.grid.rough(block.rows.lines, block.columns.lines)
    return bool((values == values.T).all())


def _sectors(block: Block, placed: set[int], by_number: bool, counting: bool) -> list[int]:
    rows, columns = block.rows, block.columns
    labels = [
        (rows.labels(r), columns.labels(c)) for r, c in zip(rows.lines, columns.lines, strict=True)
    ]
    spare = [block.left_out(axis) for axis in (rows, columns)]
    has_margins = any(spare)
    guessed = [row in block.guessed for row in rows.lines]

    values = partial(_values, block)
    totals = find_totals(
        values,
        [words.is_total([*down, *across]) for down, across in labels],
        has_margins or by_number or any(guessed),
    )
    if has_margins:  # here the bare word is enough, as under coefficients that are not summed
        totals |= {k for k, both in enumerate(labels) if all(map(words.is_only_total, both))}
    rest = [k for k in range(block.n) if k not in totals and rows.lines[k] not in placed]
    output = find_output(values, rest, has_margins or bool(placed))
    block.mark_totals(totals | output)
    agree = [_names_agree(down, across) for down, across in labels]
    kept: list[int] = []
    after_total, scattered, last_column = False, False, -1
    for k, (down, across) in enumerate(labels):
        gaps = [
            bool(kept and between(spare[0], rows.lines[kept[-1]], rows.lines[k])),
            bool(kept and between(spare[1], last_column, columns.lines[k])),
        ]
        if k in output or (rows.lines[k] in placed and k not in totals):
            continue
        if k in totals:
            after_total = len(kept) >= 2
            continue
        margin = words.is_margin([*down, *across])
        near_end = block.n - k <= max(1 + after_total, block.n // 4)
        names_matter = sum(agree[j] is True for j in kept[:50]) >= 0.8 * min(len(kept), 50)
        stranger = names_matter and not any(agree[k:])
        if after_total:
            unproved = by_number and not agree[k] and max(totals) < k
            # Where margins stand among the sectors anyway, as in sorted lines, a gap says nothing.
            apart = any(gaps) and (by_number or (near_end and not scattered))
            ended = margin or apart or stranger or unproved
        elif margin:
            last = has_margins and k == block.n - 1
            ended = any(gaps) or guessed[k] or last or (by_number and agree[k] is False)
        else:
            ended = (all(gaps) and near_end and not scattered) or (
                counting and stranger and agree[k] is False
            )
        if ended and len(kept) >= 2:
            break
        kept.append(k)
        scattered = scattered or any(gaps)
        last_column = max(last_column, columns.lines[k])
    if counting and kept and sum(agree[k] is False for k in kept) > 0.9 * len(kept):
        block.doubts.append("Rows and columns were paired by their numbers; their names differ.")
    return kept


def _names_agree(down: list[str], across: list[str]) -> bool | None:
    """None where an axis has only codes."""
    rows, columns = (
        [name for name in labels if sum(map(str.isalpha, name)) >= (4 if name.isascii() else 2)]
        for labels in (down, across)
    )
    if not rows or not columns:
        return None
    return any(likeness(row, column) for row in rows for column in columns)


def _is_compact(block: Block, matched: int) -> bool:
    """Scattered agreement, as between products and the industries that make them, is no block."""

    def sizes(axis: Axis) -> tuple[int, int]:
        spare = block.left_out(axis)
        return len(between(spare, min(axis.lines), max(axis.lines))), len(spare)

    (rows_within, rows_spare), (columns_within, columns_spare) = map(
        sizes, (block.rows, block.columns)
    )
    within = max(rows_within, columns_within)
    return 2 * matched >= block.n + within and min(rows_spare, columns_spare) <= 4 * block.n
