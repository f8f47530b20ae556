"""Putting sectors into groups, by hand or from a concordance: those of one table, or of two."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QLineEdit, QWidget

from lopviz.analysis.captions import told_apart
from lopviz.analysis.matching import folded
from lopviz.analysis.pairing import Paired
from lopviz.analysis.requests import grouped_by
from lopviz.analysis.reshaping.aggregation import Groups, assigned
from lopviz.analysis.reshaping.concordance import write_concordance
from lopviz.analysis.reshaping.steps import groupable, region_groups, sector_groups
from lopviz.gui.inspect.parts import Refusal
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.runtime.tasks import report_fault
from lopviz.gui.widgets.file_dialogs import ask_where
from lopviz.gui.widgets.forms import button, column, inset, named, plain_label, row
from lopviz.gui.widgets.table import Column, Table
from lopviz.gui.widgets.theme import look
from lopviz.problem import InputError, Problem
from lopviz.question import Question
from lopviz.text import count
from lopviz.trace.work import CommonGroups

_ONE = "Tick sectors, and name their group. Its flows are added up; other sectors stay as they are."
_TWO = (
    "Each group is added up in both tables, and compared as one sector. To correct one, tick its "
    "sectors and name it."
)


class GroupDialog(QDialog):
    """Once it is accepted, `aggregates` are what the tables' questions have to aggregate."""

    def __init__(
        self,
        tables: Sequence[Problem],
        questions: Sequence[Question],
        names: Sequence[str],
        parent: QWidget,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Group the sectors" if len(tables) == 1 else "Common groups")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._tables, self._names, self._proposing = tables, told_apart(names, 18), False
        self._reading = LatestTask(self, report_fault)
        self.search = QLineEdit(placeholderText="Find by name, code or group")
        self.name = named(QLineEdit(placeholderText="Name of the group"), "Name of the group")
        self.join = button("Group the ticked", self._join)
        self.part = button("Ungroup them", lambda: self._put(""))
        self.listing, self.summary = Table("Sectors", tickable=True), plain_label(wrap=True)
        self.error = Refusal()
        kinds = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(kinds.Ok | kinds.Cancel)
        self._lay_out()
        self.buttons.accepted.connect(self._check)
        self.buttons.rejected.connect(self.reject)
        self.search.textChanged.connect(self._fill)
        self.name.textChanged.connect(self._enable)
        self.listing.ticks_changed.connect(self._enable)
        self._reading.changed.connect(self._say_trouble)
        self._take(questions)

    @classmethod
    def of_two(cls, paired: Paired, names: Sequence[str], parent: QWidget) -> GroupDialog:
        sides = paired.left, paired.right
        return cls([s.table for s in sides], [s.question for s in sides], names, parent)

    def _lay_out(self) -> None:
        self.search.setAccessibleName("Find a sector")
        self.search.setClearButtonEnabled(True)
        files = [
            button("From a concordance…", self._ask_for_file, "Lines of a sector and its group"),
            button("Save as one…", self._save, "A concordance to edit, or to use with --aggregate"),
        ]
        if two := len(self._tables) == 2:
            files.append(button("As proposed", self._propose, "Go back to what the codes suggest"))
        finding = row(self.search, button("Tick all shown", self._tick_shown), stretch=0)
        parts = (
            plain_label(_TWO if two else _ONE, wrap=True),
            finding,
            self.listing,
            row(self.name, self.join, self.part, stretch=0),
            self.summary,
            self.error,
            row(*files, None, self.buttons),
        )
        self.setLayout(inset(column(*parts, stretch=2, spacing=8), 14))
        for each in self.findChildren(type(self.join)):
            each.setAutoDefault(False)
        self.join.setDefault(True)  # Enter in the name must not close the dialog
        self.resize(round((940 if two else 780) * look().scale), 620)

    def _take(self, questions: Sequence[Question]) -> None:
        self._questions = questions
        own = list(map(sector_groups, self._tables, questions))
        self._sectors = list(map(groupable, self._tables, questions, own))
        self._rows = [(side, v) for side, each in enumerate(self._sectors) for v in range(each.n)]
        listed = list(map(assigned, self._sectors, own))
        self._groups = [listed[side].get(node, "") for side, node in self._rows]
        self._labels = [self._sectors[side].labels[node] for side, node in self._rows]
        codes = [each.codes or [""] * each.n for each in self._sectors]
        self._codes = [codes[side][node] for side, node in self._rows]
        self._arrange()
        self.listing.tick(set())
        self._fill()

    def _arrange(self) -> None:
        """Of two tables, what is compared as one stands together."""
        units = [group or label for group, label in zip(self._groups, self._labels, strict=True)]
        first = {unit: k for k, unit in reversed(list(enumerate(units)))}
        ranks = [first[unit] for unit in units] if len(self._tables) == 2 else range(len(units))
        self._order = np.argsort(ranks, kind="stable")

    def _fill(self) -> None:
        groups, labels, codes = self._groups, self._labels, self._codes
        words = folded(self.search.text()).split()
        texts = [folded(" ".join(parts)) for parts in zip(codes, labels, groups, strict=True)]
        found = np.array([all(word in text for word in words) for text in texts])
        columns = [
            Column("Name", lambda k: labels[k], None, labels),
            Column("Group", lambda k: groups[k], "m" * 20, groups, bold=lambda k: True),
        ]
        if any(codes):
            columns.insert(
                0, Column("Code", lambda k: codes[k], f"{max(codes, key=len)[:14]} ", codes)
            )
        if len(self._tables) == 2:
            tables = [self._names[side] for side, _ in self._rows]
            columns.insert(-1, Column("Table", lambda k: tables[k], "m" * 11, tables))
        self.listing.notice = "No sector has that in its name, code or group."
        self.listing.fill(columns, self._order[found[self._order]])
        self.summary.setText("  ".join(map(self._summary, range(len(self._tables)))))
        self._enable()

    def _summary(self, side: int) -> str:
        own = [(k, self._groups[k]) for k, (table, _) in enumerate(self._rows) if table == side]
        after = len(Counter(group or self._labels[k] for k, group in own))
        name = f"{self._names[side]}: " if len(self._tables) == 2 else ""
        becomes = f" become {after:,}" if after < len(own) else ", none added up"
        return f"{name}{count(len(own), 'sector')}{becomes}."

    def _enable(self) -> None:
        self.join.setEnabled(bool(self.listing.ticked and self.name.text().strip()))
        self.part.setEnabled(any(self._groups[k] for k in self.listing.ticked))

    def _tick_shown(self) -> None:
        self.listing.tick(self.listing.ticked | set(self.listing.keys.tolist()))

    def _join(self) -> None:
        typed = " ".join(self.name.text().split())
        spelt = {folded(group): group for group in self._groups}  # "services" joins "Services"
        self._put(spelt.get(folded(typed), typed))
        self.name.clear()

    def _put(self, group: str) -> None:
        for key in self.listing.ticked:
            self._groups[key] = group
        self.listing.tick(set())
        self.error.say("")
        self._arrange()
        self._fill()

    @property
    def pairs(self) -> list[Groups]:
        """For each table, its grouped sectors, each with its group."""
        lines = list(zip(self._rows, self._labels, self._groups, strict=True))
        return [
            tuple((label, group) for (table, _), label, group in lines if group and table == side)
            for side in range(len(self._tables))
        ]

    @property
    def aggregates(self) -> list[Groups]:
        """With the groups of regions, which only a concordance makes."""
        regions = map(region_groups, self._tables, self._questions)
        return [(*each.items(), *own) for each, own in zip(regions, self.pairs, strict=True)]

    @property
    def correction(self) -> CommonGroups | None:
        """The groups of two tables; None to have them proposed again."""
        left, right = self.pairs
        return None if self._proposing else (left, right)

    def _propose(self) -> None:
        self._proposing = True
        self.accept()

    def _attempt(self, act: Callable[[], object]) -> bool:
        try:
            act()
        except InputError as error:
            self.error.say(error)
            return False
        return True

    def _check(self) -> None:
        if self.join.isEnabled():  # ticked and named, but not yet grouped
            self._join()
        if self._attempt(lambda: list(map(assigned, self._sectors, self.pairs))):
            self.accept()

    def _ask_for_file(self) -> None:
        kinds = "Concordance (*.csv *.tsv *.txt *.xlsx);;All files (*)"
        if path := QFileDialog.getOpenFileName(self, "Concordance", "", kinds)[0]:
            self.read(path)

    def read(self, path: str) -> None:
        """Take the groups of a concordance in place of those that are listed."""
        tables, questions = self._tables, self._questions

        def take(found: tuple[list[Question], Sequence[str]]) -> None:
            if self._attempt(lambda: self._take(found[0])):
                self.error.say(" ".join(found[1]))

        self.error.say("")
        self._reading.start(lambda job: grouped_by(path, tables, questions), take)

    def _say_trouble(self) -> None:
        if self._reading.trouble:
            self.error.say(self._reading.trouble)

    def _save(self) -> None:
        if path := ask_where(self, "Save concordance", "groups", {".csv": "Concordance"}):
            self._attempt(lambda: write_concordance(path, self._sectors, self.pairs))
