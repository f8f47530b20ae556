"""Why no ordering exceeds a cut's limit, as an argument that is checked on the cut's own arcs.

A family's name counts for nothing here: a cut gets the argument of a dicycle, a fence or an odd
ring only if its arcs, coefficients and limit bear that argument out.
"""

from __future__ import annotations

from collections import Counter
from contextlib import closing
from dataclasses import dataclass
from enum import Enum, auto
from typing import ClassVar

from lopviz.polyhedra.cut import Arc, Cut, Ring, dicycle_arcs
from lopviz.polyhedra.validity import TooLarge, check
from lopviz.problem import Problem
from lopviz.separation.routine import Poll, never_stop
from lopviz.trace.events import Round
from lopviz.trace.options import Options
from lopviz.trace.trace import Trace

_MOST_ROUNDS = 300  # of the solver, for a cut that is too large to enumerate


class Step(Enum):
    """A step of an argument. Each kind of argument lists its own, in turn."""

    CIRCLE = auto()  # a dicycle's arcs cannot all go with an ordering
    IN_A_ROW = auto()  # put its nodes in a row, and one arc points back
    DICYCLES = auto()  # the cut's arcs form k dicycles, each of which must lose one
    SHARED = auto()  # neighbours share an arc, and no arc serves more than two
    ONE_LEFT = auto()  # (k − 1) / 2 arcs leave a dicycle whole
    FENCE = auto()  # pales and pickets
    TWO_PALES = auto()  # two pales and their two pickets are a dicycle
    KEEP_ONE = auto()  # so either all pales but one go
    KEEP_MORE = auto()  # or each two that stay cost a picket, which is no cheaper
    COUNT = auto()  # the arcs, less those that must go, are the limit
    BEST_ORDERING = auto()  # the ordering with the largest sum


@dataclass(frozen=True)
class DicycleArgument:
    steps: ClassVar = (Step.CIRCLE, Step.IN_A_ROW, Step.COUNT)
    nodes: tuple[int, ...]  # in the order of the dicycle
    must_go: ClassVar = 1


@dataclass(frozen=True)
class RingArgument:
    """An odd ring: `shared[i]` is in the dicycles i and i + 1, and no arc is in three."""

    steps: ClassVar = (Step.DICYCLES, Step.SHARED, Step.ONE_LEFT, Step.COUNT)
    dicycles: Ring
    shared: tuple[Arc, ...]

    @property
    def must_go(self) -> int:
        return (len(self.dicycles) + 1) // 2


@dataclass(frozen=True)
class FenceArgument:
    """From the head of each pale, a picket leads to the tail of each other pale."""

    steps: ClassVar = (Step.FENCE, Step.TWO_PALES, Step.KEEP_ONE, Step.KEEP_MORE, Step.COUNT)
    pales: tuple[Arc, ...]

    @property
    def must_go(self) -> int:
        return len(self.pales) - 1

    def loss_keeping(self, pales: int) -> int:
        """The least number of arcs that go if so many pales stay."""
        return len(self.pales) - pales + pales * (pales - 1) // 2


@dataclass(frozen=True)
class OrderingArgument:
    """`order` gives the cut's nodes the sum `reached`; if `proved`, no ordering gives more."""

    steps: ClassVar = (Step.BEST_ORDERING,)
    order: tuple[int, ...]
    reached: float
    proved: bool


Counting = DicycleArgument | RingArgument | FenceArgument
Argument = Counting | OrderingArgument


def argument_for(cut: Cut, poll: Poll = never_stop) -> Argument:
    return counting_argument(cut) or _best_ordering(cut, poll)


def counting_argument(cut: Cut) -> Counting | None:
    """The argument that counts arcs which must go, if there is one. It takes no time."""
    arcs = set(cut.arcs)
    if set(cut.coefficients) != {1} or len(arcs) < len(cut.arcs) or any(i == j for i, j in arcs):
        return None
    for recognise in (_as_dicycle, _as_fence, _as_ring):
        found = recognise(cut)
        if found is not None and len(arcs) - found.must_go == cut.rhs:
            return found
    return None


def _as_dicycle(cut: Cut) -> DicycleArgument | None:
    following, nodes = dict(cut.arcs), [cut.arcs[0][0]]
    while len(nodes) < len(cut.arcs) and nodes[-1] in following:
        nodes.append(following[nodes[-1]])
    whole = len(set(nodes)) == len(nodes) and set(dicycle_arcs(nodes)) == set(cut.arcs)
    return DicycleArgument(tuple(nodes)) if whole else None


def _as_fence(cut: Cut) -> FenceArgument | None:
    leaving, entering = Counter(i for i, _ in cut.arcs), Counter(j for _, j in cut.arcs)
    pales = tuple((i, j) for i, j in cut.arcs if leaving[i] == entering[j] == 1)
    if len(pales) < 3 or len({node for pale in pales for node in pale}) < 2 * len(pales):
        return None
    pickets = {(one[1], other[0]) for one in pales for other in pales if one != other}
    return FenceArgument(pales) if {*pales, *pickets} == set(cut.arcs) else None


def _as_ring(cut: Cut) -> RingArgument | None:
    ring = cut.ring
    if len(ring) < 3 or len(ring) % 2 == 0 or any(len(set(c)) < max(len(c), 2) for c in ring):
        return None
    dicycles = [dicycle_arcs(dicycle) for dicycle in ring]
    uses = Counter(arc for dicycle in dicycles for arc in dicycle)
    if uses.keys() != set(cut.arcs) or max(uses.values()) > 2:
        return None
    shared = []
    for own, following in zip(dicycles, [*dicycles[1:], dicycles[0]], strict=True):
        if not (common := [arc for arc in own if arc in following]):
            return None
        shared.append(common[0])
    return RingArgument(ring, tuple(shared))


def _best_ordering(cut: Cut, poll: Poll) -> OrderingArgument:
    try:
        verdict = check(cut, poll)
    except TooLarge:
        return _by_the_solver(cut, poll)
    return OrderingArgument(verdict.order, verdict.best, True)


def _by_the_solver(cut: Cut, poll: Poll) -> OrderingArgument:
    from lopviz.solver.run import run

    nodes = list(dict.fromkeys(node for arc in cut.arcs for node in arc))
    tails, heads = ([nodes.index(arc[end]) for arc in cut.arcs] for end in (0, 1))
    problem = Problem.from_arcs([str(node) for node in nodes], tails, heads, cut.coefficients)
    trace = Trace(problem, Options())
    with closing(run(problem, trace.solver_options)) as events:
        for event in events:
            poll()
            if isinstance(event, Round) and len(trace) == _MOST_ROUNDS:
                break
            trace.append(event)
    order = tuple(nodes[place] for place in trace.order(len(trace)))
    return OrderingArgument(order, trace.rounds[-1].best, trace.proved)
