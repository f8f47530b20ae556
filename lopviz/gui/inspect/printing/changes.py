"""Two tables, or a workbook's years, for print. The sectors that have moved are bold."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from lopviz.analysis.captions import caution_of, check_rows, source_of, title_of
from lopviz.analysis.comparison import Comparison
from lopviz.analysis.contests import is_contest
from lopviz.analysis.moves import find_moves
from lopviz.analysis.terms import terms
from lopviz.analysis.years import TIES, Years
from lopviz.bands import Bands
from lopviz.gui.inspect.printing.figure import Figure, bands_note
from lopviz.gui.inspect.printing.type import BLACK, MM, WHITE, lines_of, width_of, write
from lopviz.gui.widgets.text import CENTRE, RIGHT
from lopviz.gui.widgets.theme import pen
from lopviz.layout.axis import Axis, ticks
from lopviz.text import count, span
from lopviz.trace.figure_options import FigureOptions

_NO_BANDS = "No bands were found, so a change of position may be mere noise."


def _moved(moved: int, among: int, where: str) -> str:
    return f"Bold: the {moved:,} of {among:,} sectors whose bands in {where} do not overlap."


class ComparisonFigure(Figure):
    """A row for each sector in common, with its position and band in either table."""

    def __init__(
        self,
        names: Sequence[str],
        comparison: Comparison,
        bands: tuple[Bands, Bands] | None,
        options: FigureOptions,
        closest: bool = False,
        reverse: bool = False,
    ) -> None:
        """With `reverse` the right table comes first, as an earlier year does."""
        check_rows(comparison.n)
        sides = comparison.left, comparison.right
        self._turns = first, second = (1, 0) if reverse else (0, 1)
        self._names, self._moves = names, find_moves(comparison, bands)
        source = source_of([sides[k].problem for k in self._turns])
        options = options.completed(f"Positions in {names[first]} and {names[second]}", "", source)
        self._columns = self._moves.places[first].argsort().tolist()
        moved = self._moves.moved
        strong = [] if moved is None else np.flatnonzero(moved[self._columns]).tolist()
        which = "the closest pair of optimal orderings" if closest else "the orderings as solved"
        cautions = [caution_of(side.problem) for side in sides]
        common = count(comparison.n, terms(sides[0].problem).node)
        no_bands = "" if is_contest(sides[0].problem) else _NO_BANDS
        notes = [
            f"Positions are ranks among the {common} in common, in {which}; "
            f"1 is the first. Kendall's tau is {comparison.kendall_tau:.3f}.".replace("-", "−"),
            *(
                f"{names[k]}: {sides[k].status}, degree of linearity {sides[k].linearity}."
                for k in self._turns
            ),
            _moved(len(strong), comparison.n, "the two tables") if bands else no_bands,
            bands_note(bands) if bands else "",
        ]
        if cautions[0] and cautions[0] == cautions[1]:
            notes.append(f"Of both: {cautions[0]}")
        else:
            notes += [f"{names[k]}: {cautions[k]}" for k in self._turns if cautions[k]]
        rows = [(self._moves.labels[c], str(k + 1)) for k, c in enumerate(self._columns)]
        questions = sides[0].question
        if sides[1].question != questions:
            questions = " ".join(f"{names[k]}: {sides[k].question}." for k in self._turns)
        self.foot_lines = 2.2 + sum(len(self._key(name, options)) for name in names)
        super().__init__(options, questions, rows, notes, strong)

    @staticmethod
    def _key(name: str, options: FigureOptions) -> list[str]:
        return lines_of(name, 14 * options.width_mm, 80)

    def paint_body(self, painter: QPainter) -> None:
        moves, n = self._moves, len(self._columns)
        box = self.body.adjusted(0, 0, -0.3 * self.size, 0)
        step = box.width() / n
        self.scale_places(painter, box, n, grid=True)
        self.rule(painter, box)
        for row, (y, column) in enumerate(zip(self.middles.tolist(), self._columns, strict=True)):
            xs = (box.left() + (moves.places[:, column] + 0.5) * step).tolist()
            if row in self.strong or moves.moved is None:
                painter.setPen(pen(BLACK, 4))
                painter.drawLine(QLineF(xs[0], y, xs[1], y))
            for turn, side in enumerate(self._turns):
                if moves.low is not None and moves.high is not None:
                    low, high = int(moves.low[side, column]), int(moves.high[side, column]) + 1
                    self._band(painter, box.left() + low * step, (high - low) * step, y, turn)
            for turn, side in enumerate(self._turns):
                self._dot(painter, xs[side], y, turn)
        y = box.bottom() + 2.4 * self.line
        for turn, side in enumerate(self._turns):
            x = min(box.left(), 0.4 * self.width)
            if moves.low is not None:
                self._band(painter, x, 3 * self.size, y, turn)
            self._dot(painter, x + 1.5 * self.size, y, turn)
            for line in self._key(self._names[side], self.options):
                write(painter, x + 3.6 * self.size, y, line, self.size)
                y += self.line

    def _colour(self, turn: int) -> QColor:
        return self.theme.forward if turn or self.options.grey else self.theme.ladder

    def _band(self, painter: QPainter, left: float, width: float, y: float, turn: int) -> None:
        """The first table's lies above the row's middle, and the second's below it."""
        high, strength = 0.36 * self.line, 0.25 if self.options.grey and not turn else 0.5
        fill = self.theme.tint(self._colour(turn), strength)
        painter.fillRect(QRectF(left, y if turn else y - high, width, high), fill)

    def _dot(self, painter: QPainter, x: float, y: float, turn: int) -> None:
        """The second table's is filled and smaller, so that one within the other shows both."""
        radius = (0.2 if turn else 0.33) * self.size
        painter.setPen(pen(self._colour(turn), 5))
        painter.setBrush(self._colour(turn) if turn else WHITE)
        painter.drawEllipse(QPointF(x, y), radius, radius)


