"""The panel that lists the violated ladders and fences that the paper's heuristics miss."""

from __future__ import annotations

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout

from lopviz.gui.debug.candidate import CandidateView
from lopviz.gui.debug.counts import CountsView
from lopviz.gui.debug.parts import CutList, PointPanel, TextBand
from lopviz.gui.debug.pseudocode import Pseudocode
from lopviz.gui.debug.studied_point import StudiedPoint
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import report_fault
from lopviz.gui.widgets.forms import button, row
from lopviz.gui.widgets.progress import TaskProgress
from lopviz.gui.widgets.table import Column
from lopviz.polyhedra.point import Point
from lopviz.separation.catalog import build
from lopviz.separation.missed import Audit, Miss, audit
from lopviz.solver.steering import can_steer
from lopviz.text import count


class MissedPanel(PointPanel):
    wanted = Signal(object)  # these cuts are to be added to the round by hand
    sought = Signal(object)  # the step that ruled this `Miss` out is to be shown

    def __init__(self, subject: StudiedPoint, candidate: CandidateView, counts: CountsView) -> None:
        super().__init__(subject)
        self._candidate, self._counts = candidate, counts
        self.result: Audit | None = None
        self._searching = LatestTask(self, report_fault)
        self.summary, self.saying, self.progress = TextBand(3), TextBand(3), TaskProgress()
        self.list, self.code = CutList("Missed cuts"), Pseudocode()
        self.code.setToolTip("")
        self.again = button("Search again", self.renew)
        self.add = button("Add the missed cuts to this round", self._add)
        self.visit = button("Go to that step", lambda: self.sought.emit(self.miss))
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 0, 8, 6)
        column.setSpacing(2)
        column.addWidget(self.summary)
        column.addWidget(self.progress)
        column.addWidget(self.list, 1)
        column.addWidget(self.saying)
        column.addWidget(self.code, 1)
        column.addLayout(row(self.visit, self.add, self.again, None))
        self._searching.started.connect(self.progress.follow)
        self._searching.changed.connect(self._say_trouble)
        self.list.chosen.connect(self._show_miss)

    def begin(self) -> None:
        self.end()
        point = self.subject.point
        if not isinstance(point, Point):
            self.summary.say(
                "There is no round to search yet."
                if point is None
                else "Ladders and fences are sought among all pairs, and this run has a variable "
                "for each arc only. Choose the formulation by pairs in the solver's options."
            )
            return
        self.summary.say("Searching exactly for all violated M6 and 3-fence inequalities…")
        self._searching.start(lambda job: audit(point, job.poll, job.progress), self._list)

    def end(self) -> None:
        self.result = None
        self._searching.drop()
        self.progress.cancel()
        self.list.clear()
        self._show_miss()
        self._counts.show_counts({}, 0, None, True)

    def _say_trouble(self) -> None:
        if self._searching.trouble:
            self.summary.say(self._searching.trouble)
            self.again.show()

    def _list(self, result: Audit) -> None:
        self.result = result
        self.summary.say(_summary(result))
        found = result.violated.total() - result.missed.total()
        self._counts.show_counts(result.reasons, found, None, True)
        if (misses := result.misses) and (problem := self.subject.model.problem) is not None:
            reasons = [miss.test.reason for miss in misses]
            why = Column("Ruled out because", reasons.__getitem__, None, reasons)
            cuts, violations = [miss.cut for miss in misses], [miss.violation for miss in misses]
            self.list.show_cuts(problem, cuts, violations, why)

    @property
    def miss(self) -> Miss | None:
        key = self.list.current
        return None if self.result is None or key is None else self.result.misses[key]

    def _show_miss(self) -> None:
        miss, subject = self.miss, self.subject
        self.again.hide()
        self.visit.setVisible(miss is not None and miss.has_step)
        self.add.setVisible(miss is not None and not subject.is_loaded)
        if miss is None or not isinstance(subject.point, Point):
            self.saying.say("")
            self.code.show_code(())
            self._candidate.show_step(None)
            subject.light(None)
            return
        step, trace = miss.step(subject.point), subject.model.trace
        self.add.setEnabled(trace is not None and can_steer(trace, subject.model.cursor))
        self.saying.say(step.sentence(subject.labels))
        self.code.show_code(build(miss.cut.family).pseudocode)
        self.code.mark(step.line)
        self._candidate.show_step(step, miss.cut.family, blame := miss.blame)
        if blame.cycle:  # among all eleven arcs, the graph would not show which pair is meant
            step = step._replace(arcs=[*blame.sides, blame.pair])
        subject.light(step)

    def _add(self) -> None:
        event = self.subject.model.round
        if self.result is not None and event is not None:
            kept = [cut for batch in event.added for cut in batch]
            self.wanted.emit(list(dict.fromkeys(kept + [miss.cut for miss in self.result.misses])))


def _summary(result: Audit) -> str:
    ladders, fences = result.violated["ladder"], result.violated["fence"]
    if not ladders + fences:
        return "No M6 ladder and no 3-fence is violated at this point, so nothing was missed."
    kinds = [
        count(n, kind) if n else f"no {kind}"
        for n, kind in ((ladders, "M6 ladder"), (fences, "fence"))
    ]
    text = f"This point violates {' and '.join(kinds)}."
    if not (missed := result.missed.total()):
        return f"{text} The paper's heuristics find every one."
    text += f" The paper's heuristics miss {missed:,}"
    listed = len(result.misses)
    return text + (f"; the {listed:,} most violated are listed." if listed < missed else ".")
