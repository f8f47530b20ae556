"""The sectors in their order, with search. A row can be dragged to another place."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QFrame, QLineEdit

from lopviz.analysis.breakdown import Breakdown
from lopviz.analysis.matching import folded
from lopviz.analysis.sectors import flows_of
from lopviz.analysis.terms import terms
from lopviz.analysis.upstreamness import Upstreamness
from lopviz.gui.inspect.inspection import Inspection
from lopviz.gui.widgets.forms import column, inset, plain_label, row
from lopviz.gui.widgets.table import Column, Table, amounts
from lopviz.gui.widgets.text import wrapped
from lopviz.gui.widgets.theme import SMALL, look
from lopviz.problem import Floats, Ints
from lopviz.text import span

_ROOMY = 62  # type sizes


def _spans(title: str, first: Ints, last: Ints, about: str, alone: bool = True) -> Column:
    """Places that count from 0. A single one is written only if it may stand `alone`."""

    def text(node: int) -> str:
        return span(first[node] + 1, last[node] + 1) if alone or first[node] < last[node] else ""

    return Column(title, text, f"{len(first)}–{len(first)}", first - last, True, about)


def _stages(stages: Upstreamness, values: Floats, order: Ints) -> Column:
    about = "Antràs and Chor's upstreamness: the mean number of stages before final use."
    if (rho := stages.agreement(order)) is not None:
        about += f" Spearman's ρ with this order is {rho:.2f}.".replace("-", "−")
    about = "\n".join(wrapped(f"{about} {stages.remark}", 460, SMALL))

    def text(node: int) -> str:
        return "–" if np.isnan(values[node]) else f"{values[node]:.2f}"

    title = "Upstream ⚠" if stages.doubtful else "Upstream"
    return Column(title, text, "10.00", -values, True, about, tip=lambda node: about)


class _SectorRows(Table):
    """Rows that can be dragged, and are shaded by their trade with the chosen sector."""

    dropped = Signal(int, int)  # one key onto the row of another

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._held: tuple[int, QPoint] | None = None
        self._over: int | None = None
        self.trade: Floats = np.zeros((2, 0))  # to the chosen sector, and from it

    def shade(self, key: int, chosen: bool) -> QColor | None:
        theme, share = look().theme, self.trade[:, key].sum()
        return theme.tint(theme.highlight, 0.4 * share**0.6) if share > 0.01 else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at = event.position().toPoint()
        held = self.rowAt(at.y()) if event.button() == Qt.MouseButton.LeftButton else -1
        self._held = (held, at) if held >= 0 else None
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = event.position().toPoint()
        if self._held and (at - self._held[1]).manhattanLength() > QApplication.startDragDistance():
            bar, height = self.verticalScrollBar(), self.viewport().height()
            bar.setValue(bar.value() + (at.y() > height) - (at.y() < 0))
            over = self.rowAt(min(max(at.y(), 0), height - 1))
            self._over = over if over >= 0 else len(self.keys) - 1
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held, over, self._held, self._over = self._held, self._over, None, None
        self.viewport().update()
        if held is None or over is None or max(over, held[0]) >= len(self.keys):
            super().mouseReleaseEvent(event)
        elif over != held[0]:
            self.dropped.emit(int(self.keys[held[0]]), int(self.keys[over]))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._held is not None and self._over is not None:
            y = self.rowViewportPosition(self._over)
            y += self.rowHeight(self._over) * (self._over > self._held[0])
            with QPainter(self.viewport()) as painter:
                painter.fillRect(0, y - 1, self.width(), 3, look().theme.ink)


class SectorTable(QFrame):
    moved = Signal(int, int)  # a sector, to this place

    def __init__(self, inspection: Inspection) -> None:
        super().__init__()
        self.setObjectName("card")
        self._inspection = inspection
        self._names: list[str] = []
        self.search = QLineEdit(placeholderText="Find by name or code", clearButtonEnabled=True)
        self.search.setAccessibleName("Find a sector")
        self.search.setMinimumWidth(180)
        self.key = plain_label(wrap=True)
        self.listing = _SectorRows("Sectors")
        self.setLayout(
            inset(column(row(self.search, self.key, stretch=1), self.listing, stretch=1))
        )
        self.search.textChanged.connect(self._fill)
        self.search.returnPressed.connect(self._choose_first)
        self.listing.chosen.connect(lambda node: inspection.model.select(node=node, pair=None))
        self.listing.dropped.connect(self._drop)
        inspection.reset.connect(self._forget)
        inspection.changed.connect(self._fill)
        inspection.model.selection_changed.connect(self._light)
        self._fill()

    def find_sector(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _forget(self) -> None:
        self._names = []
        self.search.clear()

    def _choose_first(self) -> None:
        if len(self.listing.keys):
            self._inspection.model.select(node=int(self.listing.keys[0]), pair=None)

    def _drop(self, node: int, onto: int) -> None:
        if self._inspection.shown is not None:
            self.moved.emit(node, int(self._inspection.shown.hierarchy.position[onto]))

    def _fill(self) -> None:
        if (shown := self._inspection.shown) is None:
            self.key.clear()
            return self.listing.clear(self._inspection.notice)
        problem, order = shown.hierarchy.problem, shown.hierarchy.order
        if words := folded(self.search.text()).split():
            named = zip(problem.codes or problem.labels, problem.labels, strict=True)
            self._names = self._names or [folded(" ".join(names)) for names in named]
            found = np.array([all(word in name for word in words) for name in self._names])
            order = order[found[order]]
        self.listing.notice = f"No {terms(problem).node} has that in its name or code."
        self.listing.fill(self._columns(shown), order)
        return self._light()

    def _columns(self, shown: Breakdown) -> list[Column]:
        problem, place = shown.hierarchy.problem, shown.hierarchy.position + 1
        codes, optima, against = problem.codes, self._inspection.optima, shown.sectors.against
        said = terms(problem)

        def share(node: int) -> str:
            return "–" if np.isnan(against[node]) else f"{100 * against[node]:.1f} %"

        def link(node: int) -> str:
            supplies, buys = self.listing.trade[:, node] != 0
            return "⇄" if supplies and buys else "→" if supplies else "←" if buys else ""

        backward = "The share of its row and column that goes against the order"
        columns = [Column("#", lambda v: str(place[v]), f"{problem.n} ", place, True, "Position")]
        if (bands := self._inspection.bands) is not None:
            about = f"Its 5th to 95th percentile place under {bands.noise}"
            columns.append(_spans("Band", bands.low, bands.high, about))
        stages = self._inspection.upstreamness
        if stages is not None and stages.values is not None:
            columns.append(_stages(stages, stages.values, shown.hierarchy.order))
        if codes:
            columns.append(Column("Code", lambda v: codes[v], max(codes, key=len)[:9], codes))
        # Beside many columns, the sums give way to the names; the tab Trade has them too.
        needs = _ROOMY if len(columns) > 2 else 0
        sums = (said.given, shown.sectors.supplied), (said.taken, shown.sectors.used)
        columns += [
            Column("Name", lambda v: problem.labels[v], None, problem.labels),
            Column("", link, "⇄", about=said.key),
            *(replace(amounts(name, row, about), needs=needs) for (name, about), row in sums),
            Column("Against", share, "100.0 %", -against, True, backward),
        ]
        if optima is not None and not optima.unique:
            about = "The places that it can take at no loss at all. This says nothing on trust."
            columns.append(_spans("Ties", optima.first, optima.last, about, alone=False))
        return columns

    def _agreement(self, shown: Breakdown) -> str:
        stages = self._inspection.upstreamness
        if stages is None or (rho := stages.agreement(shown.hierarchy.order)) is None:
            return ""
        return f"ρ with upstreamness is {rho:.2f}. ".replace("-", "−")

    def _light(self) -> None:
        shown, node = self._inspection.shown, self._inspection.model.selection.node
        if shown is None:
            return
        problem = shown.hierarchy.problem
        trade = self.listing.trade = np.zeros((2, problem.n))
        if node is None:
            self.key.setText(f" {self._agreement(shown)}Click a row, or drag it elsewhere.")
        else:
            into, out = flows_of(problem, node)
            trade[0, into.tails], trade[1, out.heads] = into.weights, out.weights
            self.listing.trade = np.abs(trade) / (np.abs(trade).sum(axis=0).max() or 1)
            self.key.setText(f" {terms(problem).key}")
        self.listing.mark(node)
