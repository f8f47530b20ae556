"""Whether an inequality is valid, and a facet of each polytope, with the figures that decide it."""

from __future__ import annotations

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from lopviz.gui.canvas.view import View
from lopviz.gui.widgets.text import draw_text, text_width
from lopviz.gui.widgets.theme import BODY, SMALL
from lopviz.polyhedra.faces import MAX_NODES
from lopviz.teaching.examination import Examination


class Verdicts(View):
    """Says whether an inequality is valid, and of which polytopes it is a facet."""

    title = "Computed"

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[tuple[bool, str, str]] = []
        self.set_note(f"exactly, for up to {MAX_NODES} nodes")

    def set_examination(self, found: Examination | None) -> None:
        self.rows = [] if found is None else found.verdicts()
        self.setAccessibleDescription(" ".join(f"{claim}. {why}" for _, claim, why in self.rows))
        self.update()

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        theme, room = self.theme, rect.width() - 42
        pitch = min(rect.height() / 3, 56)
        size = BODY + 1
        while size > 10 and any(text_width(claim, size, True) > room for _, claim, _ in self.rows):
            size -= 1
        for k, (holds, claim, why) in enumerate(self.rows):
            y = rect.center().y() + (k - 1) * pitch
            sign, colour = ("✓", theme.best) if holds else ("✗", theme.backward)
            draw_text(painter, QPointF(10, y - 2), sign, colour, 22, bold=True)
            draw_text(painter, QPointF(36, y - 9), claim, theme.ink, size, bold=True, room=room)
            draw_text(painter, QPointF(36, y + 9), why, theme.muted, SMALL + 1, room=room)
