"""The chart of what another place would cost, above a way to require one sector before another."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QPushButton, QWidget

from lopviz.gui.inspect.inspection import Inspection
from lopviz.gui.inspect.loss_chart import LossChart
from lopviz.gui.inspect.parts import SectorBox
from lopviz.gui.widgets.forms import column, plain_label, row
from lopviz.problem import MAX_SECTORS


class WhatIf(QWidget):
    def __init__(self, inspection: Inspection) -> None:
        super().__init__()
        self._inspection = inspection
        self.view = LossChart(inspection)
        self.side = QComboBox()
        self.side.addItems(["before", "after"])
        self.side.setAccessibleName("Before or after")
        self.other = SectorBox("another")
        self.solve = QPushButton("Solve again")
        self._line = QWidget()
        self._line.setLayout(
            row(plain_label(" Require it"), self.side, self.other, self.solve, stretch=2)
        )
        self.setLayout(column(self.view, self._line, stretch=0))
        self.solve.clicked.connect(self._require)
        self.other.currentTextChanged.connect(self._enable)
        inspection.reset.connect(self._enable)
        inspection.model.selection_changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        node = self._inspection.model.selection.node
        problem = self._inspection.model.problem
        self._line.setVisible(
            possible := node is not None and problem is not None and problem.n <= MAX_SECTORS
        )
        if possible:
            self.other.list_sectors(problem)
        self.solve.setEnabled(self.other.node not in (None, node))

    def _require(self) -> None:
        posed, node, other = (
            self._inspection.posed,
            self._inspection.model.selection.node,
            self.other.node,
        )
        if posed is not None and node is not None and other is not None:
            first, second = (other, node) if self.side.currentIndex() else (node, other)
            required = replace(posed, before=(*posed.before, (first, second)))
            self._inspection.ask(posed.table, required.question)
