"""Labels that run over two or three rows, as a printed table breaks them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lopviz.formats.figures import NUMBER
from lopviz.formats.tables.grid import Grid
from lopviz.formats.tables.keys import loose

_STUBS = 6  # columns in which row labels are looked for
_HEADERS = 200
_WIDEST = 300  # columns; a wider table was never laid out for print

Pieces = tuple[tuple[int, int], ...]  # the cells of one label, from the top


def unwrapped(grid: Grid) -> Grid:
    """The grid with such labels made whole, where the other axis shows that they are one."""
    if not 3 <= grid.width <= _WIDEST or grid.height > 5 * grid.width + 200:
        return grid
    numeric = (grid.kinds[:, 1:] == NUMBER).sum(axis=1) > grid.texts[:, 1:].sum(axis=1) / 4
    worded = grid.texts.any(axis=1) & ~numeric
    if worded.sum() < 2:
        return grid
    headers = np.flatnonzero(worded & (grid.texts.sum(axis=1) >= 2))[:_HEADERS].tolist()
    down = _row_labels(grid, numeric.tolist(), (worded & (grid.texts.sum(axis=1) <= 2)).tolist())
    across = _column_labels(grid, headers, worded.tolist())
    if not any(len(pieces) > 1 for pieces in (*down, *across)):
        return grid
    keys = {pieces: _key(grid, pieces) for pieces in (*down, *across)}
    rows, columns = (
        _whole(own, keys, {keys[pieces] for pieces in other})
        for own, other in ((down, across), (across, down))
    )
    changes: dict[tuple[int, int], str] = {}
    for pieces in rows:
        home = next(cell for cell in pieces if numeric[cell[0]])
        changes |= dict.fromkeys(pieces, "") | {home: _joined(grid, pieces)}
    # A header that is broken in one column is broken in all, also where its top or bottom is blank.
    spans = {(pieces[0][0], pieces[-1][0]) for pieces in columns}
    for top, bottom in spans:
        if not any(a <= top and bottom <= b and (a, b) != (top, bottom) for a, b in spans):
            for column in np.flatnonzero(grid.texts[top : bottom + 1].any(axis=0)).tolist():
                pieces = tuple((row, column) for row in range(top, bottom + 1))
                changes |= dict.fromkeys(pieces, "") | {pieces[-1]: _joined(grid, pieces)}
    return _changed(grid, changes) if changes else grid


def _row_labels(grid: Grid, numeric: list[bool], bare: list[bool]) -> list[Pieces]:
    """Each label of a row of figures, alone and with the rows without figures next to it."""
    found: list[Pieces] = []
    for row, column in np.argwhere(grid.texts[:, :_STUBS]).tolist():
        if not numeric[row]:
            continue
        found.append(((row, column),))
        for step in (-1, 1):
            rows = [row]
            for other in (row + step, row + 2 * step):
                if not (0 <= other < grid.height and bare[other] and grid.texts[other, column]):
                    break
                rows.append(other)
                found.append(tuple((at, column) for at in sorted(rows)))
    return found


def _column_labels(grid: Grid, headers: list[int], worded: list[bool]) -> list[Pieces]:
    found: set[Pieces] = set()
    for row in headers:
        for column in np.flatnonzero(grid.texts[row]).tolist():
            for top in range(max(row - 2, 0), row + 1):
                for stop in range(row + 1, min(top + 3, grid.height) + 1):
                    if stop - top == 1 or (
                        all(worded[top:stop]) and all(grid.texts[top:stop, column])
                    ):
                        found.add(tuple((at, column) for at in range(top, stop)))
    return sorted(found)


def _whole(own: list[Pieces], keys: dict[Pieces, str], known: set[str]) -> list[Pieces]:
    """Those that the other axis has, unless it also has each piece, as with a code and a name."""
    return [
        pieces
        for pieces in own
        if len(pieces) > 1
        and keys[pieces] in known
        and not all(keys.get((cell,)) in known for cell in pieces)
    ]


def _key(grid: Grid, pieces: Pieces) -> str:
    return "".join(loose(grid.label(*cell)) for cell in pieces).replace(" ", "")


def _joined(grid: Grid, pieces: Pieces) -> str:
    label = ""
    for text in filter(None, (grid.label(*cell) for cell in pieces)):
        broken = label.endswith("-") and text[0].islower()
        label = label[:-1] + text if broken else f"{label} {text}".lstrip()
    return label


def _changed(grid: Grid, changes: dict[tuple[int, int], str]) -> Grid:
    rows = list(grid.rows)
    for row in {row for row, _ in changes}:
        width = max([len(rows[row]), *(c + 1 for r, c in changes if r == row)])
        rows[row] = [changes.get((row, c), grid.cell(row, c)) for c in range(width)]
    return replace(grid, rows=rows)
