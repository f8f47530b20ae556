"""An instance: labelled nodes, and weights as a dense matrix or as arcs."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lopviz.notes import InputError as InputError
from lopviz.notes import Note
from lopviz.source import Source
from lopviz.source.originals import Originals
from lopviz.sums import decimal_sums

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]

MAX_SECTORS = 2_000
MAX_READ_SECTORS = 4_000  # a table that is to be reshaped may be larger than one that is solved
MAX_ARCS = 500_000
MAX_WEIGHT = 1e290  # beyond it, the sum over a table of the largest size could overflow


@dataclass(frozen=True, eq=False)
class Arcs:
    """Weighted arcs tail → head, as three arrays of one length."""

    tails: Ints
    heads: Ints
    weights: Floats

    def __len__(self) -> int:
        return len(self.tails)


class Level(NamedTuple):
    """A node of a multi-regional table. `code` is the sector's, without the region."""

    region: str
    sector: str
    code: str = ""


@dataclass(frozen=True, eq=False)
class Problem:
    """Find the ordering of the nodes that has the most weight going from earlier to later.

    Build one with `from_matrix` or `from_arcs`. The diagonal of a matrix is kept, for pictures
    and exports, and counts in no total.

    >>> problem = Problem.from_matrix([[9, 1], [4, 9]], ["coal", "steel"])
    >>> problem.total, problem.value([1, 0])
    (5.0, 4.0)
    """

    labels: tuple[str, ...]
    weights: Floats | Arcs
    name: str = ""
    codes: tuple[str, ...] | None = None  # the statistical office's code of each sector
    output: Floats | None = None  # total output of each sector
    notes: tuple[str, ...] = ()  # sentences on what was read, and how; each becomes a `Note`
    question: str = ""  # how the weights were derived, where they are not the figures as read
    source: Source = field(default_factory=Source)
    originals: Originals = field(default_factory=Originals)  # the objects behind the labels
    levels: tuple[Level, ...] | None = None  # region and sector, where the table has regions

    def __post_init__(self) -> None:
        object.__setattr__(self, "notes", self.typed_notes)
        if not self.labels:
            raise InputError("There is nothing to order: the input has no nodes.")
        label, count = Counter(self.labels).most_common(1)[0]
        if count > 1:
            raise InputError(f"The label “{label}” stands for {count} different nodes.")
        details = {"codes": self.codes, "total outputs": self.output, "regions": self.levels}
        for what, entries in details.items():
            if entries is not None and len(entries) != self.n:
                raise InputError(f"There are {len(entries)} {what} for {self.n} nodes.")
        if isinstance(self.weights, Arcs):
            self._check_arcs(self.weights)
        else:
            self._check_matrix(self.weights)

    def _check_matrix(self, matrix: Floats) -> None:
        if matrix.shape != (self.n, self.n):
            raise InputError(f"There are {self.n} labels for a matrix of {len(matrix)} rows.")
        for i, j in np.argwhere(~(np.abs(matrix) <= MAX_WEIGHT))[:1]:
            raise InputError(f"Row {i + 1}, column {j + 1} {_fault(matrix[i, j])}.")

    def _check_arcs(self, arcs: Arcs) -> None:
        _check_ends(arcs, self.n)
        for k in np.flatnonzero(~(np.abs(arcs.weights) <= MAX_WEIGHT))[:1]:
            tail, head = self.labels[arcs.tails[k]], self.labels[arcs.heads[k]]
            raise InputError(f"The arc {tail} → {head} {_fault(arcs.weights[k])}.")

    @classmethod
    def from_matrix(
        cls,
        matrix: ArrayLike,
        labels: Iterable[object] | None = None,
        *,
        limit: int = MAX_SECTORS,
        **details: Any,
    ) -> Problem:
        """Entry (i, j) counts when i stands before j. `details` are the other fields."""
        try:
            if np.iscomplexobj(matrix):
                raise TypeError
            weights = np.array(matrix, dtype=np.float64, order="C")
        except (TypeError, ValueError, OverflowError):
            raise InputError("The matrix must be rows of real numbers, of one length.") from None
        if weights.ndim != 2 or weights.shape[0] != weights.shape[1]:
            shape = " × ".join(map(str, weights.shape)) or "a single number"
            raise InputError(f"The matrix must be square, but its shape is {shape}.")
        if len(weights) > limit:
            raise InputError(f"The matrix has {len(weights):,} rows; the limit is {limit:,}.")
        weights.flags.writeable = False
        names = numbered(len(weights)) if labels is None else tuple(map(str, labels))
        return cls(names, weights, **details)

    @classmethod
    def from_arcs(
        cls,
        labels: Iterable[object],
        tails: ArrayLike,
        heads: ArrayLike,
        weights: ArrayLike | None = None,
        **details: Any,
    ) -> Problem:
        """Parallel arcs add up; self-loops are left out, with a note. Ends are indices from 0."""
        names = tuple(map(str, labels))
        n = max(len(names), 1)
        tail, head = np.asarray(tails, np.int64), np.asarray(heads, np.int64)
        weight = np.ones(len(tail)) if weights is None else np.asarray(weights, np.float64)
        _check_ends(Arcs(tail, head, weight), n)
        proper = tail != head
        keys, slot = np.unique((tail * n + head)[proper], return_inverse=True)
        summed = decimal_sums(slot, weight[proper], len(keys))
        notes = list(details.pop("notes", ()))
        if loops := int((~proper).sum()):
            notes.append(f"Self-loops left out of the totals: {loops:,}.")
        if parallel := len(slot) - len(keys):
            notes.append(f"Parallel arcs added to an earlier arc: {parallel:,}.")
        arcs = Arcs((keys // n).astype(np.int32), (keys % n).astype(np.int32), summed)
        return cls(names, arcs, notes=tuple(notes), **details)

    @property
    def n(self) -> int:
        return len(self.labels)

    @property
    def typed_notes(self) -> tuple[Note, ...]:
        """`notes`, under the type that tells their kinds and remedies."""
        return tuple(map(Note.of, self.notes))

    @property
    def warnings(self) -> tuple[Note, ...]:
        """The notes that tell of a doubt which could change a number."""
        return tuple(note for note in self.typed_notes if note.warning)

    @property
    def kind(self) -> Literal["matrix", "digraph"]:
        return "digraph" if isinstance(self.weights, Arcs) else "matrix"

    @cached_property
    def matrix(self) -> Floats:
        """The weights as an n × n array; refused for a digraph too large for one."""
        if not isinstance(self.weights, Arcs):
            return self.weights
        if self.n > MAX_SECTORS:
            raise InputError(
                f"This needs the digraph as a matrix, and its {self.n:,} nodes are past the "
                f"limit of {MAX_SECTORS:,}."
            )
        matrix = np.zeros((self.n, self.n))
        matrix[self.weights.tails, self.weights.heads] = self.weights.weights
        matrix.flags.writeable = False
        return matrix

    @cached_property
    def arcs(self) -> Arcs:
        """The weights as arcs; of a matrix, its non-zero entries off the diagonal."""
        if isinstance(self.weights, Arcs):
            return self.weights
        tails, heads = np.nonzero((self.weights != 0) & ~np.eye(self.n, dtype=bool))
        return Arcs(tails.astype(np.int32), heads.astype(np.int32), self.weights[tails, heads])

    @cached_property
    def total(self) -> float:
        """All weight off the diagonal."""
        return self._sum(self.arcs.weights)

    def forward(self, order: ArrayLike) -> Flags:
        """For each of `arcs`, whether it goes with `order` (node indices, first to last)."""
        position = positions(order)
        return position[self.arcs.tails] < position[self.arcs.heads]

    def value(self, order: ArrayLike) -> float:
        """The weight that goes with `order`."""
        return self._sum(self.arcs.weights[self.forward(order)])

    def _sum(self, weights: Floats) -> float:
        """Correctly rounded, so that it is the same on every machine."""
        return float(weights.sum()) if self._adds_exactly else math.fsum(weights.tolist())

    @cached_property
    def _adds_exactly(self) -> bool:
        weights = self.arcs.weights
        return bool(np.abs(weights).sum() < 2**52 and (weights == np.rint(weights)).all())

    def linearity(self, value: float) -> float | None:
        """value / total, or None where negative entries or a zero total rob it of meaning.

        A few small negative cells, as published tables have, do not: they are tolerated while
        they come to less than 1 % of the total.
        """
        negative = -float(np.minimum(self.arcs.weights, 0).sum())
        if self.total <= 0 or negative >= 0.01 * self.total or value > self.total:
            return None
        return value / self.total


def numbered(n: int) -> tuple[str, ...]:
    """The labels of nodes that have none."""
    return tuple(str(i) for i in range(1, n + 1))


def positions(order: ArrayLike) -> Ints:
    """The place of each node in `order`, from 0."""
    nodes = np.asarray(order, np.intp)
    position = np.empty(len(nodes), np.intp)
    position[nodes] = np.arange(len(nodes))
    return position


def _check_ends(arcs: Arcs, n: int) -> None:
    if not arcs.tails.shape == arcs.heads.shape == arcs.weights.shape == (arcs.tails.size,):
        raise InputError("Tails, heads and weights must be lists of one length.")
    if len(arcs) > MAX_ARCS:
        raise InputError(f"The digraph has {len(arcs):,} arcs; the limit is {MAX_ARCS:,}.")
    ends = np.concatenate([arcs.tails, arcs.heads])
    for end in ends[(ends < 0) | (ends >= n)][:1]:
        raise InputError(f"An arc ends at index {end}, but the nodes are 0 to {n - 1}.")


def _fault(weight: float) -> str:
    if math.isfinite(weight):
        return f"has the weight {weight:g}, past the limit of {MAX_WEIGHT:g}"
    return f"has the weight {weight}, which is not a finite number"
