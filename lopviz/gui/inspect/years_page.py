"""A workbook with a table a year: a bump chart of positions, and the linearity by year."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QShowEvent
from PySide6.QtWidgets import QCheckBox

from lopviz.analysis.captions import brief_name, told_apart
from lopviz.analysis.change_tables import write_years
from lopviz.analysis.headline import Fact, linearities_fact, question_fact, years_moves_fact
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.table_files import KINDS
from lopviz.analysis.years import TIES, Years, follow_years
from lopviz.gui.canvas.chart import TYPE, Chart
from lopviz.gui.canvas.panel import Panel
from lopviz.gui.canvas.view import View
from lopviz.gui.inspect.inspection import Inspection
from lopviz.gui.inspect.matrix import choose_node
from lopviz.gui.inspect.moves_table import MovesTable
from lopviz.gui.inspect.other_sheets import OtherSheets
from lopviz.gui.inspect.parts import Notes, SectorBox
from lopviz.gui.inspect.printing.changes import YearsFigure
from lopviz.gui.inspect.printing.figure import Figure
from lopviz.gui.inspect.rank_chart import NAME_WIDTH, RankChart
from lopviz.gui.inspect.subpage import Subpage
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import TaskControl, report_fault
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.widgets.file_dialogs import ask_where
from lopviz.gui.widgets.forms import button, carded, column, inset, row, splitter
from lopviz.gui.widgets.progress import TaskProgress
from lopviz.gui.widgets.text import draw_notice, draw_text, wrapped
from lopviz.gui.widgets.theme import SMALL
from lopviz.layout.axis import Axis
from lopviz.layout.ranks import column_axis
from lopviz.problem import InputError
from lopviz.trace.figure_options import FigureOptions

_NO_YEARS = (
    "This page follows the sectors through a workbook that has a table for each year. "
    "What is on screen did not come from one."
)


class LinearityChart(View):
    """The degree of linearity by year, with its columns under those of the chart of positions."""

    title = "Degree of linearity of the matrix solved"

    def __init__(self) -> None:
        super().__init__()
        self.series: Years | None = None
        self.question = ""
        self._chart: Chart | None = None

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        self._chart = None
        if self.series is None:
            return
        theme, figures = self.theme, self.series.linearities
        names = told_apart(self.series.names, NAME_WIDTH)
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


class YearsPage(Subpage):
    def __init__(self, inspection: Inspection, sheets: OtherSheets, messages: MessageBar) -> None:
        super().__init__()
        self._inspection, self._sheets, self._messages = inspection, sheets, messages
        self.series: Years | None = None  # with the bands that are known
        self.work = LatestTask(self, report_fault)
        self.chart, self.linearity = RankChart("Position by year"), LinearityChart()
        self.moves, self.sector = MovesTable(), SectorBox("Follow a sector")
        self.every_year = QCheckBox("Bands for every year")
        self.every_year.setToolTip("And not just for the first and the last")
        self.export = button("Export…", self._export, "These positions as a table")
        self.again = button("Try again", self._try_again)
        self.progress, self.notes = TaskProgress(), Notes()
        self._lower = Panel(self.linearity)
        choices = row(self.every_year, None, self.export)
        self._list = carded(inset(column(self.sector, self.moves, choices, stretch=1)))
        charts = splitter({Panel(self.chart): 76, self._lower: 24}, downwards=True)
        foot = row(self.notes, self.progress, self.again, stretch=0)
        self.setLayout(column(splitter({charts: 69, self._list: 31}), foot, stretch=0, spacing=6))
        for work in (self.work, sheets.reading):
            work.started.connect(self.progress.follow)
            work.changed.connect(self._follow)
        model = inspection.model
        self.chart.picked.connect(lambda node: choose_node(model, node))
        for signal in (self.sector.activated, self.moves.chosen):
            signal.connect(lambda node: model.select(node=node, pair=None))
        self.every_year.clicked.connect(self._ask_for_bands)
        model.selection_changed.connect(self._mark)
        inspection.reset.connect(self._forget)
        inspection.changed.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def sampled(self) -> Mapping[str, Hierarchy]:
        if (found := self.series) is None:
            return {}
        between = range(1, len(found.names) - 1) if self.every_year.isChecked() else ()
        return {found.names[k]: found.hierarchies[k] for k in (0, -1, *between)}

    def facts(self) -> list[Fact]:
        posed, found = self._inspection.posed, self.series
        if posed is None:
            return []
        if found is None:
            return [question_fact(posed), Fact("", ""), Fact("", "")]
        moved = years_moves_fact(found) or self._inspection.sampling.lacking("Moved")
        return [question_fact(posed), linearities_fact(found.names, found.hierarchies), moved]

    def figure(self, options: FigureOptions) -> Figure:
        if self.series is None:
            raise InputError("There are no years to draw.")
        return YearsFigure(self._with_bands(self.series), options)

    def _export(self) -> None:
        found = self.series
        if found and (path := ask_where(self, "Export", f"{found.problem.name[:40]} years", KINDS)):
            self._messages.save(path, lambda job: write_years(path, found, job))

    def _ask_for_bands(self, every_year: bool) -> None:
        if every_year:
            self._inspection.session.note_work()
            self._inspection.sampling.ask()
        self.changed.emit()

    def _forget(self) -> None:
        self.series = None
        self.work.drop()
        if self._inspection.is_new_table:
            self.every_year.setChecked(False)
        self._follow()

    def _try_again(self) -> None:
        self._sheets.reading.trouble = ""
        self.work.drop()
        self._follow()

    def _take(self, found: Years) -> None:
        self.series = found

    def _with_bands(self, found: Years) -> Years:
        bands = tuple(map(self._inspection.sampling.of, found.hierarchies))
        return found if bands == found.bands else replace(found, bands=bands)

    def _start(self) -> None:
        """Solve the years, once there is a workbook and the run on screen has ended."""
        book, best, session = self._sheets.workbook, self._inspection.best, self._inspection.session
        if book is None or len(book.years) < 2 or best is None or session.solving:
            return
        limit = session.options.time_limit

        def work(job: TaskControl) -> Years:
            found = follow_years(best, book.years, job, limit, book.current_year)
            _ = found.linearities, found.places  # worked out while off the GUI thread
            return found

        self.work.start(work, self._take, "Solving")

    def _follow(self) -> None:
        if not self.isVisible():
            return
        self._sheets.want()
        if self.series is None and not self.work.running and not self.work.trouble:
            self._start()
        found = self.series = self.series and self._with_bands(self.series)
        trouble = self.work.trouble or self._sheets.reading.trouble
        self.again.setVisible(bool(trouble))
        for widget in (self._list, self._lower):
            widget.setVisible(found is not None)
        self.linearity.series = found
        if found is None:
            busy = self.work.running or self._sheets.reading.running
            waiting = busy or self._inspection.session.solving
            self.chart.clear("Working…" if waiting else trouble or _NO_YEARS)
            self.chart.name_as("Position by year")
            self.notes.show_notes([])
        else:
            self._show(found)
        self.changed.emit()

    def _show(self, found: Years) -> None:
        book, labels = self._sheets.workbook, found.problem.labels
        self.chart.caption = self.linearity.question = found.hierarchies[-1].question
        self.chart.name_as(f"Position by year: {brief_name(Path(found.problem.source.file).stem)}")
        bands = found.band_places if found.end_bands else None
        self.chart.show_places(found.names, labels, found.places, bands, found.moved_nodes())
        try:
            moves = found.moves()
        except InputError as error:  # each has sectors in common with the year on screen alone
            self.moves.clear(str(error))
        else:
            nodes = found.nodes_of(moves)  # their names may have changed over the years
            moves = replace(moves, labels=tuple(labels[node] for node in nodes))
            self.moves.show_moves(moves, (found.names[0], found.names[-1]), nodes)
        self.linearity.update()
        self.notes.show_notes([*filter(None, [book.caveat if book else ""]), *found.notes, TIES])
        self.sector.list_sectors(found.problem)
        self._mark()

    def _mark(self) -> None:
        node = self._inspection.model.selection.node
        self.sector.setCurrentIndex(-1 if node is None else node)
        self.chart.mark(node)
        self.moves.mark(node)
