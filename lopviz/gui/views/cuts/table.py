"""The sortable table of the round's cuts, and the panel that has the chosen one below it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from lopviz.gui.canvas.marks import node_tags
from lopviz.gui.canvas.view import Band
from lopviz.gui.state.model import Model
from lopviz.gui.views.cuts.chosen import CutView
from lopviz.gui.widgets.controls import make_action
from lopviz.gui.widgets.forms import column
from lopviz.gui.widgets.table import Column, Table
from lopviz.gui.widgets.text import LEFT, draw_paragraph
from lopviz.gui.widgets.theme import SMALL, family_glyph, look
from lopviz.polyhedra.cut import Cut
from lopviz.polyhedra.families import family_name
from lopviz.problem import Problem
from lopviz.text import elide
from lopviz.trace.round_cuts import RoundCuts

_MEANINGS = {
    "Violation": "the sum less the limit",
    "Added": "to the LP",
    "Removed": "from the LP, in that round",
}


def nodes_column(problem: Problem, cut_of: Callable[[int], Cut]) -> Column:
    """The column that names each cut's nodes briefly, and in full under the pointer."""
    tags, labels = node_tags(problem), problem.labels
    return Column(
        "Nodes",
        lambda k: " ".join(tags[v] for v in cut_of(k).nodes[:20]),
        about="Its nodes, in the order of their roles",
        tip=lambda k: "\n".join(elide(labels[v], 90) for v in cut_of(k).nodes[:30]),
    )


def _short_name(family: str) -> str:
    name = family_name(family).removeprefix("Möbius ").removesuffix(" cut")
    return f"{family_glyph(family)} {name}"


class CutTable(Table):
    """The cuts of the round at the cursor. Its chosen row is the window's chosen cut."""

    def __init__(self, model: Model) -> None:
        super().__init__("Cuts of this round", sorted_by="Violation")
        self._shared = model
        self.cuts: RoundCuts | None = None
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.chosen.connect(self._choose_cut)
        model.cursor_changed.connect(self._reload)
        model.known_changed.connect(self._read_removals)
        model.selection_changed.connect(self._mark_cut)
        model.grew.connect(self._read_removals)
        self._reload()

    def shade(self, key: int, chosen: bool) -> QColor | None:
        theme = look().theme
        return (
            theme.tint(theme.family(self.cuts[key].family), 0.18) if chosen and self.cuts else None
        )

    def _reload(self) -> None:
        if self.isHidden() and self.cuts is None:
            return
        trace, point = self._shared.trace, self._shared.point
        self.cuts = self.current = None
        if trace is not None and point is not None and not self.isHidden():
            self.cuts = RoundCuts(trace, self._shared.cursor, point)
            self._removed = self.cuts.removed(self._shared.known)
            self.scrollToTop()
            self.fill(self._columns(trace.problem, self.cuts), np.arange(len(self.cuts)))
        else:
            self.clear()
        self._mark_cut()

    def showEvent(self, event: QShowEvent) -> None:
        if self.cuts is None:
            self._reload()

    def _columns(self, problem: Problem, cuts: RoundCuts) -> list[Column]:
        families = [_short_name(batch.family) for batch in cuts.batches]
        nodes = nodes_column(problem, cuts.__getitem__)
        return [
            Column(
                "Family",
                lambda k: _short_name(cuts[k].family),
                max([*families, "△ dicycle"], key=len)[:16],
                cuts.family_ranks,
                about="The kind of inequality",
                colour=lambda k: look().theme.family(cuts[k].family),
            ),
            replace(
                nodes,
                rank=cuts.node_ranks,
                bold=lambda k: bool(self._shared.selection.touches(cuts[k].arcs)),
            ),
            Column(
                "Violation",
                lambda k: f"{cuts.violations[k]:.3f}",
                "0.000",
                -cuts.violations,
                numeric=True,
                about="By how much the LP solution exceeds the right-hand side",
            ),
            Column(
                "Added",
                lambda k: "yes" if k < cuts.added else "no",
                "yes",
                np.arange(len(cuts)) >= cuts.added,
                numeric=True,
                about="Whether the strategy put it into the LP",
                needs=10**4 if cuts.added == len(cuts) else 0,
            ),
            Column(
                "Removed",
                lambda k: f"in {self._removed[k] + 1:,}" if self._removed[k] >= 0 else "–",
                "in 1,000",
                lambda: self._removed,
                numeric=True,
                about="The round in which it left the LP again, once that is reached",
                needs=26 if (self._removed >= 0).any() or self._shared.looks_ahead else 10**4,
            ),
        ]

    def _read_removals(self) -> None:
        known = self._shared.known
        if self.cuts and not np.array_equal(removed := self.cuts.removed(known), self._removed):
            self._removed = removed
            self.viewport().update()

    def _mark_cut(self) -> None:
        cut, cuts = self._shared.selection.cut, self.cuts
        if cuts is None and self.current is None:
            return
        if cuts and self.current is not None and cuts[self.current] == cut:
            self.viewport().update()  # another node or pair may be marked
        else:
            self.mark(cuts.find(cut) if cuts and cut is not None else None)

    def _choose_cut(self, key: int) -> None:
        if self.cuts:
            self._shared.select(cut=self.cuts[key])


class _ColumnKey(Band):
    """Says what the table's columns mean."""

    def __init__(self, table: CutTable) -> None:
        super().__init__(30)
        self._table = table

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        table = self._table
        shown = (each for k, each in enumerate(table.columns) if not table.isColumnHidden(k))
        words = [f"{c.title}: {_MEANINGS[c.title]}." for c in shown if c.title in _MEANINGS]
        box = rect.adjusted(6, 0, -6, -1)
        draw_paragraph(painter, box, " ".join(words), self.theme.muted, SMALL - 1, LEFT)
        painter.fillRect(QRectF(0, rect.bottom() - 1, rect.width(), 1), self.theme.faint)


class CutsPane(QWidget):
    """The drawing of the chosen cut. `switch` unfolds the table of the round's cuts above it."""

    note_changed = Signal()

    def __init__(self, model: Model) -> None:
        super().__init__()
        self._model, self.unfolded = model, False
        self.table, self.view = CutTable(model), CutView(model)
        self._key = _ColumnKey(self.table)
        self.switch = make_action(self, "Show or hide the list of the round's cuts", self._fold)
        self.setLayout(column(self.table, self._key, self.view, stretch=2, spacing=0))
        self.view.note_changed.connect(self.note_changed)
        model.cursor_changed.connect(self._suit_the_round)
        self._suit_the_round()

    @property
    def note(self) -> str:
        if not self.unfolded or not (cuts := self.table.cuts):
            return self.view.note
        if cuts.added == cuts.violated:
            return f"{cuts.added:,} added"
        return f"{cuts.added:,} of {cuts.violated:,} added"

    def _fold(self) -> None:
        self.unfolded = not self.unfolded
        self._suit_the_round()

    def _suit_the_round(self) -> None:
        event = self._model.round
        findings = event.findings if event else ()
        listed = sum(len(b) for found in findings for b in (*found.added, *found.passed_over))
        self.switch.setVisible(listed > 0)
        self.switch.setIconText("List ▴" if self.unfolded else "List ▾")
        for widget in (self.table, self._key):
            widget.setVisible(self.unfolded and listed > 0)
        self._key.update()
        self.note_changed.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The table takes as many whole rows as suit the panel."""
        table = self.table
        pitch = table.verticalHeader().defaultSectionSize()
        rows = max(2, int(0.3 * self.height() / pitch) - 1)
        table.setMaximumHeight(round(1.1 * pitch) + rows * pitch)
