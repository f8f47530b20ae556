"""A digraph's strong components in topological order, as the parts of a plan."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from lopviz.polyhedra.digraph import strong_components
from lopviz.problem import Arcs, Flags, Ints, Problem
from lopviz.separation.routine import Poll, Routine
from lopviz.solver.arcs.formulation import ArcFormulation
from lopviz.solver.arcs.kernel import Kernel, net_arcs
from lopviz.solver.arcs.search import RankSearch
from lopviz.solver.formulation import Plan
from lopviz.trace.options import Options

_APART = 12  # up to so many components with dicycles, each is a part of its own
_PACK = 1_500  # arcs of the components that share a part
_DOUBTFUL_PARTS = 1_000  # beyond so many, even components that may need a tree share parts


def plan_arcs(problem: Problem, options: Options, routines: Sequence[Routine], poll: Poll) -> Plan:
    """Only the first ordering depends on when `poll` raises; the parts never do."""
    n, net = problem.n, net_arcs(problem)
    group = strong_components(n, net.tails, net.heads)
    arcs = _take(net, np.flatnonzero(group[net.tails] == group[net.heads]))
    arcs = _take(arcs, np.argsort(group[arcs.tails], kind="stable"))
    kernel = Kernel.of(n, arcs)
    order = np.lexsort((kernel.offset, _first_ranks(n, arcs, kernel, options.seed, poll), group))

    groups = int(group.max()) + 1
    sizes = np.bincount(group[arcs.tails], minlength=groups)
    # A run of the root only has no trees to keep apart, and is to give all components' root bound.
    cuts = (
        [0, groups] if options.root_only else _cuts(sizes, _may_need_a_tree(group, kernel, sizes))
    )
    node_cuts = group[order].searchsorted(cuts).tolist()
    arc_cuts = group[arcs.tails].searchsorted(cuts).tolist()
    spans = [slice(*ends) for ends in pairwise(node_cuts)]
    parts = []
    for span, (first, last) in zip(spans, pairwise(arc_cuts), strict=True):
        nodes = np.sort(order[span])
        anchor = nodes.searchsorted(kernel.anchor[nodes])
        own = Kernel(anchor, kernel.offset[nodes], kernel.lightest[first:last])
        its_arcs = _take(arcs, slice(first, last))
        parts.append(
            ArcFormulation(
                n, nodes, group[nodes], its_arcs, own, routines, len(spans), options.seed
            )
        )
    return Plan(order, group, parts, spans, net.unit)


def _take(arcs: Arcs, which: Ints | slice) -> Arcs:
    return Arcs(arcs.tails[which], arcs.heads[which], arcs.weights[which])


def _first_ranks(n: int, arcs: Arcs, kernel: Kernel, seed: int, poll: Poll) -> Ints:
    """For all parts at once, so that a run that ends early has an ordering of each."""
    paths = _take(arcs, np.flatnonzero(kernel.lightest))
    contracted = Arcs(kernel.anchor[paths.tails], kernel.anchor[paths.heads], paths.weights)
    search = RankSearch(n, contracted, seed)
    return search.descend(search.by_degree(), 2, 10, poll)[kernel.anchor]


def _may_need_a_tree(group: Ints, kernel: Kernel, sizes: Ints) -> Flags:
    """Dicycles are enough for a planar digraph (III.7), and for any on five nodes.

    A connected graph that is not planar has at least three edges more than nodes, as K3,3 has.
    """
    ends = np.bincount(group, kernel.offset == 0)
    return (ends > 5) & (sizes >= np.bincount(group) + 3)


def _cuts(sizes: Ints, doubtful: Flags) -> list[int]:
    """The component at which each part begins, and where the last one ends.

    An LP of its own costs a small component more than solving it does. But the trees of two
    components in one part would multiply, so those that may need one are kept apart.
    """
    cyclic = np.flatnonzero(sizes)
    room = _PACK if len(cyclic) > _APART else 0
    allowed = math.ceil(doubtful.sum() / _DOUBTFUL_PARTS)
    cuts, arcs, doubts = [0], 0, 0
    for index, size, doubt in zip(
        cyclic.tolist(), sizes[cyclic].tolist(), doubtful[cyclic].tolist(), strict=True
    ):
        if arcs and (arcs + size > room or doubts + doubt > allowed):
            cuts.append(index)
            arcs = doubts = 0
        arcs, doubts = arcs + size, doubts + doubt
    return [*cuts, len(sizes)]
