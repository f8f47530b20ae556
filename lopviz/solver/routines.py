"""The separation routines of the pair formulation, as a run's options set them up."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from lopviz.problem import Floats, Problem
from lopviz.separation.dicycle import MAX_CANDIDATES, DicycleEnumeration
from lopviz.separation.quick_odd_cycle import QuickOddCycles
from lopviz.separation.routine import Routine
from lopviz.trace.options import Options


def dicycle_routine(problem: Problem, options: Options) -> DicycleEnumeration:
    """The search for 3-dicycles just as a run with these options has it."""
    strategy = options.dicycle_strategy
    # The paper found k = 300 best for 44 sectors, and wants k to grow with the size.
    limit = options.max_cuts or (7 * problem.n if strategy == "most-violated" else MAX_CANDIDATES)
    stakes = _stakes(problem) if strategy == "weighted" else None
    return DicycleEnumeration(strategy, limit, stakes)


def pair_routines(
    problem: Problem, options: Options, separator: Routine | None = None
) -> Sequence[Routine]:
    """The routines of the pair formulation, in the order in which a round tries them."""
    routines: list[Routine] = [dicycle_routine(problem, options)]
    if separator is not None:
        routines.append(separator)
    if further := options.routines[1:]:
        from lopviz.separation.catalog import build

        routines += map(build, further)
    elif separator is None and options.separators is None:
        routines.append(QuickOddCycles())
    return routines


def _stakes(problem: Problem) -> Floats:
    """|c_ij − c_ji| on a scale of its own, lifted a little so that ties still rank by violation."""
    stakes = np.abs(problem.matrix - problem.matrix.T)
    if not stakes.any():
        return stakes + 1
    sizes = stakes[stakes > 0]
    middle = np.partition(sizes, len(sizes) // 2)[len(sizes) // 2]
    return stakes / max(middle, sizes.max() * 1e-30) + 0.1
