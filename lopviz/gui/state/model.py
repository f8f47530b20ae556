"""What all views share: one trace, one cursor, one selection."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Signal

from lopviz.gui.runtime.gui_priority import gui_priority
from lopviz.polyhedra.cut import Arc, Cut
from lopviz.polyhedra.point import AnyPoint
from lopviz.problem import Ints, Problem
from lopviz.trace.events import Event, Round
from lopviz.trace.featured import featured_cut
from lopviz.trace.trace import Trace


@dataclass(frozen=True)
class Selection:
    """A cut and a tree node last for a round; a node and a pair, for as long as the trace."""

    cut: Cut | None = None
    dicycle: int | None = None  # the one of `cut.ring` that is lit
    node: int | None = None
    pair: Arc | None = None
    tree_node: int | None = None

    def touches(self, arcs: Sequence[Arc]) -> list[Arc]:
        """Those of `arcs` that join the chosen pair, or that end at the chosen node."""
        return [arc for arc in arcs if self.node in arc or self.pair in (arc, arc[::-1])]


@dataclass(frozen=True, eq=False)
class Highlight:
    """What a step looks at. The graph shows it in place of the selected cut."""

    nodes: Sequence[int] = ()
    arcs: Sequence[Arc] = ()


class Model(QObject):
    """The run on screen, the round at the cursor, and what the user has chosen in it."""

    trace_changed = Signal()  # another trace; the cursor and the selection start afresh
    grew = Signal()  # more events in the same trace
    cursor_changed = Signal()  # also with another trace, and when its first round arrives
    selection_changed = Signal()
    changed = Signal()  # after any of the above but `grew`, and with the highlight

    trace: Trace | None
    cursor: int  # a round, from 0
    round: Round | None  # the one at the cursor; None until the first has arrived
    selection: Selection
    highlight: Highlight | None
    _point: AnyPoint | None
    _order: Ints | None

    def __init__(self, trace: Trace | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.set_trace(trace)

    def set_trace(self, trace: Trace | None, cursor: int = 0) -> None:
        """Show `trace`. A negative `cursor` counts from the end."""
        self.trace = trace
        self.selection = Selection()
        self._move(self._clamped(cursor if cursor >= 0 else len(self) + cursor))
        self.trace_changed.emit()
        self._announce_cursor()

    def extend(self, events: Iterable[Event]) -> None:
        assert self.trace is not None
        was_empty = not len(self)
        for event in events:
            self.trace.append(event)
        if was_empty and len(self):
            self._move(0)
            self._announce_cursor()
        self.grew.emit()
        if self.at_end:  # the round on screen turns out to be the last
            self.changed.emit()

    def set_cursor(self, index: int) -> None:
        """Go to round `index`, from 0, or to the nearest that there is."""
        if (index := self._clamped(index)) != self.cursor:
            with gui_priority.claimed():
                self._move(index)
                self._announce_cursor()

    def select(self, **parts: Any) -> None:
        """Change these fields of the selection and keep the others."""
        if "cut" in parts:
            parts.setdefault("dicycle", None)
        if (selection := replace(self.selection, **parts)) != self.selection:
            self.selection = selection
            self.selection_changed.emit()
            self.changed.emit()

    def set_highlight(self, highlight: Highlight | None) -> None:
        """Light some nodes and arcs until the next call, or until the cursor moves."""
        self.highlight = highlight
        self.changed.emit()

    def __len__(self) -> int:
        return 0 if self.trace is None else len(self.trace)

    def __bool__(self) -> bool:
        return True

    @property
    def problem(self) -> Problem | None:
        return None if self.trace is None else self.trace.problem

    @property
    def point(self) -> AnyPoint | None:
        """The LP solution at the cursor; None before the first round."""
        if self._point is None and self.trace is not None and len(self):
            self._point = self.trace.point(self.cursor)
        return self._point

    @property
    def order(self) -> Ints:
        """The best ordering known at the cursor; the input order before the first round."""
        if self._order is None:
            self._order = np.arange(0) if self.trace is None else self.trace.order(self.cursor)
        return self._order

    @property
    def at_end(self) -> bool:
        """Whether the cursor is on the last round of a run that is over."""
        over = self.trace is not None and self.trace.end is not None
        return over and self.cursor >= len(self) - 1

    def _clamped(self, index: int) -> int:
        return max(0, min(int(index), len(self) - 1))

    def _move(self, index: int) -> None:
        self.cursor = index
        self.round = self.trace.rounds[index] if self.trace else None
        self.highlight = None
        self._point = None
        self._order = None
        point = self.point
        cut = None if self.round is None or point is None else featured_cut(self.round, point)
        self.selection = Selection(cut, None, self.selection.node, self.selection.pair)

    def _announce_cursor(self) -> None:
        self.cursor_changed.emit()
        self.selection_changed.emit()
        self.changed.emit()
