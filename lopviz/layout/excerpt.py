"""The part of a digraph that is drawn: all of it, one strong component, or a neighbourhood."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lopviz.polyhedra.batch import starts_of
from lopviz.polyhedra.digraph import adjacency, strong_components
from lopviz.problem import Arcs, Flags, Ints, Problem

WHOLE_NODES, WHOLE_ARCS = 130, 750  # more cannot be told apart in one picture
NEAR_NODES, NEAR_ARCS = 28, 70  # of a neighbourhood, unless its focus alone has more
FOCUS_NODES = 200
_FEW_NODES = 50  # a larger component is drawn only around the focus
_FAN = 3  # neighbours that a node brings in at a turn, so that a hub does not take all the room


@dataclass(frozen=True, eq=False)
class Excerpt:
    """`arcs` are indices into the problem's; `tails` and `heads` are places in `nodes`."""

    kind: str  # "whole", "component" or "neighbourhood"
    nodes: Ints  # ascending
    arcs: Ints
    tails: Ints
    heads: Ints
    among: int  # how many arcs the digraph has among these nodes

    @cached_property
    def place(self) -> dict[int, int]:
        return {node: k for k, node in enumerate(self.nodes.tolist())}

    def holds(self, nodes: Sequence[int]) -> bool:
        return all(node in self.place for node in nodes[:FOCUS_NODES])


class Atlas:
    """Takes excerpts of one digraph in a time that hardly depends on its size."""

    def __init__(self, problem: Problem) -> None:
        self.n, self.arcs = problem.n, problem.arcs

    @property
    def is_small(self) -> bool:
        return self.n <= WHOLE_NODES

    @cached_property
    def _graph(self) -> Any:
        return adjacency(self.n, self.arcs.tails, self.arcs.heads)

    @cached_property
    def _components(self) -> Ints:
        return strong_components(self.n, self.arcs.tails, self.arcs.heads)

    def dicycle_of(self, tail: int, head: int) -> list[int]:
        """The nodes of a shortest dicycle through this arc; or, without one, its ends."""
        from scipy.sparse.csgraph import breadth_first_order

        nodes = [tail]
        if self._components[tail] == self._components[head]:
            _, before = breadth_first_order(self._graph, head)
            while nodes[-1] != head and len(nodes) < FOCUS_NODES:
                nodes.append(int(before[nodes[-1]]))
        return [head, *nodes]

    def whole(self) -> Excerpt:
        return self._induced("whole", np.arange(self.n), [], WHOLE_ARCS)

    def around(self, focus: Sequence[int], components: bool = True) -> Excerpt:
        """The strong component of `focus` where that is small, and else the nearest nodes."""
        focus = list(dict.fromkeys(focus))[:FOCUS_NODES] or [
            int(np.diff(self._graph.indptr).argmax())
        ]
        home = self._components == self._components[focus[0]]
        if components and home[focus].all() and 12 <= home.sum() <= _FEW_NODES:
            return self._induced("component", np.flatnonzero(home), focus, WHOLE_ARCS)
        chosen = np.zeros(self.n, bool)
        chosen[focus] = True
        room = max(NEAR_NODES - len(focus), min(len(focus) // 4, 12))
        for _ in range(8):
            if not room or not len(fresh := self._next_to(chosen, home)[:room]):
                break
            chosen[fresh], room = True, room - len(fresh)
        return self._induced("neighbourhood", np.flatnonzero(chosen), focus, NEAR_ARCS)

    def _next_to(self, chosen: Flags, home: Flags) -> Ints:
        """A few new neighbours of each chosen node, from its strong component while any are."""
        tails, heads = self.arcs.tails, self.arcs.heads
        crossing = np.flatnonzero(chosen[tails] != chosen[heads])[:20_000]
        outward = chosen[tails[crossing]]
        own = np.where(outward, tails[crossing], heads[crossing])
        other = np.where(outward, heads[crossing], tails[crossing])
        turn = np.argsort(own, kind="stable")
        turn = turn[home[other[turn]]] if home[other].any() else turn
        own, other = own[turn], other[turn]
        _, sizes = np.unique(own, return_counts=True)
        rank = np.arange(len(own)) - np.repeat(starts_of(sizes)[:-1], sizes)
        other = other[rank < _FAN][np.argsort(rank[rank < _FAN], kind="stable")]
        return np.array(list(dict.fromkeys(other.tolist())), np.intp)

    def _induced(self, kind: str, nodes: Ints, focus: Sequence[int], most: int) -> Excerpt:
        """Of too many arcs, those within the focus are kept, and then the heaviest."""
        arcs: Arcs = self.arcs
        level = np.zeros(self.n, np.int8)
        level[nodes] = 1
        level[list(focus)] = 2
        nearness = level[arcs.tails] * level[arcs.heads]
        kept = np.flatnonzero(nearness)
        if (among := len(kept)) > (most := max(most, 2 * len(focus))):
            lot = np.random.default_rng(0).random(len(kept))
            ranked = np.lexsort((lot, -np.abs(arcs.weights[kept]), -nearness[kept]))
            kept = kept[ranked]
            ends = np.column_stack([arcs.tails[kept], arcs.heads[kept]])
            firsts = np.unique(ends, return_index=True)[1] // 2  # so that no node looks isolated
            kept = np.union1d(kept[:most], kept[firsts])
        tails, heads = nodes.searchsorted(arcs.tails[kept]), nodes.searchsorted(arcs.heads[kept])
        return Excerpt(kind, nodes, kept, tails, heads, among)
