"""The tree nodes that wait to be solved."""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lopviz.problem import Ints
from lopviz.solver.lp import WarmStart

_MOST_VARIABLES = 5_000_000  # over all waiting nodes; each takes about 15 bytes


@dataclass(eq=False, slots=True)
class OpenNode:
    """A subproblem. Its bound is in the formulation's costs."""

    id: int
    bound: float
    fixed: Ints  # for each variable 0, 1 or FREE
    start: WarmStart | None = None  # where its parent's LP ended
    on_trial: bool = False  # its parent branched without being shown to stay open
    rounds: int = 0
    gain: float = np.inf  # by how much the last round lowered the bound; unknown in the first
    first_gain: float = np.inf  # by how much the first round lowered the parent's bound
    weak_rounds: int = 0  # running, that closed too little of the gap
    stalls: int = 0  # estimates that neither gained much nor showed that the node stays open


class Frontier:
    """Depth first; or, with `best_first`, down to a leaf and then on from the best bound."""

    def __init__(self, best_first: bool) -> None:
        self._best_first = best_first
        self._waiting: dict[int, OpenNode] = {}  # the newest last
        self._by_bound: list[tuple[float, int]] = []  # may hold nodes that wait no more
        self._diving = False

    def __len__(self) -> int:
        return len(self._waiting)

    def push(self, nodes: Sequence[OpenNode]) -> None:
        """The first of `nodes` is the next to be solved."""
        for node in reversed(nodes):
            self._waiting[node.id] = node
            heapq.heappush(self._by_bound, (-node.bound, node.id))
        self._diving = bool(nodes)
        if len(self._by_bound) > 2 * len(self) + 1000:
            self._by_bound = sorted((-node.bound, node.id) for node in self._waiting.values())

    def pop(self) -> OpenNode:
        if self._best_first and not self._diving and not self._is_crowded():
            return self._waiting.pop(self._best().id)
        self._diving = False
        return self._waiting.popitem()[1]

    def _is_crowded(self) -> bool:
        """Going deep makes no more nodes wait, so it keeps the memory in bounds."""
        return len(self) * len(self._best().fixed) > _MOST_VARIABLES

    def prune(self, cutoff: float) -> list[int]:
        """Take out the nodes whose bound is `cutoff` or less."""
        pruned = [node.id for node in self._waiting.values() if node.bound <= cutoff]
        for node in pruned:
            del self._waiting[node]
        return pruned

    @property
    def bound(self) -> float:
        return self._best().bound if self._waiting else -np.inf

    def _best(self) -> OpenNode:
        while self._by_bound[0][1] not in self._waiting:
            heapq.heappop(self._by_bound)
        return self._waiting[self._by_bound[0][1]]
