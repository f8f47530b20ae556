"""What to know first: what was asked, how well the order fits, and how far it can be trusted."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lopviz.analysis.captions import told_apart
from lopviz.analysis.comparison import Comparison
from lopviz.analysis.contests import condorcet_winner, feedback_count, is_contest
from lopviz.analysis.empty import all_but_empty, left_in, set_aside
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.matching import some_labels
from lopviz.analysis.moves import Moves
from lopviz.analysis.optima import Optima
from lopviz.analysis.posing import Posed
from lopviz.analysis.reshaping.regions import region_names
from lopviz.analysis.terms import ELECTION, GAMES, terms
from lopviz.analysis.wording import clauses, figures_noun, is_coefficients
from lopviz.analysis.years import Years
from lopviz.bands import FIRM, Bands
from lopviz.text import count, distinct, elide, number, percent, span


class Fact(NamedTuple):
    """A figure under its name, and a remark on how to read it."""

    name: str
    value: str
    remark: str = ""


def headline(best: Hierarchy, bands: Bands | None = None) -> list[Fact]:
    """The question and the fit; then the bands if there are any, or a contest's winner."""
    facts = [question_fact(Posed(best.problem, best.before))]
    if is_contest(best.problem):
        return [*facts, feedback_fact(best), winner_fact(best)]
    facts.append(linearity_fact(best))
    return facts if bands is None else [*facts, bands_fact(best, bands)]


def question_fact(posed: Posed) -> Fact:
    problem = posed.problem
    weights, *more = clauses(problem, posed.before)
    said = [f"{rest[0].upper()}{rest[1:]}."] if (rest := "; ".join(more)) else []
    if faint := all_but_empty(problem):
        said.append(f"⚠ All but empty, and better left out: {some_labels(faint)}.")
    if loose := left_in(problem):
        said.append(f"⚠ Empty, and better set aside, for they shift places: {some_labels(loose)}.")
    if empty := set_aside(problem):
        said.append(f"Empty, with no flow off the diagonal: {some_labels(empty)}.")
    if len(regions := region_names(problem)) > 1:
        said.append(f"It orders the sectors of all {len(regions):,} regions at once.")
        said.append("The question can take one region, or sum by region or by sector.")
    if said:
        return Fact("Question", weights, " ".join(said))
    flows = figures_noun(problem) == "Flows" and not is_coefficients(problem)
    aim = f"has the most {'flow' if flows else 'weight'} going from earlier to later?"
    if terms(problem) is ELECTION:
        aim = "agrees with the voters on the most pairs? That is the Kemeny ranking."
    elif terms(problem) is GAMES:
        aim = "leaves the fewest upsets?"
    remark = f"Which order of the {count(problem.n, terms(problem).node)} {aim}"
    if is_coefficients(problem):
        remark += " Each flow is divided by its user's total output."
    return Fact("Question", weights, remark)


def linearity_fact(best: Hierarchy) -> Fact:
    """That of the matrix solved. Where the table's own flows have another, the remark names it."""
    solved, flows = best.linearity, best.flows_linearity
    remark = solved.remark
    if flows is not None and flows.low is not None:
        remark = f"That is of the matrix solved; the flows' is {flows} in the same order. {remark}"
    return Fact("Degree of linearity", str(solved), remark)


def fit_sentence(hierarchy: Hierarchy) -> str:
    """How well the order fits, for the note under a figure."""
    if is_contest(hierarchy.problem):
        facts = feedback_fact(hierarchy), winner_fact(hierarchy)
        return " ".join(f"{name}: {value}." for name, value, _ in facts)
    solved, flows = hierarchy.linearity, hierarchy.flows_linearity
    if solved.low is None:
        return f"The degree of linearity is withheld. {solved.remark}"
    beside = "" if flows is None or flows.low is None else f" (that of the flows is {flows})"
    return f"The degree of linearity of this matrix is {solved}{beside}."