class YearsFigure(Figure):
    """A row for each sector and a column for each year, shaded by the position written in it."""

    head_lines, foot_lines, label_share = 3.0, 5.2, 0.4

    def __init__(self, years: Years, options: FigureOptions) -> None:
        problem, names = years.problem, years.names
        check_rows(problem.n)
        self._years = years
        title = f"{title_of(problem, with_year=False)}: positions, {names[0]} to {names[-1]}"
        options = options.completed(title, "", source_of([problem]))
        self._nodes = years.last_order
        ends = years.end_bands
        self._banded = ends is not None
        movers = years.moved_nodes()
        strong = [row for row, node in enumerate(self._nodes) if node in movers]
        open_years = [
            y for y, each in zip(names, years.hierarchies, strict=True) if not each.proved
        ]
        where = f"{names[0]} and {names[-1]}"
        notes = [
            "A cell is the sector's position in that year's ordering; 1 is the first.",
            "A blank is a year that lacks the sector." if (years.places < 0).any() else "",
            f"Not proved optimal: {', '.join(open_years)}." if open_years else "All are optimal.",
            TIES,
            _moved(len(strong), years.comparison().n, where) if self._banded else _NO_BANDS,
            bands_note(ends) if ends else "",
            caution_of(problem),
        ]
        listed = (years.places >= 0).sum(axis=1).tolist()
        if any(each.problem.n > n for each, n in zip(years.hierarchies, listed, strict=True)):
            notes.insert(1, "Some years have further sectors, which take places but have no row.")
        rows = [(problem.labels[node], "") for node in self._nodes]
        # Digits smaller than 5 points could not be read, so a narrow figure has fewer years.
        room = 0.59 * options.width_mm * MM - (520 if self._banded else 0)
        most = max(2, int(room / width_of("00.0 ", 50)))
        every = math.ceil((len(names) - 1) / (most - 1))
        self._shown = [*range(0, len(names) - 1, every), len(names) - 1]
        if every > 1:
            notes.insert(1, f"{len(self._shown)} of {len(names)} years are shown.")
        self.head_lines = max(2.6, 0.6 + max(width_of(name, 80) for name in names) / 80)
        question = years.hierarchies[-1].question
        if len({each.question for each in years.hierarchies}) > 1:
            question = f"{question} (in {names[-1]})"
        super().__init__(options, question, rows, notes, strong)

    def paint_body(self, painter: QPainter) -> None:
        years, box, size = self._years, QRectF(self.body), self.size
        depth = int(years.places.max()) + 1
        wide = width_of(f"{depth}–{depth} ", size, True) + 0.4 * size if self._banded else 0
        box.setWidth(min(box.width() - 2 * wide, 9 * size * len(self._shown)))
        step = box.width() / len(self._shown)
        small = int(min(size, size * step / width_of("00.0 ", size)))
        level = all(width_of(f"{name} ", size) < step for name in years.names)
        for column, year in enumerate(self._shown):
            x = box.left() + (column + 0.5) * step
            for row, place in enumerate(years.places[year, self._nodes].tolist()):
                if place >= 0:
                    top, bottom = self.edges[row : row + 2].tolist()
                    share, y = 1 - place / max(depth - 1, 1), (top + bottom) / 2
                    cell = QRectF(x - step / 2, top, step + 1, bottom - top + 1)
                    painter.fillRect(cell & box, self._shade(share))
                    write(painter, x, y, str(place + 1), size, CENTRE, bold=row in self.strong)
            self._head(painter, x, years.names[year], level)
            linearity = years.linearities[year].low
            figure = "–" if linearity is None else f"{100 * linearity:.1f}"
            write(painter, x, box.bottom() + 0.9 * self.line, figure, small, CENTRE)
        y = box.bottom() + 0.9 * self.line
        named = "Degree of linearity, %" if box.left() > 11 * size else "Lin., %"
        write(painter, box.left() - 0.4 * size, y, named, size, RIGHT)
        self.rule(painter, box)
        if self._banded:
            self._paint_bands(painter, box.right(), wide)
        bar = QRectF(box.left(), y + 1.6 * self.line, min(box.width(), 22 * size), 0.8 * self.line)
        axis = Axis(1, depth, whole=True, marked=(1, depth))
        marks = [(float(axis.shares(place)), label) for place, label in ticks(axis, 5)]
        self.ramp(painter, bar, [self._shade(1 - k / 47) for k in range(48)], marks)
        write(painter, bar.left() - 0.6 * size, bar.center().y(), "Position", size, RIGHT)

    def _shade(self, share: float) -> QColor:
        darkest = 0.45 if self.options.grey else 0.62  # on which black figures can still be read
        return self.theme.tint(self.theme.forward, 0.02 + darkest * share)

    def _head(self, painter: QPainter, x: float, name: str, level: bool) -> None:
        if level:
            return write(painter, x, self.body.top() - 0.7 * self.line, name, self.size, CENTRE)
        painter.save()
        painter.translate(x, self.body.top() - 0.3 * self.line)
        painter.rotate(-90)
        write(painter, 0, 0, name, self.size)
        return painter.restore()

    def _paint_bands(self, painter: QPainter, left: float, wide: float) -> None:
        years, (lows, highs) = self._years, self._years.band_places
        for column, year in enumerate((0, -1)):
            x, name = left + (column + 0.55) * wide, years.names[year]
            if width_of(name, self.size) < wide:
                write(painter, x, self.body.top() - 1.7 * self.line, "Band", self.size, CENTRE)
            self._head(painter, x, name, width_of(name, self.size) < wide)
            for row, node in enumerate(self._nodes):
                if lows[year, node] >= 0:
                    text = span(lows[year, node] + 1, highs[year, node] + 1)
                    y, bold = float(self.middles[row]), row in self.strong
                    write(painter, x, y, text, self.size, CENTRE, bold=bold)
