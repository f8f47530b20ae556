"""The theorem of a run that has a variable for each arc.

Each part of the run becomes a lemma about its digraph with the paths contracted (II.5), and the
theorem is their sum. Contracting needs no rule of its own: a path from u to v and the arc from v
to u are a dicycle, so whenever v is before u, the path loses at least its lightest arc.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from itertools import groupby, pairwise
from typing import Any

import numpy as np

from lopviz.polyhedra.batch import CutBatch, ListedCuts
from lopviz.polyhedra.cut import Arc
from lopviz.polyhedra.digraph import renumbered
from lopviz.problem import Arcs, InputError, Ints, positions
from lopviz.proof.cases import words
from lopviz.proof.lemmas import Lemmas
from lopviz.proof.relaxation import Variables
from lopviz.proof.replay import Replay
from lopviz.proof.search import Search
from lopviz.proof.theorem import Theorem, claimed_gap, goal_for
from lopviz.proof.weights import ExactWeights, in_units
from lopviz.separation.routine import Poll
from lopviz.solver.arcs.kernel import Kernel
from lopviz.trace.events import Component
from lopviz.trace.trace import Trace


def prove_by_arcs(
    trace: Trace,
    weights: ExactWeights,
    lemmas: Lemmas,
    poll: Poll,
    progress: Callable[[int], None],
) -> Theorem:
    last = len(trace) - 1
    order = trace.order(last)
    position, unsolved = positions(order), weights.backward(order)
    terms: list[tuple[str, int, str]] = []  # keywords, multipliers in steps, and further words
    least = 0
    for component, rounds in _parts(trace):
        poll()
        part = _ContractedPart(component, weights)
        for arc in part.arcs:
            unsolved.pop(arc, None)
        gap = Fraction(0)
        if last in rounds:  # the run's gap also has all the loss in parts that it never began
            gap = claimed_gap(trace, last, weights) - sum(unsolved.values())
        goal = goal_for(part.variables.loss(position[part.ends]), gap, part.units)
        with closing(Search(part.variables, goal, lemmas.justify, poll)) as search:
            Replay(trace, rounds, search, part).run(progress)
            shown = search.shown()
        terms += [("dicycle", weight, words(path)) for path, weight in part.long_paths]
        least += part.unavoidable
        if shown.least > 0:
            number = lemmas.add(len(part.ends), part.in_units, shown)
            terms.append(("use", part.units.unit, words([number, *part.ends])))
            least += shown.least * part.units.unit - part.rounded_up
    unit = math.gcd(*weights.net.values(), *(times for _, times, _ in terms)) or 1
    lines = [f"{keyword} {times // unit} {rest}\n" for keyword, times, rest in terms]
    return Theorem(unit, least, [*lines, "close 1\n"])


def _parts(trace: Trace) -> Iterator[tuple[Component, range]]:
    for which, indices in groupby(range(len(trace)), trace.component_index):
        rounds = list(indices)
        yield trace.components[which or 0], range(rounds[0], rounds[-1] + 1)


class _ContractedPart:
    """A part's paths as arcs between their `ends`, with parallel and opposite ones netted out."""

    def __init__(self, component: Component, weights: ExactWeights) -> None:
        self.arcs = list(zip(component.tails.tolist(), component.heads.tolist(), strict=True))
        if not all(arc in weights.net for arc in self.arcs):
            raise InputError("The run has a strong component that its digraph does not have.")
        gains = [weights.net[arc] for arc in self.arcs]
        self._nodes, tails, heads = renumbered(component.tails, component.heads)
        ranks = np.unique(np.array(gains, object), return_inverse=True)[1].astype(float)
        kernel = Kernel.of(len(self._nodes), Arcs(tails, heads, ranks))
        ends, self._anchor = np.unique(kernel.anchor, return_inverse=True)
        self.ends: Ints = self._nodes[ends]

        self.long_paths: list[tuple[list[int], int]] = []  # each closed into a dicycle
        self.unavoidable = 0  # the loss on loops, and on the lighter of opposite paths
        self._loops: list[int] = []  # the lightest arcs of paths that end where they begin
        summed: Counter[Arc] = Counter()
        place = {node: k for k, node in enumerate(self.ends.tolist())}
        following = {tail: head for tail, head in self.arcs if tail not in place}
        for path in [list(arc) for arc in self.arcs if arc[0] in place]:
            while path[-1] not in place:
                path.append(following[path[-1]])
            lightest = min(pairwise(path), key=weights.net.__getitem__)
            weight = weights.net[lightest]
            if path[0] == path[-1]:
                self.unavoidable += weight
                self._loops.append(_key(*lightest))
                self.long_paths.append((path[:-1], weight))
                continue
            summed[place[path[0]], place[path[-1]]] += weight
            if len(path) > 2:
                self.long_paths.append((path, weight))
        net = {}
        for (i, j), weight in summed.items():
            if (weight, i) > (summed[j, i], j):
                net[i, j] = weight - summed[j, i]
                self.unavoidable += summed[j, i]
        self.units = in_units(list(net.values()), weights.step)
        self.in_units = dict(zip(net, self.units.weights, strict=True))
        self.rounded_up = sum(max(self.in_units[a] * self.units.unit - net[a], 0) for a in net)
        self.variables = Variables(len(self.ends), list(net), self.units.weights)

    def nodes(self, nodes: Ints) -> Ints:
        """Only a path's lightest arc has its two nodes go to different ends."""
        return self._anchor[self._nodes.searchsorted(nodes).clip(max=len(self._nodes) - 1)]

    def cuts(self, batch: CutBatch) -> ListedCuts:
        """A contracted arc counts as 1, but the lightest of a loop as 0."""
        cuts = batch.listed()
        looped = np.isin(_key(cuts.tails.astype(np.int64), cuts.heads), self._loops)
        return replace(
            cuts,
            tails=self.nodes(cuts.tails),
            heads=self.nodes(cuts.heads),
            coefficients=np.where(looped, 0, cuts.coefficients),
        )


def _key(tail: Any, head: Any) -> Any:
    return tail << 32 | head
