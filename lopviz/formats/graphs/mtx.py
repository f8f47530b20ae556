"""Matrix Market. Coordinates are arcs from row to column; the array layout is a matrix."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from lopviz.formats.content import Content
from lopviz.formats.figures import NUMBER, kind_of, parse_numbers
from lopviz.formats.graphs.builder import (
    DigraphBuilder,
    check_count,
    too_many_arcs,
    undirected,
    whole,
)
from lopviz.notes import summary
from lopviz.problem import MAX_ARCS, MAX_SECTORS, InputError, Problem
from lopviz.source.options import ReadOptions
from lopviz.text import elide

_ZERO = re.compile(r"[-+]?(?:0+\.?0*|\.0+)(?:[eE][-+]?\d+)?")

Lines = Iterator[tuple[int, list[str]]]


def read(source: Content, options: ReadOptions) -> Problem:
    banner = source.text.lstrip().partition("\n")[0].lower().split()
    if len(banner) < 4 or not banner[0].endswith("matrixmarket") or banner[1] != "matrix":
        raise InputError("The first line is not “%%MatrixMarket matrix LAYOUT FIELD SYMMETRY”.")
    layout, field, symmetry = [*banner, "general"][2:5]
    if symmetry in ("symmetric", "hermitian"):
        raise undirected(f"the first line calls the matrix {symmetry}")
    for word, known in (
        (layout, ("coordinate", "array")),
        (field, ("real", "double", "integer", "unsigned-integer", "pattern")),
        (symmetry, ("general", "skew-symmetric")),
    ):
        if word not in known:
            raise InputError(f"A Matrix Market file that is “{elide(word)}” cannot be ordered.")
    numbered = enumerate(map(str.split, source.text.split("\n")), 1)
    lines = ((line, words) for line, words in numbered if words and words[0][0] != "%")
    line, words = next(lines, (0, []))
    if len(words) != (3 if layout == "coordinate" else 2):
        raise InputError("The line with the matrix's size is missing or incomplete.")
    rows, columns, *entries = (whole(word, line, "a size") for word in words)
    if rows != columns:
        raise InputError(f"The matrix must be square, but it is {rows:,} × {columns:,}.")
    if not entries:
        return _array(lines, rows, symmetry != "general")
    if entries[0] > MAX_ARCS:
        raise too_many_arcs()
    builder = DigraphBuilder("Matrix Market, from row to column")
    builder.declare(rows, line)
    cells, found = _coordinates(lines, builder, 2 if field == "pattern" else 3)
    check_count(found, entries[0], "entries")
    if symmetry != "general":
        for arc, cell in list(cells.items()):
            mirror = builder.arc(builder.heads[arc] + 1, builder.tails[arc] + 1, builder.lines[arc])
            cells[mirror] = cell[1:] if cell[0] == "-" else "-" + cell.lstrip("+")
    if field == "pattern":
        return builder.weighted(None, "the entries have no values, so each counts 1", options)
    return builder.weighted(cells, "the weights are the entries", options)


def _coordinates(lines: Lines, builder: DigraphBuilder, width: int) -> tuple[dict[int, str], int]:
    """The entries by arc, and how many there were. One that is zero is stored, but is no arc."""
    cells, found = {}, 0
    for line, words in lines:
        found += 1
        if len(words) != width:
            raise InputError(f"Line {line:,} has {len(words)} figures where {width} should be.")
        tail, head = (builder.numbered(word, line) for word in words[:2])
        if width == 2:
            builder.arc(tail, head, line)
        elif not _ZERO.fullmatch(words[2]):
            cells[builder.arc(tail, head, line)] = words[2]
    return cells, found


def _array(lines: Lines, n: int, skew: bool) -> Problem:
    """Column by column; of a skew-symmetric matrix, only what is below the diagonal."""
    if n > MAX_SECTORS:
        raise InputError(f"The matrix has {n:,} rows; the limit is {MAX_SECTORS:,}.")
    cells, places = [], []
    for line, words in lines:
        cells += words
        places += [line] * len(words)
    check_count(len(cells), n * (n - 1) // 2 if skew else n * n, "entries")
    for k in range(0, 0 if skew else n * n, n + 1):  # the diagonal counts in no total
        cells[k] = cells[k] if kind_of(cells[k]) == NUMBER else "0"
    values = parse_numbers(cells, lambda k: f"Line {places[k]:,}", "point", "", False).values
    transposed = np.zeros((n, n))
    transposed[np.triu(np.ones((n, n), bool), 1 if skew else -n)] = values
    matrix = transposed.T - transposed if skew else transposed.T
    note = summary(f"Read as a Matrix Market array of {n:,} × {n:,}.")
    return Problem.from_matrix(matrix, notes=(note,))
