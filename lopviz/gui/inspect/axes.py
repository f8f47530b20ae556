"""The value axis of a small plot."""

from __future__ import annotations

import math
from collections.abc import Callable

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from lopviz.gui.widgets.text import RIGHT, draw_text
from lopviz.gui.widgets.theme import SMALL, Theme, pen


def ticks(low: float, high: float, most: int) -> list[float]:
    """Round values that span `low` to `high`, in about `most` steps.

    >>> ticks(0, 130, 3), ticks(5, 5, 4)
    ([0, 50, 100, 150], [5, 6])
    """
    least = (high - low) / max(most, 1) if high - low > 1e-9 * abs(high) + 1e-300 else 1
    power = 10 ** math.floor(math.log10(least))
    step = next(factor * power for factor in (1, 2, 5, 10, 20) if factor * power >= least)
    first = math.floor(low / step)
    return [k * step for k in range(first, max(math.ceil(high / step), first + 1) + 1)]


def draw_axis(
    painter: QPainter, frame: QRectF, values: list[float], texts: list[str], theme: Theme
) -> Callable[[float], float]:
    """Grid lines with their labels to the left of `frame`. Gives the height of a value."""

    def y(value: float) -> float:
        return frame.bottom() - (value - values[0]) / (values[-1] - values[0]) * frame.height()

    for value, text in zip(values, texts, strict=True):
        painter.setPen(pen(theme.faint))
        painter.drawLine(QLineF(frame.left(), y(value), frame.right(), y(value)))
        draw_text(painter, QPointF(frame.left() - 8, y(value)), text, theme.muted, SMALL - 1, RIGHT)
    return y
