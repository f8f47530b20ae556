"""Which reader a file goes to."""

from __future__ import annotations

import os
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from lopviz.files import StrPath
from lopviz.formats import arrays, ballots, graphs, lolib
from lopviz.formats.content import ARC_SUFFIXES, Content, is_workbook, load
from lopviz.formats.examples import PREFIX, example_named
from lopviz.formats.foreign import refuse_foreign
from lopviz.formats.labels import look_alikes
from lopviz.formats.tables.reading import Candidate, Reading
from lopviz.notes import Note, NoteKind, Remedy, naming
from lopviz.problem import MAX_READ_SECTORS, Arcs, InputError, Problem
from lopviz.source import SourceKind
from lopviz.source.options import GRAPHS, ReadOptions

if TYPE_CHECKING:
    from lopviz.formats.cells import Cells

CELLS = "cells"  # any format whose cells can be shown


def read(source: StrPath, *, limit: int = MAX_READ_SECTORS, **options: Any) -> Problem:
    """Read a file, or "example:NAME". The options are the fields of `ReadOptions`.

    A table of more than `limit` sectors is refused, where possible before it is read.

    >>> read("example:fence").labels
    ('u1', 'u2', 'u3', 'w1', 'w2', 'w3')
    """
    path = os.fspath(source)
    if path.startswith(PREFIX):
        example = example_named(path.removeprefix(PREFIX))
        problem = read(example.path, **options)
        about = filter(None, [example.description, example.credit])
        of_the_file = (NoteKind.READING, NoteKind.TOTAL_OUTPUT)
        # How an example is to be read is known, so none of its notes is a warning.
        notes = (Note(n, kind=n.kind) for n in problem.typed_notes if n.kind not in of_the_file)
        origin = replace(problem.source, file=path)
        return replace(problem, name=example.title, notes=(*about, *notes), source=origin)
    settings = ReadOptions.of(options)
    with naming(path):
        content = load(path, settings.encoding)
        has_cells = format_of(content, settings) == CELLS
        cells = open_cells(content, settings, limit) if has_cells else None
        return read_source(content, settings, cells).problem


def candidates(path: StrPath, **options: Any) -> list[Candidate]:
    """The tables in a file, in its order. Only text and workbooks can hold any."""
    settings = ReadOptions.of(options)
    if os.fspath(path).startswith(PREFIX):
        return []
    with naming(path):
        source = load(path, settings.encoding)
        if format_of(source, settings) != CELLS:
            return []
        return open_cells(source, settings).document.candidates(settings.sheet)


def read_series(path: StrPath, **options: Any) -> list[tuple[Candidate, Problem]]:
    """Every table in a file, such as one a year, with the file read once."""
    settings = replace(ReadOptions.of(options), sheet=None, range=None)
    with naming(path):
        source = load(path, settings.encoding)
        if format_of(source, settings) != CELLS:
            return []
        cells = open_cells(source, settings)
        return [
            (table, read_source(source, chosen, cells).problem)
            for table, chosen in cells.series(settings)
        ]


def format_of(source: Content, options: ReadOptions) -> str:
    """CELLS, or the name of another format. What it holds decides before the file's suffix does."""
    if is_workbook(source.data):
        return CELLS
    if source.data.startswith(arrays.NPY_MAGIC):
        return "npy"
    refuse_foreign(source, guessing=not options.format)
    if options.format:
        return options.format if options.format in ("lolib", "npy", "preflib", *GRAPHS) else CELLS
    if options.range or options.combines:
        return CELLS
    if ballots.recognise(source):
        return "preflib"
    if graph := graphs.recognise(source):
        return graph
    listed = options.columns or source.suffix in ARC_SUFFIXES
    return "lolib" if not listed and lolib.recognise(source) else CELLS


def read_source(source: Content, options: ReadOptions, cells: Cells | None = None) -> Reading:
    """`cells` saves reading them again, for another sheet or range."""
    kind = format_of(source, options)
    if options.weight and kind not in (CELLS, "graphml", "gml", "gexf", "dot"):
        said = f"The {kind} format has one kind of weight; leave out "
        raise InputError(said, Remedy(weight=None), ".")
    if kind == CELLS:
        reading = (cells or open_cells(source, options)).read(options)
    elif options.combines:
        raise InputError(f"The {kind} format has no labelled tables to combine; use CSV or sheets.")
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
    what = {CELLS: SourceKind.TABLE, "preflib": SourceKind.BALLOTS}.get(kind, SourceKind.MATRIX)
    what = problem.source.kind or (SourceKind.DIGRAPH if problem.kind == "digraph" else what)
    origin = replace(
        problem.source, file=source.path, options=options, kind=what, sheet=reading.sheet
    )
    notes = (*problem.notes, *look_alikes(problem.labels), *source.notes, *source.doubts)
    return replace(reading, problem=replace(problem, name=name, notes=notes, source=origin))


def open_cells(source: Content, options: ReadOptions, limit: int = MAX_READ_SECTORS) -> Cells:
    """The search for tables is slow to import, and other formats do without it."""
    from lopviz.formats.cells import Cells

    return Cells(source, options, limit)


def _adjusted(problem: Problem, options: ReadOptions) -> Problem:
    """`transpose` and `unweighted` mean the same in every format."""
    weights, notes = problem.weights, list(problem.notes)
    if options.transpose and not options.has_supply:  # there it is the use table that turns
        if isinstance(weights, Arcs):
            order = np.lexsort((weights.tails, weights.heads))
            weights = Arcs(weights.heads[order], weights.tails[order], weights.weights[order])
            notes.append("Every arc was reversed.")
        else:
            weights = Problem.from_matrix(weights.T, limit=problem.n).matrix
            notes.append("Transposed: the file's columns are the rows here.")
    if options.unweighted and not isinstance(weights, Arcs):
        weights = Problem.from_matrix(weights != 0, limit=problem.n).matrix
        notes.append("Unweighted: every entry other than zero counts as 1.")
    return replace(problem, weights=weights, notes=tuple(notes))
