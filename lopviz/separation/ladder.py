"""The paper's heuristic for the Möbius ladders on six nodes (V.10)."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from lopviz.polyhedra.point import VIOLATED, Point
from lopviz.polyhedra.shapes import M6, M6_REVERSED
from lopviz.problem import Flags, Floats, Ints
from lopviz.separation.enumeration import FractionalGraph, Harvest, extended, outside, slices
from lopviz.separation.narration import figure, verdict
from lopviz.separation.routine import Findings, Poll, Probe, never_stop

# The lines of the pseudocode.
CYCLE, CHORD, NO_FIFTH, FIFTH, NO_SIXTH, SIXTH, FIRST_TYPE, SECOND_TYPE = range(8)
HAS_CHORD = "the 4-cycle has a chord"

# The fractional pairs that the heuristic asks for, on roles from 0, in the order that it does.
PATTERN = ((0, 1), (1, 2), (2, 3), (3, 0), (0, 4), (1, 4), (4, 5))

# Each side of a 4-cycle in turn as the pair 1, 2. The mirror images need no turn of their own:
# swapping 1 with 2 and 3 with 4 maps M6 onto itself.
_SIDES = np.array([[0, 1, 2, 3], [1, 2, 3, 0], [2, 3, 0, 1], [3, 0, 1, 2]])
_TAILS, _HEADS = np.array([arc for arc in M6.arcs if 5 not in arc]).T


class LadderHeuristic:
    """Looks in the fractional graph for the seven edges that the vertex of figure V.11 has."""

    name = "ladder"
    pseudocode = (
        "for each 4-cycle of fractional pairs:",
        "  if it has a fractional chord: skip it",
        "  skip it if no node is joined to a side",
        "  for each such side and node (role 5):",
        "    skip it if no other is joined to it",
        "    for each such other (role 6):",
        "      if x(M6) > 8: cut",
        "      if x(M6 reversed) > 8: cut",
    )

    def separate(
        self, point: Point, probe: Probe | None = None, poll: Poll = never_stop
    ) -> Findings:
        graph, harvest = FractionalGraph.of(point), Harvest()
        adjacent = graph.adjacent
        for cycles in _four_cycles(graph, poll):
            chords = adjacent[cycles[:, :2], cycles[:, 2:]]
            owners, fives = _with_fifth(adjacent, cycles, np.flatnonzero(~chords.any(axis=1)))
            story = None if probe is None else _Story(probe, graph, cycles, chords)
            for part in slices(len(fives), len(adjacent), poll):
                rows = fives[part]
                sixth = outside(rows, adjacent[rows[:, 4]])
                sums = m6_sums(graph.x, rows)
                if story:
                    story.fives(owners[part], rows, sixth, sums, harvest.room)
                _gather(harvest, graph.nodes, rows, sixth, sums)
            if story:
                story.barren_cycles(len(cycles))
        return harvest.findings(self.name)


def m6_sums(x: Floats, fives: Ints) -> Floats:
    """x(M6) for each row of nodes 1 to 5, and each node as 6. The reversed type has 11 less it."""
    first, second, fifth = fives[:, 0], fives[:, 1], fives[:, 4]
    sums = x[fifth] - x[first] - x[second]  # x[6, 1] is 1 − x[1, 6]
    sums += 2 + x[fives[:, _TAILS], fives[:, _HEADS]].sum(axis=1)[:, None]
    return sums


def _gather(harvest: Harvest, nodes: Ints, fives: Ints, sixth: Flags, sums: Floats) -> None:
    limit = M6.rhs + VIOLATED
    row, node = np.nonzero(sixth & ((sums > limit) | (len(M6.arcs) - sums > limit)))
    if len(row):
        reverse = (sums[row, node] <= limit).astype(np.intp)
        harvest.add((M6, M6_REVERSED), nodes[np.column_stack([fives[row], node])], reverse)


def _four_cycles(graph: FractionalGraph, poll: Poll) -> Iterator[Ints]:
    """Each 4-cycle once: from its lowest node, towards the lower of that node's neighbours."""
    adjacent, n = graph.adjacent, len(graph.nodes)
    node = np.arange(n)

    def last(rows: Ints) -> Flags:
        return adjacent[rows[:, 0]] & (node > rows[:, 1:2])

    def opposite(rows: Ints) -> Flags:
        return adjacent[rows[:, 1]] & adjacent[rows[:, 2]] & (node > rows[:, :1])

    for paths in extended(graph.edges, n, last, poll):
        for cycles in extended(paths, n, opposite, poll):
            for part in slices(len(cycles), n, poll):
                yield cycles[part][:, [0, 1, 3, 2]]


