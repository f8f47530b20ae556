"""The branch-and-cut loop (V.4), for any formulation and either preset."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from lopviz.polyhedra.point import AnyPoint
from lopviz.problem import Ints
from lopviz.separation.routine import Findings, Interrupted, Routine
from lopviz.solver.branching import by_multipliers, nearest_to_half
from lopviz.solver.clock import Clock
from lopviz.solver.fixing import FREE, Fixer, bounds
from lopviz.solver.formulation import Formulation
from lopviz.solver.frontier import Frontier, OpenNode
from lopviz.solver.ledger import Ledger
from lopviz.solver.lp import LinearProgram, Solution
from lopviz.solver.pace import Pace
from lopviz.solver.tactics import Tactics
from lopviz.trace.events import Child, Outcome, Round, Status

_GOING_ON = (Outcome.CUT, Outcome.SEARCHED)


@dataclass
class _RoundSoFar:
    """What has happened so far in a round."""

    rows: int
    lp_value: float | None = None
    estimated: bool = False
    strongest: int | None = None
    findings: list[Findings] = field(default_factory=list)
    dropped: Ints | None = None
    children: list[Child] = field(default_factory=list)
    pruned: list[int] = field(default_factory=list)


class BranchAndCut:
    """Solves one part of a plan. Put the root, or the open nodes of a past run, in `frontier`."""

    def __init__(self, part: Formulation, tactics: Tactics, ledger: Ledger, clock: Clock) -> None:
        self.part, self.tactics, self.ledger, self.clock = part, tactics, ledger, clock
        self.lp = LinearProgram(part.costs, clock.poll)
        self.fixer = Fixer(part)
        self.frontier = Frontier(tactics.best_first)
        # A planar digraph needs no branching (III.7), but only a solved LP is sure to show it.
        self._pace = Pace(tactics, self.lp, len(ledger.order), part.component is not None)
        self._values, _ = part.pack(part.vector(ledger.order))
        self._so_far = _RoundSoFar(0)
        self._last_drop = np.inf  # the node's bound when rows were last dropped
        self._new_cuts = 0  # how many the last round added

    def start_at_root(self) -> None:
        self.fixer.presolve()
        self.frontier.push([OpenNode(0, np.inf, self.fixer.permanent.copy())])

    def rounds(self) -> Iterator[Round]:
        """After a round that is STOPPED, `Interrupted` is raised."""
        while self.frontier:
            node, outcome = self.frontier.pop(), Outcome.CUT
            self._last_drop = np.inf
            while outcome in _GOING_ON:
                self._so_far = _RoundSoFar(len(self.lp))
                try:
                    outcome = self._round(node)
                except (Interrupted, Exception):  # keep the point at which a routine failed
                    if node.bound < np.inf:
                        yield self._report(node, Outcome.STOPPED)
                    raise
                yield self._report(node, outcome)

    def _round(self, node: OpenNode) -> Outcome:
        self._mind_the_gap(node)
        if node.rounds == 0 and not self._enter(node):
            return Outcome.INFEASIBLE
        solution = self._solve(node)
        if self._new_cuts:
            self._so_far.strongest, self._new_cuts = self.lp.strongest(self._new_cuts), 0
        if solution.x is None:
            return Outcome.INFEASIBLE if solution.bound == -np.inf else Outcome.PRUNED
        self._values, point = self.part.pack(solution.x)
        self._look_for_ordering(node, point)
        self._mind_the_gap(node)
        if self._wants_cuts(node, solution):
            if self._separate(node, point):
                self._cut(node)
                self._new_cuts = self._so_far.findings[-1].added_count
                return Outcome.CUT
            if self._so_far.estimated:
                return Outcome.SEARCHED
        if not self._is_closed(node) and node.id == 0:
            self._anneal(node, point, branching=True)
        if self._is_closed(node):
            return Outcome.INTEGRAL if self._is_ordering(point) else Outcome.PRUNED
        return self._branch(node, solution, point)

    def _mind_the_gap(self, node: OpenNode) -> None:
        """End the run if its gap is as small as was asked for. One without a gap ends by itself."""
        if self.tactics.gap and node.bound < np.inf:
            best = self.ledger.best
            gap = self.ledger.tighten_bound(max(node.bound, self.frontier.bound)) - best
            if 0 < gap <= self.tactics.gap * abs(best):
                self.clock.end_run(Status.GAP_LIMIT)

    def _enter(self, node: OpenNode) -> bool:
        if not self.fixer.enter(node, self.ledger.cutoff):
            return False
        if node.start is not None:
            self.lp.go_on_from(node.start)
        self.lp.set_bounds(*bounds(node.fixed))
        return True

    def _solve(self, node: OpenNode) -> Solution:
        if steps := self._pace.steps(node):
            solution = self.lp.estimate(steps)
        else:
            solution = self.lp.solve(self.ledger.cutoff if self.tactics.stop_lp_early else -np.inf)
        fall = max(node.bound - solution.bound, 0)
        node.gain = fall if node.rounds else np.inf
        if not node.rounds:
            node.first_gain = fall
        node.bound = min(node.bound, solution.bound)
        node.rounds += 1
        if solution.x is not None:
            self._so_far.lp_value, self._so_far.estimated = (
                solution.bound,
                solution.uncertainty is not None,
            )
        return solution

    def _gap(self, node: OpenNode) -> float:
        return node.bound - self.ledger.cutoff

    def _is_closed(self, node: OpenNode) -> bool:
        return self._gap(node) <= 0

    def _is_integral(self) -> bool:
        return not len(self._values.fractions) and not self._so_far.estimated

    def _is_ordering(self, point: AnyPoint) -> bool:
        if not self._is_integral():
            return False
        return not (self._so_far.findings or [self.part.routines[0].separate(point)])[0].violated

    def _look_for_ordering(self, node: OpenNode, point: AnyPoint) -> None:
        if self._is_closed(node):
            return
        if self._is_integral() or self._pace.wants_heuristic(node, self._gap(node)):
            self._improve(point, effort=0)
        if not self._is_closed(node):
            self._anneal(node, point, branching=False)

    def _anneal(self, node: OpenNode, point: AnyPoint, branching: bool) -> None:
        if effort := self._pace.effort(node, self._gap(node), branching):
            self._pace.note_burst(self._improve(point, effort))

    def _improve(self, point: AnyPoint, effort: int) -> bool:
        order = self.part.heuristic(point, self.ledger.order, effort, self.clock.poll)
        if improved := self.ledger.offer(order):
            self._so_far.pruned += self.frontier.prune(self.ledger.cutoff)
        return improved

    def _wants_cuts(self, node: OpenNode, solution: Solution) -> bool:
        if self._is_closed(node):
            return node.id == 0 and self.tactics.finish_root
        return not self._pace.should_branch(node, solution, self._gap(node))

    def _separate(self, node: OpenNode, point: AnyPoint) -> bool:
        """Try the routines in turn until one finds cuts."""
        for routine in self._routines(node):
            self.clock.poll()
            began = self.clock.seconds
            found = routine.separate(point, None, self.clock.poll)
            found = replace(found, seconds=self.clock.seconds - began)
            if self._so_far.estimated:
                found = self._only_new(found)
            self._so_far.findings.append(found)
            if found.added_count:
                return True
        return False

    def _routines(self, node: OpenNode) -> Sequence[Routine]:
        routines = self.part.routines
        if self._is_integral() or self._is_closed(node):
            return routines[:1]
        deeper = self._pace.cuts_deeper(node, self._gap(node))
        if self._so_far.estimated:  # it always violates dicycles, so the two take turns
            return routines[-1:] if deeper and node.rounds % 2 == 0 else routines[:1]
        return routines if deeper or not self.tactics.odd_cycles else routines[:1]

    def _only_new(self, found: Findings) -> Findings:
        """An estimate also violates, by a little, rows that the LP has."""
        new = [b.take(np.flatnonzero(self.lp.lacks(self.part.rows(b)))) for b in found.added]
        return replace(found, added=tuple(filter(len, new)))

    def _cut(self, node: OpenNode) -> None:
        # Rows go only after the bound has fallen, so no LP can come round again.
        if node.bound < self._last_drop - self.ledger.tolerance.noise * 100:
            idle = self.lp.idle >= self._pace.idle_limit(node, self._so_far.estimated)
            self._so_far.dropped, self._last_drop = self.lp.drop(idle), node.bound
        for batch in self._so_far.findings[-1].added:
            self.lp.add(self.part.rows(batch), self.ledger.number_cuts(len(batch)))

    def _branch(self, node: OpenNode, solution: Solution, point: AnyPoint) -> Outcome:
        self.clock.poll()
        if not self.fixer.leave(node, solution, self.ledger.cutoff):
            return Outcome.INFEASIBLE
        if not (free := node.fixed == FREE).any():
            self._improve(self.part.pack(node.fixed.astype(float))[1], effort=0)
            return Outcome.PRUNED
        if self.tactics.root_only and node.id == 0:
            self.clock.end_run(Status.NODE_LIMIT)
        x, variable = solution.x, None
        assert x is not None
        if self.tactics.by_multipliers:
            variable = by_multipliers(self.lp, self.part, x, point, free)
        if variable is None:
            variable = nearest_to_half(self.lp, x, solution.reduced, free)
        arc = int(self.part.tails[variable]), int(self.part.heads[variable])
        start, shown, children = self.lp.start(), self.ledger.user_bound(node.bound), []
        for value in (1, 0) if x[variable] >= 0.5 else (0, 1):
            child = OpenNode(self.ledger.number_node(), node.bound, node.fixed.copy(), start)
            child.fixed[variable], child.on_trial = value, node.stalls > 0
            children.append(child)
            self._so_far.children.append(Child(child.id, arc if value else arc[::-1], shown))
        self.frontier.push(children)
        return Outcome.BRANCHED

    def _report(self, node: OpenNode, outcome: Outcome) -> Round:
        ledger, so_far = self.ledger, self._so_far
        still_open = node.bound if outcome in (*_GOING_ON, Outcome.STOPPED) else -np.inf
        return Round(
            node=node.id,
            outcome=outcome,
            values=self._values,
            lp_value=None if so_far.lp_value is None else ledger.user_value(so_far.lp_value),
            node_bound=ledger.user_bound(node.bound),
            bound=ledger.tighten_bound(max(still_open, self.frontier.bound)),
            best=ledger.best,
            rows=so_far.rows,
            seconds=self.clock.seconds,
            estimated=so_far.estimated,
            findings=tuple(so_far.findings),
            dropped=so_far.dropped,
            reordering=ledger.take_reordering(),
            fixings=self.fixer.take_log(),
            children=tuple(so_far.children),
            pruned=tuple(so_far.pruned),
            strongest=so_far.strongest,
        )
