"""Runs of every kind, and the LP of a round as a test builds it for SciPy."""

from functools import cache
from pathlib import Path

import numpy as np
from scipy.optimize import linprog

from lopviz.formats import read
from lopviz.problem import Problem
from lopviz.solver.run import record
from lopviz.trace.file import load
from lopviz.trace.options import Options
from tests.instances import matrix_of

SAVED = Path(__file__).parent / "trace" / "format-1"
FORMAT_1 = ("paper", "fast", "digraph", "own-separator", "requirement", "steered")
NAMES = ("fence", "random-20", "random-20 fast", "imports", "decimal", "required", *FORMAT_1)


@cache
def run(name):
    if name in FORMAT_1:
        return load(SAVED / f"{name}.lopviz")
    if name in ("decimal", "required"):
        before = ((3, 1), (1, 8), (7, 2)) if name == "required" else ()
        problem = Problem.from_matrix(matrix_of("decimal", 5, 12))
        return record(problem, Options(preset="paper", before=before))
    example, _, preset = name.partition(" ")
    return record(read(f"example:{example}"), Options(preset=preset or "paper"))


def some_rounds(trace, most=6):
    branching = [k for k in range(len(trace)) if trace.rounds[k].children][:2]
    return sorted({*np.linspace(0, len(trace) - 1, most).astype(int).tolist(), *branching})


class PlainLP:
    """A variable for every ordered pair, or every arc, and rows from the events alone."""

    def __init__(self, trace, index):
        n = trace.problem.n
        self.by_arcs = bool(trace.components)
        weights = np.zeros((n, n))
        given = trace.problem.arcs
        np.add.at(weights, (given.tails, given.heads), given.weights)
        if self.by_arcs:
            part = trace.components[trace.component_index(index)]
            self.arcs = list(zip(part.tails.tolist(), part.heads.tolist(), strict=True))
            weights = weights - weights.T
        else:
            self.arcs = [(i, j) for i in range(n) for j in range(n) if i != j]
        self.column = {arc: k for k, arc in enumerate(self.arcs)}
        self.costs = np.array([weights[arc] for arc in self.arcs])
        self.constant = 0.0
        cuts, dropped = [], set()
        for k in range(index):
            event = trace.rounds[k]
            cuts += [(k, cut) for batch in event.added for cut in batch]
            dropped |= set(() if event.dropped is None else event.dropped.tolist())
        here = trace.component_index(index)
        self.cuts = [
            cut
            for number, (k, cut) in enumerate(cuts)
            if number not in dropped and trace.component_index(k) == here
        ]
        self.bounds = [[0, 1] for _ in self.arcs]
        if self.by_arcs:  # of each path, only the lightest arc may go
            from lopviz.problem import Arcs
            from lopviz.solver.arcs.kernel import Kernel

            kernel = Kernel.of(n, Arcs(part.tails, part.heads, self.costs))
            self.bounds = [[0 if free else 1, 1] for free in kernel.lightest]
            first = next(k for k in range(index + 1) if trace.component_index(k) == here)
            self.constant = trace.rounds[first].lp_value - self.costs.sum()
        for made_in, fixing in trace.fixings(trace.rounds[index].node, index):
            for i, j in fixing.arcs.tolist() if made_in < index or fixing.before_lp else ():
                for arc, value in (((i, j), 1), ((j, i), 0)):
                    if arc in self.column:
                        self.bounds[self.column[arc]] = [value, value]

    def terms(self, cut):
        row = np.zeros(len(self.arcs))
        np.add.at(row, [self.column[arc] for arc in cut.arcs], cut.coefficients)
        return row

    def best(self, *, extra=(), sign=1):
        """The highest value, or lowest for `sign` −1, with `extra` rows (terms, limit); or None."""
        rows = [(self.terms(cut), cut.rhs) for cut in self.cuts] + list(extra)
        pairs = [] if self.by_arcs else [(i, j) for i, j in self.arcs if i < j]
        equations = np.zeros((len(pairs), len(self.arcs)))
        for k, (i, j) in enumerate(pairs):
            equations[k, [self.column[i, j], self.column[j, i]]] = 1
        found = linprog(
            -sign * self.costs,
            np.array([terms for terms, _ in rows]).reshape(-1, len(self.arcs)),
            [limit for _, limit in rows],
            equations,
            np.ones(len(pairs)),
            self.bounds,
        )
        return None if found.status == 2 else self.constant - sign * found.fun

    def at(self, cut, total, sign=1):
        """The highest or lowest value at which the cut's sum is `total`."""
        terms = self.terms(cut)
        return self.best(extra=[(terms, total + 1e-9), (-terms, 1e-9 - total)], sign=sign)
