"""The paper's experiment: choose an instance, and run each strategy on it in turn."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtWidgets import QComboBox, QSpinBox

from lopviz import formats
from lopviz.formats.examples import examples
from lopviz.gui.canvas.panel import Panel
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import TaskControl
from lopviz.gui.state.session import Session
from lopviz.gui.teach.section import Section, bar
from lopviz.gui.teach.trials_view import TrialsView
from lopviz.gui.widgets.forms import button
from lopviz.gui.widgets.progress import TaskProgress
from lopviz.problem import InputError
from lopviz.studies.experiment import USUAL_INSTANCE, USUAL_SECONDS, Trial, run_trials, strategies

_WAITING = (
    "Add all violated 3-dicycles, only the most violated, or only arc-disjoint ones?\n"
    "Which needs the fewest rounds, and which the least time?\n\nPlace your bets, then press Run."
)


class Experiment(Section):
    """It runs only when it is asked to, so that a class can bet first."""

    on_screen = 1.25

    def __init__(self, session: Session, watch: Callable[[], object]) -> None:
        super().__init__()
        self._session, self._open_watch = session, watch
        self._trials: list[Trial] = []
        self._running = LatestTask(self)
        self.view, self.progress = TrialsView(), TaskProgress()
        self._running.started.connect(self.progress.follow)
        self._running.progressed.connect(self._show)
        self._running.changed.connect(self._show)
        self.view.set_trials([], _WAITING)
        self.view.chosen.connect(self._watch)
        self.instance = QComboBox()
        self.instance.setAccessibleName("Instance")
        self.instance.addItem("The open instance", "")
        for example in examples():
            self.instance.addItem(example.title, example.source)
        self.instance.setCurrentIndex(self.instance.findData(USUAL_INSTANCE))
        self.k = QSpinBox(maximum=100_000)
        self.k.setSpecialValueText("by size")
        self.k.setToolTip("The k of “k most violated”; a fifth of it is tried too")
        self.limit = QSpinBox(minimum=1, maximum=3600, value=USUAL_SECONDS, suffix=" s")
        self.run = button("Run", self.start)
        choices = (self.instance, "k", self.k, "Time for each", self.limit)
        self.column.addWidget(bar(*choices, self.run, None))
        self.column.addWidget(self.progress)
        self.column.addWidget(Panel(self.view), 1)

    def step(self, by: int) -> None:
        """The clicker starts the first run."""
        if by == 1 and not self._trials and not self._running.running:
            self.start()

    def start(self) -> None:
        for box in (self.k, self.limit):
            box.interpretText()
        source, k, limit = self.instance.currentData(), self.k.value(), self.limit.value()
        on_screen = self._session.model.problem
        trials = self._trials = []

        def work(job: TaskControl) -> None:
            problem = formats.read(source) if source else on_screen
            if problem is None:
                raise InputError("No instance is open.")
            for trial in run_trials(problem, strategies(problem.n, k, limit), job):
                trials.append(trial)

        self._running.start(work, lambda _: None)

    def _show(self) -> None:
        notice = "Running…" if self._running.running else "Stopped."
        self.view.set_trials(list(self._trials), notice)

    def _watch(self, trial: Trial) -> None:
        if not self.presenting and self._session.adopt(trial.trace):
            self._open_watch()
