"""What the round did, in words."""

from __future__ import annotations

import textwrap

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from lopviz.gui.views.base import ModelView
from lopviz.gui.widgets.text import LEFT, draw_paragraph
from lopviz.gui.widgets.theme import LARGE
from lopviz.trace.beats import Beat
from lopviz.trace.sentence import beat_sentence


class SentenceView(ModelView):
    """The sentence of the beat or round at the cursor, in type that shrinks until it fits."""

    title = "What this round did"
    text = ""
    _beat: Beat | None = None

    def follow(self) -> None:
        model = self.model
        self._beat, self.text = model.beat, self.no_round
        if model.trace:
            self.text = beat_sentence(model.trace, model.cursor, model.beat, model.selection.cut)
        self.setAccessibleDescription(self.text)

    def follow_beat(self) -> None:
        if self.model.beat is not self._beat:
            self.invalidate()

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        box = rect.adjusted(10, 0, -10, 0)
        draw_paragraph(painter, box, self.text, self.theme.ink, LARGE - 1, LEFT, least=11)

    def tooltip(self, at: QPointF) -> str:
        return textwrap.fill(self.text, 100)
