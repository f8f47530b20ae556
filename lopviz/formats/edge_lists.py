"""Rows that are neither a matrix nor a long table may be the arcs of a digraph."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from itertools import islice

from lopviz.formats.delimited import find_delimiter, iter_rows
from lopviz.formats.figures import EMPTY
from lopviz.formats.graphs import edges
from lopviz.formats.tables.document import Document
from lopviz.formats.tables.grid import Grid
from lopviz.formats.tables.reading import Reading
from lopviz.formats.tables.records import Records, as_records
from lopviz.notes import Note, Remedy, doubt
from lopviz.problem import MAX_SECTORS
from lopviz.source.options import ReadOptions

_SAMPLE = 20_000  # lines


def is_large_edge_list(text: str) -> bool:
    """From its first lines: too narrow, or with too many labels, for any matrix."""
    if text.count("\n", 0, 100 * _SAMPLE) < _SAMPLE:
        return False
    rows = list(islice(iter_rows(text, find_delimiter(text)), _SAMPLE // 20, _SAMPLE))
    widths = {len(row) for row in rows if row}
    if widths == {3}:
        return max(len({row[end] for row in rows if row}) for end in (0, 1)) > 3 * MAX_SECTORS
    return widths == {2}


def looks_like_edges(grid: Grid) -> bool:
    records = as_records(grid)
    if records is None:
        return False
    if records.names_ends:
        return True
    first = records.rows[0] if records.header is None else records.header
    start = int((grid.kinds[records.rows[:100]] != EMPTY).any(axis=0).argmax())
    if any(
        grid.kinds[row, start] == EMPTY for row in (first, max(first - 1, 0)) if grid.rows[row][1:]
    ):
        return False  # the blank corner of a matrix
    width = len(records.names) - start
    if len(records.rows) == 1 and (start or width > 2) and not grid.figures.any():
        return False  # a header, and nothing under it
    named = not records.is_numeric(start) and not records.is_numeric(start + 1)
    if width <= 3:
        # A name and two figures on each line are a matrix that lacks some of its rows.
        return width == 2 or records.is_numeric(start) or named or not records.is_numeric(start + 2)
    if named and records.header is None and records.ends():
        return True
    long = len(records.rows) > 2 * width and records.header is not None
    return long and records.ends() is not None


def is_misshapen_matrix(grid: Grid) -> bool:
    """Whether a few lines of figures may be a square with a row or two too few or too many.

    With too few there is no telling. With too many, a digraph shows in that its arcs meet.
    """
    records = as_records(grid)
    if records is None or records.names_ends or records.names_value:
        return False
    height, width = len(records.rows), len(records.names)
    if height > width + 2 or grid.texts[records.rows].any():
        return False
    return height < width or not _arcs_meet(records)


def _arcs_meet(records: Records) -> bool:
    arcs = [{records.grid.label(row, end) for end in (0, 1)} for row in records.rows]
    degree = Counter(node for arc in arcs for node in arc)
    whole = all(node.isdecimal() for node in degree)
    return whole and all(any(degree[node] > 1 for node in arc) for arc in arcs)


def read_cells(document: Document, options: ReadOptions) -> Reading:
    """The table that the options select, or else the edge list that the cells hold."""
    wanted = options.format
    if options.range or wanted in ("matrix", "long"):
        return document.read(options.sheet, options.range)
    if document.has_table(options.sheet):
        reading = document.read(options.sheet)
        n = reading.problem.n
        if n > 3 or reading.label_columns:
            return reading
        if not looks_like_edges(document.grids(reading.sheet)[0]):
            return reading
        taken = f"Read as a {n} × {n} matrix; if its lines are the arcs of an edge list, use "
        return _noting(reading, doubt(taken, Remedy(format="edges"), "."))
    grid = document.fullest_grid(options.sheet)
    listed = looks_like_edges(grid) and not is_misshapen_matrix(grid)
    if not (wanted == "edges" or options.columns or listed):
        return document.read(options.sheet)  # which says why there is no table
    reading = Reading(edges.from_rows(grid.rows, options, grid.delimiter), sheet=grid.name)
    if wanted == "edges":
        return reading
    others = Remedy(format="matrix"), " or ", Remedy(format="long")
    return _noting(reading, Note("It was taken for an edge list; for a matrix, use ", *others, "."))


def _noting(reading: Reading, note: Note) -> Reading:
    return replace(reading, problem=replace(reading.problem, notes=(*reading.problem.notes, note)))
