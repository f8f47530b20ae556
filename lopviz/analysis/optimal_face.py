"""The optimal orderings as the points of a 0-1 program, with a variable for each pair left free.

The row that holds the value at the optimum is looser than a tie, so that HiGHS's tolerances lose
no optimal ordering. What slips in by that is recognised, excluded, and the program solved again.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import closing
from itertools import islice

import numpy as np

from lopviz.analysis import precedence
from lopviz.analysis.monitor import Monitor
from lopviz.analysis.ties import Ties
from lopviz.polyhedra.point import Point, is_fractional
from lopviz.problem import Flags, Floats, Ints
from lopviz.separation.triples import violated_dicycles
from lopviz.solver.highs.mip import BinaryProgram

_SCALE = 1e4  # of the largest coefficient in the row on the value
_MARGIN = 1e-4  # on that scale: a hundred times HiGHS's feasibility tolerance
_TINY = 1e-6  # a coefficient below it goes into the margin
_SLICES = 8  # of violated dicycles a round


class Face:
    """The variables from `start` on; one is 1 where its pair stands as in the reference order.

    `common` are the precedences that every optimal ordering has.
    "i precedes j" has the value constant[i, j] + sign[i, j] · x[column[i, j]].
    """

    def __init__(self, ties: Ties, common: Flags, start: int = 0) -> None:
        self.ties = ties
        reference = precedence.of_order(self.ties.order)
        free = reference & ~common
        self.size = int(free.sum())
        self.sign = free.astype(float) - free.T
        self.constant = (common | free.T).astype(float)
        self.column = np.zeros(free.shape, np.intp)
        self.column[free] = np.arange(start, start + self.size)
        self.column += self.column.T
        self._columns, self._gains = self.column[free], self.ties.gains[free]

    def costs(self, weights: Floats) -> Floats:
        """Of this face's variables, for weights on "i precedes j"."""
        return (weights - weights.T)[self.sign > 0]

    def hold_value(self, program: BinaryProgram) -> None:
        if not self._gains.any():
            return
        largest = np.abs(self._gains).max()
        gains = self._gains / largest * _SCALE
        tiny = np.abs(gains) < _TINY
        slack = self.ties.slack / largest * _SCALE + _MARGIN + np.abs(gains[tiny]).sum()
        gains[tiny] = 0
        program.add(self._columns[None], -gains[None], np.array([slack - gains.sum()]))

    def cut_dicycles(self, program: BinaryProgram, x: Floats) -> bool:
        point = Point(self.constant + self.sign * x[self.column])
        batches = (nodes for nodes, _ in violated_dicycles(point) if len(nodes))
        found = list(islice(batches, _SLICES))
        for tails in found:
            arcs = tails, tails[:, [1, 2, 0]]
            program.add(self.column[arcs], self.sign[arcs], 2 - self.constant[arcs].sum(axis=1))
        return bool(found)

    def order(self, x: Floats) -> Ints:
        """Of an integral point without dicycles."""
        return np.argsort(-(self.constant + self.sign * x[self.column]).sum(axis=1), kind="stable")

    def exclude(self, program: BinaryProgram, x: Floats) -> None:
        """Forbid the sides that `x` gives to the pairs that decide its value."""
        columns = self._columns[self._gains != 0]
        ones = x[columns] > 0.5
        program.add(columns[None], np.where(ones, 1.0, -1.0)[None], np.array([ones.sum() - 1.0]))


def minimise(program: BinaryProgram, faces: Sequence[Face], monitor: Monitor) -> list[Ints]:
    """An optimal ordering for each face, at the least cost. Dicycle rows come as needed."""
    for face in faces:
        face.hold_value(program)
    integral = False
    while True:
        monitor.poll()
        x, _ = program.solve(integral)
        if whole := integral or not is_fractional(x).any():
            x = np.rint(x)
        if sum(face.cut_dicycles(program, x) for face in faces):
            integral = False
        elif not whole:
            integral = True
        elif wrong := [face for face in faces if not face.ties.holds(face.order(x))]:
            for face in wrong:
                face.exclude(program, x)
        else:
            return [face.order(x) for face in faces]


def best_optimum(ties: Ties, common: Flags, bonus: Floats, monitor: Monitor) -> Ints:
    """The optimal ordering with the most `bonus`, whatever the scale of the weights."""
    face = Face(ties, common)
    with closing(BinaryProgram(-face.costs(bonus), monitor.poll)) as program:
        return minimise(program, [face], monitor)[0]
