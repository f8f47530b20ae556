"""Among the tables of a file, the one that goes with another: its supply, or its imports."""

from __future__ import annotations

from collections.abc import Sequence

from lopviz.formats.content import load
from lopviz.formats.tables.document import Document
from lopviz.formats.tables.reading import Candidate
from lopviz.formats.tables.rectangle import Rectangle
from lopviz.notes import Note, Remedy, doubt, naming
from lopviz.problem import InputError
from lopviz.source import ReadOptions
from lopviz.text import elide

_LISTED = 8


def document_of(path: str | None, main: Document) -> Document:
    """The file that an option names; without one, that of the main table."""
    if path is None or path == main.source.path:
        return main
    options = ReadOptions(encoding=main.options.encoding, decimal=main.options.decimal)
    with naming(path):
        return Document(load(path, options.encoding), options, main.limit)


def candidate_of(table: Rectangle) -> Candidate:
    caption = table.caption
    return Candidate(
        table.sheet or None,
        str(table.area),
        len(table.columns.labels),
        caption.title,
        False,
        table.kind,
        caption.year,
        caption.origin,
    )


def companion(main: Candidate, offered: Sequence[Candidate], option: str, noun: str) -> Candidate:
    """The one of the same year, sheet and kind, as far as it takes to leave just one.

    `option` is the word that the options which select it begin with.
    """
    fitting = [each for each in offered if None in (main.year, each.year) or each.year == main.year]
    if not fitting:
        year = f" of {main.year}" if offered else ""
        raise InputError(
            f"No {noun}{year} was found; name it with ",
            *(Remedy(**{option: None}), ", ", Remedy(**{f"{option}_sheet": None}), " or "),
            *(Remedy(**{f"{option}_range": None}), "."),
        )
    for part in ("year", "kind", "sheet"):
        fitting = [e for e in fitting if getattr(e, part) == getattr(main, part)] or fitting
    if len(fitting) > 1:
        raise InputError(
            f"Several tables could be the {noun}: ", choices(fitting, f"{option}_"), "."
        )
    return fitting[0]


def is_of_same_time(main: Candidate, other: Candidate, one_file: bool) -> bool:
    """Whether something shows it, as a series of years needs; else one table would serve all."""
    if main.year is not None and other.year is not None:
        return main.year == other.year
    return main.sheet == other.sheet and (one_file or main.sheet is not None)


def choices(tables: Sequence[Candidate], prefix: str = "") -> Note:
    """The options that select each of the tables, with its title."""
    parts: list[object] = []
    for table in tables[:_LISTED]:
        options = table.remedy.options
        remedy = Remedy(**{prefix + name: value for name, value in options.items()})
        parts += ["; ", remedy, f" ({elide(table.title, 60)})" if table.title else ""]
    rest = f"; and {len(tables) - _LISTED:,} more" if len(tables) > _LISTED else ""
    return Note(*parts[1:], rest)


def disagreements(noun: str, years: Sequence[int | None], units: Sequence[str]) -> list[Note]:
    """Warnings where the main table, which comes first, and the `noun` state different things."""
    notes = []
    if None not in years and years[0] != years[1]:
        notes.append(doubt(f"The table is of {years[0]}, but the {noun} of {years[1]}."))
    if all(units) and units[0].casefold() != units[1].casefold():
        notes.append(doubt(f"The table is in “{units[0]}”, but the {noun} in “{units[1]}”."))
    return notes
