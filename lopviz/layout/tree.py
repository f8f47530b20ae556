"""The branch tree as arrays, laid out a level at a time so that 20,000 nodes cost little."""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy as np

from lopviz.problem import Flags, Ints
from lopviz.trace.tree import TreeNode

NEVER = 2**31 - 1
MOST_OPENED = 300


class TreeLayout:
    """Leaves stand one slot apart, and a parent midway between its outer children."""

    def __init__(self) -> None:
        self.parent = self.depth = self.opened = self.closed = np.zeros(0, int)

    def __len__(self) -> int:
        return len(self.parent)

    def read(self, tree: Sequence[TreeNode]) -> None:
        """Take in the new nodes, and the news of those that were open."""
        fresh = tree[len(self) :]
        rows = np.array([(v.parent or 0, v.depth, v.opened) for v in fresh], int).reshape(-1, 3)
        self.parent = np.append(self.parent, rows[:, 0])
        self.depth = np.append(self.depth, rows[:, 1])
        self.opened = np.append(self.opened, rows[:, 2])
        self.closed = np.append(self.closed, np.full(len(fresh), NEVER))
        self.closed[:1] = NEVER  # the root is opened again for each strong component
        for node in np.flatnonzero(self.closed == NEVER).tolist():
            if (closed := tree[node].closed) is not None:
                self.closed[node] = closed
        by_depth = np.lexsort((self.parent, self.depth))
        self._levels = np.split(by_depth, np.flatnonzero(np.diff(self.depth[by_depth])) + 1)
        self.size = self._gathered(np.ones(len(self), int), np.add)
        self.settled = self._gathered(self.closed.copy(), np.maximum)  # when all below had closed

    def _gathered(self, values: Ints, how: np.ufunc) -> Ints:
        for level in self._levels[:0:-1]:
            how.at(values, self.parent[level], values[level])
        return values

    def place(self, folded: Flags) -> None:
        """Lay the tree out, with nothing below the `folded` nodes."""
        parent = self.parent
        self.hidden = np.zeros(len(self), bool)
        for level in self._levels[1:]:
            self.hidden[level] = self.hidden[parent[level]] | folded[parent[level]]
        self.leaf = ~self.hidden & (folded | (self.size == 1))
        self.slots = self._gathered(self.leaf.astype(int), np.add)
        self.deepest = self._gathered(np.where(self.hidden, 0, self.depth), np.maximum)
        self.left = np.zeros(len(self), int)
        for level in self._levels[1:]:
            before = np.cumsum(self.slots[level]) - self.slots[level]
            eldest = np.searchsorted(parent[level], parent[level])
            self.left[level] = self.left[parent[level]] + before - before[eldest]
        self.x = self.left + 0.5
        for level in self._levels[:0:-1]:
            shown = level[~self.hidden[level]]
            if len(shown):
                firsts = np.flatnonzero(np.diff(parent[shown], prepend=-1))
                lasts = np.append(firsts[1:], len(shown)) - 1
                self.x[parent[shown[firsts]]] = (self.x[shown[firsts]] + self.x[shown[lasts]]) / 2

    def drawn(
        self,
        slots: tuple[float, float],
        levels: tuple[float, float],
        least: float,
        path: Collection[int],
    ) -> tuple[Ints, Flags]:
        """The nodes to draw within these slots and levels, and which stand for a whole subtree.

        A subtree of fewer than `least` slots is not opened, nor any but the largest MOST_OPENED,
        unless `path` leads into it.
        """
        reaches = (self.left <= slots[1]) & (self.left + self.slots >= slots[0])
        reaches &= (self.depth <= levels[1]) & (self.deepest >= levels[0]) & ~self.leaf
        sizes = self.slots[reaches & (self.depth >= levels[0] - 1)]
        if len(sizes) > MOST_OPENED:
            least = max(least, np.partition(sizes, -MOST_OPENED)[-MOST_OPENED] + 1)
        opened = self.slots >= least
        opened[list(path)] = True
        shown = (opened & reaches)[self.parent] & ~self.hidden
        shown[0] = True
        whole = (~opened | self.leaf) & (self.size > 1)
        nodes = np.flatnonzero(shown & (whole | (self.depth >= levels[0] - 1)))
        return nodes, whole[nodes]
