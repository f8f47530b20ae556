"""An account, with a bar for each line that shows how far it brings the value down."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from lopviz.explaining.account import Account, Line
from lopviz.gui.canvas.chart import Chart
from lopviz.gui.widgets.text import RIGHT, draw_text, text_width
from lopviz.gui.widgets.theme import SMALL, Theme
from lopviz.layout.axis import Axis
from lopviz.text import number

PITCH = 18


def draw_account(
    painter: QPainter, rect: QRectF, account: Account, theme: Theme, chosen: Callable[[Line], bool]
) -> list[tuple[QRectF, Line]]:
    """Returns the box of each line between the first and the last."""
    lines = [account.first, *account.lines, *filter(None, [account.last])]
    if account.reached is not None:
        lines.append(
            Line("Best ordering", number(account.reached), account.reached, account.reached)
        )
    pitch = min(1.4 * PITCH, rect.height() / len(lines))
    figures = max(text_width(line.figure, SMALL, True) for line in lines)
    bars = max(0.22 * rect.width(), rect.width() - figures - 230, 1)
    frame = QRectF(rect.right() - figures - 8 - bars, rect.top(), bars, pitch * len(lines))
    values = Axis(min(line.low for line in lines), max(line.high for line in lines), hidden=True)
    chart = Chart(rect, values, Axis(-0.5, len(lines) - 0.5, reverse=True, hidden=True), frame)
    least, boxes = 1.5 * (values.high - values.low) / bars, []
    for k, line in enumerate(lines):
        box = QRectF(rect.left() - 3, rect.top() + k * pitch, rect.width() + 6, pitch)
        item, ink = 0 < k <= len(account.lines), theme.ink
        if line.high > line.low or item:
            colour = theme.family(line.family) if line.family else theme.muted
            low = min(line.low, values.high - least)
            chart.bars((low, max(line.high, low + least)), (k - 0.3, k + 0.3), colour)
        if item:
            boxes.append((box, line))
            if chosen(line):
                painter.fillRect(box, theme.faint)
        elif line is account.last:
            painter.fillRect(QRectF(rect.left(), box.top(), rect.width(), 1), theme.muted)
        elif k:
            ink = theme.best
        left, right = (
            QPointF(rect.left() + 8 * item, box.center().y()),
            QPointF(rect.right(), box.center().y()),
        )
        room = (frame.left() if item or line.high > line.low else frame.right()) - left.x() - 5
        draw_text(painter, left, line.text, ink, bold=not item, room=room)
        draw_text(painter, right, line.figure, ink, SMALL, RIGHT, bold=not item)
    if account.reached is not None and account.lines:
        top = -0.5 if account.first.high > account.first.low else 0.5
        chart.curve(account.reached, [top, len(account.lines) + 0.5], theme.best, 1.2)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    chart.draw(painter)
    return boxes
