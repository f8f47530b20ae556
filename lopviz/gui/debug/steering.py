"""The user's moves at the wheel. Each makes a new run, so undoing it shows the old one again."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from lopviz.debugging.by_hand import effect_of_move
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import TaskControl
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.state.playback import Playback
from lopviz.gui.state.session import Session
from lopviz.polyhedra.cut import Arc, Cut
from lopviz.solver.steering import advance, with_branch, with_cuts
from lopviz.text import count, elide
from lopviz.trace.trace import Trace


class _Move(NamedTuple):
    before: Trace
    round: int
    account: str  # of what it did to the bound


class Steering(QObject):
    """Makes, undoes and reports the cuts and branches that the user chooses by hand."""

    changed = Signal()

    def __init__(self, session: Session, playback: Playback, messages: MessageBar) -> None:
        super().__init__(session)
        self._model, self._session, self._playback = session.model, session, playback
        self._moves: list[_Move] = []
        self._ours: Trace | None = None
        self._moving = LatestTask(self, messages.error)
        self._moving.started.connect(messages.progress.follow)
        self._model.trace_changed.connect(self._forget)
        self._session.state_changed.connect(self.changed)
        self._session.finished.connect(self._show_end)

    @property
    def account(self) -> str:
        return self._moves[-1].account if self._moves else ""

    @property
    def can_undo(self) -> bool:
        return bool(self._moves)

    @property
    def can_finish(self) -> bool:
        trace, session = self._model.trace, self._session
        return bool(trace and trace.end is None and (session.paused or not session.solving))

    def add(self, cuts: Sequence[Cut]) -> None:
        self._move(lambda t, k: with_cuts(t, k, cuts), f"You added {count(len(cuts), 'cut')}")

    def branch(self, arc: Arc) -> None:
        assert self._model.problem is not None
        first, second = (elide(self._model.problem.labels[node], 24) for node in arc)
        self._move(lambda t, k: with_branch(t, k, arc), f"You put {first} before {second}")

    def undo(self) -> None:
        if self._moves:
            move = self._moves.pop()
            self._adopt(move.before, move.round)

    def finish(self) -> None:
        if self._session.paused:
            self._session.proceed()
        elif self.can_finish and self._model.trace is not None:
            self._adopt(self._model.trace, -1, resume=True)

    def _move(self, amend: Callable[[Trace, int], Trace], what: str) -> None:
        trace, index, separator = self._model.trace, self._model.cursor, self._session.separator
        if trace is None or self._moving.running:
            return
        self._playback.pause()
        self._session.abandon()  # a trace must not grow while another thread reads it

        def work(job: TaskControl) -> Trace:
            return advance(amend(trace, index), job.stop, separator)

        def done(steered: Trace) -> None:
            account = f"{what} in round {index + 1:,}. {effect_of_move(steered, index)}"
            self._moves.append(_Move(trace, index, account))
            self._adopt(steered, -1)

        self._moving.start(work, done, "Solving the next LP")

    def _adopt(self, trace: Trace, cursor: int, resume: bool = False) -> None:
        self._ours = trace
        self._session.adopt(trace, cursor=cursor, resume=resume)
        self.changed.emit()

    def _forget(self) -> None:
        self._moving.drop()
        if self._model.trace is not self._ours:
            self._moves, self._ours = [], None
            self.changed.emit()

    def _show_end(self) -> None:
        if self._model.trace is self._ours:
            self._model.set_cursor(len(self._model) - 1)
