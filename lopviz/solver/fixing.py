"""Fixing variables by reduced cost and by transitivity, for good or below one tree node."""

from __future__ import annotations

import numpy as np

from lopviz.problem import Floats, Ints
from lopviz.solver.formulation import Formulation
from lopviz.solver.frontier import OpenNode
from lopviz.solver.lp import Solution
from lopviz.trace.events import Fixing, Reason

FREE = -1


def bounds(fixed: Ints) -> tuple[Floats, Floats]:
    return (fixed == 1).astype(float), (fixed != 0).astype(float)


class Fixer:
    """Its methods that give a bool give False when no better ordering obeys all that is fixed."""

    def __init__(self, formulation: Formulation) -> None:
        self.permanent: Ints = np.full(len(formulation.costs), FREE, np.int8)
        self._formulation = formulation
        self._log: list[Fixing] = []
        self._root: Solution | None = None
        self._root_cutoff = np.inf  # at which the root's reduced costs were last used
        self._consistent = True

    def take_log(self) -> tuple[Fixing, ...]:
        """What was fixed since the last call."""
        log, self._log = self._log, []
        return tuple(log)

    def presolve(self) -> None:
        for arcs, reason in self._formulation.presolve():
            self._fix(self.permanent, arcs, reason, before_lp=True)

    def enter(self, node: OpenNode, cutoff: float) -> bool:
        """Before a node's LP: use a better ordering on the root's reduced costs, and inherit."""
        if self._root is not None and cutoff != self._root_cutoff:
            self._root_cutoff = cutoff
            self._consistent &= self._by_reduced_cost(self.permanent, self._root, cutoff, True)
        lasting = self.permanent != FREE
        if not self._consistent or (lasting & (node.fixed == 1 - self.permanent)).any():
            return False
        node.fixed[lasting] = self.permanent[lasting]
        return node.id == 0 or self._by_transitivity(node.fixed, before_lp=True)

    def leave(self, node: OpenNode, solution: Solution, cutoff: float) -> bool:
        """After a node's last LP: fix what its reduced costs allow."""
        if node.id != 0:
            return self._by_reduced_cost(node.fixed, solution, cutoff, before_lp=False)
        self._root, self._root_cutoff = solution, cutoff
        self._consistent &= self._by_reduced_cost(self.permanent, solution, cutoff, False)
        node.fixed[:] = self.permanent
        return self._consistent

    def assign(self, fixed: Ints, arcs: Ints) -> None:
        """Enter "i precedes j" into `fixed` for each row (i, j) of `arcs`."""
        variables, values = self._formulation.variables(arcs)
        fixed[variables[variables >= 0]] = values[variables >= 0]

    def _by_reduced_cost(
        self, fixed: Ints, solution: Solution, cutoff: float, before_lp: bool
    ) -> bool:
        """Moving a variable off its bound costs |d|; it stays where z − |d| ≤ L."""
        stays = solution.bound - np.abs(solution.reduced) <= cutoff
        chosen = np.flatnonzero(stays & (fixed == FREE))
        if not len(chosen):
            return True
        arcs = np.stack([self._formulation.tails[chosen], self._formulation.heads[chosen]], axis=1)
        arcs = np.where(solution.reduced[chosen, None] > 0, arcs, arcs[:, ::-1])
        self._fix(fixed, arcs, Reason.REDUCED_COST, before_lp)
        return self._by_transitivity(fixed, before_lp)

    def _by_transitivity(self, fixed: Ints, before_lp: bool) -> bool:
        implied = self._formulation.implied(*bounds(fixed))
        if implied is not None:
            self._fix(fixed, implied, Reason.TRANSITIVITY, before_lp)
        return implied is not None

    def _fix(self, fixed: Ints, arcs: Ints, reason: Reason, before_lp: bool) -> None:
        if len(arcs):
            self.assign(fixed, arcs)
            self._log.append(
                Fixing(arcs.astype(np.int32), reason, fixed is self.permanent, before_lp)
            )
