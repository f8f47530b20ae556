"""The captions of the effect and of the argument, from their own numbers."""

from __future__ import annotations

from collections.abc import Sequence

from lopviz.explaining.argument import (
    Argument,
    Counting,
    DicycleArgument,
    FenceArgument,
    OrderingArgument,
    RingArgument,
    Step,
)
from lopviz.explaining.effect import Effect
from lopviz.explaining.effort import Basis
from lopviz.explaining.shadow import Spot
from lopviz.polyhedra.cut import Cut, dicycle_arcs
from lopviz.polyhedra.point import VIOLATED
from lopviz.text import count, elide, listing, number
from lopviz.trace.events import Outcome, Round

_MOST_TERMS = 5  # of an inequality that is written out
_NOUNS = ("dicycle", "ladder", "fence")


def noun(cut: Cut) -> str:
    return cut.family if cut.family in _NOUNS else "cut"


def sum_of(cut: Cut, named: bool = True) -> str:
    """Before a cut is found, its arcs are not `named` after it.

    >>> sum_of(Cut([(0, 1), (1, 2), (2, 0)], 2, family="dicycle"))
    "sum of x on the dicycle's 3 arcs"
    """
    weighted = "" if set(cut.coefficients) == {1} else "weighted "
    whose = f"the {noun(cut)}'s " if named else ""
    return f"{weighted}sum of x on {whose}{count(len(cut.arcs), 'arc')}"


def inequalities(cut: Cut, names: Sequence[str]) -> list[str]:
    """The cut as an inequality, written with ever fewer of its terms.

    >>> inequalities(Cut([(0, 1), (1, 2), (2, 0)], 2), "ABC")
    ['x(A→B) + x(B→C) + x(C→A) ≤ 2', 'x(A→B) + … + x(C→A) ≤ 2', 'x(A→B) + … ≤ 2']
    """

    def term(k: int) -> str:
        (i, j), factor = cut.arcs[k], cut.coefficients[k]
        times = "" if abs(factor) == 1 else f"{number(abs(factor))} "
        return f"{'−' if factor < 0 else '+'} {times}x({names[i]}→{names[j]})"

    n = len(cut.arcs)
    forms = [[term(k) for k in range(n)]] if n <= _MOST_TERMS else []
    for shown in range(min(n - 2, _MOST_TERMS - 2), 0, -1):
        forms.append([*map(term, range(shown)), "+ …", term(-1)])
    if n > 1:
        forms.append([term(0), "+ …"])
    return [f"{' '.join(form).removeprefix('+ ')} ≤ {number(cut.rhs)}" for form in forms]


def fall(before: float, after: float) -> float:
    """By how much a value falls; 0 for a difference that is only rounding."""
    return 0.0 if abs(before - after) <= 1e-10 * max(abs(before), abs(after)) else before - after


def what_is_shown(effect: Effect) -> str:
    variables = count(effect.variables, "variable")
    if len(effect.corners) == 2:
        return "The value depends on this sum alone, so the LP's shadow is a line."
    if effect.basis is Basis.EXACT:
        return f"The shadow has the sum and the value of every solution in the LP's {variables}."
    if effect.basis is Basis.SOLVED_HERE:
        return "The dots are estimates; the shadow is exact."
    if effect.basis is Basis.NO_POINT:
        return "The solver only estimated this LP, which in fact has no solution."
    return "The LP is too large for its shadow, so only its points are shown."


def what_it_costs(effect: Effect, event: Round, following: Spot | None, estimates: bool) -> str:
    """What the cut or branching takes off the LP's value. `estimates`: either round has one."""
    if not effect.cuts_off_point:
        return f"The LP's point obeys this {noun(effect.cut)}, so there is nothing more to gain."
    costs = [fall(effect.value, spot.value) for spot in effect.remaining]
    if effect.branching:
        sentences = [_branching_costs(costs)]
    else:
        sentences = [_cut_costs(effect, costs, sum(map(len, event.added)), following, estimates)]
    if following is not None and not estimates:
        left = [s.value for s in effect.remaining if not effect.branching or s.sum == following.sum]
        if fall(max(left, default=effect.point.value), following.value) < 0:
            sentences.append(
                "The next LP lies above the shadow, for it lacks cuts that were dropped."
            )
    return " ".join(filter(None, sentences))


def _amount(loss: float) -> str:
    return number(loss, 3, 1) if loss > 0 else "nothing"


def _branching_costs(costs: Sequence[float]) -> str:
    if len(costs) == 1:
        return "Only one child has a solution."
    if not any(costs):
        return f"Each child keeps one edge{', at no cost' if costs else ''}."
    # Not "left" and "right": in a tree beside the picture, the child with x = 1 is on the left.
    at_0, at_1 = map(_amount, costs)
    return f"Each child keeps one edge: x = 0 costs {at_0}, and x = 1 costs {at_1}."


