"""The numbers of a comparison and of the years, as columns and as files."""

from __future__ import annotations

from collections.abc import Sequence

from lopviz.analysis.comparison import Comparison
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.monitor import UNWATCHED, Monitor
from lopviz.analysis.moves import RULE, Moves, find_moves
from lopviz.analysis.sector_table import HEADINGS, sector_columns
from lopviz.analysis.table_files import Cell, Columns, about, sheet_of, write_tables
from lopviz.analysis.years import TIES, Years
from lopviz.bands import Bands
from lopviz.files import StrPath

_MOVE_HEADINGS = {
    "code": "Code",
    "label": "Name",
    "position_a": "Position in {a}",
    "position_b": "Position in {b}",
    "change": "Change",
    "band_low_a": "Band in {a} from",
    "band_high_a": "Band in {a} to",
    "band_low_b": "Band in {b} from",
    "band_high_b": "Band in {b} to",
    "moved": "Moved",
}
_YEAR_HEADINGS = {
    "solved_linearity": "Linearity",
    "flows_linearity": "Linearity of the flows",
    "kendall_tau_previous": "Kendall's tau to the year before",
    "question": "Question",
}
_RANKS = "Positions are ranks among the sectors that both tables have."


def move_columns(comparison: Comparison, moves: Moves) -> Columns:
    """A line for each sector in common, in the left table's order. Places count from 1."""
    codes = comparison.left.problem.codes
    columns: Columns = {"code": [codes[node] for node in moves.pairs[:, 0]]} if codes else {}
    columns["label"] = list(moves.labels)
    columns["position_a"], columns["position_b"] = (moves.places + 1).tolist()
    columns["change"] = (moves.places[1] - moves.places[0]).tolist()
    if moves.low is not None and moves.high is not None and moves.moved is not None:
        for row, side in enumerate("ab"):
            columns[f"band_low_{side}"] = (moves.low[row] + 1).tolist()
            columns[f"band_high_{side}"] = (moves.high[row] + 1).tolist()
        columns["moved"] = moves.moved.tolist()
    lines = moves.places[0].argsort().tolist()
    return {name: [column[k] for k in lines] for name, column in columns.items()}


def write_comparison(
    path: StrPath,
    names: Sequence[str],
    found: Comparison,
    nearest: Comparison | None = None,
    bands: tuple[Bands, Bands] | None = None,
    monitor: Monitor = UNWATCHED,
    as_solved: bool = False,
) -> None:
    """The positions are of the `nearest` pair of optima, if that is known and not `as_solved`."""
    shown = found if as_solved or nearest is None else nearest
    facts: list[list[Cell]] = []
    for letter, name, side in zip("AB", names, (found.left, found.right), strict=True):
        facts += [[letter, name], [f"Question of {letter}", f"{side.question} ({side.status})"]]
        facts.append([f"Linearity of {letter}", side.linearity.low])
        if side.flows_linearity is not None:
            facts.append([f"Linearity of {letter}'s flows", side.flows_linearity.low])
    which = (
        "the closest pair of optimal orderings" if shown is nearest else "the orderings as solved"
    )
    facts += [
        ["Sectors in common", found.n],
        ["Kendall's tau, as solved", found.kendall_tau],
        ["Spearman's rho, as solved", found.spearman_rho],
        ["Kendall's tau, closest pair", nearest.kendall_tau if nearest else "not known"],
        ["Positions", f"{_RANKS} They are of {which}."],
        *_noise_facts(bands or ()),
    ]
    facts += [["Note", note] for note in found.matching.notes(*names)]
    columns = _headed_moves(shown, find_moves(shown, bands), "A", "B")
    for letter, name in zip("AB", names, strict=True):  # a CSV file has no other sheet to say it
        columns[f"Table {letter}"] = [name] * shown.n
    write_tables(path, {"Positions": sheet_of(columns), "About": about(facts)}, monitor)


def year_columns(years: Years) -> Columns:
    """A line for each year and sector, with the year's own figures repeated on each."""
    lines: list[dict[str, Cell]] = []
    for k, hierarchy in enumerate(years.hierarchies):
        own = sector_columns(hierarchy, bands=years.bands[k])
        figures = _year_figures(hierarchy, years.taus[k])
        for cells in zip(*own.values(), strict=True):
            lines.append({"year": years.names[k], **dict(zip(own, cells, strict=True)), **figures})
    known = {key for line in lines for key in line}
    keys = [key for key in ("year", *HEADINGS, *_YEAR_HEADINGS) if key in known]
    return {key: [line.get(key) for line in lines] for key in keys}


def write_years(path: StrPath, years: Years, monitor: Monitor = UNWATCHED) -> None:
    """A CSV file gets the long table. A workbook also has the years side by side."""
    problem = years.problem
    wide: Columns = {"Code": list(problem.codes)} if problem.codes else {}
    wide["Name"] = list(problem.labels)
    for name, places in zip(years.names, (years.places + 1).tolist(), strict=True):
        wide[f"{name} " if name in wide else name] = [place or None for place in places]
    lines = years.last_order
    wide = {name: [column[k] for k in lines] for name, column in wide.items()}
    figures = list(map(_year_figures, years.hierarchies, years.taus))
    summary: Columns = {"Year": list(years.names)}
    summary |= {name: [each[key] for each in figures] for key, name in _YEAR_HEADINGS.items()}
    headings = {"year": "Year", **HEADINGS, **_YEAR_HEADINGS}
    long = {headings[key]: column for key, column in year_columns(years).items()}
    sheets = {
        "Sectors by year": sheet_of(long),
        "Positions": sheet_of(wide),
        "Years": sheet_of(summary),
    }
    if years.end_bands:
        moves = _headed_moves(years.comparison(), years.moves(), years.names[0], years.names[-1])
        sheets["Moves"] = sheet_of(moves)
    facts: list[list[Cell]] = [["Table", problem.name], ["Ties", TIES]]
    facts += _noise_facts([bands for bands in years.bands if bands])
    facts += [["Note", note] for note in years.notes]
    write_tables(path, {**sheets, "About": about(facts)}, monitor)


def _year_figures(hierarchy: Hierarchy, tau: float | None) -> dict[str, Cell]:
    return {
        "solved_linearity": hierarchy.linearity.low,
        "flows_linearity": (hierarchy.flows_linearity or hierarchy.linearity).low,
        "kendall_tau_previous": tau,
        "question": f"{hierarchy.question} ({hierarchy.status})",
    }


def _headed_moves(comparison: Comparison, moves: Moves, a: str, b: str) -> Columns:
    columns = move_columns(comparison, moves)
    if "moved" in columns:
        columns["moved"] = ["yes" if moved else "no" for moved in columns["moved"]]
    named = {_MOVE_HEADINGS[key].format(a=a, b=b): column for key, column in columns.items()}
    for name, side in ((a, comparison.left), (b, comparison.right)):
        named[f"Question of {name}"] = [side.question] * comparison.n
    return named


def _noise_facts(bands: Sequence[Bands]) -> list[list[Cell]]:
    if not bands:
        return []
    noise = bands[0].noise
    caveats = dict.fromkeys(caveat for each in bands for caveat in each.caveats)
    facts: list[list[Cell]] = [
        ["Bands", f"The 5th to 95th percentile place under {noise}, seed {noise.seed}. {RULE}"],
        ["Noise model", noise.assumptions],
    ]
    facts += [["Note", caveat] for caveat in caveats]
    return facts
