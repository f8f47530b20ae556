"""A game's live score: two large figures, how far the game has come, and a sentence."""

from __future__ import annotations

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from lopviz.gui.canvas.view import Band
from lopviz.gui.widgets.text import LEFT, draw_paragraph, draw_text, text_width
from lopviz.gui.widgets.theme import BODY, SMALL, pen
from lopviz.teaching.games.game import Standing
from lopviz.text import distinct

_FIGURE = 21


class Score(Band):
    title = "Score"

    def __init__(self) -> None:
        super().__init__(54)
        self.standing: Standing | None = None
        self.words, self._hinted, self._refused = "", False, False

    def set_standing(self, standing: Standing, hint: str = "", refusal: str = "") -> None:
        """A refusal or a hint takes the place of the standing's own sentence."""
        self.standing, self._hinted, self._refused = standing, bool(hint), bool(refusal)
        self.words = refusal or (f"Hint: {hint}" if hint else standing.words)
        figures = ", ".join(f"{name} {text}" for name, text in self._figures(standing))
        self.setAccessibleDescription(f"{figures}. {self.words}")
        self.update()

    def _figures(self, standing: Standing) -> list[tuple[str, str]]:
        (first, value), (second, other) = standing.figures
        texts = distinct(float(f"{value:.12g}"), float(f"{other:.12g}"))  # without the LP's noise
        return [(first, texts[0]), (second, texts[1])]

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        if (standing := self.standing) is None:
            return
        theme, figures = self.theme, self._figures(standing)
        colour = theme.best if standing.won else theme.backward if standing.broken else theme.ink
        # Both get the room of the wider, so that the sentence stays put while the first changes.
        pitch = 16 + max(max(text_width(a), text_width(b, _FIGURE, True), 44) for a, b in figures)
        for k, (name, text) in enumerate(figures):
            x = 10 + k * pitch
            draw_text(painter, QPointF(x, 10), name, theme.muted, SMALL)
            box = draw_text(
                painter, QPointF(x, 31), text, theme.ink if k else colour, _FIGURE, bold=True
            )
            if standing.broken and not k:
                painter.setPen(pen(colour, 1.2))
                y = box.center().y()
                painter.drawLine(QLineF(box.left() - 4, y, box.right() + 4, y))
        if standing.progress is not None:
            track = QRectF(10, 46, 2 * pitch - 16, 5)
            painter.fillRect(track, theme.faint)
            track.setWidth(track.width() * min(max(standing.progress, 0), 1))
            painter.fillRect(track, colour)
        left = 2 * pitch + 14
        if standing.won:
            left = draw_text(painter, QPointF(left, 27), "✓", theme.best, 28, bold=True).right() + 8
        ink = theme.backward if self._refused else theme.ink if self._hinted else colour
        room = QRectF(left, 0, max(rect.width() - left - 6, 20), rect.height())
        draw_paragraph(painter, room, self.words, ink, BODY + 2, LEFT)
