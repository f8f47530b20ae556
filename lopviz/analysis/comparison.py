"""Two hierarchies side by side. Each table is solved whole; ranks are among the common sectors."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.matching import Matching, match
from lopviz.analysis.monitor import UNWATCHED, Monitor
from lopviz.problem import InputError, Ints, Problem
from lopviz.text import elide, listing


@dataclass(frozen=True, eq=False)
class Comparison:
    left: Hierarchy
    right: Hierarchy
    matching: Matching
    discordant: int  # pairs of common sectors that the two orderings put on different sides
    kendall_tau: float
    spearman_rho: float

    @property
    def n(self) -> int:
        return len(self.matching.pairs)

    def swapped(self) -> Comparison:
        return compare(self.right, self.left)

    @property
    def why_no_closest(self) -> str:
        """Why the closest pair of optimal orderings cannot be found; "" if it can."""
        for which, side in (("first", self.left), ("second", self.right)):
            if why := side.why_no_optima:
                return f"in the {which} table, {why}"
        return ""


def comparable(left: Problem, right: Problem) -> Matching:
    """The matching, if it has the two sectors that a comparison of orders takes."""
    matching = match(left, right)
    if len(matching.pairs) < 2:
        first, second = (
            listing([f"“{elide(label)}”" for label in labels[:2]])
            for labels in (left.labels, right.labels)
        )
        raise InputError(
            f"The tables have {'only one' if len(matching.pairs) else 'no'} sector in common by "
            f"code or label: one begins with {first}, the other with {second}."
        )
    return matching


def compare(left: Hierarchy, right: Hierarchy) -> Comparison:
    from scipy.stats import kendalltau

    matching = comparable(left.problem, right.problem)
    ours = _ranks(left.position[matching.pairs[:, 0]])
    theirs = _ranks(right.position[matching.pairs[:, 1]])
    n = len(ours)
    pairs = n * (n - 1) // 2
    discordant = round((1 - float(kendalltau(ours, theirs).statistic)) * pairs / 2)
    rho = 1 - 6 * float(np.square(ours - theirs, dtype=float).sum()) / (n * (n * n - 1))
    return Comparison(left, right, matching, discordant, 1 - 2 * discordant / pairs, rho)


def _ranks(places: Ints) -> Ints:
    return np.argsort(np.argsort(places))


def closest(comparison: Comparison, monitor: Monitor = UNWATCHED) -> Comparison:
    """The comparison of the two optimal orderings whose τ is the largest."""
    from lopviz.analysis.closest import closest_pair
    from lopviz.analysis.optima import find_common

    left, right = comparison.left, comparison.right
    ties = left.ties(), right.ties()
    if not comparison.discordant:
        return comparison
    ours, theirs = (find_common(each, monitor) for each in ties)
    first, second = closest_pair(ours, theirs, comparison.matching.pairs, monitor)
    return compare(replace(left, order=first), replace(right, order=second))
