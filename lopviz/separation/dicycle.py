"""Violated 3-dicycles by enumeration (V.6), and the strategies that choose among them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from lopviz.polyhedra.batch import ShapedCuts
from lopviz.polyhedra.cut import dicycle_arcs
from lopviz.polyhedra.point import VIOLATED, Point
from lopviz.polyhedra.shapes import DICYCLE
from lopviz.problem import Flags, Floats, Ints
from lopviz.separation.routine import Findings, Poll, Probe, never_stop
from lopviz.text import count, number

BUCKETS = 20
MAX_CANDIDATES = 200_000  # of more violated dicycles, only the strategy's first are kept
PASSED_OVER_KEPT = 30
_SLICE = 1 << 18  # sums computed at a time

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


@dataclass(frozen=True, eq=False)
class DicycleEnumeration:
    """Finds every violated 3-dicycle, and adds at most `limit` of them.

    The strategy "weighted" needs `stakes`, the matrix of |c_ij − c_ji|. Of more than
    `MAX_CANDIDATES` it ranks an even sample.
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

    def separate(
        self, point: Point, probe: Probe | None = None, poll: Poll = never_stop
    ) -> Findings:
        nodes, violation, violated = self._ranked(point, probe, poll)
        roomy = np.ones(len(nodes), bool)
        if self.strategy in _CROWDING and len(nodes):
            roomy = take_in_turn(self._slots(nodes, point.n), _CROWDING[self.strategy][0], poll)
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
        nodes: Ints = np.empty((0, 3), np.intp)
        violation: Floats = np.empty(0, np.float32)
        violated = 0
        for more, by, found in _slices(point, sample=self.strategy == "weighted"):
            poll()
            if probe is not None:
                _narrate_each(probe, more, by, "above 2", line=1)
            violated += found
            nodes, violation = np.concatenate([nodes, more]), np.concatenate([violation, by])
            if len(nodes) > 2 * MAX_CANDIDATES:
                nodes, violation = self._first(nodes, violation)
        if self.strategy == "weighted" and len(nodes):
            strong = violation >= violation.max() / 5
            if probe is not None:
                died = "is violated by less than a fifth of the most"
                _narrate_each(probe, nodes[~strong], violation[~strong], f"which {died}", 2, died)
            nodes, violation = nodes[strong], violation[strong]
        return *self._first(nodes, violation), violated

    def _first(self, nodes: Ints, violation: Floats) -> tuple[Ints, Floats]:
        if self.strategy == "most-violated":
            turn = np.argsort(-_bucket(violation), kind="stable")
        elif self.strategy == "weighted":
            assert self.stakes is not None
            stake = self.stakes.take(nodes * len(self.stakes) + nodes.take([1, 2, 0], axis=1))
            least = np.minimum(np.minimum(stake[:, 0], stake[:, 1]), stake[:, 2])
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
        so_far = 0
        for k, slots in enumerate(self._slots(nodes, point.n).tolist()):
            dicycle, total = nodes[k].tolist(), 2 + float(violation[k])
            arcs = dicycle_arcs(dicycle)
            text = f"{{0}} → {{1}} → {{2}} → {{0}}, violated by {number(total - 2)}"
            if self.strategy == "most-violated":
                text += f" (bucket {buckets[k] + 1})"
            if taken[k]:
                used.update(slots)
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
                died = _CROWDING[self.strategy][1]
                full = max(range(3), key=lambda side: used[slots[side]])
                text += f", {died}: {{{full}}} → {{{(full + 1) % 3}}}."
            probe.step(text, dicycle, arcs, line=4, depth=1, value=total, died=died)


def violated_dicycles(point: Point) -> Iterator[tuple[Ints, Floats]]:
    """Every violated 3-dicycle once, with its violation, a slice at a time."""
    return ((nodes, violation) for nodes, violation, _ in _slices(point, sample=False))


def _slices(point: Point, sample: bool) -> Iterator[tuple[Ints, Floats, int]]:
    """Violated dicycles, their violations, and how many of them the slice had before sampling.

    Against any ordering of the nodes, a dicycle leaves its last node by a backward arc, and in a
    violated one that arc has a positive value. Ordered by out-degree, there are few such arcs.
    """
    order = np.argsort(-point.x.sum(axis=1), kind="stable")
    x = point.x.take(order, 0).take(order, 1).astype(np.float32)
    lasts, seconds = np.nonzero(np.tril(x > VIOLATED))
    # into[i, k] is x_ki where k stands before i, and elsewhere too small to make a violated sum.
    into = np.tril(x.T, -1)
    needed = 2 - x[lasts, seconds]
    step = max(_SLICE // point.n, 1)
    for start in range(0, len(lasts), step):
        last, second = lasts[start : start + step], seconds[start : start + step]
        excess = x.take(second, 0)
        excess += into.take(last, 0)
        excess -= needed[start : start + step, None]
        hits = np.flatnonzero(excess > VIOLATED)
        found = len(hits)
        if sample:
            hits = hits[:: 1 + found * len(lasts) // (len(last) * MAX_CANDIDATES)]
        arc, third = np.divmod(hits, point.n)
        yield order[np.stack([last[arc], second[arc], third], axis=1)], excess.take(hits), found


def take_in_turn(slots: Ints, capacity: int, poll: Poll) -> Flags:
    """Take each row in turn, unless one of its three slots has been taken `capacity` times."""
    room = bytearray([capacity]) * (int(slots.max()) + 1)
    room_left = np.frombuffer(room, np.uint8)
    taken = []
    start, size = 0, 256
    while start < len(slots):
        poll()
        # Most later rows are crowded out already, and numpy sees that faster than the loop.
        block = slots[start : start + size]
        left = room_left.take(block)
        rows = np.flatnonzero(np.minimum(np.minimum(left[:, 0], left[:, 1]), left[:, 2]))
        for row, a, b, c in zip((rows + start).tolist(), *block[rows].T.tolist(), strict=True):
            if room[a] and room[b] and room[c]:
                room[a] -= 1
                room[b] -= 1
                room[c] -= 1
                taken.append(row)
        start, size = start + size, min(size * 3 // 2, 8192)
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
