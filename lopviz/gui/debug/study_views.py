"""A study's standings, its runs and its performance profile."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from lopviz.gui.canvas.chart import TYPE, Chart
from lopviz.gui.canvas.view import View
from lopviz.gui.debug.series import series_colour, series_width
from lopviz.gui.widgets.table import Column, Table
from lopviz.gui.widgets.text import draw_notice, text_width
from lopviz.gui.widgets.theme import look
from lopviz.layout.axis import Axis, Stretch
from lopviz.studies.comparison import MEASURES, Comparison
from lopviz.studies.lines import Line
from lopviz.studies.tables import (
    NAMES,
    Words,
    line_words,
    profile_corners,
    profile_title,
    share,
    standing_words,
)
from lopviz.text import number

_FACTORS = (1, 10, 100, 1000, 2, 5, 20, 50, 1.5, 3, 1.2)
_LABEL = 14  # the height that a curve's name needs
_WIDEST_NAME = 110


def word_columns(rows: Sequence[Words], wide: str, **more: dict[str, object]) -> list[Column]:
    """A column for each heading. `wide` takes the spare room; `more` holds fields by heading."""

    def column(heading: str) -> Column:
        texts = [row[heading] for row in rows]
        widest = None if heading == wide else max(set(texts), key=text_width)[:24]
        fields = {name: by[heading] for name, by in more.items() if heading in by}
        numeric = heading not in NAMES
        return Column(heading, texts.__getitem__, widest, numeric=numeric, **fields)  # type: ignore[arg-type]

    return [column(heading) for heading in (rows[0] if rows else ())]


class StandingsTable(Table):
    """A row for each set of instances and variant. A variant has the colour of its profile."""

    def __init__(self) -> None:
        super().__init__("Standings")

    def show_standings(self, comparison: Comparison) -> None:
        rows = standing_words(comparison)
        places = [comparison.names.index(row["Variant"]) for row in rows]
        medians = f"The median; a run that has not {comparison.goal} counts as endless"
        about: dict[str, object] = {
            "With a gap": "Runs on instances whose dicycle LP lies above the best value known",
            "Gap closed": "The mean share of that gap which the root closes",
            "By repeat": "The least and the largest such mean over the permutations",
            **dict.fromkeys(("Rounds", "Tree nodes", "Seconds"), medians),
        }
        colour: dict[str, object] = {"Variant": lambda key: series_colour(places[key])}
        self.fill(word_columns(rows, "Variant", about=about, colour=colour), np.arange(len(rows)))


class LinesTable(Table):
    """A row for each run. Its key is the run's place in `lines`."""

    def __init__(self) -> None:
        super().__init__("Runs of the study")
        self.lines: Sequence[Line] = ()

    def show_lines(self, lines: Sequence[Line]) -> None:
        self.lines, rows = lines, [line_words(line) for line in lines]
        if all(line.repeat == 1 for line in lines):
            rows = [{key: text for key, text in row.items() if key != "Repeat"} for row in rows]

        def falling(figure: Callable[[Line], float | None]) -> list[float]:
            return [math.inf if (value := figure(line)) is None else -value for line in lines]

        rank: dict[str, object] = {
            **{name: [row[name] for row in rows] for name in ("Instance", "Variant", "Ending")},
            "Gap closed": falling(lambda line: line.gap_closed_so_far),
            "Rounds": falling(lambda line: line.figure("rounds")),
            "Tree nodes": falling(lambda line: line.figure("nodes")),
            "Seconds": falling(lambda line: line.figure("seconds")),
        }
        tip: dict[str, object] = {
            "Instance": lambda key: lines[key].file,
            "Ending": lambda key: lines[key].ending.error,
        }
        self.fill(word_columns(rows, "Instance", rank=rank, tip=tip), np.arange(len(rows)))

    def shade(self, key: int, chosen: bool) -> QColor | None:
        return look().theme.warning if self.lines[key].ending.error and not chosen else None


class ProfileView(View):
    """For each variant, the share of runs that it finished within a factor of the least cost."""

    title = "Performance profile"

    def __init__(self) -> None:
        super().__init__()
        self._comparison: Comparison | None = None
        self._measure = "seconds"
        self._chart: Chart | None = None

    def show_profile(self, comparison: Comparison | None, measure: str) -> None:
        self._comparison, self._measure = comparison, measure
        self.update()

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        comparison, self._chart = self._comparison, None
        if comparison is None or not comparison.cases:
            text = "The profile appears once every variant has run on an instance."
            return draw_notice(painter, rect, text, self.theme)
        corners = profile_corners(comparison, self._measure)
        most = max([2.0, *(own[-1][0] for own in corners.values() if own)]) ** 1.08
        title = f"{MEASURES[self._measure]}, as a multiple of the least of any variant"
        marked = tuple(factor for factor in _FACTORS if factor <= most)
        x = Axis(1, most, title, "×", marked=marked, stretch=Stretch(0, 1e-3), grid=True)
        y = Axis(0, 103, profile_title(comparison), " %", grid=True)
        names = min(max(text_width(name, TYPE) for name in corners), _WIDEST_NAME)
        self._chart = chart = Chart(rect.adjusted(0, 0, -names, 0), x, y)
        ends = []
        for place, own in enumerate(corners.values()):
            factors, shares = np.array([(1.0, 0.0), *own]).T
            width = series_width(place, len(corners))
            chart.steps(np.append(factors, most), 100 * shares, series_colour(place), width)
            ends.append(100 * shares[-1])
        heights = _apart(chart.down(ends).tolist(), chart.frame.bottom())
        for place, (name, end, height) in enumerate(zip(corners, ends, heights, strict=True)):
            rise, colour = float(chart.down(end)) - height, series_colour(place)
            chart.text(most, end, name, colour, shift=6, rise=rise, room=names + 4)
        return chart.draw(painter)

    def tooltip(self, at: QPointF) -> str:
        if self._chart is None or self._comparison is None:
            return ""
        factor = max(self._chart.value_at(at)[0], 1)
        shares = self._comparison.profile(self._measure, [factor])
        heading = f"Within {number(factor, 2, 1)} times the least:"
        return "\n".join([heading, *(f"{name}: {share(own[0])}" for name, own in shares.items())])


def _apart(heights: list[float], bottom: float) -> list[float]:
    """Heights near the given ones and in their order, at which no two labels overlap."""
    order = sorted(range(len(heights)), key=heights.__getitem__)
    moved, floor = heights.copy(), -math.inf
    for place in order:
        moved[place] = floor = max(heights[place], floor + _LABEL)
    for place in reversed(order):
        moved[place] = min(moved[place], bottom)
        bottom = moved[place] - _LABEL
    return moved
