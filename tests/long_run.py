"""A run of any length for the window's tests and benchmark, without the wait for a real one."""

from dataclasses import replace

import numpy as np

from lopviz.problem import Problem
from lopviz.solver.run import record
from lopviz.trace.events import Child, End, Outcome, Status
from lopviz.trace.options import Options
from lopviz.trace.trace import Trace


def long_run(rounds, nodes, n=20, seed=8):
    """Real points and cuts, repeated over a made-up depth-first tree with made-up bounds."""
    rng = np.random.default_rng(seed)
    problem = Problem.from_matrix(rng.integers(0, 101, (n, n)), name="A long run")
    real = record(problem, Options(preset="paper", time_limit=2))
    cutting = [event for event in real.events() if getattr(event, "added", ()) and event.fractional]
    blank = {"dropped": None, "reordering": None, "fixings": (), "children": (), "pruned": ()}
    best, trace = real.rounds[len(real) - 1].best, Trace(problem, real.options)
    stack, spare = [(0, nodes | 1)], rounds - (nodes | 1)
    for done in range(nodes | 1):
        node, size = stack.pop()
        bound = best + 300 * (1 - done / (nodes | 1)) ** 0.5
        value = best + (bound - best) * np.log(size + 1) / np.log(nodes + 2)
        facts = {"node": node, "best": best, "bound": bound, "lp_value": value, "node_bound": value}
        for _ in range(spare * (done + 1) // (nodes | 1) - spare * done // (nodes | 1)):
            trace.append(replace(cutting[len(trace) % len(cutting)], **blank, **facts))
        event = replace(cutting[0], **blank, **facts, findings=(), outcome=Outcome.PRUNED)
        if size > 1:
            (i, j), first = rng.choice(n, 2, replace=False).tolist(), len(trace.tree) or 1
            left = 2 * int(rng.integers(size // 2)) + 1
            children = (Child(first, (i, j), value), Child(first + 1, (j, i), value))
            event = replace(event, outcome=Outcome.BRANCHED, children=children)
            stack += [(first + 1, size - 1 - left), (first, left)]
        trace.append(event)
    trace.append(End(Status.TIME_LIMIT, 0.0))
    return trace
