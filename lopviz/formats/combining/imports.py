"""A table of domestic flows with that of imports added, cell by cell."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lopviz.formats.combining.companions import choices, companion, disagreements
from lopviz.formats.combining.lines import pair_lines, quoted, unexplained
from lopviz.formats.tables.document import Document
from lopviz.formats.tables.naming import Names
from lopviz.formats.tables.reading import Candidate, Reading
from lopviz.notes import Note, NoteKind, Remedy, doubt, naming
from lopviz.problem import Floats, InputError, Problem
from lopviz.source import Origin, ReadOptions, TableKind
from lopviz.sums import decimal_sums
from lopviz.text import elide, percent

NOUN = "table of imports"


def read_with_imports(document: Document, other: Document, options: ReadOptions) -> Reading:
    """`other` holds the imports, and may be `document` itself. Total output stays as it is."""
    reading = document.read(options.sheet, options.range)
    assert reading.candidate is not None
    offered = document.candidates()
    home = domestic_table(reading.candidate, offered, options)
    if home is not reading.candidate:
        reading = document.read(home.sheet, home.range)
    sheet, cells = options.imports_sheet, options.imports_range
    if cells is None:
        with naming(options.imports):
            listed = other.candidates(sheet)
        sheet, cells = place_of(imports_for(home, listed, options, other is document))
    with naming(options.imports):
        imported = other.read(sheet, cells)
    assert imported.candidate is not None
    check_pair(home, imported.candidate, other is document)
    ours, theirs = reading.problem, imported.problem
    names, others = (Names(each.labels, each.codes) for each in (ours, theirs))
    added = aligned(theirs.matrix, (others, others), (names, names))
    total = sum_of(ours.matrix, added)
    total.flags.writeable = False
    notes = [
        *(note for note in ours.typed_notes if note.kind is not NoteKind.OTHER_TABLES),
        *said_of(home, imported.candidate, options, added, total),
        *(note.prefixed("Imports: ") for note in theirs.warnings if note not in ours.notes),
        *disagreements(NOUN, *zip(*map(_stated, (ours, theirs)), strict=True)),
    ]
    source = replace(ours.source, origin=None, title=with_imports(ours.source.title))
    problem = replace(
        ours, name=with_imports(ours.name), weights=total, notes=tuple(notes), source=source
    )
    return replace(reading, problem=problem)


def sum_of(home: Floats, imports: Floats) -> Floats:
    """Cents add up to cents."""
    slots = np.tile(np.arange(home.shape[1]), 2)
    rows = map(np.concatenate, zip(home, imports, strict=True))
    return np.array([decimal_sums(slots, both, home.shape[1]) for both in rows])


def with_imports(title: str) -> str:
    return title and f"{title}, with imports"


def place_of(table: Candidate) -> tuple[str | None, str | None]:
    return table.sheet, table.range


def _stated(table: Problem) -> tuple[int | None, str]:
    return table.source.year, table.source.unit


def domestic_table(
    taken: Candidate, offered: Sequence[Candidate], options: ReadOptions
) -> Candidate:
    """`taken`, unless a domestic table stands beside it: then it has imports in it already."""
    if taken.origin is Origin.DOMESTIC:
        return taken
    alike = [
        each
        for each in offered
        if each.origin is Origin.DOMESTIC and (each.kind, each.year) == (taken.kind, taken.year)
    ]
    open_choice = [each for each in alike if options.sheet in (None, each.sheet)]
    if len(open_choice) == 1 and not options.range:
        return open_choice[0]
    if alike:
        has = "is that of imports" if taken.origin else "has the imports in it already"
        raise InputError(
            f"This table {has}; they are added to a domestic one: ", choices(alike), "."
        )
    if taken.origin is Origin.IMPORTED:
        raise InputError("This is the table of imports; they are added to a domestic one.")
    return taken


def imports_for(
    home: Candidate, offered: Sequence[Candidate], options: ReadOptions, one_file: bool
) -> Candidate:
    """A table that the options point to need not say that it holds imports."""
    others = [each for each in offered if not (one_file and place_of(each) == place_of(home))]
    marked = [each for each in others if each.origin is Origin.IMPORTED]
    if not marked and (options.imports_sheet or not one_file):
        marked = others
    if len(marked) == 1 and options.imports_sheet:
        return marked[0]
    return companion(home, marked, "imports", NOUN)


def check_pair(home: Candidate, imported: Candidate, one_file: bool) -> None:
    if one_file and place_of(home) == place_of(imported):
        raise InputError("The table of imports is the very table that it would be added to.")
    if imported.origin is Origin.DOMESTIC:
        raise InputError(f"“{elide(imported.title, 60)}” is a domestic table, not one of imports.")
    kinds = home.kind, imported.kind
    if TableKind.INVERSE in kinds:
        raise InputError("Leontief inverses cannot be added; take the tables of flows.")
    if kinds.count(TableKind.COEFFICIENTS) == 1:
        raise InputError("One of the two tables holds coefficients and the other does not.")


def aligned(imports: Floats, own: Sequence[Names], home: Sequence[Names]) -> Floats:
    """`imports`, whose rows and columns are `own`, in the order of those of the `home` table."""
    rows, columns = map(pair_lines, home, own)
    for axis, lines, values in (0, rows, imports), (1, columns, imports.T):
        if strays := unexplained(own[axis], lines.only_theirs, values):
            raise InputError(
                f"The {NOUN} has {quoted(own[axis], strays)}, which the domestic table lacks; "
                "spell the labels alike, or leave margins out with ",
                Remedy(imports_range=None),
                ".",
            )
        if lines.only_ours:
            raise InputError(f"The {NOUN} lacks {quoted(home[axis], lines.only_ours)}.")
    return imports[np.ix_(rows.theirs, columns.theirs)]


def said_of(
    home: Candidate, imported: Candidate, options: ReadOptions, added: Floats, total: Floats
) -> list[Note]:
    where = ", ".join(filter(None, [options.imports, imported.sheet, imported.range]))
    title = f" ({imported.title})" if imported.title else ""
    whole = float(total.sum())
    share = f", which are {percent(added.sum() / whole)} of the sum" if whole > 0 else ""
    notes = [Note(f"Added the imports in {where}{title}{share}.")]
    if home.origin is None:
        said = "The table does not say that it is domestic; if it is not, imports now count twice."
        notes.append(doubt(said))
    return notes
