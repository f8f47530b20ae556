"""A cell for each round. A long run has the cells near the cursor, above a strip of all of it."""

from __future__ import annotations

import math
from array import array

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QWidget

from lopviz.gui.canvas.gestures import Gestures
from lopviz.gui.state.model import Model
from lopviz.gui.views.base import ModelView
from lopviz.gui.views.tree.marks import OUTCOME_WORDS, draw_outcome
from lopviz.gui.widgets.text import CENTRE, draw_text, text_width
from lopviz.gui.widgets.theme import SMALL, family_glyph, pen
from lopviz.layout.thinning import telling_kinds
from lopviz.polyhedra.families import family_name
from lopviz.text import count
from lopviz.trace.events import Outcome
from lopviz.trace.trace import Summary, Trace

_NARROWEST, _WIDEST = 17.0, 28.0  # a cell
_STRIP = 8.0
_BLANKS = 6
_KEY = 130.0  # the room that the cells leave for the key


def _meaning(summary: Summary) -> str:
    return f"{family_name(summary.family)}s" if summary.family else OUTCOME_WORDS[summary.outcome]


class TimelineView(ModelView):
    """The rounds as cells, marked by what was cut. Pressing or dragging moves the cursor.

    After the known rounds come blank cells that fade out, however many rounds are left.
    """

    title = "Timeline"
    scrubbed = Signal()  # the user moved the cursor here

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self._forget()
        self._cells = self._strip = QRectF()
        self._pitch = _WIDEST
        self._on_strip = False
        gestures = Gestures(self)
        gestures.pressed.connect(self._press)
        gestures.double_clicked.connect(self._press)
        gestures.dragged.connect(self._scrub)
        gestures.zoomed.connect(self._wheel)
        model.trace_changed.connect(self._forget)
        model.grew.connect(self.invalidate)

    def _forget(self) -> None:
        self._first = 0
        self._undecided: int | None = None
        self._families = [""]
        self._kinds = array("h")  # for each round, an index into `_families`

    def follow(self) -> None:
        trace, known = self.model.trace, self.model.known
        del self._kinds[known:]
        for summary in trace.summaries[len(self._kinds) : known] if trace else ():
            if summary.family not in self._families:
                self._families.append(summary.family)
            self._kinds.append(self._families.index(summary.family))
        self._undecided = self._round_without_sign()
        self.setAccessibleDescription(f"Round {self.model.cursor + 1}")

    def follow_beat(self) -> None:
        if self._round_without_sign() != self._undecided:
            self.invalidate()

    def _round_without_sign(self) -> int | None:
        """The latest round does not give away what it will find while it stands at its point."""
        model = self.model
        latest = not model.looks_ahead and model.known == model.cursor + 1
        return model.cursor if latest and model.decided < model.cursor else None

    def _colour(self, family: str) -> QColor:
        return self.theme.family(family) if family else self.theme.faint

    def cell(self, index: int) -> QRectF:
        left = self._cells.left() + (index - self._first) * self._pitch
        return QRectF(round(left), self._cells.top(), round(self._pitch) - 2, self._cells.height())

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        trace, cursor, theme = self.model.trace, self.model.cursor, self.theme
        rounds = len(self._kinds)
        if trace is None or not rounds:
            return
        key = _KEY if rect.width() > 3 * _KEY else 0
        self._cells, self._strip = rect.adjusted(3, 4, -6 - key, -4), QRectF()
        rounds += 0 if self.model.knows_end else 1
        shown = min(rounds, max(1, int(self._cells.width() / _NARROWEST)))
        if shown < rounds:
            shown = max(1, int(self._cells.width() / 24))
            self._strip = QRectF(3, rect.bottom() - _STRIP - 2, rect.width() - 9, _STRIP)
            self._cells.adjust(0, -2, 0, -_STRIP - 2)
        if not self._first <= cursor < self._first + shown:
            self._first = cursor - shown // 4
        self._first = max(0, min(self._first, rounds - shown))
        self._pitch = min(self._cells.width() / shown, _WIDEST)
        if not self.model.knows_end:
            self._paint_blanks(painter)
        for index in range(self._first, min(self._first + shown, len(self._kinds))):
            if index != self._undecided:
                self._paint_sign(painter, self.cell(index), trace.summaries[index], index <= cursor)
        self._paint_key(painter, trace, rect)
        painter.setPen(pen(theme.ink, 2.4))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRoundedRect(self.cell(cursor).adjusted(-1, -1, 1, 1), 2, 2)
        if shown < rounds:
            self._paint_strip(painter, shown)

    def _paint_sign(self, painter: QPainter, box: QRectF, summary: Summary, past: bool) -> None:
        theme, colour = self.theme, self._colour(summary.family)
        pale = theme.tint(colour, 0.25 if summary.family else 0.5)
        painter.fillRect(box, colour if past else pale)
        if summary.family:
            ink, sign = theme.panel if past else colour, family_glyph(summary.family)
            draw_text(painter, box.center(), sign, ink, SMALL + 1, CENTRE, bold=True)
        else:
            draw_outcome(painter, box.center(), 4.5, summary.outcome, theme, ghost=not past)

    def _paint_key(self, painter: QPainter, trace: Trace, rect: QRectF) -> None:
        """Name the signs from the right end on, the latest first, as far as there is room."""
        last = len(self._kinds) - 1 + (0 if self.model.knows_end else _BLANKS)
        left, right = min(self.cell(last).right(), self._cells.right()) + 8, rect.right() - 10
        signs: dict[str, Summary] = {}
        for index in range(self.model.cursor, self._first - 1, -1):
            if index != self._undecided:
                signs.setdefault(_meaning(trace.summaries[index]), trace.summaries[index])
        y = self._cells.center().y()
        for words, summary in signs.items():
            if (start := right - text_width(words) - 20) < left:
                break
            draw_text(painter, QPointF(start + 20, y), words, self.theme.muted)
            if summary.family:
                sign, colour = family_glyph(summary.family), self._colour(summary.family)
                draw_text(painter, QPointF(start + 9, y), sign, colour, SMALL, CENTRE, bold=True)
            else:
                draw_outcome(painter, QPointF(start + 9, y), 4, summary.outcome, self.theme)
            right = start - 10

    def _paint_blanks(self, painter: QPainter) -> None:
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for k in range(_BLANKS):
            if (cell := self.cell(len(self._kinds) + k)).right() <= self._cells.right() + 1:
                painter.setPen(pen(self.theme.tint(self.theme.muted, 0.4 * (1 - k / _BLANKS))))
                painter.drawRect(cell.adjusted(0.5, 0.5, -0.5, -0.5))

    def _paint_strip(self, painter: QPainter, shown: int) -> None:
        strip, kinds = self._strip, np.array(self._kinds)
        bins = max(1, min(len(kinds), int(strip.width() / 4)))
        shows = telling_kinds(kinds, bins)
        starts = np.flatnonzero(np.diff(shows, prepend=-1)).tolist()
        colours = [self.theme.tint(self._colour(f), 0.6 if f else 1) for f in self._families]
        step = strip.width() / bins
        for start, end in zip(starts, [*starts[1:], bins], strict=True):
            part = QRectF(
                strip.left() + start * step, strip.top() + 1, (end - start) * step, _STRIP - 2
            )
            painter.fillRect(part, colours[shows[start]])
        step = strip.width() / len(kinds)
        painter.setPen(pen(self.theme.ink, 1.2))
        painter.drawRect(
            QRectF(strip.left() + self._first * step, strip.top(), shown * step, _STRIP)
        )
        x = strip.left() + (self.model.cursor + 0.5) * step
        painter.fillRect(QRectF(x - 1.5, strip.top() - 1, 3, _STRIP + 2), self.theme.ink)

    def _is_strip(self, at: QPointF) -> bool:
        return not self._strip.isNull() and at.y() > self._cells.bottom() + 1

    def _is_key(self, at: QPointF) -> bool:
        return at.x() > self._cells.right() + 6 and not self._is_strip(at)

    def _round_at(self, at: QPointF, on_strip: bool) -> int:
        if on_strip:
            return math.floor(
                (at.x() - self._strip.left()) / self._strip.width() * len(self._kinds)
            )
        return self._first + math.floor((at.x() - self._cells.left()) / self._pitch)

    def tooltip(self, at: QPointF) -> str:
        index = self._round_at(at, self._is_strip(at))
        if self.model.trace is None or index < 0 or self._is_key(at):
            return ""
        if index >= self.model.known:
            return "" if self.model.knows_end else "Not reached yet. Click to jump ahead."
        if index == self._undecided:
            return f"Round {index + 1:,}"
        summary = self.model.trace.summaries[index]
        what = OUTCOME_WORDS[summary.outcome]
        if summary.outcome is Outcome.CUT and summary.family:
            what = f"{count(summary.added, family_name(summary.family))} added"
        return f"Round {index + 1:,}: {what}"

    def _press(self, at: QPointF) -> None:
        self._on_strip = self._is_strip(at)
        if not self._is_key(at):
            self._scrub(at)

    def _scrub(self, at: QPointF) -> None:
        self.scrubbed.emit()
        self.model.set_cursor(self._round_at(at, self._on_strip and not self._strip.isNull()))

    def _wheel(self, at: QPointF, factor: float) -> None:
        if factor != 1:
            self.scrubbed.emit()
            self.model.set_cursor(self.model.cursor + (1 if factor < 1 else -1))
