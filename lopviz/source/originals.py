"""The caller's own objects behind the labels of an instance that came from Python."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

Edge = tuple[Hashable, ...]  # two nodes, and in a multigraph the edge's key


@dataclass(frozen=True)
class Originals:
    """It goes by label, so it still holds when some nodes are left out. It is not saved."""

    keys: Mapping[str, Hashable] = field(default_factory=dict)  # a node, or a frame's index entry
    # Of a graph: the edges behind an arc where they are not just its two ends, and its self-loops.
    edges: Mapping[tuple[str, str], Sequence[Edge]] = field(default_factory=dict)

    def keys_of(self, labels: Iterable[str]) -> list[Hashable]:
        return [self.keys.get(label, label) for label in labels]

    def edges_of(self, arcs: Iterable[tuple[str, str]], labels: Iterable[str]) -> list[Edge]:
        """The edges behind `arcs`, and the self-loops at `labels`, which no acyclic graph has."""
        found: list[Edge] = []
        for arc in arcs:
            found += self.edges.get(arc) or [tuple(self.keys_of(arc))]
        for label in labels if self.edges else ():
            found += self.edges.get((label, label), ())
        return found
