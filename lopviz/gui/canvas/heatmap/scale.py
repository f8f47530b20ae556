"""From a matrix's entries to colours, and the legend that says how."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QImage, QPaintEngine, QPainter

from lopviz.gui.widgets.text import CENTRE, RIGHT, draw_text, text_width
from lopviz.gui.widgets.theme import SMALL, Theme, mix
from lopviz.problem import Floats
from lopviz.text import number

LEVELS = 48  # of each hue; level 0 is for exactly zero
DIAGONAL = 2 * LEVELS  # in the palette, after the forward and the backward hue

Levels = NDArray[np.uint8]


@dataclass(frozen=True)
class HeatScale:
    top: float  # the largest magnitude off the diagonal
    knee: float | None  # a logarithmic scale turns linear below it; None for a linear one
    negative: bool

    @classmethod
    def of(cls, matrix: Floats) -> HeatScale:
        entries = matrix[~np.eye(len(matrix), dtype=bool)]
        sizes = np.abs(entries[entries != 0])
        if not len(sizes):
            return cls(0.0, None, False)
        top, median = float(sizes.max()), float(np.median(sizes[:: 1 + len(sizes) // 50_000]))
        knee = max(median / 2, top * 1e-12) if top > 12 * median else None
        return cls(top, knee, bool((entries < 0).any()))

    def shares(self, entries: Floats) -> Floats:
        """How far along the ramp each entry lies, from 0 to 1."""
        sizes = np.minimum(np.abs(entries), self.top)
        if self.knee is None:
            return sizes / (self.top or 1)
        return (np.log1p(sizes / self.knee) / np.log1p(self.top / self.knee)).clip(0, 1)

    def levels(self, matrix: Floats) -> Levels:
        return np.ceil(self.shares(matrix) * (LEVELS - 1)).astype(np.uint8)


@lru_cache(maxsize=2)
def palette(theme: Theme) -> NDArray[np.uint32]:
    shares = [0.0, *np.linspace(0.06, 1, LEVELS - 1)]
    hues = [mix(theme.panel, hue, s) for hue in (theme.forward, theme.backward) for s in shares]
    return np.array([colour.rgb() for colour in (*hues, theme.faint)], np.uint32)


def draw_legend(painter: QPainter, rect: QRectF, scale: HeatScale, theme: Theme) -> None:
    """Two ramps, each 26 units high: one above the other if `rect` has room, or side by side."""
    stacked = rect.height() >= 52
    width = rect.width() if stacked else (rect.width() - 18) / 2
    top = number(scale.top, 3, 0)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    for side, words in enumerate(("with the order", "against the order")):
        left = rect.left() + (0 if stacked else side * (width + 18))
        y = rect.top() + 18 + (side * (rect.height() - 26) if stacked else 0)
        _draw_ramp(
            painter, QRectF(left, y - 18, width, 8), palette(theme)[side * LEVELS :][:LEVELS]
        )
        size = SMALL - 1
        room = width - text_width(top, size) - 20
        if text_width(words, size) > room:
            words = words.split()[0]
        draw_text(painter, QPointF(left, y), "0", theme.muted, size)
        draw_text(painter, QPointF(left + width, y), top, theme.muted, size, RIGHT)
        draw_text(
            painter, QPointF(left + 12 + room / 2, y), words, theme.ink, size, CENTRE, room=room
        )
    painter.restore()


def _draw_ramp(painter: QPainter, box: QRectF, colours: NDArray[np.uint32]) -> None:
    """One image on a screen, and shapes in a vector file."""
    if painter.paintEngine().type() == QPaintEngine.Type.Raster:
        pixels = colours.tobytes()
        painter.drawImage(box, QImage(pixels, LEVELS, 1, QImage.Format.Format_RGB32).copy())
        return
    width = box.width() / LEVELS
    for level, colour in enumerate(colours):
        step = QRectF(box.left() + width * level, box.top(), width + 1, box.height())
        painter.fillRect(step, int_colour(colour))


def int_colour(rgb: Any) -> QColor:
    return QColor.fromRgb(int(rgb))
