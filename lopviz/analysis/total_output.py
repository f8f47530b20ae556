"""Total output that the user supplies, for a table whose file has none."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from lopviz.analysis.matching import find_sector
from lopviz.files import StrPath
from lopviz.formats.content import is_workbook, load
from lopviz.formats.delimited import split_rows
from lopviz.formats.figures import NUMBER, kind_of, parse_numbers
from lopviz.problem import Floats, InputError, Problem
from lopviz.text import count, elide

TotalOutput: TypeAlias = StrPath | Mapping[Any, float] | ArrayLike


def with_output(table: Problem, given: TotalOutput) -> Problem:
    """`table` with total output from a file, by label or code, or as figures in its order."""
    if isinstance(given, str | os.PathLike):
        return _from_file(table, given)
    figures: Any = given
    if hasattr(given, "items"):  # a dict, or a pandas Series, which is then aligned by its index
        found = {find_sector(table, str(name)): figure for name, figure in given.items()}
        for node in sorted(set(range(table.n)) - found.keys())[:1]:
            raise InputError(f"No total output is given for “{elide(table.labels[node], 60)}”.")
        figures = [found[node] for node in range(table.n)]
    try:
        output = np.array(figures, np.float64)
    except (TypeError, ValueError):
        raise InputError("Total output must be a real number for each sector.") from None
    if output.shape != (table.n,):
        raise InputError(f"Total output must be one list of {count(table.n, 'figure')}.")
    return replace(table, output=output, notes=(*table.notes, "Total output was given."))


def _from_file(table: Problem, path: StrPath) -> Problem:
    try:
        source = load(path)
        if is_workbook(source.data):
            raise InputError("Total output is read from text; save the sheet as CSV.")
        output, notes = parse_output(source.text, table)
    except InputError as error:
        raise InputError(f"{path}: ", error) from None
    said = (f"Total output from {source.name}.", *notes, *source.doubts)
    return replace(table, output=output, notes=(*table.notes, *said))


def parse_output(text: str, table: Problem) -> tuple[Floats, list[str]]:
    """Lines of a label or code and a figure, or bare figures in the table's order; and notes.

    >>> table = Problem.from_matrix([[0, 1], [1, 0]], "ab")
    >>> parse_output("Sector;Output\\nb;2,5\\na;4\\n", table)[0]
    array([4. , 2.5])
    """
    lines = [(k, line) for k, line in enumerate(text.splitlines(), 1) if line.strip()]
    bare = [(k, line.strip()) for k, line in lines if kind_of(line.strip()) == NUMBER]
    if len(bare) == table.n and not all(_names_one(table, line) for _, line in bare):
        return _figures(bare, "")
    split, delimiter = split_rows(text)
    rows = [(k, [cell.strip() for cell in row if cell.strip()]) for k, row in enumerate(split, 1)]
    rows = [(k, cells) for k, cells in rows if cells]
    if len(rows) == 1 and table.n > 2:  # a row copied from a sheet, maybe with its name
        line, cells = rows[0]
        cells = cells[kind_of(cells[0]) != NUMBER :]
        if len(cells) != table.n:
            raise InputError(f"The row has {count(len(cells), 'figure')} for {table.n:,} sectors.")
        return _figures([(line, cell) for cell in cells], delimiter)
    found: dict[int, tuple[int, str]] = {}
    if all(kind_of(cells[-1]) != NUMBER for _, cells in rows):  # the figures come first
        rows = [(line, [*cells[1:], cells[0]]) for line, cells in rows]
    for line, cells in rows:
        names = [" ".join(cells[:-1]), *cells[:-1]]
        hits = (find_sector(table, name.removeprefix("'")) for name in names)
        if (node := next((hit for hit in hits if hit is not None), None)) is None:
            continue
        if sum(kind_of(c) == NUMBER and find_sector(table, c) != node for c in cells[:-1]):
            raise InputError(f"Line {line} has several figures; keep only the total output.")
        if node in found:
            label = elide(table.labels[node])
            raise InputError(
                f"Lines {found[node][0]} and {line} both give the output of “{label}”."
            )
        found[node] = line, cells[-1]
    if not found and bare:
        raise InputError(f"There are {count(len(bare), 'figure')} for {table.n:,} sectors.")
    for node in sorted(set(range(table.n)) - set(found))[:1]:
        raise InputError(f"No line gives the total output of “{elide(table.labels[node], 60)}”.")
    return _figures([found[node] for node in range(table.n)], delimiter)


def _names_one(table: Problem, line: str) -> bool:
    """Whether "3,250" may be sector 3 and its figure."""
    return "," in line and find_sector(table, line.partition(",")[0]) is not None


def _figures(cells: list[tuple[int, str]], delimiter: str) -> tuple[Floats, list[str]]:
    read = parse_numbers(
        [cell for _, cell in cells], lambda k: f"Line {cells[k][0]}", None, delimiter
    )
    return read.values, list(dict.fromkeys(filter(None, [*read.notes, read.doubt])))
