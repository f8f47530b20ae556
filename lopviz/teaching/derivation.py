"""What the dicycles alone allow on a ladder or fence, found by adding up their inequalities."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass
from enum import IntEnum
from itertools import combinations

from lopviz.explaining.argument import FenceArgument, RingArgument, counting_argument
from lopviz.polyhedra.cut import Arc, Cut, Ring, dicycle_arcs


class Stage(IntEnum):
    DICYCLES = 1  # each with its own inequality
    ADDED = 2  # which counts the shared arcs more often than the others
    EVENED = 3  # so the bounds x ≤ 1 of the others are added
    DIVIDED = 4
    ROUNDED = 5  # as an ordering keeps a whole number of arcs


@dataclass(frozen=True)
class Derivation:
    """
    >>> from lopviz.polyhedra.shapes import fence
    >>> found = Derivation.of(fence(3).on(range(6)))
    >>> found.dicycle_total, found.bounds.total(), found.times, found.limit, found.rounded
    (9, 6, 2, 7.5, 7)
    """

    dicycles: Ring
    names: tuple[str, str] = ("shared", "others")  # of the arcs on several dicycles, and on one

    @classmethod
    def of(cls, cut: Cut | None) -> Derivation | None:
        """None unless the cut's own arcs form an odd ring of dicycles, or a fence."""
        argument = cut and counting_argument(cut)
        if isinstance(argument, FenceArgument):
            dicycles = tuple(one + other for one, other in combinations(argument.pales, 2))
            return cls(dicycles, ("pales", "pickets"))
        return cls(argument.dicycles) if isinstance(argument, RingArgument) else None

    @property
    def counts(self) -> Counter[Arc]:
        """On how many of the dicycles each arc lies."""
        return Counter(arc for dicycle in self.dicycles for arc in dicycle_arcs(dicycle))

    @property
    def dicycle_total(self) -> int:
        return sum(len(dicycle) - 1 for dicycle in self.dicycles)

    @property
    def times(self) -> int:
        """How often every arc is counted in the end."""
        return max(self.counts.values())

    @property
    def bounds(self) -> Counter[Arc]:
        """How often the bound x ≤ 1 of each arc is added."""
        return +Counter({arc: self.times - count for arc, count in self.counts.items()})

    @property
    def total(self) -> int:
        return self.dicycle_total + self.bounds.total()

    @property
    def limit(self) -> float:
        return self.total / self.times

    @property
    def rounded(self) -> int:
        return math.floor(self.limit)