def _cut_costs(
    effect: Effect, costs: Sequence[float], added: int, following: Spot | None, estimates: bool
) -> str:
    alone = f"This cut alone lowers the LP's value by {_amount(costs[0])}" if costs else ""
    together = None if following is None else fall(effect.point.value, following.value)
    if together == 0 and not any(costs):
        return "The point is cut off, but the LP finds another of the same value."
    if together is None or together < 0 or (added == 1 and alone and not estimates):
        return f"{alone}." if alone else ""
    cuts = count(added, "cut")
    if alone and not estimates:
        every = "both" if added == 2 else f"all {added:,}"
        return f"{alone}; {every} together, by {_amount(together)}."
    what = "estimate" if estimates else "value"
    return (
        f"{alone}{'. ' if alone else ''}With all {cuts}, the {what} falls by {_amount(together)}."
    )


def why_no_effect(event: Round) -> str:
    """For a round that has no picture of an effect."""
    if event.added:
        return "Choose one of this round's cuts to see what it does."
    if event.outcome is Outcome.INTEGRAL:
        return "The LP's solution is an ordering, so there is nothing left to cut off."
    if event.outcome in (Outcome.PRUNED, Outcome.INFEASIBLE):
        return "No cut is needed: this LP leaves no room for a better ordering."
    return "This round adds no cut."


def step_words(argument: Argument, step: Step, cut: Cut, lhs: float, names: Sequence[str]) -> str:
    """What a step says. `lhs` is the cut's sum at the LP's point; `names` is indexed by node."""
    if isinstance(argument, OrderingArgument):
        return _best_ordering(argument, cut)
    if step is Step.COUNT:
        return _count(argument, cut, lhs)
    if isinstance(argument, DicycleArgument):
        return _dicycle(argument, step, names)
    if isinstance(argument, RingArgument):
        return _ring(argument, step, cut)
    return _fence(argument, step)


def _dicycle(argument: DicycleArgument, step: Step, names: Sequence[str]) -> str:
    if step is Step.IN_A_ROW:
        return "Put the nodes in any order: an arc leads into the first, so it points back."
    if len(argument.nodes) > 3:
        return f"An arc says “comes before”, and these {len(argument.nodes)} lead in a circle."
    claims = [
        f"{elide(names[i], 16)} before {elide(names[j], 16)}"
        for i, j in dicycle_arcs(argument.nodes)
    ]
    return f"The arcs say {listing(claims)}. No ordering does all that."


def _ring(argument: RingArgument, step: Step, cut: Cut) -> str:
    k = len(argument.dicycles)
    if step is Step.DICYCLES:
        return (
            f"The {noun(cut)}'s {len(cut.arcs)} arcs form these {k} dicycles. No ordering keeps "
            "a whole dicycle, so each must lose an arc."
        )
    if step is Step.SHARED:
        return "Neighbours share an arc, so losing it breaks both. No arc lies on three dicycles."
    fewer = argument.must_go - 1
    break_ = "breaks" if fewer == 1 else "break"
    return f"But the ring is odd: any {count(fewer, 'arc')} {break_} at most {k - 1} dicycles."


def _fence(argument: FenceArgument, step: Step) -> str:
    k = len(argument.pales)
    if step is Step.FENCE:
        return f"{k} pales lead down, and {k * (k - 1)} pickets lead back up to the other pales."
    if step is Step.TWO_PALES:
        return "Any two pales and their two pickets form a dicycle, which must lose an arc."
    if step is Step.KEEP_ONE:
        return f"Keep just one pale, and {k - 1} arcs go."
    return f"Keep more, and each two of them cost a picket: again at least {k - 1} arcs go."


def _count(argument: Counting, cut: Cut, lhs: float) -> str:
    arcs, gone = len(cut.arcs), argument.must_go
    if isinstance(argument, RingArgument):
        reason = (
            f"Each of the {len(argument.dicycles)} dicycles must lose an arc. One arc serves at "
            f"most two, so at least {gone} must go"
        )
    elif isinstance(argument, FenceArgument):
        reason = f"Any two pales that stay cost a picket, so at least {gone} arcs must go"
    else:
        reason = "In any order an arc points back, so one must go"
    text = f"{reason}: {arcs}\N{NBSP}−\N{NBSP}{gone}\N{NBSP}=\N{NBSP}{arcs - gone}."
    if not lhs > cut.rhs + VIOLATED:
        return text
    if lhs > arcs - VIOLATED:
        return f"{text} The point that is cut off keeps all\N{NBSP}{arcs}."
    return f"{text} The point that is cut off keeps {number(lhs, 3)}."


def _best_ordering(argument: OrderingArgument, cut: Cut) -> str:
    reached, limit = number(argument.reached), number(cut.rhs)
    nodes = f"the cut's {count(len(argument.order), 'node')}"
    if argument.reached > cut.rhs + 1e-9 * max(abs(cut.rhs), 1):
        return f"This ordering gives the sum {reached}, so the limit {limit} does not hold."
    if not argument.proved:
        return f"The best ordering found for {nodes} gives {reached}; not all could be tried."
    safe = "that is the limit" if reached == limit else f"the limit {limit} is safe"
    return f"Of all orderings of {nodes}, none gives a larger sum than this one, {reached}: {safe}."
