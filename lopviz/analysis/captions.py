"""What a figure for print says about its table, and the names that tell tables apart."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from lopviz.analysis.wording import is_coefficients
from lopviz.files import StrPath
from lopviz.formats.examples import PREFIX, examples
from lopviz.formats.tables.kinds import CAUTIONS
from lopviz.problem import InputError, Problem
from lopviz.source import TableKind
from lopviz.text import elide, listing

KINDS = {".pdf": "PDF drawing", ".svg": "SVG drawing", ".png": "PNG image, 600 dpi"}
MOST_ROWS = 300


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


def told_apart(names: Sequence[str], width: int) -> list[str]:
    """Each name in at most `width` characters, which begin where the names differ if they must.

    >>> told_apart(["national_tables_2015_domestic", "national_tables_2015_total"], 16)
    ['…domestic', '…total']
    >>> told_apart(["australian_table_of_flows", "british_table_of_flows"], 12)
    ['australian_…', 'british_tab…']
    """
    shortest = min(map(len, names))
    shared = next((k for k in range(shortest) if len({name[k] for name in names}) > 1), shortest)
    if shared <= width // 2 or max(map(len, names)) <= width:
        return [elide(name, width) for name in names]
    earliest, latest = shared - width // 2, min(shared, shortest - 1)
    word_starts = (k for k in range(latest, earliest, -1) if not names[0][k - 1].isalnum())
    start = next(word_starts, earliest)
    return [elide(f"…{name[start:]}", width) for name in names]


def brief_name(name: str, width: int = 36) -> str:
    """A table's name for a heading. Its end stays, which has the sheet or the year.

    >>> brief_name("national_accounts_tables, 2015", 20)
    'national_…bles, 2015'
    """
    if len(name) > width:
        name = f"{name[: width - width // 2 - 1]}…{name[-(width // 2) :]}"
    return elide(name, width)


def caution_of(problem: Problem) -> str:
    """What a reader must know of a table that does not hold symmetric flows; else ""."""
    kind = problem.source.table_kind
    if kind in (None, TableKind.COEFFICIENTS) or problem.source.options.has_supply:
        return ""  # the question names coefficients, and model D has made the table symmetric
    return CAUTIONS.get(kind, "")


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
