"""The panel for choosing a round's cuts, or the pair to branch on, by hand."""

from __future__ import annotations

from PySide6.QtWidgets import QVBoxLayout

from lopviz.debugging.by_hand import added_among, most_violated
from lopviz.debugging.routine_choices import REFUSED, RoutineChoice, routine_choices
from lopviz.gui.debug.actions import DebugActions
from lopviz.gui.debug.candidate import CandidateView
from lopviz.gui.debug.parts import CutList, PointPanel, TextBand, step_of
from lopviz.gui.debug.picking import Picking
from lopviz.gui.debug.steering import Steering
from lopviz.gui.debug.studied_point import StudiedPoint
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.widgets.forms import button, combo, plain_label, row
from lopviz.polyhedra.cut import Cut
from lopviz.solver.steering import can_steer

_NONE = "No cuts were found. Another routine, chosen above, may find some."


class ManualRoundPanel(PointPanel):
    def __init__(
        self,
        commands: DebugActions,
        subject: StudiedPoint,
        candidate: CandidateView,
        steering: Steering,
        messages: MessageBar,
    ) -> None:
        super().__init__(subject)
        self._commands, self._candidate, self._steering = commands, candidate, steering
        self._choices: list[RoutineChoice] = []
        self._searching = LatestTask(self, messages.error)
        self._searching.started.connect(messages.progress.follow)
        self.cuts: list[Cut] = []
        self.saying, self.list = TextBand(3), CutList("Cuts to choose from", tickable=True)
        self.source, self.amount = combo("Where the cuts come from", 10), plain_label(yielding=True)
        self.picking = Picking(subject, candidate, steering)
        self.add = button("Add ticked cuts", self._add, "Decide this round anew, with just these")
        self.all = button("All", lambda: self.list.tick(set(range(len(self.cuts)))))
        self.none = button("None", lambda: self.list.tick(set()))
        self.undo = button("Undo", commands.undo)
        self.finish = button("Let the solver finish", steering.finish)
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 0, 8, 6)
        column.setSpacing(4)
        column.addWidget(self.saying)
        column.addLayout(row(self.undo, self.finish, None))
        column.addSpacing(6)
        column.addLayout(row(plain_label("Cuts from"), self.source, stretch=1))
        column.addWidget(self.list, 1)
        column.addLayout(row(self.add, self.all, self.none, self.amount, stretch=3))
        column.addSpacing(6)
        column.addWidget(self.picking)
        self.source.activated.connect(self._fetch)
        self.list.chosen.connect(self._show_cut)
        self.list.ticks_changed.connect(self._count)
        steering.changed.connect(self._tell)

    @property
    def steerable(self) -> bool:
        model = self.subject.model
        return bool(model.trace and can_steer(model.trace, model.cursor))

    def begin(self) -> None:
        model, own = self.subject.model, self._commands.own.routine
        offered = routine_choices(model.trace, model.cursor, own) if self.steerable else []
        self._choices = [choice for choice in offered if choice.key != REFUSED]
        self.source.clear()
        self.source.addItems(["This round", *(choice.title for choice in self._choices)])
        for widget in (self.source, self.list, self.picking):
            widget.setEnabled(self.steerable)
        self.picking.clear()
        self._tell()
        self._fetch(0)

    def end(self) -> None:
        self._searching.drop()
        self._candidate.show_step(None)

    def _tell(self) -> None:
        self.finish.setEnabled(self._steering.can_finish)
        if self.subject.is_loaded:
            advice = "A point from a file has no LP to steer. Go back to the run."
        elif not self.steerable:
            advice = "This round leaves no choice; go to one that cuts or branches."
        elif not self._steering.account:
            advice = "Decide this round yourself; the ticks start as it stands. The rounds before "
            advice += "it are kept, and the next LP shows what your choice does to the bound."
        else:
            advice = f"Below are the cuts of round {self.subject.model.cursor + 1:,}."
        self.saying.say(f"{self._steering.account} {advice}".strip())

    def _fetch(self, index: int) -> None:
        self.end()
        event, point = self.subject.model.round, self.subject.point
        self._list(([], 0), "")
        if not self.steerable or event is None or point is None:
            return
        if index == 0:
            self._list(most_violated(event.findings, point))
            return
        routine = self._choices[index - 1].routine
        self._searching.start(
            lambda job: most_violated((routine.separate(point, None, job.poll),), point),
            self._list,
            "Searching for cuts",
        )

    def _list(self, found: tuple[list[tuple[Cut, float]], int], notice: str = _NONE) -> None:
        listed, self._violated = found
        self.cuts = [cut for cut, _ in listed]
        self.list.clear(notice)
        self.list.tick(added_among(self.cuts, self.subject.model.round))
        if listed and (problem := self.subject.model.problem) is not None:
            self.list.show_cuts(problem, self.cuts, [violation for _, violation in listed])

    def _ticked(self) -> list[Cut]:
        return [self.cuts[k] for k in sorted(self.list.ticked)]

    def _count(self) -> None:
        ticked, listed = len(self._ticked()), len(self.cuts)
        self.add.setEnabled(ticked > 0)
        self.all.setEnabled(listed > 0)
        self.none.setEnabled(listed > 0)
        text = f"{ticked:,} of {listed:,} ticked" if listed else ""
        found = f" ({self._violated:,} found)" if self._violated > listed else ""
        self.amount.setText(text + found)

    def _show_cut(self, key: int) -> None:
        if (point := self.subject.point) is not None:
            cut = self.cuts[key]
            step = step_of(cut, cut.lhs(point))
            self._candidate.show_step(step)
            self.subject.light(step)

    def _add(self) -> None:
        self._steering.add(self._ticked())
