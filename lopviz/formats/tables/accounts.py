"""What the figures around a block say: which lines are margins, and which is total output.

An input-output table keeps accounts. Totals are sums, final uses buy no value added, and in a
symmetric table each sector's inputs equal its sales. These tests need no language.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

import numpy as np

from lopviz.formats.tables import words
from lopviz.formats.tables.naming import quoted
from lopviz.formats.tables.sums import agree, rounding_of
from lopviz.problem import Floats

_COMPARED = 40  # lines of each axis that are tried as total output
_PARTS = 24  # margins that a subtotal of margins may have
_DENSE = 0.75  # the share of the sectors that have value added, or final demand


class Where(Enum):
    AHEAD = auto()
    AMONG = auto()
    AFTER = auto()
    ANYWHERE = auto()  # records have no order


@dataclass(frozen=True, eq=False)
class Margin:
    """A row or column that was not taken as a sector."""

    line: int
    labels: Sequence[str]
    place: str  # “row 90”, “column BV”
    where: Where
    values: Floats  # one for each of the sectors that the accounts are kept for
    is_total: bool = False  # whether it is already known to add up some of the sectors
    in_series: bool = False  # whether its code goes on from the sectors', as P6 from P1 to P5

    @property
    def is_expected(self) -> bool:
        """Whether its name is that of a margin."""
        return not self.in_series and words.is_expected(self.labels)

    def __str__(self) -> str:
        return quoted(self.labels) if self.labels else self.place


@dataclass(frozen=True, eq=False)
class Side:
    """The rows around a block, or the columns, in the file's order."""

    margins: Sequence[Margin]
    inner: Floats  # what the sectors' own lines add up to
    slack: float  # by how much rounding may have put a sum off

    def same(self, first: Floats, second: Floats) -> bool:
        return agree(first, second, self.slack)

    @cached_property
    def sums(self) -> frozenset[Margin]:
        """Those that are called a total, or add up the sectors or other margins."""
        found: set[Margin] = set()
        parts: list[Floats] = []
        weights: list[float] = []
        running = self.inner
        everything = self.inner + sum(margin.values for margin in self.margins)
        whole = float(everything.sum())
        for margin in self.margins:
            values, weight = margin.values, float(margin.values.sum())
            guesses = [running, self.inner]
            if _near(weight, whole - weight):
                guesses.append(everything - values)
            recent = 0.0
            for size, part in enumerate(weights[: -_PARTS - 1 : -1], 1):
                recent += part
                if size > 1 and _near(weight, recent):
                    guesses.append(np.sum(parts[-size:], axis=0))
            named = words.is_total(margin.labels) or words.output_rank(margin.labels)
            named = named or margin.is_total
            if named or any(_near(weight, g.sum()) and self.same(values, g) for g in guesses):
                found.add(margin)
            elif values.any():
                parts.append(values)
                weights.append(weight)
                running = running + values
        return frozenset(found)

    @cached_property
    def parts(self) -> list[Margin]:
        return [margin for margin in self.margins if margin not in self.sums]

    @cached_property
    def grand_total(self) -> Floats:
        return self.inner + sum(margin.values for margin in self.parts)

    @cached_property
    def unknown(self) -> list[Margin]:
        """Those that neither a name, nor a sum, nor their place shows to be margins."""
        found = []
        for margin in self.margins:
            if margin not in self.sums and not margin.is_expected:
                found.append(margin)
            elif margin.where is Where.AFTER:
                break  # no sector follows a margin that follows the sectors
        if found and self._is_whole_without(found):
            return [margin for margin in found if margin.where is Where.AMONG]
        return found

    def _is_whole_without(self, lines: list[Margin]) -> bool:
        """Whether a total sums the sectors, and would fit no better with one of these lines."""
        for total in self.sums:
            if self.same(total.values, self.inner):
                rest = total.values - self.inner
                miss = np.abs(rest).sum()
                if all(np.abs(rest - line.values).sum() >= miss for line in lines):
                    return True
        return False

    def counts_as_sectors(self, lines: list[Margin]) -> bool:
        """Whether a total sums these lines with the sectors, and other margins lie outside it."""
        together = self.inner + sum(margin.values for margin in lines)
        outside = len(self.parts) > len(lines)
        return outside and any(self.same(total.values, together) for total in self.sums)


