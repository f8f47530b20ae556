"""A cut's sum against its limit: the bar overshoots, and drains as the LP is solved again."""

from __future__ import annotations

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from lopviz.gui.widgets.text import CENTRE, RIGHT, draw_text, text_width
from lopviz.gui.widgets.theme import BODY, SMALL, Theme, pen
from lopviz.text import number

HEIGHT = 52


def sum_text(total: float, limit: float) -> str:
    """Write a sum in two decimals, or in as many as tell it from the limit.

    >>> sum_text(8.3333, 8), sum_text(8.0000001, 8), sum_text(8.001, 8)
    ('8.33', '8', '8.001')
    """
    decimals = next((d for d in range(2, 6) if round(total, d) != round(limit, d)), 2)
    return number(round(total, decimals), 1, decimals)


def draw_sum_bar(
    painter: QPainter,
    box: QRectF,
    words: str,
    sums: tuple[float, float, float],
    limit: float,
    colour: QColor,
    theme: Theme,
) -> None:
    """`sums` are those at the round's point, at present, and at the next round's point."""
    before, now, after = sums
    low = min(math.ceil(limit) - 1, math.floor(min(before, after) + 1e-6))
    high = max(limit + 1, before, after)
    at = QPointF(box.center().x(), box.top() + 10)
    draw_text(painter, at, words, theme.ink, BODY + 1, CENTRE, bold=True, room=box.width() + 20)
    bar = QRectF(box.left(), box.top() + 24, box.width(), 12)

    def up_to(total: float) -> QRectF:
        share = min(max((total - low) / (high - low), 0), 1)
        return QRectF(bar.left(), bar.top(), share * bar.width(), bar.height())

    if after != before:
        painter.fillRect(up_to(before), theme.tint(colour, 0.25))
    painter.fillRect(up_to(now), colour)
    painter.setPen(pen(theme.border))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(bar)
    x, y = up_to(limit).right(), bar.bottom() + 9
    painter.fillRect(QRectF(x - 1.5, bar.top() - 3, 3, bar.height() + 6), theme.ink)
    draw_text(painter, QPointF(bar.left(), y), number(low), theme.muted, SMALL - 1)
    label = draw_text(painter, QPointF(x, y), number(limit), theme.ink, SMALL - 1, CENTRE)
    if text_width(beyond := "no ordering gets here", SMALL - 1) + 10 < bar.right() - label.right():
        draw_text(painter, QPointF(bar.right(), y), beyond, theme.muted, SMALL - 1, RIGHT)
