"""The paper's heuristic for 3-fences (V.7)."""

from __future__ import annotations

from itertools import product
from typing import ClassVar

import numpy as np

from lopviz.polyhedra.point import VIOLATED, Point
from lopviz.polyhedra.shapes import fence
from lopviz.problem import Flags, Floats, Ints
from lopviz.separation.enumeration import Harvest, slices
from lopviz.separation.narration import figure, verdict
from lopviz.separation.routine import Findings, Poll, Probe, never_stop

# The lines of the pseudocode.
FIRST, SECOND, APART, BOUND, THIRD, ALL_APART, TURN, SUM = range(8)

FENCE = fence(3)
_TURNS = np.array(list(product((0, 1), repeat=3)))  # which pales point from the higher node
_SHARED = "two pales share a node"


class FenceHeuristic:
    """Tries every three fractional pairs without a common node as pales, in all orientations.

    A fence's sum is three shares, one for each two of its pales: the pickets between the two, and
    half of each. Two pales whose share is too small even beside two of the largest are not paired,
    which spares nearly all triples and loses no cut.
    """

    name = "fence"
    pseudocode = (
        "for each fractional pair, as first pale:",
        "  for each later pair:",
        "    skip it if it touches the first",
        "    if no third can lift them past 7: skip it",
        "  for each two of the pairs that are left:",
        "    skip them if they touch",
        "    for each of the 8 orientations:",
        "      if x(fence) > 7: cut",
    )
    turns: ClassVar = {SECOND: (APART, BOUND), THIRD: (THIRD, ALL_APART), TURN: (SUM,)}

    def separate(
        self, point: Point, probe: Probe | None = None, poll: Poll = never_stop
    ) -> Findings:
        harvest = Harvest()
        search_fences(point.x, np.argwhere(np.triu(point.fractional)), harvest, probe, poll)
        return harvest.findings(self.name)


def search_fences(
    x: Floats, pales: Ints, harvest: Harvest, probe: Probe | None, poll: Poll
) -> None:
    """Gather all violated 3-fences whose pales are among these pairs."""
    largest = 0.0
    for part in slices(len(pales), 4 * len(pales), poll):
        largest = max(largest, _shares(x, pales[part], pales[part.start :]).max())
    for part in slices(len(pales), 4 * len(pales), poll):
        shares = _shares(x, pales[part], pales[part.start :])
        ceilings = shares.max(axis=(0, 1)) + 2 * largest
        for row, first in enumerate(pales[part]):
            later, ceiling = pales[part.start + row + 1 :], ceilings[row, row + 1 :]
            hopeful = ceiling > FENCE.rhs + VIOLATED / 2  # half: rounding must not lose a cut
            if probe is not None:
                _tell_pairs(probe, x, first, later, ceiling, hopeful)
            if np.count_nonzero(hopeful) >= 2:
                with_first = shares[:, :, row, row + 1 :][:, :, hopeful]
                _triples(x, first, later[hopeful], with_first, harvest, probe, poll)


def _shares(x: Floats, these: Ints, those: Ints) -> Floats:
    """Entry s, t, p, q is the share of pale p turned s and pale q turned t; −∞ if they touch."""
    upper, lower = these.T[:, None, :, None], these.T[::-1, None, :, None]
    other_upper, other_lower = those.T[None, :, None, :], those.T[None, ::-1, None, :]
    shares = x[lower, other_upper] + x[other_lower, upper]
    shares += (x[upper, lower] + x[other_upper, other_lower]) / 2
    shares[:, :, (upper == other_upper).any(axis=(0, 1))] = -np.inf
    return shares


def _triples(
    x: Floats,
    first: Ints,
    others: Ints,
    with_first: Floats,
    harvest: Harvest,
    probe: Probe | None,
    poll: Poll,
) -> None:
    index = np.arange(len(others))
    for part in slices(len(others), 8 * len(others), poll):
        sums = with_first[:, :, None, part, None] + with_first[:, None, :, None, :]
        sums = (sums + _shares(x, others[part], others)).reshape(8, -1, len(others))
        in_order = index[part, None] < index
        if probe is not None:
            _tell_triples(probe, first, others, part, sums, harvest.room)
        violated = (sums > FENCE.rhs + VIOLATED) & in_order
        if violated.any():
            second, third, turn = np.nonzero(violated.transpose(1, 2, 0))
            firsts = np.broadcast_to(first, (len(turn), 2))
            triples = np.stack([firsts, others[part][second], others[third]], axis=1)
            harvest.add((FENCE,), _oriented(triples, _TURNS[turn]))


def _oriented(triples: Ints, turns: Ints) -> Ints:
    """Rows of the upper nodes and then the lower, from rows of three pairs."""
    upper = np.where(turns, triples[..., 1], triples[..., 0])
    lower = np.where(turns, triples[..., 0], triples[..., 1])
    return np.hstack([upper, lower])


def _tell_pairs(
    probe: Probe, x: Floats, first: Ints, later: Ints, ceilings: Floats, hopeful: Flags
) -> None:
    a, b = first.tolist()
    text = f"The first pale is {{0}}–{{1}}, with x = {figure(x[a, b])}."
    probe.step(text, (a, b), [(a, b)], line=FIRST)
    for (c, d), ceiling, kept in zip(later.tolist(), ceilings.tolist(), hopeful, strict=True):
        nodes, arcs = (a, b, c, d), [(a, b), (c, d)]
        if ceiling == -np.inf:
            text = "{2}–{3} shares a node with the first pale."
            probe.step(text, nodes, arcs, line=APART, depth=1, died=_SHARED)
            continue
        text = f"With the pale {{2}}–{{3}}, a fence sums to {figure(ceiling)} at most"
        if kept:
            probe.step(f"{text}: keep it.", nodes, arcs, line=BOUND, depth=1)
        else:
            died = "two pales cannot pass 7"
            probe.step(f"{text}: skip it.", nodes, arcs, line=BOUND, depth=1, died=died)


def _tell_triples(
    probe: Probe, first: Ints, others: Ints, part: slice, sums: Floats, room: int
) -> None:
    for row, second in enumerate(range(part.start, part.stop)):
        for third in range(second + 1, len(others)):
            triple = np.array([first, others[second], others[third]])
            nodes, arcs = triple.ravel().tolist(), [(a, b) for a, b in triple.tolist()]
            totals = sums[:, row, third].tolist()
            if totals[0] == -np.inf:
                text = "The pales {2}–{3} and {4}–{5} share a node."
                probe.step(text, nodes, arcs, line=ALL_APART, depth=1, died=_SHARED)
                continue
            text = "The three pales are {0}–{1}, {2}–{3} and {4}–{5}."
            probe.step(text, nodes, arcs, line=THIRD, depth=1)
            for turn, roles in enumerate(_oriented(triple, _TURNS).tolist()):
                what = f"Orientation {turn + 1} of 8, {{0}} → {{3}}, {{1}} → {{4}}, {{2}} → {{5}}"
                room = verdict(probe, what, FENCE, roles, totals[turn], room, line=SUM, depth=2)
