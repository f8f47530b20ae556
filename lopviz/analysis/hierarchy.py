"""A run's best ordering, the question that it answers, and its degree of linearity."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lopviz.analysis.monitor import Monitor, solve
from lopviz.analysis.posing import Pairs, Posed
from lopviz.analysis.ties import Ties
from lopviz.analysis.wording import describe
from lopviz.problem import MAX_SECTORS, InputError, Ints, Problem, positions
from lopviz.question import figures_of
from lopviz.text import count, distinct, number
from lopviz.trace.options import Options
from lopviz.trace.trace import Trace


@dataclass(frozen=True)
class Linearity:
    """`low` is None where the figure is withheld, and `remark` then says why."""

    low: float | None
    high: float | None
    remark: str

    def __str__(self) -> str:
        """An interval is rounded outwards, so that it stays true.

        >>> str(Linearity(0.83824, 0.83824, "")), str(Linearity(0.83829, 0.83831, ""))
        ('83.82 %', '83.82 to 83.84 %')
        """
        if self.low is None or self.high is None:
            return "withheld"
        if self.low == self.high:
            return f"{100 * self.low:.2f} %"
        low, high = math.floor(1e4 * self.low) / 100, math.ceil(1e4 * self.high) / 100
        return f"{low:.2f} to {high:.2f} %"


@dataclass(frozen=True, eq=False)
class Hierarchy:
    """An ordering of a problem's nodes, with what its run has proved."""

    problem: Problem  # the weights that were solved
    order: Ints
    bound: float
    proved: bool
    before: Pairs = ()
    loss: float = 0.0  # against the run's ordering, of one that was rearranged

    @classmethod
    def of(cls, trace: Trace) -> Hierarchy:
        """Of a run as far as it has come, which must be one round at least."""
        last, before = len(trace) - 1, trace.solver_options.before
        return cls(trace.problem, trace.order(last), trace.rounds[last].bound, trace.proved, before)

    @classmethod
    def solved(cls, posed: Posed, monitor: Monitor, time_limit: float | None = None) -> Hierarchy:
        options = Options(before=posed.before, time_limit=time_limit)
        return cls.of(solve(posed.problem, options, monitor))

    def rearranged(self, order: Ints) -> Hierarchy:
        """Another ordering of the same run. A loss that is mere rounding is none."""
        problem = self.problem
        change = problem.forward(self.order).astype(np.int8) - problem.forward(order)
        terms = (problem.arcs.weights * change)[change != 0]
        loss = math.fsum(terms.tolist())
        real = abs(loss) > np.finfo(float).eps * np.abs(terms).sum()
        return replace(self, order=order, loss=loss if real else 0.0)

    @property
    def obeys(self) -> bool:
        return all(self.position[first] < self.position[second] for first, second in self.before)

    @cached_property
    def value(self) -> float:
        return self.problem.value(self.order)

    @cached_property
    def position(self) -> Ints:
        return positions(self.order)

    @property
    def question(self) -> str:
        return describe(self.problem, self.before)

    @property
    def status(self) -> str:
        if not self.obeys:
            return "rearranged against a requirement"
        if self.loss:
            best = "the optimum" if self.proved else "the best ordering found"
            side = "below" if self.loss > 0 else "above"
            return f"rearranged, {number(abs(self.loss))} {side} {best}"
        if not self.proved:
            return "not proved optimal"
        if not self.before:
            return "optimal"
        return f"optimal under the {'requirements' if len(self.before) > 1 else 'requirement'}"

    @property
    def why_no_optima(self) -> str:
        """Why ties among optima cannot be examined; "" if they can."""
        if not self.proved:
            value, bound = distinct(self.value, self.bound)
            return f"the ordering is not proved optimal (value {value}, bound {bound})"
        if self.problem.n > MAX_SECTORS:
            return (
                f"ties are examined up to {MAX_SECTORS:,} nodes, and there are {self.problem.n:,}"
            )
        return ""

    def ties(self) -> Ties:
        if why := self.why_no_optima:
            raise InputError(f"The optimal orderings are not known: {why}.")
        return Ties(self.problem, self.order, self.before)

    @cached_property
    def linearity(self) -> Linearity:
        """The share of the weights solved, off the diagonal, that goes with the order."""
        if self.loss or not self.obeys:
            remark = "The share that goes with the order as it is rearranged."
        elif self.proved:
            remark = "The share of the weight off the diagonal that goes with the order."
        else:
            remark = "From the best ordering found to the bound: the optimum lies between."
            return _linearity(self.problem, self.value, remark, self.bound)
        return _linearity(self.problem, self.value, remark)

    @cached_property
    def flows_linearity(self) -> Linearity | None:
        """What the order keeps of the table's own figures; None if they are the weights solved."""
        figures = figures_of(self.problem)
        if figures is self.problem:
            return None
        if figures is None:
            return Linearity(None, None, "The saved run lacks the entries below its threshold.")
        remark = "What the ordering keeps of the original figures, not of the weights solved."
        return _linearity(figures, figures.value(self.order), remark)


def _linearity(
    problem: Problem, value: float, remark: str, bound: float | None = None
) -> Linearity:
    low = problem.linearity(value)
    negative = problem.arcs.weights[problem.arcs.weights < 0]
    entries = count(len(negative), "negative entry", "negative entries")
    entries += f" ({number(float(negative.sum()))} against a total of {number(problem.total)})"
    if low is None:
        if not len(negative):
            return Linearity(None, None, "There is no weight off the diagonal.")
        return Linearity(None, None, f"With {entries}, a share of the total has no meaning.")
    if len(negative):
        remark += f" It includes {entries}."
    return Linearity(low, low if bound is None else min(bound / problem.total, 1), remark)
