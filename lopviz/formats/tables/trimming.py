"""Where the sectors end and the margins begin, when no labels that agree show it."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from lopviz.formats.tables import words
from lopviz.formats.tables.block import Axis, Block
from lopviz.formats.tables.grid import Grid
from lopviz.formats.tables.sums import agree, rounding_of, sample_of
from lopviz.formats.tables.surroundings import accounts_of
from lopviz.problem import Floats

MOST_MARGINS = 12  # lines of value added and the like that have no name that is known


def without_margins(block: Block) -> Iterator[tuple[list[int], list[int], str]]:
    """Rows and columns that may be the sectors, the likeliest first, each with its doubt."""
    rows, columns = block.rows.lines, block.columns.lines
    named = before_margins(block.rows), before_margins(block.columns)
    summed = before_sums(block)
    if min(len(rows), len(columns)) > len(summed[0]) + max(len(summed[0]), 5):
        summed = rows, columns  # more follows than a table has margins, so it is a subtotal
    down, across = (min(cuts, key=len) for cuts in zip(named, summed, strict=True))
    labelled = bool(block.rows.label_lines), bool(block.columns.label_lines)
    if all(labelled):
        if n := _before_final_uses(block):
            yield rows[:n], columns[:n], ""
        likely = before_margins(block.rows, True), before_margins(block.columns, True)
        cuts = min(likely[0], summed[0], key=len), min(likely[1], summed[1], key=len)
        for kept in (cuts, (down, across)):
            if not _ends_in_margins(block.grid, *kept):
                yield *kept, ""
        return
    if any(labelled):  # the axis with labels says where the sectors end
        own, n = (rows, len(down)) if labelled[0] else (columns, len(across))
        if n < len(own) and n in map(len, summed):
            yield rows[:n], columns[:n], ""
        yield *named, ""
        one_more = len(own) + 1 == max(len(rows), len(columns))
        if one_more and _ends_in_output(block, labelled[1]):
            line = f"Row {rows[-1] + 1}" if labelled[1] else "The last column"
            yield rows[:n], columns[:n], f"{line} has no label, and was taken for a total"
    elif len(down) == len(across) > 2 and down != rows and across != columns:
        yield down, across, "The sums of the rows and columns were taken for totals"
    yield rows, columns, ""


def before_sums(block: Block) -> tuple[list[int], list[int]]:
    """The rows, and the columns, ahead of the first that adds up all those before it."""
    grid, rows, columns = block.grid, block.rows.lines, block.columns.lines
    down = grid.rough(rows, sample_of(columns[: len(rows)]))
    across = grid.rough(sample_of(rows[: len(columns)]), columns).T
    return rows[: _first_sum(down)], columns[: _first_sum(across)]


def _first_sum(lines: Floats) -> int | None:
    running, rounding = np.cumsum(lines, axis=0), rounding_of(lines)
    likely = np.isclose(lines[2:].sum(axis=1), running[1:-1].sum(axis=1), 0.5, 0)
    for k in (np.flatnonzero(likely) + 2).tolist():
        given = lines[k] != 0  # under margins a total is often left blank
        telling = len(set(lines[k, given].tolist())) > 2 and lines[:k].any(axis=1).sum() > 1
        checked = given | (np.arange(len(given)) < k)
        if telling and agree(lines[k, checked], running[k - 1, checked], rounding * (k + 1), 3):
            return k
    return None


def before_margins(axis: Axis, perhaps: bool = False) -> list[int]:
    """With `perhaps`, codes and words that could also name a sector count as margins."""
    for k, line in enumerate(axis.lines if axis.label_lines else ()):
        labels = axis.labels(line)
        other_side = words.is_final_use if axis.down else words.is_value_added
        likely = perhaps and words.is_expected(labels) and not other_side(labels)
        if k >= 2 and (
            likely or words.is_total(labels) or words.is_margin(labels) or words.is_tally(labels)
        ):
            return axis.lines[:k]
    return axis.lines


def _before_final_uses(block: Block) -> int | None:
    """How many sectors there are, if the columns after them add no value and the rest balance."""
    rows, columns = block.rows.lines, block.columns.lines
    most = max(len(rows), len(columns))
    for n in range(min(len(rows), len(columns)) - 1, max(most - MOST_MARGINS, 1), -1):
        corner = block.grid.rough(rows[n:], columns[n - 1 :])
        if not ((corner[:, 0] != 0) & ((corner[:, 1:] != 0).sum(axis=1) <= 1)).any():
            continue
        cut = Block(block.rows.with_lines(rows[:n]), block.columns.with_lines(columns[:n]))
        accounts = accounts_of(cut)
        ends = accounts.value_added and accounts.value_added.values[-1] and not accounts.producers
        if ends and accounts.is_balanced and n - 1 not in map(len, before_sums(block)):
            return n
    return None


def _ends_in_margins(grid: Grid, rows: list[int], columns: list[int]) -> bool:
    """Whether the last two rows and columns are full, and yet cross in nothing."""
    if min(len(rows), len(columns)) < 5 or grid.rough(rows[-2:], columns[-2:]).any():
        return False
    return bool(np.mean(grid.rough(rows[-2:], sample_of(columns[:-2])) != 0) > 0.8)


def _ends_in_output(block: Block, below: bool) -> bool:
    """Whether the one line too many covers all that each sector buys."""
    grid, rows, columns = block.grid, block.rows.lines, block.columns.lines
    sample = sample_of(range(min(len(rows), len(columns))))
    if below:
        lines = grid.rough(rows, [columns[k] for k in sample])
    else:
        lines = grid.rough([rows[k] for k in sample], columns).T
    return len(sample) > 2 and lines[-1].all() and bool((lines[-1] >= lines[:-1].sum(axis=0)).all())
