"""Stopping at a gap that is small enough."""

import json
from dataclasses import replace

import pytest

import lopviz
from lopviz.cli import main
from lopviz.problem import InputError
from lopviz.result import Result
from lopviz.trace.file import load, save
from lopviz.trace.sentence import sentence
from lopviz.trace.standing import is_nearly_closed
from lopviz.trace.trace import Trace
from tests.instances import matrix_of, paley
from tests.oracle import best_value
from tests.proof.test_proving import proved
from tests.solver.test_steering import finish


@pytest.mark.parametrize("formulation", ["pairs", "arcs"])
@pytest.mark.parametrize("preset", ["paper", "fast"])
def test_a_run_ends_as_soon_as_its_gap_is_that_small(preset, formulation):
    stopped = 0
    for seed, kind in enumerate(["whole", "fractional", "negative"] * 2):
        matrix, gap = matrix_of(kind, seed, 12), 0.03
        result = lopviz.solve(matrix, preset=preset, formulation=formulation, gap=gap)
        assert result.bound >= best_value(matrix) - 1e-9
        if result.status != "optimal":
            stopped += 1
            assert result.status == "gap_limit"
            assert 0 < result.bound - result.value <= gap * abs(result.value)
            _, bounds, bests = result.trace.curves()
            assert (bounds - bests > gap * abs(bests))[:-2].all()
            proved(result.trace)
    assert stopped >= 2


def test_it_is_never_called_optimal_and_can_be_saved_and_finished(tmp_path):
    trace = lopviz.solve(paley(11), gap=0.05).trace
    save(trace, tmp_path / "run.lopviz")
    again = load(tmp_path / "run.lopviz")
    assert (again.end.status, again.solver_options.gap, again.proved) == ("gap_limit", 0.05, False)
    assert "as small as was asked for" in sentence(again, len(again) - 1)
    unfinished = again.before(len(again))
    unfinished.solver_options = replace(again.solver_options, gap=None)
    assert Result(finish(unfinished)).bound == 35


def test_the_command_takes_it(capsys):
    main(["solve", "example:random-20", "--gap", "0.2", "--json"])
    report = json.loads(capsys.readouterr().out)
    assert report["status"] == "gap_limit"
    assert 0 < report["bound"] / report["value"] - 1 <= 0.2


@pytest.mark.parametrize("gap", [-1e-6, 1, 5, float("nan"), "1e-6", True])
def test_what_is_no_share_is_refused(gap):
    with pytest.raises(InputError, match="The gap must be a share"):
        lopviz.solve(paley(7), gap=gap)


@pytest.mark.parametrize(
    ("gaps", "expected"),
    [([9, 0.5, 0.5, 0.4], True), ([9, 1, 0.7, 0.4], False), ([3, 3, 3], False), ([0.5] * 2, False)],
)
def test_a_run_is_nearly_closed_when_a_tiny_gap_has_stood_a_while(gaps, expected):
    whole = lopviz.solve(paley(11)).trace
    trace = Trace(whole.problem, whole.solver_options)
    for index, gap in enumerate(gaps):
        trace.append(replace(whole.rounds[0], best=1e6, bound=1e6 + gap, seconds=3.0 * index))
    assert is_nearly_closed(trace) == expected
