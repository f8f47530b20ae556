"""Opens instances and runs the solver, into the model. Views never see it."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, QTimer, Signal

from lopviz.analysis.empty import usual_question
from lopviz.analysis.posing import Posed, read
from lopviz.analysis.requests import Request
from lopviz.formats.examples import PREFIX
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import Task, TaskControl, explain, report
from lopviz.gui.state.model import Model
from lopviz.gui.state.solver_worker import Breakpoint, Pause, SolverWorker
from lopviz.problem import InputError, Problem
from lopviz.question import table_of
from lopviz.solver.clock import Flag
from lopviz.source import ReadOptions, Source
from lopviz.trace.events import End, Event, Status
from lopviz.trace.options import Options
from lopviz.trace.trace import Trace
from lopviz.trace.work import Work

if TYPE_CHECKING:
    from lopviz.separation.custom import CustomSeparator

PAPER_UP_TO = 60  # nodes


def preset_for(problem: Problem) -> str:
    return "paper" if problem.n <= PAPER_UP_TO else "fast"


def _put(request: Request, problem: Problem) -> Posed:
    """What the request leaves open is as the window usually asks it of a table that it has read."""
    if table_of(problem) is not problem:  # a saved run has its own question
        return request.put_to(problem)
    usual = usual_question(problem)
    changes: dict[str, Any] = {"drop_empty": usual.drop_empty or None}
    if usual.by and not request.reshapes:
        changes["by"] = usual.by
    return replace(request, changes={**changes, **request.changes}).put_to(problem)


class Session(QObject):
    """Opens instances and saved runs, and feeds the events of the live run into the model."""

    state_changed = Signal()  # `solving` or `paused` did
    started = Signal(bool)  # a run began; whether playback should begin with it
    hit = Signal(str)  # the solver waits at a breakpoint, for this reason
    finished = Signal()  # the live run has its End
    opened = Signal(str)  # this file or example is now on screen
    saved = Signal(str)  # the run is now in this file
    closing = Signal()  # the window closes, and all work is to end
    failed = Signal(str, str)  # a sentence, and maybe a traceback

    def __init__(self, model: Model, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.model = model
        self.options = Options()
        self.preset_by_size = True  # and not `options.preset`
        self.separator: CustomSeparator | None = None  # the user's own
        self.source = ""  # where the instance on screen came from
        self.paused = False
        self.pause_reason = ""  # why the solver last paused
        self.vetoes: list[Callable[[], bool]] = []  # each may refuse, with False, to lose the run
        self.close_vetoes: list[Callable[[], bool]] = []  # likewise, to close the window
        self.gatherers: list[Callable[[Work], Work]] = []  # each adds what it knows, for saving
        self.edits = self._edits_saved = 0  # how often the user has worked on this table
        self.reading = LatestTask(self)  # what the user opens last is what stays on screen
        self.importer: Callable[[str], object] | None = None  # reads a file, then calls `solve`
        self._breakpoint: Breakpoint | None = None
        self._worker: SolverWorker | None = None
        self._solving = LatestTask(self, self._fail)
        self._readers: list[Task] = []
        self._timer = QTimer(self, interval=30)
        self._timer.timeout.connect(self._tick)

    @property
    def solving(self) -> bool:
        """Whether a run is live, paused or not."""
        return self._worker is not None

    @property
    def unsaved(self) -> bool:
        return self.edits != self._edits_saved

    def note_work(self) -> None:
        """The user has done what opening the file again would not bring back."""
        self.edits += 1

    def note_saved(self, path: str, edits: int) -> None:
        """`edits` is what it was when the saving began; any later work is still unsaved."""
        self._edits_saved = max(edits, self._edits_saved)
        self.saved.emit(path)

    def with_work(self) -> Trace:
        """The run on screen, with all that was done with it, ready to be saved."""
        trace = self.model.trace
        assert trace is not None
        work = replace(trace.work, cursor=self.model.cursor, node=self.model.selection.node)
        for gather in self.gatherers:
            work = gather(work)
        trace.work = work
        return trace

    def may_replace(self) -> bool:
        return all(veto() for veto in list(self.vetoes))

    def may_close(self) -> bool:
        return all(veto() for veto in list(self.close_vetoes)) and self.may_replace()

    def options_for(self, problem: Problem) -> Options:
        """The user's options; for the problem on screen, with its run's requirements."""
        options, trace = self.options, self.model.trace
        if trace is not None and problem is trace.problem:
            options = replace(options, before=trace.solver_options.before)
        return replace(options, preset=preset_for(problem)) if self.preset_by_size else options

    def open(self, source: str, request: Request | None = None, **reading: Any) -> None:
        """Show a saved run, or read an instance or `example:NAME` and solve it.

        With a `request` for a question, a saved run is solved anew too.
        """
        from lopviz.trace.file import is_saved_run, load

        self.reading.drop()
        request = request or Request()
        plain = not source.startswith(PREFIX) and not reading and request.is_empty
        if plain and is_saved_run(source):
            self._read(
                source,
                lambda job: load(source, job.poll),
                lambda run: self._reopen(run, source),
            )
        elif plain and self.importer is not None:
            self.importer(source)
        else:
            self._read(
                source,
                lambda job: _put(request, read(Source(source, ReadOptions.of(reading)))),
                lambda posed: self.solve_posed(posed, source),
            )

    def _reopen(self, run: Trace, source: str) -> None:
        if self.adopt(run, cursor=run.work.cursor, source=source) and run.work.node is not None:
            self.model.select(node=run.work.node)

    def solve_table(self, table: Problem, source: str) -> bool:
        """Solve what was just read, under the usual question. False if it was refused."""
        try:
            posed = _put(Request(), table)
        except InputError as error:
            self.failed.emit(str(error), "")
            return False
        return self.solve_posed(posed, source)

    def solve_posed(self, posed: Posed, source: str, play: bool = True, ask: bool = True) -> bool:
        """Solve with the requirements of the question. False if a veto refused."""
        options = replace(self.options_for(posed.problem), before=posed.before)
        return self.solve(posed.problem, options, source=source, play=play, ask=ask)

    def _read(
        self, source: str, work: Callable[[TaskControl], Any], done: Callable[[Any], object]
    ) -> None:
        self.reading.start(work, done, f"Reading {source}")

    def solve(
        self,
        problem: Problem | None = None,
        options: Options | None = None,
        *,
        source: str | None = None,
        play: bool = True,
        ask: bool = True,
    ) -> bool:
        """Solve `problem`, or the one on screen again. False if a veto, when asked, refused."""
        problem = problem or self.model.problem
        if problem is None:
            return False
        options = options or self.options_for(problem)
        trace = Trace(problem, options)
        if problem is self.model.problem:  # the bands and the comparison still hold
            trace.work = replace(self.with_work().work, cursor=0, order=None, workspace="")
        if not self.adopt(trace, source=source, ask=ask):
            return False
        self._start(options, None, play)
        return True

    def adopt(
        self,
        trace: Trace,
        *,
        resume: bool = False,
        cursor: int = 0,
        source: str | None = None,
        ask: bool = True,
    ) -> bool:
        """Show `trace`; with `resume`, let the solver carry on where that unfinished trace ends."""
        other = trace.problem is not self.model.problem
        if ask and other and not self.may_replace():
            return False
        self.abandon()
        if ask and other:
            self._edits_saved = self.edits
        if source is not None or other:
            self.source = source or ""
        self.model.set_trace(trace, cursor)
        if source:
            self.opened.emit(source)
        if resume and trace.end is None:
            self._start(trace.solver_options, trace, play=False)
        return True

    def hold_during(self, task: Task) -> None:
        """Keep the trace from growing while `task` reads it in another thread."""
        self._readers = [reader for reader in (*self._readers, task) if reader.running]

    @property
    def saving(self) -> Task | None:
        return next((reader for reader in self._readers if reader.running), None)

    def set_breakpoint(self, test: Breakpoint | None) -> None:
        """`test(round)` runs in the solver's thread after each round, in this run and later."""
        self._breakpoint = test
        if self._worker is not None:
            self._worker.breakpoint = test

    def pause(self) -> None:
        """Make the solver wait after its next round."""
        if self._worker is not None and not self.paused:
            self._worker.pause_next = True

    def step(self) -> None:
        """Let a paused solver do one round."""
        if self._worker is not None:
            self._worker.pause_next = True
            self.proceed()

    def proceed(self) -> None:
        """Let a paused solver go on to the next breakpoint."""
        if self._worker is not None and self.paused:
            self.paused = False
            self._worker.proceed()
            self.state_changed.emit()

    def stop(self) -> None:
        """End the run, which keeps its best ordering and a true bound."""
        if self._worker is not None:
            self._worker.stop.set()

    def abandon(self) -> None:
        """Drop the live run at once; its trace stays as far as it has come."""
        self.reading.drop()
        if self.solving:
            self._solving.drop()
            self._idle()

    def _start(self, options: Options, history: Trace | None, play: bool) -> None:
        from lopviz.solver.run import run

        problem, separator = self.model.problem, self.separator
        assert problem is not None

        def events(stop: Flag) -> Iterator[Event]:
            return run(problem, options, stop=stop, separator=separator, history=history)

        self._worker = SolverWorker(events)
        self._worker.breakpoint = self._breakpoint
        self._solving.start(self._worker.run, lambda _: None)
        self._timer.start()
        self.state_changed.emit()
        self.started.emit(play)

    def _tick(self) -> None:
        if self.saving is None:
            self._timer.setInterval(30 if len(self.model) < 100 else 80)
            self._drain()

    def _drain(self, budget: float = 0.012) -> None:
        worker, trace = self._worker, self.model.trace
        if worker is None or trace is None or not worker.queue:
            return
        pauses: list[Pause] = []

        def arrived() -> Iterator[Event]:
            deadline = time.perf_counter() + budget
            while worker.queue and time.perf_counter() < deadline:
                item = worker.queue.popleft()
                if isinstance(item, Pause):
                    pauses.append(item)
                else:
                    yield item

        self.model.extend(arrived())
        if worker is not self._worker:  # a listener has begun something else
            return
        if trace.end is not None:
            self._idle()
            if trace.end.status is Status.FAILED and trace.end.message:
                self.failed.emit(trace.end.message, "")
            self.finished.emit()
        elif pauses and not worker.stop.is_set():
            self.paused, self.pause_reason = True, pauses[-1].reason
            self.model.set_cursor(len(trace) - 1)
            self.state_changed.emit()
            self.hit.emit(self.pause_reason)

    def _fail(self, error: BaseException) -> None:
        self._drain(budget=float("inf"))
        trace = self.model.trace
        if trace is None:
            return report(error)
        sentence, details = explain(error)
        if self.solving:
            seconds = trace.summaries[-1].seconds if len(trace) else 0.0
            self.model.extend([End(Status.FAILED, seconds, sentence)])
            self._idle()
            self.finished.emit()
        return self.failed.emit(f"{sentence} The run so far can be viewed and saved.", details)

    def _idle(self) -> None:
        self._timer.stop()
        self._worker = None
        self.paused = False
        self.state_changed.emit()
