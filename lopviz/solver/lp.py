"""The LP of a run: its rows, solved exactly or estimated, with bounds that always hold."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lopviz.problem import Flags, Floats, Ints
from lopviz.separation.routine import Poll
from lopviz.solver.first_order import FirstOrder
from lopviz.solver.highs.lp import Infeasible, LPError, Simplex
from lopviz.solver.rows import Rows

_SLACK = 1e-6
_RAY_MARGIN = 1e-9  # of the size of a ray's terms: far more than their sum's rounding errors
_LARGEST_COST = 2.0**23  # beyond it, rounding errors near HiGHS's dual tolerance of 1e-7
_NEAR = 0.05  # a row with less slack takes part in an estimate


@dataclass(frozen=True, eq=False)
class Solution:
    """`bound` and `reduced` are recomputed from row multipliers y ≥ 0 alone.

    For every x that satisfies the rows, costs · x ≤ y · upper + reduced · x. So they hold whatever
    HiGHS's tolerances, for an estimate, and for a run that was cut off, whose `x` is None.
    """

    x: Floats | None
    bound: float  # −inf for an LP that is infeasible
    reduced: Floats
    # Of an estimate: about how far above the LP's value `bound` is.
    uncertainty: float | None = None
    # Of an infeasible LP: multipliers whose sum of rows no x obeys.
    ray: Floats | None = None


class WarmStart(NamedTuple):
    """A point and multipliers to go on from, the latter by the numbers of their cuts."""

    x: Floats
    numbers: Ints
    multipliers: Floats


class LinearProgram:
    """Maximise costs · x within the unit cube.

    Each method works on just the rows that matter at the last point; the others wait in the pool.
    """

    def __init__(self, costs: Floats, poll: Poll) -> None:
        self.costs = costs
        self.rows = Rows.none()
        self.numbers: Ints = np.empty(0, np.int64)  # the cut that each row is, ascending
        self.idle: Ints = np.empty(0, np.int64)  # for how many solutions each row has been slack
        self.multipliers: Floats = np.empty(0)  # for the scaled costs
        self.work = 0  # pivots × rows, in all runs of the simplex method
        self.first_order = FirstOrder(poll)
        self._exponent = _exponent_for(costs)
        self._scaled = np.ldexp(costs, self._exponent)
        self._bounds: tuple[Floats, Floats] = np.zeros(len(costs)), np.ones(len(costs))
        self._x: Floats = (costs > 0).astype(float)
        self._simplex = Simplex(self._scaled, poll)
        self._in_simplex: Ints = np.empty(0, np.intp)  # the rows that HiGHS has, in its order
        self._estimated = False  # whether the last solution was
        self._keys: Floats = np.empty(0)
        self._slack_before: Floats = np.empty(0)  # at the point that the last solution started from

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def duals(self) -> Floats:
        """The rows' multipliers at the last solution, for the costs as they were given."""
        return np.ldexp(self.multipliers, -self._exponent)

    def close(self) -> None:
        self._simplex.close()

    def add(self, rows: Rows, numbers: Ints) -> None:
        self.rows = self.rows.followed_by(rows)
        self.numbers = np.concatenate([self.numbers, numbers])
        self.idle = np.concatenate([self.idle, np.zeros(len(rows), np.int64)])
        self.multipliers = np.concatenate([self.multipliers, np.zeros(len(rows))])

    def drop(self, rows: Flags) -> Ints:
        """Take rows out, and give their numbers."""
        dropped, keep = self.numbers[rows].astype(np.int32), np.flatnonzero(~rows)
        if len(dropped):
            self._unload(rows)
            self._in_simplex = keep.searchsorted(self._in_simplex)
            self._keys = self._keys[~rows[: len(self._keys)]]
            self.rows, self.numbers = self.rows.take(keep), self.numbers[keep]
            self.idle, self.multipliers = self.idle[keep], self.multipliers[keep]
        return dropped

    def lacks(self, rows: Rows) -> Flags:
        """Which of `rows` are new; an estimate may violate rows that the LP has."""
        if len(self._keys) < len(self):
            recent = self.rows.take(np.arange(len(self._keys), len(self)))
            self._keys = np.concatenate([self._keys, self._keys_of(recent)])
        known, keys = np.sort(self._keys), self._keys_of(rows)
        return known.searchsorted(keys, "left") == known.searchsorted(keys, "right")

    def _keys_of(self, rows: Rows) -> Floats:
        """Sums of whole numbers, so the order of a row's entries does not matter."""
        return rows.row_sums(rows.values * self._hash_weights[rows.columns]) + rows.upper

    @cached_property
    def _hash_weights(self) -> Floats:
        return np.random.default_rng(0).integers(2**44, size=len(self.costs)).astype(float)

    def set_bounds(self, lower: Floats, upper: Floats) -> None:
        self._bounds = lower, upper
        self._x = np.clip(self._x, lower, upper)

    def set_costs(self, costs: Floats) -> None:
        """Other costs of about the same size, for `solve` to go on with from its last basis."""
        self.costs, self._scaled = costs, np.ldexp(costs, self._exponent)
        self._simplex.set_costs(self._scaled)

    def strongest(self, newest: int) -> int | None:
        """Of the `newest` rows, the number of that with most multiplier × violation beforehand."""
        first = len(self) - newest
        changes = self._slack_before[first:] * self.multipliers[first:]
        row = int(changes.argmin())
        return int(self.numbers[first + row]) if changes[row] < 0 else None

    def start(self) -> WarmStart:
        held = np.flatnonzero(self.multipliers)
        return WarmStart(
            self._x.astype(np.float32),
            self.numbers[held],
            self.multipliers[held].astype(np.float32),
        )

    def go_on_from(self, start: WarmStart) -> None:
        places = self.numbers.searchsorted(start.numbers)
        kept = np.append(self.numbers, -1)[places] == start.numbers
        self._x, self.multipliers = start.x.astype(float), np.zeros(len(self))
        self.multipliers[places[kept]] = start.multipliers[kept]

    def solve(self, cutoff: float = -np.inf) -> Solution:
        """By the simplex method, which may stop early at a bound of `cutoff` or less."""
        self._slack_before = self.rows.slack(self._x)
        wanted = (self._slack_before < -_SLACK) | (self.multipliers > 0) | (self.idle == 0)
        if self._estimated:  # an estimate keeps many rows, of which fixings may have settled most
            wanted &= self.rows.can_be_broken(*self._bounds)
        self._estimated = retried = False
        while True:
            self._load(wanted)
            basic = self._simplex.solve(*self._bounds, np.ldexp(cutoff, self._exponent))
            if isinstance(basic, Infeasible):
                ray = np.zeros(len(self))
                ray[self._in_simplex] = basic.ray
                if self._shows_infeasible(ray):
                    return Solution(None, -np.inf, self.costs, ray=ray)
                if retried:
                    raise LPError("The LP solver calls an LP infeasible, but cannot show it.")
                retried = True
                self._simplex.forget_basis()
                continue
            self.work += basic.pivots * len(self._in_simplex)
            self.multipliers = np.zeros(len(self))
            self.multipliers[self._in_simplex] = basic.multipliers
            bound, reduced = self._bound(self.rows, self.multipliers)
            if not basic.optimal:
                if bound <= cutoff:
                    return Solution(None, bound, reduced)
                cutoff = -np.inf  # HiGHS's word is not proof enough
                continue
            slack = self.rows.slack(basic.x)
            wanted = slack < -_SLACK
            wanted[self._in_simplex] = False
            if not wanted.any():
                self._x, self.idle = basic.x, np.where(slack > _SLACK, self.idle + 1, 0)
                return Solution(basic.x, bound, reduced)

    def _shows_infeasible(self, ray: Floats) -> bool:
        """Whether even the x that suits it best breaks the rows' sum (Farkas's lemma)."""
        summed = self.rows.combined(ray, len(self.costs))
        least = (summed * np.where(summed > 0, *self._bounds)).sum()
        size = ray @ (self.rows.row_sums(np.abs(self.rows.values)) + np.abs(self.rows.upper))
        return bool(least - ray @ self.rows.upper > _RAY_MARGIN * size)

    def _load(self, rows: Flags) -> None:
        rows[self._in_simplex] = False
        if len(new := np.flatnonzero(rows)):
            self._simplex.add(self.rows.take(new))
            self._in_simplex = np.concatenate([self._in_simplex, new])

    def _unload(self, rows: Flags) -> None:
        gone = rows[self._in_simplex]
        self._simplex.drop(gone)
        self._in_simplex = self._in_simplex[~gone]

    def estimate(self, steps: int) -> Solution:
        """By so many first-order steps, on the rows that matter and on their variables."""
        lower, upper = self._bounds
        self._slack_before = slack = self.rows.slack(self._x)
        busy = (self.multipliers > 0) | (slack < _NEAR)
        self.idle = np.where(busy, 0, self.idle + 1)
        busy &= self.rows.can_be_broken(lower, upper) & (np.diff(self.rows.starts) > 0)
        if not len(working := np.flatnonzero(busy)):
            return self.solve()
        self._estimated = True
        rows, y = self.rows.take(working), self.multipliers[working]
        moving, compact = rows.compacted(len(self.costs))
        at = self._x[moving]
        change, y = self.first_order.approach(
            self._scaled[moving] - compact.combined(y, len(moving)),
            compact.with_upper(slack[working]),
            (lower[moving] - at, upper[moving] - at),
            y,
            self._paces(rows, y),
            steps,
        )
        self._x = np.clip(np.where(self._scaled == 0, self._x, self._scaled > 0), lower, upper)
        self._x[moving] = at = np.clip(at + change, lower[moving], upper[moving])
        self.multipliers = np.zeros(len(self))
        self.multipliers[working] = y
        bound, reduced = self._bound(rows, y)
        reached = self._scaled @ self._x + y @ np.minimum(compact.slack(at), 0)
        doubt = abs(bound - float(np.ldexp(reached, -self._exponent)))
        return Solution(self._x, bound, reduced, uncertainty=doubt)

    def _paces(self, rows: Rows, multipliers: Floats) -> Floats:
        """Each multiplier moves on its own scale, and that of a long row more slowly."""
        stakes = np.minimum.reduceat(
            np.append(self._stakes[rows.columns], np.inf), rows.starts[:-1]
        )
        return (0.17 * stakes + 0.13 * multipliers) * 3 / np.maximum(np.diff(rows.starts), 3)

    @cached_property
    def _stakes(self) -> Floats:
        """The size that a multiplier on each variable is likely to have."""
        sizes = np.abs(self._scaled)
        costly = np.sort(sizes[sizes > 0])
        return sizes + max(0.3 * costly[len(costly) // 4], 1e-9)

    def _bound(self, rows: Rows, multipliers: Floats) -> tuple[float, Floats]:
        reduced = self._scaled - rows.combined(multipliers, len(self.costs))
        at_best = np.where(reduced > 0, self._bounds[1], self._bounds[0])
        bound = (multipliers * rows.upper).sum() + (reduced * at_best).sum()
        return float(np.ldexp(bound, -self._exponent)), np.ldexp(reduced, -self._exponent)


def _exponent_for(costs: Floats) -> int:
    """Of a power of two that lifts the least step between costs to 1, if the largest allows."""
    sizes = np.sort(np.abs(costs))
    steps = np.diff(sizes, prepend=0)
    if not steps.any():
        return 0
    finest = steps[steps > 0].min()
    return int(np.floor(min(-np.log2(finest), np.log2(_LARGEST_COST) - np.log2(sizes[-1]))))
