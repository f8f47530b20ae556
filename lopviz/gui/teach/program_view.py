"""The linear program of a run, written out with the sizes of its instance."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from lopviz.gui.canvas.view import View
from lopviz.gui.widgets.text import draw_text, text_width
from lopviz.gui.widgets.theme import BODY
from lopviz.text import count
from lopviz.trace.trace import Trace

_SIZE = 22
_WIDE = 620  # from this width on, a remark stands beside its formula and not below it


class _Line(NamedTuple):
    step: int  # from which on it is shown
    lead: str
    formula: str  # with _ before a subscript
    remark: str


def _lines(trace: Trace) -> list[_Line]:
    n, arcs = trace.problem.n, len(trace.problem.arcs)
    if trace.components:
        return [
            _Line(1, "maximise", "Σ c_a x_a", "the weight that is kept"),
            _Line(1, "subject to", "0 ≤ x_a ≤ 1", f"for each of the {count(arcs, 'arc')}"),
            _Line(2, "", "x(C) ≤ |C| − 1", "for every dicycle C"),
            _Line(3, "and", "x_a is 0 or 1", "which the LP leaves out"),
        ]
    triangles = count(2 * math.comb(n, 3), "dicycle")
    return [
        _Line(1, "maximise", "Σ c_ij x_ij", "c counts if i stands before j"),
        _Line(
            1, "subject to", "x_ij + x_ji = 1", f"for each of the {count(math.comb(n, 2), 'pair')}"
        ),
        _Line(1, "", "0 ≤ x_ij ≤ 1", "the cube"),
        _Line(2, "", "x_ij + x_jk + x_ki ≤ 2", f"for all {triangles} on three nodes"),
        _Line(3, "and", "x_ij is 0 or 1", "which the LP leaves out"),
    ]


class ProgramView(View):
    """Step 1 is the cube, step 2 adds the dicycles, and step 3 asks for whole numbers."""

    title = "The program"

    def __init__(self) -> None:
        super().__init__()
        self._lines: list[_Line] = []
        self._step = 1

    def set_program(self, trace: Trace, step: int | None) -> None:
        self._lines, self._step = _lines(trace), step or 3
        meaning = "the arc a is kept" if trace.components else "i stands before j"
        self.set_note(f"x = 1 if {meaning}")
        self.update()

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        theme, wide = self.theme, rect.width() >= _WIDE
        pitch = min((rect.height() - 8) / max(len(self._lines), 1), 80)
        left = max(10, (rect.width() - 690) / 2 if wide else (rect.width() - 330) / 2)
        size = _SIZE if wide else _SIZE - 2
        for k, line in enumerate(self._lines):
            if line.step > self._step:
                break
            y = (k + (0.5 if wide else 0.36)) * pitch
            colour = {1: theme.ink, 2: theme.dicycle, 3: theme.best}[line.step]
            draw_text(painter, QPointF(left, y), line.lead, theme.ink, BODY + 2)
            _draw_formula(painter, QPointF(left + 98, y), line.formula, colour, size)
            at = QPointF(left + 350, y) if wide else QPointF(left + 98, y + 25)
            size_of_remark = BODY + 2 if wide else BODY - 1
            draw_text(
                painter, at, line.remark, theme.muted, size_of_remark, room=rect.right() - at.x()
            )


def _draw_formula(
    painter: QPainter, at: QPointF, formula: str, colour: QColor, size: float
) -> None:
    x = at.x()
    for k, piece in enumerate(re.split(r"_([a-z]+)", formula)):
        own, drop = (round(0.7 * size), 0.3 * size) if k % 2 else (size, 0)
        draw_text(painter, QPointF(x, at.y() + drop), piece, colour, own)
        x += text_width(piece, own) + 1
