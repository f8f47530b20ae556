"""What all figures for print share: a title, a named row for each sector, notes and a source."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from lopviz.bands import Bands
from lopviz.gui.inspect.printing.type import (
    BLACK,
    LEADING,
    MM,
    lines_of,
    missing_fonts,
    width_of,
    write,
)
from lopviz.gui.widgets.text import CENTRE, RIGHT
from lopviz.gui.widgets.theme import LIGHT, pen
from lopviz.layout.axis import Axis, ticks
from lopviz.problem import Floats
from lopviz.trace.figure_options import FigureOptions

RULE = QColor("#c4c4c4")
GREY = replace(LIGHT, forward=BLACK, backward=BLACK)
_EDGE = 1 * MM
_PAGE_MM = 250  # the height of the text on an A4 page
_ROWS_MM = 190  # what the title, the legend and the notes leave of that


class Figure:
    """A subclass gives its texts, and paints `body`, which lies right of the labels.

    The height follows from the width: a label that is too long gets more lines, and a higher row.
    With `even_rows`, which keep a diagonal straight, all rows are higher. Where a page has no room
    for that, the labels give way to each other, and a stroke leads from each to its row.
    """

    head_lines = 1.4  # above the rows
    foot_lines = 4.0  # below them, for the legend
    label_share = 0.42  # of the width, at most
    even_rows = False

    def __init__(
        self,
        options: FigureOptions,
        subtitle: str,
        rows: Sequence[tuple[str, str]],
        notes: Sequence[str],
        strong: Collection[int] = (),
    ) -> None:
        """Each of `rows` is a label and its number. The `strong` ones are bold."""
        self.options, self.theme = options, GREY if options.grey else LIGHT
        self.rows, self.strong = rows, strong
        self.width = options.width_mm * MM
        self.size = size = 80 if len(rows) <= 25 and options.width_mm > 120 else 70
        if len(rows) > 45 or options.width_mm < 100:
            self.size = size = 60
        self.line = LEADING * size
        room, small = self.width - 2 * _EDGE, max(size, 65)
        source = f"Source: {options.source}" if options.source else ""
        self._texts: list[tuple[float, str, int, bool]] = []
        y = self._set(options.title or "", _EDGE, room, 95, bold=True)
        y = self._set(subtitle, y + 15, room, small + 5)
        self._indent = max(width_of(tag, size, True) for _, tag in rows) + size
        widest = max(width_of(label, size, k in strong) for k, (label, _) in enumerate(rows))
        names = min(widest + 5, self.label_share * room - self._indent)
        self._labels = [
            lines_of(label, names, size, k in strong) for k, (label, _) in enumerate(rows)
        ]
        left, top = _EDGE + names + self._indent, y + 40 + self.head_lines * self.line
        heights = np.array([size * (len(lines) + LEADING - 1) for lines in self._labels])
        pitch = min(0.75 * (self.width - left) / len(rows), 2.2 * self.line)
        if self.even_rows:
            pitch = float(max(pitch, heights.mean(), min(heights.max(), _ROWS_MM * MM / len(rows))))
        row_heights = np.full(len(rows), pitch) if self.even_rows else np.maximum(heights, pitch)
        self.edges: Floats = top + np.append(0, row_heights.cumsum())
        self.middles: Floats = (self.edges[1:] + self.edges[:-1]) / 2
        self._levels = top + _set_apart(heights, pitch) if self.even_rows else self.middles
        shift = float(np.abs(self._levels - self.middles).max())
        self._leader = 0.0 if shift < 0.1 * pitch else min(2 * size + 0.5 * shift, 0.06 * room)
        left += self._leader
        self.body = QRectF(left, top, self.width - _EDGE - left, float(row_heights.sum()))
        y = self.body.bottom() + self.foot_lines * self.line + 30
        y = self._set(" ".join(filter(None, notes)), y, room, small)
        self.height = self._set(source, y + 15, room, small) + _EDGE

    def _set(self, text: str, top: float, room: float, size: int, bold: bool = False) -> float:
        """Keep a paragraph for painting, and return where it ends."""
        for line in lines_of(text, room, size, bold):
            self._texts.append((top + LEADING * size / 2, line, size, bold))
            top += LEADING * size
        return top

    @property
    def warnings(self) -> list[str]:
        """What the author should know before the figure goes into a paper."""
        options = self.options
        texts = options.title or "", options.unit or "", options.source or ""
        said = [missing_fonts([*(label for label, _ in self.rows), *texts])]
        if (height := self.height / MM) > _PAGE_MM:
            said.append(
                f"With every label whole the figure is {height:,.0f} mm high, which is more than "
                "most pages take; make it wider, or put sectors into groups."
            )
        return list(filter(None, said))

    def paint(self, painter: QPainter) -> None:
        for y, line, size, bold in self._texts:
            write(painter, _EDGE, y, line, size, bold=bold)
        size, left = self.size, self.body.left() - self._leader
        for k, lines in enumerate(self._labels):
            y, bold = float(self._levels[k]), k in self.strong
            if self._leader:
                painter.setPen(pen(BLACK, 2.5))
                painter.drawLine(QLineF(left, y, self.body.left(), float(self.middles[k])))
            write(painter, left - 0.4 * size, y, self.rows[k][1], size, RIGHT, bold=bold)
            for at, line in enumerate(lines):
                level = y + (at - (len(lines) - 1) / 2) * size
                write(painter, left - self._indent, level, line, size, RIGHT, bold=bold)
        self.paint_body(painter)

    def paint_body(self, painter: QPainter) -> None:
        raise NotImplementedError

    def rule(self, painter: QPainter, box: QRectF) -> None:
        """A frame, and a line below every fifth row to lead the eye from its label."""
        painter.setPen(pen(RULE, 2.5))
        for y in self.edges[5:-1:5].tolist():
            painter.drawLine(QLineF(box.left(), y, box.right(), y))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(pen(BLACK, 4))
        painter.drawRect(box)

    def scale_places(
        self, painter: QPainter, box: QRectF, n: int, reverse: bool = False, grid: bool = False
    ) -> None:
        """Number the places 1 to `n` above and below `box`."""
        most = max(1, min(n, int(box.width() / (width_of(str(n), self.size) + 1.6 * self.size))))
        for place, label in ticks(Axis(0.5, n + 0.5, whole=True, marked=(1, n)), most):
            share = (place - 0.5) / n
            x = box.left() + (1 - share if reverse else share) * box.width()
            if grid:
                painter.setPen(pen(RULE, 2.5))
                painter.drawLine(QLineF(x, box.top(), x, box.bottom()))
            for y, away in ((box.top(), -1), (box.bottom(), 1)):
                painter.setPen(pen(BLACK, 4))
                painter.drawLine(QLineF(x, y, x, y + 15 * away))
                write(painter, x, y + away * (20 + self.size / 2), label, self.size, CENTRE)

    def ramp(
        self,
        painter: QPainter,
        box: QRectF,
        colours: Sequence[QColor],
        marks: Sequence[tuple[float, str]],
    ) -> None:
        """A legend's bar. Each mark is a share of its length and a label; earlier ones win room."""
        step = box.width() / len(colours)
        for k, colour in enumerate(colours):
            piece = QRectF(box.left() + k * step, box.top(), step + 2, box.height())
            painter.fillRect(piece & box, colour)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(pen(BLACK, 3))
        painter.drawRect(box)
        taken: list[tuple[float, float]] = []
        for share, label in marks:
            x, wide = box.left() + share * box.width(), width_of(label, self.size)
            start = min(x - wide / 2, self.width - _EDGE - wide)
            if all(start > end + 25 or start + wide < begin - 25 for begin, end in taken):
                taken.append((start, start + wide))
                painter.setPen(pen(BLACK, 3))
                painter.drawLine(QLineF(x, box.bottom(), x, box.bottom() + 15))
                write(painter, start, box.bottom() + 22 + self.size / 2, label, self.size)


