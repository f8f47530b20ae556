"""Möbius ladders of any length, as {0, ½}-Chvátal cuts of the 3-dicycles and the bounds.

The idea is Caprara and Fischetti's. A *link* is a valid inequality whose only odd coefficients are
those of two fractional pairs with a common node. Around a cycle of links all coefficients add up
even, so if the right-hand sides add up odd, the sum can be halved and rounded down. That gains ½,
and loses half of the links' slack.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from lopviz.polyhedra.batch import ListedCuts
from lopviz.polyhedra.cut import Arc, Cut, Ring, dicycle_arcs
from lopviz.polyhedra.ladder import is_mobius_ladder, ladder_cut
from lopviz.polyhedra.point import VIOLATED, Point
from lopviz.polyhedra.validity import net_weights
from lopviz.problem import Flags, Floats, Ints
from lopviz.separation import enumeration
from lopviz.separation.narration import figure
from lopviz.separation.odd_walks import OddCycle, odd_cycles
from lopviz.separation.routine import Findings, Poll, Probe, never_stop
from lopviz.text import count

LINK, SOURCE, WALK, ADD, HALVE, NAME = range(6)  # the lines of the pseudocode

MAX_LINKS = 200_000  # of more, those with the least slack are kept


class _Links(NamedTuple):
    """Row i, j, k stands for x_ij + x_jk + 2·x_ki ≤ 3 if `closed`, and else for x_ij + x_jk ≤ 2."""

    nodes: Ints
    closed: Flags
    slack: Floats


Link = tuple[list[int], bool]


class OddCycles:
    """Finds a violated cut of this kind whenever there is one and no 3-dicycle is violated.

    A pair that already lies on `cover` cuts starts no search of its own. Asking for a larger
    `violation` thins the graph of links, and the search is then several times quicker.
    """

    name = "odd-cycle"
    pseudocode = (
        "link fractional pairs that share a node",
        "for each pair not yet on enough cuts:",
        "  find its odd cycle of least slack, below 1",
        "    add up the links' inequalities",
        "  halve the sum and round down: cut",
        "  call it a ladder if (M1) to (M4) hold",
    )

    def __init__(self, cover: int = 3, violation: float = 1.25 * VIOLATED) -> None:
        self.cover, self.limit = cover, 1 - 2 * violation

    def separate(
        self, point: Point, probe: Probe | None = None, poll: Poll = never_stop
    ) -> Findings:
        graph = LinkGraph.of(point, point.fractional, self.limit, probe, poll)
        cuts, pairs, slack = OddCycleCuts(point, graph, probe), len(graph.pairs), graph.links.slack
        if not len(slack):
            return cuts.findings()
        covered: Counter[int] = Counter()

        def skip(source: int) -> bool:
            return covered[source] >= self.cover or len(cuts) >= enumeration.MAX_CUTS

        for cycle in odd_cycles(pairs, graph.ends, slack, graph.odd, self.limit, poll, skip):
            if cuts.story:
                cuts.story.skipped(cycle.source)
            if cuts.add(cycle):
                covered.update(cycle.vertices)
        if cuts.story:
            cuts.story.skipped(pairs)
        return cuts.findings()


class LinkGraph(NamedTuple):
    """Its vertices are the `pairs`, and link k is an edge between the two in row k of `ends`."""

    pairs: Ints
    links: _Links
    ends: Ints
    odd: Flags  # whether the link's right-hand side is

    @classmethod
    def of(
        cls, point: Point, fractional: Flags, limit: float, probe: Probe | None, poll: Poll
    ) -> LinkGraph:
        """Of the pairs marked `fractional`, with the links whose slack is below `limit`."""
        pairs = np.argwhere(np.triu(fractional))
        links = _links(point, fractional, limit, probe, poll)
        number = np.zeros((point.n, point.n), np.int32)
        number[pairs[:, 0], pairs[:, 1]] = number[pairs[:, 1], pairs[:, 0]] = range(len(pairs))
        tails, heads = links.nodes[:, :2], links.nodes[:, 1:]
        # In the variables i < j, each arc that points down takes 1 off the right-hand side.
        odd = (links.closed + (tails > heads).sum(axis=1)) % 2 == 1
        return cls(pairs, links, number[tails, heads], odd)


class OddCycleCuts:
    """The cuts that odd cycles of a graph of links give, each once.

    Telling which are Möbius ladders takes longer than finding them, so `naming` is optional.
    """

    def __init__(
        self, point: Point, graph: LinkGraph, probe: Probe | None, naming: bool = True
    ) -> None:
        self._naming = naming
        self.story = None if probe is None else _Story(probe, graph.pairs, graph.links)
        self._point, self._graph = point, graph
        self._cuts: dict[object, Cut] = {}

    def __len__(self) -> int:
        return len(self._cuts)

    def add(self, cycle: OddCycle) -> bool:
        """Whether the cycle gives a new cut."""
        if self.story:
            self.story.search(cycle)
        if not cycle.edges:
            return False
        pairs, links = self._graph.pairs, self._graph.links
        nodes, closed = links.nodes[cycle.edges].tolist(), links.closed[cycle.edges].tolist()
        walk = list(zip(nodes, closed, strict=True))
        weights, rhs = _halved_sum(walk)
        key = frozenset(weights.items())
        if new := key not in self._cuts:
            ring = _ring(walk, pairs[cycle.vertices].tolist()) if self._naming else ()
            self._cuts[key] = _named(weights, rhs, ring)
        if self.story:
            self.story.result(self._cuts[key], self._point, new)
        return new

    def findings(self) -> Findings:
        name, cuts = OddCycles.name, self._cuts.values()
        families = {f: [cut for cut in cuts if cut.family == f] for f in ("ladder", name)}
        added = tuple(ListedCuts.of(family, own) for family, own in families.items() if own)
        return Findings(name, added, violated=len(cuts))


def _links(
    point: Point, fractional: Flags, limit: float, probe: Probe | None, poll: Poll
) -> _Links:
    x, size = point.x, 0
    parts = [_Links(np.zeros((0, 3), np.int32), np.zeros(0, np.bool_), np.zeros(0))]
    for j in np.flatnonzero(fractional.sum(axis=1) >= 2).tolist():
        poll()
        around = np.flatnonzero(fractional[j]).astype(np.int32)
        into, out = x[around, j][:, None], x[j, around]
        slack = np.stack([2 - into - out, 3 - into - out - 2 * x[np.ix_(around, around)].T])
        closed, i, k = np.nonzero((slack < limit) & (around[:, None] != around))
        nodes = np.column_stack([around[i], np.full_like(around[i], j), around[k]])
        parts.append(_Links(nodes, closed == 1, slack[closed, i, k]))
        size += len(nodes)
        if probe is not None:
            text = f"The {len(around)} fractional pairs at {{0}} give {count(len(nodes), 'link')}"
            arcs = [(j, other) for other in around.tolist()]
            probe.step(f"{text} with a slack below {limit:.2g}.", [j], arcs, line=LINK)
        if size > 2 * MAX_LINKS:
            parts, size = [_lightest(parts)], MAX_LINKS
            limit = float(parts[0].slack.max())
    return _lightest(parts)


def _lightest(parts: list[_Links]) -> _Links:
    links = _Links(*map(np.concatenate, zip(*parts, strict=True)))
    if len(links.slack) <= MAX_LINKS:
        return links
    keep = np.sort(np.argpartition(links.slack, MAX_LINKS)[:MAX_LINKS])
    return _Links(links.nodes[keep], links.closed[keep], links.slack[keep])


def _halved_sum(walk: list[Link]) -> tuple[dict[Arc, float], float]:
    terms, rhs = [], 0.0
    for (i, j, k), closed in walk:
        terms += [((i, j), 0.5), ((j, k), 0.5)]
        if closed:
            terms.append(((k, i), 1.0))
        rhs += 1.5 if closed else 1.0
    weights, constant = net_weights(tuple(terms))
    return weights, (rhs - constant) // 1


def _ring(walk: list[Link], joints: list[list[int]]) -> Ring:
    """The dicycles of the walk, if it consists of such. Link t follows the pair `joints[t]`.

    Two triangles that run through their common pair in opposite directions merge into one dicycle.
    """
    if not all(closed for _, closed in walk):
        return ()
    triangles = [set(dicycle_arcs(nodes)) for nodes, _ in walk]
    shared = [
        t
        for t, (a, b) in enumerate(joints)
        if ((a, b) in triangles[t]) == ((a, b) in triangles[t - 1])
    ]
    ring = []
    for start, stop in zip(
        shared, [*shared[1:], *(t + len(walk) for t in shared[:1])], strict=True
    ):
        arcs = set().union(*(triangles[t % len(walk)] for t in range(start, stop)))
        following = defaultdict(list)
        for tail, head in sorted(arcs):
            if (head, tail) not in arcs:
                following[tail].append(head)
        dicycle = list(following)[:1]
        while dicycle and len(following[dicycle[-1]]) == 1 and len(dicycle) < len(following):
            dicycle += following[dicycle[-1]]
        ring.append(tuple(dicycle))
    return tuple(ring)


def _named(weights: dict[Arc, float], rhs: float, ring: Ring) -> Cut:
    """A ladder only if the inequality is just that of the ring, and the ring meets the axioms."""
    if ring and all(weight == 1 for weight in weights.values()):
        ladder = ladder_cut(ring)
        if weights.keys() == set(ladder.arcs) and rhs == ladder.rhs and is_mobius_ladder(ring):
            return ladder
    return Cut(list(weights), rhs, list(weights.values()), family=OddCycles.name)


class _Story:
    def __init__(self, probe: Probe, pairs: Ints, links: _Links) -> None:
        self._step, self._pairs, self._links = probe.step, pairs.tolist(), links
        self._told = 0  # sources

    def skipped(self, until: int) -> None:
        for a, b in self._pairs[self._told : until]:
            text = "The pair {0}–{1} starts no search: there are cuts enough through it."
            self._step(text, (a, b), [(a, b)], line=SOURCE, died="on enough cuts already")
        self._told = until + 1

    def search(self, cycle: OddCycle) -> None:
        a, b = self._pairs[cycle.source]
        self._step("Search from the pair {0}–{1}.", (a, b), [(a, b)], line=SOURCE)
        if not cycle.edges:
            text = "No odd closed walk from {0}–{1} has a slack below 1."
            self._step(text, (a, b), [(a, b)], line=WALK, depth=1, died="no odd cycle below 1")
            return
        arcs = [(self._pairs[v][0], self._pairs[v][1]) for v in cycle.vertices]
        nodes = list(dict.fromkeys(node for arc in arcs for node in arc))
        total = figure(self._links.slack[cycle.edges].sum())
        text = f"An odd cycle of {len(arcs)} links joins these pairs, with a slack of {total}."
        self._step(text, nodes, arcs, line=WALK, depth=1)
        for place, edge in enumerate(cycle.edges, 1):
            triangle, closed = self._links.nodes[edge].tolist(), self._links.closed[edge]
            end = " + 2·x({2} → {0}) ≤ 3" if closed else " ≤ 2"
            text = f"Link {place}: x({{0}} → {{1}}) + x({{1}} → {{2}}){end}"
            text += f", with a slack of {figure(self._links.slack[edge])}."
            self._step(text, triangle, dicycle_arcs(triangle)[: 2 + closed], line=ADD, depth=2)

    def result(self, cut: Cut, point: Point, new: bool) -> None:
        total = cut.lhs(point)
        text = f"Halved and rounded down, {count(len(cut.arcs), 'arc')} sum to {figure(total)}"
        text += f" > {figure(cut.rhs)}" + ("." if new else ", but that cut is known.")
        died = "" if new else "found before"
        self._step(text, cut.nodes, cut.arcs, line=HALVE, depth=1, value=total, died=died)
        if new:
            text = "The cut is valid, but is not shown to be a Möbius ladder."
            if cut.ring:
                text = f"The cut is a Möbius ladder of {len(cut.ring)} dicycles."
            self._step(text, cut.nodes, cut.arcs, line=NAME, depth=1, value=total, cut=cut)
