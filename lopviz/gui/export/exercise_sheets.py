"""Exercise sheets and their key, as PDFs for a printer without colour."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import replace

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter

from lopviz.files import StrPath, write_atomically
from lopviz.gui.canvas.diagram import Frame
from lopviz.gui.canvas.figures import Pdf
from lopviz.gui.canvas.marks import draw_key
from lopviz.gui.export.drawing import Drawing
from lopviz.gui.export.names import PAPERS
from lopviz.gui.teach.sketch import Sketch, draw_sketch
from lopviz.gui.widgets.text import CENTRE, RIGHT, draw_text, wrapped
from lopviz.gui.widgets.theme import BODY, LIGHT, SMALL, pen
from lopviz.teaching.exercise import LABELS, Exercise
from lopviz.teaching.exercise_text import BLANKS, SETTING, TASKS, answers, arc_text, x_text

_INK = replace(LIGHT, forward=LIGHT.ink, backward=LIGHT.muted)
_MARGIN = 56  # 15 mm
_TEXT, _LEADING = BODY - 1, 1.3
_ROW, _BLANK = 21, 30  # heights
_KEY_INDENT = 22
_ABOUT_THE_KEY = (
    "Each sheet lists every violated dicycle, every lightest set of arcs and every optimal order. "
    "A student branches on one of the arcs. Other charges with the same sum are right too."
)


class _Paper:
    """The pages of a PDF, which are filled from the top down."""

    painter: QPainter

    def __init__(self, paper: str, title: str) -> None:
        size = QSizeF(*PAPERS[paper]) * 96 / 25.4
        self.pdf = Pdf(size, title)
        self.close = self.pdf.close
        self._whole = QRectF(QPointF(), size).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
        self.left = QRectF()  # the room that is left on the page

    def turn(self) -> None:
        self.painter, self.left = self.pdf.new_page(), QRectF(self._whole)

    def take(self, height: float) -> QRectF:
        box = QRectF(self.left.left(), self.left.top(), self.left.width(), height)
        self.left.setTop(box.bottom())
        return box

    def line(self, text: str, size: int = _TEXT, bold: bool = False, indent: float = 0) -> QRectF:
        box = self.take(_LEADING * size)
        at = QPointF(box.left() + indent, box.center().y())
        draw_text(self.painter, at, text, _INK.ink, size, bold=bold)
        return box

    def paragraph(self, text: str, size: int = _TEXT) -> None:
        for line in wrapped(text, self._whole.width(), size):
            self.line(line, size)

    def rule(self, left: float, right: float, y: float) -> None:
        self.painter.setPen(pen(_INK.muted, 0.6))
        self.painter.drawLine(QLineF(left, y, right, y))


def sheets_and_key(exercises: Sequence[Exercise], seed: int, paper: str) -> Drawing[bytes]:
    """Draw the two files. Only the key names the seed, from which anyone could make it again."""
    with closing(_Paper(paper, "Exercise sheets")) as sheets:
        for done, exercise in enumerate(exercises):
            _draw_sheet(sheets, exercise)
            yield 0.8 * done / len(exercises)
        yield sheets.pdf.finish()
    with closing(_Paper(paper, "Key to the exercise sheets")) as key:
        key.turn()
        key.line(f"Key to the exercise sheets of seed {seed}", 20, bold=True)
        key.paragraph(_ABOUT_THE_KEY, SMALL)
        for done, exercise in enumerate(exercises):
            _draw_answers(key, exercise)
            yield 0.8 + 0.2 * done / len(exercises)
        yield key.pdf.finish()


def write_both(drawn: Iterable[bytes], sheets: StrPath, key: StrPath) -> None:
    """Neither file is replaced unless both can be written, so that they always belong together."""
    with write_atomically(sheets) as first, write_atomically(key) as second:
        for stream, content in zip((first, second), drawn, strict=True):
            stream.write(content)
            stream.flush()


def _draw_sheet(paper: _Paper, exercise: Exercise) -> None:
    paper.turn()
    box = paper.line(f"Cut, bound and branch: sheet {exercise.number}", 20, bold=True)
    _draw_blanks(paper, box.adjusted(0.62 * box.width(), 0, 0, 0), {"Name": 1})
    paper.take(8)
    paper.paragraph(SETTING)
    _draw_digraphs(paper.painter, paper.take(296), exercise)
    _draw_table(paper, exercise)
    spare = paper.left.height() - _BLANK * sum(map(len, BLANKS))
    for text in TASKS.values():
        spare -= _LEADING * (BODY + _TEXT * len(wrapped(text, paper.left.width(), _TEXT)))
    for (title, text), lines in zip(TASKS.items(), BLANKS, strict=True):
        paper.take(max(spare / len(TASKS), 4))
        paper.line(title, BODY, bold=True)
        paper.paragraph(text)
        for blanks in lines:
            _draw_blanks(paper, paper.take(_BLANK), blanks)


def _draw_digraphs(painter: QPainter, box: QRectF, exercise: Exercise) -> None:
    weighted = Sketch(LABELS, exercise.places, exercise.weights)
    point = replace(weighted, weights=dict.fromkeys(exercise.weights, 1), values=exercise.early)
    for k, (title, sketch) in enumerate((("The weights", weighted), ("The point P", point))):
        half = QRectF(box.left() + k * box.width() / 2, box.top(), box.width() / 2, box.height())
        draw_text(painter, half.topLeft() + QPointF(0, 20), title, _INK.ink, _TEXT, bold=True)
        draw_sketch(painter, Frame.fit(half.adjusted(0, 12, 0, -24), 7, 1.2), sketch, _INK)
    samples = [("arrow", _INK.ink, "x = 1"), ("dashed", _INK.ink, "x = ½")]
    if 0 in exercise.early.values():
        samples.append(("dotted", _INK.backward, "x = 0"))
    draw_key(painter, QRectF(box.center().x() + 60, box.bottom() - 24, 280, 16), samples, _INK)


def _draw_table(paper: _Paper, exercise: Exercise) -> None:
    arcs = exercise.weights
    rows = {
        "Arc": [arc_text(arc) for arc in arcs],
        "Weight": [str(weight) for weight in arcs.values()],
        "x in P": [x_text(exercise.early[arc]) for arc in arcs],
        "x in Q": [x_text(exercise.late[arc]) for arc in arcs],
    }
    for name, cells in rows.items():
        box = paper.take(_ROW)
        y, pitch = box.center().y(), (box.width() - 60) / len(cells)
        draw_text(paper.painter, QPointF(box.left(), y), name, _INK.ink, _TEXT, bold=True)
        for k, cell in enumerate(cells):
            at = QPointF(box.left() + 60 + (k + 0.5) * pitch, y)
            draw_text(paper.painter, at, cell, _INK.ink, _TEXT, CENTRE, bold=name == "Arc")
        paper.rule(box.left(), box.right(), box.bottom())


def _draw_blanks(paper: _Paper, box: QRectF, blanks: Mapping[str, int]) -> None:
    left, unit = box.left(), (box.width() + 12) / max(sum(blanks.values()), 1)
    for name, share in blanks.items():
        words = draw_text(paper.painter, QPointF(left, box.bottom() - 7), name, _INK.muted, SMALL)
        left += share * unit
        paper.rule(words.right() + 5, left - 12, box.bottom() - 1)


def _draw_answers(paper: _Paper, exercise: Exercise) -> None:
    """A sheet's answers stay on one page. A line that runs on is indented."""
    room, size = paper.left.width() - 2 * _KEY_INDENT, SMALL
    parts = [(task, wrapped(text, room, size)) for task, text in answers(exercise)]
    height = 16 + _LEADING * (BODY + size * sum(len(lines) for _, lines in parts)) + 3 * len(parts)
    if height > paper.left.height():
        paper.turn()
    gap = paper.take(16)
    paper.rule(gap.left(), gap.right(), gap.center().y() + 2)
    paper.line(f"Sheet {exercise.number}", BODY, bold=True)
    for task, lines in parts:
        paper.take(3)
        at = paper.left.topLeft() + QPointF(10, _LEADING * size / 2)
        draw_text(paper.painter, at, task, _INK.ink, size, RIGHT, bold=True)
        for k, line in enumerate(lines):
            paper.line(line, size, indent=_KEY_INDENT * (2 if k else 1))
