"""What a cut or a branching does to the LP of its round, on the axes of its sum and the value."""

from __future__ import annotations

import math
from contextlib import closing
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from lopviz.explaining.effort import MOST_ROWS, Basis, TooMuchWork, allowance
from lopviz.explaining.shadow import Shadow, Spot, highest_at, highest_up_to
from lopviz.polyhedra.batch import ListedCuts
from lopviz.polyhedra.cut import Cut
from lopviz.polyhedra.point import VIOLATED
from lopviz.separation.routine import Poll, never_stop
from lopviz.solver.round_lp import round_lp
from lopviz.trace.events import Outcome
from lopviz.trace.trace import Trace


class Frame(NamedTuple):
    """The part of the plane that a picture shows."""

    left: float
    right: float
    bottom: float
    top: float


@dataclass(frozen=True)
class Effect:
    """For a branching, `cut` is its one arc, whose x each child puts at 0 or at 1."""

    cut: Cut
    branching: bool
    basis: Basis
    variables: int
    point: Spot  # as the solver had it; of an estimate, the value is a bound on the LP's
    corners: tuple[Spot, ...] = ()  # of the shadow, clockwise, exact within `frame`; or none

    @property
    def cuts_off_point(self) -> bool:
        return self.branching or self.point.sum > self.cut.rhs + VIOLATED

    @property
    def value(self) -> float:
        """The LP's value."""
        if self.basis is Basis.SOLVED_HERE:
            return max(spot.value for spot in self.corners)
        return self.point.value

    @property
    def remaining(self) -> tuple[Spot, ...]:
        """The best that is left: with the cut alone, or on each side of the branching."""
        if not self.corners:
            return ()
        if self.branching:
            sides = ((x, highest_at(self.corners, x)) for x in (0.0, 1.0))
            return tuple(Spot(x, value) for x, value in sides if value is not None)
        if (value := highest_up_to(self.corners, self.cut.rhs)) is None:
            return ()
        if value == highest_at(self.corners, self.cut.rhs):
            return (Spot(self.cut.rhs, value),)
        return (max(self.corners, key=lambda spot: (spot.sum <= self.cut.rhs, spot.value)),)

    @property
    def stops(self) -> tuple[float, ...]:
        """The sums at which the shadow's height decides the frame."""
        if self.branching:
            return 0.0, 1.0
        return self.cut.rhs, self.cut.rhs - 0.6 * self._reach

    @property
    def _reach(self) -> float:
        return apart if (apart := abs(self.point.sum - self.cut.rhs)) > VIOLATED else 0.5

    def frame(self, following: Spot | None) -> Frame:
        """Room for the point, the cut and the next LP's point, and for some of what is allowed."""
        spots = [self.point, *self.remaining, *filter(None, [following])]
        top = max(spot.value for spot in spots)
        fall = top - min(spot.value for spot in spots)
        if fall <= 1e-9 * abs(top):
            depth = top - min((spot.value for spot in self.corners), default=top)
            fall = depth / 20 if depth > 1e-9 * abs(top) else abs(top) / 100 or 1.0
        if self.branching:
            return Frame(-0.3, 1.3, top - 2.2 * fall, top + 0.5 * fall)
        depth = 1.9 * fall
        if self.corners and (allowed := highest_at(self.corners, self.stops[1])) is not None:
            depth = min(max(depth, 1.3 * (top - allowed)), 5 * fall)
        sums = [self.cut.rhs, *(spot.sum for spot in spots)]
        reach = max(max(sums) - min(sums), self._reach)
        left, right = min(sums) - 1.25 * reach, max(sums) + 0.7 * reach
        return Frame(left, right, top - depth, top + 0.22 * depth)


def branching_of(trace: Trace, index: int) -> Cut | None:
    """The arc that round `index` branches on, as a sum of one term; None if it does not branch."""
    point = trace.point(index)
    arcs = [child.arc for child in trace.rounds[index].children]
    # In a run by arcs, only one of the two directions has a value.
    return next((Cut([arc], 1) for arc in arcs if not math.isnan(point.at(*arc))), None)


def following_spot(trace: Trace, index: int, cut: Cut) -> Spot | None:
    """Where the next round's LP lies, if that is known and comes of what round `index` did."""
    if index + 1 >= len(trace):
        return None
    event, following = trace.rounds[index], trace.rounds[index + 1]
    going_on = event.outcome in (Outcome.CUT, Outcome.SEARCHED)
    below = any(child.node == following.node for child in event.children)
    if following.lp_value is None or not (going_on or below):
        return None
    return Spot(cut.lhs(trace.point(index + 1)), following.lp_value)


def effect_of(trace: Trace, index: int, cut: Cut | None, poll: Poll = never_stop) -> Effect | None:
    """The effect of `cut` in round `index`, or without one that of the round's branching.

    None if there is neither, if the round has no LP solution, or if the cut is on other arcs.
    """
    event, branching = trace.rounds[index], cut is None
    cut = cut or branching_of(trace, index)
    if cut is None or event.lp_value is None or math.isnan(at := cut.lhs(trace.point(index))):
        return None
    effect = Effect(cut, branching, Basis.TOO_LARGE, event.values.size, Spot(at, event.lp_value))
    if event.rows > MOST_ROWS:
        return effect
    try:
        return _with_shadow(effect, trace, index, poll)
    except TooMuchWork:
        return effect


def _with_shadow(effect: Effect, trace: Trace, index: int, poll: Poll) -> Effect:
    lp, cut = round_lp(trace, index, poll), effect.cut
    row = lp.part.rows(ListedCuts.of(cut.family, [cut]))
    terms = row.combined(np.ones(1), len(lp.part.costs))
    with closing(Shadow(lp, terms, cut.rhs - float(row.upper[0]), allowance(poll))) as shadow:
        if not shadow.start():
            return replace(effect, basis=Basis.NO_POINT)
        effect = replace(effect, basis=Basis.of_solved(trace.rounds[index]), variables=len(terms))
        stops = effect.stops
        shadow.refine(lambda a, b: any(a.sum - 1e-6 <= stop <= b.sum + 1e-6 for stop in stops))
        frame = replace(effect, corners=shadow.corners).frame(following_spot(trace, index, cut))
        shadow.refine(lambda a, b: _may_show(a, b, frame))
        return replace(effect, corners=shadow.corners)


def _may_show(first: Spot, second: Spot, frame: Frame) -> bool:
    """The extremes on both axes are corners, so a side stays within the box of its two ends."""
    low, high = sorted((first.sum, second.sum))
    return high > frame.left and low < frame.right and max(first.value, second.value) > frame.bottom
