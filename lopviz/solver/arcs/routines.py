"""The separation routines of the arc formulation, as a run's options set them up."""

from __future__ import annotations

from collections.abc import Sequence

from lopviz.separation.arc_ladder import ArcLadders
from lopviz.separation.routine import Routine
from lopviz.separation.shortest_dicycle import MAX_DICYCLES, ShortestDicycles
from lopviz.trace.options import Options

_MOST_VIOLATED = 300  # the paper's k


def arc_routines(options: Options) -> Sequence[Routine]:
    """In the order in which a round tries them.

    One search stands for every separator after the dicycles: it finds ladders of any length,
    3-fences among them.
    """
    strategy = options.dicycle_strategy
    limit = options.max_cuts or (_MOST_VIOLATED if strategy == "most-violated" else MAX_DICYCLES)
    dicycles = ShortestDicycles(strategy, limit)
    if options.separators == ("dicycle",):
        return [dicycles]
    return [dicycles, ArcLadders() if options.paper or options.separators else ArcLadders(0.1)]
