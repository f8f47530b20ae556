"""What a search of a file offers, and what comes of taking one of the offers."""

from __future__ import annotations

from dataclasses import dataclass

from lopviz.notes import Remedy
from lopviz.problem import Problem
from lopviz.source import Origin, TableKind
from lopviz.source.area import Area


@dataclass(frozen=True)
class Candidate:
    """One table in a file."""

    sheet: str | None  # what --sheet takes, if the file has sheets or several long tables
    range: str | None  # what --range takes; a long table has none
    n: int
    title: str = ""
    first: bool = True  # among those of its sheet, so that the sheet alone selects it
    kind: TableKind | None = None
    year: int | None = None
    origin: Origin | None = None

    @property
    def options(self) -> dict[str, str]:
        """The keywords for `read` that select it."""
        given = {"sheet": self.sheet, "range": self.range}
        return {name: value for name, value in given.items() if value}

    @property
    def remedy(self) -> Remedy:
        """The fewest options that select it."""
        if self.first and self.sheet:
            return Remedy(sheet=self.sheet)
        return Remedy(**self.options)


@dataclass(frozen=True, eq=False)
class Reading:
    problem: Problem
    plain: bool = True  # whether the file is this table and nothing else
    sheet: str = ""  # the grid that it came from
    area: Area | None = None
    rows: tuple[int, ...] = ()  # with `columns`, the cells whose figures were taken
    columns: tuple[int, ...] = ()
    label_rows: tuple[int, ...] = ()
    label_columns: tuple[int, ...] = ()
    candidate: Candidate | None = None
