"""A text file or a workbook: the tables that it holds, and the one that the options select."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from lopviz.formats.content import Content, is_workbook
from lopviz.formats.tables import glossary, square
from lopviz.formats.tables.block import Block
from lopviz.formats.tables.checks import check_direction
from lopviz.formats.tables.extract import extract
from lopviz.formats.tables.grid import Grid
from lopviz.formats.tables.long import LongTable, find_long_tables
from lopviz.formats.tables.naming import some
from lopviz.formats.tables.reading import Candidate, Reading
from lopviz.formats.tables.records import Records, as_records
from lopviz.formats.tables.search import find_blocks
from lopviz.formats.tables.text_grid import text_grid
from lopviz.formats.tables.titles import title_of
from lopviz.notes import Note, NoteKind, Remedy, doubt
from lopviz.problem import InputError
from lopviz.source.area import Area
from lopviz.source.options import WORKBOOKS, ReadOptions
from lopviz.text import count, elide

if TYPE_CHECKING:
    from lopviz.formats.tables.workbook import Workbook

Table = Block | LongTable

_PART = ": "  # between a sheet and one of its long tables; no sheet's name has a colon
_NAMED = 60  # other tables that the notes list


class Document:
    """Reads its cells once, under the options that it is made with, for any sheet and range."""

    def __init__(self, source: Content, options: ReadOptions) -> None:
        self.source, self.options = source, options
        self._found: dict[Grid, list[Table]] = {}
        self._book: Workbook | None = None
        if is_workbook(source.data):
            from lopviz.formats.tables import workbook  # text is read without its imports

            self._book = workbook.Workbook(source.data, options)
        elif options.format in WORKBOOKS:
            raise InputError(
                f"This is no {options.format} workbook; leave out ", Remedy(format=None), "."
            )
        else:
            self._text = text_grid(source.text, options)

    def grids(self, sheet: str | None = None) -> list[Grid]:
        """All of them, or the one that holds what `sheet` names."""
        if self._book is None:
            return [self._text]
        return [self._book.grid(sheet.split(_PART)[0])] if sheet else self._book.grids()

    def fullest_grid(self, sheet: str | None = None) -> Grid:
        """The one with the most figures, where no table points to a sheet."""
        if self._book and self.grids(sheet) and self._book.unreadable and not sheet:
            raise self._book.fault()
        return max(self.grids(sheet), key=lambda grid: int(grid.figures.sum()))

    def has_table(self, sheet: str | None = None) -> bool:
        return bool(self._tables(sheet))

    def candidates(self, sheet: str | None = None) -> list[Candidate]:
        return [self._candidate(table) for table in self._tables(sheet)]

    def read(self, sheet: str | None = None, cells: str | None = None) -> Reading:
        tables = self._tables(sheet)
        if cells:
            table: Table = self._at(Area.parse(cells), sheet, tables)
        elif tables:
            table = self._named(sheet, tables)
        else:
            raise self._why_no_table(sheet)
        if isinstance(table, LongTable):
            reading = table.reading
        else:
            reading = extract(table, partial(glossary.look_up, grids=self.grids))
        chosen = self._candidate(table)
        others = [
            other for other in map(self._candidate, tables) if other.options != chosen.options
        ]
        rest = _others_note(chosen, others) if others and not cells else ""
        notes = filter(None, [*reading.problem.notes, *self._doubts(table), rest])
        name = Path(self.source.name).stem
        if chosen.sheet and (sheet or any(other.sheet != chosen.sheet for other in others)):
            name = f"{name}, {chosen.sheet}"
        if chosen.range and len(self._found[_grid(table)]) > 1:
            name = f"{name}, {elide(chosen.title, 40) or chosen.range}"
        return replace(
            reading,
            problem=replace(reading.problem, name=name, notes=tuple(notes)),
            plain=reading.plain and not others,
            candidate=chosen,
        )

    def _tables(self, sheet: str | None) -> list[Table]:
        """First those that labels point to. Beside them, a few figures in a square are chance."""
        grids = self.grids(sheet)
        for grid in grids:
            if grid not in self._found:
                self._found[grid] = self._search(grid)
        tables = [table for grid in grids for table in self._found[grid]]
        squares = [table for table in tables if isinstance(table, Block) and not table.matched]
        matched = [table for table in tables if table not in squares]
        return [*matched, *(block for block in squares if block.n > 3 or not matched)]

    def _search(self, grid: Grid) -> list[Table]:
        wanted = self.options.format
        if wanted == "edges":
            return []
        listed = wanted == "long" or (self.options.columns and wanted != "matrix")
        if not listed and (blocks := find_blocks(grid)):
            return list(blocks)
        records = as_records(grid) if wanted != "matrix" else None
        block = None if listed else square.find_square(grid)
        if records and (not block or records.names_ends or _is_chance(block, records)):
            try:
                return list(find_long_tables(records, self.options))
            except InputError:
                if self._book is None or self.options.sheet:
                    raise
        return [block] if block else []

    def _candidate(self, table: Table) -> Candidate:
        if isinstance(table, LongTable):
            sheet = _PART.join(filter(None, [table.records.grid.name, table.part]))
            return Candidate(sheet or None, None, table.n, "long table")
        first = self._found[table.grid][:1] == [table]
        return Candidate(table.grid.name or None, str(table.area), table.n, title_of(table), first)

    def _named(self, sheet: str | None, tables: list[Table]) -> Table:
        if not sheet or (self._book and _PART not in sheet):
            return tables[0]
        names = [self._candidate(table).sheet or "" for table in tables]
        for table, name in zip(tables, names, strict=True):
            if name.casefold() == sheet.strip().casefold():
                return table
        if not any(names):
            raise InputError(f"There is no sheet “{sheet}”: a text file has no sheets.")
        raise InputError(
            f"There is no table “{sheet}”; there are {some([f'“{n}”' for n in names], 40)}."
        )

    def _at(self, area: Area, sheet: str | None, tables: list[Table]) -> Block:
        blocks = [table for table in tables if isinstance(table, Block)]
        homes = [block.grid for block in sorted(blocks, key=lambda block: block.area != area)]
        grid = (homes or sorted(self.grids(sheet), key=lambda grid: not grid.figures.any()))[0]
        return square.block_at(grid, area, [block for block in blocks if block.grid is grid])

    def _why_no_table(self, sheet: str | None) -> InputError:
        grid = self.fullest_grid(sheet)
        if self.options.format == "long":
            lack = "No columns of from, to and value were found; name them with "
            return InputError(lack, Remedy(columns=None), ".")
        return square.why_no_square(grid)

    def _doubts(self, table: Table) -> list[str]:
        doubts: list[str] = []
        if self._book and self._book.unreadable:
            names = some([f"“{elide(name)}”" for name in self._book.unreadable])
            doubts.append(doubt(f"Sheets that are damaged or too large were passed over: {names}."))
        if isinstance(table, Block) and not self.options.transpose:
            doubts += check_direction(table)
        return doubts


def _is_chance(block: Block, records: Records) -> bool:
    """A figure or four, under a header that has other columns too, are part of a list."""
    return records.header is not None and block.n < min(3, len(records.names))


def _grid(table: Table) -> Grid:
    return table.grid if isinstance(table, Block) else table.records.grid


def _others_note(chosen: Candidate, others: list[Candidate]) -> Note:
    one_sheet = all(other.sheet == chosen.sheet for other in others)
    parts: list[object] = []
    for other in others[:_NAMED]:
        remedy = replace(other, sheet=None).remedy if one_sheet else other.remedy
        where = f" in {other.range}" if other.range and "range" not in remedy.options else ""
        title = f", {elide(other.title, 60)}" if other.title not in ("", chosen.title) else ""
        parts += ["; ", remedy, f" ({count(other.n, 'sector')}{where}{title})"]
    if len(others) > _NAMED:
        parts.append(f"; and {len(others) - _NAMED:,} more")
    held = f"The file also holds {count(len(others), 'other table')}: "
    return Note(held, *parts[1:], ".", kind=NoteKind.OTHER_TABLES)
