"""The one chart: curves, dots, bars, polygons and texts in data coordinates, on two axes."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen

from lopviz.gui.canvas.chart_mark import Mark, pieces
from lopviz.gui.canvas.marks import draw_key
from lopviz.gui.widgets.text import CENTRE, LEFT, RIGHT, draw_text, elided, text_width
from lopviz.gui.widgets.theme import SMALL, look, pen
from lopviz.layout.axis import Axis, Tick, ticks
from lopviz.problem import Floats

TYPE = SMALL - 1
_TOP, _RIGHT, _BOTTOM = 19, 14, 21  # the margins; the left one is as wide as its labels
_WIDEST_NAME = 112
_REACH = 10  # how far from a mark the pointer may be
_NO_PEN = QPen(Qt.PenStyle.NoPen)


class Chart:
    """A pyqtgraph plot that a view makes in `paint`, fills with marks, and draws.

        self.chart = chart = Chart(rect, Axis(1, 9, "round", whole=True), Axis(0, 80, grid=True))
        chart.curve(rounds, values, self.theme.ink, name="upper bound")
        chart.draw(painter)

    The plot takes `rect` less the room for labels and the legend, unless `frame` says where it
    lies. Coordinates are arrays or single numbers, broadcast together. A mark with a `name` is in
    the legend. The view keeps its last chart, whose `value_at`, `nearest_x` and `pick` answer
    clicks and tooltips. All text is plain.
    """

    def __init__(
        self, rect: QRectF, x: Axis, y: Axis, frame: QRectF | None = None, x_on_top: bool = False
    ) -> None:
        self._title_below = text_width(x.title, TYPE) > 50  # a short one stands left of the ticks
        top = _TOP + 7 if y.title else _TOP
        bottom = _BOTTOM + 15 if self._title_below else _BOTTOM
        height = max(1.0, rect.height() - top - bottom if frame is None else frame.height())
        most = max(1, round(height / (19 + height / 13)))
        self.rect, self.x, self.y = rect, x, y.widened(most) if y.rounded else y
        left = [] if y.hidden and not y.grid else _elided(ticks(self.y, most))
        if frame is None:
            labels = ["" if self._title_below else x.title]
            labels += [label for _, label in left if not y.hidden]
            width = max(text_width(label, TYPE) for label in labels)
            frame = rect.adjusted(round(width) + 16, top, -_RIGHT, -bottom)
        self.frame = QRectF(frame.topLeft(), frame.size().expandedTo(QSizeF(1, 1)))
        self._x_side = "top" if x_on_top else "bottom"
        self._ticks: dict[str, Sequence[Tick]] = {"left": left, self._x_side: self._x_ticks()}
        self._areas: list[Mark] = []  # they lie under the grid
        self._marks: list[Mark] = []
        self._texts: list[tuple[QRectF, str, QColor, float, bool, int | None]] = []
        self.legend: list[tuple[str, QColor, str]] = []  # as `draw_key` takes it

    def emptied(self) -> Chart:
        """A chart with the same frame and ticks, which are dear to work out, and without marks."""
        empty = copy(self)
        empty._areas, empty._marks, empty._texts, empty.legend = [], [], [], []
        return empty

    def _x_ticks(self) -> list[Tick]:
        x, frame = self.x, self.frame
        if x.hidden and not x.grid:
            return []
        trial = _elided(ticks(x, len(x.names) or max(1, int(frame.width() / 60))))
        widest = max((text_width(label, TYPE) for _, label in trial), default=0)
        if x.names:
            pitch = frame.width() / (x.high - x.low)
            most = len(x.names) // int((widest + 8) / pitch + 1)
        else:
            most = int(frame.width() / max(44, 1.5 * widest + 16))
        titled = x.title and not self._title_below
        start = frame.left() - 6 if titled else self.rect.left()
        found = []
        for value, label in _elided(ticks(x, max(1, most))):
            middle, half = self.point(value, self.y.low).x(), text_width(label, TYPE) / 2
            if start <= middle - half and middle + half <= self.rect.right():
                found.append((value, label))
        return found

    def across(self, xs: ArrayLike) -> Floats:
        """Where these values of x lie, in the units of `paint`."""
        shares = self.x.shares(xs)
        return self.frame.left() + (1 - shares if self.x.reverse else shares) * self.frame.width()

    def down(self, ys: ArrayLike) -> Floats:
        """Where these values of y lie, in the units of `paint`."""
        shares = self.y.shares(ys)
        return self.frame.top() + (shares if self.y.reverse else 1 - shares) * self.frame.height()

    def point(self, x: float, y: float) -> QPointF:
        across, up, frame = self.x.share(x), self.y.share(y), self.frame
        across, down = 1 - across if self.x.reverse else across, up if self.y.reverse else 1 - up
        return QPointF(frame.left() + across * frame.width(), frame.top() + down * frame.height())

    def value_at(self, at: QPointF) -> tuple[float, float]:
        """The data coordinates of a place in the picture, also outside the frame."""
        x = (at.x() - self.frame.left()) / self.frame.width()
        y = (self.frame.bottom() - at.y()) / self.frame.height()
        x, y = 1 - x if self.x.reverse else x, 1 - y if self.y.reverse else y
        return self.x.value(x), self.y.value(y)

    def nearest_x(self, at: QPointF) -> int:
        """The whole number on the x axis that is nearest to a place: a round, a year, a rank."""
        return int(np.clip(round(self.value_at(at)[0]), np.ceil(self.x.low), np.floor(self.x.high)))

    def pick(self, at: QPointF) -> int | None:
        """The key of the text at a place, or else of the nearest line, dot or bar within reach."""
        for box, *_, key in self._texts:
            if key is not None and box.contains(at):
                return key
        found, least = None, float(_REACH)
        for mark in (*self._areas, *self._marks):
            if len(mark.keys):
                offsets = self.across(mark.xs) - at.x() + 1j * (self.down(mark.ys) - at.y())
                apart = _distances(offsets, boxes=mark.stroke == _NO_PEN or bool(mark.radius))
                if apart.min() <= least:
                    found, least = int(mark.keys[int(apart.argmin())]), apart.min()
        return found

    def curve(
        self,
        xs: ArrayLike,
        ys: ArrayLike,
        colour: QColor,
        width: float = 1.6,
        *,
        dashed: bool = False,
        name: str = "",
        keys: Sequence[int] = (),
    ) -> None:
        """Add a line, or one for each row of `ys`, each with a key for `pick`. NaN is a gap."""
        self._marks.append(Mark.of(xs, ys, pen(colour, width, dashed), None, 0, keys))
        if name:
            self.legend.append(("line", colour, name))

    def steps(
        self,
        edges: Floats,
        values: Floats,
        colour: QColor,
        width: float = 1.6,
        *,
        fill: QColor | None = None,
        base: float = 0.0,
        name: str = "",
    ) -> None:
        """Add a staircase with each value between two edges, filled from `base` if wanted."""
        xs, ys = self._staircase(edges, values)
        if fill is not None:
            self.polygon([xs[0], *xs, xs[-1]], [base, *ys, base], fill)
        self.curve(xs, ys, colour, width, name=name)

    def between(self, edges: Floats, upper: Floats, lower: Floats, fill: QColor) -> None:
        """Add the area between two staircases."""
        (xs, ys), (back, under) = self._staircase(edges, upper), self._staircase(edges, lower)
        self.polygon(np.append(xs, back[::-1]), np.append(ys, under[::-1]), fill)

    def _staircase(self, edges: Floats, values: Floats) -> tuple[Floats, Floats]:
        crowded = len(values) > self.frame.width()  # steps of less than a pixel then go
        levels = np.floor(self.down(values)) if crowded else values
        kept = np.flatnonzero(np.append(True, levels[1:] != levels[:-1]))
        return np.append(edges[kept], edges[-1]).repeat(2)[1:-1], values[kept].repeat(2)

    def dots(
        self,
        xs: ArrayLike,
        ys: ArrayLike,
        colour: QColor,
        radius: float = 3,
        *,
        outline: QColor | None = None,
        name: str = "",
        keys: Sequence[int] = (),
    ) -> None:
        stroke = _NO_PEN if outline is None else pen(outline)
        self._marks.append(Mark.of(pieces(xs), pieces(ys), stroke, colour, radius, keys))
        if name:
            self.legend.append(("dot", colour, name))

    def segments(
        self,
        xs: tuple[ArrayLike, ArrayLike],
        ys: tuple[ArrayLike, ArrayLike],
        colour: QColor,
        width: float = 1.0,
    ) -> None:
        """Add straight lines from the first of `xs` and `ys` to the second."""
        self.curve(pieces(*xs), pieces(*ys), colour, width)

    def bars(
        self,
        xs: tuple[ArrayLike, ArrayLike],
        ys: tuple[ArrayLike, ArrayLike],
        colour: QColor,
        keys: Sequence[int] = (),
    ) -> None:
        """Add rectangles that span from the first of `xs` and `ys` to the second."""
        mark = Mark.of(pieces(*xs), pieces(*ys), _NO_PEN, colour, 0, keys)
        self._areas.append(mark._replace(boxes=True))

    def polygon(self, xs: ArrayLike, ys: ArrayLike, fill: QColor | QBrush) -> None:
        """Add an area. Like bars, it lies under the grid and all lines and dots."""
        self._areas.append(Mark.of(xs, ys, _NO_PEN, fill))

    def text(
        self,
        x: float,
        y: float,
        text: str,
        colour: QColor,
        align: float = LEFT,
        *,
        shift: float = 0,
        rise: float = 0,
        size: float = TYPE,
        bold: bool = False,
        room: float = 2000,
        key: int | None = None,
    ) -> QRectF:
        """Add text `shift` right of a point and `rise` above it, within `room`. Returns its box."""
        text, at = elided(text, int(room), size, bold), self.point(x, y) + QPointF(shift, -rise)
        width = text_width(text, size, bold)
        box = QRectF(at.x() - align * width, at.y() - 0.6 * size, width, 1.2 * size)
        self._texts.append((box, text, colour, size, bold, key))
        return box

    def draw(self, painter: QPainter) -> None:
        # Importing pyqtgraph takes a quarter of a second, which only a drawn chart should cost.
        from lopviz.gui.canvas.plot import plot

        marks = [mark for mark in (*self._areas, *self._grid(), *self._marks) if mark.ys.size]
        plot().draw(painter, self.frame, (self.x, self.y), self._ticks, marks)
        for box, text, colour, size, bold, _ in self._texts:
            draw_text(painter, box.center(), text, colour, size, CENTRE, bold=bold)
        self._draw_titles(painter)

    def _grid(self) -> list[Mark]:
        x, y, stroke, lines = self.x, self.y, pen(look().theme.faint), []
        if x.grid:
            xs = range(len(x.names)) or [value for value, _ in self._ticks[self._x_side]]
            lines.append(Mark.of(pieces(xs), [y.low, y.high], stroke, None))
        if y.grid:
            ys = [value for value, _ in self._ticks["left"]]
            lines.append(Mark.of([x.low, x.high], pieces(ys), stroke, None))
        return lines

    def _draw_titles(self, painter: QPainter) -> None:
        """The line above the plot has the title of y and the legend; x has its title below."""
        theme, rect, frame = look().theme, self.rect, self.frame
        width = sum(text_width(name) + 40 for *_, name in self.legend)
        start, y = max(rect.left() + 8, rect.right() - width), rect.top() + 8
        draw_key(painter, QRectF(start, y - 7, rect.right() - start, 14), self.legend, theme)
        if self.y.title:
            at = QPointF(rect.left() + 5, y)
            draw_text(painter, at, self.y.title, theme.ink, room=start - at.x() - 8)
        if self._title_below:
            at = QPointF(frame.center().x(), frame.bottom() + 28)
            draw_text(painter, at, self.x.title, theme.muted, TYPE, CENTRE, room=frame.width())
        elif self.x.title:
            at = frame.bottomLeft() + QPointF(-10, 13)
            draw_text(painter, at, self.x.title, theme.muted, TYPE, RIGHT)


def _elided(found: Sequence[Tick]) -> list[Tick]:
    return [(value, elided(label, _WIDEST_NAME, TYPE)) for value, label in found]


def _distances(corners: np.ndarray, boxes: bool) -> Floats:
    """How far from 0 lies the box around each row of complex corners, or the line through it."""
    if boxes:
        x, y = (np.clip(0, part.min(1), part.max(1)) for part in (corners.real, corners.imag))
        return np.nan_to_num(np.hypot(x, y), nan=np.inf)
    starts, steps = corners[:, :-1], np.diff(corners)
    along = np.clip(-(starts * steps.conj()).real / np.maximum(np.abs(steps) ** 2, 1e-9), 0, 1)
    return np.fmin.reduce(np.abs(starts + along * steps), axis=1, initial=np.inf)
