"""The Inspect workspace: a headline, and below it one of three pages."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtGui import QAction, QHideEvent, QShowEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from lopviz.analysis.contests import is_contest
from lopviz.analysis.wording import is_coefficients
from lopviz.gui.inspect.compare_page import ComparePage
from lopviz.gui.inspect.hierarchy_page import WHAT_IF, HierarchyPage
from lopviz.gui.inspect.inspection import Inspection
from lopviz.gui.inspect.noise_dialog import NoiseDialog
from lopviz.gui.inspect.other_sheets import OtherSheets
from lopviz.gui.inspect.parts import Facts
from lopviz.gui.inspect.printing.dialog import FigureDialog
from lopviz.gui.inspect.question_dialog import QuestionDialog
from lopviz.gui.inspect.sampling import has_bands
from lopviz.gui.inspect.subpage import Subpage
from lopviz.gui.inspect.years_page import YearsPage
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.widgets.controls import card
from lopviz.gui.widgets.forms import Tabs, button, column, inset, row
from lopviz.gui.widgets.progress import TaskProgress
from lopviz.problem import InputError
from lopviz.trace.figure_options import FigureOptions
from lopviz.trace.work import Work

PAGES = "Hierarchy", "Compare", "Years"


class InspectPage(QWidget):
    def __init__(self, inspection: Inspection, lower: QAction, messages: MessageBar) -> None:
        super().__init__()
        self.inspection, self._lower, self._messages = inspection, lower, messages
        sheets = OtherSheets(inspection)
        self._hierarchy = HierarchyPage(inspection, lower)
        self._compare = ComparePage(inspection, sheets, lower, messages)
        self._years = YearsPage(inspection, sheets, messages)
        self._pages: tuple[Subpage, ...] = self._hierarchy, self._compare, self._years
        self._form = FigureOptions()  # the width and the colours, which all figures share
        self._figures: dict[str, FigureOptions] = {}  # as chosen for each page, the latest last
        self._of_coefficients = False
        self.tabs, self.facts, self.progress = Tabs(*PAGES), Facts(), TaskProgress()
        self.question = button("Question…", self.choose_question, "Which weights, which sectors")
        self.bands = button("Bands…", self.choose_noise, "How far a position can be trusted")
        self.figure = button("Figure…", self.preview_figure, "This page as a figure for print")
        self._stack = QStackedWidget()
        self._lay_out()
        self.tabs.changed.connect(self._turn_to)
        self._hierarchy.blocks.threshold_wanted.connect(self._choose_threshold)
        inspection.sampling.search.started.connect(self.progress.follow)
        inspection.posing.changed.connect(self._say_trouble)
        inspection.changed.connect(self._follow)
        inspection.reset.connect(self._reset)
        inspection.session.gatherers.append(self._gather)
        for page in self._pages:
            page.changed.connect(self._follow)
        self._reset()

    def _lay_out(self) -> None:
        for page in self._pages:
            self._stack.addWidget(page)
        top, buttons = card(), row(self.question, self.bands, self.figure)
        top.setLayout(inset(row(column(self.tabs, buttons), self.facts, stretch=1)))
        self.facts.put_below_last(self.progress)
        self.setLayout(column(top, self._stack, stretch=1, spacing=6))

    def showEvent(self, event: QShowEvent) -> None:
        self.inspection.watch(True)
        self._follow()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():  # a window that is put aside goes on with its bands
            self.inspection.watch(False)
            self.inspection.sampling.leave()

    def _reset(self) -> None:
        """Hide what does not apply to the run, and take up the page that it was saved on."""
        trace, problem = self.inspection.model.trace, self.inspection.model.problem
        economy = problem is None or not is_contest(problem)
        self.tabs.buttons[2].setVisible(economy)
        self.bands.setVisible(problem is None or has_bands(problem))
        self._reset_figures()
        if trace is not None and trace.work.page in PAGES:
            self.tabs.choose(PAGES.index(trace.work.page))
        elif self.inspection.is_new_table:
            self.tabs.choose(0)
        self._follow()

    def _reset_figures(self) -> None:
        trace = self.inspection.model.trace
        of_coefficients = trace is not None and is_coefficients(trace.problem)
        if trace is not None and trace.work.figures:
            self._figures = dict(trace.work.figures)
            _, self._form = trace.work.figures[-1]
        elif self.inspection.is_new_table:
            self._figures = {}
        elif of_coefficients != self._of_coefficients:  # a unit that was typed is now wrong
            self._figures = {name: replace(own, unit=None) for name, own in self._figures.items()}
        self._of_coefficients = of_coefficients

    def _gather(self, work: Work) -> Work:
        return replace(work, page=PAGES[self.tabs.index], figures=tuple(self._figures.items()))

    def _turn_to(self, index: int) -> None:
        self._stack.setCurrentIndex(index)
        self._follow()

    def _follow(self) -> None:
        if not self.isVisible():
            return
        page = self._pages[self.tabs.index]
        sampled = page.sampled()
        self.inspection.sampling.want(sampled)
        self.facts.show_facts(*page.facts())
        self.question.setEnabled(self.inspection.posed is not None)
        self.bands.setEnabled(bool(sampled))
        self.figure.setEnabled(bool(sampled))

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

    def choose_noise(self) -> NoiseDialog:
        dialog = NoiseDialog(self.inspection.sampling, self)
        dialog.accepted.connect(self.inspection.session.note_work)
        dialog.open()
        return dialog

    def preview_figure(self) -> FigureDialog | None:
        """Of the page in front, which the dialog follows as bands or the closest pair arrive."""
        name, page = PAGES[self.tabs.index], self._pages[self.tabs.index]
        options = replace(
            self._figures.get(name, FigureOptions()),
            width_mm=self._form.width_mm,
            grey=self._form.grey,
            lower=self._lower.isChecked(),
        )
        try:
            dialog = FigureDialog(page.figure, options, self)
        except InputError as error:
            self._messages.error(str(error))
            return None

        def keep(chosen: FigureOptions) -> None:
            if chosen != options:
                self._figures.pop(name, None)
                self._form = self._figures[name] = chosen
                self.inspection.session.note_work()

        dialog.chosen.connect(keep)
        dialog.saved.connect(lambda path: self._messages.note(f"Saved {path}."))
        for signal in (self.inspection.sampling.changed, page.changed):
            signal.connect(dialog.redraw_soon)
        dialog.open()
        return dialog

    def step(self, by: int) -> None:
        self.hierarchy()
        self.inspection.step(by)

    def nudge(self, by: int) -> None:
        self.hierarchy().tabs.choose(WHAT_IF)
        if (node := self.inspection.model.selection.node) is not None:
            self.inspection.nudge(node, by)
