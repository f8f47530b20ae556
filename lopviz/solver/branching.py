"""Which variable to branch on."""

from __future__ import annotations

import numpy as np

from lopviz.polyhedra.point import AnyPoint, Point, is_fractional
from lopviz.problem import Flags, Floats
from lopviz.solver.formulation import Formulation
from lopviz.solver.lp import LinearProgram


def nearest_to_half(lp: LinearProgram, x: Floats, reduced: Floats, free: Flags) -> int:
    """Of the variables nearest to ½, the one with most at stake."""
    if (free & is_fractional(x)).any():
        doubt = np.round(np.minimum(x, 1 - x), 2) + is_fractional(x)
    else:  # only rounding errors keep the bound up: take the variable that has most of them
        doubt = np.abs(reduced) * (np.rint(x) != (reduced > 0))
    return int(np.lexsort((np.abs(lp.costs), doubt, free))[-1])


def by_multipliers(
    lp: LinearProgram, part: Formulation, x: Floats, point: AnyPoint, free: Flags
) -> int | None:
    """The fractional variable on whose rows the multipliers bear hardest, if there is one.

    A pair counts for more the less alike its nodes stand to the others, since deciding it then
    decides more by transitivity. This builds trees about as small as strong branching does.
    """
    candidates = np.flatnonzero(free & (x > 0.05) & (x < 0.95))
    if not len(candidates):
        return None
    rows = lp.rows
    burden = np.bincount(rows.columns, lp.multipliers[rows.owners], len(x))[candidates]
    score = (burden + burden.mean() / 10) * x[candidates] * (1 - x[candidates])
    best = np.argsort(-score, kind="stable")[:100]
    candidates, score = candidates[best], score[best]
    if isinstance(point, Point):
        tails, heads = part.tails[candidates], part.heads[candidates]
        score *= np.abs(point.x[tails] - point.x[heads]).sum(axis=1)
    return int(candidates[score.argmax()])
