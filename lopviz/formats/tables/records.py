"""Seeing a grid as records, one a row, and finding the columns for from, to and value."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from lopviz.formats.columns import find_columns
from lopviz.formats.delimited import COMMENTS
from lopviz.formats.ends import are_supply_axes, has_both_ends, role, words_of
from lopviz.formats.figures import EMPTY, Cell
from lopviz.formats.labels import label_of, spelling_key
from lopviz.formats.tables.grid import Grid
from lopviz.formats.tables.keys import loose, match_labels
from lopviz.problem import MAX_SECTORS, Ints

_VALUE = re.compile(r"\b(?:value|values|val|weight|flow|amount|wert|valeur|valor|valore)\b|値|額")
_NO_VALUE = re.compile(r"\b(?:id|no|nr|index|code|year|time|period|date|season|round|quarter)\b")
_MAX_COLUMNS = 40
_MAX_LABELS = 3 * MAX_SECTORS


@dataclass(eq=False)
class Records:
    grid: Grid
    header: int | None
    rows: list[int]
    names: list[str]  # of the columns; their numbers where there is no header
    _coded: dict[int, tuple[list[str], Ints]] = field(default_factory=dict)
    _aliases: dict[int, list[list[str]]] = field(default_factory=dict)

    def cells(self, column: int) -> Sequence[Cell]:
        return self.grid.cells(self.rows, [column])

    def coded(self, column: int) -> tuple[list[str], Ints]:
        """A column's different labels, as they first appear, and which of them each record has."""
        if column not in self._coded:
            cells = self.cells(column)
            labels: dict[str, int] = {}
            slot = {
                cell: labels.setdefault(label_of(cell), len(labels))
                for cell in dict.fromkeys(cells)
            }
            codes = np.fromiter(map(slot.__getitem__, cells), np.intp, len(cells))
            self._coded[column] = list(labels), codes
        return self._coded[column]

    def aliases(self, end: int, taken: Sequence[int]) -> list[list[str]]:
        """Each label of a column, with what the columns not `taken` call it, such as its name."""
        if end not in self._aliases:
            labels, codes = self.coded(end)
            lines = [labels]
            first = np.unique(codes, return_index=True)[1] if len(self.names) > 3 else codes[:0]
            for column in sorted({*range(len(self.names))} - {*taken}):
                others, own = self.coded(column)
                if 2 * len(others) > len(labels) and self.follows(column, end):
                    lines.append([others[k] for k in own[first]])
            self._aliases[end] = [list(entry) for entry in zip(*lines, strict=True)]
        return self._aliases[end]

    def follows(self, column: int, end: int) -> bool:
        """Whether records with the same label in `end` all have the same in `column`."""
        (labels, codes), own = self.coded(end), self.coded(column)[1]
        usual = np.empty(len(labels), np.intp)
        usual[codes] = own
        return bool((usual[codes] == own).all())

    def respell(self, ends: tuple[int, int]) -> list[str]:
        """Take “MINING” for “Mining”, unless some pair would then repeat. Gives those changed."""
        changed, coded = [], {}
        for end in ends:
            labels, codes = self.coded(end)
            keys = list(map(spelling_key, labels))
            usual = {keys[k]: labels[k] for k in np.argsort(np.bincount(codes), kind="stable")}
            slots = {key: k for k, key in enumerate(dict.fromkeys(keys))}
            changed += [
                label for label, key in zip(labels, keys, strict=True) if usual[key] != label
            ]
            coded[end] = (
                [usual[key] for key in slots],
                np.array([slots[key] for key in keys])[codes],
            )

        def pairs(columns: dict[int, tuple[list[str], Ints]]) -> int:
            (_, tails), (across, heads) = (columns[end] for end in ends)
            return len(distinct(tails * len(across) + heads))

        if not changed or pairs(coded) < pairs(self._coded):
            return []
        self._coded |= coded
        return changed

    def is_numeric(self, column: int) -> bool:
        rows = self.rows[:2000]
        return bool(self.grid.figures[rows, column].sum() > 4 * self.grid.texts[rows, column].sum())

    def column(self, reference: str) -> int:
        return find_columns(
            self.names if self.header is not None else [""] * len(self.names), reference
        )[0]

    @property
    def names_ends(self) -> bool:
        """Whether the header has a column for from and one for to."""
        return has_both_ends(self.names, in_table=True)

    @property
    def is_supply_or_use(self) -> bool:
        """Whether the header has products and industries, and both come again and again."""
        return any(
            are_supply_axes(self.names[a], self.names[b]) and self._recur(a) and self._recur(b)
            for a, b in combinations(range(len(self.names)), 2)
        )

    def ends(self, taken: Sequence[int] = ()) -> tuple[int, int] | None:
        """The two columns whose labels agree the most, from first, among those not `taken`."""
        sample = self.rows[:: max(len(self.rows) // 20_000, 1)]
        possible = [
            k
            for k, name in enumerate(self.names)
            if k not in taken
            and (_role(name) or not _VALUE.search(loose(name)))
            and 2 <= len(set(self.grid.cells(sample, [k]))) <= _MAX_LABELS
            and len(self.coded(k)[0]) <= _MAX_LABELS
            and (_role(name) or not self.is_numeric(k) or self._recur(k))
        ]
        scores = {}
        for a, b in combinations(possible[:16], 2):
            (down, first), (across, second) = self.coded(a), self.coded(b)
            roles = _role(self.names[a]) - _role(self.names[b])
            if len(distinct(first * len(across) + second)) <= max(len(down), len(across)):
                continue  # a code and its name, not two ends
            common = len(match_labels(down, across))
            if common >= 2 and 5 * common >= max(len(down), len(across)):
                leading = self.header is None and (a, b) == (0, 1)
                scores[(b, a) if roles < 0 else (a, b)] = (leading, abs(roles) == 2, common)
        return max(scores, key=scores.__getitem__, default=None)

    def _recur(self, column: int) -> bool:
        """Labels do, and figures seldom."""
        return 1.4 * len(self.coded(column)[0]) <= len(self.rows)

    def direction(self, ends: tuple[int, int]) -> int:
        """Positive if the header says that the first column supplies, negative if the second."""
        return _role(self.names[ends[0]]) - _role(self.names[ends[1]])

    def are_in_order(self, ends: tuple[int, int]) -> bool:
        """Whether the header only counts the two, as i and j or Var1 and Var2 do, or is none."""
        first, second = (words_of(self.names[end]) for end in ends)
        differing = [(a, b) for a, b in zip(first, second, strict=False) if a != b]
        counted = len(first) == len(second) and len(differing) == 1
        repeated = not differing and len(second) - len(first) in (0, 1, 2)  # sector, sector.1
        return self.header is None or repeated or (counted and differing[0][0] < differing[0][1])

    @property
    def years(self) -> list[int]:
        """The columns that each hold a year's figures."""
        return [k for k, name in enumerate(self.names) if re.fullmatch(r"(19|20)\d\d", name)]

    def values(self, ends: Sequence[int]) -> list[int]:
        """The columns that may hold the figures, the likeliest first."""
        rows = self.rows[:: len(self.rows) // 2000 + 1]
        figures, texts = (cells[rows].sum(axis=0) for cells in (self.grid.figures, self.grid.texts))
        numeric = [k for k in range(len(self.names)) if k not in ends and figures[k] > texts[k]]
        named = [k for k in numeric if _VALUE.search(loose(self.names[k]))]
        if len(numeric) == 1 and len(self.names) == 3:
            return numeric
        cells = {k: [self.grid.cell(row, k) for row in rows] for k in (*ends, *numeric)}
        variety = {k: len(set(column)) for k, column in cells.items()}

        def is_label(k: int) -> bool:
            """An id, a year, the number of a record or the code of a sector."""
            first = [self.grid.label(row, k) for row in self.rows[:20]]
            counts = all(map(str.isdecimal, first)) and first == [
                str(int(first[0]) + step) for step in range(len(first))
            ]
            follows = any(
                len(set(zip(cells[e], cells[k], strict=True))) == variety[e] for e in ends
            )
            return counts or follows or bool(_NO_VALUE.search(words_of(self.names[k])))

        return sorted(named or [k for k in numeric if not is_label(k)], key=lambda k: -variety[k])


def as_records(grid: Grid, wanted: Sequence[str] = ()) -> Records | None:
    """The rows from the first full one on, without titles, comments and footnotes.

    A first row that has one of the `wanted` names is the header.
    """
    used = grid.kinds != EMPTY
    counts = used.sum(axis=1)
    for row in np.flatnonzero(grid.texts[:, :1].any(axis=1)).tolist():
        if str(grid.rows[row][0]).startswith(COMMENTS):
            counts[row] = 0
    if not (counts > 1).any():
        return None
    usual = int(np.bincount(counts[counts > 1]).argmax())
    rows = np.flatnonzero(counts >= max(2, usual - 1 - usual // 4))
    rows = rows[int((counts[rows] >= usual).argmax()) :]
    numeric_rows = grid.figures[rows].sum(axis=1)
    last_part = int(np.flatnonzero(np.r_[2, np.diff(rows)] > 1)[-1])
    if numeric_rows[:last_part].any() and not numeric_rows[last_part:].any():
        rows = rows[:last_part]  # footnotes, after a blank line
    width = int(np.flatnonzero(used[rows].any(axis=0))[-1]) + 1
    if width > _MAX_COLUMNS:
        return None
    first, body = int(rows[0]), rows[1:2000]
    numeric = grid.figures[body].sum(axis=0) > 4 * grid.texts[body].sum(axis=0)
    labels = [grid.label(first, column) for column in range(width)]
    asked = {words_of(name) for name in wanted if not name.isdecimal()}
    named = has_both_ends(labels, in_table=True) or not asked.isdisjoint(map(words_of, labels))
    if len(rows) > 1 and (named or (grid.texts[first] & numeric).any()):
        return Records(grid, first, rows[1:].tolist(), labels)
    return Records(grid, None, rows.tolist(), [str(k + 1) for k in range(width)])


def distinct(values: Ints) -> Ints:
    """As np.unique, which is many times slower on a million different integers."""
    ordered = np.sort(values)
    return ordered[np.r_[True, ordered[1:] != ordered[:-1]]]


def _role(name: str) -> int:
    return role(name, in_table=True)
