"""What the branch-and-cut loop needs to know about the variables of a problem."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from lopviz.polyhedra.batch import CutBatch
from lopviz.polyhedra.point import AnyPoint, is_fractional
from lopviz.problem import Floats, Ints
from lopviz.separation.routine import Poll, Routine
from lopviz.solver.rows import Rows
from lopviz.trace.events import Component, PackedValues, Reason


class Formulation(Protocol):
    """A part of a problem, as: maximise costs · x over x in {0, 1}.

    Variable k is 1 when tails[k] precedes heads[k]. Nodes are always the user's own indices.
    """

    tails: Ints
    heads: Ints
    costs: Floats
    differences: Floats  # the net weights whose size and unit set the tolerance
    component: Component | None  # announced before the part's first round
    routines: Sequence[Routine]  # the first is exact: it cuts off every cyclic integral point

    def pack(self, x: Floats) -> tuple[PackedValues, AnyPoint]:
        """`x` as the trace stores it, and exactly the point that the trace will make of that."""

    def rows(self, cuts: CutBatch) -> Rows: ...

    def variables(self, arcs: Ints) -> tuple[Ints, Ints]:
        """For each row (i, j) of `arcs`, the variable and the value that say "i precedes j".

        The variable is −1 for a pair that has none.
        """

    def vector(self, order: Ints) -> Floats:
        """The x of an ordering of the part's nodes."""

    def presolve(self) -> Sequence[tuple[Ints, Reason]]:
        """Rows (i, j) to fix as "i precedes j" before the first LP."""

    def implied(self, lower: Floats, upper: Floats) -> Ints | None:
        """Rows (i, j) not yet fixed that these bounds imply; None if they contradict each other."""

    def heuristic(self, point: AnyPoint, best: Ints, effort: int, poll: Poll) -> Ints:
        """A good ordering of the part's nodes, guided by `point`.

        With `effort` 0 it is quick, and at least as good as a point that is integral and acyclic.
        Each unit of effort buys about five sweeps of annealing.
        """


@dataclass(frozen=True, eq=False)
class Plan:
    """A problem cut into parts that are solved one after the other.

    `order` is a first ordering of all nodes, in which part k takes the places `spans[k]`. Nothing
    is lost by keeping the parts in those places, and the value of such an ordering is a constant
    plus costs · vector of each part. That holds only while it has the nodes' `blocks` ascending.
    """

    order: Ints
    blocks: Ints
    parts: Sequence[Formulation]
    spans: Sequence[slice]
    unit: float  # of which all costs are multiples; 0 if none is known

    def in_blocks(self, order: Ints) -> Ints:
        """`order` with the blocks in turn, which loses nothing. An older run may lack that."""
        return order[np.argsort(self.blocks[order], kind="stable")]


def snap(x: Floats) -> Floats:
    """`x` with nearly integral values made integral, and the rest as exact as the trace keeps."""
    values = x.astype(np.float32).astype(np.float64)
    return np.where(is_fractional(values), values, values > 0.5)
