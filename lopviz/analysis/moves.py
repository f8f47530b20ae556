"""Which sectors have changed their place between two tables, and which by more than noise."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lopviz.analysis.comparison import Comparison
from lopviz.analysis.monitor import UNWATCHED, Monitor, Step
from lopviz.analysis.noise import find_bands
from lopviz.bands import Bands, Noise
from lopviz.problem import Flags, Ints

RULE = "A sector has moved only if its bands in the two tables have no place in common."


@dataclass(frozen=True, eq=False)
class Moves:
    """The arrays have a row for each table and a column for each sector in common.

    Places are ranks among those sectors, from 0, so that one which a table lacks shifts no other.
    """

    pairs: Ints  # a row (left node, right node) for each sector
    labels: tuple[str, ...]  # as in the left table
    places: Ints
    low: Ints | None = None  # the ends of the bands, where they are known
    high: Ints | None = None

    @property
    def moved(self) -> Flags | None:
        """For each sector, whether its two bands are disjoint; None without bands."""
        if self.low is None or self.high is None:
            return None
        return self.low.max(axis=0) > self.high.min(axis=0)

    @property
    def largest_first(self) -> list[int]:
        """The columns of the sectors that have moved; without bands, of all that changed place."""
        change = np.abs(self.places[1] - self.places[0])
        shown = np.flatnonzero(change if self.moved is None else self.moved)
        return shown[np.argsort(-change[shown], kind="stable")].tolist()


def find_both_bands(
    comparison: Comparison,
    noise: Noise,
    monitor: Monitor = UNWATCHED,
    time_limit: float | None = None,
    known: Sequence[Bands] = (),
) -> tuple[Bands, Bands]:
    """The bands of the left table and of the right, under one bar."""
    left, right = (
        find_bands(side, noise, Step(monitor, done, 2, f"Solving under {noise}"), time_limit, known)
        for done, side in enumerate((comparison.left, comparison.right))
    )
    return left, right


def find_moves(comparison: Comparison, bands: tuple[Bands, Bands] | None = None) -> Moves:
    pairs, left, right = comparison.matching.pairs, comparison.left, comparison.right
    labels = tuple(left.problem.labels[node] for node in pairs[:, 0])
    places = np.stack([left.position[pairs[:, 0]], right.position[pairs[:, 1]]])
    ranks = places.argsort(axis=1).argsort(axis=1)
    if bands is None:
        return Moves(pairs, labels, ranks)
    low, _, high = np.stack([bands[0].among(pairs[:, 0]), bands[1].among(pairs[:, 1])], axis=1)
    return Moves(pairs, labels, ranks, low, high)
