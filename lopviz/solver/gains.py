"""The differences c_ij − c_ji, and the decimal unit that they are multiples of.

A weight means the shortest decimal that reads back as its float. The float itself is off by a
share of its own size, and in the difference of two large weights that can be more than a cent.
So the unit is sought in the weights, and not in their differences.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from lopviz.problem import Floats
from lopviz.solver.tolerance import MISFIT, MOST_UNITS, ROUNDING

_EPSILON = float(np.finfo(float).eps)
_MOST_MULTIPLES = 4e15  # of a power of ten; up to so many, no two have the same float
_SAMPLE = 128  # pairs on which a unit is tried first


class Gains(NamedTuple):
    values: Floats
    unit: float  # 0 if none was found


def net_gains(along: Floats, against: Floats) -> Gains:
    """`along − against`, worked out in decimals where floating point would blur it.

    >>> gains = net_gains(np.array([9e11 + 0.07, 0.25]), np.array([9e11 + 0.02, 0.0]))
    >>> gains.values.tolist(), gains.unit
    ([0.05, 0.25], 0.05)
    """
    gains = along - against
    differing = np.flatnonzero(gains)
    if not len(differing):
        return Gains(gains, 0.0)
    weights, rough = np.stack([along[differing], against[differing]]), gains[differing]
    scale = float(np.abs(rough).sum())
    exact = _in_whole_units(weights, scale)
    if exact is None:
        if _EPSILON * np.abs(weights).sum() <= MISFIT * scale:
            return Gains(gains, 0.0)
        exact = _in_fractions(weights)
    harmless = MISFIT * scale
    if scale <= MOST_UNITS * exact.unit:
        harmless = min(harmless, exact.unit / 100)
    if np.abs(rough - exact.values).sum() > harmless:
        gains[differing] = np.where(exact.values == 0, rough, exact.values)  # no sign is lost
    return Gains(gains, exact.unit)


def _in_whole_units(weights: Floats, scale: float) -> Gains | None:
    """By the largest power of ten of which all weights are multiples.

    A computed weight, such as 0.1 + 0.2, may miss its multiple in the last digit. All together
    they may miss by less than the finest unit that the solver promises to tell apart.
    """
    largest = float(np.abs(weights).max())
    sample = weights[:, :: max(weights.shape[1] // _SAMPLE, 1)]
    fewest = 0 if 1 <= largest < _MOST_MULTIPLES else -math.floor(math.log10(largest))
    most = min(math.floor(math.log10(_MOST_MULTIPLES) - math.log10(largest)), 300)
    for places in range(fewest, most + 1):
        for tried in (sample, weights):
            multiples = np.rint(_shifted(tried, places))
            if np.abs(_shifted(multiples, -places) - tried).sum() > ROUNDING * scale:
                break
        else:
            net = multiples[0] - multiples[1]
            step = np.gcd.reduce(net.astype(np.int64), keepdims=True).astype(float)
            return Gains(_shifted(net, -places), abs(float(_shifted(step, -places)[0])))
    return None


def _shifted(values: Floats, places: int) -> Floats:
    """Times 10 to the `places`. A negative power of ten is no float, so that divides."""
    return values * 10.0**places if places >= 0 else values / 10.0**-places


def _in_fractions(weights: Floats) -> Gains:
    """One pair at a time, which is slow, for weights of sixteen digits or more."""
    from fractions import Fraction

    net = [Fraction(repr(a)) - Fraction(repr(b)) for a, b in weights.T.tolist()]
    numerator = math.gcd(*(gain.numerator for gain in net))
    denominator = math.lcm(*{gain.denominator for gain in net})
    return Gains(np.array(list(map(float, net))), numerator / denominator)
