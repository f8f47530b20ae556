"""Closing the cases of one claim: by the LP, or by cutting and splitting further."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lopviz.polyhedra.point import ArcPoint, Point, is_fractional
from lopviz.problem import Floats, Ints
from lopviz.proof import cases
from lopviz.proof.cases import Case, Precedences
from lopviz.proof.relaxation import Justify, Relaxation, Sum, Variables
from lopviz.separation.dicycle import DicycleEnumeration
from lopviz.separation.routine import Poll
from lopviz.separation.shortest_dicycle import ShortestDicycles
from lopviz.solver.fixing import FREE, bounds
from lopviz.solver.formulation import snap
from lopviz.solver.lp import Solution

_NEAR = 10**9  # a sum that lacks less than this part of all weight may lack it by rounding alone
_SHARPENINGS = 80  # of one sum; each gains some eight digits, and weights can span six hundred
_OWN_SPLITS = 20_000  # then a case is closed with what its LP shows
_IDLE = 20  # solutions for which a dicycle that was found here may be slack
_LARGE = 20_000  # rows, from which the simplex method may never end
_ESTIMATES = (50, 50, 100, 100, 200, 200, 400, 400)  # first-order steps, before the simplex method
_PATIENCE = 8  # times as many estimates, of a large LP


class Goal(NamedTuple):
    """Losses: the one to show, a smaller one that will do, and that of the best ordering known."""

    aim: int
    enough: int
    best: int


class Shown(NamedTuple):
    """Every ordering has a loss of `least` or more, as `steps` prove."""

    least: int
    steps: list[str]


class Search:
    """Works on one case at a time: the one last entered. Use it with `contextlib.closing`."""

    def __init__(self, variables: Variables, goal: Goal, justify: Justify, poll: Poll) -> None:
        self.variables, self.goal = variables, goal
        self.relaxation = Relaxation(variables, justify, poll)
        self.lp = self.relaxation.lp
        self.root = self._case = Case(np.full(len(variables), FREE, np.int8))
        self._known = Precedences(variables, self.root.assumed)
        self._poll = poll
        self._splits_left = _OWN_SPLITS
        self._own_rows: list[int] = []

    def close(self) -> None:
        self.relaxation.close()

    def shown(self) -> Shown:
        """Once every case is closed."""
        in_turn = cases.in_turn(self.root)
        cases.drop_idle_fixings(in_turn)
        return Shown(cases.least_loss(in_turn, self.goal.best), list(cases.steps(in_turn)))

    def enter(self, case: Case) -> bool:
        """Turn to `case`. If its assumptions contradict each other, close it and give False."""
        self._poll()
        self._case, self._known = case, Precedences(self.variables, case.assumed)
        if self._known.dicycle:
            case.closed_by = self._known.contradiction()
            return False
        if case.start is not None:
            self.lp.go_on_from(case.start)
            case.start = None
        self.lp.set_bounds(*bounds(self._known.fixed))
        return True

    def solve(self) -> Solution:
        """By the simplex method, which stops once it is safely past the aim."""
        safe = self.goal.aim + self.variables.total // _NEAR
        return self.lp.solve(self.relaxation.value_at(safe))

    def closes(self, solution: Solution) -> bool:
        """Close the case if the LP's last solution reaches the aim."""
        if solution.ray is not None:
            total = self.relaxation.contradiction(solution.ray, self._known.fixed)
        elif self._is_near(solution):
            total = self.relaxation.last_sum(self._known.fixed)
        else:
            return False
        return self._close_with(total, self.goal.aim)

    def _is_near(self, solution: Solution) -> bool:
        doubtful = self.goal.aim - 1 - self.variables.total // _NEAR
        return solution.bound <= self.relaxation.value_at(doubtful) * (1 + 1e-12)

    def _close_with(self, total: Sum, least: int) -> bool:
        if total.margin(least) <= 0:
            return False
        total = self.relaxation.shortened(total, total.margin(least) // 4)
        self._case.closed_by = self._known.written(total, _least_of(total) if total.scale else None)
        return True

    def _give_up(self, total: Sum) -> None:
        """Close the case with the loss that `total` does show."""
        self._close_with(total, _least_of(total))

    def fix(self) -> None:
        """Assume from here on what the last solution's reduced costs allow."""
        total = self.relaxation.last_sum(self._known.fixed)
        total = self.relaxation.shortened(total, abs(total.margin(self.goal.aim)) >> 10)
        decisive = np.abs(total.reduced) > max(-total.margin(self.goal.aim), 0)
        chosen = np.flatnonzero(decisive & (total.fixed == FREE))
        if len(chosen):
            values = (total.reduced[chosen] > 0).astype(np.int8)
            arcs = list(map(self.variables.arc, chosen.tolist(), values.tolist()))
            self._case.fixings.append((self._known.written(total, self.goal.aim), arcs))
            self._case.assumed[chosen] = values

    def split(self, variable: int, value: int) -> list[Case | None]:
        """The cases in which the variable has this value, and the other.

        If the variable is fixed already, one of them is the case itself and the other None.
        """
        case, start = self._case, self.lp.start()
        known = max(case.assumed[variable], self._known.fixed[variable])
        if known != FREE:
            case.start = start
            return [case, None] if known == value else [None, case]
        first, second = Case(case.assumed.copy(), start), Case(case.assumed, start)
        first.assumed[variable], second.assumed[variable] = value, 1 - value
        case.split = self.variables.arc(variable, value), first, second
        return [first, second]

    def settle(self, estimating: bool) -> None:
        """Close the case, whatever it takes. With `estimating`, first-order steps come first."""
        if estimating and self._closes_by_estimates():
            return
        waiting = self._close_or_split()
        while waiting:
            if self.enter(waiting.pop()):
                waiting += self._close_or_split()
        if self._own_rows:
            self.relaxation.drop(np.isin(self.lp.numbers, self._own_rows) & (self.lp.idle > _IDLE))

    def _closes_by_estimates(self) -> bool:
        large = len(self.lp) > _LARGE
        for steps in _ESTIMATES * (_PATIENCE if large else 1):
            if self.closes(solution := self.lp.estimate(steps)):
                return True
            if solution.x is None:
                return False
            if large and solution.bound < self.relaxation.value_at(self.goal.enough):
                total = self.relaxation.last_sum(self._known.fixed)
                if self._close_with(total, self.goal.enough):
                    return True
        if large and self.goal.aim < self.goal.best:  # the run did not solve this LP either
            self._give_up(self.relaxation.last_sum(self._known.fixed))
            return True
        return False

    def _close_or_split(self) -> list[Case]:
        """Cut with dicycles until the case closes; failing that, give what is left of it."""
        while not self.closes(solution := self.solve()):
            if self.relaxation.drop_invalid():
                continue
            if solution.x is not None and self._separate(solution.x):
                continue
            total, x = self._sharpest(solution)
            if self._close_with(total, self.goal.aim):
                break
            if x is not None and x is not solution.x and self._separate(x):
                continue
            if x is not None and not is_fractional(x).any():
                self._note_ordering(x)
            if self._close_with(total, self.goal.enough):
                break
            free = self._known.fixed == FREE
            if x is None or not free.any() or not self._splits_left:
                self._give_up(total)
                break
            self._splits_left -= 1
            self.fix()
            variable = self._most_doubtful(x, total)
            return [case for case in self.split(variable, int(x[variable] < 0.5)) if case]
        return []

    def _sharpest(self, solution: Solution) -> tuple[Sum, Floats | None]:
        total, x = self.relaxation.last_sum(self._known.fixed), solution.x
        limit = total.scale * self.variables.total // _NEAR
        for _ in range(_SHARPENINGS):
            shortfall = total.scale * self.goal.aim - total.floor
            if total.margin(self.goal.aim) > 0 or shortfall > limit:
                break
            sharper, point = self.relaxation.sharpened(total, shortfall)
            if point is None or sharper.floor < total.floor - shortfall // 100:
                break
            total, x, limit = sharper, point, shortfall // 100
        return total, x

    def _separate(self, x: Floats) -> bool:
        variables, values = self.variables, snap(x)
        if variables.all_pairs:
            matrix = np.zeros((variables.n, variables.n))
            matrix[variables.tails, variables.heads] = values
            matrix[variables.heads, variables.tails] = 1 - values
            found = DicycleEnumeration("arc-disjoint").separate(Point(matrix), None, self._poll)
        else:
            point = ArcPoint(variables.n, variables.tails, variables.heads, values)
            found = ShortestDicycles("weighted").separate(point, None, self._poll)
        for batch in found.added:
            self._own_rows += self.relaxation.add(batch.listed()).tolist()
        return found.added_count > 0

    def _note_ordering(self, x: Floats) -> None:
        """`x` is integral and acyclic. If it loses less than the aim, that cannot be shown."""
        loss = sum(self.variables.weights[x < 0.5].tolist())
        self.goal = Goal(*(min(each, loss) for each in self.goal))

    def _most_doubtful(self, x: Floats, total: Sum) -> int:
        """The heaviest of the variables nearest to ½; else one that is against its reduced cost."""
        doubt = np.round(np.minimum(x, 1 - x), 2) + is_fractional(x)
        misplaced: Ints = np.where(x < 0.5, total.reduced > 0, total.reduced < 0)
        return int(np.lexsort((self.lp.costs, misplaced, doubt, total.fixed == FREE))[-1])


def _least_of(total: Sum) -> int:
    return -(-total.floor // total.scale)
