"""Inequalities on the LP's variables, as a sparse matrix stored row by row."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lopviz.polyhedra.batch import entries_of, starts_of
from lopviz.problem import Flags, Floats, Ints


@dataclass(frozen=True, eq=False)
class Rows:
    """Σ value · x[column] ≤ upper; row k has the entries from `starts[k]` on, no column twice."""

    starts: Ints
    columns: Ints
    values: Floats
    upper: Floats

    @classmethod
    def none(cls) -> Rows:
        return cls(np.zeros(1, np.int64), np.empty(0, np.intp), np.empty(0), np.empty(0))

    @classmethod
    def summed(cls, owners: Ints, columns: Ints, values: Floats, upper: Floats) -> Rows:
        """From entries in any order; those of one row and column add up."""
        width = int(columns.max(initial=0)) + 1
        keys, slot = np.unique(owners * width + columns, return_inverse=True)
        sums = np.bincount(slot, values, len(keys)).astype(float)
        keys, sums = keys[sums != 0], sums[sums != 0]
        return cls(
            starts_of(np.bincount(keys // width, minlength=len(upper))), keys % width, sums, upper
        )

    def __len__(self) -> int:
        return len(self.upper)

    @cached_property
    def owners(self) -> Ints:
        """The row of each entry."""
        return np.repeat(np.arange(len(self)), np.diff(self.starts))

    def followed_by(self, more: Rows) -> Rows:
        return Rows(
            np.concatenate([self.starts, self.starts[-1] + more.starts[1:]]),
            np.concatenate([self.columns, more.columns]),
            np.concatenate([self.values, more.values]),
            np.concatenate([self.upper, more.upper]),
        )

    def take(self, indices: Ints) -> Rows:
        starts, entries = entries_of(self.starts, indices)
        return Rows(starts, self.columns[entries], self.values[entries], self.upper[indices])

    def compacted(self, size: int) -> tuple[Ints, Rows]:
        """Those of `size` variables that are in a row, and the rows on just them."""
        used = np.zeros(size, bool)
        used[self.columns] = True
        variables, places = np.flatnonzero(used), np.empty(size, np.intp)
        places[variables] = np.arange(len(variables))
        return variables, self._like(places[self.columns], self.upper)

    def with_upper(self, upper: Floats) -> Rows:
        return self._like(self.columns, upper)

    def _like(self, columns: Ints, upper: Floats) -> Rows:
        rows = Rows(self.starts, columns, self.values, upper)
        vars(rows)["owners"] = self.owners  # or they would be worked out again
        return rows

    def can_be_broken(self, lower: Floats, upper: Floats) -> Flags:
        """Whether any x within these bounds breaks the row."""
        worst = np.where(self.values > 0, upper[self.columns], lower[self.columns])
        return self.row_sums(self.values * worst) > self.upper

    def row_sums(self, terms: Floats) -> Floats:
        return np.asarray(np.bincount(self.owners, terms, len(self)), float)

    def slack(self, x: Floats) -> Floats:
        return self.upper - self.row_sums(self.values * x[self.columns])

    def combined(self, multipliers: Floats, size: int) -> Floats:
        """The left-hand side of the rows' sum, each taken `multipliers` times."""
        terms = self.values * multipliers[self.owners]
        return np.asarray(np.bincount(self.columns, terms, size), float)
