"""The Inspect workspace. It only places its three pages below the headline."""

from __future__ import annotations

from PySide6.QtGui import QAction, QHideEvent, QShowEvent
from PySide6.QtWidgets import QPushButton, QStackedWidget, QWidget

from lopviz.gui.inspect.compare_page import ComparePage
from lopviz.gui.inspect.headline import headline
from lopviz.gui.inspect.hierarchy_page import WHAT_IF, HierarchyPage
from lopviz.gui.inspect.parts import Facts
from lopviz.gui.inspect.question_dialog import QuestionDialog
from lopviz.gui.inspect.shelf import Shelf
from lopviz.gui.inspect.study import Study
from lopviz.gui.inspect.years_page import YearsPage
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.widgets.controls import card
from lopviz.gui.widgets.forms import Tabs, column, inset, row


class InspectPage(QWidget):
    def __init__(self, study: Study, lower: QAction, messages: MessageBar) -> None:
        super().__init__()
        self.study, self._messages = study, messages
        shelf = Shelf(study)
        self._hierarchy = HierarchyPage(study, lower)
        self._compare, self._years = ComparePage(study, shelf, lower), YearsPage(study, shelf)
        self.tabs, self.facts = Tabs("Hierarchy", "Compare", "Years"), Facts()
        self.question = QPushButton("Choose the question…")
        stack = QStackedWidget()
        for page in (self._hierarchy, self._compare, self._years):
            stack.addWidget(page)
        top = card()
        top.setLayout(inset(row(column(self.tabs, self.question), self.facts, stretch=1)))
        self.setLayout(box := column(top, stack, stretch=1))
        box.setSpacing(6)
        self.tabs.changed.connect(stack.setCurrentIndex)
        self.question.clicked.connect(self.choose_question)
        self._hierarchy.blocks.threshold_wanted.connect(self._choose_threshold)
        study.posing.changed.connect(self._say_trouble)
        study.changed.connect(self._follow)
        self._follow()

    def showEvent(self, event: QShowEvent) -> None:
        self.study.watch(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self.study.watch(False)

    def _follow(self) -> None:
        self.facts.show_facts(*headline(self.study))
        self.question.setEnabled(self.study.posed is not None)

    def _say_trouble(self) -> None:
        """The dialog says it for itself."""
        asking = any(dialog.isVisible() for dialog in self.findChildren(QuestionDialog))
        if self.study.posing.trouble and not asking:
            self._messages.error(self.study.posing.trouble)

    def hierarchy(self) -> HierarchyPage:
        """Each of these three brings its page to the front."""
        self.tabs.choose(0)
        return self._hierarchy

    def compare(self) -> ComparePage:
        self.tabs.choose(1)
        return self._compare

    def years(self) -> YearsPage:
        self.tabs.choose(2)
        return self._years

    def compare_file(self) -> None:
        self.compare().other.ask_for_file()

    def choose_question(self) -> QuestionDialog:
        dialog = QuestionDialog(self.study, self)
        dialog.open()
        return dialog

    def _choose_threshold(self) -> None:
        self.choose_question().threshold.setFocus()

    def step(self, by: int) -> None:
        self.hierarchy()
        self.study.step(by)

    def nudge(self, by: int) -> None:
        self.hierarchy().tabs.choose(WHAT_IF)
        if (node := self.study.model.selection.node) is not None:
            self.study.nudge(node, by)
