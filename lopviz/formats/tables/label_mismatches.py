"""Rows and columns that stand for one sector, although their labels differ."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from lopviz.formats.figures import NUMBER
from lopviz.formats.tables import words
from lopviz.formats.tables.block import Block
from lopviz.formats.tables.keys import resemble
from lopviz.formats.tables.naming import best_name
from lopviz.problem import Floats

_MAX_SLIPS = 40  # unmatched lines that are compared, each with each


def pair_unlike(block: Block) -> None:
    """Add them to `block`, on the strongest evidence first."""
    _pair_slips(block)
    _pair_gaps(block)
    _pair_rest(block)


def _add(block: Block, extra: list[tuple[int, int]]) -> None:
    pairs = sorted([*zip(block.rows.lines, block.columns.lines, strict=True), *extra])
    block.rows.lines, block.columns.lines = [row for row, _ in pairs], [c for _, c in pairs]


def _pair_slips(block: Block) -> None:
    """A row and a column, in or next to the block, whose names nearly agree."""
    names = []
    for axis in (block.rows, block.columns):
        low, high = min(axis.lines) - 2, max(axis.lines) + 2
        near = {line: axis.labels(line) for line in block.left_out(axis) if low <= line <= high}
        names.append(
            {
                line: best_name(labels)
                for line, labels in list(near.items())[:_MAX_SLIPS]
                if labels and not words.is_expected(labels)
            }
        )
    pairs = [(r, c) for r, a in names[0].items() for c, b in names[1].items() if resemble(a, b)]
    rows, columns = Counter(r for r, _ in pairs), Counter(c for _, c in pairs)
    _add(block, [(r, c) for r, c in pairs if rows[r] == columns[c] == 1])


def _pair_gaps(block: Block) -> None:
    """As many rows as columns between two sectors, or ahead of all, stand for the same sectors."""
    if block.columns.lines != sorted(block.columns.lines):
        return
    spare = [block.left_out(axis) for axis in (block.rows, block.columns)]
    ahead = [
        between(spare[0], -1, block.rows.lines[0]),
        between(spare[1], -1, block.columns.lines[0]),
    ]
    labels = [*map(block.rows.labels, ahead[0]), *map(block.columns.labels, ahead[1])]
    extra: list[tuple[int, int]] = []
    if len(ahead[0]) == len(ahead[1]) and all(labels) and not any(map(words.is_expected, labels)):
        extra += zip(*ahead, strict=True)
    for above, below in pairwise(zip(block.rows.lines, block.columns.lines, strict=True)):
        rows, columns = (between(spare[a], above[a], below[a]) for a in (0, 1))
        if len(rows) == len(columns):
            extra += zip(rows, columns, strict=True)
    _add(block, extra)


def between(lines: Sequence[int], low: int, high: int) -> Sequence[int]:
    return lines[bisect_right(lines, low) : bisect_left(lines, high)]


def _pair_rest(block: Block) -> None:
    """In a full square with no sign of margins, the lines left over are sectors too."""
    rows, columns = block.left_out(block.rows), block.left_out(block.columns)
    if not 0 < len(rows) == len(columns) <= min(block.n, _MAX_SLIPS):
        return
    labels = [*map(block.rows.labels, rows), *map(block.columns.labels, columns)]
    if not all(labels) or any(map(words.is_expected, labels)):
        return
    down, across = [*block.rows.lines, *rows], [*block.columns.lines, *columns]
    if all(max(lines) - min(lines) >= len(lines) for lines in (down, across)):
        return  # set off by blank lines on both axes, as margins are
    if len(rows) > 1 and not (down == sorted(down) and across == sorted(across)):
        return  # nothing says which goes with which
    filled = (block.grid.kinds[np.ix_(rows, columns)] == NUMBER).all()
    if filled and not _are_margins(block.grid.rough(down, across), block.n):
        _add(block, list(zip(rows, columns, strict=True)))


def _are_margins(values: Floats, n: int) -> bool:
    """Whether the lines after the first n behave as totals, final demand and value added do."""

    def same(first: Floats, second: Floats) -> bool:
        return bool(np.allclose(first, second, 0.01, 0))

    rows, columns = values[:, :n], values[:n].T
    rest = range(n, len(values))
    return (
        (values.diagonal()[:n].any() and not values[n:, n:].any())
        or same(rows.sum(axis=0), columns.sum(axis=0))  # each sector's inputs equal its sales
        or any(same(rows[k], columns[j]) for k in rest for j in rest)  # total output
        or any(same(lines[:k].sum(axis=0), lines[k]) for lines in (rows, columns) for k in rest)
    )
