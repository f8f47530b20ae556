"""All violated M6 and 3-fence inequalities at a point, and why the heuristics missed some.

Where no 3-dicycle is violated, neither is a ladder in which an arc that two dicycles share is
integral: the other dicycles then fall into disjoint ones that lose enough between them. So the
shared arcs (five of M6, and the pales of a fence) are sought among the fractional pairs only.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from lopviz.polyhedra.batch import ShapedCuts
from lopviz.polyhedra.cut import Arc, Cut
from lopviz.polyhedra.point import VIOLATED, Point
from lopviz.polyhedra.shapes import M6, M6_REVERSED, Shape
from lopviz.problem import Flags, Floats, InputError, Ints
from lopviz.separation import fence, ladder
from lopviz.separation.enumeration import Harvest, outside, slices
from lopviz.separation.narration import figure
from lopviz.separation.routine import Poll, never_stop
from lopviz.separation.stepping import Step

MAX_PAIRS = 2_000  # fractional ones, where no 3-dicycle is violated
MAX_NODES = 25  # where one is
MAX_LISTED = 1_000  # of each shape, the most violated

_SATISFIED = 1e-5  # so far below VIOLATED that the dicycles of a ladder cannot add up to it


@dataclass(frozen=True)
class Demand:
    """One of a heuristic's demands: the pair of these two roles is fractional, or is not."""

    roles: tuple[int, int]
    fractional: bool
    line: int
    reason: str


def _side(a: int, b: int) -> Demand:
    return Demand((a, b), True, ladder.CYCLE, "a side of the 4-cycle is integral")


_LADDER_TESTS = (
    *(_side(a, b) for a, b in ladder.PATTERN[:4]),
    *(Demand((a, a + 2), False, ladder.CHORD, ladder.HAS_CHORD) for a in (0, 1)),
    *(Demand((a, 4), True, ladder.FIFTH, "role 5 is not joined to a side") for a in (0, 1)),
    Demand((4, 5), True, ladder.SIXTH, "role 6 is not joined to role 5"),
)
_FENCE_TESTS = tuple(Demand((a, a + 3), True, fence.FIRST, "a pale is integral") for a in range(3))
_TESTS = {"ladder": _LADDER_TESTS, "fence": _FENCE_TESTS}


class Blame(NamedTuple):
    """The pair by which a heuristic rules a candidate out, and a ladder's 4-cycle."""

    pair: Arc
    name: str
    cycle: tuple[int, ...] = ()

    @classmethod
    def of(cls, step: Step) -> Blame | None:
        """For the step in which the ladder heuristic meets a chord."""
        if step.died != ladder.HAS_CHORD or step.line != ladder.CHORD or len(step.nodes) != 4:
            return None
        return cls(step.arcs[-1], "chord", tuple(step.nodes))

    @property
    def sides(self) -> list[Arc]:
        return list(zip(self.cycle, self.cycle[1:] + self.cycle[:1], strict=True))


@dataclass(frozen=True)
class Miss:
    """A violated cut, and the first test by which its family's heuristic ruled it out."""

    cut: Cut
    violation: float
    test: Demand

    @property
    def has_step(self) -> bool:
        """A chord is met in a step of its own; an integral pair is never looked at."""
        return self.test.line == ladder.CHORD and self.cut.family == "ladder"

    @property
    def blame(self) -> Blame:
        nodes, (a, b) = tuple(self.cut.nodes), self.test.roles
        name = "integral pair" if self.test.fractional else "chord"
        return Blame((nodes[a], nodes[b]), name, nodes[:4] if self.cut.family == "ladder" else ())

    def is_ruling(self, step: Step) -> bool:
        """Whether this step of the ladder heuristic is the one that threw the cut's 4-cycle out."""
        if step.line != ladder.CHORD:
            return False
        met, own = (
            {frozenset(v[0:4:2]), frozenset(v[1:4:2])} for v in (step.nodes, self.cut.nodes)
        )
        return met == own  # the diagonals fix a 4-cycle

    def step(self, point: Point) -> Step:
        """The ruling, as a step of the heuristic."""
        a, b = self.test.roles
        nodes, total = self.cut.nodes, self.cut.rhs + self.violation
        if (nodes[b], nodes[a]) in self.cut.arcs:  # the sentence names the arc that is drawn
            a, b = b, a
        reason = self.test.reason.replace("the 4-cycle", "the 4-cycle {0}–{1}–{2}–{3}")
        text = (
            f"The {len(self.cut.arcs)} arcs sum to {figure(total)} > {figure(self.cut.rhs)}, but "
            f"the heuristic never adds them up: x({{{a}}} → {{{b}}}) is "
            f"{figure(point.x[nodes[a], nodes[b]])}, so {reason}."
        )
        arcs = self.cut.arcs
        if (nodes[a], nodes[b]) not in arcs and (nodes[b], nodes[a]) not in arcs:
            arcs = (*arcs, (nodes[a], nodes[b]))
        return Step(-1, text, nodes, arcs, self.test.line, value=total, died=self.test.reason)


@dataclass
class Audit:
    """The violated M6 and 3-fences at a point, and those of them that the heuristics miss."""

    violated: Counter[str] = field(default_factory=Counter)  # by family
    missed: Counter[str] = field(default_factory=Counter)
    reasons: Counter[str] = field(default_factory=Counter)
    misses: list[Miss] = field(default_factory=list)  # the most violated first


