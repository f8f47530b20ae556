"""The table on screen beside another: a slope chart, both matrices, and how far they agree."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QSplitter, QWidget

from lopviz.analysis.comparison import Comparison, closest, comparable, compare
from lopviz.analysis.headline import Fact
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.matching import folded
from lopviz.analysis.posing import ask_of
from lopviz.gui.canvas.panel import Panel
from lopviz.gui.inspect.inspection import Inspection
from lopviz.gui.inspect.matrix import HierarchyMap, choose_node
from lopviz.gui.inspect.other_sheets import OtherSheets
from lopviz.gui.inspect.other_table import OtherTable
from lopviz.gui.inspect.parts import Facts
from lopviz.gui.inspect.rank_chart import RankChart
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import TaskControl, report_fault
from lopviz.gui.widgets.controls import card
from lopviz.gui.widgets.forms import Tabs, column, inset, row
from lopviz.gui.widgets.progress import TaskProgress
from lopviz.text import count, elide

_INVITATION = "Choose another sheet or file to compare this table with. It gets the same question."


class ComparePage(QWidget):
    def __init__(self, inspection: Inspection, sheets: OtherSheets, lower: QAction) -> None:
        super().__init__()
        self._inspection, self._sheets = inspection, sheets
        self._compared: object = None  # what `found` is for
        self.found: Comparison | None = None
        self.nearest: Comparison | None = None
        self.work = LatestTask(self, report_fault)
        self.other = OtherTable(sheets)
        self.which = Tabs("As solved", "Closest pair of optima")
        self.facts, self.progress = Facts(), TaskProgress()
        self.chart = RankChart(inspection.model, "Positions")
        self.maps = HierarchyMap(lower), HierarchyMap(lower)
        self._lay_out()
        self.other.chosen.connect(self._compare_anew)
        self.which.changed.connect(self._show)
        for side, heatmap in enumerate(self.maps):
            heatmap.node_clicked.connect(lambda node, side=side: self._pick(side, node))
        for work in (self.work, sheets.reading, self.other.reading):
            work.started.connect(self.progress.follow)
        self.work.changed.connect(self._show)
        sheets.reading.changed.connect(self._follow)
        self.other.reading.changed.connect(self._follow)
        inspection.changed.connect(self._follow)
        inspection.model.selection_changed.connect(self._mark)

    def _lay_out(self) -> None:
        top = card()
        top.setLayout(
            inset(row(column(self.other, None, row(self.which, None)), self.facts, stretch=1))
        )
        views = self._views = QSplitter(childrenCollapsible=False, handleWidth=6)
        for heatmap in self.maps:
            heatmap.right_margin = 1  # names on one side only, which leaves more for the cells
        self._panels = [Panel(view) for view in (self.maps[0], self.chart, self.maps[1])]
        for panel in self._panels:
            views.addWidget(panel)
            panel.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
        views.setSizes([3100, 3800, 3100])
        self.setLayout(box := column(top, self.progress, views, stretch=2))
        box.setSpacing(6)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _compare_anew(self) -> None:
        self._compared = None
        self._follow()

    def _follow(self) -> None:
        if not self.isVisible():
            return
        self._sheets.want()
        self.other.refill()
        best, posed, table = self._inspection.best, self._inspection.posed, self.other.table
        wanted = (best, table) if best and table and not self._inspection.session.solving else None
        if wanted != self._compared:
            self._compared, self.found, self.nearest = wanted, None, None
            self.work.drop()
            if wanted and best and posed and table:
                limit = self._inspection.session.options.time_limit

                def work(job: TaskControl) -> Comparison:
                    other = ask_of(table, posed)
                    comparable(best.problem, other.problem)
                    return _with_linearity(compare(best, Hierarchy.solved(other, job, limit)))

                self.work.start(work, self._take, f"Solving {elide(self.other.name, 60)}")
        self._show()

    def _take(self, found: Comparison) -> None:
        self.found = found
        if not found.why_no_closest:
            self.work.start(lambda job: _with_linearity(closest(found, job)), self._take_nearest)

    def _take_nearest(self, nearest: Comparison) -> None:
        self.nearest = nearest

    @property
    def shown(self) -> Comparison | None:
        return self.nearest if self.which.index and self.nearest else self.found

    def _show(self) -> None:
        shown = self.shown
        self.which.setVisible(self.nearest is not None)
        self._panels[-1].setVisible(shown is not None)
        names = self._sheets.name, self.other.name or "The other table"
        for heatmap, name, side in zip(self.maps, names, ("left", "right"), strict=True):
            hierarchy = getattr(shown, side, None)
            if shown is None and side == "left" and self._inspection.shown:
                hierarchy = self._inspection.best
            heatmap.title = name
            heatmap.show_hierarchy(hierarchy, "")
            heatmap.set_note(f"linearity {hierarchy.linearity}" if shown and hierarchy else "")
            heatmap.note_changed.emit()
        if shown is None or self.found is None:
            works = self.work, self.other.reading, self._sheets.reading
            busy = any(work.running for work in works) or self._inspection.session.solving
            failed = self.other.table and self.work.trouble
            trouble = f"{self.other.name}: {failed}" if failed else self.other.reading.trouble
            self.chart.clear("Working…" if busy else trouble or works[2].trouble or _INVITATION)
            self._views.setLayoutDirection(Qt.LayoutDirection.LeftToRight)
            return self.facts.show_facts()
        ours, theirs = shown.matching.pairs.T
        places = np.full((2, shown.left.problem.n), -1)
        places[:, ours] = shown.left.position[ours], shown.right.position[theirs]
        which = ": the closest pair of optima" if self.nearest and self.which.index else ""
        questions = {folded(s.question): s.question for s in (shown.right, shown.left)}
        self.chart.caption = " against ".join(reversed(questions.values())) + which
        way = -1 if self.other.is_earlier else 1  # time runs from left to right
        self._views.setLayoutDirection(Qt.LayoutDirection(int(way < 0)))
        self.chart.show_places(names[::way], shown.left.problem.labels, places[::way])
        self.facts.show_facts(*self._facts(self.found, names))
        return self._mark()

    def _facts(self, found: Comparison, names: tuple[str, str]) -> list[Fact]:
        def figures(each: Comparison) -> str:
            return f"τ {each.kendall_tau:.3f}, ρ {each.spearman_rho:.3f}".replace("-", "−")

        remark = "Kendall's τ and Spearman's ρ: 1 is the same order, −1 its reverse. "
        remark += "Ties among optima sway both."
        if self.nearest is not None:
            apart = count(self.nearest.discordant, "pair")
            said = f"No two optimal orderings have a larger τ. They differ on {apart} of sectors."
            near = Fact("Closest pair", figures(self.nearest), said)
        elif why := found.why_no_closest:
            near = Fact("Closest pair", "not known", f"{why[0].upper()}{why[1:]}.")
        else:
            near = Fact(
                "Closest pair", "not known" if self.work.trouble else "…", self.work.trouble
            )
        notes = " ".join(found.matching.notes(*(elide(name) for name in names)))
        notes = f"{notes or 'Every sector matched.'} {self.other.caveat}".strip()
        common = Fact(
            "In common",
            count(found.n, "sector"),
            notes,
        )
        return [Fact("As solved", figures(found), remark), near, common]

    def _mark(self) -> None:
        node, shown = self._inspection.model.selection.node, self.shown
        to = dict(shown.matching.pairs.tolist()) if shown else {}
        self.maps[0].mark(node=node)
        self.maps[1].mark(node=to.get(node))

    def _pick(self, side: int, node: int) -> None:
        pairs = self.shown.matching.pairs[:, ::-1].tolist() if self.shown else []
        if (ours := dict(pairs).get(node) if side else node) is not None:
            choose_node(self._inspection.model, ours)


def _with_linearity(comparison: Comparison) -> Comparison:
    """Works the cached figures out while still off the GUI thread."""
    _ = comparison.left.linearity, comparison.right.linearity
    return comparison
