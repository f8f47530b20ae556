"""Pairs whose order is settled before the first LP."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from lopviz.problem import Flags, Floats, InputError, Ints, Problem
from lopviz.trace.events import Reason

_FEW_NODES = 150  # up to so many, a few matrix products are quicker than a step for each node


def transitive_closure(precedes: Flags) -> Flags:
    if len(precedes) > _FEW_NODES:
        return _warshall(precedes)
    while True:
        steps = precedes.astype(np.float32)  # BLAS has no product of booleans
        longer = precedes | (steps @ steps > 0)
        if np.array_equal(longer, precedes):
            return precedes
        precedes = longer


def _warshall(precedes: Flags) -> Flags:
    """Warshall's algorithm, on 64 successors at a time: column i of `words` has those of node i."""
    n = len(precedes)
    bits = np.packbits(np.pad(precedes, ((0, 0), (0, -n % 64))), axis=1, bitorder="little")
    words = np.ascontiguousarray(bits).view("<i8").T.copy()
    for via in range(n):
        words |= words[:, via, None] & -(words[via // 64] >> via % 64 & 1)
    bits = words.T.copy().view(np.uint8)
    return np.unpackbits(bits, axis=1, count=n, bitorder="little").view(bool)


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


def component_ranks(gains: Floats) -> Ints:
    """A number for each node's strong component in the digraph of gains; no arc leads down."""
    reaches = transitive_closure((gains > 0) | np.eye(len(gains), dtype=bool))
    component = (reaches & reaches.T).argmax(axis=1)
    return component - len(gains) * np.count_nonzero(reaches, axis=1)


def free_precedences(
    gains: Floats, ranks: Ints, order: Ints
) -> tuple[Ints, list[tuple[Ints, Reason]]]:
    """Precedences that some optimal ordering has, and `order` changed, at no loss, to have them.

    The strong components can stand in the order of their `ranks`. And where each node of a
    component gives as much as it gets, moving the first to the end changes nothing, so any one of
    them can be first. Left alone, those rotations make the LP very degenerate.
    """
    order = order[np.argsort(ranks[order], kind="stable")]
    leads = []
    for members in np.split(order, np.flatnonzero(np.diff(ranks[order])) + 1):  # views of `order`
        if len(members) > 2 and all(math.fsum(gains[node, members]) == 0 for node in members):
            heaviest = np.abs(gains[np.ix_(members, members)]).sum(axis=1).argmax()
            members[:] = np.roll(members, -heaviest)
            leads += [(members[0], other) for other in members[1:]]
    return order, [
        (np.argwhere(ranks[:, None] < ranks), Reason.COMPONENTS),
        (np.array(leads, np.intp).reshape(-1, 2), Reason.BALANCE),
    ]
