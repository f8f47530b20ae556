"""The three things to know first: what was asked, how linear the table is, how firm the answer."""

from __future__ import annotations

from typing import NamedTuple

from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.optima import Optima
from lopviz.analysis.posing import Posed
from lopviz.analysis.terms import ELECTION, terms
from lopviz.analysis.wording import clauses, figures_noun, is_coefficients
from lopviz.text import count, distinct, number


class Fact(NamedTuple):
    """A figure under its name, and a remark on how to read it."""

    name: str
    value: str
    remark: str = ""


def question_fact(posed: Posed) -> Fact:
    problem = posed.problem
    weights, *more = clauses(problem, posed.before)
    if rest := "; ".join(more):
        return Fact("Question", weights, f"{rest[0].upper()}{rest[1:]}.")
    flows = figures_noun(problem) == "Flows" and not is_coefficients(problem)
    aim = f"has the most {'flow' if flows else 'weight'} going from earlier to later?"
    if terms(problem) is ELECTION:
        aim = "agrees with the voters on the most pairs? That is the Kemeny ranking."
    remark = f"Which order of the {count(problem.n, terms(problem).node)} {aim}"
    if is_coefficients(problem):
        remark += " Each flow is divided by its user's total output."
    return Fact("Question", weights, remark)


def optimum_fact(
    best: Hierarchy, optima: Optima | None, free_value: float | None, solving: bool
) -> Fact:
    """`free_value` is the optimum without the run's requirements, where that is known."""
    name = "Optimum as required" if best.before else "Optimum"
    if not best.proved:
        value, bound = distinct(best.value, best.bound)
        state = "still solving" if solving else "not proved"
        remark = f"It lies between {value} and {bound}. Uniqueness and ranges need it proved."
        return Fact(name, state, remark)
    cost = ""
    if free_value is not None:
        lost = free_value - best.value
        cost = (
            f"Requiring it costs {number(lost) if lost > 1e-12 * abs(best.value) else 'nothing'}. "
        )
    if optima is None:
        why = best.why_no_optima
        remark = f"Whether it is unique is not known{f': {why}' if why else ' yet'}."
        return Fact(name, "proved", cost + remark)
    tolerance = f" {optima.ties.statement}" if optima.ties.tolerance else ""
    if optima.unique:
        return Fact(name, "proved, and unique", f"{cost}Every other ordering is worse.{tolerance}")
    nodes = count(best.problem.n, terms(best.problem).node)
    movable = f"{optima.movable:,} of {nodes} can move at no loss."
    return Fact(name, "proved, not unique", f"{cost}{movable}{tolerance}")
