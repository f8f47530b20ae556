"""The lines just beyond a table's figures, which one table alone cannot tell from margins."""

from __future__ import annotations

from itertools import takewhile

from lopviz.formats.tables import words
from lopviz.formats.tables.document import Document
from lopviz.formats.tables.grid import Grid
from lopviz.formats.tables.keys import loose
from lopviz.formats.tables.rectangle import Rectangle

Beyond = list[tuple[int, str]]  # rows or columns, each with its label


def grid_of(table: Rectangle, document: Document) -> Grid:
    return document.grids(table.sheet or None)[0]


def lines_beyond(table: Rectangle, grid: Grid, below: bool) -> list[int]:
    """The rows of figures under the table, or the columns beside it, up to another's labels."""
    area = table.area
    figures, texts = (grid.figures, grid.texts) if below else (grid.figures.T, grid.texts.T)
    across, start = (area.columns, area.bottom + 1) if below else (area.rows, area.right + 1)
    plain = takewhile(lambda line: not texts[line, across].any(), range(start, len(figures)))
    return [line for line in plain if figures[line, across].any()]


def labels_beyond(table: Rectangle, grid: Grid, below: bool) -> Beyond:
    area = table.area
    last, first, names = (
        (area.bottom, area.left, table.rows) if below else (area.right, area.top, table.columns)
    )

    def label(line: int, at: int) -> str:
        return grid.label(line, at) if below else grid.label(at, line)

    own = loose(names.labels[-1])
    at = next((k for k in reversed(range(first)) if own and own in loose(label(last, k))), None)
    return [] if at is None else [(k, label(k, at)) for k in lines_beyond(table, grid, below)]


def has_industries_down(use: Rectangle, document: Document) -> bool:
    """Whether value added stands beside the figures and final demand under them."""
    grid = grid_of(use, document)
    rows, columns = (
        [[label] for _, label in labels_beyond(use, grid, below) if _is_worded(label)]
        for below in (True, False)
    )
    return words.direction(rows, columns) < 0


def widened(table: Rectangle, home: Document, other: Rectangle, away: Document) -> Rectangle:
    """`table` with the lines beyond it that `other` has too: P6 may be a product, not exports."""
    theirs = {loose(label) for label in (*other.rows.labels, *other.columns.labels)}
    for below in (True, False):
        theirs |= {loose(label) for _, label in labels_beyond(other, grid_of(other, away), below)}

    def is_shared(line: tuple[int, str]) -> bool:
        label = line[1]
        margin = words.is_total([label]) or (_is_worded(label) and words.is_expected([label]))
        return bool(label) and loose(label) in theirs and not margin

    area = table.area
    for below, end in (True, "bottom"), (False, "right"):
        for line, _ in takewhile(is_shared, labels_beyond(table, grid_of(table, home), below)):
            area = area._replace(**{end: line})
    return table if area == table.area else home.rectangle(table.sheet or None, str(area))


def _is_worded(label: str) -> bool:
    """A code of the national accounts, such as P6 or D1, may as well be an office's own."""
    return sum(map(str.isalpha, label)) > 1
