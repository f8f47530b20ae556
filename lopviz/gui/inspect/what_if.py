"""What another place for a sector would cost, and requiring one sector before another."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QPolygonF
from PySide6.QtWidgets import QComboBox, QPushButton, QWidget

from lopviz.analysis.sectors import losses
from lopviz.gui.canvas.gestures import Gestures
from lopviz.gui.canvas.view import View
from lopviz.gui.inspect.axes import draw_axis, ticks
from lopviz.gui.inspect.inspection import Inspection
from lopviz.gui.inspect.parts import SectorBox
from lopviz.gui.widgets.forms import column, plain_label, row
from lopviz.gui.widgets.text import CENTRE, RIGHT, draw_notice, draw_text, text_width
from lopviz.gui.widgets.theme import SMALL, pen
from lopviz.problem import MAX_SECTORS, Floats
from lopviz.text import number


class LossPlot(View):
    title = "Loss at each position"

    def __init__(self, inspection: Inspection) -> None:
        super().__init__()
        self._inspection = inspection
        self.loss: Floats | None = None
        self._frame = QRectF()
        self._about, self._here = ("", ""), 0
        gestures = Gestures(self)
        gestures.clicked.connect(self._move)
        gestures.dragged.connect(self._move)
        inspection.changed.connect(self.invalidate)
        inspection.model.selection_changed.connect(self.invalidate)

    def follow(self) -> None:
        shown, node = self._inspection.shown, self._inspection.model.selection.node
        self.loss = None
        if shown is not None and node is not None:
            hierarchy = shown.hierarchy
            self.loss = hierarchy.loss + losses(hierarchy.problem, hierarchy.order, node)
            self._here = int(hierarchy.position[node])
            best = "the optimum" if hierarchy.proved else "the best ordering found"
            label = hierarchy.problem.labels[node]
            self._about = f"Loss against {best} by moving {label}", hierarchy.question

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        theme, loss = self.theme, self.loss
        if loss is None:
            text = "Click a row to see what each other position would cost, or drag it there."
            return draw_notice(painter, rect, text, theme)
        values = ticks(min(float(loss.min()), 0), float(loss.max()), int(rect.height() / 45))
        texts = [number(value, 2, 0) for value in values]
        margin = max(text_width(text, SMALL - 1) for text in texts) + 14
        self._frame = frame = rect.adjusted(margin, 26, -20, -32)
        now = f"● now {number(float(loss[self._here]))}, at {self._here + 1:,}"
        box = draw_text(painter, QPointF(frame.right(), 9), now, theme.ink, SMALL, RIGHT, bold=True)
        draw_text(painter, QPointF(5, 9), self._about[0], theme.ink, room=box.left() - 16)
        y, pitch = draw_axis(painter, frame, values, texts, theme), frame.width() / len(loss)
        foot = rect.bottom() - 7
        box = draw_text(
            painter, QPointF(frame.right(), foot), "position", theme.muted, SMALL - 1, RIGHT
        )
        draw_text(
            painter, QPointF(5, foot), self._about[1], theme.muted, SMALL - 1, room=box.left() - 20
        )
        for place in {1, *(round(v) for v in ticks(0, len(loss), 8) if 1 <= v <= len(loss))}:
            at = QPointF(frame.left() + (place - 0.5) * pitch, frame.bottom() + 10)
            draw_text(painter, at, f"{place:,}", theme.muted, SMALL - 1, CENTRE)
        edges = [0, *(np.flatnonzero(np.diff(loss)) + 1).tolist(), len(loss)]
        outline = [QPointF(frame.left(), y(0))]
        for start, end in pairwise(edges):
            outline += [QPointF(frame.left() + k * pitch, y(loss[start])) for k in (start, end)]
        painter.setPen(pen(theme.backward, 1.2))
        painter.setBrush(theme.tint(theme.backward, 0.25))
        painter.drawPolygon(QPolygonF([*outline, QPointF(frame.right(), y(0))]))
        here = QPointF(frame.left() + (self._here + 0.5) * pitch, y(loss[self._here]))
        painter.setPen(pen(theme.panel))
        painter.setBrush(theme.ink)
        painter.drawEllipse(here, 4.5, 4.5)
        return None

    def _place(self, at: QPointF) -> int:
        assert self.loss is not None
        share = (at.x() - self._frame.left()) / (self._frame.width() or 1)
        return min(max(int(share * len(self.loss)), 0), len(self.loss) - 1)

    def tooltip(self, at: QPointF) -> str:
        if self.loss is None:
            return ""
        place = self._place(at)
        loss = number(float(self.loss[place]))
        return f"At position {place + 1:,} the loss is {loss}.\nClick to move it there."

    def _move(self, at: QPointF, *_: object) -> None:
        if self.loss is not None and (node := self._inspection.model.selection.node) is not None:
            self._inspection.move(node, self._place(at))


class WhatIf(QWidget):
    def __init__(self, inspection: Inspection) -> None:
        super().__init__()
        self._inspection = inspection
        self.view = LossPlot(inspection)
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
