"""The rounds that stand for a run which is too long to show whole."""

from __future__ import annotations

import numpy as np

from lopviz.trace.trace import Trace


def sample_rounds(trace: Trace, rounds: int, most: int) -> list[int]:
    """Choose `most` of the first `rounds` rounds, or all if they are no more.

    The first and the last are among them. Up to half are where something first happens: a family
    of cuts, an outcome such as branching, and the best ordering. The others are evenly spaced.
    """
    if rounds <= most:
        return list(range(rounds))
    firsts: dict[object, int] = {"best": int(np.argmax(trace.curves(rounds).best))}
    for index, summary in enumerate(trace.summaries[:rounds]):
        firsts.setdefault((summary.outcome, summary.family), index)
    chosen = {0, rounds - 1, *list(firsts.values())[: max(0, most // 2 - 1)]}
    others = np.setdiff1d(np.arange(rounds), list(chosen))
    places = np.linspace(0, len(others), most - len(chosen) + 2)[1:-1].astype(int)
    return sorted(chosen.union(others[places].tolist()))
