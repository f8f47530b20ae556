"""The LP of a claim, and sums of its rows in whole numbers.

HiGHS and the first-order method only suggest multipliers. What they show is worked out here just
as the checker will, so that a proof never claims more than it holds.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lopviz.polyhedra.batch import ListedCuts
from lopviz.polyhedra.cut import Arc
from lopviz.problem import Flags, Floats, Ints
from lopviz.separation.routine import Poll
from lopviz.solver.fixing import FREE, bounds
from lopviz.solver.lp import LinearProgram
from lopviz.solver.rows import Rows

Wholes = NDArray[Any]  # of Python's whole numbers, which do not overflow

_FINE = 2**64  # the scale at which multipliers are first made whole
_COST_BITS = 60  # larger weights are divided by a power of two, to be floats
_DENOMINATOR = 10_000  # up to it, a cut's coefficients are recognised as fractions
_GRID = 2**48  # to which other coefficients are rounded
_TRUST = 2**10  # times the shortfall: how far a multiplier may fall when a sum is sharpened
_CLIP = 2**16  # times that: a reduced cost that is large enough to hold its variable


class Variables:
    """Variable k is 1 if tails[k] precedes heads[k], and if not, weights[k] is lost.

    No pair has two variables, and no weight is negative.
    """

    def __init__(self, n: int, arcs: Sequence[Arc] | Ints, weights: Sequence[int]) -> None:
        self.n = n
        self.tails, self.heads = np.array(arcs, np.int64).reshape(-1, 2).T
        self.weights: Wholes = np.array(weights, object)
        self.total: int = sum(weights)
        self.all_pairs = len(weights) == n * (n - 1) // 2
        keys = self._keys_of(self.tails, self.heads)
        self._by_key = np.append(np.argsort(keys), -1)
        self._keys = np.append(np.sort(keys), n * n)

    def __len__(self) -> int:
        return len(self.weights)

    def _keys_of(self, tails: Ints, heads: Ints) -> Ints:
        return np.minimum(tails, heads).astype(np.int64) * self.n + np.maximum(tails, heads)

    def find(self, tails: Ints, heads: Ints) -> tuple[Ints, Flags]:
        """Each arc's variable, or −1, and whether the arc goes the same way as that."""
        keys = self._keys_of(tails, heads)
        places = self._keys.searchsorted(keys)
        columns = np.where(self._keys[places] == keys, self._by_key[places], -1)
        along = columns >= 0
        along[along] = self.tails[columns[along]] == tails[along]
        return columns, along

    def arc(self, variable: int, value: int) -> Arc:
        """The (i, j) for which this value of the variable says "i before j"."""
        tail, head = self.tails.item(variable), self.heads.item(variable)
        return (tail, head) if value else (head, tail)

    def loss(self, position: Ints) -> int:
        """Of the ordering in which node v has the place `position[v]`."""
        return sum(self.weights[position[self.tails] > position[self.heads]].tolist())

    def rows(self, cuts: ListedCuts) -> Rows:
        """An arc that has no variable counts as 1."""
        columns, along = self.find(cuts.tails, cuts.heads)
        owners, has = cuts.owners(), columns >= 0
        upper = cuts.rhs - np.bincount(owners, np.where(along, 0, cuts.coefficients), len(cuts))
        values = np.where(along, cuts.coefficients, -cuts.coefficients)
        return Rows.summed(owners[has], columns[has], values[has], upper)


class Citation(NamedTuple):
    """The step that brings in an inequality: its keyword, and what follows the multiplier."""

    keyword: str
    words: str


Justify = Callable[[dict[Arc, int], int], Citation | None]
"""Shows that every ordering has so much loss on these arcs, or gives None if that is not so."""


class ProvedRow(NamedTuple):
    """Σ value · x[column] ≤ upper, in whole numbers: about `factor` times the LP's row."""

    citation: Citation
    entries: list[tuple[int, int]]
    upper: int
    factor: Fraction


Terms = list[tuple[int, ProvedRow]]


@dataclass(frozen=True, eq=False)
class Sum:
    """Rows times their multipliers, which show that scale · loss ≥ floor where `fixed` holds."""

    terms: Terms
    scale: int  # 0 in a sum that shows that no ordering obeys `fixed`
    fixed: Ints
    reduced: Wholes  # what each variable loses more at 0 than at 1, times `scale`
    floor: int

    def margin(self, least: int) -> int:
        """It is positive if the sum shows that the loss, a whole number, is `least` or more."""
        return self.floor - self.scale * (least - 1)


