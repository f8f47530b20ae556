"""Violated 3-dicycles by enumeration (V.6), and the strategies that choose among them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from lopviz.polyhedra.batch import ShapedCuts
from lopviz.polyhedra.cut import dicycle_arcs
from lopviz.polyhedra.point import Point
from lopviz.polyhedra.shapes import DICYCLE
from lopviz.problem import Flags, Floats, Ints
from lopviz.separation.routine import Findings, Poll, Probe, never_stop
from lopviz.separation.triples import violated_dicycles, weighty_dicycles
from lopviz.text import count, number

BUCKETS = 20
MAX_CANDIDATES = 200_000  # of more violated dicycles, only the strategy's first are kept
PASSED_OVER_KEPT = 30
LARGE = 150  # a table of more nodes is large, and the preset `fast` treats it in other ways
_WHOLE = 16  # what a dicycle takes of the room in a slot, at most
_SAMPLE = 40  # candidates for each node of a large table

_RANKING = {
    "all": "keep them as they came",
    "most-violated": "sort into 20 buckets by violation",
    "arc-disjoint": "keep them as they came",
    "weighted": "rank by violation × least |c_ij − c_ji|",
}
_CROWDING = {
    "arc-disjoint": (1, "shares an arc with a dicycle already taken"),
    "weighted": (4, "has a pair that is in four dicycles already taken"),
}
_CROWDING_IF_LARGE = (2, "has a pair whose weight the dicycles already taken use up twice")


@dataclass(frozen=True, eq=False)
class DicycleEnumeration:
    """Finds every violated 3-dicycle, and adds at most `limit` of them.

    The strategy "weighted" needs `stakes`, the matrix of |c_ij − c_ji|. Of very many
    violated dicycles it ranks a sample, which favours those that would rank high.
    """

    strategy: str = "all"
    limit: int = MAX_CANDIDATES
    stakes: Floats | None = None
    name: str = "dicycle"

    turns: ClassVar = {3: (4, 5)}

    @property
    def pseudocode(self) -> Sequence[str]:
        crowded = " or an arc is used up" if self.strategy in _CROWDING else ""
        return (
            "for each 3-dicycle i → j → k → i:",
            "  violated if x_ij + x_jk + x_ki > 2",
            _RANKING[self.strategy],
            "for each violated dicycle in turn:",
            f"  skip if {self.limit:,} taken{crowded}",
            "  add it to the LP",
        )

    @property
    def _is_large(self) -> bool:
        """Whether the strategy is "weighted", in its form for large tables."""
        return self.strategy == "weighted" and self.stakes is not None and len(self.stakes) > LARGE

    @property
    def _crowding(self) -> tuple[int, str]:
        """For how many dicycles a slot has room, and what is said of one that finds none."""
        return _CROWDING_IF_LARGE if self._is_large else _CROWDING[self.strategy]

    def separate(
        self, point: Point, probe: Probe | None = None, poll: Poll = never_stop
    ) -> Findings:
        nodes, violation, violated = self._ranked(point, probe, poll)
        roomy = np.ones(len(nodes), bool)
        if self.strategy in _CROWDING and len(nodes):
            room = _WHOLE * self._crowding[0]
            roomy = take_in_turn(self._slots(nodes, point.n), self._shares(nodes), room, poll)
        taken = roomy & (np.cumsum(roomy) <= self.limit)
        if probe is not None:
            self._narrate_choice(probe, point, nodes, violation, taken)
        added, passed_over = nodes[taken], nodes[np.flatnonzero(~taken)[:PASSED_OVER_KEPT]]
        return Findings(self.name, _batches(added), _batches(passed_over), violated)

    def _ranked(self, point: Point, probe: Probe | None, poll: Poll) -> tuple[Ints, Floats, int]:
        """The violated dicycles in the strategy's order, their violations, and their number."""
        if probe is not None:
            triples = point.n * (point.n - 1) * (point.n - 2) // 3
            probe.step(f"Looking for a sum above 2 among {count(triples, '3-dicycle')}.", line=0)
        if self.strategy == "weighted":
            return self._weighty(point, probe, poll)
        nodes: Ints = np.empty((0, 3), np.intp)
        violation: Floats = np.empty(0, np.float32)
        violated = 0
        for more, by in violated_dicycles(point):
            poll()
            if probe is not None:
                _narrate_each(probe, more, by, "above 2", line=1)
            violated += len(more)
            nodes, violation = np.concatenate([nodes, more]), np.concatenate([violation, by])
            if len(nodes) > 2 * MAX_CANDIDATES:
                nodes, violation = self._first(nodes, violation)
        return *self._first(nodes, violation), violated

    def _weighty(self, point: Point, probe: Probe | None, poll: Poll) -> tuple[Ints, Floats, int]:
        assert self.stakes is not None
        times, part = (20, "twentieth") if self._is_large else (5, "fifth")
        most = _SAMPLE * point.n if self._is_large else MAX_CANDIDATES
        found = weighty_dicycles(point, self.stakes, times, most, poll)
        if probe is not None:
            for nodes, by in violated_dicycles(point):
                _narrate_each(probe, nodes, by, "above 2", line=1)
            died = f"is violated by less than a {part} of the most"
            for nodes, by in violated_dicycles(point):
                weak = by < found.least
                _narrate_each(probe, nodes[weak], by[weak], f"which {died}", 2, died)
        return *self._first(found.nodes, found.violations), found.violated

    def _stakes_of(self, nodes: Ints) -> tuple[Floats, Floats]:
        """Of each dicycle's three pairs, and the least of them."""
        assert self.stakes is not None
        stake = self.stakes.take(nodes * len(self.stakes) + nodes.take([1, 2, 0], axis=1))
        return stake, np.minimum(np.minimum(stake[:, 0], stake[:, 1]), stake[:, 2])

    def _shares(self, nodes: Ints) -> Ints:
        """How much each dicycle takes of the room in its three slots.

        A dicycle lowers the bound by no more than its lightest pair's weight. So a heavy pair of a
        large table needs hundreds of light dicycles, and would wait long for them at four a round.
        """
        if not self._is_large:
            return np.full(nodes.shape, _WHOLE, np.uint8)
        stake, least = self._stakes_of(nodes)
        return np.ceil(least[:, None] / stake * _WHOLE).astype(np.uint8)

    def _first(self, nodes: Ints, violation: Floats) -> tuple[Ints, Floats]:
        if self.strategy == "most-violated":
            turn = np.argsort(-_bucket(violation), kind="stable")
        elif self.strategy == "weighted":
            _, least = self._stakes_of(nodes)
            # The leading 16 bits of a positive float order it nearly, and sort in linear time.
            rank = ((violation * least).astype(np.float32).view(np.int32) >> 16).astype(np.int16)
            turn = np.argsort(-rank, kind="stable")
        else:
            turn = np.arange(len(nodes))
        turn = turn[:MAX_CANDIDATES]
        return nodes.take(turn, axis=0), violation[turn]

    def _slots(self, nodes: Ints, n: int) -> Ints:
        """What each dicycle takes up: its arcs, or for "weighted" its pairs."""
        tails, heads = nodes, nodes.take([1, 2, 0], axis=1)
        if self.strategy == "weighted":
            return np.minimum(tails, heads) * n + np.maximum(tails, heads)
        return tails * n + heads

    def _narrate_choice(
        self, probe: Probe, point: Point, nodes: Ints, violation: Floats, taken: Flags
    ) -> None:
        if not len(nodes):
            probe.step("No 3-dicycle is violated.", line=1)
            return
        probe.step(f"{count(len(nodes), 'dicycle')} violated: {_RANKING[self.strategy]}.", line=2)
        buckets = _bucket(violation)
        if self.strategy == "most-violated":
            for bucket, size in reversed(list(enumerate(np.bincount(buckets, minlength=BUCKETS)))):
                span = f"{bucket / BUCKETS:.2f} to {(bucket + 1) / BUCKETS:.2f}"
                probe.step(
                    f"Bucket {bucket + 1} (violation {span}) holds {size:,}.", line=2, depth=1
                )
        probe.step("Taking the violated dicycles in turn.", line=3)
        used: Counter[int] = Counter()
        so_far, shares = 0, self._shares(nodes)
        for k, slots in enumerate(self._slots(nodes, point.n).tolist()):
            dicycle, total = nodes[k].tolist(), 2 + float(violation[k])
            arcs = dicycle_arcs(dicycle)
            text = f"{{0}} → {{1}} → {{2}} → {{0}}, violated by {number(total - 2)}"
            if self.strategy == "most-violated":
                text += f" (bucket {buckets[k] + 1})"
            if taken[k]:
                used.update(dict(zip(slots, shares[k].tolist(), strict=True)))
                so_far += 1
                text += f", is taken as cut {so_far:,}."
                probe.step(
                    text, dicycle, arcs, line=5, depth=1, value=total, cut=DICYCLE.on(dicycle)
                )
                continue
            if so_far >= self.limit:
                died = f"comes after the limit of {self.limit:,} was reached"
                text += f", {died}."
            else:
                died = self._crowding[1]
                full = max(range(3), key=lambda side: used[slots[side]])
                text += f", {died}: {{{full}}} → {{{(full + 1) % 3}}}."
            probe.step(text, dicycle, arcs, line=4, depth=1, value=total, died=died)


