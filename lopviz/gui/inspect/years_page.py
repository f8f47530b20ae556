"""A workbook with a table a year: a bump chart of positions, and the linearity by year."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QShowEvent
from PySide6.QtWidgets import QPushButton, QSplitter, QWidget

from lopviz.analysis.wording import describe
from lopviz.analysis.years import Years, follow_years
from lopviz.gui.canvas.chart import TYPE, Chart
from lopviz.gui.canvas.panel import Panel
from lopviz.gui.canvas.view import View
from lopviz.gui.inspect.inspection import Inspection
from lopviz.gui.inspect.other_sheets import OtherSheets
from lopviz.gui.inspect.parts import SectorBox
from lopviz.gui.inspect.rank_chart import RankChart
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import report_fault
from lopviz.gui.widgets.forms import column, plain_label, row
from lopviz.gui.widgets.progress import TaskProgress
from lopviz.gui.widgets.text import draw_notice, draw_text, plain_tooltip, wrapped
from lopviz.gui.widgets.theme import SMALL
from lopviz.layout.axis import Axis
from lopviz.layout.ranks import column_axis
from lopviz.text import elide

_NO_YEARS = (
    "This page follows the sectors through a workbook that has a table for each year. "
    "What is on screen did not come from one."
)
_TIES = "Where optima tie, each year keeps close to the year before."


class LinearityChart(View):
    """The degree of linearity by year, with its columns under those of the chart of positions."""

    title = "Degree of linearity"

    def __init__(self) -> None:
        super().__init__()
        self.series: Years | None = None
        self.question = ""
        self._chart: Chart | None = None

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        self._chart = None
        if self.series is None:
            return
        theme, names, figures = self.theme, self.series.names, self.series.linearities
        lows, highs = 100 * np.array([(each.low, each.high) for each in figures], float).T
        if np.isnan(lows).all():
            draw_notice(painter, rect, f"Withheld. {figures[0].remark}", theme)
            return
        (x, room), years = column_axis(rect.width(), names), range(len(names))
        y = Axis(np.nanmin(lows), np.nanmax(highs), unit=" %", rounded=True, grid=True)
        self._chart = chart = Chart(rect, x, y, rect.adjusted(room, 8, -room, -22))
        chart.curve(years, lows, theme.forward, 2)
        chart.segments((years, years), (lows, highs), theme.forward, 2)
        chart.dots(years, lows, theme.forward, 3.2)
        chart.draw(painter)
        said = [f"{names[k]}: {figures[k]}" for k in (0, -1)]
        if np.isnan(lows).any():
            said.append("A gap is a figure withheld.")
        said += wrapped(self.question, room - 22, TYPE)[:3]
        for line, text in enumerate(said):
            at, ink = chart.frame.topRight() + QPointF(14, 4 + 15 * line), line < 2
            draw_text(painter, at, text, theme.ink if ink else theme.muted, TYPE, room=room - 20)

    def tooltip(self, at: QPointF) -> str:
        if self.series is None or self._chart is None:
            return ""
        k = min(self._chart.nearest_x(at), len(self.series.names) - 1)
        figure = self.series.linearities[k]
        return "\n".join([f"{self.series.names[k]}: {figure}", *wrapped(figure.remark, 420, SMALL)])


class YearsPage(QWidget):
    def __init__(self, inspection: Inspection, sheets: OtherSheets) -> None:
        super().__init__()
        self._inspection, self._sheets = inspection, sheets
        self.series: Years | None = None
        self.work = LatestTask(self, report_fault)
        self.chart, self.linearity = (
            RankChart(inspection.model, "Position by year"),
            LinearityChart(),
        )
        self.sector = SectorBox("Follow a sector")
        self.sector.setMinimumContentsLength(28)
        self.progress, self.notes = TaskProgress(), plain_label(wrap=True)
        self.again = QPushButton("Try again")
        upper, self._lower = Panel(self.chart), Panel(self.linearity)
        upper.buttons.insertWidget(1, self.sector)
        upper.buttons.insertSpacing(1, 10)
        views = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=6)
        views.addWidget(upper)
        views.addWidget(self._lower)
        views.setSizes([7600, 2400])
        self.setLayout(
            column(self.progress, views, row(self.notes, self.again, stretch=0), stretch=1)
        )
        for work in (self.work, sheets.reading):
            work.started.connect(self.progress.follow)
            work.changed.connect(self._follow)
        self.again.clicked.connect(self._try_again)
        self.sector.activated.connect(lambda node: inspection.model.select(node=node, pair=None))
        inspection.model.selection_changed.connect(self._mark)
        inspection.reset.connect(self._forget)
        inspection.changed.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _forget(self) -> None:
        self.series = None
        self.work.drop()
        self._follow()

    def _try_again(self) -> None:
        self._sheets.reading.trouble = ""
        self._forget()

    def _take(self, found: Years) -> None:
        self.series = found

    def _follow(self) -> None:
        if not self.isVisible():
            return
        self._sheets.want()
        posed, book, work = self._inspection.posed, self._sheets.workbook, self.work
        years = book.years if book is not None and len(book.years) > 1 else {}
        best = self._inspection.best
        if (
            best
            and years
            and not self._inspection.session.solving
            and self.series is None
            and not work.running
            and not work.trouble
        ):
            limit = self._inspection.session.options.time_limit
            work.start(lambda job: follow_years(best, years, job, limit), self._take, "Solving")
        found, trouble = self.series, work.trouble or self._sheets.reading.trouble
        self.again.setVisible(bool(trouble))
        for widget in (self.sector, self._lower, self.notes):
            widget.setVisible(found is not None)
        self.linearity.series = found
        if found is None or posed is None:
            waiting = work.running or self._sheets.reading.running
            self.chart.clear("Working…" if waiting else trouble or _NO_YEARS)
            return
        self.chart.caption = self.linearity.question = describe(posed.problem, posed.before)
        self.chart.show_places(found.names, posed.problem.labels, found.places)
        self.linearity.update()
        notes = [*filter(None, [book.caveat if book else ""]), *found.notes]
        more = f" ({len(notes) - 1} more: hover here.)" if len(notes) > 1 else ""
        self.notes.setText(f" {_TIES} {elide(''.join(notes[:1]), 150)}{more}")
        self.notes.setToolTip(plain_tooltip("\n".join(elide(note, 170) for note in notes[:40])))
        self.sector.list_sectors(posed.problem)
        self._mark()

    def _mark(self) -> None:
        node = self._inspection.model.selection.node
        self.sector.setCurrentIndex(-1 if node is None else node)
