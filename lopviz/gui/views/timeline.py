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
from lopviz.gui.widgets.text import CENTRE, draw_text
from lopviz.gui.widgets.theme import SMALL, family_glyph, pen
from lopviz.layout.thinning import telling_kinds
from lopviz.polyhedra.families import family_name
from lopviz.text import count
from lopviz.trace.events import Outcome

_NARROWEST, _WIDEST = 17.0, 28.0  # a cell
_STRIP = 8.0
_BLANKS = 6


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
        self._families = [""]
        self._kinds = array("h")  # for each round, an index into `_families`

    def follow(self) -> None:
        trace, known = self.model.trace, self.model.known
        del self._kinds[known:]
        for summary in trace.summaries[len(self._kinds) : known] if trace else ():
            if summary.family not in self._families:
                self._families.append(summary.family)
            self._kinds.append(self._families.index(summary.family))
        self.setAccessibleDescription(f"Round {self.model.cursor + 1}")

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
        self._cells, self._strip = rect.adjusted(3, 4, -6, -4), QRectF()
        rounds += 0 if self.model.knows_end else 1
        shown = min(rounds, max(1, int(self._cells.width() / _NARROWEST)))
        if shown < rounds:
            shown = max(1, int(self._cells.width() / 24))
            self._strip = QRectF(3, rect.bottom() - _STRIP - 2, self._cells.width(), _STRIP)
            self._cells.adjust(0, -2, 0, -_STRIP - 2)
        if not self._first <= cursor < self._first + shown:
            self._first = cursor - shown // 4
        self._first = max(0, min(self._first, rounds - shown))
        self._pitch = min(self._cells.width() / shown, _WIDEST)
        if not self.model.knows_end:
            self._paint_blanks(painter)
        for index in range(self._first, min(self._first + shown, len(self._kinds))):
            summary, cell, past = trace.summaries[index], self.cell(index), index <= cursor
            colour = self._colour(summary.family)
            painter.fillRect(
                cell, colour if past else theme.tint(colour, 0.25 if summary.family else 0.5)
            )
            if summary.family:
                ink, sign = theme.panel if past else colour, family_glyph(summary.family)
                draw_text(painter, cell.center(), sign, ink, SMALL + 1, CENTRE, bold=True)
            else:
                draw_outcome(painter, cell.center(), 4.5, summary.outcome, theme, ghost=not past)
        painter.setPen(pen(theme.ink, 2.4))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRoundedRect(self.cell(cursor).adjusted(-1, -1, 1, 1), 2, 2)
        if shown < rounds:
            self._paint_strip(painter, shown)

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

    def _round_at(self, at: QPointF, on_strip: bool) -> int:
        if on_strip:
            return math.floor(
                (at.x() - self._strip.left()) / self._strip.width() * len(self._kinds)
            )
        return self._first + math.floor((at.x() - self._cells.left()) / self._pitch)

    def tooltip(self, at: QPointF) -> str:
        index = self._round_at(at, self._is_strip(at))
        if self.model.trace is None or index < 0:
            return ""
        if index >= self.model.known:
            return "" if self.model.knows_end else "Not reached yet. Click to jump ahead."
        summary = self.model.trace.summaries[index]
        what = OUTCOME_WORDS[summary.outcome]
        if summary.outcome is Outcome.CUT and summary.family:
            what = f"{count(summary.added, family_name(summary.family))} added"
        return f"Round {index + 1:,}: {what}"

    def _press(self, at: QPointF) -> None:
        self._on_strip = self._is_strip(at)
        self._scrub(at)

    def _scrub(self, at: QPointF) -> None:
        self.scrubbed.emit()
        self.model.set_cursor(self._round_at(at, self._on_strip and not self._strip.isNull()))

    def _wheel(self, at: QPointF, factor: float) -> None:
        if factor != 1:
            self.scrubbed.emit()
            self.model.set_cursor(self.model.cursor + (1 if factor < 1 else -1))
