"""The Debug workspace. It places a round's graph and panels, the kept runs and the study."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from lopviz.gui.canvas.panel import Panel
from lopviz.gui.debug.actions import DebugActions
from lopviz.gui.debug.candidate import CandidateView
from lopviz.gui.debug.counts import CountsView
from lopviz.gui.debug.manual_round import ManualRoundPanel
from lopviz.gui.debug.missed import MissedPanel
from lopviz.gui.debug.point_files import PointFiles
from lopviz.gui.debug.proof_check import ProofCheck
from lopviz.gui.debug.runs_page import RunsPage
from lopviz.gui.debug.solver_bar import SolverBar
from lopviz.gui.debug.steering import Steering
from lopviz.gui.debug.steps import StepsPanel
from lopviz.gui.debug.studied_point import StudiedPoint
from lopviz.gui.debug.study_page import StudyPage
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.state.playback import Playback
from lopviz.gui.state.session import Session
from lopviz.gui.views.pane import Pane
from lopviz.gui.widgets.forms import Tabs, carded, column, inset, row, splitter
from lopviz.polyhedra.cut import Cut
from lopviz.separation.missed import Miss


class DebugPage(QWidget):
    def __init__(
        self, commands: DebugActions, session: Session, playback: Playback, messages: MessageBar
    ) -> None:
        super().__init__()
        self.commands, self._playback = commands, playback
        self.subject = subject = StudiedPoint(session.model, self)
        self.steering = Steering(session, playback, messages)
        self.files = PointFiles(subject, playback, messages)
        self.candidate, self.counts = CandidateView(subject), CountsView()
        self.steps = StepsPanel(commands, subject, self.candidate, self.counts, messages)
        self.missed = MissedPanel(subject, self.candidate, self.counts)
        self.manual_round = ManualRoundPanel(
            commands, subject, self.candidate, self.steering, messages
        )
        self._panels = (self.steps, self.missed, self.manual_round)
        self.bar = SolverBar(commands, subject, session)
        self.graph, self.loaded_graph = Pane("graph", subject.run), Pane("graph", subject.loaded)
        self._graphs, self._side = QStackedWidget(), QStackedWidget()
        self.tabs = Tabs("Step through", "What did it miss?", "Take the wheel")
        self.runs = RunsPage(commands.kept, session, messages)
        self.study = StudyPage(commands.kept, session, messages)
        self._lay_out()
        self.bar.modes.changed.connect(self._turn)
        self.runs.round_wanted.connect(self.show_steps)
        self.study.comparison_wanted.connect(self.show_runs)
        commands.own.changed.connect(self.study.form.offer_separator)
        self.tabs.changed.connect(self._open)
        subject.changed.connect(self._show_graph)
        self.missed.wanted.connect(self._add_by_hand)
        self.missed.sought.connect(self._go_to_ruling)
        self.steering.changed.connect(self._enable_undo)
        self.graph.view_changed.connect(self._hear_clicks)
        for panel in self._panels:
            session.closing.connect(panel.leave)
        session.closing.connect(self.steps.walk.stop)  # a menu can start it behind another tab
        self._hear_clicks()
        self._open(0)

    def _lay_out(self) -> None:
        for pane in (self.graph, self.loaded_graph):
            self._graphs.addWidget(Panel(pane))
        self._side.addWidget(Panel(self.counts))
        self._side.addWidget(Panel(Pane("bounds", self.subject.run)))
        middle = inset(column(row(self.tabs, None), spacing=6))
        for panel in self._panels:
            middle.addWidget(panel, 1)
            panel.hide()
        right = splitter({Panel(self.candidate): 300, self._side: 190}, downwards=True)
        across = splitter({self._graphs: 520, carded(middle): 500, right: 320})
        self._pages = (across, self.runs, self.study)  # in a stack, all would set the least size
        box = column(self.bar, spacing=6)
        for page in self._pages:
            box.addWidget(page, 1)
            page.hide()
        self.setLayout(box)

    def _turn(self, index: int) -> None:
        self.bar.modes.choose(index)
        for page in self._pages:
            if page is not self._pages[index]:
                page.hide()
        self._pages[index].show()

    def show_round(self) -> None:
        self._turn(0)

    def show_runs(self) -> None:
        self._turn(1)

    def show_study(self) -> None:
        self._turn(2)

    def show_proof(self) -> ProofCheck:
        """That of the run on screen."""
        self.show_runs()
        self.runs.choose_the_run_on_screen()
        return self.runs.proof

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():  # the round is not to slip away while it is looked at
            self._playback.pause()
        self._enable_undo()

    def hideEvent(self, event: QHideEvent) -> None:
        self._enable_undo()

    def show_steps(self) -> StepsPanel:
        self._playback.pause()
        self._open(0)
        return self.steps

    def show_missed(self) -> None:
        self._open(1)

    def show_manual_round(self) -> None:
        self._open(2)

    def separator_changed(self) -> None:
        self.steps.choose("custom")
        self.manual_round.renew()
        elsewhere = self.bar.modes.index and self.commands.own.failure is None
        if not (elsewhere or self.manual_round.isVisible()):
            self._open(0)

    def _open(self, index: int) -> None:
        self.tabs.choose(index)
        for panel in self._panels:
            if panel is not self._panels[index]:
                panel.hide()
        self._panels[index].show()
        self._side.setCurrentIndex(self._panels[index] is self.manual_round)
        self.show_round()

    def _show_graph(self) -> None:
        self._graphs.setCurrentIndex(self.subject.is_loaded)

    def _hear_clicks(self) -> None:
        if (clicked := getattr(self.graph.view, "node_clicked", None)) is not None:
            clicked.connect(self.manual_round.picking.toggle)

    def _add_by_hand(self, cuts: Sequence[Cut]) -> None:
        self.show_manual_round()
        self.steering.add(cuts)

    def _go_to_ruling(self, miss: Miss) -> None:
        self.steps.choose("ladder")
        self._open(0)
        self.steps.walk.find(miss.is_ruling, "such step", start=0)

    def _enable_undo(self) -> None:
        """Elsewhere its key is another's, such as the instance editor's."""
        self.commands.undo.setEnabled(self.steering.can_undo and self.isVisible())
