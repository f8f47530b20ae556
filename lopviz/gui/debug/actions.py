"""The entries of the Debug menu, which the workspace's buttons share."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction

from lopviz.gui.debug.breakpoints import Breakpoints
from lopviz.gui.debug.kept_runs import KeptRuns
from lopviz.gui.debug.own_separator import OwnSeparator
from lopviz.gui.runtime.keys import key_text
from lopviz.gui.shell.menus import Menus
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.state.session import Session

_MENU = "&Debug"


class DebugActions(QObject):
    """Those that act on the page are connected by the workspace, which builds it on demand."""

    def __init__(self, menus: Menus, session: Session, messages: MessageBar) -> None:
        super().__init__(session)
        self._menus, self._session = menus, session
        self.own = OwnSeparator(session, messages)
        self.kept = KeptRuns(session)
        self._add_steps()
        self._add_solver()
        self._add_separator()
        self.runs = self._add("evidence", "Compare the runs of th&is instance")
        self.study = self._add("evidence", "Run a study…")
        self.check_proof = self._add("evidence", "C&heck the proof")
        self.save_proof = self._add("evidence", "Save the proof…")
        self.load_point = self._add("files", "Loa&d a point…")
        self.save_point = self._add("files", "E&xport the point as CSV…")
        self.save_lp = self._add("files", "Export the round's LP…")
        session.state_changed.connect(self._enable)
        menus.menu(_MENU).aboutToShow.connect(self._enable)
        self.own.changed.connect(self._enable)
        self.kept.changed.connect(self._enable)
        self._enable()

    def _add(
        self,
        section: str,
        text: str,
        keys: str | None = None,
        slot: Callable[[], object] = lambda: None,
    ) -> QAction:
        action = self._menus.add(_MENU, text, slot, keys, section=section)
        action.setToolTip(f"{action.iconText()} ({key_text(keys)})" if keys else action.iconText())
        return action

    def _add_steps(self) -> None:
        add = partial(self._add, "steps")
        self.step = add("&Step", "F7")
        self.back = add("Step &back", "Shift+F7")
        self.over = add("Step &over", "F8")
        self.next_cut = add("Run to the next &cut", "F9")
        self.candidate = add("Run to the next m&atching candidate", "Shift+F9")
        self.first = add("Back to the &first step")
        self.last = add("Run to the &last step")
        self.missed = self._add("modes", "What did it &miss?")
        self.by_hand = self._add("modes", "Take the &wheel")
        self.undo = self._add("modes", "&Undo my last move", "Ctrl+Z")
        self.undo.setEnabled(False)

    def _add_solver(self) -> None:
        session, add = self._session, partial(self._add, "solver")
        menu = self._menus.submenu(_MENU, "Brea&kpoints", section="solver")
        self.breakpoints = Breakpoints(session, menu)
        self.pause = add("&Pause the solver", slot=session.pause)
        self.next_round = add("Solve one more rou&nd", "F6", session.step)
        self.proceed = add("Continue sol&ving", "Shift+F6", session.proceed)

    def _add_separator(self) -> None:
        own, add = self.own, partial(self._add, "own")
        self.choose = add("Use m&y separator…", slot=own.choose)
        self.example = add("Use the &example separator (wheels)", slot=own.load_example)
        self.reload = add("&Reload my separator", "Ctrl+Shift+R", own.reload)
        self.drop = add("S&top using my separator", slot=own.drop)

    def _enable(self) -> None:
        session = self._session
        self.pause.setEnabled(session.solving and not session.paused)
        self.next_round.setEnabled(session.paused)
        self.proceed.setEnabled(session.paused)
        for action in (self.check_proof, self.save_proof):
            action.setEnabled(session.model.trace is not None)
        self.drop.setEnabled(self.own.routine is not None)