def _set_apart(heights: Floats, pitch: float) -> Floats:
    """The middles of labels of these heights: clear of each other, and nearest to their rows.

    >>> _set_apart(np.array([4.0, 16.0, 4.0]), 10).tolist()
    [5.0, 15.0, 25.0]
    >>> _set_apart(np.array([16.0, 4.0, 4.0]), 10).tolist()
    [8.0, 18.0, 25.0]
    """
    packed = heights.cumsum() - heights / 2
    wanted = pitch * (np.arange(len(heights)) + 0.5) - packed  # the free room above each label
    # That room cannot shrink from one label to the next. Halfway between pushing labels only down
    # and only up, the largest shift is least.
    above = (np.maximum.accumulate(wanted) + np.minimum.accumulate(wanted[::-1])[::-1]) / 2
    return packed + np.clip(above, 0, max(pitch * len(heights) - heights.sum(), 0))


def bands_note(bands: Sequence[Bands]) -> str:
    """How the bands were found, as a reader of the paper needs it."""
    noise = bands[0].noise
    caveats = dict.fromkeys(caveat for each in bands for caveat in each.caveats)
    method = (
        f"A band is the 5th to 95th percentile position in {noise.samples:,} solves with each "
        f"entry multiplied by exp({noise.size:g}·Z), Z independent standard normal "
        f"(seed {noise.seed})."
    )
    return " ".join([method, *caveats])
