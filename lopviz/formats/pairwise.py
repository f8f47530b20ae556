"""Rankings as pairwise counts: entry (i, j) is the number of voters who rank i above j."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice

import numpy as np

from lopviz.notes import Remedy, doubt
from lopviz.problem import Floats
from lopviz.text import count

_KEMENY = "The best ordering of these pairwise counts is the Kemeny ranking."
_CELLS = 1 << 22  # of the table of ranks that is counted at a time

Ballot = tuple[int, Mapping[int, float]]  # how many cast it, and the rank of each item that it has


@dataclass(frozen=True)
class Tally:
    """The pairwise counts of some ballots, with notes on those that are partial or have ties."""

    counts: Floats
    voters: int
    notes: tuple[str, ...]


def tally(ballots: Iterable[Ballot], n: int, unranked_last: bool, voter: str = "voter") -> Tally:
    """Count ballots on the items 0 to n − 1. `voter` is what the notes call one who ranks."""
    counts, voters, partial, tied = np.zeros((n, n)), 0, 0, 0
    ballots = iter(ballots)
    while batch := list(islice(ballots, _CELLS // max(n, 1))):
        ranks, times = np.full((len(batch), n), np.nan), np.zeros(len(batch))
        for row, (many, places) in enumerate(batch):
            ranks[row, list(places)], times[row] = list(places.values()), many
            voters += many
            partial += many * (len(places) < n)
            tied += many * (len(set(places.values())) < len(places))
        counts += _pairwise(ranks, times, unranked_last)
    notes = [_KEMENY]
    some = f"On the ballots of {count(partial, voter)} some are unranked: "
    if partial and unranked_last:
        notes.append(f"{some}those left out count as tied for last.")
    elif partial:
        rule = f"{some}a pair counts only where both are ranked ("
        notes.append(doubt(rule, Remedy(unranked_last=True), " puts the others last)."))
    if tied:
        notes.append(
            f"The ballots of {count(tied, voter)} have ties, which count for neither side."
        )
    return Tally(counts, voters, tuple(notes))


def _pairwise(ranks: Floats, times: Floats, unranked_last: bool) -> Floats:
    """A rank of NaN is neither above nor below any other."""
    ranked = ~np.isnan(ranks)
    ranks = np.where(ranked, ranks, np.inf) if unranked_last else ranks
    counts = np.zeros((ranks.shape[1],) * 2)
    for own, rows in enumerate(ranked.T):
        counts[own] = times[rows] @ (ranks[rows, own, None] < ranks[rows])
    return counts
