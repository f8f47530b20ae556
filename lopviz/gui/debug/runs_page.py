"""The runs of the instance on screen, side by side."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QFileDialog, QWidget

from lopviz.debugging.families import Accounts, family_accounts
from lopviz.debugging.history import KeptRun
from lopviz.debugging.parting import Parting, parting
from lopviz.gui.canvas.panel import Panel
from lopviz.gui.debug.kept_runs import KeptRuns
from lopviz.gui.debug.parts import TextBand
from lopviz.gui.debug.proof_check import ProofCheck
from lopviz.gui.debug.run_tables import FamiliesTable, RunsTable
from lopviz.gui.debug.runs_chart import MODES, RunsChart
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import TaskControl, report_fault
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.state.session import Session
from lopviz.gui.widgets.forms import Tabs, button, carded, column, inset, plain_label, row, splitter
from lopviz.gui.widgets.theme import BODY
from lopviz.problem import InputError
from lopviz.solver.statistics import root_bound
from lopviz.text import count
from lopviz.trace.file import load
from lopviz.trace.trace import Trace

_ALONE = "Change an option or your separator and solve again: this run is kept beside the new one."


class RunsPage(QWidget):
    """The chosen run is compared with the one on screen, and that with the one before it."""

    round_wanted = Signal()  # the cursor stands on a round that is to be stepped through

    def __init__(self, kept: KeptRuns, session: Session, messages: MessageBar) -> None:
        super().__init__()
        self._kept, self._session, self._messages = kept, session, messages
        self.runs: list[KeptRun] = []
        self.parting: Parting | None = None
        self._unticked: set[int] = set()
        self._worked_out: object = None  # what the parting and the families are about
        self.table, self.chart, self.families = RunsTable(), RunsChart(), FamiliesTable()
        self.saying, self.modes = TextBand(2, BODY), Tabs(*MODES)
        self.proof, self._heading = ProofCheck(messages), plain_label(yielding=True)
        self.visit = button("Go to that round", self._visit, "Step through it in the chosen run")
        self.show_button = button("Put on screen", self._put_on_screen)
        self.open_button = button("Open saved runs…", self._open, "Of this instance, to compare")
        self.forget_button = button("Forget", self._forget)
        self._comparing = LatestTask(self, report_fault)
        self._accounting = LatestTask(self, report_fault)
        self._opening = LatestTask(self, messages.error)
        self._opening.started.connect(messages.progress.follow)
        self._accounting.changed.connect(self._say_trouble)
        self._soon = QTimer(self, interval=400, singleShot=True)  # a live run grows all the time
        self._soon.timeout.connect(self._refresh)
        self._lay_out()
        kept.changed.connect(self.choose_the_run_on_screen)
        session.state_changed.connect(self._refresh)
        session.model.grew.connect(self._refresh_soon)
        self.table.chosen.connect(self._refresh)
        self.table.doubleClicked.connect(self._put_on_screen)
        self.table.ticks_changed.connect(self._note_ticks)
        self.modes.changed.connect(self._draw)

    def _lay_out(self) -> None:
        buttons = column(self.show_button, self.forget_button, self.open_button, None, self.visit)
        told = column(self.table, self.saying, stretch=0, spacing=0)
        top = carded(inset(row(told, buttons, stretch=0, spacing=8), 8, 6, 8, 6))
        chart = Panel(self.chart)
        chart.buttons.insertWidget(1, self.modes)
        side = column(self._heading, self.families, self.proof, stretch=1)
        below = splitter({chart: 580, carded(inset(side, 8, 6, 8, 2)): 420})
        self.setLayout(column(splitter({top: 200, below: 330}, downwards=True)))

    @property
    def chosen(self) -> KeptRun | None:
        marked = (run for run in self.runs if run.number == self.table.current)
        return next(marked, self._kept.history.current)

    @property
    def _rival(self) -> KeptRun | None:
        chosen, current = self.chosen, self._kept.history.current
        if chosen is not current:
            return current
        others = [run for run in self.runs if run is not chosen and chosen is not None]
        earlier = [run for run in others if chosen is not None and run.number < chosen.number]
        return earlier[-1] if earlier else next(iter(others), None)

    def choose_the_run_on_screen(self) -> None:
        self.table.current = None
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._soon.stop()
        if not event.spontaneous():  # nothing here may hold on to a run that is let go
            self._comparing.drop()
            self._accounting.drop()
            self.runs, self._worked_out = [], None
            self.table.fill((), self.table.keys[:0])
            self.chart.show_runs([], self.modes.index, None)

    def _refresh_soon(self) -> None:
        if self.isVisible() and not self._soon.isActive():
            self._soon.start()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        history, session = self._kept.history, self._session
        self.runs = history.comparable()
        chosen = self.chosen
        self.table.notice = "No instance is open."
        self.table.ticked = {run.number for run in self.runs} - self._unticked
        self.table.show_runs(self.runs, history.current, session.solving)
        if chosen is not None and chosen.number != self.table.current:
            self.table.mark(chosen.number)
        for each in (self.show_button, self.forget_button):
            each.setEnabled(chosen is not history.current)
        self.open_button.setEnabled(chosen is not None)
        self.proof.show_run(chosen)
        self._work_out(chosen, self._rival)
        self._draw()

    def _work_out(self, chosen: KeptRun | None, rival: KeptRun | None) -> None:
        """While the solver runs, its rounds are left alone until it pauses or ends."""
        session = self._session
        live = self._kept.history.current if session.solving and not session.paused else None
        about = [(run, -1 if run is live else len(run.trace)) for run in (chosen, rival) if run]
        if about == self._worked_out:
            return
        self._worked_out, self.parting = about, None
        self._comparing.drop()
        self._accounting.drop()
        self._heading.setText(_heading(chosen) if chosen else "")
        self.saying.say(self._on_limits(_ALONE) if chosen and not rival else "")
        self.families.clear("They are counted when the solver pauses or ends." if live else "")
        if chosen is None:
            return
        if chosen is not live and (rounds := len(chosen.trace)):
            self.families.clear("Solving the root's last LP again…")
            self._accounting.start(partial(_accounts, chosen, rounds), self.families.show_accounts)
        if rival is not None and live not in (chosen, rival):
            first, second = sorted((chosen, rival), key=lambda run: run.number)
            self._comparing.start(lambda job: parting(first, second, job.poll), self._show_parting)

    def _on_limits(self, text: str) -> str:
        gone = self._kept.history.let_go
        return f"{text} To save memory, {count(gone, 'older run')} had to go." if gone else text

    def _say_trouble(self) -> None:
        if self._accounting.trouble:
            self.families.clear(self._accounting.trouble)

    def _show_parting(self, found: Parting) -> None:
        self.parting = found
        self.saying.say(self._on_limits(found.sentence))
        self._draw()

    def _note_ticks(self) -> None:
        shown = {run.number for run in self.runs}
        self._unticked = (self._unticked | shown) - self.table.ticked
        self._draw()

    def _draw(self) -> None:
        index = None if self.parting is None else self.parting.index
        self.visit.setEnabled(index is not None)
        drawn = [run for run in self.runs if run.number not in self._unticked]
        both = self.chosen in drawn and self._rival in drawn
        self.chart.show_runs(drawn, self.modes.index, index if both else None)

    def _adopt(self, run: KeptRun | None, cursor: int) -> bool:
        if run is None:
            return False
        if run is not self._kept.history.current:
            return self._session.adopt(run.trace, cursor=cursor)
        self._session.model.set_cursor(cursor if cursor >= 0 else len(run.trace) - 1)
        return True

    def _put_on_screen(self) -> None:
        self._adopt(self.chosen, -1)

    def _visit(self) -> None:
        index = None if self.parting is None else self.parting.index
        if index is not None and self._adopt(self.chosen, index):
            self.round_wanted.emit()

    def _forget(self) -> None:
        if (run := self.chosen) is not None:
            self._kept.forget(run)

    def _open(self) -> None:
        kinds = "Saved runs (*.lopviz);;All files (*)"
        files, _ = QFileDialog.getOpenFileNames(self.window(), "Open saved runs", "", kinds)
        if files and (current := self._kept.history.current) is not None:
            self._opening.start(partial(_load, files, current), self._take, "Reading")

    def _take(self, found: tuple[list[tuple[Trace, str]], list[str]]) -> None:
        named, refusals = found
        if runs := self._kept.keep(named):
            self.table.mark(runs[-1].number)
            self._refresh()
        if refusals:
            self._messages.error(" ".join(refusals))


def _heading(run: KeptRun) -> str:
    ended = run.trace and root_bound(run.trace) is not None
    return f"{run.title}, by family of cuts{'' if ended else '; its root has not ended'}"


def _accounts(run: KeptRun, rounds: int, job: TaskControl) -> Accounts:
    return family_accounts(run.settled(rounds), job.poll)


def _load(
    files: list[str], current: KeptRun, job: TaskControl
) -> tuple[list[tuple[Trace, str]], list[str]]:
    """The runs of the instance on screen with their names, and a sentence on each other file."""
    named, refusals = [], []
    for file in files:
        try:
            trace = load(file, job.poll)
        except InputError as error:
            refusals.append(str(error))
            continue
        if current.solves_the_same(KeptRun(0, trace)):
            named.append((trace, Path(file).name))
        else:
            refusals.append(f"{file} has other weights or requirements than the run on screen.")
    return named, refusals
