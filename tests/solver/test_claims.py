"""What "optimal" rests on: the weights' unit, and no word of HiGHS that was not checked."""

import highspy
import numpy as np
import pytest

from lopviz.problem import Problem
from lopviz.separation.routine import never_stop
from lopviz.solver.highs.lp import LPError
from lopviz.solver.lp import LinearProgram
from lopviz.solver.rows import Rows
from lopviz.solver.run import record
from lopviz.trace.options import Options
from tests.instances import FINE_UNITS, matrix_of
from tests.oracle import best_value, exact, exact_best, value_of

SETTINGS = [
    Options(preset, formulation=formulation)
    for preset in ("paper", "fast")
    for formulation in ("pairs", "arcs")
]


def assert_no_unit_is_lost(matrix, weights, settings=SETTINGS):
    for options in settings:
        trace = record(Problem.from_matrix(matrix), options)
        assert trace.end.status == "optimal"
        order = trace.order(len(trace) - 1).tolist()
        assert value_of(weights, order) == exact_best(weights, options.before), options


@pytest.mark.parametrize("kind", FINE_UNITS)
def test_no_ordering_is_better_by_one_unit(kind):
    for seed in range(8):
        matrix = FINE_UNITS[kind](np.random.default_rng(seed), 9)
        required = Options(before=((0, 1), (5, 2)))
        assert_no_unit_is_lost(matrix, exact(matrix), [*SETTINGS, required])


def test_cents_that_were_computed_count_as_cents():
    for seed in range(8):
        cents = np.random.default_rng(seed).integers(0, 10, (2, 9, 9))
        cents[0, 2, 6] += 9 * 10**13
        assert_no_unit_is_lost((cents * 0.01).sum(axis=0), exact(cents.sum(axis=0)))


def test_an_infeasible_lp_comes_with_multipliers_that_show_it():
    lp = LinearProgram(np.ones(4), never_stop)
    lp.add(  # x0 + x1 ≤ 1, x2 − x1 ≤ 0 and x3 ≤ 1, with x0 = x2 = 1
        Rows.summed(
            np.array([0, 0, 1, 1, 2]),
            np.array([0, 1, 2, 1, 3]),
            np.array([1.0, 1, 1, -1, 1]),
            np.array([1.0, 0, 1]),
        ),
        np.arange(3),
    )
    lp.set_bounds(np.array([1.0, 0, 1, 0]), np.ones(4))
    solution = lp.solve()
    lp.close()
    assert solution.bound == -np.inf
    assert (solution.ray / solution.ray.max()).tolist() == [1, 1, 0]


def lie(monkeypatch, when):
    """Have HiGHS call those LPs infeasible whose number `when` accepts."""
    truth, asked = highspy.Highs.getModelStatus, []

    def status(highs):
        asked.append(when(len(asked)))
        return highspy.HighsModelStatus.kInfeasible if asked[-1] else truth(highs)

    monkeypatch.setattr(highspy.Highs, "getModelStatus", status)
    return asked


@pytest.mark.parametrize("options", SETTINGS)
def test_an_lp_that_is_wrongly_called_infeasible_is_solved_again(options, monkeypatch):
    monkeypatch.setattr("lopviz.solver.shifts.Shifts.descend", lambda *_: None)
    asked = lie(monkeypatch, lambda number: number % 7 == 0)
    for seed in range(4):
        matrix = matrix_of("whole", seed, 12)
        assert record(Problem.from_matrix(matrix), options).rounds[-1].best == best_value(matrix)
    assert any(asked)


@pytest.mark.parametrize("ray", [0.0, 1.0, -1.0, np.nan])
def test_infeasible_without_a_true_ray_is_a_fault_and_never_a_proof(ray, monkeypatch):
    lie(monkeypatch, lambda _: True)
    monkeypatch.setattr(
        highspy.Highs, "getDualRay", lambda highs: (None, ray != 0, np.full(highs.getNumRow(), ray))
    )
    with pytest.raises(LPError, match="cannot show it"):
        record(Problem.from_matrix(matrix_of("whole", 0, 12)), Options())
