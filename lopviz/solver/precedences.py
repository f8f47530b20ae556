"""Pairs whose order is settled before the first LP."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from lopviz.problem import Flags, Floats, InputError, Ints, Problem
from lopviz.trace.events import Reason

_MOST_NODES = 400  # beyond it, closure by matrix products is no longer over in a moment


def transitive_closure(precedes: Flags) -> Flags:
    while True:
        steps = precedes.astype(np.float32)  # BLAS has no product of booleans
        longer = precedes | (steps @ steps > 0)
        if np.array_equal(longer, precedes):
            return precedes
        precedes = longer


def required_precedences(problem: Problem, before: Sequence[tuple[int, int]]) -> Flags | None:
    """What the user's "A before B" amount to."""
    if not before:
        return None
    required = np.zeros((problem.n, problem.n), bool)
    for pair in before:
        if not all(0 <= node < problem.n for node in pair):
            raise InputError(f"The required pair {pair} is not among nodes 0 to {problem.n - 1}.")
        required[pair] = True
    required = transitive_closure(required)
    if required.diagonal().any():
        label = problem.labels[required.diagonal().argmax()]
        raise InputError(f"The required precedences put “{label}” before itself.")
    return required


def free_precedences(gains: Floats, order: Ints) -> tuple[Ints, list[tuple[Ints, Reason]]]:
    """Precedences that some optimal ordering has, and `order` changed, at no loss, to have them.

    The strong components of the digraph of gains can stand in a topological order. And where each
    node of a component gives as much as it gets, moving the first to the end changes nothing, so
    any one of them can be first. Left alone, those rotations make the LP very degenerate.
    """
    if len(order) > _MOST_NODES:
        return order, []
    reaches = transitive_closure((gains > 0) | np.eye(len(order), dtype=bool))
    component = (reaches & reaches.T).argmax(axis=1)
    key = component - len(order) * reaches.sum(axis=1)
    order = order[np.argsort(key[order], kind="stable")]
    leads = []
    for members in np.split(order, np.flatnonzero(np.diff(key[order])) + 1):  # views of `order`
        if len(members) > 2 and _is_balanced(within := gains[np.ix_(members, members)]):
            members[:] = np.roll(members, -np.abs(within).sum(axis=1).argmax())
            leads += [(members[0], other) for other in members[1:]]
    return order, [
        (np.argwhere(key[:, None] < key), Reason.COMPONENTS),
        (np.array(leads, np.intp).reshape(-1, 2), Reason.BALANCE),
    ]


def _is_balanced(gains: Floats) -> bool:
    return all(math.fsum(row) == 0 for row in gains)
