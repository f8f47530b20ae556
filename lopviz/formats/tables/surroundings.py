"""The accounts of a block in a grid."""

from __future__ import annotations

import re
from functools import partial

import numpy as np

from lopviz.formats.tables.accounts import Accounts, Margin, Where
from lopviz.formats.tables.block import Axis, Block
from lopviz.formats.tables.sums import sample_of
from lopviz.problem import Floats
from lopviz.source.area import column_name

_SERIES = re.compile(r"([A-Z])\d+")


def accounts_of(block: Block) -> Accounts:
    grid, n, rows, columns = block.grid, block.n, block.rows.lines, block.columns.lines
    below, beside = block.left_out(block.rows), block.left_out(block.columns)
    sample = sample_of(range(n))
    down = grid.rough([*rows, *below], [columns[k] for k in sample])
    across = grid.rough([rows[k] for k in sample], [*columns, *beside])
    return Accounts(
        down[:n],
        across[:, :n],
        down[sample, np.arange(len(sample))],
        list(map(partial(_margin, block.rows), below, down[n:])),
        list(map(partial(_margin, block.columns), beside, across[:, n:].T)),
        grid.rough,
    )


def _margin(axis: Axis, line: int, values: Floats) -> Margin:
    labels = axis.labels(line)
    if not labels and not axis.down and axis.label_lines:  # under a header of its own
        above = range(max(min(axis.label_lines) - 2, 0), max(axis.label_lines))
        labels = [text for at in above if (text := axis.label(line, at))]
    place = f"row {line + 1}" if axis.down else f"column {column_name(line)}"
    first, last = axis.span
    where = Where.AHEAD if line < first else Where.AMONG if line < last else Where.AFTER
    series = [_SERIES.fullmatch("|".join(own)) for own in (labels, axis.labels(last))]
    in_series = bool(series[0] and series[1] and series[0][1] == series[1][1])
    return Margin(line, labels, place, where, values, line in axis.totals, in_series)
