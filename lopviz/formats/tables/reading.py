"""What a search of a file offers, and what comes of taking one of the offers."""

from __future__ import annotations

import re
from dataclasses import dataclass

from lopviz.problem import Problem
from lopviz.source.area import Area


@dataclass(frozen=True)
class Candidate:
    """One table in a file."""

    sheet: str | None  # what --sheet takes, if the file has sheets or several long tables
    range: str | None  # what --range takes; a long table has none
    n: int
    title: str = ""
    first: bool = True  # on its sheet, so that the sheet alone selects it

    @property
    def options(self) -> dict[str, str]:
        """The keywords for `read` that select it."""
        given = {"sheet": self.sheet, "range": self.range}
        return {name: value for name, value in given.items() if value}

    @property
    def flags(self) -> str:
        """
        >>> Candidate("Table 2", "C4:F7", 4, first=False).flags
        '--sheet "Table 2" --range C4:F7'
        """
        parts = []
        if self.sheet:  # double quotes are understood by every shell
            bare = re.fullmatch(r"\w[\w.-]*", self.sheet)
            parts.append("--sheet " + (self.sheet if bare else f'"{self.sheet}"'))
        if self.range and not (self.first and self.sheet):
            parts.append(f"--range {self.range}")
        return " ".join(parts)


@dataclass(frozen=True, eq=False)
class Reading:
    problem: Problem
    doubts: tuple[str, ...] = ()  # those of its notes that the user should check
    plain: bool = True  # whether the file is this table and nothing else
    sheet: str = ""  # the grid that it came from
    area: Area | None = None
    rows: tuple[int, ...] = ()  # with `columns`, the cells whose figures were taken
    columns: tuple[int, ...] = ()
    label_rows: tuple[int, ...] = ()
    label_columns: tuple[int, ...] = ()
    candidate: Candidate | None = None
    others: str = ""  # the note that names the file's other tables
