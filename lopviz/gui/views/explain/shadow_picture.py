"""The drawing of an effect. It is laid out once, so that nothing jumps from frame to frame."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from lopviz.explaining.effect import Effect
from lopviz.explaining.effort import Basis
from lopviz.explaining.shadow import Spot
from lopviz.explaining.wording import sum_of
from lopviz.gui.canvas.cached_layer import Layer
from lopviz.gui.canvas.chart import Chart
from lopviz.gui.canvas.marks import as_place, as_point, draw_arrow
from lopviz.gui.widgets.text import CENTRE, draw_text, text_width
from lopviz.gui.widgets.theme import SMALL, Theme, look, pen
from lopviz.layout.axis import Axis
from lopviz.layout.geometry import Course, along, bowed, direction, segments
from lopviz.layout.regions import LabelRoom, area, clipped, hatching, holds
from lopviz.text import elide, number

_DOT = 5.5
_LINE = 1.2 * SMALL
_ABOVE = (-1j, 1 - 1j, -1 - 1j, 1, -1, 1j)
_LEFT_ABOVE = (-1 - 1j, -1, 1 - 1j, 1)
_LEFT_BELOW = (-1, -1 + 1j, 1j, 1 + 1j, 1)


class _Label(NamedTuple):
    at: complex
    lines: Sequence[str]
    colour: QColor
    bold: bool = False


class ShadowPicture:
    """`estimated` says for round `index` and the next whether its point is an estimate."""

    def __init__(
        self,
        rect: QRectF,
        effect: Effect,
        following: Spot | None,
        estimated: tuple[bool, bool],
        labels: Sequence[str],
        index: int,
    ) -> None:
        self._rect, self._effect, self._theme = rect, effect, look().theme
        self._names = (
            [elide(labels[node], 14) for node in effect.cut.arcs[0]] if effect.branching else []
        )
        self._colour = self._theme.family(effect.cut.family)
        if effect.branching:
            self._colour = self._theme.muted
        self._layer = Layer()
        self._axes = self._make_axes(following)
        self._chart = chart = Chart(rect, *self._axes)
        self._low, self._high = as_place(chart.frame.topLeft()), as_place(chart.frame.bottomRight())
        self._outline = [self._place(spot) for spot in effect.corners]
        self._point = self._place(effect.point)
        self._tops = [self._place(spot) for spot in effect.remaining if effect.cuts_off_point]
        self._following = following if effect.cuts_off_point else None
        self._fall: Course = ()
        if self._following is not None:
            end = self._place(self._following)
            bend = 0.16 if end.real < self._point.real else -0.16
            self._fall = [self._point, bowed(self._point, end, bend), end]
        stops = (0.0, 1.0) if effect.branching else (effect.cut.rhs,)
        self._stops = [float(chart.across(stop)) for stop in stops]
        self._shadow = self._framed(self._outline)
        self._is_thin = area(self._shadow) < 40
        self._on_hatching = cache(partial(holds, self._hatched(1)))
        self._lay_out_labels(
            [f"round {index + k:,}{' ≈' if rough else ':'}" for k, rough in enumerate(estimated, 1)]
        )

    def suits(self, rect: QRectF, theme: Theme) -> bool:
        return rect == self._rect and theme is self._theme

    def spot_at(self, at: QPointF) -> Spot | None:
        effect, place = self._effect, as_place(at)
        spots = [effect.point, *filter(None, [self._following]), *effect.remaining, *effect.corners]
        return next((spot for spot in spots if abs(self._place(spot) - place) < 8), None)

    def _make_axes(self, following: Spot | None) -> tuple[Axis, Axis]:
        effect, frame = self._effect, self._effect.frame(following)
        if effect.branching:
            title = "x of “{} before {}”".format(*self._names)
            across = Axis(frame.left, frame.right, title, marked=(0, 1, 0.5))
        else:
            across = Axis(frame.left, frame.right, sum_of(effect.cut), marked=(effect.cut.rhs,))
        return across, Axis(frame.bottom, frame.top, "value")

    def _place(self, spot: Spot) -> complex:
        return as_place(self._chart.point(*spot))

    def _framed(self, polygon: Course) -> list[complex]:
        for at, inwards in ((self._low, 1), (self._low, 1j), (self._high, -1), (self._high, -1j)):
            polygon = clipped(polygon, at, inwards)
        return list(polygon)

    def _sides(self, polygon: Course, traced: float = 1) -> tuple[list[complex], list[complex]]:
        """The parts of `polygon` that stay and that go, as the cut sweeps in from the right."""
        if self._effect.branching:
            left, right = self._stops
            reach = traced * (right - left) / 2
            middle = (left + right) / 2
            return [], clipped(clipped(polygon, middle - reach, 1), middle + reach, -1)
        knife = self._knife(traced)
        return clipped(polygon, knife, -1), clipped(polygon, knife, 1)

    def _hatched(self, traced: float) -> Course:
        """What is cut off the shadow; without a shadow to speak of, all that side of the frame."""
        return self._sides(self._whole_frame if self._is_thin else self._shadow, traced)[1]

    def _knife(self, traced: float) -> float:
        return self._high.real + traced * (self._stops[0] - self._high.real)

    @property
    def _whole_frame(self) -> Course:
        low, high = self._low, self._high
        return [low, complex(high.real, low.imag), high, complex(low.real, high.imag)]

    def _lay_out_labels(self, rounds: Sequence[str]) -> None:
        effect, theme = self._effect, self._theme
        room = LabelRoom(self._low + 2 - 12j, self._high + 10)
        for at in (self._point, *self._tops, *self._fall[-1:]):
            room.avoid_box(at, (_DOT + 1) * (1 + 1j))
        for piece in segments(self._fall):
            room.avoid_line(piece, 3)
        for stop in self._stops:
            room.avoid_line([complex(stop, self._low.imag), complex(stop, self._high.imag)], 2)
        room.avoid_line([*self._shadow, *self._shadow[:1]], 0.5)

        def beside(
            at: complex, words: list[str], colour: QColor, sides: Sequence[complex]
        ) -> _Label:
            forms = [[" ".join(words)], words]
            form, middle = room.beside(at, list(map(_half, forms)), sides)
            return _Label(middle, forms[form], colour)

        words = [rounds[0], self._number(effect.point.value)]
        self._at_first = [beside(self._point, words, theme.ink, _ABOVE)]
        self._when_cut, self._when_solved = [], []
        # The two labels at the cut stand in the order of their dots.
        lower = bool(self._fall and self._tops) and self._tops[0].imag > self._fall[-1].imag
        for spot, at in zip(effect.remaining, self._tops, strict=False):
            value = self._number(spot.value)
            if effect.branching:
                way = 1 if spot.sum else -1
                sides: Sequence[complex] = way - 1j, way, -1j, way + 1j, -way - 1j
                self._when_cut.append(beside(at, [value], theme.forward, sides))
            elif not self._fall or abs(at - self._fall[-1]) > 2:
                sides = _LEFT_BELOW if lower else _LEFT_ABOVE
                self._when_cut.append(beside(at, ["this cut alone:", value], self._colour, sides))
        if self._following is not None:
            words = [rounds[1], self._number(self._following.value)]
            sides = _LEFT_ABOVE if lower and not effect.branching else _LEFT_BELOW
            self._when_solved.append(beside(self._fall[-1], words, theme.ink, sides))
        self._name_the_sides(room)

    def _name_the_sides(self, room: LabelRoom) -> None:
        theme = self._theme
        gone = (["cut off:", "no ordering", "is here"], ["cut off"])
        for side, choices, colour in (
            (0, (["still allowed"], ["allowed"]), theme.forward),
            (1, gone, self._colour),
        ):
            regions = [self._sides(self._shadow)[side]]
            if side and (self._is_thin or self._effect.cuts_off_point):
                regions.append(self._sides(self._whole_frame)[side])
            trials = ((region, lines) for region in regions for lines in choices)
            for region, lines in trials:
                if (at := room.within(region, _half(lines, bool(side)) + 2)) is not None:
                    self._when_cut.append(_Label(at, lines, colour, bool(side)))
                    break

    def _number(self, value: float) -> str:
        """With enough digits to tell apart what the picture tells apart."""
        span = self._axes[1].high - self._axes[1].low
        digits = int(np.log10(max(4 * abs(value) / span, 1))) + 3
        return number(value if abs(value) > 1e-9 * span else 0, min(digits, 15), 0)

    def prepare(self, density: float, traced: float) -> None:
        """Draw the chart now, for a screen that is about to show it."""
        self._layer.prepare(self._rect, density, traced, lambda on: self._draw_chart(on, traced))

    def paint(self, painter: QPainter, traced: float, solved: float) -> None:
        """`traced` and `solved` say how far the cut has come in, and the point has fallen."""
        self._layer.draw(painter, self._rect, traced, lambda on: self._draw_chart(on, traced))
        theme, cut = self._theme, traced >= 1
        for at in self._tops if cut else ():
            colour = theme.forward if self._effect.branching else self._colour
            _draw_dot(painter, at, _DOT - 1.3, colour, colour)
        if self._fall and abs((at := along(self._fall, solved)) - self._point) > 3 * _DOT:
            tip = at + (_DOT + 1) * direction(along(self._fall, 0.9 * solved) - at)
            draw_arrow(painter, [self._point, along(self._fall, solved / 2), tip], theme.ink, 1.6)
        _draw_dot(painter, self._point, _DOT, theme.panel, theme.ink)
        if self._fall and solved > 0:
            _draw_dot(painter, along(self._fall, solved), _DOT - 1, theme.ink, theme.ink)
        shown = [*self._at_first, *(self._when_cut if cut else ())]
        for label in [*shown, *(self._when_solved if solved >= 1 else ())]:
            for k, line in enumerate(label.lines):
                at = label.at + 1j * _LINE * (k - (len(label.lines) - 1) / 2)
                backing = theme.panel if cut and self._on_hatching(at) else None
                colour, bold = label.colour, label.bold
                draw_text(
                    painter, as_point(at), line, colour, SMALL, CENTRE, bold=bold, backing=backing
                )

    def _draw_chart(self, painter: QPainter, traced: float) -> None:
        theme, effect, across = self._theme, self._effect, self._axes[0]
        chart = self._chart.emptied()
        if not traced and not effect.branching:
            chart.x = replace(across, title=sum_of(effect.cut, named=False))

        def data(course: Course) -> tuple[list[float], list[float]]:
            spots = [chart.value_at(as_point(at)) for at in course]
            return [x for x, _ in spots], [y for _, y in spots]

        chart.polygon(*data(self._shadow), theme.tint(theme.forward, 0.17))
        if traced > 0:
            gone = self._hatched(traced)
            chart.polygon(*data(gone), theme.panel)
            if lines := hatching(gone, 9):
                (x0, y0), (x1, y1) = (data(ends) for ends in zip(*lines, strict=True))
                shade = theme.tint(self._colour, 0.3 if self._is_thin else 0.5)
                chart.segments((x0, x1), (y0, y1), shade)
        if effect.corners:
            sums, values = np.array([*effect.corners, effect.corners[0]]).T
            chart.curve(sums, values, theme.forward, 3.5 if self._is_thin else 1.8)
            chart.dots(sums[1:], values[1:], theme.forward, 2.2)
        elif effect.basis is Basis.TOO_LARGE:  # all that is known of the shadow is its height
            ends = [chart.x.low, chart.x.high]
            chart.curve(ends, effect.point.value, theme.forward, 1.2, dashed=True)
        if effect.branching and traced >= 1:
            for stop in (0, 1):
                ends = [spot.value for spot in effect.corners if abs(spot.sum - stop) < 1e-6]
                if ends or not effect.corners:
                    ends = ends or [chart.y.low, effect.point.value]
                    chart.curve(stop, [min(ends), max(ends)], theme.forward, 5)
        elif traced > 0 and not effect.branching:
            knife = chart.value_at(QPointF(self._knife(traced), 0))[0]
            chart.curve(knife, [chart.y.low, chart.y.high], self._colour, 3)
        chart.draw(painter)


def _half(lines: Sequence[str], bold: bool = False) -> complex:
    return complex(max(text_width(line, SMALL, bold) for line in lines), _LINE * len(lines)) / 2


def _draw_dot(painter: QPainter, at: complex, radius: float, fill: QColor, rim: QColor) -> None:
    painter.setPen(pen(rim, 1.8))
    painter.setBrush(fill)
    painter.drawEllipse(as_point(at), radius, radius)
