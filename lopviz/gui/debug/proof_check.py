"""Makes a run's proof, puts it to the checker, and saves it."""

from __future__ import annotations

from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from PySide6.QtWidgets import QWidget

from lopviz.debugging.history import KeptRun
from lopviz.gui.debug.parts import TextBand
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import TaskControl
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.widgets.file_dialogs import ask_where
from lopviz.gui.widgets.forms import button, column, row
from lopviz.gui.widgets.theme import BODY

if TYPE_CHECKING:
    from lopviz.proof.prover import Proof

_OFFER = "A checker that shares no code with the solver can verify this bound in exact arithmetic."


class ProofCheck(QWidget):
    """A verdict is kept with its run. That of an unfinished run names the rounds that it covers."""

    def __init__(self, messages: MessageBar) -> None:
        super().__init__()
        self._messages = messages
        self._run: KeptRun | None = None
        self._verdicts: WeakKeyDictionary[KeptRun, str] = WeakKeyDictionary()
        self._checking = LatestTask(self, messages.error)
        self._checking.started.connect(messages.progress.follow)
        self._checking.changed.connect(self._show)
        self.saying = TextBand(4, BODY - 1)
        self.check_button = button("Check the proof", self.check)
        self.save_button = button("Save the proof…", self.save, "For lopviz verify, or a referee")
        self.setLayout(column(row(self.check_button, self.save_button, None), self.saying))

    def show_run(self, run: KeptRun | None) -> None:
        if run is not self._run:
            self._checking.drop()
        self._run = run
        self._show()

    def check(self) -> None:
        if (run := self._run) is None or not (rounds := len(run.trace)):
            return

        def work(job: TaskControl) -> str:
            proof = _proof(run, rounds, job)
            extent = "" if proof.trace is run.trace else f", up to round {rounds:,}"
            return f"{run.title}{extent}: {proof.verify(job)} {proof.remark}".strip()

        self._checking.start(work, lambda said: self._verdicts.update({run: said}), "Proving")

    def save(self) -> None:
        if (run := self._run) is None or not (rounds := len(run.trace)):
            return
        if path := ask_where(self, "Save the proof", run.trace.problem.name, {".proof": "Proof"}):
            remark = "lopviz verify checks it."
            self._messages.save(path, lambda job: _proof(run, rounds, job).save(path), remark)

    def _show(self) -> None:
        run, checking = self._run, self._checking
        ready = run is not None and len(run.trace) > 0
        self.check_button.setEnabled(ready and not checking.running)
        self.save_button.setEnabled(ready)
        if checking.running:
            self.saying.say("Making the proof and checking it…")
        elif run is not None and run in self._verdicts:
            self.saying.say(self._verdicts[run])
        else:
            self.saying.say(checking.trouble or (_OFFER if ready else ""))


def _proof(run: KeptRun, rounds: int, job: TaskControl) -> Proof:
    from lopviz.proof.prover import prove

    return prove(run.settled(rounds), job)
