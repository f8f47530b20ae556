"""Why a round's bound holds: the first LP's value, less the loss that each row forces.

The first LP keeps the heavier arc of every pair. Each weight that a later LP gives up is charged to
the fixing that reverses its pair, or else to the rows that press on it, in proportion to multiplier
× coefficient. So no loss is negative, and they add up to all that is lost. Where rows do not
overlap, a row's loss is just its multiplier × its violation at the first LP's point.
"""

from __future__ import annotations

from contextlib import closing, suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lopviz.explaining.effort import MOST_ROWS, Basis, TooMuchWork, allowance
from lopviz.problem import Floats, Ints
from lopviz.separation.routine import Poll, never_stop
from lopviz.solver.lp import LinearProgram, Solution
from lopviz.solver.round_lp import RoundLP, round_lp
from lopviz.trace.events import Outcome, Reason
from lopviz.trace.trace import Trace

_STEPS = 300  # of the first-order method, for the multipliers of an LP that is too large
_MOST_ENTRY_STEPS = 1e8
_TIGHT = 1e-6


@dataclass(frozen=True, eq=False)
class FixedPairs:
    """One entry for each; in a row of `arcs`, the first node precedes the second."""

    arcs: Ints
    reasons: tuple[Reason, ...]
    reduced_costs: Floats  # what the LP gains for each unit by which the pair is turned round
    losses: Floats  # the weight that is given up by fixing the pair against its heavier arc


@dataclass(frozen=True, eq=False)
class Losses:
    """`first` less all losses is `value`. The arrays have an entry for each row of `lp`.

    If the LP is too large, multipliers and losses are estimates that share out the solver's bound.
    If it has no point, `value` is None and they are all 0.
    """

    lp: RoundLP
    basis: Basis
    first: float
    value: float | None
    slacks: Floats
    multipliers: Floats
    losses: Floats
    fixed: FixedPairs

    @cached_property
    def ranking(self) -> Ints:
        """The rows by falling loss and multiplier, and then by rising slack."""
        return np.lexsort((self.slacks, -self.multipliers, -self.losses))

    @cached_property
    def by_family(self) -> dict[str, tuple[int, float]]:
        """For each family of cuts, how many of its rows force a loss, and how much in all."""
        found: dict[str, tuple[int, float]] = {}
        start = 0
        for batch in self.lp.batches:
            own, start = self.losses[start : start + len(batch)], start + len(batch)
            if own.any():
                rows, loss = found.get(batch.family, (0, 0.0))
                found[batch.family] = rows + int(np.count_nonzero(own)), loss + float(own.sum())
        return found


def losses_of(trace: Trace, index: int, poll: Poll = never_stop) -> Losses:
    event, lp = trace.rounds[index], round_lp(trace, index, poll)
    if event.outcome is Outcome.INFEASIBLE and event.lp_value is None:
        return _without_point(lp)
    if len(lp.rows) <= MOST_ROWS:
        with suppress(TooMuchWork), closing(lp.program(allowance(poll))) as program:
            return _shared_out(lp, Basis.of_solved(event), program, program.solve())
    x = np.clip(lp.vector(trace, index), lp.lower, lp.upper)
    with closing(lp.program(poll, x)) as program:
        steps = int(min(_STEPS, _MOST_ENTRY_STEPS / max(len(lp.rows.columns), 1)))
        estimate = program.estimate(max(steps, 20))
        value = event.node_bound if event.lp_value is None else event.lp_value
        solution = Solution(x, value - lp.constant, estimate.reduced)
        return _shared_out(lp, Basis.TOO_LARGE, program, solution)


def _first_value(lp: RoundLP) -> float:
    return lp.constant + float(np.maximum(lp.part.costs, 0).sum())


def _without_point(lp: RoundLP) -> Losses:
    zeros, none = np.zeros(len(lp.rows)), np.zeros(len(lp.part.costs))
    fixed = _fixed_pairs(lp, none, none)
    return Losses(lp, Basis.NO_POINT, _first_value(lp), None, zeros, zeros, zeros, fixed)


def _shared_out(lp: RoundLP, basis: Basis, program: LinearProgram, solution: Solution) -> Losses:
    if (x := solution.x) is None:
        return _without_point(lp)
    costs, rows, multipliers = lp.part.costs, lp.rows, program.duals
    moved = np.abs(x - (costs > 0))
    lost = np.abs(costs) * np.where(moved > 1e-9, moved, 0)
    free = lp.lower < lp.upper
    pressure = np.maximum(rows.values * np.sign(costs)[rows.columns], 0) * multipliers[rows.owners]
    on_pair = np.bincount(rows.columns, pressure, len(costs))[rows.columns]
    shares = np.divide(pressure, on_pair, out=np.zeros(len(pressure)), where=on_pair > 0)
    losses = rows.row_sums(shares * (lost * free)[rows.columns])
    fixed = _fixed_pairs(lp, solution.reduced, lost)
    first, value = _first_value(lp), lp.constant + solution.bound
    if basis is Basis.TOO_LARGE and losses.any():
        losses *= max(first - value - fixed.losses.sum(), 0) / losses.sum()
    slacks = rows.slack(x)
    slacks[np.abs(slacks) < _TIGHT] = 0
    return Losses(lp, basis, first, value, slacks, multipliers, losses, fixed)


def _fixed_pairs(lp: RoundLP, reduced: Floats, lost: Floats) -> FixedPairs:
    arcs = np.concatenate([np.empty((0, 2), np.int32), *(fixing.arcs for fixing in lp.fixings)])
    owners = np.repeat(np.arange(len(lp.fixings)), [len(fixing.arcs) for fixing in lp.fixings])
    variables, values = lp.part.variables(arcs)
    once = np.sort(np.unique(variables, return_index=True)[1])  # the first reason counts
    once = once[variables[once] >= 0]
    reasons = [fixing.reason for fixing in lp.fixings]
    return FixedPairs(
        arcs[once],
        tuple(reasons[owner] for owner in owners[once].tolist()),
        np.where(values[once] == 1, -1, 1) * reduced[variables[once]] + 0.0,
        lost[variables[once]],
    )
