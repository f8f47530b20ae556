"""Stop, the time limit and faults all keep an ordering and a true bound."""

import numpy as np
import pytest

from lopviz.problem import Problem
from lopviz.solver.highs.lp import LPError
from lopviz.solver.run import record, run
from lopviz.trace.options import Options
from lopviz.trace.trace import Trace
from tests.instances import matrix_of, paley, uniform
from tests.oracle import best_value


class StopAfter:
    """Says stop from its nth asking on, which lands in LPs, separators and heuristics alike."""

    def __init__(self, askings):
        self.left = askings

    def is_set(self):
        self.left -= 1
        return self.left < 0


def assert_honest(trace, optimum):
    last = trace.rounds[-1]
    assert last.best == trace.problem.value(trace.order(len(trace) - 1))
    assert last.best <= optimum + 1e-9 and optimum - 1e-9 <= last.bound


def finished(trace):
    whole = trace.before(len(trace))
    for event in run(trace.problem, trace.solver_options, history=trace):
        whole.append(event)
    return whole


@pytest.mark.parametrize("preset", ["paper", "fast"])
@pytest.mark.parametrize(
    "matrix", [matrix_of("tied", 2, 14), matrix_of("fractional", 5, 14)], ids=["ties", "real"]
)
def test_a_stopped_run_is_honest_and_can_be_finished(matrix, preset):
    problem, optimum = Problem.from_matrix(matrix), best_value(matrix)
    options = Options(preset, separators=("dicycle",))
    counter = StopAfter(10**9)
    record(problem, options, counter)
    for askings in np.linspace(0, 10**9 - counter.left - 1, 12).astype(int):
        trace = record(problem, options, StopAfter(askings))
        assert_honest(trace, optimum)
        if trace.end.status != "interrupted":
            assert trace.rounds[-1].best == pytest.approx(optimum)
        whole = finished(trace)
        assert whole.end.status == "optimal"
        assert whole.rounds[-1].best == pytest.approx(optimum)
        assert all(node.outcome is not None for node in whole.tree)


@pytest.mark.parametrize("preset", ["paper", "fast"])
def test_a_time_limit_of_nothing_still_gives_an_ordering(preset):
    trace = record(Problem.from_matrix(paley(11)), Options(preset, time_limit=0))
    assert trace.end.status == "time_limit"
    assert_honest(trace, 35)


def test_a_pause_between_events_is_not_solving_time(monkeypatch):
    now = [0.0]
    monkeypatch.setattr("lopviz.solver.clock.perf_counter", lambda: now[0])
    for event in run(Problem.from_matrix(paley(7)), Options(time_limit=1)):  # noqa: B007
        now[0] += 100
    assert (event.status, event.seconds) == ("optimal", 0)


def test_an_lp_failure_is_raised_after_a_last_true_round(monkeypatch):
    def fail(*_):
        raise LPError("no")

    monkeypatch.setattr("lopviz.solver.highs.lp.Simplex._run", fail)
    problem = Problem.from_matrix(paley(11))
    trace = Trace(problem, {})
    with pytest.raises(LPError):
        for event in run(problem, Options("paper")):
            trace.append(event)
    assert trace.summaries[-1].outcome == "stopped"
    assert_honest(trace, 35)


@pytest.mark.parametrize("preset", ["paper", "fast"])
def test_the_same_seed_gives_the_same_run(preset):
    first, second = (record(Problem.from_matrix(uniform(8)), Options(preset)) for _ in range(2))
    assert [s[:-1] for s in first.summaries] == [s[:-1] for s in second.summaries]
