"""A tree node's bound, and what is fixed in it and why."""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from lopviz.gui.canvas.marks import node_tags
from lopviz.gui.views.tree.marks import OUTCOME_WORDS
from lopviz.gui.widgets.text import RIGHT, draw_text, elided, text_width
from lopviz.gui.widgets.theme import SMALL, Theme
from lopviz.polyhedra.cut import Arc
from lopviz.text import count, number
from lopviz.trace.events import Outcome, Reason
from lopviz.trace.trace import Trace

_PITCH = 16


def precedence(trace: Trace, arc: Arc, room: float, size: float = SMALL) -> str:
    """“Steel ≺ Cars”, each in its half of `room`. Tags stand in for names that would say less."""
    labels, tags, half = trace.problem.labels, node_tags(trace.problem), int(room - 1.5 * size) // 2
    names = [labels[v] for v in arc]
    if tags is not labels and any(text_width(name[:400], size) > half for name in names):
        short = {elided(name, half, size) for name in names}
        if len(short) == 1 or half < 4 * size:
            return " ≺ ".join(tags[v] for v in arc)
    return " ≺ ".join(elided(name, half, size) for name in names)


def shown_bound(trace: Trace, node: int, index: int) -> float:
    """A node's bound after round `index`. Of a pruned one, the LP value that closed it."""
    step, bound = trace.tree[node], trace.node_bound(node, index)
    if step.outcome_at(index) is Outcome.PRUNED and step.last_round is not None:
        value = trace.rounds[step.last_round].lp_value
        return bound if value is None else min(bound, value)
    return bound


class NodeDetails:
    def __init__(self, trace: Trace, node: int, cursor: int) -> None:
        self.trace, self.node = trace, trace.tree[node]
        self.heading = f"Node {node + 1:,}: {OUTCOME_WORDS[self.node.outcome_at(cursor)]}"
        self._bound, self._outcome = shown_bound(trace, node, cursor), self.node.outcome_at(cursor)
        # The branches come first: they are what tells this node from the others.
        self._fixings = sorted(
            trace.fixings(node, cursor), key=lambda f: f[1].reason is not Reason.BRANCHING
        )
        self._starts = [0, *accumulate(len(fixing.arcs) for _, fixing in self._fixings)]
        self.rect = QRectF()
        self._top = 0

    def __len__(self) -> int:
        return self._starts[-1]

    def line(self, index: int) -> tuple[Arc, str, str]:
        """A fixed pair, the reason, and when and for how long it was fixed."""
        which = bisect_right(self._starts, index) - 1
        when, fixing = self._fixings[which]
        first, second = fixing.arcs[index - self._starts[which]].tolist()
        scope = "for good" if fixing.permanent else "for this subtree"
        return (first, second), str(fixing.reason), f"in round {when + 1:,}, {scope}"

    def scroll(self, lines: int) -> None:
        self._top = max(0, min(self._top + lines, len(self) - self._rows))

    @property
    def _rows(self) -> int:
        return max(1, int(self.rect.height() / _PITCH) - 2)

    def line_at(self, at: QPointF) -> int | None:
        row = int((at.y() - self.rect.top()) / _PITCH) - 2
        inside = self.rect.contains(at) and 0 <= row < self._rows and self._top + row < len(self)
        return self._top + row if inside else None

    def paint(self, painter: QPainter, rect: QRectF, theme: Theme) -> None:
        self.rect = rect
        painter.fillRect(QRectF(rect.left(), rect.top() + 2, 1, rect.height() - 6), theme.faint)
        left, room, y = rect.left() + 9, rect.width() - 18, rect.top() + _PITCH / 2
        draw_text(painter, QPointF(left, y), self.heading, theme.ink, SMALL, bold=True, room=room)
        facts = f"bound {number(self._bound)}, {count(len(self), 'pair')} fixed"
        if self._outcome is Outcome.INFEASIBLE:
            facts = f"{count(len(self), 'pair')} fixed"
        draw_text(painter, QPointF(left, y + _PITCH), facts, theme.muted, SMALL, room=room)
        for row, index in enumerate(range(self._top, min(self._top + self._rows, len(self))), 2):
            arc, reason, _ = self.line(index)
            at = QPointF(left + room, y + row * _PITCH)
            box = draw_text(painter, at, reason, theme.muted, SMALL - 1, RIGHT)
            text = precedence(self.trace, arc, room - box.width() - 6)
            draw_text(painter, QPointF(left, at.y()), text, theme.ink, SMALL)
        if len(self) > self._rows:
            track = rect.adjusted(rect.width() - 4, 2 * _PITCH, -1, -2)
            length = max(10, track.height() * self._rows / len(self))
            top = track.top() + (track.height() - length) * self._top / (len(self) - self._rows)
            painter.fillRect(QRectF(track.left(), top, 3, length), theme.tint(theme.muted, 0.6))
