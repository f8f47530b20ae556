"""A greedy heuristic for the k-fences with k ≥ 4, which the paper leaves aside (V.9)."""

from __future__ import annotations

import numpy as np

from lopviz.polyhedra.point import VIOLATED, Point
from lopviz.polyhedra.shapes import fence
from lopviz.problem import Floats, Ints
from lopviz.separation.enumeration import Harvest, slices
from lopviz.separation.narration import figure, verdict
from lopviz.separation.routine import Findings, Poll, Probe, never_stop

SEED, GROW, ENOUGH, SUM = range(4)  # the lines of the pseudocode

LEAST_PALES, MOST_PALES = 4, 12
_PARTNERS = 3  # second pales tried with each first
_NO_PALE = -1


class KFenceHeuristic:
    """Grows a fence from each fractional arc, a pale at a time.

    A fence's violation is the sum of its pales, less 1, less all that its pickets lack of 1. So
    the *gain* of one more pale is its value less what its own pickets lack.
    """

    name = "k-fence"
    pseudocode = (
        "for each fractional arc and its 3 best partners:",
        "  add the pale of most gain, while k < 4 or gain > 0",
        "  skip it if k < 4, or the fence is known",
        "  if x(fence) > k² − k + 1: cut",
    )

    def separate(
        self, point: Point, probe: Probe | None = None, poll: Poll = never_stop
    ) -> Findings:
        pales, harvest = np.argwhere(point.fractional), Harvest()
        seen: set[tuple[int, ...]] = set()
        if len(pales) < 2 * LEAST_PALES:
            return harvest.findings(self.name)
        for part in slices(len(pales), _PARTNERS * len(pales), poll):
            chosen, excess = _grow(point.x, pales, np.arange(part.start, part.stop))
            sizes = (chosen != _NO_PALE).sum(axis=1)
            final = excess[np.arange(len(chosen)), sizes - 1]
            violated = (sizes >= LEAST_PALES) & (final > VIOLATED)
            for row in np.flatnonzero(violated | (probe is not None)).tolist():
                own = chosen[row, : sizes[row]]
                key = tuple(sorted(own.tolist()))
                new, room = key not in seen, harvest.room
                if new and violated[row]:
                    seen.add(key)
                    harvest.add((fence(len(own)),), pales[own].T.reshape(1, -1))
                if probe is not None:
                    _tell(probe, pales[own], excess[row].tolist(), new, room)
        return harvest.findings(self.name)


def _lack(x: Floats, these: Ints, pales: Ints) -> Floats:
    """What the two pickets between each of `these` and each pale lack of 2; ∞ if they touch."""
    upper, lower = these[:, :1], these[:, 1:]
    lack = 2 - x[lower, pales[:, 0]] - x[pales[:, 1], upper]
    for end in pales.T:
        lack[(upper == end) | (lower == end)] = np.inf
    return lack


def _grow(x: Floats, pales: Ints, seeds: Ints) -> tuple[Ints, Floats]:
    """For each start, its pales in turn, and the violation of the fence after each."""
    values = x[pales[:, 0], pales[:, 1]]
    gains = values - _lack(x, pales[seeds], pales)
    pick = np.argsort(-gains, axis=1, kind="stable")[:, :_PARTNERS].ravel()
    gains = np.repeat(gains, _PARTNERS, axis=0)
    chosen, steps = np.full((len(pick), MOST_PALES), _NO_PALE), np.zeros((len(pick), MOST_PALES))
    chosen[:, 0] = np.repeat(seeds, _PARTNERS)
    steps[:, 0] = values[chosen[:, 0]] - 1
    growing = np.arange(len(pick))
    for k in range(1, MOST_PALES):
        gain = gains[np.arange(len(growing)), pick]
        goes_on = gain > (-np.inf if k < LEAST_PALES else VIOLATED)
        growing, pick = growing[goes_on], pick[goes_on]
        if not len(growing):
            break
        chosen[growing, k], steps[growing, k] = pick, gain[goes_on]
        gains = gains[goes_on] - _lack(x, pales[pick], pales)
        pick = gains.argmax(axis=1)
    return chosen, steps.cumsum(axis=1)


def _tell(probe: Probe, pales: Ints, excess: list[float], new: bool, room: int) -> None:
    for k in range(min(2, len(pales)), len(pales) + 1):
        upper, lower = pales[:k].T.tolist()
        nodes = upper + lower
        arcs = [(nodes[tail], nodes[head]) for tail, head in fence(k).arcs]
        rhs = fence(k).rhs
        total = f"the sum is {figure(rhs + excess[k - 1])} against {rhs}."
        if k <= 2:
            text = " and ".join(f"{{{i}}} → {{{k + i}}}" for i in range(k))
            probe.step(f"Start from {text}: {total}", nodes, arcs, line=SEED)
        else:
            gain = figure(excess[k - 1] - excess[k - 2]).replace("-", "−")
            text = f"Pale {k} is {{{k - 1}}} → {{{2 * k - 1}}}, with a gain of {gain}: {total}"
            probe.step(text, nodes, arcs, line=GROW, depth=1)
    if k < LEAST_PALES:
        text = "Every other fractional pair shares a node with these pales."
        probe.step(text, nodes, arcs, line=ENOUGH, depth=1, died="fewer than four pales")
    elif not new:
        text = "An earlier start led to this fence too."
        probe.step(text, nodes, arcs, line=ENOUGH, depth=1, died="found before")
    else:
        verdict(
            probe, f"The {k}-fence", fence(k), nodes, rhs + excess[k - 1], room, line=SUM, depth=1
        )
