"""Following a run's rounds with the LP of a proof.

A trace has the cuts and the tree, but no multipliers, so the LPs that a proof needs are solved
again. The trace is only advice: where it does not close a case, the search goes on by itself.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Protocol

import numpy as np

from lopviz.polyhedra.batch import CutBatch, ListedCuts
from lopviz.problem import InputError, Ints
from lopviz.proof.cases import Case
from lopviz.proof.search import Search
from lopviz.solver.tactics import FAST, tactics_for
from lopviz.trace.events import Outcome, Round
from lopviz.trace.trace import Trace

_CLOSING = (Outcome.INTEGRAL, Outcome.PRUNED, Outcome.INFEASIBLE)


class Translation(Protocol):
    """From the nodes of a run to those of a claim."""

    def nodes(self, nodes: Ints) -> Ints: ...

    def cuts(self, batch: CutBatch) -> ListedCuts: ...


class Replay:
    """Closes every case of `search`, along the `rounds` that one part of a run took."""

    def __init__(self, trace: Trace, rounds: range, search: Search, to_claim: Translation) -> None:
        self._trace, self._rounds, self._search, self._to_claim = trace, rounds, search, to_claim
        self._open: dict[int, Case] = {0: search.root}  # by the run's tree nodes
        self._entered: int | None = None
        self._estimating = False
        paired = 0 if trace.components else trace.problem.n
        self._steps = max(tactics_for(trace.solver_options, False, paired).steps, FAST.steps)
        first, last = trace.summaries[rounds[0]], trace.summaries[rounds[-1]]
        self._first_cut = first.first_cut
        self._row_of_cut = np.full(last.first_cut + last.added - first.first_cut, -1)
        bound = trace.rounds[rounds[-1]].bound
        self._low_enough = bound + 4 * math.ulp(bound)

    def run(self, progress: Callable[[int], None]) -> None:
        """`progress` is told of each round's index."""
        for index in self._rounds:
            if not self._open:
                break
            progress(index)
            event = self._trace.rounds[index]
            if event.lp_value is not None:
                self._estimating = event.estimated
            if self._turn_to(event.node):
                self._follow(index, event)
            self._change_rows(index, event)
        for node in list(self._open):
            if self._turn_to(node):
                self._search.settle(self._estimating)

    def _turn_to(self, node: int) -> bool:
        """Whether the tree node still has an open case."""
        if node in self._open and node != self._entered:
            self._entered = node
            if not self._search.enter(self._open[node]):
                del self._open[node]
        return node in self._open

    def _follow(self, index: int, event: Round) -> None:
        """The last ordering is known from the start, so a case may close sooner than in the run."""
        search = self._search
        if event.node_bound <= self._low_enough or event.outcome in _CLOSING:
            search.settle(self._estimating)
            del self._open[event.node]
        elif event.estimated or event.children or self._leads_to_estimate(index):
            solution = search.lp.estimate(self._steps) if event.estimated else search.solve()
            if search.closes(solution):
                del self._open[event.node]
            elif event.children:
                self._branch(event)

    def _leads_to_estimate(self, index: int) -> bool:
        """An estimate goes on from the last solution, so that is needed as well."""
        return index + 1 in self._rounds and self._trace.rounds[index + 1].estimated

    def _branch(self, event: Round) -> None:
        if len(event.children) != 2:
            raise InputError("The run has a tree node that does not branch in two.")
        search, case = self._search, self._open.pop(event.node)
        search.fix()
        tail, head = self._to_claim.nodes(np.array(event.children[0].arc))[:, None]
        (variable,), (along,) = search.variables.find(tail, head)
        halves = search.split(variable, int(along)) if variable >= 0 else [case, None]
        for child, half in zip(event.children, halves, strict=True):
            if half is not None:
                self._open[child.node] = half
        self._entered = None

    def _change_rows(self, index: int, event: Round) -> None:
        relaxation = self._search.relaxation
        if not self._open:
            return
        if event.dropped is not None and len(event.dropped):
            own = event.dropped[event.dropped >= self._first_cut] - self._first_cut
            relaxation.drop(np.isin(relaxation.lp.numbers, self._row_of_cut[own]))
        number = self._trace.summaries[index].first_cut - self._first_cut
        for batch in event.added:
            rows = relaxation.add(self._to_claim.cuts(batch))
            self._row_of_cut[number : number + len(batch)] = rows
            number += len(batch)
