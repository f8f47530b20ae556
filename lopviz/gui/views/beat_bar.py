"""The beats of the round at the cursor, as a bar that fills."""

from __future__ import annotations

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lopviz.gui.canvas.gestures import Gestures
from lopviz.gui.state.model import Model
from lopviz.gui.views.base import ModelView
from lopviz.gui.widgets.text import CENTRE, draw_text
from lopviz.gui.widgets.theme import SMALL, pen
from lopviz.trace.beats import Beat

_EDGES = (0, 0.29, 0.62, 1)  # of the beats, in shares of the bar
_ABOUT = {
    Beat.POINT: "The LP is solved. Its solution is a point: an x for each pair.",
    Beat.CUT: "A cut is found: a limit that every ordering keeps, and the point does not.",
    Beat.SOLVE: "The LP is solved again with the cut, and its point moves.",
}


class BeatBar(ModelView):
    """A click goes to the end of a beat, and a drag moves through it."""

    title = "Beats of the round"
    scrubbed = Signal()  # the user moved the cursor here

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self._bar = QRectF(0, 0, 1, 1)
        gestures = Gestures(self)
        gestures.clicked.connect(self._click)
        gestures.clicked_twice.connect(self._click)
        gestures.dragged.connect(self._scrub)
        model.grew.connect(self.update)

    def follow_beat(self) -> None:
        self.update()

    def part(self, beat: Beat) -> QRectF:
        """Where a beat was last painted."""
        bar, low, high = self._bar, _EDGES[beat], _EDGES[beat + 1]
        left = bar.left() + low * bar.width()
        return QRectF(left, bar.top(), (high - low) * bar.width() - 3, bar.height())

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        model, theme = self.model, self.theme
        self._bar = rect.adjusted(2, 5, -8, -5)
        if model.round is None:
            return
        for beat in Beat:
            name = beat.title_in(bool(model.round.children))
            box, now, present = self.part(beat), beat is model.beat, beat in model.beats
            painter.setPen(Qt.PenStyle.NoPen)
            if model.beat is not None and present and (passed := model.passed(beat)):
                painter.setBrush(theme.tint(theme.muted, 0.32) if now else theme.faint)
                painter.drawRoundedRect(box.adjusted(0, 0, (passed - 1) * box.width(), 0), 4, 4)
            painter.setPen(pen(theme.ink, 1.6) if now else pen(theme.border, dashed=not present))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRoundedRect(box, 4, 4)
            ink = theme.ink if now else theme.tint(theme.muted, 1 if present else 0.4)
            draw_text(painter, box.center(), name, ink, SMALL, CENTRE, room=box.width() - 2)

    def _beat_at(self, at: QPointF) -> Beat:
        return next((beat for beat in Beat if at.x() <= self.part(beat).right() + 2), Beat.SOLVE)

    def tooltip(self, at: QPointF) -> str:
        return f"{_ABOUT[self._beat_at(at)]}\nClick to go there, or drag through the round."

    def _click(self, at: QPointF) -> None:
        self.scrubbed.emit()
        self.model.set_beat(self._beat_at(at))

    def _scrub(self, at: QPointF) -> None:
        self.scrubbed.emit()
        box = self.part(beat := self._beat_at(at))
        self.model.set_beat(beat, (at.x() - box.left()) / max(box.width(), 1))
