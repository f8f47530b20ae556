"""A concordance as a file: lines of a sector and its group."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches

from lopviz.analysis.matching import SectorIndex, folded, match, some_labels
from lopviz.analysis.monitor import UNWATCHED
from lopviz.analysis.reshaping.aggregation import Groups, assigned
from lopviz.analysis.reshaping.concordance_lines import Line, read_lines
from lopviz.analysis.reshaping.regions import region_names
from lopviz.analysis.reshaping.steps import kinds_of_sector, ungrouped
from lopviz.analysis.table_files import Columns, sheet_of, write_tables
from lopviz.files import StrPath
from lopviz.notes import Note, doubt, naming
from lopviz.problem import InputError, Problem
from lopviz.question import Question
from lopviz.text import count, elide, listing

_HEADING = re.compile(
    r"\b(?:se[ck]t|setor|indust|produ[ck]t|commodit|bran|rama|a[ck]?tivi|name|nom|code|c[oó]digo"
    r"|label|descri|bezeich|gr[ou]+p|aggreg|agr[eé]g|categor|class|region|countr|isic|nace|naics"
    r"|cpa|(?:id|from|to|old|new|source|target|original|detail|summary)\b)"
)
_GROUP_HEADING = re.compile(r"(?:gr[ou]+pp?[eo]?|aggregate)s?")

Key = tuple[int, str]  # the number of a table, and the label of one of its sectors or regions


@dataclass(frozen=True)
class Concordance:
    pairs: tuple[Groups, ...]  # for each table, labels and their groups
    notes: tuple[Note, ...] = ()


def read_concordance(
    path: StrPath, tables: Sequence[Problem], questions: Sequence[Question] = ()
) -> Concordance:
    """Read the groups of one table, or of several that are compared, as they were read.

    The tables tell which column holds the sectors, and whether the first line is a header. Their
    `questions` say which regions are taken.
    """
    names = _Names(tables, questions or [Question()] * len(tables))
    with naming(path):
        lines, notes = read_lines(path)
        found = _interpret(lines, names)
    return replace(found, notes=tuple(n.prefixed(f"{path}: ") for n in (*notes, *found.notes)))


def write_concordance(path: StrPath, tables: Sequence[Problem], pairs: Sequence[Groups]) -> None:
    """A line for every sector of the tables, with those of a group together, ready to be edited."""
    groups = [assigned(table, own) for table, own in zip(tables, pairs, strict=True)]
    if len(tables) == 2:  # a sector that is matched as it stands has its partner's name
        for a, b in match(*tables).pairs.tolist():
            if a not in groups[0] and b not in groups[1]:
                groups[1][b] = tables[0].labels[a]
    lines: dict[str, dict[str, str]] = {}
    for table, listed in zip(tables, groups, strict=True):
        for node, label in enumerate(table.labels):
            code = table.codes[node] if table.codes else ""
            lines.setdefault(listed.get(node, label), {}).setdefault(label, code)
    rows = [(code, label, group) for group, own in lines.items() for label, code in own.items()]
    columns: Columns = {
        heading: [row[k] for row in rows]
        for k, heading in enumerate(("code", "sector", "group"))
        if any(row[k] for row in rows)
    }
    write_tables(path, {"Groups": sheet_of(columns)}, UNWATCHED)


class _Names:
    """All that a line may name: a sector or, of a multi-regional table, a region."""

    def __init__(self, tables: Sequence[Problem], questions: Sequence[Question]) -> None:
        self.tables = len(tables)
        self.lists: list[tuple[int, Problem]] = []
        for k, (table, question) in enumerate(zip(tables, questions, strict=True)):
            if not table.levels:
                self.lists.append((k, ungrouped(table, replace(question, aggregate=()))))
                continue
            self.lists.append((k, Problem.from_arcs(region_names(table), [], [])))
            if question.by != "region":
                self.lists.append((k, _sectors_of(table, question)))
            if question.by is None and question.region is None:
                self.lists.append((k, table))
        self._indices = [SectorIndex(sectors) for _, sectors in self.lists]

    def find(self, name: str) -> set[Key]:
        """A spreadsheet drops the zero of the code 01, and that is put right."""
        for look_up in (SectorIndex.find, SectorIndex.find_number):
            found = {
                (k, sectors.labels[node])
                for (k, sectors), index in zip(self.lists, self._indices, strict=True)
                if name and (node := look_up(index, name)) is not None
            }
            if found:
                return found
        return set()

    def nearest(self, name: str) -> str:
        known = [n for _, each in self.lists for n in (*each.labels, *(each.codes or ()))]
        return "".join(get_close_matches(name, known, 1))

    def are_all_in(self, listed: set[Key]) -> bool:
        """Whether every list of names that the lines draw on is there in full."""
        shares = [[(k, label) in listed for label in each.labels] for k, each in self.lists]
        return all(all(share) for share in shares if any(share))


def _sectors_of(table: Problem, question: Question) -> Problem:
    if question.region is not None and question.region in region_names(table):
        return ungrouped(table, replace(question, aggregate=()))
    return kinds_of_sector(table)  # the region may be one that this very file makes


def _interpret(lines: list[Line], names: _Names) -> Concordance:
    width = max(len(line.cells) for line in lines)
    lines = [Line(line.number, (*line.cells, *[""] * (width - len(line.cells)))) for line in lines]
    hits = [[names.find(cell) for cell in line.cells] for line in lines]
    if not any(map(any, hits)):
        name = next(cell for cell in lines[-1].cells if cell)
        raise InputError(f"No line names a sector of the table. {_unknown(lines[-1], name, names)}")
    header, start, notes = _header(lines, hits, names)
    lines, hits = lines[start:], hits[start:]
    naming, grouping = _columns(lines, hits, header)
    listed: dict[Key, tuple[int, str]] = {}
    unknown: list[tuple[Line, str]] = []
    for line, found in zip(lines, hits, strict=True):
        name = next((line.cells[k] for k in naming if line.cells[k]), "")
        group = line.cells[grouping]
        if not name:
            raise InputError(f"Line {line.number} has no sector.")
        if not (keys := _sectors_named(line, [found[k] for k in naming])):
            unknown.append((line, name))
        elif not group:
            raise InputError(
                f"Line {line.number} gives “{elide(name, 60)}” no group; write one on every "
                "line, or leave the line out."
            )
        for key in sorted(keys):
            number, earlier = listed.setdefault(key, (line.number, group))
            if earlier != group:
                raise InputError(
                    f"Lines {number} and {line.number} put “{elide(key[1], 60)}” into both "
                    f"“{elide(earlier)}” and “{elide(group)}”; a sector cannot be split."
                )
    if unknown and not names.are_all_in(set(listed)):  # it may be a slip for one that is missing
        raise InputError(_unknown(*unknown[0], names))
    if unknown:
        passed = some_labels([name for _, name in unknown])
        notes.append(Note(f"Passed over {count(len(unknown), 'line')} of other sectors: {passed}."))
    _check_spelling(list(listed.values()))
    pairs = tuple(
        tuple((label, group) for (table, label), (_, group) in listed.items() if table == k)
        for k in range(names.tables)
    )
    return Concordance(pairs, tuple(notes))


def _header(
    lines: list[Line], hits: list[list[set[Key]]], names: _Names
) -> tuple[tuple[str, ...], int, list[Note]]:
    """The headings if there are any, how many lines come ahead of the sectors, and notes."""
    start = 0
    while not any(hits[start]) and sum(map(bool, lines[start].cells)) == 1:  # a title
        start += 1
    first = lines[start]
    words = [folded(cell).replace("_", " ") for cell in first.cells if cell]
    later = {cell for line in lines[start + 1 :] for cell in line.cells}
    if any(hits[start]) or later.intersection(filter(None, first.cells)):
        return (), start, []
    # “Sector 13” is rather a slip than a heading.
    short = all(len(word.split()) <= 3 and not re.search(r" \d", word) for word in words)
    if short and 2 * sum(bool(_HEADING.search(word)) for word in words) > len(words):
        return first.cells, start + 1, []
    if any(names.nearest(cell) for cell in first.cells if cell):
        return (), start, []  # a misspelt sector, which is refused with the others
    shown = elide(", ".join(filter(None, first.cells)), 60)
    taken = doubt(f"Line {first.number}, “{shown}”, names no sector and was taken as a header.")
    return first.cells, start + 1, [taken]


def _columns(
    lines: list[Line], hits: list[list[set[Key]]], header: tuple[str, ...]
) -> tuple[list[int], int]:
    """The columns that name the sector, the surest first, and the column of the groups."""
    cells = list(zip(*(line.cells for line in lines), strict=True))
    filled = [k for k, column in enumerate(cells) if any(column)]
    if len(filled) < 2:
        raise InputError(f"Line {lines[0].number} has a sector but no group beside it.")
    headed = [k for k in filled if header and _GROUP_HEADING.fullmatch(folded(header[k]))]
    reach = {k: len({frozenset(row[k]) for row in hits if row[k]}) for k in filled}
    main = max(filled, key=lambda k: ([k] != headed, reach[k], -k))

    def agrees(k: int) -> bool:
        """Whether the column names the same sectors, as labels do beside codes."""
        both = [bool(row[k] & row[main]) for row in hits if row[k] and row[main]]
        own = len(set(cells[k]) - {""}) >= 0.8 * len(set(cells[main]) - {""})
        return own and bool(both) and sum(both) >= 0.8 * len(both)

    others = [k for k in filled if k != main]
    twins = [k for k in others if agrees(k) and [k] != headed]
    if twins == others:  # groups that are named after their only sectors
        twins.pop()
    naming = sorted([main, *twins], key=lambda k: -_length(cells[k]))
    rest = headed if len(headed) == 1 else [k for k in others if k not in twins]
    return naming, _group_column(rest, cells, header)


def _group_column(rest: list[int], cells: list[tuple[str, ...]], header: tuple[str, ...]) -> int:
    """Beside a column that makes groups, one that differs on every line only describes."""
    joining = [k for k in rest if len(set(cells[k])) < len(cells[k])] or rest
    # A group's code and its name divide the lines in the same way.
    if len({tuple(map(cells[k].index, cells[k])) for k in joining}) > 1:
        named = [f"“{elide(header[k])}”" if header and header[k] else str(k + 1) for k in joining]
        raise InputError(
            f"The columns {listing(named)} could each be the groups; keep one of them, or give "
            "it the heading “group”."
        )
    if len(joining) > 1 and len(set(cells[joining[0]])) == len(cells[joining[0]]):
        return joining[-1]
    return max(joining, key=lambda k: _length(cells[k]))


def _length(cells: Sequence[str]) -> int:
    return sum(map(len, cells))


def _sectors_named(line: Line, found: list[set[Key]]) -> set[Key]:
    """A label tells before a code does, which two classifications may both use."""
    naming = [keys for keys in found if keys]
    for keys in naming[1:]:
        if not keys & naming[0]:
            first, second = (elide(min(each)[1], 60) for each in (naming[0], keys))
            raise InputError(f"Line {line.number} names two sectors, “{first}” and “{second}”.")
    return naming[0] if naming else set()


def _unknown(line: Line, name: str, names: _Names) -> str:
    hint = f"; the nearest is “{near}”" if (near := names.nearest(name)) else ""
    return (
        f"Line {line.number} names “{elide(name, 60)}”, which is no sector's label or code{hint}."
    )


def _check_spelling(groups: list[tuple[int, str]]) -> None:
    seen: dict[str, tuple[int, str]] = {}
    for number, group in groups:
        first, spelt = seen.setdefault(folded(group), (number, group))
        if spelt != group:
            raise InputError(
                f"Lines {first} and {number} have the groups “{elide(spelt)}” and "
                f"“{elide(group)}”; spell them alike if they are one, and otherwise further apart."
            )
