"""What Inspect knows of the run on screen, and the ordering that it shows."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from lopviz.analysis.breakdown import Breakdown
from lopviz.analysis.headline import Fact, headline
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.matching import find_sector
from lopviz.analysis.optima import Optima, alternatives, find_optima
from lopviz.analysis.posing import Posed, pose
from lopviz.analysis.sectors import moved
from lopviz.analysis.upstreamness import Upstreamness, upstreamness
from lopviz.bands import Bands
from lopviz.gui.inspect.sampling import Sampling
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import TaskControl, report_fault
from lopviz.gui.state.playback import Playback
from lopviz.gui.state.session import Session
from lopviz.gui.views.base import NOTHING_OPEN
from lopviz.problem import Ints, Problem
from lopviz.question import Question
from lopviz.trace.work import Work

MOST_ALTERNATIVES = 200
_SEARCH_UNASKED_UP_TO = 300  # nodes


class Inspection(QObject):
    """Follows the run only while `watched`. Everything but the bookkeeping is in a thread."""

    reset = Signal()  # another run
    changed = Signal()  # what is shown, or known of it

    def __init__(self, session: Session, playback: Playback) -> None:
        super().__init__(session)
        self.model, self.session, self._playback = session.model, session, playback
        self.posed: Posed | None = None
        self.best: Hierarchy | None = None  # the run's own ordering
        self.shown: Breakdown | None = None
        self.facts: list[Fact] = []  # of the run, however it is rearranged
        self.upstreamness: Upstreamness | None = None
        self.is_new_table = True  # and not another question to the table of the run before
        self.is_reshaped = False  # it has other regions or groups than the run before
        self.sampling = Sampling(session)
        self.optima: Optima | None = None
        self.alternatives: list[Ints] = []
        self.alternative: int | None = 0  # which of them is shown; None once it is rearranged
        self.free_value: float | None = None  # the optimum without the run's requirements
        self.showing, self.searching = (
            LatestTask(self, report_fault),
            LatestTask(self, report_fault),
        )
        self._freeing, self.posing = LatestTask(self, report_fault), LatestTask(self, report_fault)
        self._watched, self._rounds_seen = False, (0, False)
        self._order: Ints = np.arange(0)  # the latest asked for, which `shown` may lag behind
        self._timer = QTimer(self, interval=400, singleShot=True)
        self._timer.timeout.connect(self._follow)
        self.searching.changed.connect(self.changed)
        self.sampling.changed.connect(self.changed)
        session.gatherers.append(self._gather)
        self.model.trace_changed.connect(self._start_afresh)
        self.model.grew.connect(self._grew)
        self._start_afresh()

    @property
    def bands(self) -> Bands | None:
        return self.sampling.of(self.best)

    def _gather(self, work: Work) -> Work:
        if self.posed is not None:
            work = replace(work, bands=self.sampling.kept_for(self.posed.problem))
        if self.best is None:  # the page has not looked at this run, and moved nothing
            return work
        return replace(work, order=None if self.alternative == 0 else self._order)

    def watch(self, watched: bool) -> None:
        self._watched = watched
        self._follow()

    def ask(self, table: Problem, question: Question) -> None:
        """Solve `table` under `question`, as the window's run; or `posing` says why not."""
        self.posing.start(lambda job: pose(table, question), self._solve)

    def _solve(self, posed: Posed) -> None:
        earlier, node = self.model.problem, self.model.selection.node
        self.session.solve_posed(posed, self.session.source, play=False, ask=False)
        self.session.note_work()
        if earlier is not None and node is not None:  # the chosen sector stays chosen
            self.model.select(node=find_sector(posed.problem, earlier.labels[node]))

    def _start_afresh(self) -> None:
        for work in (self.showing, self.searching, self._freeing, self.posing):
            work.drop()
        self.sampling.give_up()
        trace = self.model.trace
        earlier, self.posed = self.posed, None if trace is None else Posed.of(trace)
        self._compare_with(earlier)
        if self.is_new_table:
            self.sampling.begin_afresh(() if trace is None else trace.work.bands)
        self._saved_order = None if trace is None else trace.work.order
        self.best = self.shown = self.upstreamness = self.optima = self.free_value = None
        self.facts = []
        self.alternatives, self.alternative, self._rounds_seen = [], 0, (0, False)
        self.reset.emit()
        self.changed.emit()
        self._timer.start(0)

    def _compare_with(self, earlier: Posed | None) -> None:
        posed = self.posed
        self.is_new_table = not (earlier and posed and earlier.table.weights is posed.table.weights)
        asked = [each.question for each in (earlier, posed) if each is not None]
        self.is_reshaped = len({(each.region, each.by, each.aggregate) for each in asked}) > 1

    def _grew(self) -> None:
        if self.model.trace is not None and self.model.trace.end is not None:
            self._follow()
        elif not self._timer.isActive():
            self._timer.start(400)

    def _latest(self) -> Hierarchy:
        assert self.model.trace is not None
        return Hierarchy.of(self.model.trace)

    def _follow(self) -> None:
        trace = self.model.trace
        if not self._watched or not trace:
            return
        self._playback.pause()
        if (state := (len(trace), trace.end is not None)) == self._rounds_seen:
            return
        if self.showing.running and trace.end is None:
            self._timer.start(400)
            return
        self._rounds_seen = state
        self.best = best = self._latest()
        if self._saved_order is not None:
            order, self._saved_order = self._saved_order, None
            self._show(order, None)
        elif self.alternative is not None or trace.end is not None:
            self.restore()
        if not best.why_no_optima and best.problem.n <= _SEARCH_UNASKED_UP_TO:
            self.search()
        if best.proved and best.before and self.posed is not None:
            free = replace(self.posed, before=())
            self._freeing.start(lambda job: Hierarchy.solved(free, job).value, self._freed)

    def _freed(self, value: float) -> None:
        self.free_value = value
        self.changed.emit()

    def search(self) -> None:
        """Find uniqueness, ranges and alternatives."""
        if (best := self.best) is None or best.why_no_optima:
            return

        def work(job: TaskControl) -> tuple[Optima, list[Ints]]:
            optima = find_optima(best.ties(), job)
            return optima, alternatives(optima, MOST_ALTERNATIVES, job)

        def done(found: tuple[Optima, list[Ints]]) -> None:
            self.optima, self.alternatives = found

        self.searching.start(work, done, "Looking for other optimal orderings")

    def restore(self) -> None:
        if self.best is not None:
            self._show(self.best.order, 0)

    def step(self, by: int) -> None:
        if self.alternatives:
            index = ((self.alternative or 0) + by) % len(self.alternatives)
            self._show(self.alternatives[index], index)

    def move(self, node: int, place: int) -> None:
        if self.shown is not None and 0 <= place < len(self._order):
            self.session.note_work()
            self.rearrange(moved(self._order, node, place))

    def nudge(self, node: int, by: int) -> None:
        if self.shown is not None:
            self.move(node, int((self._order == node).argmax()) + by)

    def rearrange(self, order: Ints) -> None:
        if self.best is not None and not np.array_equal(order, self._order):
            self._show(order, 0 if np.array_equal(order, self.best.order) else None)

    def _show(self, order: Ints, alternative: int | None) -> None:
        best = self.best
        assert best is not None
        self._order, self.alternative = order, alternative

        known = self.upstreamness

        def work(job: TaskControl) -> tuple[Breakdown, list[Fact], Upstreamness]:
            optimum = replace(best, order=order) if alternative else best
            shown = Breakdown.of(best.rearranged(order) if alternative is None else optimum)
            return shown, headline(optimum), known or upstreamness(best.problem)

        self.showing.start(work, self._arrived)

    def _arrived(self, found: tuple[Breakdown, list[Fact], Upstreamness]) -> None:
        self.shown, self.facts, self.upstreamness = found
        self.changed.emit()

    def to_export(self) -> Hierarchy:
        """The ordering on the page, or with the page hidden the run's best."""
        return self.shown.hierarchy if self._watched and self.shown else self._latest()

    @property
    def notice(self) -> str:
        """What a view says while nothing is `shown`."""
        trace = self.model.trace
        if trace is None:
            return NOTHING_OPEN
        if trace.end is not None and not len(trace):
            return "The run ended before it had an ordering."
        return self.showing.trouble or ("Solving…" if self.session.solving else "Working…")
