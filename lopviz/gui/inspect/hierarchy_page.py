"""One table's hierarchy: the matrix, the sector table, and a closer look below it."""

from __future__ import annotations

from collections.abc import Mapping

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QStackedWidget

from lopviz.analysis.contests import is_contest
from lopviz.analysis.headline import Fact, bands_fact, optimum_fact, question_fact
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.terms import ECONOMY, terms
from lopviz.gui.canvas.panel import Heading, Panel
from lopviz.gui.inspect.flows import BackwardFlows, BlockList, Trade
from lopviz.gui.inspect.inspection import Inspection
from lopviz.gui.inspect.matrix import RangedMatrix
from lopviz.gui.inspect.precedences import Precedences
from lopviz.gui.inspect.printing.figure import Figure
from lopviz.gui.inspect.printing.hierarchy import HierarchyFigure
from lopviz.gui.inspect.sampling import has_bands
from lopviz.gui.inspect.sector_table import SectorTable
from lopviz.gui.inspect.stepper import Stepper
from lopviz.gui.inspect.subpage import Subpage
from lopviz.gui.inspect.what_if import WhatIf
from lopviz.gui.widgets.forms import Tabs, carded, column, inset, row, splitter
from lopviz.problem import MAX_SECTORS, InputError
from lopviz.trace.figure_options import FigureOptions

PRECEDENCES, BACKWARD, TRADE, WHAT_IF, BLOCKS = range(5)


class HierarchyPage(Subpage):
    def __init__(self, inspection: Inspection, lower: QAction) -> None:
        super().__init__()
        self._inspection = inspection
        self.matrix, self.stepper = RangedMatrix(inspection, lower), Stepper(inspection, lower)
        self.table, self.precedences = SectorTable(inspection), Precedences(inspection)
        self.backward, self.trade = BackwardFlows(inspection), Trade(inspection)
        self.what_if, self.blocks = WhatIf(inspection), BlockList(inspection)
        self.tabs = Tabs("Precedences", ECONOMY.backward, ECONOMY.partners, "What if", "Blocks")
        self._stack = QStackedWidget()
        for page in (self.precedences, self.backward, self.trade, self.what_if, self.blocks):
            self._stack.addWidget(page)
        self._plot_menu = Heading(self.what_if, " ")
        heading = row(self.tabs, None, self._plot_menu)
        closer = carded(inset(column(heading, self._stack, stretch=1)))
        panel = Panel(self.matrix)
        if (box := panel.layout()) is not None:
            box.addWidget(self.stepper)
        right = splitter({self.table: 54, closer: 46}, downwards=True)
        self._halves = splitter({panel: 55, right: 45})
        self.setLayout(column(self._halves))
        self._drawn = True
        inspection.reset.connect(self._suit_the_run)
        self.tabs.changed.connect(self._turn_to)
        self.matrix.node_dropped.connect(self._move)
        self.table.moved.connect(self._move)
        self._turn_to(PRECEDENCES)
        self._suit_the_run()

    def facts(self) -> list[Fact]:
        known = self._inspection
        if known.posed is None:
            return []
        if known.best is None or not known.facts:
            return [question_fact(known.posed), Fact("", ""), Fact("", "")]
        problem, best = known.best.problem, known.best
        if is_contest(problem):
            return known.facts
        if known.bands is not None:
            return [*known.facts, bands_fact(best, known.bands)]
        if has_bands(problem) and (best.proved or known.sampling.search.running):
            return [*known.facts, known.sampling.lacking("Bands")]
        return [*known.facts, optimum_fact(best, None, None, known.session.solving)]

    def sampled(self) -> Mapping[str, Hierarchy]:
        known = self._inspection  # the matrix is drawn first, or the bands would hold it up
        return {"": known.best} if known.best and known.shown and not known.session.solving else {}

    def figure(self, options: FigureOptions) -> Figure:
        if not len(self._inspection.model):
            raise InputError("There is no ordering to draw yet.")
        hierarchy = self._inspection.to_export()
        return HierarchyFigure(hierarchy, self._inspection.sampling.of(hierarchy), options)

    def _suit_the_run(self) -> None:
        problem = self._inspection.model.problem
        said, banded = terms(problem), problem is None or has_bands(problem)
        self.tabs.buttons[BACKWARD].setText(said.backward)
        self.tabs.buttons[TRADE].setText(said.partners)
        self.tabs.buttons[PRECEDENCES].setVisible(banded)
        if not banded and self.tabs.index == PRECEDENCES:
            self.tabs.choose(BACKWARD)
        if (drawn := problem is None or problem.n <= MAX_SECTORS) != self._drawn:
            self._drawn = drawn  # the lists get the room of a matrix that is too large to draw
            self._halves.setSizes([5500, 4500] if drawn else [2500, 7500])

    def _turn_to(self, index: int) -> None:
        self._stack.setCurrentIndex(index)
        self._plot_menu.setVisible(index == WHAT_IF)
        self.matrix.with_blocks = index == BLOCKS
        self.matrix.update()

    def _move(self, node: int, place: int) -> None:
        self._inspection.model.select(node=node, pair=None)
        self._inspection.move(node, place)
        self.tabs.choose(WHAT_IF)
