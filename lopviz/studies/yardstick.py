"""What all variants are measured against on an instance: the dicycle LP and a good ordering."""

from __future__ import annotations

import math
from contextlib import closing, suppress
from dataclasses import dataclass
from itertools import islice

import numpy as np

from lopviz.analysis.posing import Posed
from lopviz.separation.routine import Interrupted, Poll, never_stop
from lopviz.solver.clock import Clock, Flag
from lopviz.solver.fixing import Fixer, bounds
from lopviz.solver.formulation import Formulation
from lopviz.solver.lp import LinearProgram
from lopviz.solver.planning import choose, make_plan
from lopviz.solver.run import run
from lopviz.trace.events import End, Round, Status
from lopviz.trace.options import Options

_ROUNDS = 300  # of the search for a good ordering; a count, so that the study repeats exactly
_NOISE = 1e-11  # of all weight: what the LP's rounding errors may come to


@dataclass(frozen=True)
class Yardstick:
    dicycle_bound: float | None = None  # None if the time ran out
    value: float = -math.inf  # of the best ordering that the search found
    proved: bool = False
    noise: float = 0.0  # values that differ by no more count as equal


def measure(posed: Posed, time_limit: float | None = None, stop: Flag | None = None) -> Yardstick:
    """The search and the LP each get `time_limit`."""
    problem, value, proved, bound = posed.problem, -math.inf, False, None
    options = Options(time_limit=time_limit, before=posed.before)
    with closing(run(problem, options, stop)) as events:
        for event in islice(events, _ROUNDS):
            if isinstance(event, Round):
                value = event.best
            proved = isinstance(event, End) and event.status is Status.OPTIMAL
    with suppress(Interrupted):
        bound = dicycle_bound(posed, Clock(time_limit, stop).poll)
    return Yardstick(bound, value, proved, _NOISE * float(np.abs(problem.arcs.weights).sum()))


def dicycle_bound(posed: Posed, poll: Poll = never_stop) -> float:
    """The value of the LP over all dicycles, with the requirements fixed.

    No run gives it for sure: `fast` rounds and estimates, and a run of a digraph's root ends in the
    first strong component that would branch.
    """
    problem = posed.problem
    formulation = choose(problem, Options(before=posed.before)).formulation
    options = Options("paper", "weighted", None, ("dicycle",), formulation, before=posed.before)
    plan = make_plan(problem, options, None, poll)
    gains = [
        _lp_value(part, poll) - float(part.costs @ part.vector(plan.order[span]))
        for part, span in zip(plan.parts, plan.spans, strict=True)
    ]
    return math.fsum([problem.value(plan.order), *gains])


def _lp_value(part: Formulation, poll: Poll) -> float:
    fixer, cuts, last = Fixer(part), 0, math.inf
    fixer.presolve()
    with closing(LinearProgram(part.costs, poll)) as lp:
        lp.set_bounds(*bounds(fixer.permanent))
        while True:
            poll()
            solution = lp.solve()
            assert solution.x is not None  # every ordering that meets the requirements is a point
            found = part.routines[0].separate(part.pack(solution.x)[1], None, poll)
            if not found.added_count:
                return solution.bound
            if solution.bound < last - 1e-7 * abs(solution.bound):  # so no LP comes round again
                lp.drop(lp.idle >= 2)
                last = solution.bound
            for batch in found.added:
                lp.add(part.rows(batch), np.arange(cuts, cuts + len(batch)))
                cuts += len(batch)
