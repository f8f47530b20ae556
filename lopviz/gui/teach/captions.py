"""The text above and below a stage. It is plain, and shrinks until it fits."""

from __future__ import annotations

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from lopviz.gui.canvas.view import Band
from lopviz.gui.widgets.text import RIGHT, draw_text, metrics
from lopviz.gui.widgets.theme import BODY, LARGE, font

_WRAP = Qt.TextFlag.TextWordWrap


class SlideHeading(Band):
    """A title, with a few words at its right."""

    title = "Heading"

    def __init__(self) -> None:
        super().__init__(30)
        self.words = ("", "")

    def set_words(self, title: str, aside: str = "") -> None:
        self.words = (title, aside)
        self.setAccessibleDescription(f"{title}. {aside}")
        self.update()

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        (title, aside), y = self.words, rect.center().y()
        room = rect.width() - 20
        box = draw_text(painter, QPointF(10, y), title, self.theme.ink, 19, bold=True, room=room)
        at, room = QPointF(rect.right() - 10, y), room - box.width() - 16
        draw_text(painter, at, aside, self.theme.muted, BODY, RIGHT, room=room)


class Caption(Band):
    """Up to three paragraphs: what is said, a question in bold, and its answer."""

    title = "Caption"

    def __init__(self, height: float, size: int = LARGE) -> None:
        super().__init__(height)
        self._size = size
        self.words = ("", "", "")

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.words))

    def set_height(self, height: float) -> None:
        self._height = height
        self.refresh()

    def set_words(self, say: str, ask: str = "", answer: str = "") -> None:
        self.words = (say, ask, answer)
        self.setAccessibleDescription(self.text)
        self.update()

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        inner = rect.adjusted(10, 3, -10, -3)
        parts = [(text, k == 1) for k, text in enumerate(self.words) if text]
        for size in range(self._size, 6, -1):
            heights = [
                metrics(size, bold).boundingRect(inner, _WRAP, text).height() + size / 3
                for text, bold in parts
            ]
            if (spare := inner.height() - sum(heights) + size / 3) >= 0:
                break
        top = inner.top() + max(spare, 0) / 2
        painter.setPen(self.theme.ink)
        for (text, bold), height in zip(parts, heights, strict=True):
            painter.setFont(font(size, bold))
            painter.drawText(QRectF(inner.left(), top, inner.width(), height), _WRAP, text)
            top += height
