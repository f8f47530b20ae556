"""The Teach workspace: a row of names, and the section that is chosen."""

from __future__ import annotations

from collections.abc import Callable
from typing import cast

from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QWidget

from lopviz.gui.runtime.keys import key_text
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.state.session import Session
from lopviz.gui.teach.editor import Editor
from lopviz.gui.teach.experiment import Experiment
from lopviz.gui.teach.gallery import Gallery
from lopviz.gui.teach.games.section import Games
from lopviz.gui.teach.lessons import Lessons
from lopviz.gui.teach.polytope import Polytope
from lopviz.gui.teach.section import SECTIONS, Section, bar
from lopviz.gui.widgets.controls import tool_button
from lopviz.gui.widgets.forms import Tabs, column


class TeachPage(QWidget):
    """`watch` brings the Watch workspace to the front. A section is made when first shown."""

    def __init__(
        self, session: Session, messages: MessageBar, present: QAction, watch: Callable[[], object]
    ) -> None:
        super().__init__()
        self._makers: tuple[Callable[[], Section], ...] = (
            lambda: Lessons(session, messages, watch),
            lambda: Games(session),
            lambda: Gallery(session, watch),
            Polytope,
            lambda: Editor(session, watch),
            lambda: Experiment(session, watch),
        )
        self._sections: dict[str, Section] = {}
        self._tabs = Tabs(*SECTIONS)
        self._tabs.changed.connect(lambda index: self.open(SECTIONS[index]))
        self._column = column(
            bar(self._tabs, None, tool_button(f"Present ({key_text('F5')})", present)), spacing=6
        )
        self.setLayout(self._column)
        self.section = self.open(SECTIONS[0])

    def open(self, name: str) -> Section:
        if name not in self._sections:
            self._sections[name] = self._makers[SECTIONS.index(name)]()
            self._column.addWidget(self._sections[name], 1)
        self._tabs.choose(SECTIONS.index(name))
        self.section = self._sections[name]
        for other in self._sections.values():
            if other is not self.section and not other.presenting:
                other.hide()
        self.section.show()
        self.section.setFocus()
        return self.section

    @property
    def lessons(self) -> Lessons:
        return cast(Lessons, self._sections[SECTIONS[0]])

    def open_lesson(self) -> None:
        self.open(SECTIONS[0])
        self.lessons.choose_file()

    def take_back(self, section: Section) -> None:
        """From the presenter."""
        self._column.addWidget(section, 1)
        section.setVisible(section is self.section)
        self.section.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        self.section.setFocus()
