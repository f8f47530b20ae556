"""The cases into which a proof splits the orderings, and their steps as the lines of a file."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lopviz.polyhedra.cut import Arc
from lopviz.problem import Flags, Ints
from lopviz.proof.relaxation import Sum, Variables
from lopviz.solver.fixing import FREE
from lopviz.solver.lp import WarmStart
from lopviz.solver.precedences import transitive_closure


class WrittenSum(NamedTuple):
    text: str  # its steps, without the one that draws the conclusion
    scale: int
    cited: frozenset[Arc]  # the assumptions that it rests on
    least: int | None  # the loss that it shows; None if it shows that the case has no ordering


@dataclass(eq=False)
class Case:
    """Some orderings. After its `fixings`, a sum closes the case or it is split in two."""

    assumed: Ints  # for each variable 0, 1 or FREE, without what follows by transitivity
    start: WarmStart | None = None
    fixings: list[tuple[WrittenSum, list[Arc]]] = field(default_factory=list)
    closed_by: WrittenSum | None = None
    split: tuple[Arc, Case, Case] | None = None


class Precedences:
    """What a case assumes, and what follows: `fixed`, or else a `dicycle` of assumptions.

    Only where all pairs have variables is transitivity followed; elsewhere the LP's rows do that.
    """

    def __init__(self, variables: Variables, assumed: Ints) -> None:
        self._variables, self._assumed = variables, assumed
        self.fixed: Ints = assumed.copy()
        self.dicycle: list[int] = []
        self._trees: dict[int, Ints] = {}
        if variables.all_pairs and (assumed != FREE).any():
            tails, heads = variables.tails, variables.heads
            self._precedes: Flags = np.zeros((variables.n, variables.n), bool)
            self._precedes[tails, heads], self._precedes[heads, tails] = assumed == 1, assumed == 0
            closed = transitive_closure(self._precedes)
            self.fixed[closed[tails, heads]], self.fixed[closed[heads, tails]] = 1, 0
            if closed.diagonal().any():
                node = int(closed.diagonal().argmax())
                self.dicycle = self._path(node, node)[:-1]

    def _path(self, first: int, last: int) -> list[int]:
        """A shortest one of assumptions, by breadth-first search."""
        if first not in self._trees:
            before, layer = np.full(self._variables.n, -1), np.array([first])
            while len(layer):
                steps = self._precedes[layer] & (before < 0)
                reached = np.flatnonzero(steps.any(axis=0))
                before[reached], layer = layer[steps[:, reached].argmax(axis=0)], reached
            self._trees[first] = before
        path = [last, self._trees[first].item(last)]
        while path[-1] != first:
            path.append(self._trees[first].item(path[-1]))
        return path[::-1]

    def written(self, total: Sum, least: int | None) -> WrittenSum:
        """A variable that is fixed against its reduced cost needs a chain of assumptions."""
        lines = [
            f"{row.citation.keyword} {times} {row.citation.words}\n" for times, row in total.terms
        ]
        against = np.where(self.fixed == 1, total.reduced < 0, total.reduced > 0)
        cited: set[Arc] = set()
        for variable in np.flatnonzero(against & (self.fixed != FREE)).tolist():
            arc = self._variables.arc(variable, self.fixed[variable])
            chain = self._path(*arc) if self._assumed[variable] == FREE else arc
            lines.append(f"chain {abs(total.reduced[variable])} {words(chain)}\n")
            cited.update(pairwise(chain))
        return WrittenSum("".join(lines), total.scale, frozenset(cited), least)

    def contradiction(self) -> WrittenSum:
        arcs = list(pairwise([*self.dicycle, self.dicycle[0]]))
        chains = "".join(f"chain 1 {words(arc)}\n" for arc in arcs)
        return WrittenSum(f"dicycle 1 {words(self.dicycle)}\n{chains}", 0, frozenset(arcs), None)


def words(numbers: Iterable[int]) -> str:
    return " ".join(map(str, numbers))


def in_turn(root: Case) -> list[Case]:
    """Each case, then all below its first half, then all below its second."""
    cases, waiting = [], [root]
    while waiting:
        cases.append(case := waiting.pop())
        if case.split:
            waiting += case.split[:0:-1]
    return cases


def drop_idle_fixings(cases: Sequence[Case]) -> None:
    """Most fixed pairs are never cited, and a sum that only fixes such pairs can go as well."""
    cited_in: dict[Case, set[Arc]] = {}
    for case in reversed(cases):
        cited = set(case.closed_by.cited) if case.closed_by else set()
        if case.split:
            cited = cited_in.pop(case.split[1]) | cited_in.pop(case.split[2])
        kept = []
        for total, arcs in reversed(case.fixings):
            if needed := [arc for arc in arcs if arc in cited]:
                kept.append((total, needed))
                cited = cited.difference(needed) | total.cited
        case.fixings, cited_in[case] = kept[::-1], cited


def least_loss(cases: Sequence[Case], most: int) -> int:
    """What all the cases show, up to `most`."""
    sums = [total for case in cases for total, _ in case.fixings]
    sums += [case.closed_by for case in cases if case.closed_by]
    return min([most, *(total.least for total in sums if total.least is not None)])


def steps(cases: Sequence[Case]) -> Iterator[str]:
    for case in cases:
        for total, arcs in case.fixings:
            yield total.text
            yield f"fix {total.scale} {words(node for arc in arcs for node in arc)}\n"
        if case.closed_by:
            yield case.closed_by.text
            yield f"close {case.closed_by.scale}\n"
        elif case.split:
            yield f"split {words(case.split[0])}\n"
