"""An axis of a chart: where a value lies on it, and which values get a tick."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from lopviz.problem import Floats
from lopviz.text import number

Tick = tuple[float, str]


@dataclass(frozen=True)
class Stretch:
    """A scale that is even within `unit` of `pivot`, and logarithmic further out."""

    pivot: float
    unit: float
    squeeze: float = 1.0  # what lies below the pivot takes this share of its due room


@dataclass(frozen=True)
class Axis:
    """The values from `low` to `high`, which run rightwards or upwards unless `reverse` is set."""

    low: float
    high: float
    title: str = ""
    unit: str = ""  # it follows each tick's figure
    whole: bool = False  # only whole numbers get a tick
    marked: tuple[float, ...] = ()  # these get a tick before any round value does
    names: tuple[str, ...] = ()  # they stand at 0, 1, 2, … in place of figures
    stretch: Stretch | None = None
    rounded: bool = False  # a chart widens it to the next ticks
    reverse: bool = False
    grid: bool = False
    hidden: bool = False  # it has no line and no labels, but may have a grid

    def __post_init__(self) -> None:
        if self.high - self.low <= 1e-14 * abs(self.high):  # a single value still needs room
            object.__setattr__(self, "high", self.low + max(1.0, 1e-3 * abs(self.low)))

    def evened(self, values: ArrayLike) -> Floats:
        """The values in a measure that grows evenly along the axis."""
        found = np.asarray(values, float)
        if self.stretch is None:
            return found
        found = np.arcsinh((found - self.stretch.pivot) / self.stretch.unit)
        return np.where(found < 0, found * self.stretch.squeeze, found)

    def shares(self, values: ArrayLike) -> Floats:
        """Where the values lie, from 0 at `low` to 1 at `high`."""
        low, high = self.ends
        return (self.evened(values) - low) / (high - low)

    def even(self, value: float) -> float:
        """As `evened`, for one value, which numpy takes ten times as long over."""
        if self.stretch is None:
            return float(value)
        found = math.asinh((value - self.stretch.pivot) / self.stretch.unit)
        return found * self.stretch.squeeze if found < 0 else found

    def share(self, value: float) -> float:
        low, high = self.ends
        return (self.even(value) - low) / (high - low)

    @cached_property
    def ends(self) -> tuple[float, float]:
        """`low` and `high`, evened."""
        return self.even(self.low), self.even(self.high)

    def value(self, share: float) -> float:
        """The value that lies at a share of the axis, or beyond its ends."""
        low, high = self.ends
        found = low + share * (high - low)
        if self.stretch is None:
            return found
        found = found / self.stretch.squeeze if found < 0 else found
        return self.stretch.pivot + self.stretch.unit * math.sinh(min(max(found, -700), 700))

    def widened(self, most: int) -> Axis:
        """The axis with round ends, at which `ticks` puts the first and the last tick."""
        step = _step(self, most)
        low, high = math.floor(self.low / step) * step, math.ceil(self.high / step) * step
        wider = replace(self, low=low, high=high)
        return wider if most < 2 or _step(wider, most) == step else wider.widened(most)


@lru_cache(maxsize=256)
def ticks(axis: Axis, most: int) -> tuple[Tick, ...]:
    """About `most` values with their labels, rising, and at least 0.65 / `most` of the axis apart.

    >>> [label for _, label in ticks(Axis(0, 1300), 3)]
    ['0', '500', '1,000']
    >>> [label for _, label in ticks(Axis(0.5, 22.5, whole=True, marked=(1,)), 3)]
    ['1', '10', '20']
    """
    if axis.names:
        return tuple(enumerate(axis.names))[:: math.ceil(len(axis.names) / most)]
    found: dict[float, Tick] = {}  # by their share of the axis
    for value, label in [*_marked(axis), *_round(axis, most)]:
        share = axis.share(value)
        if -1e-9 < share < 1 + 1e-9 and all(abs(share - other) > 0.65 / most for other in found):
            found[share] = min(max(value, axis.low), axis.high), label + axis.unit
    if len(found) < 2 and 1 < most < 6:  # one tick tells no scale
        return ticks(axis, most + 1)
    return tuple(sorted(found.values()))


def _marked(axis: Axis) -> list[Tick]:
    """The marked values, with as many digits as the scale can tell apart."""
    found = []
    for value in axis.marked:
        near = axis.value(axis.share(value) + 0.01) - value
        digits = math.ceil(math.log10(max(abs(value) / (near or 1), 1e4)))
        found.append((value, number(value, min(digits, 15))))
    return found


def _round(axis: Axis, most: int) -> list[Tick]:
    """Round values about 1 / `most` of the axis apart. If it is stretched, their steps differ."""
    if axis.stretch is None:
        step = _step(axis, most)
        first, last = math.floor(axis.low / step), math.ceil(axis.high / step)
        return [_multiple(k * step, step) for k in range(first, last + 1)]
    found, start = [], axis.share(axis.marked[0]) if axis.marked else 0.0
    for k in range(-most, most + 1):
        share = min(start + k / most, 0.97)
        below, value, above = (axis.value(share + side * 0.25 / most) for side in (-1, 0, 1))
        if share >= 0 and (slack := min(above - value, value - below)) > 0:
            found.append(_multiple(value, _round_step(slack / 1.5, axis.whole)))
    return found


def _multiple(value: float, step: float) -> Tick:
    value = round(value / step) * step
    digits = math.floor(math.log10(abs(value) or step)) - math.floor(math.log10(step)) + 1
    return value, number(value, max(1, digits), 0)


def _step(axis: Axis, most: int) -> float:
    return _round_step(0.7 * (axis.high - axis.low) / most, axis.whole)


def _round_step(least: float, whole: bool) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    step = next(factor * power for factor in (1, 2, 5, 10, 20) if factor * power >= least)
    return max(step, 1.0) if whole else step
