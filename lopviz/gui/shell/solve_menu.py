"""The Solve menu, and what the window says as a run begins and ends."""

from __future__ import annotations

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QBoxLayout

from lopviz.gui.canvas.panel import Panel
from lopviz.gui.shell.gap_offer import GapOffer
from lopviz.gui.shell.menus import Menus
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.shell.options_panel import METHODS, PRESET_WORDS, OptionsPanel
from lopviz.gui.shell.strips import Header
from lopviz.gui.state.playback import Playback
from lopviz.gui.state.session import Session
from lopviz.gui.widgets.controls import make_action, tool_button
from lopviz.text import count
from lopviz.trace.events import Status


class SolveMenu(QObject):
    """The options panel is added to `side` when it is first asked for."""

    def __init__(
        self,
        menus: Menus,
        header: Header,
        side: QBoxLayout,
        session: Session,
        playback: Playback,
        messages: MessageBar,
    ) -> None:
        super().__init__(session)
        self._header, self._side, self._messages = header, side, messages
        self._session, self._model, self._playback = session, session.model, playback
        self._told_of_spill = False
        self.panel: Panel | None = None
        add = menus.add
        self.solve = add("Solve", "&Solve again", session.solve, "Ctrl+R", section="run")
        self.stop = add("Solve", "S&top", session.stop, "Ctrl+.", section="run")
        self.options = add(
            "Solve", "&Options", self._show_options, "Ctrl+,", section="options", checked=False
        )
        self.go_on = make_action(self, "Continue from the breakpoint", playback.play)
        self.go_on.setIconText("Continue")
        self._solve = tool_button("Solve", self.solve)
        for button in (
            self._solve,
            tool_button("Stop", self.stop),
            tool_button("Options", self.options),
        ):
            header.buttons.addWidget(button)
        header.reserve(self._solve, "Continue")
        header.reserve(button, *(f"{name} method" for name in METHODS.values()))
        playback.ran_out.connect(self._continue)
        session.state_changed.connect(self._show_state)
        session.started.connect(self._started)
        session.finished.connect(self._finished)
        session.failed.connect(messages.error)
        session.reading.started.connect(messages.progress.follow)
        session.model.trace_changed.connect(self._introduce)
        session.model.grew.connect(self._mind_the_spill)
        GapOffer(session, messages)
        self._show_state()

    def _show_options(self, shown: bool) -> None:
        if self.panel is None:
            self.panel = Panel(OptionsPanel(self._session), "Solver options")
            self._side.addWidget(self.panel)
        self.panel.setVisible(shown)

    def _show_state(self) -> None:
        session = self._session
        self.solve.setEnabled(session.model.trace is not None)
        self.stop.setEnabled(session.solving)
        self._solve.removeAction(self._solve.defaultAction())
        self._solve.setDefaultAction(self.go_on if session.paused else self.solve)
        activity = "paused" if session.paused else "solving" if session.solving else "unfinished"
        self._header.standing.set_activity(activity)

    def _introduce(self) -> None:
        trace = self._model.trace
        self._told_of_spill = False
        self._show_state()
        if self._messages.is_error:
            self._messages.clear()
        if trace is not None:
            preset = trace.solver_options.preset
            self.options.setIconText(f"{METHODS[preset]} method")
            self.options.setToolTip(f"{PRESET_WORDS[preset]}\nClick for the solver's options.")

    def _continue(self, to_the_end: bool) -> None:
        """Playback wants more of a run whose solver may be waiting at a breakpoint."""
        if self._session.paused:
            (self._session.proceed if to_the_end else self._session.step)()

    def _started(self, play: bool) -> None:
        if play:
            self._playback.play()

    def _finished(self) -> None:
        model = self._model
        if model.trace and model.trace.end and model.trace.end.status is not Status.OPTIMAL:
            self._playback.go_to(len(model) - 1)  # the best ordering and the bound

    def _mind_the_spill(self) -> None:
        trace = self._model.trace
        if trace is not None and trace.spilled and not self._told_of_spill:
            self._told_of_spill = True
            self._messages.note(
                f"After {count(len(trace), 'round')}, older rounds are kept in a temporary file to "
                "spare memory. Every round can still be seen."
            )
