"""The cells of a concordance, from text or from a workbook."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from lopviz.files import StrPath
from lopviz.formats.content import is_workbook, load
from lopviz.formats.delimited import SPACES, iter_rows
from lopviz.formats.figures import Cell
from lopviz.formats.labels import label_of
from lopviz.notes import Note
from lopviz.problem import MAX_SECTORS, InputError
from lopviz.source import ReadOptions
from lopviz.text import elide, listing


class Line(NamedTuple):
    number: int  # from 1
    cells: tuple[str, ...]


def read_lines(path: StrPath) -> tuple[list[Line], list[Note]]:
    """The lines that are neither blank nor comments, and any doubt about the encoding."""
    content = load(path)
    rows = _sheet_rows(content.data) if is_workbook(content.data) else _text_rows(content.text)
    lines = [Line(number, tuple(map(_tidy, row))) for number, row in enumerate(rows, 1)]
    lines = [line for line in lines if any(line.cells) and not _is_comment(line.cells[0])]
    if not lines:
        raise InputError("The file has no line of a sector and its group.")
    return lines, [Note.of(note) for note in content.doubts]


def _tidy(cell: Cell) -> str:
    return " ".join(label_of(cell).split())


def _is_comment(cell: str) -> bool:
    return bool(re.match(r"#(?!\d|N/A|REF)", cell))


def _sheet_rows(data: bytes) -> Sequence[Sequence[Cell]]:
    from lopviz.formats.tables.workbook import Workbook

    filled = [
        grid for grid in Workbook(data, ReadOptions(), MAX_SECTORS).grids() if grid.kinds.any()
    ]
    if len(filled) > 1:
        names = listing([f"“{elide(grid.name)}”" for grid in filled[:6]])
        raise InputError(
            f"The workbook has the sheets {names}; save the one with the groups alone."
        )
    return filled[0].rows if filled else []


def _text_rows(text: str) -> list[list[str]]:
    """Labels hold commas and semicolons, so the delimiter is the one that parts lines evenly."""
    best: tuple[float, list[list[str]]] = 0.5, []
    for delimiter in "\t;|,":
        rows = list(iter_rows(text, delimiter))
        widths = [len(row) for row in rows if "".join(row).strip() and not _is_comment(row[0])]
        even = max((widths.count(width) for width in set(widths) - {1}), default=0)
        if even and even / len(widths) >= best[0] and (not best[1] or even / len(widths) > best[0]):
            best = even / len(widths), rows
    rows = best[1] or list(iter_rows(text, SPACES))
    _check_widths(rows)
    return rows


def _check_widths(rows: list[list[str]]) -> None:
    """A label that was cut at its comma would shift the group into another column."""
    widths = {
        number: max(k for k, cell in enumerate(row, 1) if cell.strip())
        for number, row in enumerate(rows, 1)
        if "".join(row).strip() and not _is_comment(row[0].strip())
    }
    found = [width for width in widths.values() if width > 1]
    usual = max(sorted(set(found)), key=found.count, default=0)
    for number, width in widths.items():
        if found and width > usual:
            raise InputError(
                f"Line {number} has {width} cells where others have {usual}; put a label that "
                "holds the delimiter in quotation marks."
            )
