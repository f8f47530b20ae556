"""The checks that a cut from outside must pass before it reaches the LP."""

from __future__ import annotations

import math
from dataclasses import replace
from fractions import Fraction

from lopviz.polyhedra.batch import ListedCuts
from lopviz.polyhedra.cut import Cut
from lopviz.polyhedra.families import BUILT_IN
from lopviz.polyhedra.point import VIOLATED, AnyPoint, Point
from lopviz.polyhedra.validity import TooLarge, check, net_weights
from lopviz.separation import enumeration
from lopviz.separation.narration import figure, slots
from lopviz.separation.routine import Findings, Poll, Probe, Rejection
from lopviz.text import distinct, elide

INVALID, UNPROVED = "refused: invalid", "refused: not proved valid"  # why such a cut dies
_SPREAD = 1e6  # largest coefficient over smallest; beyond it the LP's tolerances blur the cut


def well_formed(cut: object, n: int) -> Cut:
    """`cut` without claims that nobody has checked. Raises if it is no inequality on n nodes."""
    if not isinstance(cut, Cut):
        raise TypeError(f"it must yield lopviz.Cut, not {type(cut).__name__}")
    for tail, head in cut.arcs:
        if tail == head or not (0 <= tail < n and 0 <= head < n):
            raise ValueError(f"a cut has the arc {tail, head}; arcs join two of 0 to {n - 1}")
    if not all(abs(value) < 1e150 for value in (cut.rhs, *cut.coefficients)):
        raise ValueError("a cut has a coefficient or right-hand side that is not finite, or vast")
    family = elide(str(cut.family or ""))
    family = family if family and family not in BUILT_IN else "custom"
    return Cut(cut.arcs, cut.rhs, cut.coefficients, family)


def for_the_lp(cut: Cut) -> Cut:
    """The same inequality with no pair twice, and scaled if it is tiny or huge.

    It is this row that is proved valid: in the cut as given, huge terms that cancel could hide an
    invalid remainder in their rounding error.
    """
    if len({frozenset(arc) for arc in cut.arcs}) < len(cut.arcs) or 0 in cut.coefficients:
        cut = _reduced(cut)
    largest = max(map(abs, cut.coefficients), default=1)
    if 0.5 <= largest <= 1024:
        return cut
    shift = 1 - math.frexp(largest)[1]  # a power of two, which rounds nothing
    scaled = [math.ldexp(coefficient, shift) for coefficient in cut.coefficients]
    reach = 2 * largest * len(scaled)  # no sum comes near; a side beyond it could overflow
    rhs = math.ldexp(min(max(cut.rhs, -reach), reach), shift)
    return replace(cut, coefficients=scaled, rhs=rhs)


def _reduced(cut: Cut) -> Cut:
    """Summed in exact fractions, and rounded once."""
    exact = zip(cut.arcs, map(Fraction, cut.coefficients), strict=True)
    weights, constant = net_weights(exact)
    rhs = float(Fraction(cut.rhs) - constant)
    return Cut(list(weights), rhs, list(map(float, weights.values())), cut.family)


def refusal(cut: Cut, row: Cut, poll: Poll) -> Rejection | None:
    """Why `cut`, which the LP would get as `row`, must not be used, if there is a reason."""
    try:
        verdict = check(row, poll)
    except TooLarge as error:
        return Rejection(cut, f"It is too large to be proved valid. {error}")
    if not verdict.valid:
        order = tuple(dict.fromkeys([*verdict.order, *cut.nodes]))
        return Rejection(cut, f"It is invalid: an ordering {_excess(cut, order)}.", order)
    sizes = list(map(abs, row.coefficients))
    if sizes and max(sizes) > _SPREAD * min(sizes):
        return Rejection(
            cut, "Its coefficients differ more than a millionfold: too much for an LP."
        )
    return None


def _excess(cut: Cut, order: tuple[int, ...]) -> str:
    terms = zip(cut.arcs, cut.coefficients, strict=True)
    kept = [c for (tail, head), c in terms if order.index(tail) < order.index(head)]
    best, rhs = distinct(math.fsum(kept), cut.rhs)
    if best == rhs:
        return f"exceeds {rhs} by {math.fsum([*kept, -cut.rhs]):.2g}"
    return f"reaches {best} > {rhs}"


def tell_refusal(probe: Probe, refused: Rejection, point: AnyPoint, line: int | None) -> None:
    cut, witness = refused.cut, refused.witness
    text = f"The cut is refused. {refused.reason}"
    if witness:
        text += f" It wrongly cuts off {slots(len(witness), ' ≺ ')}."
    died, total = INVALID if witness else UNPROVED, cut.lhs(point)
    probe.step(text, witness or cut.nodes, cut.arcs, line=line, depth=1, value=total, died=died)


class Vetting:
    """Sorts the cuts that a separator offers at one point, and tells a probe each verdict."""

    def __init__(self, point: Point, probe: Probe | None, poll: Poll) -> None:
        self._point, self._probe, self._poll = point, probe, poll
        self._kept: list[Cut] = []
        self._refused: list[Rejection] = []
        self._seen: set[object] = set()

    @property
    def full(self) -> bool:
        return len(self._kept) + len(self._refused) >= enumeration.MAX_CUTS

    def judge(self, offered: object, line: int | None) -> None:
        cut = well_formed(offered, self._point.n)
        key = (tuple(sorted(zip(cut.arcs, cut.coefficients, strict=True))), cut.rhs)
        row, kept, died = for_the_lp(cut), None, ""
        if key in self._seen:
            text, died = "It was offered before.", "found before"
        elif refused := refusal(cut, row, self._poll):
            self._seen.add(key)
            self._refused.append(refused)
            if self._probe is not None:
                tell_refusal(self._probe, refused, self._point, line)
            return
        elif row.violation(self._point) > VIOLATED * _largest(row):
            self._seen.add(key)
            self._kept.append(kept := row)
            text = "It is valid and violated: this is a cut."
        else:
            text, died = "It is valid, but not violated.", enumeration.NOT_VIOLATED
        if self._probe is not None:
            cut = kept or cut
            total = cut.lhs(self._point)
            text = f"The cut sums to {figure(total)} against {figure(cut.rhs)}. {text}"
            self._probe.step(
                text, cut.nodes, cut.arcs, line=line, depth=1, value=total, died=died, cut=kept
            )

    def findings(self, routine: str) -> Findings:
        families = dict.fromkeys(cut.family for cut in self._kept)
        added = tuple(ListedCuts.of(f, [c for c in self._kept if c.family == f]) for f in families)
        return Findings(routine, added, violated=len(self._kept), rejected=tuple(self._refused))


def _largest(cut: Cut) -> float:
    return max([1.0, *map(abs, cut.coefficients)])
