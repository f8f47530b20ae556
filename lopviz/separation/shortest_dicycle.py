"""Violated dicycles of any length, by shortest paths (III.2).

A dicycle C violates x(C) ≤ |C| − 1 just when it is shorter than 1 under the lengths 1 − x.
"""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np

from lopviz.polyhedra.batch import ListedCuts, starts_of
from lopviz.polyhedra.digraph import strong_components
from lopviz.polyhedra.point import VIOLATED, ArcPoint
from lopviz.problem import Floats, Ints
from lopviz.separation.dicycle import PASSED_OVER_KEPT
from lopviz.separation.dipaths import Support
from lopviz.separation.narration import figure, slots
from lopviz.separation.routine import Findings, Poll, Probe, never_stop
from lopviz.text import count

LENGTHS, SOURCE, CLOSE, VIOLATION, RANK, SKIP, ADD = range(7)  # the lines of the pseudocode

MAX_DICYCLES = 5_000  # a round's searches end once they have found so many,
_MAX_ARCS = 200_000  # or dicycles of so many arcs in all,
_MAX_BATCHES = 24  # or, in a large digraph, some after so many batches,
_FEW_BATCHES = 4  # or, with the strategy "weighted", so many: the next point may need others
_NAMED = 8  # nodes of a dicycle that a step's text names
_CAPACITY = {"arc-disjoint": 1, "weighted": 8}  # of the dicycles taken, how many may share an arc


class _Dicycle(NamedTuple):
    length: float
    arcs: list[int]  # of the support, in their order


@dataclass(frozen=True, eq=False)
class ShortestDicycles:
    """Finds a violated dicycle whenever there is one, and adds at most `limit` of them.

    >>> point = ArcPoint(3, np.array([0, 1, 2]), np.array([1, 2, 0]), np.array([1, 1, 0.5]))
    >>> ShortestDicycles().separate(point).added[0][0].violation(point)
    0.5
    """

    strategy: str = "all"
    limit: int = MAX_DICYCLES
    name: str = "dicycle"

    @property
    def pseudocode(self) -> Sequence[str]:
        crowding = ", or an arc is full" if self.strategy in _CAPACITY else ""
        return (
            "give each arc the length 1 − x",
            "for each junction v: shortest paths from v",
            "  for each arc u → v: close the path to u",
            "    violated if shorter than 1",
            "rank by violation, then by fewest arcs",
            f"  skip one if {self.limit:,} are taken{crowding}",
            "  add it to the LP",
        )

    @property
    def _crowding(self) -> str:
        taken = count(_CAPACITY[self.strategy], "dicycle")
        return f"has an arc that is in {taken} already taken"

    def separate(
        self, point: ArcPoint, probe: Probe | None = None, poll: Poll = never_stop
    ) -> Findings:
        support = Support(point)
        story = None if probe is None else _Story(probe, support, len(point.values))
        batches = _FEW_BATCHES if self.strategy == "weighted" else _MAX_BATCHES
        found = _search(support, batches, story, poll) if support.n else []
        found.sort(key=lambda dicycle: (round(dicycle.length, 4), len(dicycle.arcs)))
        if story:
            story.ranking(len(found))
        capacity = _CAPACITY.get(self.strategy)
        used = [0] * len(support.tails)
        taken: list[_Dicycle] = []
        left: list[_Dicycle] = []
        for dicycle in found:
            died = ""
            if len(taken) >= self.limit:
                died = f"comes after the limit of {self.limit:,} was reached"
            elif capacity and max(map(used.__getitem__, dicycle.arcs)) >= capacity:
                died = self._crowding
            elif capacity:
                for arc in dicycle.arcs:
                    used[arc] += 1
            (left if died else taken).append(dicycle)
            if story:
                story.choice(dicycle, died, len(taken))
        passed_over = _batches(support, left[:PASSED_OVER_KEPT])
        return Findings(self.name, _batches(support, taken), passed_over, len(found))


def _search(support: Support, batches: int, story: _Story | None, poll: Poll) -> list[_Dicycle]:
    """The shortest dicycle through each arc into a source, if it is violated; each once."""
    sources, size = _sources(support), 0
    found: dict[frozenset[int], _Dicycle] = {}
    row = np.full(support.n, -1)
    for batch, start in enumerate(range(0, len(sources), support.batch)):
        if len(found) >= MAX_DICYCLES or size >= _MAX_ARCS or (found and batch >= batches):
            if story:
                story.enough(len(sources) - start)
            break
        poll()
        these = sources[start : start + support.batch]
        distance, before = support.search(these)
        row[these] = np.arange(len(these))
        closing = np.flatnonzero(row[support.heads] >= 0)
        closing = closing[np.argsort(row[support.heads[closing]], kind="stable")]
        searches = row[support.heads[closing]]
        row[these] = -1
        lengths = distance[searches, support.tails[closing]] + support.lengths[closing]
        short = lengths < 1 - VIOLATED
        traced = short if story is None else np.isfinite(lengths)
        walks = support.paths(before, searches[traced], closing[traced]).lists()
        for k, arcs in zip(np.flatnonzero(traced).tolist(), walks, strict=True):
            key = frozenset(arcs)
            new = key not in found
            if short[k] and new:
                found[key] = _Dicycle(lengths.item(k), arcs)
                size += len(arcs)
            if story:
                story.reach(closing, k)
                story.closed(arcs, bool(short[k]), new)
        if story:
            story.reach(closing, len(closing))
    return list(found.values())


