"""Where candidates die: a bar for each reason, and one for those that became cuts."""

from __future__ import annotations

from collections.abc import Mapping

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter

from lopviz.gui.canvas.view import View
from lopviz.gui.widgets.text import RIGHT, draw_notice, draw_text
from lopviz.gui.widgets.theme import SMALL

_ROW = 28.0


class CountsView(View):
    title = "Where candidates die"
    chosen = Signal(str)  # a reason, or "" for the cuts

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[tuple[str, int]] = []
        self._current: str | None = None
        self._row, self._clickable = _ROW, False

    def show_counts(
        self,
        deaths: Mapping[str, int],
        cuts: int,
        current: str | None,
        complete: bool,
        clickable: bool = False,
    ) -> None:
        self.rows = [*sorted(deaths.items(), key=lambda row: -row[1])[:8], ("", cuts)]
        self._current, self._clickable = current, clickable
        self.set_note("" if complete else "so far")
        self.update()

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        theme, most = self.theme, max((amount for _, amount in self.rows), default=0)
        if not most:
            draw_notice(painter, rect, "No candidate has been judged.", theme)
            return
        self._row = min(_ROW, rect.height() / len(self.rows))
        left, width = 8.0, rect.width() - 16
        for index, (reason, amount) in enumerate(self.rows):
            top, bold = index * self._row, reason == self._current
            bar = QRectF(left, top + 2, max(width * amount / most, 2 * (amount > 0)), self._row - 4)
            painter.fillRect(bar, theme.faint if reason else theme.tint(theme.highlight, 0.3))
            y = bar.center().y()
            at = QPointF(left + width - 4, y)
            box = draw_text(painter, at, f"{amount:,}", theme.ink, SMALL, RIGHT, bold=bold)
            text, room = reason or "became cuts", box.left() - left - 12
            draw_text(painter, QPointF(left + 6, y), text, theme.ink, bold=bold, room=room)

    def _reason_at(self, at: QPointF) -> str | None:
        index = int(at.y() // self._row)
        return self.rows[index][0] if self._clickable and 0 <= index < len(self.rows) else None

    def tooltip(self, at: QPointF) -> str:
        reason = self._reason_at(at)
        return "" if reason is None else f"Click to run to the next: {reason or 'cut'}"

    def mousePressEvent(self, event: QMouseEvent) -> None:
        reason = self._reason_at(self.at(event))
        if reason is not None and event.button() is Qt.MouseButton.LeftButton:
            self.chosen.emit(reason)
