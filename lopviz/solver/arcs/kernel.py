"""What is left to decide: opposite arcs netted out, and paths contracted (Lemma II.5)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lopviz.polyhedra.digraph import strong_components
from lopviz.problem import Arcs, Flags, Ints, Problem
from lopviz.solver.gains import net_gains


@dataclass(frozen=True, eq=False)
class NetArcs(Arcs):
    unit: float  # of which all weights are multiples; 0 if none was found


def net_arcs(problem: Problem) -> NetArcs:
    """For each pair, the arc that is worth more than its opposite, weighted by the difference.

    Any ordering is worth a constant more in the problem than in these arcs. An arc of negative
    weight comes out turned round.

    >>> arcs = net_arcs(Problem.from_arcs("abc", [0, 1, 1], [1, 0, 2], [5, 2, -1]))
    >>> arcs.tails.tolist(), arcs.heads.tolist(), arcs.weights.tolist()
    ([0, 2], [1, 1], [3.0, 1.0])
    """
    arcs, n = problem.arcs, problem.n
    low, high = np.minimum(arcs.tails, arcs.heads), np.maximum(arcs.tails, arcs.heads)
    keys, pair = np.unique(low.astype(np.int64) * n + high, return_inverse=True)
    along, against = (
        np.bincount(pair, np.where(arcs.tails == end, arcs.weights, 0), len(keys)).astype(float)
        for end in (low, high)
    )
    gains, unit = net_gains(along, against)
    keys, net = keys[gains != 0], gains[gains != 0]
    tails, heads = np.where(net > 0, keys // n, keys % n), np.where(net > 0, keys % n, keys // n)
    return NetArcs(tails.astype(np.int32), heads.astype(np.int32), np.abs(net), unit)


@dataclass(frozen=True, eq=False)
class Kernel:
    """A digraph in which every arc is on a dicycle, with each path contracted to one arc.

    A dicycle that has one arc of a path has them all, so only the lightest need ever go against
    the order. The other arcs cannot, because the nodes inside a path keep next to its ends: those
    before the lightest arc follow the path's first node, and the others lead up to its last.
    """

    anchor: Ints  # for each node, the one that it keeps next to; itself if it is inside no path
    offset: Ints  # how many arcs after its anchor it comes, or, if negative, before
    lightest: Flags  # for each arc

    @classmethod
    def of(cls, n: int, arcs: Arcs) -> Kernel:
        tails, heads, m = arcs.tails, arcs.heads, len(arcs)
        inner = (np.bincount(tails, minlength=n) == 1) & (np.bincount(heads, minlength=n) == 1)
        component = strong_components(n, tails, heads)
        _, first = np.unique(component, return_index=True)
        inner[first[np.bincount(component, ~inner) == 0]] = False  # a lone dicycle needs an end
        entering, leaving = np.zeros(n, np.intp), np.zeros(n, np.intp)
        entering[heads], leaving[tails] = np.arange(m), np.arange(m)
        path, behind = _follow(np.where(inner[tails], entering[tails], np.arange(m)))
        last, ahead = _follow(np.where(inner[heads], leaving[heads], np.arange(m)))
        ranked = np.lexsort((behind, arcs.weights, path))
        chosen = ranked[np.diff(path[ranked], prepend=-1) != 0]
        lightest, place = np.zeros(m, bool), np.zeros(m, np.intp)
        lightest[chosen], place[path[chosen]] = True, behind[chosen]

        anchor, offset = np.arange(n), np.zeros(n, np.intp)
        into = entering[inner]
        early = behind[into] < place[path[into]]
        anchor[inner] = np.where(early, tails[path[into]], heads[last[into]])
        offset[inner] = np.where(early, behind[into] + 1, -ahead[into])
        return cls(anchor, offset, lightest)


def _follow(link: Ints) -> tuple[Ints, Ints]:
    """Where following `link` ends for each entry, and after how many steps."""
    steps = (link != np.arange(len(link))).astype(np.intp)
    while not np.array_equal(further := link[link], link):
        steps, link = steps + steps[link], further
    return link, steps
