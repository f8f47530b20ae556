"""The LP over all dicycle inequalities of an instance, beside its best ordering."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from lopviz.polyhedra.cut import Arc
from lopviz.problem import Problem, positions
from lopviz.solver.clock import Flag
from lopviz.solver.run import record
from lopviz.teaching.instances import weights_of
from lopviz.text import distinct
from lopviz.trace.events import Status
from lopviz.trace.options import Options


@dataclass(frozen=True)
class Relaxation:
    """`values` is an optimum of the LP. It is an ordering whenever an ordering does as well."""

    value: float
    values: dict[Arc, float]
    best: float  # the value of the best ordering found
    order: tuple[int, ...]  # that ordering
    proved: bool = True  # that none is better

    @property
    def fooled(self) -> bool:
        """Whether the LP is known to promise more than any ordering keeps."""
        return self.proved and _exceeds(self.value, self.best)

    @property
    def words(self) -> str:
        value, best = distinct(self.value, self.best)
        if self.fooled:
            return f"Fooled: the dicycle LP keeps {value}, and no ordering more than {best}."
        if self.proved:
            return f"The dicycle LP keeps {best}, and so does an ordering."
        return f"The dicycle LP keeps {value}. The best ordering found in time keeps {best}."


def relax(
    problem: Problem, stop: Flag | None = None, seconds: float | None = None
) -> Relaxation | None:
    """None if even the LP was not solved in time.

    On pairs, the 3-dicycles imply every longer one, and so give the LP over all dicycles.
    """
    options = Options("paper", separators=("dicycle",), formulation="pairs", time_limit=seconds)
    root = record(problem, replace(options, root_only=True), stop)
    whole, last = root, root.rounds[-1]
    if not root.proved:
        if root.end is None or root.end.status is not Status.NODE_LIMIT or last.lp_value is None:
            return None
        whole = record(problem, Options(time_limit=seconds), stop)
    best, arcs = whole.rounds[-1].best, weights_of(problem)
    order = tuple(whole.order(len(whole) - 1).tolist())
    if root.proved or last.lp_value is None or not _exceeds(last.lp_value, best):
        place = positions(order)
        return Relaxation(best, {(i, j): float(place[i] < place[j]) for i, j in arcs}, best, order)
    point = root.point(len(root) - 1)
    values = {arc: float(np.round(point.at(*arc), 6)) for arc in arcs}
    return Relaxation(float(f"{last.lp_value:.12g}"), values, best, order, whole.proved)


def _exceeds(value: float, best: float) -> bool:
    return value > best + 1e-9 * abs(best)
