"""Where candidates die: a bar for each reason, and one for those that became cuts."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter

from lopviz.gui.canvas.chart import Chart
from lopviz.gui.canvas.gestures import Gestures
from lopviz.gui.canvas.view import View
from lopviz.gui.widgets.text import RIGHT, draw_notice
from lopviz.gui.widgets.theme import SMALL
from lopviz.layout.axis import Axis

_ROW = 28.0


class CountsView(View):
    """A bar chart of the commonest reasons. A click on one can run to its next case."""

    title = "Where candidates die"
    chosen = Signal(str)  # a reason, or "" for the cuts

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[tuple[str, int]] = []
        self._current: str | None = None
        self._chart: Chart | None = None
        self._clickable = False
        gestures = Gestures(self)
        gestures.pressed.connect(self._press)
        gestures.double_clicked.connect(self._press)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the keys go on stepping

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
        lines = len(self.rows)
        frame = QRectF(8, 0, rect.width() - 16, min(_ROW * lines, rect.height()))
        x, y = Axis(0, most, hidden=True), Axis(0, lines, hidden=True, reverse=True)
        self._chart = chart = Chart(rect, x, y, frame)
        for k, (reason, amount) in enumerate(self.rows):
            length = max(amount, 2 * most / frame.width()) if amount else 0  # a few are still seen
            colour = theme.faint if reason else theme.tint(theme.highlight, 0.3)
            chart.bars((0, length), (k + 0.07, k + 0.93), colour)
            write = partial(chart.text, size=SMALL, bold=reason == self._current)
            box = write(most, k + 0.5, f"{amount:,}", theme.ink, RIGHT, shift=-4)
            write(0, k + 0.5, reason or "became cuts", theme.ink, shift=6, room=box.left() - 20)
        chart.draw(painter)

    def _reason_at(self, at: QPointF) -> str | None:
        index = self._chart.value_at(at)[1] if self._chart and self._clickable else -1
        return self.rows[int(index)][0] if 0 <= index < len(self.rows) else None

    def tooltip(self, at: QPointF) -> str:
        reason = self._reason_at(at)
        return "" if reason is None else f"Click to run to the next: {reason or 'cut'}"

    def _press(self, at: QPointF) -> None:
        if (reason := self._reason_at(at)) is not None:
            self.chosen.emit(reason)