def audit(
    point: Point, poll: Poll = never_stop, progress: Callable[[int, int], object] | None = None
) -> Audit:
    """Search `point` exactly. Raises InputError if it is past the limits on size."""
    excess = _worst_dicycle(point.x, poll)
    shared = _possible_shared_arcs(point, excess)
    sieve = _Sieve(point)
    hubs = np.flatnonzero(shared.sum(axis=1) >= 3).tolist()
    for done, hub in enumerate(hubs):
        for shape, x in ((M6, point.x), (M6_REVERSED, point.x.T)):
            for nodes in _ladders_around(hub, x, shared, excess, poll):
                sieve.add((shape,), nodes)
        if progress:
            progress(done + 1, len(hubs) + 1)
    fence.search_fences(point.x, np.argwhere(np.triu(shared)), sieve, None, poll)
    return sieve.finish()


def _worst_dicycle(x: Floats, poll: Poll) -> float:
    worst = 0.0
    for i in range(len(x)):
        poll()
        worst = max(worst, float((x[i, i:, None] + x[i:, i:] + x[i:, i]).max()) - 2)
    return worst


def _possible_shared_arcs(point: Point, excess: float) -> Flags:
    if excess > _SATISFIED:
        if point.n > MAX_NODES:
            raise InputError(
                f"This point violates 3-dicycles, and then the exact search takes at most "
                f"{MAX_NODES} nodes, not {point.n:,}; choose a round in which none is violated."
            )
        return ~np.eye(point.n, dtype=bool)
    if (pairs := int(point.fractional.sum()) // 2) > MAX_PAIRS:
        raise InputError(
            f"The exact search takes at most {MAX_PAIRS:,} fractional pairs, and this point has "
            f"{pairs:,}."
        )
    return point.fractional


def _ladders_around(
    hub: int, x: Floats, shared: Flags, excess: float, poll: Poll
) -> Iterator[Ints]:
    """The violated M6 of the first type whose node 5 is `hub`.

    Twice the violation is 1 less a cost for each of the five dicycles: its slack, and what its
    unshared arcs lack of 1. No triangle costs less than −`excess`, and no square less than twice
    that, so part of a ladder can be dropped when it costs too much already.
    """
    side = np.flatnonzero(shared[hub])
    cost = 3 - x[side, hub][:, None] - x[:, side].T - 2 * x[hub]  # of the dicycle 1, 5, 4
    usable = shared[side] & (cost < 1 + 5 * excess)
    usable[:, hub] = False
    row, foot = np.nonzero(usable)
    top, cost = side[row], cost[row, foot]
    for part in slices(len(top), len(top), poll):
        one, four = top[part, None], foot[part, None]
        square = 5 - x[four, one] - x[foot, top] - 2 * (x[one, foot] + x[top, four])
        fits = cost[part, None] + cost + square < 1 + 2 * excess
        fits &= (one < top) & (four != foot) & (four != top) & (one != foot)
        left, right = np.nonzero(fits)
        left += part.start
        fives = np.column_stack([top[left], top[right], foot[right], foot[left], 0 * left + hub])
        for some in slices(len(fives), len(x), poll):
            rows = fives[some]
            violated = (ladder.m6_sums(x, rows) > M6.rhs + VIOLATED) & shared[hub]
            which, sixth = np.nonzero(outside(rows, violated))
            yield np.column_stack([rows[which], sixth])


class _Sieve(Harvest):
    """Counts every violated cut, and keeps the most violated of those that fail a test."""

    def __init__(self, point: Point) -> None:
        super().__init__()
        self._point, self._audit = point, Audit()
        self._kept: dict[Shape, tuple[Ints, Floats, Ints]] = {}

    def add(self, shapes: tuple[Shape, ...], nodes: Ints, which: Ints | None = None) -> None:
        (shape,), point = shapes, self._point
        tests = _TESTS[shape.family]
        first, second = np.array([test.roles for test in tests]).T
        fails = point.fractional[nodes[:, first], nodes[:, second]] != [t.fractional for t in tests]
        self._audit.violated[shape.family] += len(nodes)
        missed = fails.any(axis=1)
        if not missed.any():
            return
        nodes, failed = nodes[missed], fails[missed].argmax(axis=1)
        self._audit.missed[shape.family] += len(nodes)
        for index, times in zip(*np.unique(failed, return_counts=True), strict=True):
            self._audit.reasons[tests[index].reason] += int(times)
        new: tuple[Any, ...] = nodes, ShapedCuts(shape, nodes).violations(point), failed
        if shape in self._kept:
            new = tuple(map(np.concatenate, zip(self._kept[shape], new, strict=True)))
        best = np.argsort(-new[1].round(6), kind="stable")[:MAX_LISTED]
        self._kept[shape] = new[0][best], new[1][best], new[2][best]

    def finish(self) -> Audit:
        misses = self._audit.misses
        for shape, (nodes, violations, failed) in self._kept.items():
            for row, violation, index in zip(nodes.tolist(), violations, failed, strict=True):
                misses.append(Miss(shape.on(row), float(violation), _TESTS[shape.family][index]))
        misses.sort(key=lambda miss: -round(miss.violation, 6))
        return self._audit
