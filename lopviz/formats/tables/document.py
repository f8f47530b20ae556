"""A text file or a workbook: the tables that it holds, and the one that the options select."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from lopviz.formats.content import Content, is_workbook
from lopviz.formats.ends import ONLY_BLOCKS
from lopviz.formats.tables import glossary, rectangle, square
from lopviz.formats.tables.block import Block
from lopviz.formats.tables.block_table import BlockTable
from lopviz.formats.tables.grid import Grid
from lopviz.formats.tables.kinds import DESCRIPTIONS
from lopviz.formats.tables.long import LongTable
from lopviz.formats.tables.long_search import find_long_tables
from lopviz.formats.tables.reading import Candidate, Reading
from lopviz.formats.tables.records import Records, as_records
from lopviz.formats.tables.rectangle import Rectangle
from lopviz.formats.tables.search import find_blocks
from lopviz.formats.tables.table import Table
from lopviz.formats.tables.text_grid import text_grid
from lopviz.formats.tables.wrapped import unwrapped
from lopviz.notes import Note, NoteKind, Remedy, doubt
from lopviz.problem import MAX_SECTORS, InputError
from lopviz.source.area import Area
from lopviz.source.options import WORKBOOKS, ReadOptions
from lopviz.text import count, elide, some

if TYPE_CHECKING:
    from lopviz.formats.tables.workbook import Workbook

_PART = ": "  # between a sheet and one of its long tables; no sheet's name has a colon
_NAMED = 60  # other tables that the notes list


class Document:
    """Reads its cells once, under the options that it is made with, for any sheet and range.

    A table of more than `limit` sectors is refused.
    """

    def __init__(self, source: Content, options: ReadOptions, limit: int = MAX_SECTORS) -> None:
        self.source, self.options, self.limit = source, options, limit
        self._found: dict[str, list[Table]] = {}
        self._book: Workbook | None = None
        if is_workbook(source.data):
            from lopviz.formats.tables import workbook  # text is read without its imports

            self._book = workbook.Workbook(source.data, options, limit)
        elif options.format in WORKBOOKS:
            raise InputError(
                f"This is no {options.format} workbook; leave out ", Remedy(format=None), "."
            )
        else:
            self._text = text_grid(source.text, options, limit)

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
        """In the file's order, without those that are empty or cannot be read."""
        return self._candidates(_usable(self._tables(sheet)))

    def read(self, sheet: str | None = None, cells: str | None = None) -> Reading:
        """Without a choice by the user, the table that is most like symmetric flows."""
        tables = self._tables(sheet)
        if cells:
            table: Table = self._at(Area.parse(cells), sheet, tables)
        elif tables:
            table = self._named(sheet, tables)
        else:
            raise self._why_no_table(sheet)
        reading = table.read(partial(glossary.look_up, grids=self.grids))
        chosen, *others = self._candidates([table, *_usable(tables)])
        others = [other for other in others if other.options != chosen.options]
        notes = [*reading.problem.notes, *self._unreadable()]
        if not cells:
            notes += [] if self._is_part(sheet) else self._passed_over(table, tables)
            notes += [_others_note(chosen, others)] if others else []
        name = Path(self.source.name).stem
        if chosen.sheet and (sheet or any(other.sheet != chosen.sheet for other in others)):
            name = f"{name}, {chosen.sheet}"
        if chosen.range and len(self._found[table.grid.name]) > 1:
            name = f"{name}, {elide(chosen.title, 40) or chosen.range}"
        return replace(
            reading,
            problem=replace(reading.problem, name=name, notes=tuple(notes)),
            plain=reading.plain and len(tables) < 2,
            candidate=chosen,
        )

    def rectangles(self, sheet: str | None = None) -> list[Rectangle]:
        """The tables as products by industries, square or not, in the file's order.

        Those that cannot be read are passed over, unless there are no others.
        """
        found: list[Rectangle | None] = []
        faults = []
        for grid in self.grids(sheet):
            tables = self._found_in(grid)
            blocks = [t for t in tables if isinstance(t, BlockTable) and t.block.matched]
            if not blocks and _is_long(grid, tables):
                faults.append(InputError(f"The table is in long format, and {ONLY_BLOCKS}."))
                continue
            ways: list[Callable[[], Rectangle | None]]
            ways = [partial(rectangle.around, table) for table in blocks]
            for way in ways or [partial(rectangle.within, grid)]:
                try:
                    found.append(way())
                except InputError as error:
                    faults.append(error)
        if faults and not any(found):
            raise faults[0]
        return list(filter(None, found))

    def rectangle(self, sheet: str | None = None, cells: str | None = None) -> Rectangle:
        """The range that the user gives, or else the first of `rectangles`."""
        if cells:
            area = Area.parse(cells)
            with suppress(InputError):
                for known in self.rectangles(sheet):
                    if known.area == area:
                        return known
            found = rectangle.within(self.fullest_grid(sheet), area)
        else:
            found = next(iter(self.rectangles(sheet)), None)
        if found is None:
            lack = "No figures with labels on both axes were found; name them with "
            raise InputError(lack, Remedy(range=None), ".")
        return found

    def _tables(self, sheet: str | None) -> list[Table]:
        """First those that labels point to. Beside them, a few figures in a square are chance."""
        tables = [table for grid in self.grids(sheet) for table in self._found_in(grid)]
        squares = [t for t in tables if isinstance(t, BlockTable) and not t.block.matched]
        matched = [table for table in tables if table not in squares]
        largest = max((table.n for table in tables), default=0)
        tables = [*matched, *(table for table in squares if table.n > 3 or not matched)]
        return [table for table in tables if table.n > 2 or 4 * table.n > largest] or tables

    def _found_in(self, grid: Grid) -> list[Table]:
        if grid.name not in self._found:
            self._found[grid.name] = self._search(grid)
        return self._found[grid.name]

    def _search(self, grid: Grid) -> list[Table]:
        wanted = self.options.format
        if wanted == "edges":
            return []
        listed = wanted == "long" or (self.options.columns and wanted != "matrix")
        whole = grid if listed else unwrapped(grid)
        if not listed and (blocks := find_blocks(whole)):
            return list(map(self._table_of, blocks))
        records = as_records(grid, self.options.columns or ()) if wanted != "matrix" else None
        block = None if listed else square.find_square(whole)
        if records and (not block or records.names_ends or _is_chance(block, records)):
            try:
                return list(find_long_tables(records, self.options, self.limit))
            except InputError:
                if self._book is None or self.options.sheet:
                    raise
        return [self._table_of(block)] if block else []

    def _table_of(self, block: Block) -> BlockTable:
        return BlockTable(block, self.limit, self.options.transpose)

    def _candidates(self, tables: list[Table]) -> list[Candidate]:
        sheets = {table.grid.name for table in tables if isinstance(table, BlockTable)}
        defaults = [_best(self._found[name]) for name in sheets if self._found[name]]
        return [
            Candidate(
                _sheet_of(table) or None,
                str(table.block.area) if isinstance(table, BlockTable) else None,
                table.n,
                table.caption.title or ("long table" if isinstance(table, LongTable) else ""),
                isinstance(table, LongTable) or table in defaults,
                table.kind,
                table.caption.year,
                table.caption.origin,
            )
            for table in tables
        ]

    def _is_part(self, sheet: str | None) -> bool:
        """Whether `sheet` names one of several long tables."""
        return bool(sheet) and (self._book is None or _PART in str(sheet))

    def _named(self, sheet: str | None, tables: list[Table]) -> Table:
        if not sheet or not self._is_part(sheet):
            return _best(tables)
        for table in tables:
            if _sheet_of(table).casefold() == sheet.strip().casefold():
                return table
        names = [f"“{name}”" for name in map(_sheet_of, _usable(tables)) if name]
        if not names:
            raise InputError(f"There is no sheet “{sheet}”: a text file has no sheets.")
        raise InputError(f"There is no table “{sheet}”; there are {some(names, 40)}.")

    def _at(self, area: Area, sheet: str | None, tables: list[Table]) -> BlockTable:
        default = _best(tables) if tables else None
        ranked = sorted(tables, key=lambda table: table is not default)
        blocks = [table.block for table in ranked if isinstance(table, BlockTable)]
        homes = [block.grid for block in sorted(blocks, key=lambda block: block.area != area)]
        grid = (homes or sorted(self.grids(sheet), key=lambda grid: not grid.figures.any()))[0]
        own = [block for block in blocks if block.grid is grid]
        return self._table_of(square.block_at(grid, area, own))

    def _why_no_table(self, sheet: str | None) -> InputError:
        grid = self.fullest_grid(sheet)
        if self.options.format == "long":
            lack = "No columns of from, to and value were found; name them with "
            return InputError(lack, Remedy(columns=None), ".")
        return square.why_no_square(grid)

    def _unreadable(self) -> list[Note]:
        if not self._book or not self._book.unreadable:
            return []
        names = some([f"“{elide(name)}”" for name in self._book.unreadable])
        return [doubt(f"Sheets that are damaged or too large were passed over: {names}.")]

    def _passed_over(self, chosen: Table, tables: list[Table]) -> list[Note]:
        """It is a warning where a table that cannot be read would have been taken."""
        usable = set(_usable(tables))
        empty = [t for t in tables if t not in usable and t.is_empty]
        broken = [t for t in tables if t not in usable and not t.is_empty]
        notes = []
        if broken:
            best = min((t for t in tables if t is chosen or t in broken), key=lambda t: t.rank)
            shown = broken[0] if best is chosen else best
            lack = f"Passed over {count(len(broken), 'table')} that cannot be read. "
            notes.append(Note(lack, shown.fault, warning=best is not chosen))
        if empty:
            names = [f"“{elide(_sheet_of(t) or t.caption.title)}”" for t in empty]
            where = f": {some(names)}" if "“”" not in names else ""
            notes.append(Note(f"Passed over {count(len(empty), 'table')} without figures{where}."))
        return notes


