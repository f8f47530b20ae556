"""The branch tree."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import QWidget

from lopviz.gui.canvas.viewport import Viewport
from lopviz.gui.state.model import Model
from lopviz.gui.views.base import WholeRunView
from lopviz.gui.views.tree.details import NodeDetails, precedence, shown_bound
from lopviz.gui.views.tree.marks import OUTCOME_WORDS
from lopviz.gui.views.tree.painter import TreePainter, draw_tree_key
from lopviz.gui.widgets.text import draw_notice
from lopviz.layout.tree import TreeLayout
from lopviz.text import count, number
from lopviz.trace.events import Status
from lopviz.trace.trace import Trace
from lopviz.trace.tree import path_to

_WIDEST, _TALLEST = 230.0, 120.0  # a slot and a level
_EDGE = 14  # above the root and below the deepest leaf
_KEYS = (Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Return)


class TreeViewport(Viewport):
    """Zooming widens a tree faster than it deepens it, and stops where the nodes have room."""

    slots = levels = 1  # of the tree

    def _fitting(self) -> tuple[float, float]:
        field = self.field
        return field.width() / self.slots, max(field.height() - 2 * _EDGE, 1) / max(self.levels, 1)

    def hold(self, field: QRectF, slots: int, levels: int) -> None:
        """Take the field and the extent of the tree that is about to be painted."""
        self.field, self.slots, self.levels = field, slots, levels
        slot, level = self._fitting()
        self.most = max(_WIDEST / slot, (_TALLEST / level) ** 2)

    @property
    def pitches(self) -> tuple[float, float]:
        """The width of a slot and the height of a level."""
        slot, level = self._fitting()
        return min(slot * self.zoom, _WIDEST), min(level * self.zoom**0.5, _TALLEST)

    def size(self) -> QSizeF:
        slot, level = self.pitches
        return QSizeF(self.slots * slot, self.levels * level + 2 * _EDGE)


class TreeView(WholeRunView):
    """Draws the tree of the known rounds, with the nodes that come after the cursor ghosted."""

    title = "Branch tree"

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self.fold_closed = self.offer("Fold closed subtrees", self.invalidate, False)
        self.offer("Fold or unfold this node", self.toggle_fold)
        self.offer("Show this node's bound and fixings", self._show_current)
        self.viewport = TreeViewport(self, haste=1.5)
        self.viewport.clicked.connect(self._click)
        self.viewport.double_clicked.connect(self._double_click)
        self.viewport.zoomed.connect(self._scroll_details)
        self.offer("Show the whole tree", self.viewport.fit)
        self._forget()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        model.trace_changed.connect(self._forget)

    def _forget(self) -> None:
        self.where: dict[int, QPointF] = {}
        self.details: NodeDetails | None = None
        self._layout = TreeLayout()
        self._by_hand: dict[int, bool] = {}  # folded or not
        self._folded = np.zeros(0, bool)
        self._path: list[int] = []
        self._seek, self._decided = False, 0
        self.viewport.fit()

    @property
    def current(self) -> int:
        chosen, event = self.model.selection.tree_node, self.model.round
        return chosen if chosen is not None else event.node if event else 0

    def follow(self) -> None:
        model, layout = self.model, self._layout
        if not (trace := model.trace):
            return self.set_note("")
        self._decided, nodes = model.decided, model.known_nodes
        if news := self.take_news() or (not model.looks_ahead and nodes != len(layout)):
            if nodes < len(layout):
                layout = self._layout = TreeLayout()
                self._by_hand, self._folded = {}, self._folded[:0]
            layout.read(trace.tree[:nodes])
        path = [step.id for step in path_to(trace.tree, self.current)]
        folded = (layout.settled <= model.cursor) & self.fold_closed.isChecked()
        folded[list(self._by_hand)] = list(self._by_hand.values())
        folded[path[:-1]] = False
        if news or not np.array_equal(folded, self._folded):
            layout.place(folded)
        self._seek, self._path, self._folded = self._seek or path != self._path, path, folded
        chosen = model.selection.tree_node
        if chosen is None or self.details is None or self.details.node.id != chosen:
            self.details = None if chosen is None else NodeDetails(trace, chosen, model.cursor)
        opened = layout.opened <= max(model.decided, 0)
        waiting = int((opened & (layout.closed > model.decided)).sum())
        made = int(opened.sum())
        note = f"{count(len(layout), 'node')}, {waiting:,} open"
        if made < len(layout):
            note = f"{made:,} of {note}"
        return self.set_note(note if len(layout) > 1 else "")

    def follow_beat(self) -> None:
        if self.model.decided != self._decided:
            self.invalidate()

    def _scroll_details(self, at: QPointF, factor: float) -> None:
        if self.details is not None and self.details.rect.contains(at) and factor != 1:
            self.details.scroll(-2 if factor > 1 else 2)
            self.update()

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        trace, layout, theme = self.model.trace, self._layout, self.theme
        if not trace:
            return draw_notice(painter, rect, self.no_round, theme)
        key = QRectF(10, rect.bottom() - 19, rect.width() - 12, 18)
        if self.details is not None:
            width = min(max(210, 0.42 * rect.width()), 420, 0.7 * rect.width())
            self.details.paint(painter, rect.adjusted(rect.width() - width, 0, 0, -18), theme)
            rect = rect.adjusted(0, 0, -width, 0)
        self.viewport.reserved = QRectF() if self.details is None else self.details.rect
        if len(layout) == 1:
            return draw_notice(
                painter, rect, _without_branching(trace, self.model.knows_end), theme
            )
        field = QRectF(8, 0, max(rect.width() - 16, 10), max(rect.height() - 20, 30))
        self.viewport.hold(field, layout.slots[0], layout.deepest[0])
        slot, level = self.viewport.pitches
        if self._seek:
            self._bring_into_sight(slot, level)
        left, top = self.viewport.box.left(), self.viewport.box.top() + _EDGE
        across = (field.left() - left) / slot, (field.right() - left) / slot
        down = (field.top() - top) / level, (field.bottom() - top) / level
        nodes, whole = layout.drawn(across, down, 12 / slot if slot < 6 else 0, self._path[:-1])
        xs, ys = (
            (left + layout.x[nodes] * slot).tolist(),
            (top + layout.depth[nodes] * level).tolist(),
        )
        self.where = {v: QPointF(x, y) for v, x, y in zip(nodes.tolist(), xs, ys, strict=True)}
        radius = max(1.8, min(6.5 + level / 45, 0.42 * slot, 0.23 * level))
        brush = TreePainter(
            painter,
            theme,
            trace,
            self.model.cursor,
            self._decided,
            self.model.known,
            self.where,
            self._path,
            radius,
        )
        painter.save()
        painter.setClipRect(field.adjusted(-6, 0, 6, 0), Qt.ClipOperation.IntersectClip)
        tops = nodes[whole]
        middles = left + (layout.left[tops] + layout.slots[tops] / 2) * slot
        halves = (layout.slots[tops] * slot / 2 - 0.5).clip(
            1.5, np.where(layout.leaf[tops], 10, np.inf)
        )
        bases = np.maximum(
            layout.deepest[tops] * level, layout.depth[tops] * level + 2 * radius + 1
        )
        brush.wedges(tops.tolist(), middles.tolist(), halves.tolist(), (top + bases).tolist())
        brush.chosen_branches(self.model.selection)
        brush.edges()
        brush.nodes(self.current)
        brush.labels(field, slot)
        painter.restore()
        return draw_tree_key(painter, key, theme)

    def _bring_into_sight(self, slot: float, level: float) -> None:
        layout, node, field = self._layout, self.current, self.viewport.field
        at = QPointF(layout.x[node] * slot, layout.depth[node] * level + _EDGE)
        at += self.viewport.box.topLeft()
        if not field.adjusted(8, 8, -8, -8).contains(at):
            self.viewport.pan(field.center() - at)
        self._seek = False

    def go_to(self, node: int) -> None:
        if self.model.trace:
            step, known = self.model.trace.tree[node], self.model.known
            begun = step.first_round is not None and step.first_round < known
            unreached = step.home_round >= known
            self.model.set_cursor(
                (known - 1 if begun else step.opened) if unreached else step.home_round
            )
            self.model.select(tree_node=node)

    def _show_current(self) -> None:
        if self.model.trace:
            self.model.select(tree_node=self.current)

    def toggle_fold(self) -> None:
        if self.current < len(self._folded):
            self._by_hand[self.current] = not self._folded[self.current]
            self.invalidate()

    def node_at(self, at: QPointF) -> int | None:
        apart = {v: QLineF(at, place).length() for v, place in self.where.items()}
        node = min(apart, key=apart.__getitem__, default=None)
        return node if node is not None and apart[node] < 12 else None

    def tooltip(self, at: QPointF) -> str:
        if not (trace := self.model.trace):
            return ""
        if self.details is not None and (line := self.details.line_at(at)) is not None:
            arc, reason, when = self.details.line(line)
            return f"{precedence(trace, arc, 900)}\nfixed by {reason} {when}"
        if (node := self.node_at(at)) is None:
            return ""
        step = trace.tree[node]
        branch = "the root" if step.arc is None else precedence(trace, step.arc, 900)
        latest = self.model.known - 1
        bound = number(shown_bound(trace, node, latest))
        state = f"{OUTCOME_WORDS[step.outcome_at(latest)]}, bound {bound}"
        return f"Node {node + 1:,}: {branch}\n{state}"

    def _click(self, at: QPointF) -> None:
        if self.details is not None and self.details.rect.contains(at):
            if (line := self.details.line_at(at)) is not None:
                self.model.select(pair=self.details.line(line)[0])
        elif (node := self.node_at(at)) is not None:
            self.go_to(node)
        else:
            self.model.select(tree_node=None)

    def _double_click(self, at: QPointF) -> None:
        if self.node_at(at) == self.current:
            self.toggle_fold()
        else:
            self.viewport.fit()

    def event(self, event: QEvent) -> bool:
        # While a node is chosen, the arrow keys walk the tree and do not step through the rounds.
        asked = event.type() == QEvent.Type.ShortcutOverride and self.details is not None
        if asked and isinstance(event, QKeyEvent) and event.key() in _KEYS:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self.model.trace or event.key() not in _KEYS:
            return super().keyPressEvent(event)
        step, layout = self.model.trace.tree[self.current], self._layout
        if event.key() == Qt.Key.Key_Return:
            return self.toggle_fold()
        if event.key() == Qt.Key.Key_Up:
            return self.go_to(step.parent or 0)
        if event.key() == Qt.Key.Key_Down:
            return self.go_to(next((v for v in step.children if v < len(layout)), step.id))
        ahead = (layout.x - layout.x[step.id]) * (1 if event.key() == Qt.Key.Key_Right else -1)
        level = np.flatnonzero((layout.depth == step.depth) & ~layout.hidden & (ahead > 0))
        return self.go_to(int(level[ahead[level].argmin()]) if len(level) else step.id)


def _without_branching(trace: Trace, knows_end: bool) -> str:
    if trace.end is None or not knows_end:
        return "No branching so far."
    if trace.end.status is not Status.OPTIMAL:
        return "The run ended before any branching."
    how = "cuts alone proved the optimum" if trace.cuts else "the first bound was the optimum"
    return f"No branching was needed: {how}."
