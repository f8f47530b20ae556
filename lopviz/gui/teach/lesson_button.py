"""A line of the list of lessons."""

from __future__ import annotations

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QSizePolicy

from lopviz.gui.canvas.diagram import Disc
from lopviz.gui.widgets.text import draw_text
from lopviz.gui.widgets.theme import BODY, look
from lopviz.teaching.lesson import Lesson

_HEIGHT = 76  # at which the type has its usual size


class LessonButton(QAbstractButton):
    def __init__(self, number: int, lesson: Lesson) -> None:
        super().__init__()
        self._number, self._lesson = number, lesson
        self.setAccessibleName(f"Lesson {number}: {lesson.title}")
        self.setAccessibleDescription(lesson.summary)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumHeight(40)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, lesson = look().theme, self._lesson
        scale = min(self.height() / _HEIGHT, self.width() / 820, 1.9)
        rect = QRectF(0, 0, self.width() / scale, self.height() / scale)
        y, room = rect.center().y(), rect.width() - 84
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(scale, scale)
            if self.underMouse() or self.hasFocus():
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(theme.window)
                painter.drawRoundedRect(rect, 6, 6)
            Disc.round(0, complex(36, y), 19, str(self._number)).paint(painter, theme)
            draw_text(
                painter, QPointF(72, y - 11), lesson.title, theme.ink, 19, bold=True, room=room
            )
            draw_text(painter, QPointF(72, y + 13), lesson.summary, theme.muted, BODY, room=room)
