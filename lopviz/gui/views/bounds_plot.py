"""The bounds as a pyqtgraph scene, which is rendered with its view's painter."""

from __future__ import annotations

from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lopviz.gui.widgets.text import text_width
from lopviz.gui.widgets.theme import SMALL, Theme, faded, font, pen
from lopviz.layout.bounds_axis import ValueAxis
from lopviz.problem import Floats
from lopviz.trace.trace import Curves

# isort: split
import pyqtgraph as pg  # after PySide6, or it would look for PyQt first

_TOP, _RIGHT, _BOTTOM = 17, 14, 21


class _RoundAxis(pg.AxisItem):
    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        levels = super().tickSpacing(low, high, size)
        roomy = [
            step for step, _ in levels if step * size / (high - low) >= 30 + 6 * len(f"{high:,.0f}")
        ]
        return [(max(1, min(roomy, default=levels[0][0]) // 1), 0)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [f"{value:,.0f}" for value in values]


class BoundsPlot:
    """Rounds run across, from 1, and `ValueAxis.shares` up."""

    def __init__(self, parent: QWidget) -> None:
        self._host = pg.GraphicsView(parent)  # never shown, but axes need one to lay themselves out
        self._host.hide()
        self._item = pg.PlotItem(axisItems={"bottom": _RoundAxis("bottom")}, enableMenu=False)
        self._item.hideButtons()
        self._item.layout.setContentsMargins(0, _TOP, _RIGHT, 0)
        self._host.scene().addItem(self._item)
        self._host.setBackground(None)
        self._box = self._item.getViewBox()
        self._box.disableAutoRange()
        self._lp_line = pg.PlotDataItem(connect="finite", downsampleMethod="peak")
        self._lp_dots = pg.ScatterPlotItem(pxMode=False)  # else its dots are bitmaps
        self._best, self._bound = (pg.PlotCurveItem(stepMode="right", antialias=True) for _ in "ab")
        self._gap, self._floor = (pg.PlotCurveItem(stepMode="right", pen=None) for _ in "ab")
        self._grid = pg.PlotCurveItem(antialias=True)
        # These stand beside the view box, in the picture's units. Inside it their strokes would
        # have to be cosmetic, and most programs draw those of an SVG file as huge blots.
        areas = (self._gap, self._floor)
        for item in (*areas, self._grid, self._lp_line, self._lp_dots, self._best, self._bound):
            self._host.scene().addItem(item)
        # In SVG, Qt keeps an axis's clip for whatever follows. So the axes are drawn last, and
        # the grid is not theirs.
        self._item.setZValue(1)
        self._rounds = 0
        self.frame = QRectF(0, 0, 1, 1)
        self.zoomed = False

    def set_length(self, rounds: int) -> None:
        self._rounds = rounds
        self._box.setLimits(xMin=0.5, xMax=rounds + 0.5, minXRange=min(rounds, 4))
        if not self.zoomed:
            self.fit()

    def fit(self) -> None:
        self.zoomed = False
        self._box.setRange(xRange=(0.5, self._rounds + 0.5), yRange=(0, 1), padding=0)

    def zoom(self, x: float, factor: float) -> None:
        self._box.scaleBy(x=1 / factor, center=QPointF(self.round_at(x) + 1, 0))
        low, high = self.span
        self.zoomed = high - low < self._rounds - 1e-6

    def pan(self, dx: float) -> None:
        low, high = self.span
        self._box.translateBy(x=-dx * (high - low) / self.frame.width())

    @property
    def span(self) -> tuple[float, float]:
        low, high = self._box.viewRange()[0]
        return low, high

    @property
    def visible(self) -> slice:
        low, high = self.span
        return slice(max(0, int(low) - 1), min(self._rounds, int(high) + 1))

    def x_of(self, index: Any) -> Any:
        low, high = self.span
        return self.frame.left() + (index + 1 - low) / (high - low) * self.frame.width()

    def y_of(self, share: Any) -> Any:
        return self.frame.bottom() - np.clip(share, 0, 1) * self.frame.height()

    def round_at(self, x: float) -> float:
        low, high = self.span
        return low - 1 + (x - self.frame.left()) / self.frame.width() * (high - low)

    def place(self, rect: QRectF, axis: ValueAxis) -> None:
        self._ticks = axis.ticks(max(1, round((rect.height() - 38) / (19 + rect.height() / 16))))
        left = 16 + max(text_width(text, SMALL - 1) for _, text in (*self._ticks, (0, "round")))
        self.frame = rect.adjusted(round(left), _TOP, -_RIGHT, -_BOTTOM)
        self.frame.setSize(self.frame.size().expandedTo(QSizeF(1, 1)))

    def render(
        self, painter: QPainter, rect: QRectF, curves: Curves, axis: ValueAxis, theme: Theme
    ) -> None:
        """Draw the axes and the part of `curves` that is in sight, as last placed."""
        self._set_axes(theme)
        first, shown = self.visible.start, Curves(*(curve[self.visible] for curve in curves))
        for line, area, values, stroke, fill in (
            (self._best, self._floor, shown.best, pen(theme.best, 2.6), theme.panel),
            (
                self._bound,
                self._gap,
                shown.bound,
                pen(theme.ink, 1.6),
                theme.tint(theme.muted, 0.1),
            ),
        ):
            xs, ys = self._corners(first, axis, values)
            line.setData(xs, ys, pen=stroke)
            area.setData(xs, ys, fillLevel=self.frame.bottom(), brush=fill)
        self._set_lp_values(first, axis.shares(shown.lp_value), theme)
        self._item.setGeometry(rect)
        self._item.layout.activate()
        self._box.prepareForPaint()
        self._host.scene().render(painter, rect, rect)

    def _corners(self, first: int, axis: ValueAxis, values: Floats) -> tuple[Floats, Floats]:
        """The steps of a staircase, but for those of less than a unit's height."""
        steps = np.flatnonzero(np.append(True, values[1:] != values[:-1]))
        ys = self.y_of(axis.shares(values[steps]))
        kept = np.flatnonzero(np.diff(np.floor(ys), prepend=-1))
        xs = self.x_of(first + np.array([-1, *steps[kept[1:]], len(values)]))
        return xs.clip(self.frame.left(), self.frame.right()), np.append(ys[kept], ys[-1])

    def _set_lp_values(self, first: int, shares: Floats, theme: Theme) -> None:
        """Dots while they can be told apart, and then the range that they cover."""
        xs, frame = self.x_of(first + np.arange(len(shares))), self.frame
        known = ~np.isnan(shares) & (xs >= frame.left()) & (xs <= frame.right())
        xs, ys = xs[known], self.y_of(shares[known])
        crowded = len(xs) > frame.width() / 3
        self._lp_line.setVisible(crowded)
        self._lp_dots.setVisible(not crowded)
        if crowded:
            self._lp_line.setDownsampling(ds=max(1, int(len(xs) / frame.width())), auto=False)
            self._lp_line.setData(xs, ys, pen=pen(faded(theme.muted, 0.45)))
        else:
            size = 6 if len(xs) < frame.width() / 10 else 3.6
            self._lp_dots.setData(xs, ys, size=size, brush=theme.muted, pen=None, antialias=True)

    def _set_axes(self, theme: Theme) -> None:
        left, bottom = self._item.getAxis("left"), self._item.getAxis("bottom")
        left.setTicks([self._ticks])
        left.setWidth(self.frame.left())
        bottom.setHeight(_BOTTOM)
        for axis in (left, bottom):
            axis.setPen(pen(theme.border))
            axis.setTextPen(theme.muted)
            axis.setStyle(tickFont=font(SMALL - 1), tickLength=4, tickTextOffset=3, tickAlpha=255)
        left.setStyle(hideOverlappingLabels=False, tickLength=0)
        ys = self.y_of(np.repeat([share for share, _ in self._ticks], 2))
        xs = np.tile([self.frame.left(), self.frame.right()], len(self._ticks))
        self._grid.setData(xs, ys, connect="pairs", pen=pen(theme.tint(theme.border, 0.6)))
