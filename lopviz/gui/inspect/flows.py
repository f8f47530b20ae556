"""Lists beside the matrix: the backward flows, a sector's trade, and the blocks."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QPushButton, QWidget

from lopviz.analysis.sectors import flows_of
from lopviz.analysis.terms import terms
from lopviz.gui.inspect.inspection import Inspection
from lopviz.gui.widgets.forms import column, plain_label, row
from lopviz.gui.widgets.table import Column, Table, amounts
from lopviz.problem import Arcs, Ints
from lopviz.text import count, elide, number, span

_MOST_FLOWS = 10_000


def _ends(title: str, labels: tuple[str, ...], nodes: Ints) -> Column:
    return Column(title, lambda k: labels[nodes[k]])


class BackwardFlows(Table):
    def __init__(self, inspection: Inspection) -> None:
        super().__init__("Largest backward flows")
        self._inspection = inspection
        self.chosen.connect(self._choose_flow)
        inspection.changed.connect(self._fill)
        inspection.model.selection_changed.connect(self._mark_flow)
        self._fill()

    def _fill(self) -> None:
        if (shown := self._inspection.shown) is None:
            return self.clear(self._inspection.notice)
        flows, labels = shown.backward, shown.hierarchy.problem.labels
        self.notice = "Nothing goes against the order."
        total, weights = flows.weights.sum(), flows.weights[:_MOST_FLOWS]
        about = "Of all that goes against the order"
        said = terms(shown.hierarchy.problem)
        columns = [
            _ends(said.ends[0], labels, flows.tails),
            _ends(said.ends[1], labels, flows.heads),
            amounts(said.weight, weights),
            Column(
                "Share", lambda k: f"{100 * weights[k] / total:.1f} %", "100.0 %", None, True, about
            ),
        ]
        self.fill(columns, np.arange(len(weights)))
        return self._mark_flow()

    def _choose_flow(self, k: int) -> None:
        if (shown := self._inspection.shown) is not None:
            pair = int(shown.backward.tails[k]), int(shown.backward.heads[k])
            self._inspection.model.select(pair=pair, node=None)

    def _mark_flow(self) -> None:
        shown, pair = self._inspection.shown, self._inspection.model.selection.pair
        if shown is None or pair is None:
            return self.mark(None)
        tails, heads = shown.backward.tails[:_MOST_FLOWS], shown.backward.heads[:_MOST_FLOWS]
        hits = np.flatnonzero((tails == pair[0]) & (heads == pair[1])).tolist()
        return self.mark(hits[0] if hits else None)


class Trade(QWidget):
    """The suppliers and the customers of the chosen sector."""

    def __init__(self, inspection: Inspection) -> None:
        super().__init__()
        self._inspection = inspection
        self._flows: tuple[Arcs, ...] = ()
        self._filled_for: object = None
        self.label = plain_label(wrap=True)
        self.lists = Table("Suppliers"), Table("Customers")
        self.setLayout(column(self.label, row(*self.lists), stretch=1))
        self.label.setIndent(4)
        for side, listing in enumerate(self.lists):
            listing.chosen.connect(lambda k, side=side: self._choose(side, k))
        inspection.changed.connect(self._fill)
        inspection.model.selection_changed.connect(self._fill)
        self._fill()

    def _fill(self) -> None:
        shown, node = self._inspection.shown, self._inspection.model.selection.node
        if self._filled_for == (shown, node):
            return
        self._filled_for = shown, node
        self.label.setVisible(chosen := shown is not None and node is not None)
        self.lists[1].setVisible(chosen)
        said = terms(self._inspection.model.problem)
        if shown is None or node is None:
            self.lists[0].clear(f"Choose one {said.node} in the table or the matrix.")
            return
        problem = shown.hierarchy.problem
        sums = (said.given[0], shown.sectors.supplied), (said.taken[0], shown.sectors.used)
        totals = ", ".join(f"{name.lower()} {number(float(row[node]))}" for name, row in sums)
        self.label.setText(f"{elide(problem.labels[node], 80)}: {totals}")
        self._flows = into, out = flows_of(problem, node)
        for listing, title, flows, ends in zip(
            self.lists, said.sides, self._flows, (into.tails, out.heads), strict=True
        ):
            listing.setAccessibleName(title)
            listing.notice = f"{title}: none."
            listing.mark(None)
            columns = [_ends(title, problem.labels, ends), amounts(said.weight, flows.weights)]
            listing.fill(columns, np.arange(len(flows)))
            listing.scrollToTop()

    def _choose(self, side: int, k: int) -> None:
        flows = self._flows[side]
        self.lists[1 - side].mark(None)
        self._inspection.model.select(pair=(int(flows.tails[k]), int(flows.heads[k])))


class BlockList(QWidget):
    """While it shows, each block's sectors are drawn together."""

    threshold_wanted = Signal()

    def __init__(self, inspection: Inspection) -> None:
        super().__init__()
        self._inspection = inspection
        self.label = plain_label(wrap=True)
        self.label.setIndent(4)
        self.gather = QPushButton("Draw them together")
        threshold = QPushButton("Threshold…")
        self.listing = Table("Blocks")
        top = row(self.label, column(threshold, self.gather), stretch=0)
        self.setLayout(column(top, self.listing, stretch=1))
        threshold.clicked.connect(self.threshold_wanted)
        self.gather.clicked.connect(self._gather)
        self.listing.chosen.connect(self._choose)
        self._gathered = False
        self._own: Ints | None = None  # the ordering that it put on the page
        inspection.reset.connect(self._forget)
        inspection.changed.connect(self._fill)
        self._fill()

    def showEvent(self, event: QShowEvent) -> None:
        self._gathered = False
        self._fill()

    def hideEvent(self, event: QHideEvent) -> None:
        shown = self._inspection.shown
        if shown is not None and shown.hierarchy.order is self._own:
            self._inspection.restore()

    def _forget(self) -> None:
        self._gathered = False

    def _gather(self) -> None:
        if self._inspection.shown is not None:
            self._own = self._inspection.shown.blocks.order
            self._inspection.rearrange(self._own)

    def _choose(self, block: int) -> None:
        if (shown := self._inspection.shown) is not None:
            first = shown.blocks.order[shown.blocks.starts[block]]
            self._inspection.model.select(node=int(first), pair=None)

    def _fill(self) -> None:
        if (shown := self._inspection.shown) is None:
            self.label.clear()
            self.gather.hide()
            return self.listing.clear(self._inspection.notice)
        blocks, problem = shown.blocks, shown.hierarchy.problem
        sizes, starts, what = blocks.sizes, blocks.starts, terms(problem).node
        apart = not np.array_equal(blocks.order, shown.hierarchy.order)
        if self.isVisible() and not self._gathered and not self._inspection.session.solving:
            self._gathered = True
            if self._inspection.alternative is not None:  # never over the user's own arrangement
                self._gather()
        self.gather.setVisible(apart)
        if len(sizes) == 1:
            text = f"One block: every {what} {terms(problem).reaches} every other, "
            text += "directly or through others."
            text += " A threshold on small entries may split it."
        else:
            text = f"{count(len(sizes), 'block')}, the largest of {count(int(sizes.max()), what)}. "
            text += "There are circles within a block, but nothing goes back to an earlier block."
        self.label.setText(text)

        def places(k: int) -> str:
            return span(starts[k] + 1, starts[k] + sizes[k])

        def members(k: int) -> str:
            nodes = blocks.order[starts[k] : starts[k] + min(sizes[k], 30)]
            return "; ".join(problem.labels[node] for node in nodes)

        columns = [
            Column("Positions", places, f"{problem.n}–{problem.n}", starts, True),
            Column("Size", lambda k: f"{sizes[k]:,}", f"{problem.n:,}", -sizes, True),
            Column("Members", members),
        ]
        return self.listing.fill(columns, np.argsort(-sizes, kind="stable"))
