"""The theorem of a run that has a variable for each pair."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing

import numpy as np

from lopviz.polyhedra.batch import CutBatch, ListedCuts
from lopviz.problem import Ints, positions
from lopviz.proof.cases import words
from lopviz.proof.lemmas import Lemmas
from lopviz.proof.relaxation import Variables
from lopviz.proof.replay import Replay
from lopviz.proof.search import Search
from lopviz.proof.theorem import Theorem, claimed_gap, goal_for
from lopviz.proof.weights import ExactWeights, in_units
from lopviz.separation.routine import Poll
from lopviz.trace.events import Reason
from lopviz.trace.trace import Trace


def prove_by_pairs(
    trace: Trace,
    weights: ExactWeights,
    lemmas: Lemmas,
    poll: Poll,
    progress: Callable[[int], None],
) -> Theorem:
    n, last = trace.problem.n, len(trace) - 1
    position = positions(trace.order(last))
    units = in_units(list(weights.net.values()), weights.step)
    # The LP leaves a variable without cost at 0, so have that agree with the best ordering.
    tied = position[:, None] > position
    gaining = np.array(list(weights.net), np.int64).reshape(-1, 2)
    tied[gaining[:, 0], gaining[:, 1]] = tied[gaining[:, 1], gaining[:, 0]] = False
    arcs = np.concatenate([gaining, np.argwhere(tied)])
    variables = Variables(n, arcs, units.weights + [0] * (len(arcs) - len(gaining)))

    goal = goal_for(variables.loss(position), claimed_gap(trace, last, weights), units)
    blocks = _Blocks(trace)
    with closing(Search(variables, goal, lemmas.justify, poll)) as search:
        required = np.array(trace.solver_options.before, np.int64).reshape(-1, 2)
        for assumed in (required, blocks.precedences()):
            columns, along = variables.find(*assumed.T)
            search.root.assumed[columns] = along
        Replay(trace, range(last + 1), search, _SameNodes()).run(progress)
        shown = search.shown()
    rounded_up = sum(
        max(whole * units.unit - gain, 0)
        for whole, gain in zip(units.weights, weights.net.values(), strict=True)
    )
    least = (shown.least - blocks.price(variables)) * units.unit - rounded_up
    return Theorem(units.unit, least, blocks.lines() + shown.steps)


class _SameNodes:
    def nodes(self, nodes: Ints) -> Ints:
        return nodes

    def cuts(self, batch: CutBatch) -> ListedCuts:
        return batch.listed()


class _Blocks:
    """The strong components that the run put in turn, and the nodes that it put first in them."""

    def __init__(self, trace: Trace) -> None:
        n = trace.problem.n
        self._block, self._leads = np.zeros(n, np.int64), np.zeros(n, bool)
        for fixing in trace.rounds[0].fixings:
            if fixing.reason is Reason.COMPONENTS:
                self._block = np.bincount(fixing.arcs[:, 1], minlength=n)
            elif fixing.reason is Reason.BALANCE:
                self._leads[fixing.arcs[:, 0]] = True
        self._rank = 2 * self._block - self._leads

    def precedences(self) -> Ints:
        return np.argwhere(self._rank[:, None] < self._rank)

    def lines(self) -> list[str]:
        if not self._rank.any():
            return []
        order = np.argsort(self._rank, kind="stable")
        blocks = np.split(order, np.flatnonzero(np.diff(self._block[order])) + 1)
        return [
            f"{'rotate' if self._leads[nodes[0]] else 'block'} {words(nodes)}\n" for nodes in blocks
        ]

    def price(self, variables: Variables) -> int:
        """What rotating may lose, where a block is balanced in floats but not in decimals."""
        tails, heads = self._block[variables.tails], self._block[variables.heads]
        rotated = (tails == heads) & np.isin(tails, self._block[self._leads])
        surplus = np.zeros(variables.n, object)
        np.add.at(surplus, variables.tails[rotated], variables.weights[rotated])
        np.subtract.at(surplus, variables.heads[rotated], variables.weights[rotated])
        return sum(surplus[surplus > 0].tolist())
