"""The offer to end a run whose gap is tiny and does not close."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtCore import QObject, QTimer

from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.state.session import Session
from lopviz.trace.standing import A_WHILE, TINY_GAP, is_nearly_closed

_TEXT = (
    "The solver has an ordering that none can beat by more than a millionth of its value. "
    "Proving it optimal may take long."
)


class GapOffer(QObject):
    """It is made once for each run, and withdrawn when the run ends."""

    def __init__(self, session: Session, messages: MessageBar) -> None:
        super().__init__(session)
        self._session, self._model, self._messages = session, session.model, messages
        self._made = False
        self._long_round = QTimer(self, singleShot=True, interval=1000 * A_WHILE)
        self._long_round.timeout.connect(lambda: self._consider(since=A_WHILE))
        session.model.grew.connect(self._grew)
        session.state_changed.connect(self._follow_the_run)

    def _follow_the_run(self) -> None:
        if not self._session.solving:
            self._long_round.stop()
            self._made = False
            self._messages.withdraw(self._accept)

    def _grew(self) -> None:
        if self._session.solving and not self._made:
            self._long_round.start()
            self._consider(since=0)

    def _consider(self, since: float) -> None:
        trace = self._model.trace
        if trace and not self._made and not self._session.paused and is_nearly_closed(trace, since):
            self._made = True
            self._messages.offer(_TEXT, "Stop at this gap", self._accept)

    def _accept(self) -> None:
        """The run goes on from where it stands with the gap as an option, and so ends at once."""
        if (trace := self._model.trace) is not None:
            content = trace.before(len(trace))
            content.solver_options = replace(trace.solver_options, gap=TINY_GAP)
            content.work = trace.work
            self._session.adopt(content, resume=True, cursor=self._model.cursor)
