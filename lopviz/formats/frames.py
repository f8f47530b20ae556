"""Data frames: a matrix whose axes are aligned by their labels, or the records of a list."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from lopviz.formats.arrays import check_shape, with_finite_diagonal
from lopviz.formats.ends import has_both_ends
from lopviz.formats.figures import Cell
from lopviz.formats.labels import label_of, quote
from lopviz.formats.lists import choice
from lopviz.formats.lists.listing import Listing
from lopviz.formats.lists.proposal import Evidence
from lopviz.formats.tables import words
from lopviz.formats.tables.levels import split_regions
from lopviz.notes import InputError, doubt
from lopviz.problem import MAX_READ_SECTORS, Floats, Level, Problem
from lopviz.source import ReadOptions
from lopviz.source.originals import Originals
from lopviz.text import elide


def from_frame(frame: Any, options: ReadOptions) -> Problem:
    """A frame whose rows and columns share labels is a matrix; another may be a list."""
    if options.format in choice.KINDS or options.columns:
        return _as_list(frame, options)
    rows, columns = _labels(frame.index), _labels(frame.columns)
    if _is_unnamed(frame.index) and len(columns) == len(rows) + 1:
        indexed = frame.set_index(frame.columns[0])  # as read_csv gives it without index_col
        if set(_labels(indexed.index)) == set(columns[1:]):
            return from_frame(indexed, options)
    if options.format != "matrix" and set(rows).isdisjoint(columns):
        best = next(iter(choice.proposals(_listing(frame))), None)
        square = len(rows) == len(columns) and all(kind.kind in "biuf" for kind in frame.dtypes)
        named = has_both_ends(columns)
        if best and (named or best.evidence is Evidence.CLEAR or not square):
            return _as_list(frame, options)
    if options.weight:
        raise InputError("The frame is a matrix, whose entries are its weights; leave out weight.")
    return _as_matrix(frame, rows, columns)


def _as_matrix(frame: Any, rows: list[str], columns: list[str]) -> Problem:
    for axis, labels in (("rows", rows), ("columns", columns)):
        for label, times in Counter(labels).most_common(1):
            if times > 1:
                raise InputError(f"The label “{elide(label)}” stands on {times} {axis}.")
    keys = dict(zip(columns, frame.columns, strict=True))
    unnamed = _is_unnamed(frame.index) or _is_unnamed(frame.columns)
    if unnamed and set(rows).isdisjoint(columns):
        check_shape((len(rows), len(columns)))
        # Whichever axis has names gives the labels; the keys still index the frame's rows.
        rows = columns = columns if _is_unnamed(frame.index) else rows
    keys |= zip(rows, frame.index, strict=True)
    if _is_unnamed(frame.index) and _is_unnamed(frame.columns):
        check_shape((len(rows), len(columns)))
    labels = list(dict.fromkeys([*rows, *columns]))
    check_shape((len(labels), len(labels)), MAX_READ_SECTORS)
    place = {label: k for k, label in enumerate(labels)}
    cells = frame.to_numpy()
    if cells.dtype.kind not in "biufc":
        cells = frame.astype(object).where(frame.notna(), np.nan).to_numpy()
    matrix = np.zeros((len(labels),) * 2, cells.dtype if cells.dtype.kind in "Oc" else float)
    matrix[np.ix_(range(len(rows)), [place[label] for label in columns])] = cells
    notes: list[str] = []
    matrix = with_finite_diagonal(matrix, notes)
    if gaps := [(i, j) for i, j in np.argwhere(matrix != matrix)[:1]]:
        row, column = (elide(labels[k]) for k in gaps[0])
        raise InputError(
            f"The row “{row}” has no number in the column “{column}”; if that means zero, use "
            ".fillna(0)."
        )
    matrix = Problem.from_matrix(matrix, limit=MAX_READ_SECTORS).matrix
    last = rows[-1] if rows else ""
    if last == columns[-1] and _is_margin(last, matrix, place[last]):
        notes.append(f"Left out the row and column “{elide(last)}”, which sum the others.")
        matrix = np.delete(np.delete(matrix, place[last], 0), place[last], 1)
        labels.remove(last)
    on_both = set(rows) & set(columns)
    if lone := [label for label in labels if label not in on_both]:
        _check_crosstab(matrix, labels, lone, rows)
        said = f"On one axis only, and so given zeros on the other: {quote(lone)}."
        notes.append(said if frame.index.name and frame.columns.name else doubt(said))
    levels = _levels([keys[label] for label in labels], frame.index.names)
    return Problem.from_matrix(
        matrix,
        labels,
        limit=MAX_READ_SECTORS,
        notes=notes,
        originals=Originals(keys),
        levels=levels,
    )


def _levels(keys: list[Any], names: list[object]) -> tuple[Level, ...] | None:
    """Of an index of two levels the first is the region, unless their names say otherwise."""
    if all(isinstance(key, tuple) and len(key) == 2 for key in keys):
        step = -1 if re.search("region|countr|area|geo", str(names[-1]), re.IGNORECASE) else 1
        return tuple(Level(*map(str, key[::step])) for key in keys)
    split = split_regions(list(map(str, keys)))
    return split and tuple(map(Level, *split))


def _is_margin(label: str, matrix: Floats, k: int) -> bool:
    """As crosstab and pivot_table add it with margins=True."""
    sums = np.allclose(matrix.sum(axis=0), 2 * matrix[k]) and np.allclose(
        matrix.sum(axis=1), 2 * matrix[:, k]
    )
    return sums and len(matrix) > 2 and (label == "All" or words.is_total([label]))


def _check_crosstab(matrix: Floats, labels: list[str], lone: list[str], rows: list[str]) -> None:
    """Who never wins has no row in a crosstab. But final demand, too, has none, and is no node."""
    margins = [label for label in lone if words.is_total([label]) or words.is_margin([label])]
    if margins or matrix.diagonal().any() or len(lone) == len(labels):
        label = (margins or lone)[0]
        own, other = ("row", "column") if label in rows else ("column", "row")
        raise InputError(f"The {own} “{elide(label)}” has no {other} of that label.")


def _as_list(frame: Any, options: ReadOptions) -> Problem:
    listed = choice.read_list(_listing(frame), options)
    keys: dict[str, Hashable] = dict(zip(_labels(frame.columns), frame.columns, strict=True))
    whole = frame if _is_unnamed(frame.index) else frame.reset_index(allow_duplicates=True)
    for meaning, columns in listed.meanings.items():
        for k in columns if meaning.holds_labels else ():
            keys |= {
                label_of(_cell(key)): key for key in whole.iloc[:, k].dropna().unique().tolist()
            }
    return replace(listed.problem, originals=Originals(keys))


def _listing(frame: Any) -> Listing:
    """Its lines count from 1, and a named index is its first column."""
    names = [""] * frame.shape[1] if _is_unnamed(frame.columns) else _labels(frame.columns)
    if not _is_unnamed(frame.index):
        names = [str(name or "") for name in frame.index.names] + names
        frame = frame.reset_index(allow_duplicates=True)
    cells = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    return Listing(names, list(range(1, len(cells) + 1)), [list(map(_cell, row)) for row in cells])


def _cell(value: object) -> Cell:
    return value if isinstance(value, float) else str(value)


def _is_unnamed(axis: Any) -> bool:
    return type(axis).__name__ == "RangeIndex" and axis.name is None


def _labels(axis: Any) -> list[str]:
    return [
        label_of(" ".join(map(str, key)) if isinstance(key, tuple) else str(key)) for key in axis
    ]
