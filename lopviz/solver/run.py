"""A whole run, as a stream of events."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from contextlib import closing

from lopviz.problem import Problem
from lopviz.separation.routine import Interrupted, Routine
from lopviz.solver.clock import Clock, Flag
from lopviz.solver.ledger import Ledger
from lopviz.solver.loop import BranchAndCut
from lopviz.solver.planning import make_plan, plan_of
from lopviz.solver.resume import restore
from lopviz.solver.tactics import tactics_for
from lopviz.trace.events import End, Event, Status
from lopviz.trace.options import Options
from lopviz.trace.trace import Trace


def run(
    problem: Problem,
    options: Options,
    stop: Flag | None = None,
    separator: Routine | None = None,
    history: Trace | None = None,
) -> Generator[Event, None, None]:
    """Yield at least one round, and then the end. Time between two requests does not count.

    With `history`, yield what follows on its rounds; it is read before the first event comes.
    """
    if problem.kind == "digraph":
        import scipy.sparse.csgraph  # noqa: F401  (loading it is not solving, so not on the clock)
    clock = Clock(options.time_limit, stop, history.summaries[-1].seconds if history else 0.0)
    status = Status.OPTIMAL
    try:
        for event in _events(problem, options, separator, history, clock):
            clock.pause()
            yield event
            clock.resume()
    except Interrupted:
        status = clock.reason
    yield End(status, clock.seconds)


def _events(
    problem: Problem,
    options: Options,
    separator: Routine | None,
    history: Trace | None,
    clock: Clock,
) -> Iterator[Event]:
    past = history or None  # a trace without rounds is false
    announced = 0 if history is None else len(history.components)
    if past:
        plan = plan_of(past, options, separator, clock.poll)
    else:
        plan = make_plan(problem, options, separator, clock.poll)
    by_pairs = plan.parts[0].component is None  # arcs have no place for a separator
    own_separator = separator is not None and by_pairs
    tactics = tactics_for(options, own_separator, problem.n if by_pairs else 0)
    order = past.order(len(past) - 1) if past else plan.order
    ledger = Ledger(problem, plan, order, tactics.rounding)
    first = (past and past.component_index(len(past) - 1)) or 0
    for index in range(first, len(plan.parts)):
        part = plan.parts[index]
        ledger.turn_to(index)
        search = BranchAndCut(part, tactics, ledger, clock)
        with closing(search.lp):
            if past and index == first:
                restore(search, past)
            else:
                search.start_at_root()
                if part.component is not None and index >= announced:
                    yield part.component
            yield from search.rounds()


def record(
    problem: Problem, options: Options, stop: Flag | None = None, separator: Routine | None = None
) -> Trace:
    """Run to the end, and give the trace."""
    trace = Trace(problem, options)
    for event in run(problem, options, stop, separator):
        trace.append(event)
    return trace
