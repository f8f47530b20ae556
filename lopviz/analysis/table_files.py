"""Rows of text and numbers as CSV or xlsx. Text stays text, and a number keeps every digit."""

from __future__ import annotations

import csv
import io
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from lopviz.analysis.monitor import Monitor
from lopviz.files import StrPath, write_atomically
from lopviz.problem import InputError
from lopviz.text import all_digits, inert

Cell = str | float | None
Columns = dict[str, list[Cell]]

KINDS = {".xlsx": "Excel workbook", ".csv": "CSV"}


@dataclass(frozen=True)
class Sheet:
    rows: Iterable[Sequence[Cell]]
    length: int  # for the progress bar
    widths: Sequence[float] = ()  # of the first columns, in characters
    frozen: tuple[int, int] = (1, 0)  # the rows and columns that hold labels


def sheet_of(columns: Columns) -> Sheet:
    """The columns under their headings, each as wide as its text within reason."""
    rows: list[Sequence[Cell]] = [list(columns), *zip(*columns.values(), strict=True)]
    widths = [
        min(max(9, *(len(text) + 2 for text in (name, *cells) if isinstance(text, str))), 44)
        for name, cells in columns.items()
    ]
    return Sheet(rows, len(rows), widths)


def about(facts: Sequence[Sequence[Cell]]) -> Sheet:
    """A sheet of names, each with a figure or a sentence."""
    return Sheet(facts, len(facts), (28, 100), (0, 0))


def write_tables(path: StrPath, sheets: Mapping[str, Sheet], monitor: Monitor) -> None:
    """A workbook gets all the sheets, and a CSV file the first."""
    match Path(path).suffix.lower():
        case ".csv":
            write_csv(path, next(iter(sheets.values())), monitor)
        case ".xlsx":
            write_xlsx(path, sheets, monitor)
        case _:
            raise InputError(f"Cannot write {path}: a table's name ends in .csv or .xlsx.")


def write_csv(path: StrPath, sheet: Sheet, monitor: Monitor) -> None:
    """With a byte-order mark, without which Excel misreads UTF-8."""
    with write_atomically(path) as stream:
        text = io.TextIOWrapper(stream, "utf-8-sig", "replace", newline="")
        try:
            writer = csv.writer(text)
            for done, row in enumerate(sheet.rows):
                monitor.progress(done, sheet.length, "Writing")
                writer.writerow(map(_in_csv, row))
        finally:
            text.detach()


def _in_csv(cell: Cell) -> str:
    """
    >>> _in_csv("=1+1"), _in_csv(-3.0), _in_csv(0.1 + 0.2)
    ("'=1+1", '-3', '0.30000000000000004')
    """
    if isinstance(cell, str):
        return inert(cell)
    return "" if cell is None else all_digits(cell)


class _AllDigits(float):
    """XlsxWriter formats a number to 16 digits, and some need 17."""

    def __format__(self, _: str) -> str:
        return all_digits(self).upper()


def write_xlsx(path: StrPath, sheets: Mapping[str, Sheet], monitor: Monitor) -> None:
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    with (
        write_atomically(path) as stream,
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
    ):
        try:
            with Workbook(stream, {"constant_memory": True, "tmpdir": scratch}) as book:
                bold = book.add_format({"bold": True})
                for name, sheet in sheets.items():
                    page = book.add_worksheet(name)
                    if any(sheet.frozen):
                        page.freeze_panes(*sheet.frozen)
                    for column, width in enumerate(sheet.widths):
                        page.set_column(column, column, width)
                    for r, row in enumerate(sheet.rows):
                        monitor.progress(r, sheet.length, "Writing")
                        style = bold if r < sheet.frozen[0] else None
                        for c, cell in enumerate(row):
                            if isinstance(cell, str) and cell.startswith("<r>"):
                                # XlsxWriter would pass it on as the markup of rich text.
                                page.write_rich_string(r, c, cell[0], cell[1], cell[2:])
                            elif isinstance(cell, str):
                                page.write_string(r, c, cell, style)
                            elif cell is not None:
                                page.write_number(r, c, _AllDigits(cell))
        except FileCreateError as error:
            raise InputError(f"Cannot write {path}: {error}.") from error