def bands_fact(best: Hierarchy, bands: Bands) -> Fact:
    widths = bands.high - bands.low + 1
    usual, widest = int(np.sort(widths)[len(widths) // 2]), int(widths.argmax())
    remark = (
        f"Under {bands.noise}. Of all pairs, {percent(bands.firm_share)} keep their order in at "
        f"least {percent(FIRM)} of the samples."
    )
    if widths[widest] > 1:
        ends = span(bands.low[widest] + 1, bands.high[widest] + 1)
        remark += f" The widest band is {ends}, of {elide(best.problem.labels[widest], 60)}."
    said = " ".join([*bands.caveats, remark])
    return Fact("Bands", f"median width {count(usual, 'place')}", said)


def feedback_fact(best: Hierarchy) -> Fact:
    """Of ballots, games or a digraph: how much goes against the order."""
    problem, against = best.problem, feedback_count(best.problem, best.order)
    weight = f"{number(problem.total - best.value)} of {number(problem.total)}"
    if problem.kind == "digraph":
        remark = f"Without them there is no dicycle. Their weight is {weight}."
        if terms(problem) is GAMES:
            remark = f"An arc is one team's wins over another. The upsets are {weight} wins."
        return Fact("Feedback arcs", f"{against:,} of {len(problem.arcs):,}", remark)
    what = "wins" if terms(problem) is GAMES else "single preferences"
    remark = f"So many head-to-head majorities go against the order, as do {weight} {what}."
    return Fact("Feedback arcs", f"{against:,}", remark)


def winner_fact(best: Hierarchy) -> Fact:
    problem, node = best.problem, terms(best.problem).node
    if (winner := condorcet_winner(problem)) is None:
        return Fact("Condorcet winner", "none", f"No {node} beats every other head to head.")
    return Fact("Condorcet winner", problem.labels[winner], f"It beats every other {node}.")


def agreement_fact(
    shown: Comparison, found: Comparison, nearest: Comparison | None, why_not: str
) -> Fact:
    """`shown` is `found`, the orderings as solved, or the `nearest` pair of optima.

    `why_not` is the reason that the latter is unknown, if there is one.
    """
    remark = f"Over {count(shown.n, terms(shown.left.problem).node)} in common; "
    remark += "1 is the same order, −1 its reverse."
    if nearest is not None and nearest.discordant == found.discordant:
        remark += " No other optima agree more."
    elif shown is nearest:
        remark += f" That is the closest pair of optima; as solved, {_correlations(found)}."
    elif nearest is not None:
        remark += f" Ties can raise τ to {_signed(nearest.kendall_tau)} at most."
    elif why_not:
        remark += f" How far ties sway it is not known: {why_not}."
    return Fact("Agreement", _correlations(shown), remark)


def _correlations(comparison: Comparison) -> str:
    return f"τ {_signed(comparison.kendall_tau)}, ρ {_signed(comparison.spearman_rho)}"


def linearities_fact(names: Sequence[str], hierarchies: Sequence[Hierarchy]) -> Fact:
    """Of the first and the last of these tables."""
    first, last = hierarchies[0], hierarchies[-1]
    earlier, later = told_apart([names[0], names[-1]], 40)
    remark = f"Of the matrices solved, in {earlier} and in {later}."
    if first.flows_linearity is not None and last.flows_linearity is not None:
        remark += f" The flows' are {first.flows_linearity} and {last.flows_linearity}."
    return Fact("Linearity", f"{first.linearity} → {last.linearity}", remark)


def moves_fact(moves: Moves, bands: Sequence[Bands], where: str = "the two tables") -> Fact:
    changed, among = int((moves.places[0] != moves.places[1]).sum()), len(moves.labels)
    remark = (
        f"Their bands in {where} do not overlap ({bands[0].noise}). "
        f"Any other change is within the noise; {changed:,} change place in all."
    )
    caveats = dict.fromkeys(caveat for each in bands for caveat in each.caveats)
    moved = f"{len(moves.largest_first):,} of {count(among, 'sector')}"
    return Fact("Moved", moved, " ".join([*caveats, remark]))


def years_moves_fact(years: Years) -> Fact | None:
    if (bands := years.end_bands) is None:
        return None
    return moves_fact(years.moves(), bands, f"{years.names[0]} and {years.names[-1]}")


def _signed(figure: float) -> str:
    return f"{figure:.3f}".replace("-", "−")


def optimum_fact(
    best: Hierarchy, optima: Optima | None, free_value: float | None, solving: bool
) -> Fact:
    """`free_value` is the optimum without the run's requirements, where that is known."""
    name = "Optimum as required" if best.before else "Optimum"
    if not best.proved:
        value, bound = distinct(best.value, best.bound)
        state = "still solving" if solving else "not proved"
        remark = f"It lies between {value} and {bound}. Ties are examined once it is proved."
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
    if optima.unique:
        return Fact(name, "proved, and unique", f"{cost}Every other ordering is worse.")
    nodes = count(best.problem.n, terms(best.problem).node)
    movable = f"{optima.movable:,} of {nodes} can change place at no loss."
    return Fact(name, "proved, not unique", f"{cost}{movable}")