def take_in_turn(slots: Ints, shares: Ints, capacity: int, poll: Poll) -> Flags:
    """Take each row in turn, with its `shares`, unless one of its three slots is already full."""
    used = bytearray(int(slots.max()) + 1)
    used_so_far = np.frombuffer(used, np.uint8)
    taken = []
    start, size = 0, 256
    while start < len(slots):
        poll()
        # Most later rows are crowded out already, and numpy sees that faster than the loop.
        full = used_so_far.take(slots[start : start + size]) >= capacity
        rows = np.flatnonzero(~(full[:, 0] | full[:, 1] | full[:, 2])) + start
        block = rows.tolist(), *slots[rows].T.tolist(), *shares[rows].T.tolist()
        for row, a, b, c, of_a, of_b, of_c in zip(*block, strict=True):
            if used[a] < capacity and used[b] < capacity and used[c] < capacity:
                used[a] += of_a
                used[b] += of_b
                used[c] += of_c
                taken.append(row)
        start, size = start + size, min(size * 3 // 2, 4096)
    flags = np.zeros(len(slots), bool)
    flags[taken] = True
    return flags


def _narrate_each(
    probe: Probe, nodes: Ints, violation: Floats, verdict: str, line: int, died: str = ""
) -> None:
    for dicycle, excess in zip(nodes.tolist(), violation.tolist(), strict=True):
        text = f"{{0}} → {{1}} → {{2}} → {{0}} sums to {number(2 + excess)}, {verdict}."
        arcs = dicycle_arcs(dicycle)
        probe.step(text, dicycle, arcs, line=line, depth=1, value=2 + excess, died=died)


def _bucket(violation: Floats) -> Ints:
    return np.minimum(violation * BUCKETS, BUCKETS - 1).astype(np.int8)


def _batches(nodes: Ints) -> tuple[ShapedCuts, ...]:
    return (ShapedCuts(DICYCLE, nodes.astype(np.int16)),) if len(nodes) else ()
