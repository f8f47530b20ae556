"""Seeing a grid as records, one a row, and finding the columns for from, to and value."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from lopviz.formats.delimited import COMMENTS
from lopviz.formats.ends import role
from lopviz.formats.figures import EMPTY, Cell
from lopviz.formats.labels import label_of
from lopviz.formats.tables.grid import Grid
from lopviz.formats.tables.keys import loose, match_labels
from lopviz.problem import MAX_SECTORS, InputError, Ints
from lopviz.text import elide, listing

_VALUE = re.compile(r"\b(?:value|values|val|weight|flow|amount|wert|valeur|valor|valore)\b|値|額")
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

    def cells(self, column: int) -> list[Cell]:
        rows = self.grid.rows
        if self.grid.lengths[self.rows].min() > column:
            return [rows[row][column] for row in self.rows]
        return [self.grid.cell(row, column) for row in self.rows]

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
            first = np.unique(codes, return_index=True)[1]
            for column in sorted({*range(len(self.names))} - {*taken}):
                others, own = self.coded(column)
                if 2 * len(others) > len(labels) and (own[first][codes] == own).all():
                    lines.append([others[k] for k in own[first]])
            self._aliases[end] = [list(entry) for entry in zip(*lines, strict=True)]
        return self._aliases[end]

    def respell(self, ends: tuple[int, int]) -> list[str]:
        """Take “MINING” for “Mining”, unless some pair would then repeat. Gives those changed."""
        changed, coded = [], {}
        for end in ends:
            labels, codes = self.coded(end)
            keys = [unicodedata.normalize("NFKC", label).casefold().rstrip(".") for label in labels]
            keys = [" ".join(key.split()) for key in keys]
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

    def column(self, name: str) -> int:
        for same in (str, loose):
            for k, own in enumerate(self.names):
                if same(own) == same(name):
                    return k
        if name.isdecimal() and 1 <= int(name[:9]) <= len(self.names):
            return int(name) - 1
        names = listing([f"“{elide(own)}”" for own in self.names])
        raise InputError(f"There is no column “{name}”; there are {names}.")

    @property
    def names_ends(self) -> bool:
        """Whether the header has a column for from and one for to."""
        roles = {_role(name) for name in self.names}
        return {1, -1} <= roles

    @property
    def names_value(self) -> bool:
        return any(_VALUE.search(loose(name)) for name in self.names)

    def ends(self) -> tuple[int, int] | None:
        """The two columns whose labels agree the most, from first."""
        sample = self.rows[:: max(len(self.rows) // 20_000, 1)]
        possible = [
            k
            for k, name in enumerate(self.names)
            if (_role(name) or not _VALUE.search(loose(name)))
            and 2 <= len({self.grid.cell(row, k) for row in sample}) <= _MAX_LABELS
            and len(self.coded(k)[0]) <= _MAX_LABELS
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

    def values(self, ends: Sequence[int]) -> list[int]:
        """The column of figures; or several, if each is a year."""
        numeric = [k for k in range(len(self.names)) if k not in ends and self.is_numeric(k)]
        years = [k for k in numeric if re.fullmatch(r"(19|20)\d\d", self.names[k])]
        if years or not numeric:
            return years

        def merit(k: int) -> tuple[bool, int, int]:
            variety = len({self.grid.cell(row, k) for row in self.rows[:2000]})
            return bool(_VALUE.search(loose(self.names[k]))), variety, k

        return [max(numeric, key=merit)]


def as_records(grid: Grid) -> Records | None:
    """The rows from the first full one on, without titles, comments and footnotes."""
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
    named = {1, -1} <= set(map(_role, labels))
    if len(rows) > 1 and (named or (grid.texts[first] & numeric).any()):
        return Records(grid, first, rows[1:].tolist(), labels)
    return Records(grid, None, rows.tolist(), [str(k + 1) for k in range(width)])


def distinct(values: Ints) -> Ints:
    """As np.unique, which is many times slower on a million different integers."""
    ordered = np.sort(values)
    return ordered[np.r_[True, ordered[1:] != ordered[:-1]]]


def _role(name: str) -> int:
    return role(name, in_table=True)
