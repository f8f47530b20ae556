"""The table on screen beside another: which sectors have moved, and both matrices."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QBoxLayout, QCheckBox, QStackedWidget, QWidget

from lopviz.analysis.captions import short_names, told_apart
from lopviz.analysis.change_tables import write_comparison
from lopviz.analysis.comparison import Comparison
from lopviz.analysis.empty import empty_sectors, set_aside
from lopviz.analysis.headline import (
    Fact,
    agreement_fact,
    linearities_fact,
    moves_fact,
    question_fact,
)
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.matching import folded, some_labels
from lopviz.analysis.moves import find_moves
from lopviz.analysis.table_files import KINDS
from lopviz.bands import Bands
from lopviz.gui.canvas.panel import Panel
from lopviz.gui.importing.choices import worded
from lopviz.gui.inspect.comparing import Comparing, Wish
from lopviz.gui.inspect.group_dialog import GroupDialog
from lopviz.gui.inspect.inspection import Inspection
from lopviz.gui.inspect.matrix import HierarchyMap
from lopviz.gui.inspect.moves_table import MovesTable
from lopviz.gui.inspect.other_sheets import OtherSheets
from lopviz.gui.inspect.other_table import OtherTable
from lopviz.gui.inspect.parts import Notes
from lopviz.gui.inspect.printing.changes import ComparisonFigure
from lopviz.gui.inspect.printing.figure import Figure
from lopviz.gui.inspect.rank_chart import RankChart
from lopviz.gui.inspect.sampling import has_bands
from lopviz.gui.inspect.subpage import Subpage
from lopviz.gui.shell.messages import MessageBar
from lopviz.gui.widgets.file_dialogs import ask_where
from lopviz.gui.widgets.forms import Tabs, button, carded, column, inset, row, splitter
from lopviz.gui.widgets.progress import TaskProgress
from lopviz.problem import InputError
from lopviz.trace.figure_options import FigureOptions
from lopviz.trace.work import CommonGroups, Work

_INVITATION = "Choose another sheet or file to compare this table with. It gets the same question."
_CLOSEST = (
    "Of all optimal orderings of the two tables, show the pair that agrees most, so that a tie is "
    "not taken for a change. Without the tick, they are the orderings as solved."
)


class ComparePage(Subpage):
    """The table on screen is the left one of a `Comparison`, on whichever side it is drawn."""

    def __init__(
        self, inspection: Inspection, sheets: OtherSheets, lower: QAction, messages: MessageBar
    ) -> None:
        super().__init__()
        self._inspection, self._sheets, self._messages = inspection, sheets, messages
        self._groups: CommonGroups | None = None
        self._chosen = ""  # a label, which may be that of a group made for the comparison
        self.comparing, self.other = Comparing(self), OtherTable(sheets)
        self.views, self.closest = Tabs("Moves", "Matrices"), QCheckBox("Closest optima")
        self.closest.setToolTip(_CLOSEST)
        self.closest.setChecked(True)
        self.group = button("Common groups…", self.correct_groups, "Match two classifications")
        self.export = button("Export…", self._export, "These positions as a table")
        self.chart, self.moves = RankChart("Positions"), MovesTable()
        self.maps = HierarchyMap(lower), HierarchyMap(lower)
        self.notes, self.progress = Notes(), TaskProgress()
        self._lay_out()
        self.other.chosen.connect(self._take_other)
        self.closest.toggled.connect(self._show)
        self.chart.picked.connect(lambda node: self._pick(0, node, again=None))
        self.moves.chosen.connect(lambda node: self._pick(0, node, again=node))
        for side, heatmap in enumerate(self.maps):
            heatmap.node_clicked.connect(lambda node, side=side: self._pick(side, node, None))
        for work in (self.comparing.work, sheets.reading, self.other.reading):
            work.started.connect(self.progress.follow)
        self.comparing.changed.connect(self._show)
        for signal in (sheets.reading.changed, self.other.reading.changed, inspection.changed):
            signal.connect(self._follow)
        inspection.reset.connect(self._reset)
        inspection.model.selection_changed.connect(self._follow_selection)
        inspection.session.gatherers.append(self._gather)
        self._reset()

    def _lay_out(self) -> None:
        self._of_a_result = self.views, self.closest, self.export
        parts = self.other, self.group, None, self.closest, 10, self.views, 10, self.export
        self._list, both, stack = carded(self.moves), QWidget(), QStackedWidget()
        self._panels = row(*map(Panel, self.maps), spacing=6)
        both.setLayout(self._panels)
        stack.addWidget(splitter({Panel(self.chart): 60, self._list: 40}))
        stack.addWidget(both)
        self.views.changed.connect(stack.setCurrentIndex)
        choices = row(*parts)
        choices.setStretch(0, 9)  # up to its greatest width, ahead of the gap
        foot = row(self.notes, self.progress, stretch=0)
        self.setLayout(column(carded(inset(choices)), stack, foot, stretch=1, spacing=6))

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _reset(self) -> None:
        """Take up the comparison that the run was saved with."""
        trace = self._inspection.model.trace
        self.comparing.follow(None)
        if trace is not None and trace.work.compared is not None:
            self.other.take_saved(*trace.work.compared)
            self._groups = trace.work.common
            self.closest.setChecked(trace.work.closest)
        elif self._inspection.is_new_table:
            self.other.forget()
            self._groups = None
        elif self._inspection.is_reshaped:  # the groups named sectors that may be gone
            self._groups = None
        self._follow_selection()

    def _gather(self, work: Work) -> Work:
        compared = (self.other.name, self.other.table) if self.other.table else None
        return replace(
            work, compared=compared, common=self._groups, closest=self.closest.isChecked()
        )

    def _take_other(self) -> None:
        self._regroup(None)

    def _regroup(self, groups: CommonGroups | None) -> None:
        self._groups = groups
        self._inspection.session.note_work()
        self.comparing.follow(None)  # one that failed or was cancelled is tried again
        self._follow()

    def correct_groups(self) -> GroupDialog | None:
        if (paired := self.comparing.paired) is None:
            return None
        dialog = GroupDialog.of_two(paired, self._names, self)
        dialog.accepted.connect(lambda: self._regroup(dialog.correction))
        dialog.open()
        return dialog

    def _follow(self) -> None:
        if not self.isVisible():
            return
        self._sheets.want()
        self.other.refill()
        session, best, table = self._inspection.session, self._inspection.best, self.other.table
        wish = Wish(best, table, self._groups) if best and table and not session.solving else None
        self.comparing.follow(wish, session.options.time_limit)
        self._show()

    @property
    def shown(self) -> Comparison | None:
        nearest = self.comparing.nearest
        return nearest if self.closest.isChecked() and nearest else self.comparing.found

    @property
    def bands(self) -> tuple[Bands, Bands] | None:
        if (found := self.comparing.found) is None:
            return None
        left, right = map(self._inspection.sampling.of, (found.left, found.right))
        return (left, right) if left and right else None

    @property
    def _names(self) -> tuple[str, str]:
        posed, other = self._inspection.posed, self.other.table
        if posed is None or other is None:
            return self._sheets.name, "The other table"
        one_file = bool(other.source.file) and posed.table.source.file == other.source.file
        ours, theirs = self._sheets.name, self.other.name
        if not one_file or ours == theirs or max(len(ours), len(theirs)) > 20:
            ours, theirs = short_names([posed.table, other])
        return ours, theirs

    @property
    def _way(self) -> int:
        """The step through a pair that makes time run from left to right."""
        return -1 if self.other.is_earlier else 1

    def sampled(self) -> Mapping[str, Hierarchy]:
        found = self.comparing.found
        return dict(zip(self._names, (found.left, found.right), strict=True)) if found else {}

    def facts(self) -> list[Fact]:
        shown, posed, way = self.shown, self._inspection.posed, self._way
        if shown is None or (found := self.comparing.found) is None:
            return [question_fact(posed), Fact("", ""), Fact("", "")] if posed else []
        why = shown.why_no_closest or self.comparing.work.trouble.rstrip(".").lower()
        facts = [agreement_fact(shown, found, self.comparing.nearest, why)]
        if has_bands(shown.left.problem):
            facts.insert(0, linearities_fact(self._names[::way], (shown.left, shown.right)[::way]))
            bands, lacking = self.bands, self._inspection.sampling.lacking("Moved")
            return [*facts, moves_fact(find_moves(shown, bands), bands) if bands else lacking]
        return [question_fact(posed), *facts] if posed else facts

    def figure(self, options: FigureOptions) -> Figure:
        if (shown := self.shown) is None:
            raise InputError("There is no comparison to draw: choose another table first.")
        closest = self.closest.isChecked() and shown is self.comparing.nearest
        return ComparisonFigure(self._names, shown, self.bands, options, closest, self._way < 0)

    def _export(self) -> None:
        """A is the table that is drawn on the left, so that a change has the sign on screen."""
        found, nearest, bands = self.comparing.found, self.comparing.nearest, self.bands
        if found is None:
            return
        names, as_solved = self._names[:: self._way], not self.closest.isChecked()
        if self._way < 0:
            found, nearest = found.swapped(), nearest and nearest.swapped()
            bands = bands and (bands[1], bands[0])
        if path := ask_where(self, "Export", " and ".join(names), KINDS):
            self._messages.save(
                path,
                lambda job: write_comparison(path, names, found, nearest, bands, job, as_solved),
            )

    def _show(self) -> None:
        shown, paired = self.shown, self.comparing.paired
        for widget in (*self._of_a_result, self._list):
            widget.setVisible(shown is not None)
        self.closest.setEnabled(self.comparing.nearest is not None)
        groupable = paired is not None and all(map(has_bands, paired.sectors))
        self.group.setVisible(groupable)
        self.notes.show_notes(self._notes())
        if shown is None:
            works = self.comparing.work, self.other.reading, self._sheets.reading
            busy = any(work.running for work in works) or self._inspection.session.solving
            failed = self.other.table and works[0].trouble
            trouble = f"{self.other.name}: {failed}" if failed else self.other.reading.trouble
            self.chart.clear("Working…" if busy else trouble or works[2].trouble or _INVITATION)
            self.views.choose(0)
        else:
            self._show_comparison(shown)
        self.changed.emit()

    def _show_comparison(self, shown: Comparison) -> None:
        names, way, sides = self._names, self._way, (shown.left, shown.right)
        for heatmap, name, hierarchy in zip(self.maps, told_apart(names, 48), sides, strict=True):
            heatmap.title = name
            heatmap.show_hierarchy(hierarchy, "")
            heatmap.note_changed.emit()
        directions = QBoxLayout.Direction
        self._panels.setDirection(directions.LeftToRight if way > 0 else directions.RightToLeft)
        moves = find_moves(shown, self.bands)
        nodes = moves.pairs[:, 0]

        def by_node(rows: np.ndarray) -> np.ndarray:
            table = np.full((2, shown.left.problem.n), -1)
            table[:, nodes] = rows
            return table[::way]

        bands, movers = None, []
        if moves.low is not None and moves.high is not None:
            bands = by_node(moves.low), by_node(moves.high)
            movers = nodes[moves.largest_first].tolist()
        questions = {folded(side.question): side.question for side in sides[::way]}
        which = ": the closest pair of optima" if shown is not self.comparing.found else ""
        self.chart.caption = " against ".join(questions.values()) + which
        labels = shown.left.problem.labels
        self.chart.show_places(names[::way], labels, by_node(moves.places), bands, movers)
        if not has_bands(shown.left.problem):
            self.chart.set_note("")
        self.moves.show_moves(moves, names, nodes, reverse=way < 0)
        self._mark()

    def _notes(self) -> list[str]:
        paired, found = self.comparing.paired, self.comparing.found
        notes: list[str] = [*paired.notes] if paired else []
        if found is not None:
            names, known = told_apart(self._names, 40), found.left.problem.warnings
            doubts = self.other.table.warnings if self.other.table else ()
            notes += [f"⚠ {names[1]}: {worded(each)}" for each in doubts if each not in known]
            notes += found.matching.notes(*names)
            for name, side in zip(names, (found.left, found.right), strict=True):
                if side is found.right and (aside := set_aside(side.problem)):
                    notes.append(f"Empty in {name}, and set aside: {some_labels(aside)}.")
                if not side.proved:
                    notes.append(f"The ordering of {name} is not proved optimal.")
                if has_bands(side.problem) and (empty := empty_sectors(side.problem)):
                    notes.append(
                        f"Empty in {name}, and so free to stand anywhere: "
                        f"{some_labels(empty)}. Question… sets such sectors aside."
                    )
        return [*notes, *filter(None, [self.other.caveat])]

    def _follow_selection(self) -> None:
        problem, node = self._inspection.model.problem, self._inspection.model.selection.node
        self._chosen = "" if problem is None or node is None else problem.labels[node]
        self._mark()

    def _mark(self) -> None:
        if (shown := self.shown) is not None:
            labels = shown.left.problem.labels
            node = labels.index(self._chosen) if self._chosen in labels else None
            self.chart.mark(node)
            self.moves.mark(node)
            self.maps[0].mark(node=node)
            self.maps[1].mark(node=dict(shown.matching.pairs.tolist()).get(node))

    def _pick(self, side: int, node: int, again: int | None) -> None:
        """`again` is what stays chosen when the chosen node is picked once more."""
        shown, model = self.shown, self._inspection.model
        if shown is None or model.problem is None:
            return
        ours = dict(shown.matching.pairs[:, ::-1].tolist()).get(node) if side else node
        ours = again if ours == self.chart.chosen else ours
        label, labels = (
            "" if ours is None else shown.left.problem.labels[ours],
            model.problem.labels,
        )
        model.select(node=labels.index(label) if label in labels else None, pair=None)
        self._chosen = label
        self._mark()
