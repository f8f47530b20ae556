"""How the loop shares its time: solve or estimate, cut or branch, bound or ordering.

All of it is decided from counts and bounds, never from the clock, so a run repeats exactly.
"""

from __future__ import annotations

import numpy as np

from lopviz.solver.frontier import OpenNode
from lopviz.solver.lp import LinearProgram, Solution
from lopviz.solver.tactics import Tactics

_SLOW = 0.02  # a round that closes less of the gap is slow
_PATIENCE = 4  # slow estimates of a node, each twice as long, before the simplex method takes over
_HARD_TO_ORDER = 150  # nodes from which annealing gets about as much time as the bound
_FIRST_EFFORT = 2
_HARD = 4  # typical costs: the gap of a root whose tree will have hundreds of nodes
_HOPELESS = 30  # and of one whose tree will never end
_FLAGGING = 0.15  # once a round closes less of the gap, dicycles are not enough
_LOOSE = 0.003  # of all net weight; under a smaller gap, a large table's point beats annealing


class Pace:
    def __init__(self, tactics: Tactics, lp: LinearProgram, nodes: int, exact_root: bool) -> None:
        self._tactics, self._lp, self._nodes, self._exact_root = tactics, lp, nodes, exact_root
        self._credit = 0.0
        self._effort = _FIRST_EFFORT
        self._share = min(nodes / _HARD_TO_ORDER, 1.0)
        self._failures = 0
        self._flagging = False
        self._size = float(np.abs(lp.costs).sum())
        self._typical = self._size / np.count_nonzero(lp.costs) if self._size else 1.0

    def steps(self, node: OpenNode) -> int:
        """Of the first-order method for the next LP; 0 to have the simplex method solve it."""
        if node.stalls >= _PATIENCE:
            return 0
        cheap = self._lp.work + len(self._lp) ** 2 / 4 <= self._tactics.root_work
        if node.id == 0 and (cheap or self._exact_root):
            return 0
        if node.id == 0 and not (self._flagging or self._tactics.large):
            return self._tactics.steps * 3 // 5  # the next cuts will move the point anyway
        return self._tactics.steps << node.stalls

    def should_branch(self, node: OpenNode, solution: Solution, gap: float) -> bool:
        """Whether to branch now, and look for no more cuts. It counts the node's stalls."""
        assert solution.x is not None
        tactics = self._tactics
        self._flagging |= node.gain < _FLAGGING * gap
        enough = (tactics.stall if node.id else _SLOW) * gap
        node.weak_rounds = node.weak_rounds + 1 if node.gain < enough else 0
        stalled = node.weak_rounds >= self._patience(node, gap)
        if node.id and node.rounds == 1:
            stalled = self._may_hasten(node, gap)
        splittable = bool(np.abs(solution.x - 0.5).min() < 0.45)
        if solution.uncertainty is None:
            return node.id != 0 and stalled and splittable
        if stalled and splittable and solution.uncertainty < 0.5 * gap:
            return True
        if stalled and node.gain < _SLOW * gap:
            node.stalls += 1
        # The simplex method might never finish a large LP. Branching first fixes most of it.
        if tactics.large and node.stalls == _PATIENCE and not node.on_trial:
            return True
        # The LP's value is too near the cutoff to tell. Branching settles that soonest, unless
        # the node is a face of tied orderings, so it is not done twice running.
        return bool(node.id and node.stalls and splittable and not node.on_trial)

    def _may_hasten(self, node: OpenNode, gap: float) -> bool:
        """Whether a node's first round shows that cuts will not close it.

        An estimate that gained nothing has not settled yet. And a tree that will never end should
        not grow quickly.
        """
        return 0 < node.first_gain < self._tactics.haste * gap and gap < _HOPELESS * self._typical

    def _patience(self, node: OpenNode, gap: float) -> int:
        """How many rounds running must gain too little, before the node branches."""
        if self._tactics.large:
            return 1 if self._looseness(gap) == 1 else 2 if node.id else 4
        if not self.cuts_deeper(node, gap):
            return 1
        return 1 + int(8 * (gap / self._typical - _HARD))  # the larger the tree, the more cuts save

    def cuts_deeper(self, node: OpenNode, gap: float) -> bool:
        """Whether odd cycles are worth their time: the tree ahead is large, but not hopeless."""
        if not (self._tactics.odd_cycles and self._flagging):
            return False
        if self._tactics.large:
            return self._looseness(gap) < 1
        return node.id == 0 and _HARD < gap / self._typical < _HOPELESS

    def _looseness(self, gap: float) -> float:
        """From 0 for a closed gap to 1 for one so wide that the LP's point tells little."""
        return min(gap / self._size / _LOOSE, 1.0)

    def idle_limit(self, node: OpenNode, estimated: bool) -> int:
        """Rounds for which a row may be slack. Waiting nodes may want an estimate's rows back."""
        if node.id == 0:
            return 3 if estimated else 1
        return 1000 if estimated else self._tactics.idle_rounds

    def wants_heuristic(self, node: OpenNode, gap: float) -> bool:
        """The paper rounds every point; in the tree, one for each node serves as well."""
        if not self._tactics.annealing:
            return True
        if node.id == 0 or self._tactics.large:
            return node.gain < gap  # while the gap more than halves, the point is still far off
        return node.rounds == 2

    def effort(self, node: OpenNode, gap: float, branching: bool) -> int:
        """For the heuristic. Rounds earn credit, which is spent in bursts of doubling length."""
        if not self._tactics.annealing or (node.id == 0 and node.gain > gap / 5 and not branching):
            return 0
        share = self._share
        if self._tactics.large:  # its rounds are longer, so they earn more
            share *= 2 * self._looseness(gap) ** 2
            branching &= self._looseness(gap) == 1
        self._credit += share * np.count_nonzero(self._lp.multipliers) / (5 * self._nodes)
        if self._credit < self._effort and not (branching and self._effort == _FIRST_EFFORT):
            return 0
        self._credit, self._effort = 0, 2 * self._effort
        return self._effort // 2

    def note_burst(self, improved: bool) -> None:
        """Once long bursts fail, the ordering is probably optimal, and the bound gets the time."""
        self._failures = 0 if improved else self._failures + 1
        if self._failures > 1 and self._effort > self._nodes:
            self._share /= 4
