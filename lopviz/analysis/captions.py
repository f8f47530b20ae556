"""What a figure for print says about its table, and the form that its author chooses."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from numbers import Real
from pathlib import Path

from lopviz.analysis.wording import is_coefficients
from lopviz.files import StrPath
from lopviz.formats.examples import PREFIX, examples
from lopviz.problem import InputError, Problem
from lopviz.text import listing

KINDS = {".pdf": "PDF drawing", ".svg": "SVG drawing", ".png": "PNG image, 600 dpi"}
MOST_ROWS = 300
LEAST_WIDTH, MOST_WIDTH = 80, 600  # millimetres


@dataclass(frozen=True)
class FigureOptions:
    """A text that is None is taken from the file, and an empty one is left out."""

    title: str | None = None
    unit: str | None = None
    source: str | None = None
    width_mm: float = 170
    grey: bool = False
    lower: bool = False  # list the sectors from last to first

    def __post_init__(self) -> None:
        if not isinstance(self.width_mm, Real) or not LEAST_WIDTH <= self.width_mm <= MOST_WIDTH:
            raise InputError(
                f"A figure's width must be from {LEAST_WIDTH} to {MOST_WIDTH} mm, "
                f"not {self.width_mm!r}."
            )

    def completed(self, title: str, unit: str, source: str) -> FigureOptions:
        """With these texts in place of those that were not given."""
        return replace(
            self,
            title=title if self.title is None else str(self.title),
            unit=unit if self.unit is None else str(self.unit),
            source=source if self.source is None else str(self.source),
        )


def check_figure_name(path: StrPath) -> None:
    if Path(path).suffix.lower() not in KINDS:
        raise InputError(f"Cannot write {path}: a figure ends in {listing(list(KINDS), 'or')}.")
    if not Path(path).parent.is_dir():
        raise InputError(f"Cannot write {path}: there is no folder {Path(path).parent}.")


def check_rows(rows: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(
            f"A figure for print names every row, of which it takes {MOST_ROWS}, and there are "
            f"{rows:,}; put them into groups, or take one region."
        )


def title_of(problem: Problem, with_year: bool = True) -> str:
    """The title that the file gives the table, if it is more than a word, or else its name."""
    source = problem.source
    year = "" if source.year is None else str(source.year)
    title = source.title
    if len(title.split()) < 3:
        if with_year or not Path(source.file).suffix:
            title = problem.name
        else:
            title = Path(source.file).stem
    if with_year and year not in title.removeprefix(Path(source.file).stem):
        return f"{title}, {year}"
    return title


def short_names(problems: Sequence[Problem]) -> list[str]:
    """The shortest names that tell these tables apart: years, files, or else their whole names."""
    sources = [problem.source for problem in problems]
    years = [str(source.year or "") for source in sources]
    files = [Path(each.file).stem if Path(each.file).suffix else "" for each in sources]
    dated = [
        f"{file}, {year}" if file and year not in file else file
        for file, year in zip(files, years, strict=True)
    ]
    whole = [problem.name for problem in problems]
    for names in (years if len(set(files)) == 1 else dated, whole):
        if len(set(names) - {""}) == len(names):
            return names
    return [f"{name or 'Table'} ({k})" for k, name in enumerate(whole, 1)]


def unit_of(problem: Problem) -> str:
    """That of the weights solved; "" where the file states none."""
    if is_coefficients(problem):
        return "Share of the using sector's total output"
    return "Voters" if problem.source.counts_preferences else problem.source.unit


def source_of(problems: Sequence[Problem]) -> str:
    """The files that the tables came from, or for an example whom it is owed to."""
    credits = {example.source: example.credit for example in examples()}
    files = [
        file
        for source in (problem.source for problem in problems)
        for file in (source.file, source.options.supply, source.options.imports)
        if file
    ]
    names = (credits.get(file) if file.startswith(PREFIX) else Path(file).name for file in files)
    return "; ".join(dict.fromkeys(filter(None, names)))
