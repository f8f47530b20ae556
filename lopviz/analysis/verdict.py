"""What a run on a digraph shows, in sentences: its formulation, and whether dicycles sufficed."""

from __future__ import annotations

import numpy as np

from lopviz.polyhedra.digraph import renumbered
from lopviz.polyhedra.families import family_name
from lopviz.problem import MAX_SECTORS, InputError, Problem
from lopviz.solver.planning import choose
from lopviz.solver.tolerance import Tolerance
from lopviz.text import count, distinct, listing
from lopviz.trace.events import Outcome
from lopviz.trace.trace import Trace

PLANARITY_EDGES = 6_000  # networkx tests so many in about half a second


def verdict(trace: Trace, planarity_edges: int = PLANARITY_EDGES) -> list[str]:
    """Nothing for a matrix that was solved by pairs, where there is no choice to explain."""
    if trace.problem.kind != "digraph" and not trace.components:
        return []
    sentences = [formulation_sentence(trace), dicycle_sentence(trace)]
    constrained = trace.solver_options.before
    if not constrained and is_planar(trace.problem, planarity_edges):
        sentences.append(
            "The digraph is planar, so the dicycle LP is always enough for it (III.7)."
        )
    return sentences


def formulation_sentence(trace: Trace) -> str:
    used, other = ("arcs", "pairs") if trace.components else ("pairs", "arcs")
    try:
        choice = choose(trace.problem, trace.solver_options)
        reason = choice.reason if choice.formulation == used else "a custom separator needs it"
        may_override = choice.by_input and choice.formulation == used
    except InputError:  # the options of a saved run can be anything
        reason, may_override = "the run was made so", False
    may_override &= trace.problem.n <= MAX_SECTORS
    variable = "arc" if trace.components else "pair of nodes"
    hint = f" (--formulation {other} overrides that)" if may_override else ""
    return f"Solved with a variable for each {variable}, because {reason}{hint}."


def dicycles_sufficed(trace: Trace) -> bool | None:
    """Whether the optimum was proved with no other cut and no branching; None if it is open."""
    if len(trace.tree) > 1 or trace.cuts.keys() - {"dicycle"}:
        return False
    return True if trace.proved else None


def dicycle_sentence(trace: Trace) -> str:
    sufficed = dicycles_sufficed(trace)
    if sufficed is None:
        return "The run ended before it was known whether the dicycle LP alone is enough."
    if sufficed:
        if trace.components and not any(len(part.tails) for part in trace.components):
            keeps_all = trace.rounds[-1].best == trace.problem.total
            netted = "" if keeps_all else ", once opposite and negative arcs are netted out"
            return f"There is no dicycle{netted}, so the dicycle LP alone was enough."
        how = ", with its bound rounded down to the weights' unit" if _was_rounded(trace) else ""
        return (
            f"The dicycle LP alone was enough{how}: the proof took no other cut and no branching."
        )
    more = [
        count(n, family_name(family)) for family, n in trace.cuts.items() if family != "dicycle"
    ]
    if len(trace.tree) > 1:
        more.append(count(len(trace.tree), "tree node"))
    took = listing(more)
    excess = _excess(trace)
    if excess is None:
        return f"The dicycle LP alone was not enough for this run, which also took {took}."
    best = trace.rounds[-1].best
    if excess <= 1e-9 * abs(best):
        return f"The dicycle LP gave the optimal value, but an ordering to reach it took {took}."
    allowed, reached = distinct(best + excess, best)
    return (
        f"The dicycle LP alone was not enough: it allows {allowed} where the optimum is {reached}, "
        f"and the proof also took {took}."
    )


def _was_rounded(trace: Trace) -> bool:
    """Whether a part was closed by an LP whose value is not known to have met the ordering's."""
    paper = trace.solver_options.paper
    if paper or not Tolerance.of(trace.problem.arcs.weights, rounding=True).rounding:
        return False
    curves = trace.curves()
    pruned = np.array([summary.outcome is Outcome.PRUNED for summary in trace.summaries])
    return bool((pruned & ~(curves.lp_value <= curves.bound + 1e-9 * abs(curves.bound))).any())


def _excess(trace: Trace) -> float | None:
    """By how much the dicycle LPs of all parts exceed the optimum, where the run shows it.

    A part that rounding closed before its last dicycle was added shows no more than a bound.
    """
    if not trace.proved:
        return None
    curves, total = trace.curves(), 0.0
    parts = np.array([trace.component_index(index) or 0 for index in range(len(trace))])
    for rounds in np.split(np.arange(len(trace)), np.flatnonzero(np.diff(parts)) + 1):
        for index in rounds.tolist():
            if (summary := trace.summaries[index]).family != "dicycle":
                break
        over = float(curves.lp_value[index] - curves.bound[rounds[-1]])
        found = trace.rounds[index].findings
        if found and not found[0].violated:
            total += over
        elif summary.outcome is not Outcome.PRUNED or over > 1e-9 * abs(curves.best[-1]):
            return None
    return total


def is_planar(problem: Problem, most_edges: int = PLANARITY_EDGES) -> bool | None:
    """None where the test would take more than `most_edges` edges."""
    arcs, n = problem.arcs, problem.n
    if len(arcs) > max(2 * most_edges, 20_000):
        return None
    low, high = np.minimum(arcs.tails, arcs.heads), np.maximum(arcs.tails, arcs.heads)
    nodes, low, high = renumbered(*np.divmod(np.unique(low.astype(np.int64) * n + high), n))
    if len(low) > max(3 * len(nodes) - 6, 8):
        return False
    if np.count_nonzero(np.bincount(np.append(low, high)) >= 3) < 5:
        return True  # too few branching nodes for a K5 or a K3,3
    if len(low) > most_edges:
        return None
    import networkx

    return bool(networkx.is_planar(networkx.Graph(zip(low.tolist(), high.tolist(), strict=True))))