class Relaxation:
    """The rows are numbered as they come. Each is proved valid when a sum first needs it."""

    def __init__(self, variables: Variables, justify: Justify, poll: Poll) -> None:
        self.variables, self._justify, self._poll = variables, justify, poll
        self._shift = max(max(variables.weights, default=0).bit_length() - _COST_BITS, 0)
        self.lp = LinearProgram((variables.weights / (1 << self._shift)).astype(float), poll)
        self._count = 0
        self._proved: dict[int, ProvedRow | None] = {}
        self._invalid: list[int] = []

    def close(self) -> None:
        self.lp.close()

    def add(self, cuts: ListedCuts) -> Ints:
        """Give the numbers of the new rows."""
        numbers = np.arange(self._count, self._count + len(cuts))
        self._count += len(cuts)
        self.lp.add(self.variables.rows(cuts), numbers)
        return numbers

    def drop(self, rows: Flags) -> None:
        for number in self.lp.drop(rows).tolist():
            self._proved.pop(number, None)

    def drop_invalid(self) -> bool:
        """Take out the rows that turned out not to be valid, and say whether there were any."""
        invalid, self._invalid = self._invalid, []
        if invalid:
            self.drop(np.isin(self.lp.numbers, invalid))
        return bool(invalid)

    def value_at(self, loss: int) -> float:
        """The LP's value for a point with this loss."""
        return (self.variables.total - loss) / (1 << self._shift)

    def last_sum(self, fixed: Ints) -> Sum:
        """With the multipliers of the LP's last solution."""
        terms = self._terms(self.lp.duals, _FINE << self._shift)
        return self._sum(terms, _FINE, fixed)

    def contradiction(self, ray: Floats, fixed: Ints) -> Sum:
        return self._sum(self._terms(ray / ray.max(), _FINE), 0, fixed)

    def _terms(self, multipliers: Floats, times: int) -> Terms:
        held, terms = np.flatnonzero(multipliers > 0), []
        wholes = (int(multiplier) for multiplier in np.ldexp(multipliers[held], 64).tolist())
        for place, whole in zip(held.tolist(), wholes, strict=True):
            if (row := self._proved_row(place)) is not None:
                factor = row.factor
                terms.append((whole * times * factor.denominator // factor.numerator >> 64, row))
        return terms

    def _proved_row(self, place: int) -> ProvedRow | None:
        """None for a row that is of no use: it says nothing, or it is not valid."""
        number = self.lp.numbers.item(place)
        if number not in self._proved:
            self._poll()
            rows, self._proved[number] = self.lp.rows, None
            span = slice(rows.starts[place], rows.starts[place + 1])
            values, upper, factor = _whole_row(rows.values[span].tolist(), rows.upper.item(place))
            entries = [
                (c, v) for c, v in zip(rows.columns[span].tolist(), values, strict=True) if v
            ]
            if (least := sum(value for value in values if value > 0) - upper) > 0:
                arcs = {self.variables.arc(c, value > 0): abs(value) for c, value in entries}
                if citation := self._justify(arcs, least):
                    self._proved[number] = ProvedRow(citation, entries, upper, factor)
                else:
                    self._invalid.append(number)
        return self._proved[number]

    def _sum(self, terms: Terms, scale: int, fixed: Ints) -> Sum:
        self._poll()
        listed, floor = (self.variables.weights * scale).tolist(), self.variables.total * scale
        for times, row in terms:
            floor -= times * row.upper
            for column, value in row.entries:
                listed[column] -= times * value
        reduced = np.array(listed, object)
        floor -= sum(reduced[np.where(fixed == FREE, reduced > 0, fixed == 1)].tolist())
        return Sum(terms, scale, fixed, reduced, floor)

    def shortened(self, long: Sum, allowance: int) -> Sum:
        """With fewer digits, at a cost to `long.floor` of less than `allowance`."""
        size = sum(abs(row.upper) + sum(abs(v) for _, v in row.entries) for _, row in long.terms)
        step = 1 << max((allowance // (size + 1)).bit_length() - 1, 0)
        if long.scale:
            step = min(step, long.scale)
        rounded = [((times + step // 2) // step, row) for times, row in long.terms]
        common = math.gcd(long.scale // step, *(times for times, _ in rounded)) or 1
        terms = [(times // common, row) for times, row in rounded if times]
        return self._sum(terms, long.scale // step // common, long.fixed)

    def sharpened(self, blunt: Sum, shortfall: int) -> tuple[Sum, Floats | None]:
        """A sum that is nearer to the LP's value than floats allow at once, and its point.

        Most of each multiplier is kept. What that leaves of the weights is small where it matters,
        and is solved for as an LP of its own. This is iterative refinement.
        """
        radius = shortfall * _TRUST
        kept = [(times - radius // row.factor, row) for times, row in blunt.terms]
        kept = [(times, row) for times, row in kept if times > 0]
        reduced = self._sum(kept, blunt.scale, blunt.fixed).reduced
        costs = np.clip(reduced, -_CLIP * radius, _CLIP * radius) / radius
        lp = LinearProgram(costs.astype(float), self._poll)
        try:
            lp.add(self.lp.rows, self.lp.numbers)
            lp.idle = self.lp.idle.copy()
            lp.set_bounds(*bounds(blunt.fixed))
            x = lp.solve().x
        finally:
            lp.close()
        merged = {id(row): (times, row) for times, row in kept}
        for times, row in self._terms(lp.duals, radius):
            merged[id(row)] = times + merged.get(id(row), (0, row))[0], row
        return self._sum(list(merged.values()), blunt.scale, blunt.fixed), x


def _whole_row(values: list[float], upper: float) -> tuple[list[int], int, Fraction]:
    """A row in whole numbers without a common divisor, and the factor that makes it so.

    A user's cut may have thirds, or any other numbers, which floats only come near.
    """
    if all(value.is_integer() for value in values):
        wholes, times, side = list(map(int, values)), 1, math.floor(upper + 1e-9)
    else:
        near = [Fraction(value).limit_denominator(_DENOMINATOR) for value in values]
        times = math.lcm(*(fraction.denominator for fraction in near))
        exact = all(
            abs(f - value) < 1e-14 * abs(value) for f, value in zip(near, values, strict=True)
        )
        if exact and times <= _DENOMINATOR**2:
            wholes = [int(fraction * times) for fraction in near]
            side = math.floor(upper * times + 1e-3)
        else:
            times = _GRID
            wholes = [round(value * times) for value in values]
            side = math.ceil((upper + 2e-15 * sum(map(abs, values))) * times) + len(values)
    common = math.gcd(*wholes) or 1
    return [whole // common for whole in wholes], side // common, Fraction(times, common)
