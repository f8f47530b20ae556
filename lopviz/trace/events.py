"""The immutable events that the solver yields. All values are in the user's own weights."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from lopviz.polyhedra.batch import CutBatch
from lopviz.polyhedra.cut import Arc
from lopviz.problem import Floats, Ints
from lopviz.separation.routine import Findings


class Outcome(StrEnum):
    """How a round ended, and, from BRANCHED to INFEASIBLE, how a tree node did."""

    CUT = "cut"
    BRANCHED = "branched"
    INTEGRAL = "integral"
    PRUNED = "pruned"
    INFEASIBLE = "infeasible"
    SEARCHED = "searched"  # no new cut, but the estimate of the LP is still improving
    STOPPED = "stopped"


class Status(StrEnum):
    OPTIMAL = "optimal"
    TIME_LIMIT = "time_limit"
    NODE_LIMIT = "node_limit"
    GAP_LIMIT = "gap_limit"
    INTERRUPTED = "interrupted"
    FAILED = "failed"


class Reason(StrEnum):
    """Why a pair was fixed."""

    BRANCHING = "branching"
    REDUCED_COST = "reduced cost"
    TRANSITIVITY = "transitivity"
    REQUIRED = "required"
    COMPONENTS = "strong components"
    BALANCE = "balanced flows"


@dataclass(frozen=True, eq=False, slots=True)
class PackedValues:
    """A point's values in little room: two bits for each, and a float32 for a fractional one."""

    size: int
    bits: NDArray[np.uint8]  # which are 1, then which are fractional
    fractions: NDArray[np.float32]

    @classmethod
    def of(cls, values: Floats) -> PackedValues:
        ones = values >= 1
        fractional = (values > 0) & ~ones
        bits = np.packbits(np.concatenate([ones, fractional]))
        return cls(len(values), bits, values[fractional].astype(np.float32))

    def unpack(self) -> Floats:
        flags = np.unpackbits(self.bits, count=2 * self.size).view(np.bool_)
        values = flags[: self.size].astype(np.float64)
        values[flags[self.size :]] = self.fractions
        return values


@dataclass(frozen=True, eq=False, slots=True)
class Fixing:
    """Pairs fixed for one reason: in each row of `arcs`, the first node precedes the second."""

    arcs: Ints
    reason: Reason
    permanent: bool  # for the rest of the run, and not just below this tree node
    before_lp: bool  # already in force in this round's LP


@dataclass(frozen=True, slots=True)
class Child:
    """A new tree node below the round's own, in which arc[0] precedes arc[1]."""

    node: int
    arc: Arc
    bound: float


@dataclass(frozen=True, eq=False, slots=True)
class Reordering:
    """A better ordering: the best so far, with `nodes` in the places from `start` on."""

    start: int
    nodes: Ints


@dataclass(frozen=True, eq=False, slots=True)
class Component:
    """The arc formulation turns to a strong component: the rounds that follow value these arcs.

    The components share the tree's root, node 0, and hang their own trees below it.
    """

    tails: Ints
    heads: Ints
    of: int  # how many components the run has to solve


@dataclass(frozen=True, eq=False, slots=True)
class Round:
    """One LP, and all that was done about its solution.

    Cuts are numbered from 0 over the whole run as they are added; `dropped` holds such numbers.
    """

    node: int
    outcome: Outcome
    values: PackedValues  # the last point seen, where the round has no LP solution of its own
    lp_value: float | None  # None where it has none
    node_bound: float  # no ordering of this tree node that beats `best` is worth more
    bound: float  # no ordering at all is worth more
    best: float  # the value of the best ordering so far
    rows: int  # in this round's LP
    seconds: float  # of solving, up to the end of the round
    findings: tuple[Findings, ...] = ()  # one for each routine that ran, in turn
    dropped: Ints | None = None  # rows taken out after this round's LP
    reordering: Reordering | None = None
    fixings: tuple[Fixing, ...] = ()
    children: tuple[Child, ...] = ()
    pruned: tuple[int, ...] = ()  # waiting tree nodes that the best ordering now rules out
    estimated: bool = False  # the point is approximate, and `lp_value` only a bound on the LP
    by_hand: bool = False  # the user chose the cuts or the pair to branch on
    # Of the cuts that the round before added, the number of the one with the largest multiplier
    # in this LP × violation at that round's point. None if that is not known, or is 0 for all.
    strongest: int | None = None

    @property
    def added(self) -> tuple[CutBatch, ...]:
        """The cuts that went into the LP, in the order of their numbers."""
        return tuple(batch for found in self.findings for batch in found.added if len(batch))

    @property
    def fractional(self) -> int:
        """How many variables are fractional."""
        return len(self.values.fractions)


@dataclass(frozen=True, slots=True)
class End:
    status: Status
    seconds: float
    message: str = ""  # what went wrong, in a run that failed


Event = Component | Round | End
