"""Putting the question on screen to another table, and what comes of it."""

from __future__ import annotations

from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

from lopviz.analysis.comparison import Comparison, closest, comparable, compare
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.pairing import Paired, pair_with
from lopviz.analysis.posing import Posed
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import TaskControl, report_fault
from lopviz.problem import Problem
from lopviz.trace.work import CommonGroups


@dataclass(frozen=True)
class Wish:
    """The run's hierarchy, the other table, and the user's common groups if there are any."""

    best: Hierarchy
    table: Problem
    groups: CommonGroups | None


class Comparing(QObject):
    """Each of `paired`, `found` and `nearest` is None until it is known, in that order."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.paired: Paired | None = None
        self.found: Comparison | None = None
        self.nearest: Comparison | None = None
        self.work = LatestTask(self, report_fault)
        self._wish: Wish | None = None
        self._time_limit: float | None = None
        self.work.changed.connect(self.changed)

    def follow(self, wish: Wish | None, time_limit: float | None = None) -> None:
        if wish == self._wish:
            return
        self._wish, self._time_limit = wish, time_limit
        self.paired = self.found = self.nearest = None
        self.work.drop()
        if wish is not None:
            posed = Posed(wish.best.problem, wish.best.before)
            self.work.start(lambda job: pair_with(posed, wish.table, wish.groups), self._solve)

    def _solve(self, paired: Paired) -> None:
        assert self._wish is not None
        self.paired, best, limit = paired, self._wish.best, self._time_limit

        def work(job: TaskControl) -> Comparison:
            comparable(paired.left.problem, paired.right.problem)
            regrouped = paired.left.problem is not best.problem
            left = Hierarchy.solved(paired.left, job, limit) if regrouped else best
            return _with_linearity(compare(left, Hierarchy.solved(paired.right, job, limit)))

        self.work.start(work, self._take, "Solving the other table")

    def _take(self, found: Comparison) -> None:
        self.found = found
        if not found.why_no_closest:
            self.work.start(lambda job: _with_linearity(closest(found, job)), self._take_nearest)

    def _take_nearest(self, nearest: Comparison) -> None:
        self.nearest = nearest


def _with_linearity(comparison: Comparison) -> Comparison:
    """Works the cached figures out while still off the GUI thread."""
    for side in (comparison.left, comparison.right):
        _ = side.linearity, side.flows_linearity
    return comparison
