"""The strip that turns Debug's pages, sets breakpoints and lets the live solver go on."""

from __future__ import annotations

from PySide6.QtWidgets import QFrame, QMenu

from lopviz.gui.debug.actions import DebugActions
from lopviz.gui.debug.studied_point import StudiedPoint
from lopviz.gui.state.session import Session
from lopviz.gui.widgets.controls import tool_button
from lopviz.gui.widgets.forms import Part, Tabs, button, plain_label, row
from lopviz.gui.widgets.text import plain_tooltip
from lopviz.text import elide

_ESTIMATE = "This point is an estimate, and may violate cuts that the LP has."


class SolverBar(QFrame):
    def __init__(self, commands: DebugActions, subject: StudiedPoint, session: Session) -> None:
        super().__init__()
        self.setObjectName("card")
        self._commands, self._subject, self._session = commands, subject, session
        self.modes = Tabs("Round", "Runs", "Study")
        self.status = plain_label(yielding=True)
        self.breakpoints = tool_button("", commands.breakpoints.menu, "Breakpoints")
        self.again = button("Solve again", lambda: session.solve(play=False))
        self.pause = button("Pause", commands.pause)
        self.next_round = button("Next round", commands.next_round)
        self.proceed = button("Continue", commands.proceed)
        self.back = button("Back to the run", subject.back_to_run)
        own, files = QMenu(self), QMenu(self)
        own.addActions([commands.choose, commands.example, commands.reload, commands.drop])
        files.addActions([commands.load_point, commands.save_point, commands.save_lp])
        buttons = [self.again, self.pause, self.next_round, self.proceed, self.back]
        menus = [tool_button("My separator ▾", own), tool_button("Point and LP ▾", files)]
        parts: list[Part] = [self.modes, 10, self.breakpoints, *buttons]
        layout = row(*parts, self.status, *menus, stretch=len(parts))
        layout.setContentsMargins(4, 3, 4, 3)
        self.status.setIndent(6)
        self.setLayout(layout)
        for signal in (session.state_changed, subject.changed, commands.breakpoints.changed):
            signal.connect(self._show)
        commands.own.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        session, subject = self._session, self._subject
        amount = len(self._commands.breakpoints.kinds)
        self.breakpoints.setText(f"Breakpoints ({amount}) ▾" if amount else "Breakpoints ▾")
        self.again.setVisible(not session.solving)
        self.again.setEnabled(subject.run.trace is not None)
        self.pause.setVisible(session.solving and not session.paused)
        self.next_round.setVisible(session.paused)
        self.proceed.setVisible(session.paused)
        self.back.setVisible(subject.is_loaded)
        self.status.setText(text := self._state())
        self.status.setToolTip(plain_tooltip(text))

    def _state(self) -> str:
        session, subject = self._session, self._subject
        if subject.is_loaded and subject.model.problem is not None:
            return f"Looking at the point from {elide(subject.model.problem.name)}, not at the run."
        estimated = subject.run.round is not None and subject.run.round.estimated
        if session.solving:
            state = session.pause_reason if session.paused else "The solver is running."
            return f"{state} {_ESTIMATE}" if estimated else state
        if estimated:
            return f"{_ESTIMATE} The textbook method has exact ones."
        if (own := self._commands.own.routine) is not None:
            return f"{own.title} takes part in new solves."
        return "Solve again to stop at the breakpoints." if self._commands.breakpoints.kinds else ""