class Accounts:
    """The margins of a block, as far as a sample of its sectors shows them.

    `bought` has a column for each sampled sector and `sold` a row; `own` is their diagonal.
    `corner` gives the cells where some of the margins' rows and columns cross.
    """

    def __init__(
        self,
        bought: Floats,
        sold: Floats,
        own: Floats,
        rows: Sequence[Margin],
        columns: Sequence[Margin],
        corner: Callable[[list[int], list[int]], Floats],
    ) -> None:
        self.bought, self.sold, self.own, self._corner = bought, sold, own, corner
        self.n = len(bought)
        slack = rounding_of(bought) * (self.n + 1)
        self.rows = Side(rows, bought.sum(axis=0), slack)
        self.columns = Side(columns, sold.sum(axis=1), slack)

    def crossing(self, rows: Sequence[Margin], columns: Sequence[Margin]) -> Floats:
        return self._corner([row.line for row in rows], [column.line for column in columns])

    @cached_property
    def is_balanced(self) -> bool:
        """Whether each sector's inputs equal its sales, as only in a symmetric table."""
        if self.balancing:
            return True
        both = self.rows.parts and self.columns.parts
        return bool(both) and self.rows.same(self.rows.grand_total, self.columns.grand_total)

    @cached_property
    def balancing(self) -> list[Margin]:
        """The lines that could be output and equal a line, or the total, of the other axis."""
        found = []
        for side, other in ((self.rows, self.columns), (self.columns, self.rows)):
            totals = [line.values for line in other.margins[-_COMPARED:]]
            totals += [other.grand_total] if other.parts else []
            weights = [float(total.sum()) for total in totals]
            for line in side.margins[-_COMPARED:]:
                weight = float(line.values.sum())
                near = (t for t, w in zip(totals, weights, strict=True) if _near(weight, w))
                if any(side.same(line.values, t) for t in near) and self.could_be_output(line):
                    found.append(line)
        return found

    def could_be_output(self, line: Margin) -> bool:
        """Output covers what a sector buys, and is more than the sum of its row or column."""
        values, used, supplied = line.values, self.rows.inner, self.columns.inner
        if not values.any() or (values >= 0.99 * used).mean() < _DENSE:
            return False
        if self.rows.same(used, supplied):  # a closed system, where the sums are all there is
            return bool(words.output_rank(line.labels)) or values.sum() > 1.01 * used.sum()
        return not self.rows.same(values, used) and not self.rows.same(values, supplied)

    @cached_property
    def called_output(self) -> list[Margin]:
        """The lines that bear the name of total output, the plainest name first."""
        lines = (*self.rows.margins, *self.columns.margins)
        named = [line for line in lines if words.output_rank(line.labels) and line.values.any()]
        return sorted(named, key=lambda m: (-words.output_rank(m.labels), m.where is Where.AHEAD))

    @cached_property
    def output(self) -> Margin | None:
        """A line of that name which the figures bear out; failing that, one that balances."""
        named = list(filter(self.could_be_output, self.called_output[:_COMPARED]))
        proved = [line for line in named if line in self.balancing]
        margins = [*self.rows.margins, *self.columns.margins]
        sole = [line for line in margins if len(margins) == 1 and not line.labels]
        lines = [*proved, *named, *self.balancing, *filter(self.could_be_output, sole)]
        return next(iter(lines), None)

    @cached_property
    def value_added(self) -> Margin | None:
        """The heaviest row that most sectors have a figure in, and most other columns do not."""
        dense = [row for row in self.rows.parts if np.mean(row.values != 0) >= _DENSE]
        dense.sort(key=lambda row: -abs(row.values.sum()))
        for row in dense:
            if words.is_value_added(row.labels):
                return row
        others = [column for column in self.columns.parts if column.values.any()]
        if others and self.has_diagonal:  # else a sector's own cell would pass for such a gap
            for row in dense[:_COMPARED]:
                if (
                    not words.is_expected(row.labels)
                    and np.mean(self.crossing([row], others) == 0) > 0.5
                ):
                    return row
        return None

    @property
    def has_diagonal(self) -> bool:
        return bool(np.mean(self.own != 0) >= 0.5)

    @cached_property
    def producers(self) -> list[Margin]:
        """The unknown columns that add value, as sectors do and final uses do not."""
        unknown = self.columns.unknown
        if self.value_added is None or not unknown:
            return []
        added = self.crossing([self.value_added], unknown)[0]
        return [column for column, value in zip(unknown, added, strict=True) if value]

    @cached_property
    def strays(self) -> tuple[list[Margin], list[Margin]]:
        """The unknown rows and columns whose figures could be a sector's."""
        rows, columns = (
            [line for line in side.unknown if line.values.any() and line is not self.output]
            for side in (self.rows, self.columns)
        )
        final = [column for column in self.columns.parts if words.is_final_use(column.labels)]
        if self.value_added is not None and (rows or columns):
            final += [c for c in columns if c not in self.producers and c not in final]
            columns = [column for column in columns if column in self.producers]
            rows = [row for row in rows if row is not self.value_added]
        if rows and final and np.mean(sum(np.abs(c.values) for c in final) != 0) >= _DENSE:
            sells = np.abs(self.crossing(rows, final)).sum(axis=1)
            rows = [row for row, sold in zip(rows, sells, strict=True) if sold]
        return rows, columns

    def certain(self, side: Side) -> list[Margin]:
        """The strays that must be sectors, for all that they lack a partner."""
        strays = self.strays[side is self.columns]
        # Margins in an unknown language would be strays on the other axis too.
        other = self.rows if side is self.columns else self.columns
        many = len(strays) >= max(2, self.n / 4) and not other.unknown and not self.is_balanced
        closed = side.sums and len(side.parts) == len(strays) and not other.margins
        if (many and not closed) or (strays and side.counts_as_sectors(strays)):
            return strays
        return [line for line in strays if line.where is Where.AMONG or line in self.producers]


def _near(first: float, second: float) -> bool:
    """A quick test on the sums of two lines, ahead of comparing their cells."""
    return first != 0 and abs(first - second) <= 0.05 * abs(first)
