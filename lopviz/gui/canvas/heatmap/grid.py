"""Where a heatmap's cells lie, and its labels around them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from lopviz.gui.canvas.viewport import Viewport
from lopviz.gui.widgets.text import CENTRE, LEFT, RIGHT, draw_texts, elided, text_width
from lopviz.gui.widgets.theme import Theme, pen
from lopviz.problem import Floats

_LEAST, _MOST = 9, 14  # type sizes
_HEAD = 17  # the height of a line of column tags

# By style (muted, size, bold), the lines as `draw_texts` takes them.
_Texts = dict[tuple[bool, int, bool], list[tuple[float, float, str, float]]]


class Cells:
    """The places `first` to `first + span` of a square matrix, across and down, fill `frame`."""

    def __init__(self) -> None:
        self.span, self.first, self.frame = 1.0, QPointF(), QRectF()

    def look_through(self, viewport: Viewport) -> None:
        """Make `frame` the viewport's field, and show the cells that it has panned to."""
        viewport.field = self.frame
        hidden = self.frame.topLeft() - viewport.box.topLeft()
        self.first = QPointF(hidden.x() / self.cell_width, hidden.y() / self.cell_height)

    @property
    def cell_width(self) -> float:
        return self.frame.width() / self.span

    @property
    def cell_height(self) -> float:
        return self.frame.height() / self.span

    def x(self, place: Any) -> Any:
        return self.frame.left() + (place - self.first.x()) * self.cell_width

    def y(self, place: Any) -> Any:
        return self.frame.top() + (place - self.first.y()) * self.cell_height

    def cell(self, row: float, column: float) -> QRectF:
        return QRectF(self.x(column), self.y(row), self.cell_width, self.cell_height)

    def place(self, at: QPointF) -> QPointF:
        """The column and the row, with their fractions, at a point of the picture."""
        across, down = at.x() - self.frame.left(), at.y() - self.frame.top()
        return self.first + QPointF(across / (self.cell_width or 1), down / (self.cell_height or 1))


