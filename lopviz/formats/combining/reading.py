"""A table that the reading options make of several, and a series of such tables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from lopviz.formats.combining import imports, supply
from lopviz.formats.combining.companions import candidate_of, document_of, is_of_same_time
from lopviz.formats.tables.document import Document
from lopviz.formats.tables.reading import Candidate, Reading
from lopviz.notes import Note
from lopviz.source import Origin, ReadOptions, TableKind


class Combiner:
    """Opens the other files once, for any sheet and range of the main one."""

    def __init__(self, document: Document, options: ReadOptions) -> None:
        self._document = document
        self._supplies = document_of(options.supply, document) if options.has_supply else None
        self._imported = document_of(options.imports, document) if options.has_imports else None

    def read(self, options: ReadOptions) -> Reading:
        main, supplies, imported = self._document, self._supplies, self._imported
        # An error in the main file need not name it twice.
        options = replace(
            options,
            supply=None if supplies is main else options.supply,
            imports=None if imported is main else options.imports,
        )
        if supplies is not None:
            reading = supply.read_with_supply(main, supplies, imported, options)
        else:
            reading = imports.read_with_imports(main, imported or main, options)
        files = [other.source for other in (supplies, imported) if other and other is not main]
        doubts = [Note.of(note).prefixed(f"{f.path}: ") for f in files for note in f.doubts]
        problem = reading.problem
        return replace(reading, problem=replace(problem, notes=(*problem.notes, *doubts)))

    def series(self, options: ReadOptions) -> Iterator[tuple[Candidate, ReadOptions]]:
        """Each table that has companions of its own year, with the options that select them."""
        main, supplies, imported = self._document, self._supplies, self._imported
        tables = self._tables(main)
        held = supplies.rectangles() if supplies else []
        of_supply = supply.supply_tables(held) or ([] if supplies is main else held)
        of_imports = self._tables(imported) if imported else []
        marked = [each for each in of_imports if each.origin is Origin.IMPORTED]
        wanted = {
            "supply": (supplies, list(map(candidate_of, of_supply))),
            "imports": (imported, marked if marked or imported is main else of_imports),
        }
        if imported is not None:
            unmarked = [table for table in tables if table.origin is None]
            tables = [table for table in tables if table.origin is Origin.DOMESTIC] or unmarked
        for table in tables:
            chosen = {"sheet": table.sheet, "range": table.range}
            for name, (document, offered) in wanted.items():
                if document is None:
                    continue
                if (found := _only_one(table, offered, document is main)) is None:
                    break
                chosen |= {f"{name}_sheet": found.sheet, f"{name}_range": found.range}
            else:
                yield table, ReadOptions.of(options.given | chosen)

    def _tables(self, document: Document) -> list[Candidate]:
        if self._supplies is None:
            return [each for each in document.candidates() if each.kind is not TableKind.INVERSE]
        return list(map(candidate_of, supply.use_tables(document.rectangles())))


def _only_one(table: Candidate, offered: Sequence[Candidate], one_file: bool) -> Candidate | None:
    fitting = [
        each
        for each in offered
        if is_of_same_time(table, each, one_file) and not (one_file and each == table)
    ]
    fitting = [each for each in fitting if each.kind == table.kind] or fitting
    return fitting[0] if len(fitting) == 1 else None
