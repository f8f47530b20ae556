"""Paints the part of the branch tree that is in sight."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen, QPolygonF

from lopviz.gui.canvas.marks import as_place, as_point
from lopviz.gui.state.model import Selection
from lopviz.gui.views.tree.details import precedence, shown_bound
from lopviz.gui.views.tree.marks import OUTCOME_WORDS, draw_outcome, outcome_colour
from lopviz.gui.widgets.text import CENTRE, draw_text, text_width
from lopviz.gui.widgets.theme import SMALL, Theme, pen
from lopviz.layout.tree_labels import FreeRoom, Spots, around_node, beside_edge
from lopviz.text import number
from lopviz.trace.events import Outcome
from lopviz.trace.trace import Trace

_STATES = (None, Outcome.BRANCHED, Outcome.INTEGRAL, Outcome.PRUNED, Outcome.INFEASIBLE)
_RARE = (Outcome.INTEGRAL, Outcome.INFEASIBLE)
_MOST_LABELS = 60


@dataclass
class TreePainter:
    painter: QPainter
    theme: Theme
    trace: Trace
    cursor: int
    decided: int  # the last round whose outcome is shown
    known: int  # rounds
    where: Mapping[int, QPointF]
    path: Sequence[int]  # from the root to the node at the cursor
    radius: float

    def _is_ghost(self, node: int) -> bool:
        return node > 0 and self.trace.tree[node].opened > self.decided

    def wedges(
        self, nodes: list[int], middles: list[float], halves: list[float], bases: list[float]
    ) -> None:
        """Whole subtrees, folded or too small to draw."""
        painter, theme = self.painter, self.theme
        brushes = [QBrush(theme.tint(theme.muted, strength)) for strength in (0.45, 0.16)]
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(nodes) < 40)
        for node, x, half, y in zip(nodes, middles, halves, bases, strict=True):
            painter.setBrush(brushes[self._is_ghost(node)])
            painter.drawConvexPolygon(
                QPolygonF([self.where[node], QPointF(x - half, y), QPointF(x + half, y)])
            )
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def chosen_branches(self, selection: Selection) -> None:
        """A band under each branch on the chosen node or pair."""
        self.painter.setPen(pen(self.theme.tint(self.theme.ink, 0.2), 2 * self.radius))
        for node, at in self.where.items() if selection.pair or selection.node is not None else ():
            step = self.trace.tree[node]
            above = self.where.get(step.parent or 0)
            if step.arc and above is not None and selection.touches([step.arc]):
                self.painter.drawLine(above, at)

    def edges(self) -> None:
        lines: tuple[list[QLineF], list[QLineF]] = ([], [])
        for node, at in self.where.items():
            if (parent := self.trace.tree[node].parent) in self.where and parent is not None:
                lines[self._is_ghost(node)].append(QLineF(self.where[parent], at))
        for group, strength in zip(lines, (0.85, 0.28), strict=True):
            stroke = pen(self.theme.tint(self.theme.muted, strength))
            stroke.setCosmetic(len(self.where) > 150)
            self.painter.setPen(stroke)
            if group:
                self.painter.drawLines(group)
        self.painter.setPen(pen(self.theme.ink, 2.2 if self.radius > 3 else 1.5))
        for first, second in pairwise(self.where[v] for v in self.path if v in self.where):
            self.painter.drawLine(first, second)

    def labels(self, field: QRectF, slot: float) -> None:
        """Write bounds beside nodes and “Steel ≺ Cars” beside edges, wherever they hide nothing.

        The path to the cursor's node is served first, from its end.
        """
        tree, theme = self.trace.tree, self.theme
        at = {node: as_place(point) for node, point in self.where.items()}
        inside = [v for v, point in self.where.items() if field.contains(point)]
        path = [v for v in reversed(self.path) if v in inside]
        others = [v for v in inside if v not in path]
        if len(inside) > _MOST_LABELS:  # nobody could tell to which node other words belong
            path, others = path[:1], []
        edges = {
            v: (at[above], at[v])
            for v in at
            if (above := tree[v].parent) is not None and above in at
        }
        room = FreeRoom(
            (field.left(), field.top(), field.right(), field.bottom()),
            list(edges.values()),
            list(at.values()),
            self.radius + 1,
        )
        size = SMALL + (2 if field.height() > 330 and self.radius > 8 else -1)

        def write(node: int, text: str, ink: QColor, spots: Spots) -> None:
            half = complex(text_width(text, size) / 2 + 2, 0.6 * size)
            if (spot := room.take(spots(half), half)) is not None:
                ink = theme.tint(ink, 0.6) if self._is_ghost(node) else ink
                draw_text(
                    self.painter, as_point(spot), text, ink, size, CENTRE, backing=theme.panel
                )

        for nodes, ink in ((path, theme.ink), (others, theme.muted)):
            for node in nodes:
                if bound := self._bound(node):
                    reach = self.radius + (7 if node == self.path[-1] else 4)
                    write(node, bound, ink, partial(around_node, at[node], reach))
            for node in nodes:
                if (arc := tree[node].arc) is not None and node in edges:
                    across = abs((edges[node][1] - edges[node][0]).real)
                    words = precedence(
                        self.trace, arc, min(260, max(0.9 * slot, 1.5 * across, 84)), size
                    )
                    write(node, words, ink, partial(beside_edge, *edges[node]))

    def _bound(self, node: int) -> str:
        index = self.known - 1 if self._is_ghost(node) else self.cursor
        if self.trace.tree[node].outcome_at(index) is Outcome.INFEASIBLE:
            return ""
        return f"≤ {number(shown_bound(self.trace, node, index))}"

    def nodes(self, chosen: int) -> None:
        if chosen in self.where:
            self.painter.setPen(pen(self.theme.ink, 1.8))
            self.painter.setBrush(self.theme.panel)
            self.painter.drawEllipse(self.where[chosen], self.radius + 4.5, self.radius + 4.5)
        groups = defaultdict(list)
        for node, at in self.where.items():
            step, ghost = self.trace.tree[node], self._is_ghost(node)
            groups[step.outcome_at(self.known - 1 if ghost else self.decided), ghost].append(at)
        for (outcome, ghost), places in groups.items():
            if self.radius < 2.5 and outcome not in _RARE and len(places) > 30:
                # Too small for a shape; the rarer kinds keep theirs.
                self.painter.setPen(QPen(outcome_colour(outcome, self.theme, ghost), 2.6))
                self.painter.drawPoints(QPolygonF(places))
                continue
            for at in places:
                draw_outcome(
                    self.painter,
                    at,
                    max(self.radius, 2.5 if outcome in _RARE else 2),
                    outcome,
                    self.theme,
                    ghost=ghost,
                )


def draw_tree_key(painter: QPainter, rect: QRectF, theme: Theme) -> None:
    size = SMALL - 1
    words = [OUTCOME_WORDS[state] for state in _STATES]
    if sum(text_width(text, size) + 26 for text in words) > rect.width():
        size, words = size - 1, [text.split()[0] for text in words]
    x, y = rect.left(), rect.center().y()
    for state, text in zip(_STATES, words, strict=True):
        if x + 13 + text_width(text, size) <= rect.right():
            draw_outcome(painter, QPointF(x + 4, y), 4, state, theme)
            x = draw_text(painter, QPointF(x + 13, y), text, theme.muted, size).right() + size