def _with_fifth(adjacent: Flags, cycles: Ints, chordless: Ints) -> tuple[Ints, Ints]:
    """Rows of the nodes 1 to 5, and for each the cycle that it comes from."""
    turned = cycles[chordless][:, _SIDES].reshape(-1, 4)
    # No node of a chordless cycle is joined to both ends of a side.
    row, fifth = np.nonzero(adjacent[turned[:, 0]] & adjacent[turned[:, 1]])
    return chordless[row // 4], np.column_stack([turned[row], fifth])


class _Story:
    """Reads the arrays of one slice of cycles out to a probe, in the order of the pseudocode."""

    def __init__(self, probe: Probe, graph: FractionalGraph, cycles: Ints, chords: Flags) -> None:
        self._probe, self._graph = probe, graph
        self._cycles, self._chords = cycles, chords
        self._told = 0  # cycles

    def barren_cycles(self, until: int) -> None:
        """The cycles before `until` that are still untold have led to no node 5."""
        while self._told < until:
            nodes, edges, chordless = self._next_cycle()
            if chordless:
                text = "No node is joined to both ends of any side, so none can play role 5."
                self._probe.step(
                    text, nodes, edges, line=NO_FIFTH, depth=1, died="no node for role 5"
                )

    def _next_cycle(self) -> tuple[list[int], list[tuple[int, int]], bool]:
        cycle, chords = self._cycles[self._told], self._chords[self._told]
        self._told += 1
        nodes = self._graph.nodes[cycle].tolist()
        edges = _edges(nodes)
        step = self._probe.step
        step("The fractional pairs close a 4-cycle: {0}–{1}–{2}–{3}.", nodes, edges, line=CYCLE)
        if not chords.any():
            text = "Neither {0}–{2} nor {1}–{3} is fractional: the cycle has no chord."
            step(text, nodes, edges, line=CHORD, depth=1)
            return nodes, edges, True
        end = int(chords.argmax())
        value = figure(self._graph.x[cycle[end], cycle[end + 2]])
        text = f"The diagonal {{{end}}} → {{{end + 2}}} is fractional, at {value}: a chord."
        chord = nodes[end], nodes[end + 2]
        step(text, nodes, [*edges, chord], line=CHORD, depth=1, died=HAS_CHORD)
        return nodes, edges, False

    def fives(self, owners: Ints, fives: Ints, sixth: Flags, sums: Floats, room: int) -> None:
        probe, names = self._probe, self._graph.nodes
        for row, owner in enumerate(owners.tolist()):
            if owner >= self._told:
                self.barren_cycles(owner)
                self._next_cycle()
            five = names[fives[row]].tolist()
            edges = _edges(five)
            text = "{4} is joined to both {0} and {1}: it plays role 5."
            probe.step(text, five, edges, line=FIFTH, depth=1)
            candidates = np.flatnonzero(sixth[row])
            if not len(candidates):
                text = "{4} is joined to nothing outside the cycle, so none can play role 6."
                probe.step(text, five, edges, line=NO_SIXTH, depth=2, died="no node for role 6")
            totals = sums[row, candidates].tolist()
            for node, total in zip(names[candidates].tolist(), totals, strict=True):
                six = [*five, node]
                text = "{5} is joined to {4}: it plays role 6."
                probe.step(text, six, [*edges, (five[4], node)], line=SIXTH, depth=2)
                room = verdict(probe, "M6", M6, six, total, room, line=FIRST_TYPE, depth=3)
                rest = len(M6.arcs) - total
                room = verdict(
                    probe, "M6 reversed", M6_REVERSED, six, rest, room, line=SECOND_TYPE, depth=3
                )


def _edges(nodes: list[int]) -> list[tuple[int, int]]:
    return [(nodes[a], nodes[b]) for a, b in PATTERN if b < len(nodes)]
