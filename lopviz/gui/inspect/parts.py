"""Small parts that the pages and dialogs share."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QComboBox,
    QCompleter,
    QLabel,
    QSizePolicy,
    QWidget,
)

from lopviz.analysis.headline import Fact
from lopviz.gui.canvas.view import Band
from lopviz.gui.widgets.text import draw_text, text_width, wrapped
from lopviz.gui.widgets.theme import BODY, SMALL, look
from lopviz.problem import Problem
from lopviz.text import elide


class SectorBox(QComboBox):
    """A choice of sector, in which typing any part of a name or code finds it."""

    def __init__(self, name: str) -> None:
        super().__init__(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.setAccessibleName(name)
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(10)
        completer, line = self.completer(), self.lineEdit()
        assert completer is not None and line is not None
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
        line.setPlaceholderText(name)
        self._line = line
        self._problem: Problem | None = None
        self.currentIndexChanged.connect(self._show_start)

    def list_sectors(self, problem: Problem | None) -> None:
        if problem is not self._problem:
            self._problem = problem
            self.clear()
            self.addItems([] if problem is None else sector_names(problem))
            self.setCurrentIndex(-1)

    @property
    def node(self) -> int | None:
        """None unless the text is a sector's."""
        index, text = self.currentIndex(), self.currentText()
        if index < 0 or self.itemText(index) != text:  # a completion sets the text first
            index = self.findText(text)
        return index if index >= 0 else None

    def _show_start(self) -> None:
        self._line.setCursorPosition(0)


def sector_names(problem: Problem) -> list[str]:
    codes = problem.codes or [""] * problem.n
    pairs = zip(problem.labels, codes, strict=True)
    return [
        elide(label, 90) if code in ("", label) else f"{elide(label, 90)} ({code})"
        for label, code in pairs
    ]


def make_room(dialog: QWidget) -> None:
    """Qt lets the wrapped text of a dialog squeeze its controls, where the dialog should grow."""
    if (layout := dialog.layout()) is not None:
        layout.activate()
        needed = layout.totalMinimumHeightForWidth(dialog.width())
        dialog.resize(dialog.width(), max(dialog.height(), needed))


class Refusal(QLabel):
    """Why a dialog cannot do as it was asked. It is hidden while there is no reason."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setStyleSheet(f"background: {look().theme.warning.name()}; padding: 6px")
        self.hide()

    def say(self, reason: object) -> None:
        self.setText(str(reason))
        self.setVisible(bool(self.text()))
        make_room(self.window())


class Notes(Band):
    """Two lines of notes below a page. The tooltip has them all, and whole."""

    title = "Notes"

    def __init__(self) -> None:
        super().__init__(30)
        self.notes: Sequence[str] = ()

    def show_notes(self, notes: Sequence[str]) -> None:
        self.notes = notes
        self.setAccessibleDescription(" ".join(notes))
        self.update()

    def tooltip(self, at: QPointF) -> str:
        return "\n".join(wrapped("\n".join(self.notes), 760, SMALL)[:45])

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        theme, room = self.theme, rect.width() - 12
        painter.fillRect(rect, theme.window)
        first, *rest = wrapped(" ".join(self.notes), room, SMALL)
        more = " Hover here for all." if len(rest) > 1 else ""
        draw_text(painter, QPointF(6, 7), first, theme.ink, room=room + 1)
        left = room - text_width(more)
        box = draw_text(painter, QPointF(6, 22), " ".join(rest), theme.ink, room=left + 1)
        draw_text(painter, QPointF(box.right() + 4, 22), more.strip(), theme.muted)


class Facts(Band):
    """Figures side by side, each with a remark below it."""

    title = "Findings"

    def __init__(self) -> None:
        super().__init__(66)
        self.facts: Sequence[Fact] = ()
        self._below: QWidget | None = None

    def put_below_last(self, widget: QWidget) -> None:
        """Have `widget` cover the end of the third remark, so that its coming moves nothing."""
        self._below = widget
        widget.setParent(self)
        widget.hide()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._below is not None:
            left, height = 2 * self.width() // 3 + 3, self._below.sizeHint().height()
            self._below.setGeometry(left, self.height() - height, self.width() - left, height)

    def show_facts(self, *facts: Fact) -> None:
        self.facts = facts
        self.setAccessibleDescription(" ".join(f"{n}: {v}. {r}" for n, v, r in facts))
        self.update()

    def tooltip(self, at: QPointF) -> str:
        if not self.facts:
            return ""
        share = at.x() * self.scale / self.width()
        name, value, remark = self.facts[min(int(share * len(self.facts)), len(self.facts) - 1)]
        return "\n".join([f"{name}: {value}", *wrapped(remark, 520, SMALL)[:30]]).strip()

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        theme, width = self.theme, rect.width() / max(len(self.facts), 1)
        for k, (name, value, remark) in enumerate(self.facts):
            left, room = k * width + 10, width - 18
            painter.fillRect(QRectF(k * width, 5, 1, rect.height() - 10), theme.faint)
            x = (
                draw_text(painter, QPointF(left, 12), name, theme.muted, SMALL, room=room).right()
                + 7
            )
            draw_text(
                painter, QPointF(x, 11), value, theme.ink, BODY, bold=True, room=left + room - x
            )
            lines = wrapped(remark, room, SMALL - 1)
            for line, text in enumerate([*lines[:2], " ".join(lines[2:])]):
                at = QPointF(left, 29 + 13.5 * line)
                draw_text(painter, at, text, theme.muted, SMALL - 1, room=room + 1)
