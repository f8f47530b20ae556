"""The closest pair of optimal orderings of two tables, by Kendall's distance.

The question is Kondo's (Journal of Economic Structures 3:2, 2014). Only pairs of nodes that the
optima of a table do not agree on need a variable.
"""

from __future__ import annotations

from contextlib import closing

import numpy as np

from lopviz.analysis import precedence
from lopviz.analysis.monitor import UNWATCHED, Monitor
from lopviz.analysis.optima import Optima
from lopviz.analysis.optimal_face import Face, minimise
from lopviz.problem import Flags, Ints
from lopviz.solver.highs.mip import BinaryProgram


def closest_pair(
    left: Optima, right: Optima, matched: Ints, monitor: Monitor = UNWATCHED
) -> tuple[Ints, Ints]:
    """`matched` has a row (left node, right node) for each sector that both tables have."""
    monitor.progress(0, 0, "Finding the closest pair of optimal orderings")
    ours, theirs = (np.ix_(nodes, nodes) for nodes in matched.T)

    def distance(first: Ints, second: Ints) -> int:
        return int((precedence.of_order(first)[ours] & precedence.of_order(second)[theirs].T).sum())

    unavoidable = int((left.common[ours] & right.common[theirs].T).sum())
    first, second = left.ties.order, right.ties.order
    if distance(first, second) > unavoidable:
        first = nearest(left, matched[:, 0], precedence.of_order(second)[theirs], monitor)
    if distance(first, second) > unavoidable:
        second = nearest(right, matched[:, 1], precedence.of_order(first)[ours], monitor)
    if distance(first, second) == unavoidable:
        return first, second
    exact = _by_program(left, right, matched, monitor)
    if distance(*exact) > distance(first, second):
        raise RuntimeError("The MIP solver missed a closer pair of orderings.")
    return exact


def nearest(optima: Optima, nodes: Ints, wanted: Flags, monitor: Monitor) -> Ints:
    """An optimal ordering that agrees well with `wanted` on `nodes`."""
    ties, bonus = optima.ties, np.zeros(optima.common.shape)
    bonus[np.ix_(nodes, nodes)] = wanted
    bonus[optima.common | optima.common.T] = 0
    settled = precedence.covers(optima.common, ties.order)
    order = ties.favouring(bonus, int(bonus.sum()), settled, monitor)
    return order if ties.holds(order) else ties.order


def _by_program(left: Optima, right: Optima, matched: Ints, monitor: Monitor) -> tuple[Ints, Ints]:
    first = Face(left.ties, left.common)
    second = Face(right.ties, right.common, first.size)
    ours, theirs = (np.ix_(nodes, nodes) for nodes in matched.T)
    # A pair that one table settles costs the other 1 for going against it.
    against_right, against_left = np.zeros(left.common.shape), np.zeros(right.common.shape)
    against_right[ours], against_left[theirs] = right.common[theirs].T, left.common[ours].T
    # A pair free in both gets a variable z ≥ |x − y|.
    both = np.triu((first.sign[ours] != 0) & (second.sign[theirs] != 0))
    count = int(both.sum())
    costs = np.concatenate([first.costs(against_right), second.costs(against_left), np.ones(count)])
    z = np.arange(len(costs) - count, len(costs))
    columns = np.stack([first.column[ours][both], second.column[theirs][both], z], axis=1)
    signs = np.stack([first.sign[ours][both], -second.sign[theirs][both], np.zeros(count)], axis=1)
    offset = first.constant[ours][both] - second.constant[theirs][both]
    with closing(BinaryProgram(costs, monitor.poll)) as program:
        for side in (1, -1) if count else ():
            program.add(columns, side * signs - [0, 0, 1], -side * offset)
        one, other = minimise(program, [first, second], monitor)
    return one, other
