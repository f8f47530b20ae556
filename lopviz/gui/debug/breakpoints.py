"""The menu of breakpoints."""

from __future__ import annotations

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from lopviz.debugging.breakpoints import KINDS, BreakpointTest
from lopviz.gui.state.session import Session


class Breakpoints(QObject):
    """A switch in `menu` for each kind. They hold for the run in progress and all later ones."""

    changed = Signal()

    def __init__(self, session: Session, menu: QMenu) -> None:
        super().__init__(session)
        self._session, self.menu = session, menu
        self.switches: dict[str, QAction] = {}
        for kind, text in KINDS.items():
            if kind in ("dicycle", "nothing"):
                menu.addSeparator()
            switch = self.switches[kind] = menu.addAction(text)
            switch.setCheckable(True)
            switch.toggled.connect(self._switched)
        session.model.trace_changed.connect(self._test_afresh)
        self._test_afresh()

    @property
    def kinds(self) -> frozenset[str]:
        return frozenset(kind for kind, switch in self.switches.items() if switch.isChecked())

    def _test_afresh(self) -> None:
        trace = self._session.model.trace
        self._test = BreakpointTest(self.kinds, () if trace is None else trace.cuts)
        self._session.set_breakpoint(self._test)

    def _switched(self) -> None:
        self._test.kinds = self.kinds
        self.changed.emit()
