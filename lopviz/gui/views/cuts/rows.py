"""A round's cuts as a table model. A cut becomes an object only when its row is on screen."""

from __future__ import annotations

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from lopviz.gui.canvas.marks import node_tags
from lopviz.gui.state.model import Model
from lopviz.gui.widgets.text import plain_tooltip
from lopviz.gui.widgets.theme import family_glyph
from lopviz.polyhedra.batch import CutBatch, ShapedCuts, starts_of
from lopviz.polyhedra.cut import Cut
from lopviz.polyhedra.families import family_name
from lopviz.problem import Ints
from lopviz.text import elide

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

COLUMNS = ("Family", "Nodes", "Violation", "Added", "Removed")
FAMILY, NODES, VIOLATION, ADDED, REMOVED = range(5)
_HINTS = (
    "The kind of inequality",
    "Its nodes, in the order of their roles",
    "By how much the LP solution exceeds the right-hand side",
    "Whether the strategy put it into the LP",
    "The round in which it left the LP again",
)
_ALIGNMENT = [
    Qt.AlignmentFlag.AlignVCenter | side
    for side in (Qt.AlignmentFlag.AlignLeft,) * 2 + (Qt.AlignmentFlag.AlignRight,) * 3
]
_ROOT = QModelIndex()


def _short_name(family: str) -> str:
    name = family_name(family).removeprefix("Möbius ").removesuffix(" cut")
    return f"{family_glyph(family)} {name}"


class CutRows(QAbstractTableModel):
    def __init__(self, model: Model, parent: QObject) -> None:
        super().__init__(parent)
        self._model = model
        self._by = (VIOLATION, Qt.SortOrder.DescendingOrder)
        self._batches: list[CutBatch] = []
        self._rows: Ints = np.arange(0)
        self._texts: dict[int, tuple[str, ...]] = {}
        self.added = self.violated = 0

    def reload(self) -> None:
        self.beginResetModel()
        event, point = self._model.round, self._model.point
        findings = event.findings if event else ()
        added = list(event.added) if event else []
        self._batches = added + [b for found in findings for b in found.passed_over if len(b)]
        self._starts = starts_of([len(batch) for batch in self._batches])
        self._violations = np.concatenate(
            [np.zeros(0), *(batch.violations(point) for batch in self._batches if point)]
        ).round(6)
        self.added = sum(map(len, added))
        self.violated = max(sum(found.violated for found in findings), len(self._violations))
        self._read_removals()
        self._order_rows()
        self.endResetModel()

    @property
    def families(self) -> list[str]:
        return [_short_name(batch.family) for batch in self._batches]

    def update_removals(self) -> None:
        if len(self._rows) and self._read_removals():
            self.dataChanged.emit(self.index(0, REMOVED), self.index(len(self._rows) - 1, REMOVED))

    def _read_removals(self) -> bool:
        trace, before = self._model.trace, getattr(self, "_removed", None)
        self._removed = np.full(len(self._violations), -1)
        if trace is not None and self.added:
            first = trace.summaries[self._model.cursor].first_cut
            self._removed[: self.added] = trace.dropped_in(first, self.added)
        self._texts = {}
        return before is None or not np.array_equal(before, self._removed)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._by = (column, order)
        if self._batches:
            self.beginResetModel()
            self._order_rows()
            self.endResetModel()

    def _order_rows(self) -> None:
        column, order = self._by
        passed_over = np.arange(len(self._violations)) >= self.added
        key: Any = {
            VIOLATION: self._violations,
            ADDED: 1 * passed_over,
            REMOVED: self._removed,
        }.get(column)
        if column == FAMILY:
            families = np.unique(
                [family_name(b.family) for b in self._batches], return_inverse=True
            )[1]
            key = np.repeat(families, np.diff(self._starts))
        elif column == NODES:
            key = np.concatenate([np.zeros(0), *map(self._node_key, self._batches)])
        self._rows = np.argsort(
            -key if order == Qt.SortOrder.DescendingOrder else key, kind="stable"
        )

    @staticmethod
    def _node_key(batch: CutBatch) -> Ints:
        if isinstance(batch, ShapedCuts):
            return batch.nodes[:, :3].astype(np.int64) @ np.array([1 << 32, 1 << 16, 1])
        return batch.tails[batch.starts[:-1]].astype(np.int64) << 32

    def cut(self, row: int) -> Cut:
        entry = int(self._rows[row])
        which = int(np.searchsorted(self._starts, entry, side="right")) - 1
        return self._batches[which][entry - int(self._starts[which])]

    def is_marked(self, row: int) -> bool:
        """Whether the cut holds the chosen node or pair."""
        chosen = self._model.selection
        return (chosen.node, chosen.pair) != (None, None) and bool(
            chosen.touches(self.cut(row).arcs)
        )

    def row_of(self, cut: Cut | None) -> int | None:
        if cut is None or (point := self._model.point) is None or not len(self._rows):
            return None
        alike = np.flatnonzero(np.abs(self._violations[self._rows] - cut.violation(point)) < 2e-6)
        return next((int(row) for row in alike[:2000] if self.cut(row) == cut), None)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(COLUMNS)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == Role.DisplayRole and section == self._by[0]:
            return COLUMNS[section] + (
                " ▾" if self._by[1] == Qt.SortOrder.DescendingOrder else " ▴"
            )
        answers: dict[int, Any] = {
            Role.DisplayRole: COLUMNS,
            Role.ToolTipRole: _HINTS,
            Role.TextAlignmentRole: _ALIGNMENT,
        }
        return answers[role][section] if role in answers else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return self.texts(index.row())[index.column()]
        if role == Role.ToolTipRole and (problem := self._model.problem) is not None:
            nodes = self.cut(index.row()).nodes[:30]
            return plain_tooltip("\n".join(elide(problem.labels[v], 90) for v in nodes))
        return None

    def texts(self, row: int) -> tuple[str, ...]:
        """One for each column, and then the family."""
        entry = int(self._rows[row])
        if entry not in self._texts and (problem := self._model.problem) is not None:
            cut, tags, removed = self.cut(row), node_tags(problem), int(self._removed[entry])
            self._texts[entry] = (
                _short_name(cut.family),
                " ".join(tags[v] for v in cut.nodes[:20]),
                f"{self._violations[entry]:.3f}",
                "yes" if entry < self.added else "no",
                f"in {removed + 1:,}" if removed >= 0 else "–",
                cut.family,
            )
        return self._texts[entry]
