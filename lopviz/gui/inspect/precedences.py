"""Which sectors are firmly before and after the chosen one, and the sentence that says so."""

from __future__ import annotations

import numpy as np
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from lopviz.analysis.findings import basis_of, pair_finding, sector_finding, share_of_samples
from lopviz.gui.inspect.inspection import Inspection
from lopviz.gui.inspect.noise_dialog import WHAT_A_BAND_IS
from lopviz.gui.widgets.forms import button, column, plain_label, row
from lopviz.gui.widgets.table import Column, Table
from lopviz.gui.widgets.theme import look


class Precedences(QWidget):
    def __init__(self, inspection: Inspection) -> None:
        super().__init__()
        self._inspection = inspection
        self._filled_for: object = None
        self.sentence = plain_label(wrap=True)
        self.sentence.setIndent(4)
        self.copy = button("Copy", self._copy, "Copy the sentence, with its table and question")
        self.listing = Table("Precedences")
        self.setLayout(column(row(self.sentence, self.copy, stretch=0), self.listing, stretch=1))
        self.listing.chosen.connect(self._tell_of_pair)
        inspection.changed.connect(self._fill)
        inspection.model.selection_changed.connect(self._fill)
        self._fill()

    def _copy(self) -> None:
        best, bands = self._inspection.best, self._inspection.bands
        if best is not None and bands is not None:
            QGuiApplication.clipboard().setText(f"{self.sentence.text()} {basis_of(best, bands)}")

    def _say(self, text: str) -> None:
        self.sentence.setText(text)
        for widget in (self.sentence, self.copy):
            widget.setVisible(bool(text))

    def _tell_of_pair(self, other: int) -> None:
        known = self._inspection
        node = known.model.selection.node
        if known.shown and known.best and known.bands and node is not None:
            # A place that was given by hand is no finding.
            solved = known.best if known.alternative is None else known.shown.hierarchy
            if other == node:
                self._say(sector_finding(solved, known.bands, node))
            else:
                self._say(pair_finding(solved, known.bands, node, other))

    def _fill(self) -> None:
        known = self._inspection
        shown, bands, node = known.shown, known.bands, known.model.selection.node
        if shown is None or bands is None or node is None:
            self._filled_for = None
            self._say("")
            then = "Click a sector to see" if bands else "The bands will tell"
            notice = (
                f"{then} which others are firmly before and after {'it' if bands else 'a sector'}."
                f"\n\n{WHAT_A_BAND_IS} {known.sampling.noise.assumptions}"
            )
            return self.listing.clear(notice if shown else known.notice)
        if self._filled_for == (shown, bands, node):
            return None
        self._filled_for = shown, bands, node
        hierarchy, theme, firm = shown.hierarchy, look().theme, bands.firm
        place, ahead = hierarchy.position + 1, bands.precedes[:, node]
        is_open = ~(firm[:, node] | firm[node])

        def verdict(other: int) -> str:
            if other == node:
                return "the chosen sector"
            side = "firmly before it" if firm[other, node] else "firmly after it"
            return "open" if is_open[other] else side

        def share(other: int) -> str:
            return "" if other == node else share_of_samples(ahead[other])

        labels, about = hierarchy.problem.labels, "In this share of the samples it comes first"
        columns = [
            Column("#", lambda v: str(place[v]), f" {len(place)} ", place, True, "Position"),
            Column("Name", lambda v: labels[v], None, labels, bold=lambda v: v == node),
            Column("Comes first in", share, "100 %", -ahead, True, about),
            Column(
                "Order",
                verdict,
                "the chosen sector",
                ~is_open,
                colour=lambda v: theme.muted if is_open[v] else theme.ink,
            ),
        ]
        self.listing.fill(columns, hierarchy.order)
        self.listing.mark(node, scroll=False)
        at = int(np.flatnonzero(self.listing.keys == node)[0])
        self.listing.scrollTo(self.listing.model().index(at, 0), Table.ScrollHint.PositionAtCenter)
        return self._tell_of_pair(node)
