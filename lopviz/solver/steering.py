"""Taking the wheel: a new run that keeps the history up to a round, and decides that one anew.

Each function leaves its trace as it is, so undoing a move is going back to the trace before it.
`run(..., history=trace)` lets the solver finish.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace

import numpy as np

from lopviz.polyhedra.batch import CutBatch, ListedCuts, ShapedCuts
from lopviz.polyhedra.cut import Arc, Cut
from lopviz.polyhedra.point import VIOLATED, ArcPoint, is_fractional
from lopviz.polyhedra.shapes import shape_named
from lopviz.problem import InputError
from lopviz.separation.routine import Findings, Routine
from lopviz.solver.clock import Flag
from lopviz.solver.run import run
from lopviz.trace.events import Child, Outcome, Round
from lopviz.trace.trace import Trace


def can_steer(trace: Trace, index: int) -> bool:
    """Whether round `index` left a choice: it solved an LP, and did not close its tree node."""
    event = trace.rounds[index]
    open_ = event.outcome in (Outcome.CUT, Outcome.BRANCHED, Outcome.STOPPED)
    return open_ and event.lp_value is not None


def with_cuts(trace: Trace, index: int, cuts: Sequence[Cut]) -> Trace:
    """The run up to round `index`, in which just these cuts are added. They must be valid."""
    point = trace.point(index)
    if not cuts:
        raise InputError("Choose at least one cut to add.")
    for cut in cuts:
        if not cut.violation(point) > VIOLATED:
            nodes = ", ".join(trace.problem.labels[node] for node in cut.nodes)
            raise InputError(f"The cut on {nodes} is not violated in round {index + 1}.")
    chosen = Findings("by hand", _batches(cuts), violated=len(cuts))
    return _amended(trace, index, Outcome.CUT, chosen=chosen, without=set(cuts))


def with_branch(trace: Trace, index: int, arc: Arc) -> Trace:
    """The run up to round `index`, which branches on `arc`: first on arc[0] before arc[1]."""
    point, event = trace.point(index), trace.rounds[index]
    values = point.at(arc, arc[::-1])
    pair = " and ".join(trace.problem.labels[node] for node in arc)
    if arc[0] == arc[1] or np.isnan(values).all():
        raise InputError(f"{pair} have no variable to branch on.")
    if not is_fractional(values).any():
        if isinstance(point, ArcPoint):  # an integral arc may have been contracted away
            raise InputError(f"A digraph is branched on a fractional arc, and {pair} have none.")
        for _, fixing in trace.fixings(event.node, index):
            if (np.sort(fixing.arcs, axis=1) == sorted(arc)).all(axis=1).any():
                raise InputError(f"The order of {pair} is already fixed ({fixing.reason}).")
    first = max(sum(node.opened < index for node in trace.tree), 1)
    children = Child(first, arc, event.node_bound), Child(first + 1, arc[::-1], event.node_bound)
    return _amended(trace, index, Outcome.BRANCHED, children=children)


def advance(trace: Trace, stop: Flag | None = None, separator: Routine | None = None) -> Trace:
    """`trace` with the solver's next round, and with its end if that round closes the run."""
    longer = trace.before(len(trace))
    options = trace.solver_options
    with closing(run(trace.problem, options, stop, separator, history=trace)) as events:
        for event in events:
            longer.append(event)
            if isinstance(event, Round) and not _is_final(longer, event):
                break
    return longer


def _is_final(trace: Trace, event: Round) -> bool:
    parts_left = trace.components and len(trace.components) < trace.components[-1].of
    closed = all(node.outcome is not None for node in trace.tree) and event.bound == event.best
    return event.outcome is Outcome.STOPPED or (closed and not parts_left)


def _amended(
    trace: Trace,
    index: int,
    outcome: Outcome,
    chosen: Findings | None = None,
    without: frozenset[Cut] | set[Cut] = frozenset(),
    children: tuple[Child, ...] = (),
) -> Trace:
    if not can_steer(trace, index):
        raise InputError(f"Round {index + 1} leaves nothing to choose.")
    event = trace.rounds[index]
    findings = [_passed_over(found, without) for found in event.findings]
    unborn = {child.node for child in event.children}
    steered = trace.before(index)
    if (limit := trace.solver_options.time_limit) is not None:  # a new run has its whole time
        steered.solver_options = replace(trace.solver_options, time_limit=limit + event.seconds)
    steered.append(
        replace(
            event,
            outcome=outcome,
            findings=(*findings, *filter(None, [chosen])),
            children=children,
            dropped=None,
            pruned=tuple(node for node in event.pruned if node not in unborn),
            by_hand=True,
        )
    )
    return steered


def _passed_over(found: Findings, without: frozenset[Cut] | set[Cut]) -> Findings:
    """`found` with nothing added, and less the cuts that the user has taken from it."""
    left = [
        batch.take(np.flatnonzero([cut not in without for cut in batch])) if without else batch
        for batch in found.added + found.passed_over
    ]
    return replace(found, added=(), passed_over=tuple(batch for batch in left if len(batch)))


def _batches(cuts: Sequence[Cut]) -> tuple[CutBatch, ...]:
    groups: dict[tuple[str, str], list[Cut]] = {}
    for cut in cuts:
        groups.setdefault((cut.family, cut.shape), []).append(cut)
    return tuple(
        ShapedCuts(shape_named(shape), np.array([cut.nodes for cut in group], np.int32))
        if shape
        else ListedCuts.of(family, group)
        for (family, shape), group in groups.items()
    )
