"""Which reader a file goes to."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from lopviz.files import StrPath
from lopviz.formats import arrays, ballots, graphs, lolib
from lopviz.formats.content import Content, is_workbook, load
from lopviz.formats.examples import PREFIX, example_named
from lopviz.formats.tables.reading import Candidate, Reading
from lopviz.notes import NoteKind
from lopviz.problem import Arcs, InputError, Problem
from lopviz.source import SourceKind
from lopviz.source.options import GRAPHS, ReadOptions

if TYPE_CHECKING:
    from lopviz.formats.tables.document import Document

TABLE = "table"  # any format whose cells can be shown


def read(source: StrPath, **options: Any) -> Problem:
    """Read a file, or "example:NAME". The options are the fields of `ReadOptions`.

    >>> read("example:fence").labels
    ('u1', 'u2', 'u3', 'w1', 'w2', 'w3')
    """
    path = os.fspath(source)
    if path.startswith(PREFIX):
        example = example_named(path.removeprefix(PREFIX))
        problem = read(example.path, **options)
        about = filter(None, [example.description, example.credit])
        of_the_file = (NoteKind.READING, NoteKind.TOTAL_OUTPUT)
        notes = (note for note in problem.typed_notes if note.kind not in of_the_file)
        origin = replace(problem.source, file=path)
        return replace(problem, name=example.title, notes=(*about, *notes), source=origin)
    settings = ReadOptions.of(options)
    with naming(path):
        return read_source(load(path, settings.encoding), settings).problem


def candidates(path: StrPath, **options: Any) -> list[Candidate]:
    """The tables in a file, in its order. Only text and workbooks can hold any."""
    settings = ReadOptions.of(options)
    if os.fspath(path).startswith(PREFIX):
        return []
    with naming(path):
        source = load(path, settings.encoding)
        if format_of(source, settings) != TABLE:
            return []
        return _document(source, settings).candidates(settings.sheet)


def read_series(path: StrPath, **options: Any) -> list[tuple[Candidate, Problem]]:
    """Every table in a file, such as one a year, with the file read once."""
    settings = replace(ReadOptions.of(options), sheet=None, range=None)
    with naming(path):
        source = load(path, settings.encoding)
        if format_of(source, settings) != TABLE:
            return []
        document = _document(source, settings)
        return [
            (table, read_source(source, replace(settings, **table.options), document).problem)  # type: ignore[arg-type]
            for table in document.candidates()
        ]


@contextmanager
def naming(path: StrPath) -> Iterator[None]:
    """Put the file's name ahead of what is wrong with it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: ", error) from None


def format_of(source: Content, options: ReadOptions) -> str:
    """TABLE, or the name of another format. What it holds decides before the file's suffix does."""
    if is_workbook(source.data):
        return TABLE
    if source.data.startswith(arrays.NPY_MAGIC):
        return "npy"
    if options.format:
        return options.format if options.format in ("lolib", "npy", "preflib", *GRAPHS) else TABLE
    if options.range:
        return TABLE
    if ballots.recognise(source):
        return "preflib"
    if graph := graphs.recognise(source):
        return graph
    if not options.columns and lolib.recognise(source):
        return "lolib"
    from lopviz.formats.edge_lists import is_large_edge_list

    return "edges" if is_large_edge_list(source.text) else TABLE


def read_source(source: Content, options: ReadOptions, document: Document | None = None) -> Reading:
    """`document` saves reading the cells again, for another sheet or range."""
    kind = format_of(source, options)
    if kind == TABLE:
        from lopviz.formats.edge_lists import read_cells

        reading = read_cells(document or _document(source, options), options)
    elif options.range or (options.sheet and kind != "pajek"):
        raise InputError(f"The {kind} format has no sheets or ranges; leave those options out.")
    elif kind == "npy":
        reading = Reading(arrays.read_npy(source))
    elif kind == "lolib":
        reading = Reading(lolib.read(source, options))
    elif kind == "preflib":
        reading = Reading(ballots.read(source, options))
    else:
        reading = Reading(graphs.read(source, kind, options))
    problem = _adjusted(reading.problem, options)
    name = problem.name or Path(source.name).stem
    if problem.kind == "digraph":
        what = SourceKind.DIGRAPH
    else:
        what = {TABLE: SourceKind.TABLE, "preflib": SourceKind.BALLOTS}.get(kind, SourceKind.MATRIX)
    origin = replace(
        problem.source, file=source.path, options=options, kind=what, sheet=reading.sheet
    )
    problem = replace(problem, name=name, notes=(*problem.notes, *source.doubts), source=origin)
    return replace(reading, problem=problem)


def _document(source: Content, options: ReadOptions) -> Document:
    """The search for tables is slow to import, and other formats do without it."""
    from lopviz.formats.tables.document import Document

    return Document(source, options)


def _adjusted(problem: Problem, options: ReadOptions) -> Problem:
    """`transpose` and `unweighted` mean the same in every format."""
    weights, notes = problem.weights, list(problem.notes)
    if options.transpose:
        if isinstance(weights, Arcs):
            order = np.lexsort((weights.tails, weights.heads))
            weights = Arcs(weights.heads[order], weights.tails[order], weights.weights[order])
            notes.append("Every arc was reversed.")
        else:
            weights = Problem.from_matrix(weights.T).matrix
            notes.append("Transposed: the file's columns are the rows here.")
    if options.unweighted and not isinstance(weights, Arcs):
        weights = Problem.from_matrix(weights != 0).matrix
        notes.append("Unweighted: every entry other than zero counts as 1.")
    return replace(problem, weights=weights, notes=tuple(notes))
