"""What each other position would cost the chosen sector."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from lopviz.analysis.sectors import losses
from lopviz.gui.canvas.chart import TYPE, Chart
from lopviz.gui.canvas.gestures import Gestures
from lopviz.gui.canvas.view import View
from lopviz.gui.inspect.inspection import Inspection
from lopviz.gui.widgets.text import draw_notice, draw_text
from lopviz.layout.axis import Axis
from lopviz.problem import Floats
from lopviz.text import number


class LossChart(View):
    """A chart of the loss by position, counted from 1. A click moves the sector there."""

    title = "Loss at each position"

    def __init__(self, inspection: Inspection) -> None:
        super().__init__()
        self._inspection = inspection
        self.loss: Floats | None = None
        self._chart: Chart | None = None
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
            self._here, self._question = int(hierarchy.position[node]), hierarchy.question
            best = "the optimum" if hierarchy.proved else "the best ordering found"
            self._about = f"Loss against {best} by moving {hierarchy.problem.labels[node]}"

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        theme, loss = self.theme, self.loss
        if loss is None:
            text = "Click a row to see what each other position would cost, or drag it there."
            return draw_notice(painter, rect, text, theme)
        x = Axis(0.5, len(loss) + 0.5, "position", whole=True, marked=(1,))
        y = Axis(min(loss.min(), 0), loss.max(), self._about, rounded=True, grid=True)
        self._chart = chart = Chart(rect.adjusted(0, 0, 0, -14), x, y)
        fill, now = theme.tint(theme.backward, 0.25), float(loss[self._here])
        chart.steps(np.arange(len(loss) + 1) + 0.5, loss, theme.backward, 1.2, fill=fill)
        name = f"now {number(now)}, at {self._here + 1:,}"
        chart.dots(self._here + 1, now, theme.ink, 4.5, outline=theme.panel, name=name)
        chart.draw(painter)
        foot = QPointF(5, rect.bottom() - 7)
        draw_text(painter, foot, self._question, theme.muted, TYPE, room=rect.width() - 10)
        return None

    def tooltip(self, at: QPointF) -> str:
        if self.loss is None or self._chart is None:
            return ""
        place = min(self._chart.nearest_x(at), len(self.loss))
        loss = number(float(self.loss[place - 1]))
        return f"At position {place:,} the loss is {loss}.\nClick to move it there."

    def _move(self, at: QPointF, *_: object) -> None:
        node = self._inspection.model.selection.node
        if self.loss is not None and self._chart is not None and node is not None:
            self._inspection.move(node, min(self._chart.nearest_x(at), len(self.loss)) - 1)
