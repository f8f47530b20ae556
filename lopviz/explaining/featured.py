"""The one cut of a round that pictures and lessons show unasked: the one that did most."""

from __future__ import annotations

from contextlib import closing

import numpy as np

from lopviz.polyhedra.batch import ListedCuts
from lopviz.polyhedra.cut import Cut
from lopviz.polyhedra.point import VIOLATED, ArcPoint
from lopviz.problem import Arcs, Floats, Problem
from lopviz.separation.routine import never_stop
from lopviz.trace.trace import Trace

# Up to these sizes an LP is rebuilt and solved between two frames.
_QUICK_ROWS, _QUICK_NODES, _QUICK_ROUNDS = 400, 80, 500


def featured_cut(trace: Trace, index: int) -> Cut | None:
    """Of the cuts that round `index` added, that with most multiplier × violation in the next LP.

    The solver notes it in the next round. Without that note the next LP is solved here, if it is
    small. Failing that too, the multipliers are guessed.
    """
    summary, added = trace.summaries[index], trace.rounds[index].added
    if not added:
        return None
    own = range(summary.first_cut, summary.first_cut + summary.added)
    number = trace.rounds[index + 1].strongest if index + 1 < len(trace) else None
    if number is None or number not in own:
        number = _by_solving(trace, index)
    if number is None:
        return _by_guessing(trace, index)
    place = number - own.start
    for batch in added:
        if place < len(batch):
            break
        place -= len(batch)
    return batch[place]


def _by_solving(trace: Trace, index: int) -> int | None:
    event, summary = trace.rounds[index], trace.summaries[index]
    rows = event.rows + summary.added - (0 if event.dropped is None else len(event.dropped))
    if rows > _QUICK_ROWS or trace.problem.n > _QUICK_NODES or index > _QUICK_ROUNDS:
        return None
    from lopviz.solver.round_lp import round_lp  # HiGHS is slow to load, and seldom needed here

    lp = round_lp(trace, index + 1)
    with closing(lp.program(never_stop, lp.vector(trace, index))) as program:
        program.solve()
        return program.strongest(summary.added)


def _by_guessing(trace: Trace, index: int) -> Cut:
    """A cut that is alone gets the weight of its lightest arc; one with slack in the next LP, 0."""
    point, candidates = trace.point(index), []
    solved = index + 1 < len(trace) and trace.rounds[index + 1].lp_value is not None
    following = trace.point(index + 1) if solved else None
    for batch in trace.rounds[index].added:
        binding = np.arange(0)
        if following is not None:
            binding = np.flatnonzero(batch.violations(following) > -VIOLATED)
        some = batch.take(binding) if len(binding) else batch
        violations = some.violations(point)
        gains = violations * _lightest(trace.problem, some.listed())
        best = int((gains if gains.any() else violations).argmax())
        candidates.append(((len(binding) > 0, gains[best]), some[best]))
    return max(candidates, key=lambda candidate: candidate[0])[1]


def _lightest(problem: Problem, cuts: ListedCuts) -> Floats:
    """For each cut, the least that turning one of its arcs round changes an ordering's value."""
    tails, heads = cuts.tails, cuts.heads
    if isinstance(weights := problem.weights, Arcs):
        lookup = ArcPoint(problem.n, weights.tails, weights.heads, weights.weights)
        net = np.nan_to_num(lookup.at(tails, heads)) - np.nan_to_num(lookup.at(heads, tails))
    else:
        net = weights[tails, heads] - weights[heads, tails]
    return np.minimum.reduceat(np.append(np.abs(net), np.inf), cuts.starts[:-1])
