"""When a bound meets the best ordering, for weights of any scale."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from lopviz.problem import Floats

RELATIVE = 1e-12  # of Σ|c_ij − c_ji|: the tolerance where the weights have no common unit
MISFIT = RELATIVE / 10  # of that sum: by how much costs may miss what they stand for
ROUNDING = 16 * float(np.finfo(float).eps)  # of that sum: what floating point adds to a bound
MOST_UNITS = 1e14  # up to this sum, that is well below half a unit


@dataclass(frozen=True)
class Tolerance:
    """Values of two orderings differ by a multiple of `grain`, which is 0 if there is none.

    `noise` is the most that floating point adds to a value. A bound that exceeds the best
    ordering by no more than `slack` leaves no room for a better one.

    >>> Tolerance.of(np.array([0.25, -1.5, 0.0]), rounding=True).grain
    0.25
    """

    grain: float
    noise: float
    slack: float
    rounding: bool  # whether bounds are rounded down to the grain

    @classmethod
    def of(cls, costs: Floats, rounding: bool, unit: float = 0.0) -> Tolerance:
        """`unit` is one that the costs are known to be multiples of; else one is sought in them."""
        sizes = np.abs(costs[costs != 0])
        scale = float(sizes.sum())
        known = 0 < scale <= MOST_UNITS * unit
        grain, misfit = _fit(sizes, unit) if known else _grain(sizes)
        noise = ROUNDING * scale + misfit
        if grain <= 2 * noise:
            return cls(0.0, noise, max(min(RELATIVE * scale, grain or np.inf), noise), False)
        slack = min(RELATIVE * scale, grain / 2)
        if rounding:
            slack = max(slack, grain - max(noise, 1e-6 * grain))
        return cls(grain, noise, slack, rounding)

    def gap(self, excess: float) -> float:
        """How much a better ordering can gain, at most, under a bound `excess` above the best."""
        if excess <= self.slack:
            return 0.0
        safe = excess + self.noise
        if self.grain:
            whole = math.floor(safe / self.grain) * self.grain
            if self.rounding or safe - whole <= self.noise + self.slack:
                return whole
        return safe


def _grain(sizes: Floats) -> tuple[float, float]:
    """The largest decimal number of which all sizes are multiples, and by how much they miss."""
    if not len(sizes) or sizes.min() < 1e-280:
        return 0.0, 0.0
    coarsest = math.floor(math.log10(sizes.min()) + 1e-9)
    finest = math.ceil(math.log10(sizes.max())) - 15
    for exponent in range(coarsest, finest - 1, -1):
        unit = 10.0**exponent
        if _misfit(sizes, unit) <= min(MISFIT * sizes.sum(), unit / 100):
            return _fit(sizes, unit)
    return 0.0, 0.0


def _fit(sizes: Floats, unit: float) -> tuple[float, float]:
    multiples = np.rint(sizes / unit).astype(np.int64)
    return float(np.gcd.reduce(multiples)) * unit, _misfit(sizes, unit)


def _misfit(sizes: Floats, unit: float) -> float:
    return float(np.abs(sizes - np.rint(sizes / unit) * unit).sum())
