"""The axes of the bounds plot."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lopviz.problem import Floats
from lopviz.text import number
from lopviz.trace.trace import Curves


@dataclass(frozen=True)
class ValueAxis:
    """Even within `unit` of `pivot`, the best value of the run, and logarithmic further out.

    The first bound is often a thousand times as far from the optimum as the last ones are.
    """

    pivot: float
    unit: float
    low: float
    high: float
    squeeze: float  # of what lies below the pivot, which matters less

    @classmethod
    def of(cls, curves: Curves, even: bool = False) -> ValueAxis:
        pivot = float(curves.best[-1])
        gaps = curves.bound[np.isfinite(curves.bound)] - pivot
        above, below = float(gaps.max(initial=0)), pivot - float(curves.best.min())
        # An LP value far below the best ordering says nothing more than one a little below it.
        below = max(
            below, min(pivot - float(np.fmin.reduce(curves.lp_value, initial=pivot)), above / 4)
        )
        reach = max(above, below) or abs(pivot) * 0.01 or 1.0
        gaps = gaps[gaps > 1e-9 * reach]
        unit = float(np.quantile(gaps, 0.1, method="lower")) / 2 if len(gaps) else reach
        even = even or unit > reach / (6 if len(gaps) > 8 else 40)
        unit = 100 * reach if even else max(unit, reach * 1e-5)
        if not above and not below:
            above = below = reach
        low, high = math.asinh(-below / unit), math.asinh(above / unit)
        squeeze = min(1.0, 0.45 * high / -low) if high > 1 and low else 1.0
        low *= squeeze
        return cls(pivot, unit, low - 0.07 * (high - low), high + 0.04 * (high - low), squeeze)

    @property
    def stretched(self) -> bool:
        return self.high - self.low > 1

    def shares(self, values: Floats) -> Floats:
        """From 0 at the bottom to 1 at the top."""
        heights = np.arcsinh((values - self.pivot) / self.unit)
        heights = np.where(heights < 0, heights * self.squeeze, heights)
        return (heights - self.low) / (self.high - self.low)

    def _value(self, share: float) -> float:
        height = self.low + share * (self.high - self.low)
        return self.pivot + self.unit * math.sinh(height / self.squeeze if height < 0 else height)

    @lru_cache(maxsize=8)  # noqa: B019 (an axis is five numbers)
    def ticks(self, most: int) -> list[tuple[float, str]]:
        """Round values about 1 / `most` apart, and the pivot, each with its share of the height."""
        base = float(self.shares(np.array(self.pivot)))
        near = self._value(base + 0.01) - self.pivot  # as many digits as the scale can tell apart
        digits = math.ceil(math.log10(max(abs(self.pivot) / (near or 1), 1e4)))
        ticks = [(base, number(self.pivot, min(digits, 15)))]
        for k in range(-most, most + 1):
            share, near = min(base + k / most, 0.97), 0.25 / most
            value = self._value(share)
            slack = min(self._value(share + near) - value, value - self._value(share - near))
            if share >= 0 and slack > 0:
                step = _round_step(slack / 1.5 if self.stretched else 4 * slack)
                value = round(value / step) * step
                found = float(self.shares(np.array(value)))
                if 0 <= found <= 1 and all(abs(found - other) > 0.65 / most for other, _ in ticks):
                    digits = math.floor(math.log10(abs(value) or step)) - math.floor(
                        math.log10(step)
                    )
                    ticks.append((found, number(value, max(1, digits + 1), 0)))
        return ticks


def _round_step(least: float) -> float:
    """
    >>> _round_step(130), _round_step(0.04)
    (200, 0.05)
    """
    power = 10 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)
