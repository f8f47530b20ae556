"""A use table and its supply table: finding the two, and reading them as one."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from lopviz.formats.combining import imports
from lopviz.formats.combining.companions import (
    candidate_of,
    choices,
    companion,
    disagreements,
)
from lopviz.formats.combining.edges import grid_of, has_industries_down, widened
from lopviz.formats.combining.model_d import industry_by_industry
from lopviz.formats.combining.orientation import Orientation, mirrored, names_rows, orient
from lopviz.formats.tables import words
from lopviz.formats.tables.document import Document
from lopviz.formats.tables.reading import Reading
from lopviz.formats.tables.rectangle import Rectangle
from lopviz.notes import Note, NoteKind, Remedy, doubt, naming
from lopviz.problem import InputError
from lopviz.source import Origin, ReadOptions, TableKind
from lopviz.source.area import Area

NOUN = "supply table"

_PURCHASERS = re.compile(r"purchaser|comprador|consumidor|acquisition|acquisto|anschaffungspreis")
_BASIC = re.compile(r"\bbasic|\bde base\b|herstellungspreis")
_SYMMETRIC = re.compile(r"\bs[iy]mm?etri")


def read_with_supply(
    document: Document, supplies: Document, imported: Document | None, options: ReadOptions
) -> Reading:
    """The supply table is in `supplies`, and any imports are in `imported`."""
    use, notes = _use_table(document, options, domestic=imported is not None)
    with naming(options.supply):
        supply = _supply_table(use, supplies, document, options)
    _check_kinds(use, supply)
    if not options.range:
        use = widened(use, document, supply, supplies)
    if not options.supply_range:
        supply = widened(supply, supplies, use, document)
    notes = [*_of("Use table", use), *notes, *_of("Supply table", supply), *_cautions(use, supply)]
    as_read, title = use, use.caption.title
    if imported is not None:
        use, said = _with_imports(use, imported, imported is document, options)
        notes, title = [*notes, *said], imports.with_imports(title)
    if options.transpose:
        use = mirrored(use)
        notes.append(Note("Transposed: the use table's columns are the products."))
    elif has_industries_down(use, document):
        raise InputError(
            "The use table has value added beside it or final demand under it, so its rows are "
            "industries; use ",
            Remedy(transpose=True),
            ".",
        )
    elif names_rows(use) is False or len(use.rows.labels) < len(use.columns.labels):
        notes.append(
            doubt("If the use table's rows are industries, use ", Remedy(transpose=True), ".")
        )
    if options.supply_rows:
        found = Orientation(options.supply_rows == "products", "was asked for")
    else:
        found = orient(use, supply, grid_of(use, document), options.transpose)
    problem = industry_by_industry(use, supply if found.products_down else mirrored(supply))
    caption = use.caption
    problem = replace(
        problem,
        name=", ".join(filter(None, [Path(document.source.name).stem, use.sheet, "model D"])),
        notes=(*notes, _how_it_lies(found), *problem.notes),
        source=replace(
            problem.source,
            title=title and f"Industry by industry, from: {title}",
            year=caption.year or supply.caption.year,
            unit=caption.unit,
            origin=None if imported else caption.origin,
        ),
    )
    area = use.area
    cells = tuple(area.rows), tuple(area.columns)
    return Reading(problem, False, use.sheet, area, *cells, candidate=candidate_of(as_read))


def use_tables(tables: Sequence[Rectangle]) -> list[Rectangle]:
    """Those that could be a use table of flows; failing any, all."""
    for kinds in (TableKind.USE, None), (TableKind.FLOWS,):
        if fitting := [table for table in tables if table.kind in kinds]:
            return fitting
    return list(tables)


def supply_tables(tables: Sequence[Rectangle]) -> list[Rectangle]:
    """Those that are supply tables; failing any, those that could be; failing these, a lone one."""
    for kind in (TableKind.SUPPLY, None):
        if fitting := [table for table in tables if table.kind is kind]:
            return fitting
    return list(tables) if len(tables) == 1 else []


def _tables_in(document: Document, sheet: str | None) -> list[Rectangle]:
    """A sheet of bare figures is a table too."""
    if found := document.rectangles(sheet):
        return found
    grid = document.fullest_grid(sheet)
    if grid.texts.any() or not grid.figures.any():
        return []
    return [document.rectangle(sheet, str(Area(0, 0, grid.height - 1, grid.width - 1)))]


def _use_table(
    document: Document, options: ReadOptions, domestic: bool
) -> tuple[Rectangle, list[Note]]:
    """Without a choice by the user, one at basic prices, as the supply table is."""
    tables = use_tables(_tables_in(document, options.sheet))
    offered = list(map(candidate_of, tables))
    if options.range or not tables:
        use = document.rectangle(options.sheet, options.range)
    else:
        use = min(tables, key=_unsuitability)
    if domestic:
        home = imports.domestic_table(candidate_of(use), offered, options)
        use = tables[offered.index(home)] if home in offered else use
    others = [each for each in offered if each != candidate_of(use)]
    if options.range or not others:
        return use, []
    said = "Other tables that could be the use table: ", choices(others), "."
    return use, [Note(*said, kind=NoteKind.OTHER_TABLES)]


def _unsuitability(use: Rectangle) -> tuple[bool, ...]:
    basic = _BASIC.search(words.plain(use.caption.title))
    imported = use.caption.origin is Origin.IMPORTED
    return imported, _is_at_purchasers(use), not basic, use.kind is None


def _supply_table(
    use: Rectangle, supplies: Document, main: Document, options: ReadOptions
) -> Rectangle:
    sheet = options.supply_sheet

    def is_use(table: Rectangle) -> bool:
        return supplies is main and (table.sheet, table.area) == (use.sheet, use.area)

    if options.supply_range:
        if sheet is None and use.sheet and use.sheet in [g.name for g in supplies.grids()]:
            sheet = use.sheet
        if is_use(table := supplies.rectangle(sheet, options.supply_range)):
            raise InputError("The supply table and the use table are the same cells.")
        return table
    found = [table for table in _tables_in(supplies, sheet) if not is_use(table)]
    tables = supply_tables(found)
    if len(tables) == 1 and (sheet or supplies is not main):
        return tables[0]
    if not tables and supplies is not main:  # the user says that the file holds them
        tables = found
    offered = list(map(candidate_of, tables))
    wanted = replace(candidate_of(use), kind=TableKind.SUPPLY)
    return tables[offered.index(companion(wanted, offered, "supply", NOUN))]


def _with_imports(
    use: Rectangle, imported: Document, one_file: bool, options: ReadOptions
) -> tuple[Rectangle, list[Note]]:
    sheet, cells, home = options.imports_sheet, options.imports_range, candidate_of(use)
    if cells is None:
        with naming(options.imports):
            tables = use_tables(imported.rectangles(sheet))
        found = imports.imports_for(home, list(map(candidate_of, tables)), options, one_file)
        sheet, cells = imports.place_of(found)
    with naming(options.imports):
        table = imported.rectangle(sheet, cells)
    imports.check_pair(home, candidate_of(table), one_file)
    added = imports.aligned(table.values, (table.rows, table.columns), (use.rows, use.columns))
    total = imports.sum_of(use.values, added)
    notes = [
        *imports.said_of(home, candidate_of(table), options, added, total),
        *(note for note in _of("Imports", table) if note.warning),
        *_disagreements(imports.NOUN, use, table),
    ]
    return replace(use, values=total), notes


def _check_kinds(use: Rectangle, supply: Rectangle) -> None:
    if use.kind is TableKind.SUPPLY and supply.kind is not TableKind.SUPPLY:
        raise InputError(
            "This is a supply table; name the use table as the file, and this one with ",
            Remedy(supply=None),
            ".",
        )
    for noun, table in ("use table", use), (NOUN, supply):
        if table.kind is TableKind.INVERSE:
            raise InputError(f"What was taken as the {noun} is a Leontief inverse.")


def _cautions(use: Rectangle, supply: Rectangle) -> list[Note]:
    notes = _disagreements(NOUN, use, supply)
    if _is_at_purchasers(use):
        notes.append(
            doubt(
                "The use table is at purchasers' prices, so taxes and trade margins count as "
                "deliveries of the makers; model D is meant for basic prices."
            )
        )
    if _SYMMETRIC.search(words.plain(use.caption.title)):
        notes.append(doubt("The title says that the table is symmetric already, and no use table."))
    return notes


def _disagreements(noun: str, use: Rectangle, other: Rectangle) -> list[Note]:
    first, second = use.caption, other.caption
    return disagreements(noun, (first.year, second.year), (first.unit, second.unit))


def _is_at_purchasers(use: Rectangle) -> bool:
    return bool(_PURCHASERS.search(words.plain(" ".join(use.caption.headings[:2]))))


def _of(name: str, table: Rectangle) -> list[Note]:
    title = f" ({table.caption.title})" if table.caption.title else ""
    first, *rest = map(Note.of, table.notes)
    return [first.prefixed(f"{name}{title}: "), *(note.prefixed(f"{name}: ") for note in rest)]


def _how_it_lies(found: Orientation) -> Note:
    rows, other = ("products", "industries")[:: 1 if found.products_down else -1]
    said = f"The supply table's rows were taken as {rows}, as {found.evidence}"
    if found.sure:
        return Note(f"{said}.")
    return doubt(f"{said}; if they are not, use ", Remedy(supply_rows=other), ".")