class Grid(Cells):
    """Cells with labels. Where rows are too close, their names alternate between left and right."""

    def __init__(self, labels: Sequence[str], tags: Sequence[str]) -> None:
        super().__init__()
        self.labels, self.tags = labels, tags
        self._in_rows = tags is labels  # a short form of a name would only repeat it there
        self.both_sides, self.size, self.margin = False, _MOST, 0.0
        self._longest = sorted(self.labels, key=lambda text: -len(text.encode("utf-8", "replace")))

    @property
    def tags(self) -> Sequence[str]:
        """What heads the columns. Tags that are set later, such as ranks, stand in the rows too."""
        return self._tags

    @tags.setter
    def tags(self, tags: Sequence[str]) -> None:
        self._tags, self._in_rows = tags, True
        self._widest_tag = max(tags, key=lambda tag: text_width(tag), default="")

    def _indent(self, size: int) -> float:
        return text_width(self._widest_tag, size) + 5 if self._in_rows else 0

    def fit(self, rect: QRectF, right_is_free: bool) -> None:
        """Share `rect` between the cells and the labels."""
        named = self.tags is not self.labels
        tall = min(max(rect.height() - _HEAD, 8), 64 * self.span)
        for self.both_sides in (False, True) if right_is_free else (False,):
            sides = 1 + self.both_sides
            pitch = min(tall, (1.05 if not named else 0.85) * rect.width()) / self.span
            self.size = int(min(max(sides * pitch - 0.5, _LEAST), _MOST - self.both_sides * 3))
            if pitch >= _LEAST + 1.5:
                break
        self.margin = self._indent(self.size) + 3
        if named:
            wanted = (
                max(text_width(label[:80], self.size) for label in self._longest[:5]) * 1.13 + 8
            )
            spare = (rect.width() - tall) / sides - self.margin
            self.margin += min(wanted, max(spare, rect.width() * (0.4 if sides == 1 else 0.21)))
        wide = max(rect.width() - sides * self.margin, 8)
        if self._column_step(min(wide, tall) / self.span)[0] > 1:
            tall = min(tall, rect.height() - 2 * _HEAD)
        stretch = 1.6 if named else 1.12
        wide, tall = min(wide, 1.12 * max(tall, 8)), max(min(tall, stretch * wide), 8)
        left = rect.left() + self.margin + (rect.width() - sides * self.margin - wide) / 2
        top = rect.top() + _HEAD + max(0, (rect.height() - 2 * _HEAD - tall) / 2)
        self.frame = QRectF(round(left), round(top), round(wide), round(tall))
        self.size = max(_LEAST, min(self.size, int(sides * self.cell_height - 0.5)))

    def _column_step(self, pitch: float) -> tuple[int, int]:
        """How many columns one tag needs, and its type size."""
        for step in (1, 2):
            for size in range(min(self.size + 1, _MOST - 1), _LEAST - 1, -1):
                if text_width(self._widest_tag, size) + 3 <= step * pitch:
                    return step, size
        return math.ceil((text_width(self._widest_tag, _LEAST) + 6) / pitch), _LEAST

    def draw_labels(
        self, painter: QPainter, places: Floats, theme: Theme, strong: Collection[int]
    ) -> None:
        """`places` is indexed by node. The labels of `strong` nodes are bold, and never skipped."""
        texts: _Texts = defaultdict(list)
        ticks = self._label_rows(places, strong, texts) + self._label_columns(places, strong, texts)
        for (muted, size, bold), lines in texts.items():
            draw_texts(painter, lines, theme.muted if muted else theme.ink, size, bold)
        if ticks:
            painter.setPen(pen(theme.muted))
            painter.drawLines(ticks)

    def _label_rows(self, places: Floats, strong: Collection[int], texts: _Texts) -> list[QLineF]:
        size, named, ticks = self.size, self.tags is not self.labels, []
        step = math.ceil((size + 0.5) / self.cell_height - 1e-9)
        indent = self._indent(size)
        room, ys = int(self.margin - indent - 5), self.y(places + 0.5).tolist()
        sides = (self.frame.left(), -1, RIGHT), (self.frame.right(), 1, LEFT)
        for node, side in self._shown(places, self.first.y(), step, self.both_sides, strong):
            (edge, away, align), y, bold = sides[side], ys[node], node in strong
            if self._in_rows:
                tag = edge + 5 * away, y, self.tags[node], align
                texts[named and not bold, size, bold].append(tag)
            if named:
                name = self.labels[node][:200]
                if bold and text_width(name, size) <= room < text_width(name, size, True):
                    bold = False  # whole is better than bold
                line = edge + (5 + indent) * away, y, elided(name, room, size, bold), align
                texts[False, size, bold].append(line)
            if step > 1:
                ticks.append(QLineF(edge, y, edge + 3.5 * away, y))
        return ticks

    def _label_columns(
        self, places: Floats, strong: Collection[int], texts: _Texts
    ) -> list[QLineF]:
        step, size = self._column_step(self.cell_width)
        named, xs, ticks = self.tags is not self.labels, self.x(places + 0.5).tolist(), []
        sides = (self.frame.top(), -1), (self.frame.bottom(), 1)
        for node, side in self._shown(places, self.first.x(), step, step > 1, strong):
            (edge, away), x, bold = sides[side], xs[node], node in strong
            line = x, edge + away * (0.5 * size + 4), self.tags[node], CENTRE
            texts[named and not bold, size, bold].append(line)
            if step > 1:
                ticks.append(QLineF(x, edge, x, edge + 3 * away))
        return ticks

    def _shown(
        self, places: Floats, first: float, step: int, alternate: bool, strong: Collection[int]
    ) -> list[tuple[int, int]]:
        """The nodes to label, each with its side, so that those of one side are `step` apart."""
        rounded = np.rint(places).astype(int)
        inside = (places >= first - 0.35) & (places <= first + self.span - 0.65)
        sides = np.where(rounded % step == 0, 0, -1)
        if alternate:
            step += step % 2
            sides = np.select([rounded % step == 0, rounded % step == step // 2], [0, 1], -1)
        kept = np.zeros(len(places), bool)
        for node in strong:
            if sides[node] < 0:
                near = (sides == 0) & (np.abs(rounded - rounded[node]) < step)
                if not (near & kept).any():
                    sides[near], sides[node] = -1, 0
            kept[node] = True
        return [(int(v), int(sides[v])) for v in np.flatnonzero(inside & (sides >= 0))]
