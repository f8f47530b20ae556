"""The LP of a round in the `.lp` text format, which CPLEX, Gurobi, HiGHS and SCIP read."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from lopviz.files import StrPath, write_atomically
from lopviz.problem import Floats, Ints
from lopviz.solver.round_lp import round_lp
from lopviz.text import elide
from lopviz.trace.trace import Trace


def write_lp(trace: Trace, index: int, path: StrPath) -> None:
    """The optimum of the file is the LP value of round `index`, or below it for an estimate."""
    with write_atomically(path) as stream:
        for line in _lines(trace, index):
            stream.write(f"{line}\n".encode(errors="replace"))


def _lines(trace: Trace, index: int) -> Iterator[str]:
    problem, lp = trace.problem, round_lp(trace, index)
    part, rows = lp.part, lp.rows
    names = [f"x_{i + 1}_{j + 1}" for i, j in zip(part.tails, part.heads, strict=True)]

    yield f"\\ Round {index + 1} of {elide(problem.name, 80)}: x_i_j = 1 puts node i before node j."
    for node in np.union1d(part.tails, part.heads):
        yield f"\\ Node {node + 1}: {elide(problem.labels[node], 80)}"
    yield "Maximize\n value:"
    yield from _terms(names, np.arange(len(names)), part.costs)
    yield f"  {lp.constant:+.17g} one"  # not every reader takes a bare constant
    yield "Subject To"
    for k, number in enumerate(lp.numbers):
        span = slice(rows.starts[k], rows.starts[k + 1])
        yield f" cut_{number + 1}:"
        yield from _terms(names, rows.columns[span], rows.values[span])
        yield f"  <= {rows.upper[k]:.17g}"
    yield "Bounds\n one = 1"
    for name, lower, upper in zip(names, lp.lower, lp.upper, strict=True):
        yield f" {lower:g} <= {name} <= {upper:g}"
    yield "End"


def _terms(names: Sequence[str], columns: Ints, values: Floats) -> Iterator[str]:
    terms = [
        f"{value:+.17g} {names[column]}" for column, value in zip(columns, values, strict=True)
    ]
    for start in range(0, len(terms), 5):  # readers limit the length of a line
        yield "  " + " ".join(terms[start : start + 5])
