"""What a run keeps across the parts of its plan, and the way from a part's costs to real values."""

from __future__ import annotations

import numpy as np

from lopviz.problem import Ints, Problem
from lopviz.solver.formulation import Plan
from lopviz.solver.tolerance import Tolerance
from lopviz.trace.events import Reordering


class Ledger:
    """The best ordering, the global bound, and the numbers of tree nodes and cuts."""

    def __init__(self, problem: Problem, plan: Plan, order: Ints, rounding: bool) -> None:
        order = plan.in_blocks(order)
        self.best = problem.value(order)
        self.bound = np.inf
        self.nodes, self.cuts = 1, 0
        self._problem, self._plan, self._rounding = problem, plan, rounding
        self._order = order
        self._unreported: slice | None = slice(0, problem.n)
        self._first_losses = [  # of the parts after the first
            float((part.costs * ((part.costs > 0) - part.vector(order[span]))).sum())
            for part, span in zip(plan.parts[1:], plan.spans[1:], strict=True)
        ]
        self.turn_to(0)

    def turn_to(self, index: int) -> None:
        """Go on with part `index`; those before it are solved."""
        self._part, self._span = self._plan.parts[index], self._plan.spans[index]
        self._later_losses = sum(self._first_losses[index:])
        self._x = self._part.vector(self.order)
        self._best_in_costs = float((self._part.costs * self._x).sum())
        self.tolerance = Tolerance.of(self._part.differences, self._rounding, self._plan.unit)

    @property
    def order(self) -> Ints:
        """The best ordering of the part's nodes."""
        return self._order[self._span]

    @property
    def cutoff(self) -> float:
        """A tree node with this bound or less holds no better ordering."""
        return self._best_in_costs + self.tolerance.slack

    def holds(self, order: Ints) -> bool:
        """Whether `order` is the best ordering of all nodes."""
        return np.array_equal(order, self._order)

    def offer(self, order: Ints) -> bool:
        """Keep `order` if it is better."""
        if np.array_equal(order, self.order):
            return False
        x = self._part.vector(order)
        if (gain := (self._part.costs * (x - self._x)).sum()) <= 0:
            return False
        whole = self._order.copy()
        whole[self._span] = order
        value = self._problem.value(whole)
        # Either may be the rounding error: a gain among huge costs, or the sum of huge weights.
        if value < self.best and gain <= self.tolerance.noise:
            return False
        self.best, self._order = value, whole
        self._x, self._best_in_costs = x, float((self._part.costs * x).sum())
        self._unreported = self._unreported or self._span
        return True

    def take_reordering(self) -> Reordering | None:
        """How the best ordering has changed since the last call."""
        span, self._unreported = self._unreported, None
        if span is None:
            return None
        return Reordering(span.start, self._order[span].astype(np.int32))

    def user_value(self, value: float) -> float:
        """A value in the part's costs, in the user's weights; later parts count at their best."""
        return self.best + (value - self._best_in_costs) + self._later_losses

    def in_costs(self, value: float) -> float:
        """The inverse of `user_value`, erring upwards."""
        rounding = 4 * float(np.spacing(abs(value)))
        return value - self._later_losses - self.best + self._best_in_costs + rounding

    def user_bound(self, bound: float) -> float:
        """A bound in the part's costs, in the user's weights, and rounded where that is allowed."""
        return self.best + self.tolerance.gap(bound - self._best_in_costs) + self._later_losses

    def tighten_bound(self, bound: float) -> float:
        """Note that no ordering of the part exceeds `bound`, and give the global bound."""
        self.bound = max(min(self.bound, self.user_bound(bound)), self.best)
        return self.bound

    def number_cuts(self, count: int) -> Ints:
        self.cuts += count
        return np.arange(self.cuts - count, self.cuts)

    def number_node(self) -> int:
        self.nodes += 1
        return self.nodes - 1
