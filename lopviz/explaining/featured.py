"""The one cut of a round that pictures and lessons show unasked: the one that did most."""

from __future__ import annotations

from contextlib import closing

import numpy as np

from lopviz.polyhedra.cut import Cut
from lopviz.polyhedra.point import VIOLATED
from lopviz.separation.routine import never_stop
from lopviz.trace.trace import Trace

_MOST_TIES = 30  # of a batch; the first rounds have thousands, and a Cut is dear to make
# Up to these sizes an LP is rebuilt and solved between two frames.
_QUICK_ROWS, _QUICK_VARIABLES, _QUICK_ROUNDS = 400, 3_200, 500


def featured_cut(trace: Trace, index: int) -> Cut | None:
    """Of the cuts that round `index` added, that with most multiplier × violation in the next LP.

    The solver notes it in the next round. Without that note the next LP is solved here, if it is
    small. Failing that too, the most violated cut stands in, and of those first one that binds.
    """
    summary, added = trace.summaries[index], trace.rounds[index].added
    if not added:
        return None
    own = range(summary.first_cut, summary.first_cut + summary.added)
    number = trace.rounds[index + 1].strongest if index + 1 < len(trace) else None
    if number is None or number not in own:
        number = _by_solving(trace, index)
    if number is None:
        return _most_violated(trace, index)
    place = number - own.start
    for batch in added:
        if place < len(batch):
            break
        place -= len(batch)
    return batch[place]


def _by_solving(trace: Trace, index: int) -> int | None:
    event, summary = trace.rounds[index], trace.summaries[index]
    rows = event.rows + summary.added - (0 if event.dropped is None else len(event.dropped))
    if rows > _QUICK_ROWS or event.values.size > _QUICK_VARIABLES or index > _QUICK_ROUNDS:
        return None
    from lopviz.solver.round_lp import round_lp  # HiGHS is slow to load, and seldom needed here

    lp = round_lp(trace, index + 1)
    with closing(lp.program(never_stop)) as program:
        program.solve()
        return program.strongest(summary.added, lp.vector(trace, index))


def _most_violated(trace: Trace, index: int) -> Cut:
    """Of equals it gives the longest."""
    added, point = trace.rounds[index].added, trace.point(index)
    scores = [batch.violations(point).round(6) for batch in added]
    if index + 1 < len(trace) and trace.rounds[index + 1].lp_value is not None:
        following = trace.point(index + 1)  # a cut with slack there has no multiplier
        binding = [batch.violations(following) > -VIOLATED for batch in added]
        if any(flags.any() for flags in binding):
            scores = [score * flags for score, flags in zip(scores, binding, strict=True)]
    most = max(score.max() for score in scores)
    equals = (
        batch[place]
        for batch, score in zip(added, scores, strict=True)
        for place in np.flatnonzero(score == most)[:_MOST_TIES].tolist()
    )
    return max(equals, key=lambda cut: len(cut.arcs))
