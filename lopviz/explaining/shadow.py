"""The shadow of an LP on two axes, a sum a·x and the value c·x: a convex polygon.

Each corner is an optimum of the LP for a mixture of a and c. The mixture that is normal to the
chord between two known corners finds a corner beyond that chord, or shows that it is an edge.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lopviz.problem import Floats
from lopviz.separation.routine import Poll
from lopviz.solver.round_lp import RoundLP

_SAME_SUM = 1e-7
_SAME_VALUE = 1e-11  # of Σ|c|


class Spot(NamedTuple):
    """A place in the picture: the left-hand side of a cut, and the value."""

    sum: float
    value: float


Chord = tuple[Spot, Spot]


class Shadow:
    """The shadow on the axes `terms` · x + `constant` and the value. The caller closes it.

    `corners` are those known so far, clockwise; `refine` finds the ones between them.
    """

    def __init__(self, lp: RoundLP, terms: Floats, constant: float, poll: Poll) -> None:
        self._terms, self._origin, self._poll = terms, Spot(constant, lp.constant), poll
        self._costs = lp.part.costs
        self._size = float(np.abs(self._costs).max(initial=0)) or 1.0
        self._noise = _SAME_VALUE * float(np.abs(self._costs).sum()) or 1.0
        # Nearly all rows bind at the top and none at the bottom, so each side keeps its own basis.
        self._upper, self._lower = lp.program(poll), lp.program(poll)
        self._edges: set[Chord] = set()
        self._found: list[Spot] = []

    def close(self) -> None:
        self._upper.close()
        self._lower.close()

    def start(self) -> bool:
        """Find the extremes on both axes. False if the LP has no point."""
        if (x := self._upper.solve().x) is None:
            return False
        ways = (0, -1), (1, 0), (-1, 0)
        self._found = [self._spot(x), *(self._furthest(*way) for way in ways)]
        return True

    @property
    def corners(self) -> tuple[Spot, ...]:
        return tuple(map(self._placed, self._hull()))

    def refine(self, matters: Callable[[Spot, Spot], bool] = lambda first, second: True) -> None:
        """Make exact each clockwise side for which `matters` holds."""
        while True:
            hull = self._hull()
            chords = [
                chord
                for chord in pairwise([*hull, hull[0]])
                if chord not in self._edges
                and chord[0] != chord[1]
                and matters(*map(self._placed, chord))
            ]
            if not chords:
                return
            for first, second in chords:
                spot = self._furthest(first.value - second.value, second.sum - first.sum)
                if self._is_beyond(spot, first, second):
                    self._found.append(spot)
                self._edges.add((first, second))  # if it is none, the hull no longer has it

    def _furthest(self, along_sum: float, along_value: float) -> Spot:
        costs = along_sum * self._terms + along_value * self._costs
        if largest := np.abs(costs).max(initial=0):
            costs = costs / largest * self._size
        self._poll()
        program = self._upper if along_value > 0 else self._lower
        program.set_costs(costs)
        x = program.solve().x
        assert x is not None  # only the costs have changed
        return self._spot(x)

    def _spot(self, x: Floats) -> Spot:
        return Spot(round(float(self._terms @ x), 9), float(self._costs @ x))

    def _placed(self, spot: Spot) -> Spot:
        return Spot(spot.sum + self._origin.sum, spot.value + self._origin.value)

    def _is_beyond(self, spot: Spot, first: Spot, second: Spot) -> bool:
        """Whether `spot` lies clearly to the left of the way from `first` to `second`."""
        across, up = second.sum - first.sum, (second.value - first.value) / self._noise
        height = across * (spot.value - first.value) / self._noise - up * (spot.sum - first.sum)
        return height > abs(across) + abs(up) * _SAME_SUM

    def _hull(self) -> list[Spot]:
        """Andrew's monotone chain, without points that lie on an edge."""
        spots = sorted(set(self._found))
        hull: list[Spot] = []
        for run in (spots, spots[::-1]):
            chain: list[Spot] = []
            for spot in run:
                while len(chain) > 1 and not self._is_beyond(chain[-1], chain[-2], spot):
                    chain.pop()
                chain.append(spot)
            hull += chain[:-1]
        return hull or spots


def highest_at(corners: Sequence[Spot], at: float) -> float | None:
    """The polygon's highest value where the sum is `at`; None if it does not reach there.

    >>> highest_at([Spot(0, 0), Spot(2, 4), Spot(3, 0)], 1.5)
    3.0
    """
    values = [spot.value for spot in corners if abs(spot.sum - at) <= _SAME_SUM]
    for first, second in pairwise([*corners, corners[0]]):
        if first.sum < at < second.sum:
            share = (at - first.sum) / (second.sum - first.sum)
            values.append(first.value + share * (second.value - first.value))
    return max(values, default=None)


def highest_up_to(corners: Sequence[Spot], limit: float) -> float | None:
    """The polygon's highest value where the sum is at most `limit`."""
    values = [spot.value for spot in corners if spot.sum <= limit]
    if (at_limit := highest_at(corners, limit)) is not None:
        values.append(at_limit)
    return max(values, default=None)
