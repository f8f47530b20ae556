"""Which formulation a problem gets."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from lopviz.problem import MAX_ARCS, MAX_SECTORS, InputError, Problem
from lopviz.separation.routine import Poll, Routine
from lopviz.solver.arcs.kernel import net_arcs
from lopviz.solver.formulation import Plan
from lopviz.solver.pairs import plan_pairs
from lopviz.solver.routines import pair_routines
from lopviz.text import percent
from lopviz.trace.options import Options
from lopviz.trace.trace import Trace

DENSE = 0.4  # of a digraph's pairs, the share with an arc from which pairs are the quicker
_LARGE = 150  # a matrix with more rows, and so few arcs a node, is a digraph in all but name
_FEW = 5


class FormulationChoice(NamedTuple):
    formulation: str  # "pairs" or "arcs"
    reason: str  # fit to follow "because"
    by_input: bool = False  # and not by the options


def make_plan(problem: Problem, options: Options, separator: Routine | None, poll: Poll) -> Plan:
    if choose(problem, options, separator is not None).formulation == "pairs":
        return plan_pairs(problem, options, pair_routines(problem, options, separator), poll)
    from lopviz.solver.arcs.plan import plan_arcs
    from lopviz.solver.arcs.routines import arc_routines

    return plan_arcs(problem, options, arc_routines(options), poll)


def plan_of(trace: Trace, options: Options, separator: Routine | None, poll: Poll) -> Plan:
    """The plan of a run that has begun: it keeps its formulation and its parts."""
    if not trace.components:
        return make_plan(trace.problem, replace(options, formulation="pairs"), separator, poll)
    options = replace(options, formulation="arcs", root_only=trace.components[0].of == 1)
    return make_plan(trace.problem, options, None, poll)


def choose(problem: Problem, options: Options, own_separator: bool = False) -> FormulationChoice:
    """Raises `InputError` where what the options ask for cannot be had.

    >>> choose(Problem.from_arcs("abc", [0, 1, 2], [1, 2, 0]), Options()).formulation
    'arcs'
    """
    need = ""
    if options.before:
        need = "a required precedence"
    elif own_separator:
        need = "a custom separator"
    if options.formulation == "arcs":
        if need:
            raise InputError(f"The arc formulation was asked for, but {need} needs that of pairs.")
        if len(problem.arcs) > MAX_ARCS:
            raise InputError(
                f"The matrix has {len(problem.arcs):,} entries other than zero; the arc "
                f"formulation takes up to {MAX_ARCS:,}."
            )
        return FormulationChoice("arcs", "it was asked for")
    if options.formulation == "pairs" or need:
        if problem.n > MAX_SECTORS:
            what = f"{need.capitalize()} needs" if need else "The formulation of pairs has"
            raise InputError(
                f"{what} a variable for each pair of nodes, and the digraph's {problem.n:,} nodes "
                f"are past the limit of {MAX_SECTORS:,} for that."
            )
        return FormulationChoice("pairs", f"{need} needs it" if need else "it was asked for")
    return _by_density(problem, options)._replace(by_input=True)


def _by_density(problem: Problem, options: Options) -> FormulationChoice:
    n = problem.n
    if problem.kind == "matrix":
        if options.paper or n <= _LARGE or len(problem.arcs) > _FEW * n:
            return FormulationChoice("pairs", "the input is a matrix")
        return FormulationChoice("arcs", "the matrix is large and nearly all zeros")
    arcs = len(net_arcs(problem))
    share = arcs / max(n * (n - 1) // 2, 1)
    if arcs <= 3 * n:  # as every planar digraph has
        return FormulationChoice("arcs", "the digraph has few arcs for its nodes")
    if share >= DENSE and n <= MAX_SECTORS:
        return FormulationChoice("pairs", f"an arc decides {percent(share)} of the pairs of nodes")
    return FormulationChoice("arcs", f"an arc decides only {percent(share)} of the pairs of nodes")
