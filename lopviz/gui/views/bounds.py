"""The upper bound and the best ordering, closing in on each other."""

from __future__ import annotations

from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lopviz.gui.canvas.cached_layer import Layer
from lopviz.gui.canvas.gestures import Gestures
from lopviz.gui.canvas.marks import draw_key
from lopviz.gui.state.model import Model
from lopviz.gui.views.base import WholeRunView
from lopviz.gui.views.bounds_plot import BoundsPlot
from lopviz.gui.widgets.text import RIGHT, draw_notice, draw_text, text_width
from lopviz.gui.widgets.theme import SMALL, faded, pen
from lopviz.layout.bounds_axis import ValueAxis
from lopviz.text import number
from lopviz.trace.trace import Curves


class BoundsView(WholeRunView):
    title = "Bounds"

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self.plot = BoundsPlot(self)
        self._curves: Curves | None = None
        self._still = Layer()
        self.even = self.offer("Even scale", self._rescale, False)
        self.offer("Show all rounds", self.fit)
        gestures = Gestures(self)
        gestures.clicked.connect(self._scrub)
        gestures.double_clicked.connect(self.fit)
        gestures.dragged.connect(self._drag)
        gestures.zoomed.connect(self.zoom)
        model.trace_changed.connect(self._forget)

    def _forget(self) -> None:
        self._curves, self.plot.zoomed = None, False
        self.set_note("")

    def follow(self) -> None:
        trace, plot = self.model.trace, self.plot
        if trace and self.take_news():
            self._curves = trace.curves()
            plot.set_length(len(trace))
            self._rescale()
        if plot.zoomed and not plot.span[0] <= self.model.cursor + 1 <= plot.span[1]:
            plot.pan(plot.frame.center().x() - plot.x_of(self.model.cursor))
            self._rescale()

    def _rescale(self) -> None:
        """Fit the values' axis to the rounds in sight."""
        if self._curves is not None:
            shown = Curves(*(curve[self.plot.visible] for curve in self._curves))
            self.axis = axis = ValueAxis.of(shown, self.even.isChecked())
            self.set_note(f"scale stretched near {number(axis.pivot)}" if axis.stretched else "")
            self.update()

    def fit(self) -> None:
        if self._curves is not None:
            self.plot.fit()
            self._rescale()

    def zoom(self, at: QPointF, factor: float) -> None:
        if self._curves is not None:
            self.plot.zoom(at.x(), factor)
            self._rescale()

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        if self._curves is None:
            return draw_notice(painter, rect, self.no_round, self.theme)
        self.plot.place(rect, self.axis)
        key = (self.model.trace, len(self._curves.best), self.axis, self.plot.span)
        self._still.draw(painter, rect, key, partial(self._paint_plot, rect, self._curves))
        return self._paint_cursor(painter, self._curves)

    def _paint_plot(self, rect: QRectF, curves: Curves, painter: QPainter) -> None:
        theme, frame = self.theme, self.plot.frame
        self.plot.render(painter, rect, curves, self.axis, theme)
        at = frame.bottomLeft() + QPointF(-8, 13)
        draw_text(painter, at, "round", theme.muted, SMALL - 1, RIGHT)
        words = ("upper bound", "best ordering", "LP value at the node")
        words = words if rect.width() >= 440 else ("bound", "best", "LP value")
        key = list(
            zip(("line", "line", "dot"), (theme.ink, theme.best, theme.muted), words, strict=True)
        )
        start = max(8.0, rect.right() - sum(text_width(each) + 40 for each in words))
        draw_key(painter, QRectF(start, 0, rect.right() - start, 14), key, theme)

    def _paint_cursor(self, painter: QPainter, curves: Curves) -> None:
        theme, frame, cursor = self.theme, self.plot.frame, self.model.cursor
        x = self.plot.x_of(cursor)
        if not frame.left() <= x <= frame.right():
            return
        if not self.model.at_end:  # what is still to come is veiled
            veil = QRectF(x + 4, frame.top() - 2, frame.right() - x, frame.height())
            painter.fillRect(veil, faded(theme.panel, 0.4))
        painter.setPen(pen(theme.ink, 1, dashed=True))
        painter.drawLine(QLineF(x, frame.top(), x, frame.bottom()))
        painter.setPen(pen(theme.panel))
        for curve, colour in zip(curves, (theme.muted, theme.ink, theme.best), strict=True):
            if not np.isnan(share := float(self.axis.shares(curve[cursor]))):
                painter.setBrush(colour)
                painter.drawEllipse(QPointF(x, float(self.plot.y_of(share))), 4, 4)

    def _round_at(self, at: QPointF, curves: Curves) -> int:
        return min(max(round(self.plot.round_at(at.x())), 0), len(curves.best) - 1)

    def tooltip(self, at: QPointF) -> str:
        if self._curves is None:
            return ""
        index = self._round_at(at, self._curves)
        names = ("LP value", "upper bound", "best ordering")
        values = zip(names, (curve[index] for curve in self._curves), strict=True)
        lines = [f"{name} {number(value, 6)}" for name, value in values if np.isfinite(value)]
        return "\n".join([f"Round {index + 1:,}", *lines])

    def _scrub(self, at: QPointF) -> None:
        if self._curves is not None:
            self.model.set_cursor(self._round_at(at, self._curves))

    def _drag(self, at: QPointF, by: QPointF) -> None:
        if self.plot.zoomed:
            self.plot.pan(by.x())
            self._rescale()
        else:
            self._scrub(at)
