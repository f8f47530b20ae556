"""What all views share: one trace, one cursor, one selection."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Signal

from lopviz.explaining.featured import featured_cut
from lopviz.gui.runtime.gui_priority import gui_priority
from lopviz.polyhedra.cut import Arc, Cut
from lopviz.polyhedra.point import AnyPoint
from lopviz.problem import Ints, Problem
from lopviz.trace.beats import Beat, beats_of
from lopviz.trace.events import Event, Round
from lopviz.trace.trace import Trace
from lopviz.trace.tree import opened_within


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
    """The run on screen, the round at the cursor, and what the user has chosen in it.

    A round is shown whole, or stands in one of its beats. Rounds that the cursor has not reached
    yet are kept from sight, unless the user looks ahead.
    """

    trace_changed = Signal()  # another trace; the cursor and the selection start afresh
    grew = Signal()  # more events in the same trace
    cursor_changed = Signal()  # also with another trace, and when its first round arrives
    selection_changed = Signal()
    changed = Signal()  # after any of the above but `grew`, and with the highlight
    beat_changed = Signal()  # `beat` or `share` did within a round; nothing needs working out anew
    known_changed = Signal()  # `known` did, though the cursor stayed and the trace did not grow

    trace: Trace | None
    cursor: int  # a round, from 0
    round: Round | None  # the one at the cursor; None until the first has arrived
    beat: Beat | None  # None while the round is shown whole
    share: float  # of the beat that has passed, from 0 to 1
    selection: Selection
    highlight: Highlight | None
    _point: AnyPoint | None
    _next_point: AnyPoint | None
    _order: Ints | None

    def __init__(self, trace: Trace | None = None, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.looks_ahead = False
        self.set_trace(trace)

    def set_trace(self, trace: Trace | None, cursor: int = 0) -> None:
        """Show `trace`. A negative `cursor` counts from the end."""
        self.trace = trace
        self.selection, self._reached = Selection(), 0
        self._move(self._clamped(cursor if cursor >= 0 else len(self) + cursor))
        self.trace_changed.emit()
        self._announce_cursor()

    def extend(self, events: Iterable[Event]) -> None:
        assert self.trace is not None
        was_empty = not len(self)
        for event in events:
            self.trace.append(event)
        if was_empty and len(self):
            self._move(0, self.beat, self.share)
            self._announce_cursor()
        self.grew.emit()
        if self.at_end:  # the round on screen turns out to be the last
            self.changed.emit()

    def set_cursor(self, index: int, beat: Beat | None = None, share: float = 1) -> None:
        """Go to round `index`, from 0, or to the nearest that there is; there, to `beat`."""
        if (index := self._clamped(index)) == self.cursor:
            return self.set_beat(beat, share)
        with gui_priority.claimed():
            self._move(index, beat, share)
            return self._announce_cursor()

    def set_beat(self, beat: Beat | None, share: float = 1) -> None:
        """Stand at `share` of a beat, or at the round's end if it lacks that beat."""
        before = self.beat, self.share
        self._place_in_round(beat, share)
        if (self.beat, self.share) != before:
            self.beat_changed.emit()

    def look_ahead(self, looks: bool) -> None:
        """Show all rounds, or only those that the cursor has reached."""
        if looks != self.looks_ahead:
            self.looks_ahead = looks
            self._announce_known()

    def forget_later_rounds(self) -> None:
        """Take the rounds after the cursor as not reached yet."""
        if self._reached != self.cursor:
            self._reached = self.cursor
            self._announce_known()

    def select(self, **parts: Any) -> None:
        """Change these fields of the selection and keep the others.

        A cut that is chosen before its beat has drawn it is shown at once, in the whole round.
        """
        if parts.get("cut") is not None and self.passed(Beat.CUT) < 1:
            self.set_beat(None)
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
    def next_point(self) -> AnyPoint | None:
        """The solution of the LP solved again, if this round has that beat and the LP has one."""
        trace, following = self.trace, self.cursor + 1
        if self._next_point is None and trace is not None and Beat.SOLVE in self.beats:
            solved = trace.rounds[following].lp_value is not None
            self._next_point = trace.point(following) if solved else None
        return self._next_point

    @property
    def nearest_point(self) -> AnyPoint | None:
        """For what cannot move by degrees: this round's point, and from halfway the next."""
        return (self.next_point if self.moved >= 0.5 else None) or self.point

    @property
    def beats(self) -> tuple[Beat, ...]:
        """The beats of the round at the cursor."""
        return beats_of(self.trace, self.cursor) if self.trace else tuple(Beat)[:1]

    def passed(self, beat: Beat) -> float:
        """Tell how much of `beat` has been played; all of it in a round that is shown whole."""
        if self.beat is None or self.beat > beat:
            return 1.0
        return self.share if self.beat is beat else 0.0

    @property
    def moved(self) -> float:
        """How far the point has come towards the next round's, setting out and arriving gently."""
        share = self.share if self.beat is Beat.SOLVE else 0.0
        return share * share * (3 - 2 * share)

    @property
    def known(self) -> int:
        """How many rounds, from the first on, a view may show."""
        return len(self) if self.looks_ahead else min(self._reached + 1, len(self))

    @property
    def decided(self) -> int:
        """The last round whose outcome is on show. At its point, a round has not branched yet."""
        undecided = self.beat is Beat.POINT and len(self.beats) > 1
        return self.cursor - 1 if undecided else self.cursor

    @property
    def known_nodes(self) -> int:
        """How many nodes of the branch tree a view may show."""
        if not self.trace:
            return 0
        latest = not self.looks_ahead and self.cursor == self._reached
        return max(1, opened_within(self.trace.tree, self.decided + 1 if latest else self.known))

    @property
    def knows_end(self) -> bool:
        """Whether the run is over, and a view may show how it ends."""
        return self.trace is not None and self.trace.end is not None and self.known == len(self)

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

    def _place_in_round(self, beat: Beat | None, share: float) -> None:
        if beat is not None and beat not in (beats := self.beats):
            beat, share = beats[-1], 1
        self.beat, self.share = beat, 1.0 if beat is None else min(max(share, 0.0), 1.0)

    def _move(self, index: int, beat: Beat | None = None, share: float = 1) -> None:
        self.cursor, self._reached = index, max(self._reached, index)
        self._place_in_round(beat, share)
        self.round = self.trace.rounds[index] if self.trace else None
        self.highlight = None
        self._point = self._next_point = None
        self._order = None
        cut = featured_cut(self.trace, index) if self.trace else None
        self.selection = Selection(cut, None, self.selection.node, self.selection.pair)

    def _announce_cursor(self) -> None:
        self.cursor_changed.emit()
        self.selection_changed.emit()
        self.changed.emit()

    def _announce_known(self) -> None:
        self.known_changed.emit()
        self.changed.emit()
