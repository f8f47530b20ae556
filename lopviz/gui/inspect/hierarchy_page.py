"""One table's hierarchy: the matrix, the sector table, and a closer look below it."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter, QStackedWidget

from lopviz.analysis.terms import ECONOMY, terms
from lopviz.gui.canvas.panel import Heading, Panel
from lopviz.gui.inspect.flows import BackwardFlows, BlockList, Trade
from lopviz.gui.inspect.inspection import Inspection
from lopviz.gui.inspect.matrix import RangedMatrix
from lopviz.gui.inspect.sector_table import SectorTable
from lopviz.gui.inspect.stepper import Stepper
from lopviz.gui.inspect.what_if import WhatIf
from lopviz.gui.widgets.controls import card
from lopviz.gui.widgets.forms import Tabs, column, inset, row
from lopviz.problem import MAX_SECTORS

BACKWARD, TRADE, WHAT_IF, BLOCKS = range(4)


class HierarchyPage(QSplitter):
    def __init__(self, inspection: Inspection, lower: QAction) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=6)
        self._inspection = inspection
        self.matrix, self.stepper = RangedMatrix(inspection, lower), Stepper(inspection, lower)
        self.table = SectorTable(inspection)
        self.backward, self.trade = BackwardFlows(inspection), Trade(inspection)
        self.what_if, self.blocks = WhatIf(inspection), BlockList(inspection)
        self.tabs = Tabs(ECONOMY.backward, ECONOMY.partners, "What if", "Blocks")
        self._stack = QStackedWidget()
        for page in (self.backward, self.trade, self.what_if, self.blocks):
            self._stack.addWidget(page)
        self._plot_menu = Heading(self.what_if, " ")
        closer = card()
        closer.setLayout(
            inset(column(row(self.tabs, None, self._plot_menu), self._stack, stretch=1))
        )
        right = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=6)
        right.addWidget(self.table)
        right.addWidget(closer)
        right.setSizes([5500, 4500])
        panel = Panel(self.matrix)
        if (box := panel.layout()) is not None:
            box.addWidget(self.stepper)
        self.addWidget(panel)
        self.addWidget(right)
        self._drawn: bool | None = None
        self._share_width()
        self._name_tabs()
        inspection.reset.connect(self._share_width)
        inspection.reset.connect(self._name_tabs)
        self.tabs.changed.connect(self._turn_to)
        self.matrix.node_dropped.connect(self._move)
        self.table.moved.connect(self._move)
        self._turn_to(BACKWARD)

    def _share_width(self) -> None:
        """The lists get the room of a matrix that is too large to draw."""
        problem = self._inspection.model.problem
        if (drawn := problem is None or problem.n <= MAX_SECTORS) != self._drawn:
            self._drawn = drawn
            self.setSizes([5600, 4400] if drawn else [2500, 7500])

    def _name_tabs(self) -> None:
        said = terms(self._inspection.model.problem)
        self.tabs.buttons[BACKWARD].setText(said.backward)
        self.tabs.buttons[TRADE].setText(said.partners)

    def _turn_to(self, index: int) -> None:
        self._stack.setCurrentIndex(index)
        self._plot_menu.setVisible(index == WHAT_IF)
        self.matrix.with_blocks = index == BLOCKS
        self.matrix.update()

    def _move(self, node: int, place: int) -> None:
        self._inspection.model.select(node=node, pair=None)
        self._inspection.move(node, place)
        self.tabs.choose(WHAT_IF)
