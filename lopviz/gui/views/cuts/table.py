"""The sortable table of the round's cuts, and the panel that has the chosen one below it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from lopviz.gui.canvas.marks import node_tags
from lopviz.gui.state.model import Model
from lopviz.gui.views.cuts.chosen import CutView
from lopviz.gui.widgets.table import Column, Table
from lopviz.gui.widgets.theme import family_glyph, look
from lopviz.polyhedra.cut import Cut
from lopviz.polyhedra.families import family_name
from lopviz.problem import Problem
from lopviz.text import elide
from lopviz.trace.round_cuts import RoundCuts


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

    reloaded = Signal()

    def __init__(self, model: Model) -> None:
        super().__init__("Cuts of this round", sorted_by="Violation")
        self._shared = model
        self.cuts: RoundCuts | None = None
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.chosen.connect(self._choose_cut)
        model.cursor_changed.connect(self._reload)
        model.selection_changed.connect(self._mark_cut)
        model.grew.connect(self._read_removals)
        self._reload()

    def shade(self, key: int, chosen: bool) -> QColor | None:
        theme = look().theme
        return (
            theme.tint(theme.family(self.cuts[key].family), 0.18) if chosen and self.cuts else None
        )

    def _reload(self) -> None:
        trace, point = self._shared.trace, self._shared.point
        self.cuts = self.current = None
        if trace is not None and point is not None:
            self.cuts = RoundCuts(trace, self._shared.cursor, point)
            self._removed = self.cuts.removed()
            self.scrollToTop()
            self.fill(self._columns(trace.problem, self.cuts), np.arange(len(self.cuts)))
        else:
            self.clear()
        self._mark_cut()
        self.reloaded.emit()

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
                needs=31 if cuts.added == len(cuts) else 0,
            ),
            Column(
                "Removed",
                lambda k: f"in {self._removed[k] + 1:,}" if self._removed[k] >= 0 else "–",
                "in 1,000",
                cuts.removed,
                numeric=True,
                about="The round in which it left the LP again",
                needs=26,
            ),
        ]

    def _read_removals(self) -> None:
        if self.cuts and not np.array_equal(removed := self.cuts.removed(), self._removed):
            self._removed = removed
            self.viewport().update()

    def _mark_cut(self) -> None:
        cut, cuts = self._shared.selection.cut, self.cuts
        if cuts and self.current is not None and cuts[self.current] == cut:
            self.viewport().update()  # another node or pair may be marked
        else:
            self.mark(cuts.find(cut) if cuts and cut is not None else None)

    def _choose_cut(self, key: int) -> None:
        if self.cuts:
            self._shared.select(cut=self.cuts[key])


class CutsPane(QWidget):
    """The table of the round's cuts, above the drawing of the chosen one."""

    note_changed = Signal()

    def __init__(self, model: Model) -> None:
        super().__init__()
        self.table = CutTable(model)
        self.view = CutView(model)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.table)
        column.addWidget(self.view, 1)
        self.table.reloaded.connect(self._share_height)
        self._share_height()

    @property
    def note(self) -> str:
        if not (cuts := self.table.cuts):
            return ""
        if cuts.added == cuts.violated:
            return f"{cuts.added:,} added"
        return f"{cuts.added:,} of {cuts.violated:,} added"

    def _share_height(self) -> None:
        """The table takes as many whole rows as suit the panel, and none in a round without."""
        table = self.table
        pitch = table.verticalHeader().defaultSectionSize()
        rows = max(2, int(0.3 * self.height() / pitch) - 1)
        table.setMaximumHeight(table.horizontalHeader().sizeHint().height() + rows * pitch)
        table.setVisible(bool(table.cuts))
        self.note_changed.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._share_height()