def _usable(tables: list[Table]) -> list[Table]:
    """A matrix of zeros is a table only where there is no other."""
    readable = [table for table in tables if not table.fault]
    filled = [table for table in readable if not table.is_empty]
    return filled if any(not table.is_empty for table in tables) else readable


def _best(tables: list[Table]) -> Table:
    return min(_usable(tables) or tables, key=lambda table: table.rank)


def _sheet_of(table: Table) -> str:
    """What the option `sheet` takes to select it."""
    part = table.part if isinstance(table, LongTable) else ""
    return _PART.join(filter(None, [table.grid.name, part]))


def _is_long(grid: Grid, tables: list[Table]) -> bool:
    if any(isinstance(table, LongTable) for table in tables):
        return True
    records = as_records(grid)
    return records is not None and records.is_supply_or_use


def _is_chance(block: Block, records: Records) -> bool:
    """A figure or four, under a header that has other columns too, are part of a list."""
    return records.header is not None and block.n < min(3, len(records.names))


def _others_note(chosen: Candidate, others: list[Candidate]) -> Note:
    one_sheet = all(other.sheet == chosen.sheet for other in others)
    parts: list[object] = []
    for other in others[:_NAMED]:
        remedy = replace(other, sheet=None).remedy if one_sheet else other.remedy
        where = f" in {other.range}" if other.range and "range" not in remedy.options else ""
        title = f", {elide(other.title, 60)}" if other.title not in ("", chosen.title) else ""
        kind = f"{DESCRIPTIONS[other.kind]}, " if other.kind and other.kind != chosen.kind else ""
        parts += ["; ", remedy, f" ({kind}{count(other.n, 'sector')}{where}{title})"]
    if len(others) > _NAMED:
        parts.append(f"; and {len(others) - _NAMED:,} more")
    held = f"The file also holds {count(len(others), 'other table')}: "
    return Note(held, *parts[1:], ".", kind=NoteKind.OTHER_TABLES)
