"""What is asked of ballots, games and digraphs, and not of an economy."""

from __future__ import annotations

import numpy as np

from lopviz.problem import Arcs, Ints, Problem
from lopviz.source import SourceKind


def is_contest(problem: Problem) -> bool:
    """Whether an entry says that its row beats, or points to, its column."""
    by_kind = problem.source.counts_preferences or problem.source.kind is SourceKind.MATCHES
    return by_kind or problem.kind == "digraph"


def is_economy(problem: Problem) -> bool:
    """Whether the file shows it to be an input-output table. Other matrices may be one too."""
    known = problem.output is not None or problem.source.table_kind is not None
    return known and not is_contest(problem)


def majorities(problem: Problem) -> Arcs:
    """An arc for each pair that is not drawn, from its winner, with the margin as its weight."""
    arcs, n = problem.arcs, problem.n
    low, high = np.minimum(arcs.tails, arcs.heads), np.maximum(arcs.tails, arcs.heads)
    keys, pair = np.unique(low.astype(np.int64) * n + high, return_inverse=True)
    margin = np.bincount(pair, np.where(arcs.tails == low, arcs.weights, -arcs.weights), len(keys))
    ends = np.stack(np.divmod(keys, n))
    winners, losers = np.where(margin > 0, ends, ends[::-1])[:, margin != 0]
    return Arcs(winners, losers, np.abs(margin[margin != 0]))


def condorcet_winner(problem: Problem) -> int | None:
    """The node that has more weight to each other node than from it, if there is one.

    >>> condorcet_winner(Problem.from_matrix([[0, 4, 2], [1, 0, 5], [3, 0, 0]])) is None
    True
    >>> condorcet_winner(Problem.from_matrix([[0, 4, 3], [1, 0, 5], [2, 0, 0]]))
    0
    """
    wins = np.bincount(majorities(problem).tails, minlength=problem.n)
    return int(wins.argmax()) if wins.max() == problem.n - 1 else None


def feedback_count(problem: Problem, order: Ints) -> int:
    """Of a digraph, the arcs against `order`; of a matrix, the majorities that it overrules.

    Nearly every pair on a ballot has some voter on each side, so all entries would say nothing.
    """
    if problem.kind == "digraph":
        return int((~problem.forward(order)).sum())
    return int((~Problem(problem.labels, majorities(problem)).forward(order)).sum())
