"""An instance's weights as the exact decimals that they are written as."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from lopviz.polyhedra.cut import Arc
from lopviz.problem import Floats, Ints, Problem, positions
from lopviz.solver.gains import net_gains
from lopviz.solver.tolerance import MISFIT, MOST_UNITS, RELATIVE, Tolerance


def as_decimal(weight: float) -> str:
    """The shortest decimal that reads back as `weight`, without an exponent.

    >>> as_decimal(0.07), as_decimal(-3e-7), as_decimal(2e16), as_decimal(5.0)
    ('0.07', '-0.0000003', '20000000000000000', '5')
    """
    text = repr(weight)
    return f"{Decimal(text):f}" if "e" in text else text.removesuffix(".0")


class ExactWeights:
    """`texts` has the weights that are not 0. All other figures are whole numbers of `step`.

    `net` has, of each pair, the arc that is worth more than its opposite, and by how much. An
    ordering is worth `most` less its loss on those.
    """

    def __init__(self, problem: Problem) -> None:
        arcs = problem.arcs
        listed = zip(arcs.tails.tolist(), arcs.heads.tolist(), arcs.weights.tolist(), strict=True)
        self.texts = {(i, j): as_decimal(float(weight)) for i, j, weight in listed if weight}
        places = max((len(text.partition(".")[2]) for text in self.texts.values()), default=0)
        self.step = Fraction(1, 10**places)
        wholes = {}
        for arc, text in self.texts.items():
            whole, _, decimals = text.partition(".")
            wholes[arc] = int(whole + decimals.ljust(places, "0"))
        self.total = sum(wholes.values())
        self.net: dict[Arc, int] = {}
        for (i, j), weight in wholes.items():
            if gain := weight - wholes.get((j, i), 0):
                self.net[(i, j) if gain > 0 else (j, i)] = abs(gain)
        self.most = (self.total + sum(self.net.values())) // 2

    def backward(self, order: Ints) -> dict[Arc, int]:
        """The net weights that `order` loses."""
        place = positions(order).tolist()
        return {(i, j): gain for (i, j), gain in self.net.items() if place[i] > place[j]}


class InUnits(NamedTuple):
    """Net weights rounded to whole numbers of `unit`, which is itself a number of steps."""

    unit: int
    weights: list[int]
    tolerance: int  # in units: by how much an ordering may be better than one called optimal


def in_units(gains: Sequence[int], step: Fraction) -> InUnits:
    """In their greatest common divisor, so that nothing is rounded.

    But computed weights, such as 7 × 0.01, have a unit but for their last digit. The solver rounds
    its bounds to that unit, so a proof that is to be no longer than the run must do so too.
    """
    unit = math.gcd(*gains) or 1
    if tolerance(gains):
        costs = np.array([gain * step.numerator / step.denominator for gain in gains])
        rough = round(Fraction(f"{_grain(costs):.13g}") / step)
        if rough > unit:
            weights = [round(Fraction(gain, rough)) for gain in gains]
            misfit = sum(abs(gain - w * rough) for gain, w in zip(gains, weights, strict=True))
            if misfit <= Fraction(2 * MISFIT) * sum(gains):
                return InUnits(rough, weights, 0)
    return InUnits(unit, [gain // unit for gain in gains], tolerance(gains) // unit)


def tolerance(gains: Sequence[int]) -> int:
    """By how much an ordering may be better than one that the solver calls optimal."""
    if sum(gains) <= int(MOST_UNITS) * math.gcd(*gains):
        return 0
    return int(Fraction(RELATIVE + 2 * MISFIT) * sum(gains))


def _grain(costs: Floats) -> float:
    return Tolerance.of(costs, True, net_gains(costs, np.zeros(len(costs))).unit).grain
