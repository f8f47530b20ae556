"""What both formulations' proofs have in common: the goal, and the form of the answer."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import NamedTuple

from lopviz.proof.search import Goal
from lopviz.proof.weights import ExactWeights, InUnits
from lopviz.solver.tolerance import ROUNDING
from lopviz.trace.trace import Trace


class Theorem(NamedTuple):
    """No ordering loses less than `least`, as `lines` prove. Both figures are numbers of steps."""

    unit: int
    least: int
    lines: list[str]


def claimed_gap(trace: Trace, index: int, weights: ExactWeights) -> Fraction:
    """In steps, between the bound and the value of round `index`, and all that floats may hide."""
    event = trace.rounds[index]
    if trace.proved:
        return Fraction(0)
    rounding = Fraction(4 * math.ulp(max(abs(event.bound), abs(event.best))))
    gap = (Fraction(event.bound) - Fraction(event.best) + rounding) / weights.step
    return gap + Fraction(ROUNDING) * sum(weights.net.values())


def goal_for(best: int, gap: Fraction, units: InUnits) -> Goal:
    """To show that no ordering beats one with the loss `best` by more than `gap` steps."""
    aim = best - max(math.floor(gap / units.unit), 0)
    return Goal(aim, aim - units.tolerance, best)