def _sources(support: Support) -> Ints:
    """Nodes that meet every dicycle: those that two arcs enter, and one of each lone dicycle."""
    meeting = np.bincount(support.heads, minlength=support.n) > 1
    component = strong_components(support.n, support.tails, support.heads)
    _, first = np.unique(component, return_index=True)
    meeting[first[np.bincount(component, meeting) == 0]] = True
    sources = np.flatnonzero(meeting)
    if len(sources) > support.batch:  # the searches may end early: begin elsewhere at each point
        seed = zlib.crc32(support.nodes.astype(np.int32).tobytes() + support.lengths.tobytes())
        np.random.default_rng(seed).shuffle(sources)
    return sources


def _batches(support: Support, dicycles: list[_Dicycle]) -> tuple[ListedCuts, ...]:
    if not dicycles:
        return ()
    sizes = np.array([len(dicycle.arcs) for dicycle in dicycles])
    arcs = np.fromiter(chain.from_iterable(dicycle.arcs for dicycle in dicycles), np.intp)
    nodes = support.nodes.astype(np.int32)
    tails, heads = nodes[support.tails[arcs]], nodes[support.heads[arcs]]
    ones: Floats = np.ones(len(arcs))
    return (ListedCuts("dicycle", starts_of(sizes), tails, heads, ones, sizes - 1.0),)


class _Story:
    def __init__(self, probe: Probe, support: Support, arcs: int) -> None:
        self._step, self._support = probe.step, support
        self._source, self._told = -1, 0  # of the batch's closing arcs
        kept = len(support.tails)
        text = f"Of {count(arcs, 'arc')}, {kept:,} lie on a dicycle of positive values"
        self._step(f"{text}; each gets the length 1 − x.", line=LENGTHS)

    def reach(self, closing: Ints, until: int) -> None:
        """Tell of the closing arcs before `until`, whose tails the search did not reach."""
        for k in range(self._told, min(until + 1, len(closing))):
            ((tail, head),) = arcs = self._support.user_arcs([closing[k]])
            if head != self._source:
                self._source = head
                self._step("Shortest paths from {0}, up to a length of 1.", [head], line=SOURCE)
            if k < until:
                text = "No path from {1} to {0} is shorter than 1, so {0} → {1} closes nothing."
                died = "no path back is shorter than 1"
                self._step(text, [tail, head], arcs, line=CLOSE, depth=1, died=died)
        self._told = until + 1 if until < len(closing) else 0

    def closed(self, arcs: list[int], short: bool, new: bool) -> None:
        length = figure(self._support.lengths[arcs].sum())
        path = self._support.user_arcs(arcs)
        text = f"The shortest path from {{1}} to {{0}} has {count(len(path) - 1, 'arc')}"
        self._step(f"{text}; {{0}} → {{1}} closes it.", path[-1], path[:-1], line=CLOSE, depth=1)
        if not short:
            died = "not shorter than 1"
            self._tell(arcs, f" has the length {length}: not violated.", VIOLATION, died)
        elif not new:
            self._tell(arcs, " is violated, but is known already.", VIOLATION, "found before")
        else:
            self._tell(arcs, f" has the length {length}, below 1: violated.", VIOLATION)

    def enough(self, left: int) -> None:
        text = f"That is enough for one round; {count(left, 'search', 'searches')} can wait."
        self._step(text, line=SOURCE)

    def ranking(self, found: int) -> None:
        if found:
            self._step(f"{count(found, 'dicycle')} violated; the shortest go first.", line=RANK)
        else:
            self._step("No dicycle is violated.", line=VIOLATION)

    def choice(self, dicycle: _Dicycle, died: str, taken: int) -> None:
        text = f", violated by {figure(1 - self._support.lengths[dicycle.arcs].sum())}, "
        if died:
            self._tell(dicycle.arcs, f"{text}{died}.", SKIP, died)
        else:
            self._tell(dicycle.arcs, f"{text}is taken as cut {taken:,}.", ADD)

    def _tell(self, walk: list[int], rest: str, line: int, died: str = "") -> None:
        arcs = self._support.user_arcs(walk)
        nodes = [tail for tail, _ in arcs]
        name = slots(min(len(nodes), _NAMED), " → ")
        name += " → {0}" if len(nodes) <= _NAMED else f" → … ({len(nodes):,} arcs)"
        value = len(walk) - float(self._support.lengths[walk].sum())
        cut = _batches(self._support, [_Dicycle(0, walk)])[0][0] if line == ADD else None
        self._step(name + rest, nodes, arcs, line=line, depth=1, value=value, died=died, cut=cut)
