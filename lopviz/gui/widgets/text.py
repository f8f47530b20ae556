"""Text in pictures. It is always plain, whatever a label holds."""

from __future__ import annotations

import html
from collections.abc import Iterable
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QStaticText, QTextOption

from lopviz.gui.widgets.theme import BODY, SMALL, Theme, font

LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
_ONE_LINE = QTextOption()
_ONE_LINE.setWrapMode(QTextOption.WrapMode.NoWrap)


@lru_cache(maxsize=128)
def metrics(size: float, bold: bool = False) -> QFontMetricsF:
    return QFontMetricsF(font(size, bold))


@lru_cache(maxsize=20_000)
def text_width(text: str, size: float = SMALL, bold: bool = False) -> float:
    return metrics(size, bold).horizontalAdvance(text)


@lru_cache(maxsize=20_000)
def elided(text: str, room: float, size: float = SMALL, bold: bool = False) -> str:
    """`text` on one line no wider than `room`."""
    line = " ".join(text[:400].split())
    if text_width(line, size, bold) <= room:
        return line
    return metrics(size, bold).elidedText(line, Qt.TextElideMode.ElideRight, room)


def draw_text(
    painter: QPainter,
    at: QPointF,
    text: str,
    colour: QColor,
    size: float = SMALL,
    align: float = LEFT,
    *,
    bold: bool = False,
    room: float | None = None,
    backing: QColor | None = None,
) -> QRectF:
    """One line whose middle is level with `at`, elided to `room`. Returns the box that it took."""
    if room is not None:
        text = elided(text, int(room), size, bold)
    x, y, width = at.x(), at.y(), text_width(text, size, bold)
    box = QRectF(x - align * width, y - 0.6 * size, width, 1.2 * size)
    if backing is not None:
        painter.fillRect(box.adjusted(-2, 0, 2, 0), backing)
    draw_texts(painter, [(x, y, text, align)], colour, size, bold)
    return box


def draw_texts(
    painter: QPainter,
    texts: Iterable[tuple[float, float, str, float]],
    colour: QColor,
    size: float,
    bold: bool = False,
) -> None:
    """Many lines in one style, each with its x, y and alignment; quicker than `draw_text`."""
    painter.setFont(font(size, bold))
    painter.setPen(colour)
    for x, y, text, align in texts:
        line, width, ascent = _typeset(text, size, bold)
        if line is None:
            painter.drawText(QPointF(x - align * width, y + 0.36 * size), text)
        else:
            painter.drawStaticText(QPointF(x - align * width, y + 0.36 * size - ascent), line)


@lru_cache(maxsize=4_000)
def _typeset(text: str, size: float, bold: bool) -> tuple[QStaticText | None, float, float]:
    """Text laid out once is drawn twice as fast. A fallback font would shift its baseline."""
    line = None
    if (plain := text.removesuffix("…")).isascii() and plain.isprintable():
        line = QStaticText(text)
        line.setTextFormat(Qt.TextFormat.PlainText)
        line.setTextOption(_ONE_LINE)
    return line, text_width(text, size, bold), metrics(size, bold).ascent()


def draw_turned_text(
    painter: QPainter,
    at: QPointF,
    degrees: float,
    text: str,
    colour: QColor,
    size: float,
    bold: bool = False,
) -> None:
    """Text that runs away from `at` in a direction, clockwise from the right; never upside down."""
    backwards = 90 <= degrees % 360 < 270
    painter.save()
    painter.translate(at)
    painter.rotate(degrees + 180 * backwards)
    draw_text(painter, QPointF(), text, colour, size, RIGHT if backwards else LEFT, bold=bold)
    painter.restore()


def draw_paragraph(
    painter: QPainter,
    rect: QRectF,
    text: str,
    colour: QColor,
    size: float = BODY,
    align: float = CENTRE,
    *,
    least: float = 10,
) -> None:
    """Wrapped text, centred in height; its type shrinks towards `least` until it fits."""
    while size > least and len(wrapped(text, rect.width(), size)) * 1.25 * size > rect.height():
        size -= 1
    lines = wrapped(text, rect.width(), size)
    if len(lines) > (most := max(1, int(rect.height() / (1.25 * size)))):
        lines = (*lines[: most - 1], " ".join(lines[most - 1 :]))
    for k, line in enumerate(lines):
        y = rect.center().y() + (k - (len(lines) - 1) / 2) * 1.25 * size
        at = QPointF(rect.left() + align * rect.width(), y)
        draw_text(painter, at, line, colour, size, align, room=rect.width() + 3)


@lru_cache(maxsize=256)
def wrapped(text: str, room: float, size: float) -> tuple[str, ...]:
    """Words are measured one by one, since most of them come again and again."""
    lines: list[str] = []
    space = text_width(" ", size)
    for paragraph in text.split("\n"):
        lines.append("")
        width = 0.0
        for word in paragraph.split(" "):
            width += text_width(word, size) + (space if lines[-1] else 0)
            if lines[-1] and width > room:
                lines.append(word)
                width = text_width(word, size)
            else:
                lines[-1] = f"{lines[-1]} {word}" if lines[-1] else word
    return tuple(lines)


def draw_heading(painter: QPainter, rect: QRectF, title: str, note: str, theme: Theme) -> None:
    """Where room is short the type shrinks; then the note loses words, or goes."""
    y, room = rect.center().y(), rect.width() - 8
    size = next((s for s in (BODY, BODY - 1) if text_width(title, s, True) <= room), SMALL)
    box = draw_text(
        painter, QPointF(rect.left() + 8, y), title, theme.ink, size, bold=True, room=room
    )
    room, words = rect.right() - box.right() - 12, note.split()
    starts = (" ".join(words[:k]) + "…" for k in range(len(words) - 1, 1, -1))
    forms = (note, *(start for start in starts if len(start) > 12))
    if note := next((form for form in forms if text_width(form, SMALL - 2) <= room), ""):
        size = SMALL if text_width(note) <= room else SMALL - 2
        draw_text(painter, QPointF(rect.right() - 2, y), note, theme.muted, size, RIGHT)


def draw_notice(painter: QPainter, rect: QRectF, text: str, theme: Theme) -> None:
    """What a view says in place of a picture."""
    draw_paragraph(painter, rect.adjusted(16, 4, -16, -4), text, theme.muted)


def plain_tooltip(text: str) -> str:
    """`text` wrapped so that Qt cannot take a user's label for HTML."""
    return f"<qt style='white-space:pre'>{html.escape(text)}</qt>" if text else ""


def menu_text(text: str) -> str:
    """`text` with no `&` taken for a mnemonic."""
    return text.replace("&", "&&")
