"""Where a square of sectors lies in a grid, and what lies around it."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from lopviz.formats.figures import EMPTY, PLACEHOLDER
from lopviz.formats.tables.grid import Grid
from lopviz.problem import InputError
from lopviz.source.area import Area

_REACH = 8  # how far labels are looked for, from the figures


@dataclass(eq=False)
class Axis:
    """The rows of a block, or its columns. A line is a row in the first case, else a column."""

    grid: Grid
    down: bool
    lines: list[int]  # of the sectors, in the order of the rows
    label_lines: list[int] = field(default_factory=list)  # the matched one first
    extent: range = range(0)  # the lines of the whole table: margins too, but no labels
    common: frozenset[int] = frozenset()  # label lines that say the same of all, such as a year
    shared: frozenset[int] = frozenset()  # lines of other blocks that have the same labels
    groups: frozenset[int] = frozenset()  # label lines that head several lines at a time
    totals: frozenset[int] = frozenset()  # lines whose labels agree, but which sum others
    _span: tuple[list[int], tuple[int, int]] | None = None

    @property
    def span(self) -> tuple[int, int]:
        """The first and the last of the sectors' lines."""
        if self._span is None or self._span[0] is not self.lines:
            self._span = self.lines, (min(self.lines), max(self.lines))
        return self._span[1]

    def with_lines(self, lines: list[int]) -> Axis:
        return replace(self, lines=lines)

    def label(self, line: int, label_line: int) -> str:
        if self.down:
            return self.grid.label(line, label_line)
        return self.grid.label(label_line, line)

    def labels(self, line: int) -> list[str]:
        """All that a line is called: its code, its name and so on."""
        own = [(at, text) for at in self.label_lines if (text := self.label(line, at))]
        own = [(at, text) for at, text in own if at not in self.common]
        # The heading of a group is no name of its first line, if that has a name.
        if self.groups and any(
            at not in self.groups and not t.isupper() and t[-1].isalpha() for at, t in own
        ):
            return [text for at, text in own if at not in self.groups]
        return [text for _, text in own]

    def label_lists(self, merged: bool = True) -> list[list[str]]:
        """For each line of labels, what it calls the sectors.

        A `merged` cell holds its text in the first place only, and is repeated in the others.
        """
        lists = [[self.label(line, at) for line in self.lines] for at in self.label_lines]
        telling = any(all(labels) and len(set(labels)) == len(labels) for labels in lists)
        for k, at in enumerate(self.label_lines):
            if merged and not all(lists[k]) and (at in self.groups or not telling):
                span = range(self.span[0], self.span[1] + 1)
                filled = fill_down([self.label(line, at) for line in span])
                lists[k] = [filled[line - span.start] for line in self.lines]
        return lists

    def with_figures(self, crossing: Sequence[int]) -> list[int]:
        """The lines of the table that have a figure in one of the other axis's lines."""
        figures = self.grid.figures if self.down else self.grid.figures.T
        found = figures[self.extent.start : self.extent.stop][:, crossing].any(axis=1)
        return (np.flatnonzero(found) + self.extent.start).tolist()

    def find_label_lines(self, before: int, matched: int | None = None) -> None:
        """Take the lines ahead of the figures, which start at `before`, that hold labels."""
        kinds = self.grid.kinds if self.down else self.grid.kinds.T
        near = before if matched is None else matched
        reach = {*range(max(near - _REACH, 0), min(near + _REACH, before))}
        self.label_lines = [] if matched is None else [matched]
        strangers = 0
        for at in sorted(reach - {matched}, reverse=True):
            cells = kinds[self.lines, at]
            filled = int(((cells != EMPTY) & (cells != PLACEHOLDER)).sum())
            labels = [self.label(line, at) for line in self.lines]
            texts = (self.grid.texts if self.down else self.grid.texts.T)[self.lines, at].sum()
            if filled and not texts and not _are_codes(labels):
                strangers += at < near
                if strangers == 3:
                    break  # the figures of another table
            elif filled >= min(2, len(self.lines)):
                self.label_lines.append(at)
                if len(labels) > 1 and labels[0] and len(set(labels[: len(labels) // 2 + 1])) == 1:
                    self.common |= {at}
                if filled <= 0.6 * len(self.lines):
                    self.groups |= {at}
        self.label_lines[matched is not None :] = sorted(self.label_lines[matched is not None :])


@dataclass(eq=False)
class Block:
    rows: Axis
    columns: Axis
    doubts: list[str] = field(default_factory=list)  # what the user should check
    matched: bool = False  # whether labels that agree pointed to it
    chosen: bool = False  # by the user, who is not second-guessed
    guessed: frozenset[int] = frozenset()  # rows whose column has another label
    fault: InputError | None = None  # why rows and columns cannot be paired

    @property
    def grid(self) -> Grid:
        return self.rows.grid

    @property
    def n(self) -> int:
        return len(self.rows.lines)

    @property
    def area(self) -> Area:
        rows, columns = self.rows.lines, self.columns.lines
        return Area(min(rows), min(columns), max(rows), max(columns))

    def add(self, pairs: Sequence[tuple[int, int]]) -> None:
        """Take as sectors some rows and columns that the search for equal labels did not pair."""
        both = sorted([*zip(self.rows.lines, self.columns.lines, strict=True), *pairs])
        self.rows.lines, self.columns.lines = [row for row, _ in both], [c for _, c in both]
        self.guessed |= {row for row, _ in pairs}

    def mark_totals(self, members: Collection[int]) -> None:
        """Remember that these lines are sums, for when they are no longer among the sectors."""
        for axis in (self.rows, self.columns):
            axis.totals |= frozenset(axis.lines[k] for k in members)

    def keep(self, members: Sequence[int]) -> None:
        for axis in (self.rows, self.columns):
            axis.lines = [axis.lines[k] for k in members]

    def left_out(self, axis: Axis) -> list[int]:
        """The lines of the table along `axis` that hold figures but are no sectors."""
        other = self.columns if axis is self.rows else self.rows
        taken = {*axis.lines, *axis.shared, *other.label_lines}
        return [line for line in axis.with_figures(other.lines) if line not in taken]


def fill_down(labels: Sequence[str]) -> list[str]:
    filled: list[str] = []
    for label in labels:
        filled.append(label or "".join(filled[-1:]))
    return filled


def _are_codes(labels: list[str]) -> bool:
    """Numbers that label: one for all, such as a year, or rising ones."""
    if len(set(labels)) == 1:
        return len(labels) == 1 or len(labels[0]) == 4 or (len(labels) > 4 and labels[0] != "0")
    numbers = [int(label) for label in labels if label.isdecimal() and len(label) < 12]
    if len(numbers) < 0.8 * len(labels):
        return False
    steps = np.diff(numbers)
    padded = any(len(label) > 1 and label[0] == "0" for label in labels)
    counting = (steps == 1).all() and (len(numbers) > 3 or numbers[0] == 1)
    return padded or bool(counting or (len(numbers) > 5 and (steps > 0).all()))
