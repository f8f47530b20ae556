"""The Inspect workspace. It only places its three pages below the headline."""

from __future__ import annotations

from PySide6.QtGui import QAction, QHideEvent, QShowEvent
from PySide6.QtWidgets import QPushButton, QStackedWidget, QWidget

from lopviz.analysis.headline import Fact, optimum_fact, question_fact
from lopviz.gui.inspect.compare_page import ComparePage
from lopviz.gui.inspect.hierarchy_page import WHAT_IF, HierarchyPage
from lopviz.gui.inspect.inspection import Inspection
from lopviz.gui.inspect.other_sheets import OtherSheets
from lopviz.gui.inspect.parts import Facts
from lopviz.gui.inspect.question_dialog import QuestionDialog
from lopviz.gui.inspect.years_page import YearsPage
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.widgets.controls import card
from lopviz.gui.widgets.forms import Tabs, column, inset, row


class InspectPage(QWidget):
    def __init__(self, inspection: Inspection, lower: QAction, messages: MessageBar) -> None:
        super().__init__()
        self.inspection, self._messages = inspection, messages
        sheets = OtherSheets(inspection)
        self._hierarchy = HierarchyPage(inspection, lower)
        self._compare, self._years = (
            ComparePage(inspection, sheets, lower),
            YearsPage(inspection, sheets),
        )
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
        inspection.posing.changed.connect(self._say_trouble)
        inspection.changed.connect(self._follow)
        self._follow()

    def showEvent(self, event: QShowEvent) -> None:
        self.inspection.watch(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self.inspection.watch(False)

    def _follow(self) -> None:
        known, facts = self.inspection, [Fact("", "")] * 3
        if known.posed is not None:
            facts[0] = question_fact(known.posed)
        if known.linearity is not None and known.best is not None:
            facts[1] = Fact("Degree of linearity", str(known.linearity), known.linearity.remark)
            solving = known.session.solving
            facts[2] = optimum_fact(known.best, known.optima, known.free_value, solving)
        self.facts.show_facts(*facts)
        self.question.setEnabled(self.inspection.posed is not None)

    def _say_trouble(self) -> None:
        """The dialog says it for itself."""
        asking = any(dialog.isVisible() for dialog in self.findChildren(QuestionDialog))
        if self.inspection.posing.trouble and not asking:
            self._messages.error(self.inspection.posing.trouble)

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
        dialog = QuestionDialog(self.inspection, self)
        dialog.open()
        return dialog

    def _choose_threshold(self) -> None:
        self.choose_question().threshold.setFocus()

    def step(self, by: int) -> None:
        self.hierarchy()
        self.inspection.step(by)

    def nudge(self, by: int) -> None:
        self.hierarchy().tabs.choose(WHAT_IF)
        if (node := self.inspection.model.selection.node) is not None:
            self.inspection.nudge(node, by)
