"""All cuts that a round found, as the rows of a table."""

from __future__ import annotations

import numpy as np

from lopviz.polyhedra.batch import CutBatch, ShapedCuts, starts_of
from lopviz.polyhedra.cut import Cut
from lopviz.polyhedra.families import family_name
from lopviz.polyhedra.point import AnyPoint
from lopviz.problem import Ints
from lopviz.trace.trace import Trace


class RoundCuts:
    """The cuts of a round by number, the added ones first. Each is made only when asked for."""

    def __init__(self, trace: Trace, index: int, point: AnyPoint) -> None:
        event = trace.rounds[index]
        passed_over = (batch for found in event.findings for batch in found.passed_over)
        self.batches = [*event.added, *(batch for batch in passed_over if len(batch))]
        violations = (batch.violations(point) for batch in self.batches)
        self.violations = np.concatenate([np.zeros(0), *violations]).round(6)
        self.added = sum(map(len, event.added))
        self.violated = max(sum(found.violated for found in event.findings), len(self))
        self._trace, self._point, self._first = trace, point, trace.summaries[index].first_cut
        self._starts = starts_of([len(batch) for batch in self.batches])
        self._made: dict[int, Cut] = {}

    def __len__(self) -> int:
        return len(self.violations)

    def __getitem__(self, number: int) -> Cut:
        if number not in self._made:
            which = int(np.searchsorted(self._starts, number, side="right")) - 1
            self._made[number] = self.batches[which][number - int(self._starts[which])]
        return self._made[number]

    def find(self, cut: Cut) -> int | None:
        alike = np.flatnonzero(np.abs(self.violations - cut.violation(self._point)) < 2e-6)
        return next((number for number in alike[:2000].tolist() if self[number] == cut), None)

    def removed(self, known: int) -> Ints:
        """The round in which each cut left the LP, or −1 if none of the first `known` is."""
        rounds = np.full(len(self), -1)
        rounds[: self.added] = self._trace.dropped_in(self._first, self.added)
        return np.where(rounds < known, rounds, -1)

    def family_ranks(self) -> Ints:
        """Numbers that sort the cuts by their family's name."""
        names = [family_name(batch.family) for batch in self.batches]
        return np.repeat(np.unique(names, return_inverse=True)[1], np.diff(self._starts))

    def node_ranks(self) -> Ints:
        """Numbers that sort the cuts by their first nodes."""
        return np.concatenate([np.zeros(0, np.int64), *map(_node_ranks, self.batches)])


def _node_ranks(batch: CutBatch) -> Ints:
    if isinstance(batch, ShapedCuts):
        return batch.nodes[:, :3].astype(np.int64) @ np.array([1 << 32, 1 << 16, 1])
    return batch.tails[batch.starts[:-1]].astype(np.int64) << 32
