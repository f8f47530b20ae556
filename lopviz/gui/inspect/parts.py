"""The choice of a sector, and a band of figures, which the pages share."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import (
    QComboBox,
    QCompleter,
)

from lopviz.analysis.headline import Fact
from lopviz.gui.canvas.view import Band
from lopviz.gui.widgets.text import draw_text, wrapped
from lopviz.gui.widgets.theme import BODY, SMALL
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
    return [elide(label, 90) + f" ({code})" * (code not in ("", label)) for label, code in pairs]


class Facts(Band):
    """Figures side by side, each with a remark below it."""

    title = "Findings"

    def __init__(self) -> None:
        super().__init__(66)
        self.facts: Sequence[Fact] = ()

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
