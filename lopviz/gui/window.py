"""The main window. It makes the parts, and hands each what it needs."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QMimeData, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QWidget

from lopviz.gui.debug.workspace import DebugWorkspace
from lopviz.gui.export.class_menu import ClassMenu
from lopviz.gui.export.menu import ExportMenu
from lopviz.gui.importing.importer import Importer
from lopviz.gui.inspect.workspace import InspectWorkspace
from lopviz.gui.runtime.gui_priority import gui_priority
from lopviz.gui.runtime.tasks import cancel_all
from lopviz.gui.shell.file_menu import FileMenu
from lopviz.gui.shell.help_menu import HelpMenu
from lopviz.gui.shell.keeping import Keeping
from lopviz.gui.shell.menus import Menus
from lopviz.gui.shell.messages import LogRelay, MessageBar
from lopviz.gui.shell.overlay import Overlay
from lopviz.gui.shell.play_menu import PlayMenu
from lopviz.gui.shell.solve_menu import SolveMenu
from lopviz.gui.shell.strips import Footer, Header
from lopviz.gui.shell.view_menu import LookMenu, apply_stored_look
from lopviz.gui.shell.workspaces import Workspaces
from lopviz.gui.state.model import Model
from lopviz.gui.state.playback import Playback
from lopviz.gui.state.session import Session
from lopviz.gui.state.settings import Settings
from lopviz.gui.teach.workspace import TeachWorkspace
from lopviz.gui.watch.workspace import WatchWorkspace
from lopviz.gui.widgets.control_keys import KeysForControls
from lopviz.gui.widgets.forms import column, inset, row


class Window(QMainWindow):
    closed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.settings = Settings()
        apply_stored_look(self.settings)
        self.model = Model(parent=self)
        self.session = Session(self.model, self)
        self.playback = Playback(self.model, self)
        self.menus = Menus(self)
        self.header, self.footer = Header(self.model), Footer(self.model)
        self.messages = MessageBar()
        self.workspaces = Workspaces(self.menus)
        self.body = QWidget()  # all but the menus
        self.middle = row(self.workspaces, stretch=0, spacing=6)
        self._lay_out()
        LogRelay(self.messages)
        KeysForControls(self)
        self.workspaces.changed.connect(self._suit_the_workspace)
        self.model.trace_changed.connect(self._show_title)
        self._add_menus_and_workspaces()
        self._show_title()
        self.setAcceptDrops(True)
        self.footer.timeline.setFocus()

    def _add_menus_and_workspaces(self) -> None:
        menus, messages, workspaces = self.menus, self.messages, self.workspaces
        session, playback, settings = self.session, self.playback, self.settings
        FileMenu(menus, self.header.buttons, session, settings, messages)
        Importer(menus, session, messages)
        ExportMenu(self.body, menus, session, messages)
        menus.add("File", "&Quit", self.close, "Ctrl+Q", section="quit")
        SolveMenu(menus, self.header, self.middle, session, playback, messages)
        self._play_menu = PlayMenu(menus, self.footer, playback, settings)
        LookMenu(self, menus, settings)
        HelpMenu(self, menus, session)
        self.watch = WatchWorkspace(workspaces, menus, self.model, settings, messages).open()
        DebugWorkspace(workspaces, menus, session, playback, messages)
        InspectWorkspace(workspaces, menus, session, playback, settings, messages)
        teach = TeachWorkspace(workspaces, menus, session, playback, settings, messages)
        ClassMenu(menus, messages, lambda: teach.lesson)
        Keeping(workspaces, menus, session, settings, messages)

    def _lay_out(self) -> None:
        self.setCentralWidget(self.body)
        self.header.buttons.addWidget(self.workspaces.switch)
        self.header.buttons.addSpacing(14)
        parts = self.header, self.middle, self.footer
        self.body.setLayout(inset(column(*parts, stretch=1, spacing=6), 6, 4, 6, 6))
        Overlay(self.workspaces, self.messages.progress, self.messages)
        policy = self.header.standing.sizePolicy()
        policy.setRetainSizeWhenHidden(True)  # or the header's buttons would spread out
        self.header.standing.setSizePolicy(policy)

    def _suit_the_workspace(self) -> None:
        self._play_menu.set_debugging(self.workspaces.current == "Debug")
        self.footer.setVisible(self.workspaces.has_timeline)
        self.header.standing.setVisible(self.workspaces.has_figures)

    def _show_title(self) -> None:
        name = "" if self.model.problem is None else self.model.problem.name
        self.setWindowTitle(f"{name} – lopviz" if name else "lopviz")

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.UpdateRequest:  # all painting happens within it
            with gui_priority.claimed():
                return super().event(event)
        return super().event(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_file(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event.mimeData()):
            event.acceptProposedAction()
            self.session.open(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        if (saving := self.session.saving) is not None:  # close once the file is written
            saving.ended.connect(self.close)
        if saving is not None or not self.session.may_close():
            event.ignore()
            return
        self.playback.pause()
        self.watch.remember_layout()
        self.session.abandon()
        event.accept()
        self.hide()
        self.session.closing.emit()
        self.closed.emit()
        cancel_all()  # last, for a view may have begun a task as it was left


def _dropped_file(data: QMimeData) -> str:
    return next((url.toLocalFile() for url in data.urls() if url.isLocalFile()), "")
