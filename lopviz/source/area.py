"""Cells and ranges under the names that spreadsheets give them."""

from __future__ import annotations

import re
from typing import NamedTuple

from lopviz.notes import InputError

_CORNER = r"\s*\$?([A-Z]{1,4})\$?([1-9][0-9]{0,7})\s*"


class Area(NamedTuple):
    """A rectangle of cells, by indices from 0; its last row and column belong to it.

    >>> Area.parse("c8:$BU$78"), str(Area(7, 2, 77, 72))
    (Area(top=7, left=2, bottom=77, right=72), 'C8:BU78')
    """

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, text: str) -> Area:
        match = re.fullmatch(f"{_CORNER}:{_CORNER}", text.upper())
        if not match:
            raise InputError(f"The range “{text}” is not two corners, such as C8:BU78.")
        top, bottom = sorted(int(match[k]) - 1 for k in (2, 4))
        left, right = sorted(_column_index(match[k]) for k in (1, 3))
        return cls(top, left, bottom, right)

    @property
    def rows(self) -> range:
        return range(self.top, self.bottom + 1)

    @property
    def columns(self) -> range:
        return range(self.left, self.right + 1)

    def __str__(self) -> str:
        return f"{cell_name(self.top, self.left)}:{cell_name(self.bottom, self.right)}"


def column_name(column: int) -> str:
    rest, last = divmod(column, 26)
    return (column_name(rest - 1) if rest else "") + chr(ord("A") + last)


def cell_name(row: int, column: int) -> str:
    return f"{column_name(column)}{row + 1}"


def _column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**k for k, letter in enumerate(reversed(letters))) - 1
