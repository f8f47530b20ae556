import highspy
import numpy as np
import pytest

from lopviz.problem import InputError, Problem
from lopviz.separation import custom
from lopviz.solver.lp_file import write_lp
from lopviz.solver.run import record, run
from lopviz.solver.steering import advance, can_steer, with_branch, with_cuts
from lopviz.trace.events import Outcome, Status
from lopviz.trace.file import load, save
from lopviz.trace.options import Options
from lopviz.trace.sentence import sentence
from tests import oracle

SETTINGS = [
    Options(preset="paper"),
    Options(preset="paper", separators=("dicycle",)),
    Options(preset="fast"),
    Options(preset="fast", formulation="arcs"),
]


def tournament(seed, n=13):
    """These often leave a gap, and with fractional weights rounding does not close it."""
    rng = np.random.default_rng(seed)
    steps = np.subtract.outer(range(n), range(n)) % n
    circulant = np.isin(steps, [1, 3, 4, 7, 8, 11])
    return Problem.from_matrix(circulant * (1 + rng.random((n, n)) / 5) - rng.random((n, n)) / 50)


def finish(trace):
    if trace.end is None:
        for event in run(trace.problem, trace.solver_options, history=trace):
            trace.append(event)
    return trace


def random_move(trace, index, rng):
    event, point = trace.rounds[index], trace.point(index)
    found = [cut for f in event.findings for batch in f.added + f.passed_over for cut in batch]
    if found and rng.random() < 0.5:
        return with_cuts(trace, index, [found[k] for k in set(rng.integers(len(found), size=3))])
    tails, heads, _ = point.fractional_arcs()
    if len(tails) and rng.random() < 0.7:
        k = rng.integers(len(tails))
        return with_branch(trace, index, (int(tails[k]), int(heads[k]))[:: rng.choice([1, -1])])
    return with_branch(trace, index, tuple(rng.choice(point.n, 2, replace=False).tolist()))


@pytest.mark.parametrize("options", SETTINGS)
@pytest.mark.parametrize("seed", range(3))
def test_however_it_is_steered_the_run_ends_at_the_optimum(options, seed, tmp_path):
    problem, rng = tournament(seed), np.random.default_rng(seed)
    best = oracle.best_value(problem.matrix)
    trace, moves = record(problem, options), 0
    for _ in range(8):
        steerable = [k for k in range(len(trace)) if can_steer(trace, k)]
        index, before = int(rng.choice(steerable[-6:])), list(trace.rounds)
        try:
            steered = advance(random_move(trace, index, rng))
        except InputError as error:
            assert any(why in str(error) for why in ("already fixed", "no variable", "have none"))
            continue
        assert list(trace.rounds) == before and list(steered.rounds)[:index] == before[:index]
        assert steered.rounds[index].by_hand and "your choice" in sentence(steered, index)
        trace, moves = steered, moves + 1
    assert moves and finish(trace).end.status is Status.OPTIMAL
    curves = trace.curves()
    assert curves.best[-1] == pytest.approx(best) and curves.bound.min() >= best - 1e-9
    assert all(node.outcome is not None for node in trace.tree)
    save(trace, tmp_path / "steered.lopviz")
    assert len(load(tmp_path / "steered.lopviz")) == len(trace)


def test_just_the_chosen_cuts_are_added():
    trace = record(tournament(0), Options(preset="paper"))
    cut = trace.rounds[0].added[0][2]
    steered = advance(with_cuts(trace, 0, [cut]))
    assert [list(batch) for _, batch in steered.lp_rows(1)] == [[cut]]
    assert trace.rounds[1].lp_value < steered.rounds[1].lp_value < trace.rounds[0].lp_value
    with pytest.raises(InputError, match="is not violated in round 2"):
        with_cuts(steered, 1, [cut])
    with pytest.raises(InputError, match="nothing to choose"):
        with_branch(trace, len(trace) - 1, (0, 1))


def test_a_pair_is_not_branched_on_twice():
    steered = advance(with_branch(record(tournament(0), Options(preset="paper")), 0, (4, 2)))
    assert steered.point(1).x[4, 2] == 1
    with pytest.raises(InputError, match="already fixed"):
        with_branch(steered, 1, (2, 4))


def test_round_by_round_the_run_comes_to_its_end():
    trace = record(tournament(1), SETTINGS[1]).before(1)
    for _ in range(500):
        if (trace := advance(trace)).end is not None:
            break
    assert trace.end.status is Status.OPTIMAL
    assert trace.rounds[len(trace) - 1].best == pytest.approx(
        oracle.best_value(trace.problem.matrix)
    )


@pytest.mark.parametrize("options", SETTINGS)
def test_the_lp_file_of_a_round_has_that_rounds_value(options, tmp_path):
    trace = record(tournament(2), options)
    rounds = [k for k in range(len(trace)) if trace.rounds[k].lp_value is not None]
    assert options != SETTINGS[1] or any(s.outcome is Outcome.BRANCHED for s in trace.summaries)
    for index in rounds[:25]:
        assert_lp_file_agrees(trace, index, tmp_path)


def assert_lp_file_agrees(trace, index, tmp_path):
    write_lp(trace, index, tmp_path / "round.lp")
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("threads", 1)
    assert solver.readModel(str(tmp_path / "round.lp")) == highspy.HighsStatus.kOk
    solver.run()
    event, optimum = trace.rounds[index], solver.getObjectiveValue()
    assert optimum <= event.lp_value + 1e-5
    assert event.estimated or optimum == pytest.approx(event.lp_value, abs=1e-5)


def two_components(seed):
    rng = np.random.default_rng(seed)
    ends = np.hstack([rng.integers(8, size=(2, 24)), 8 + rng.integers(8, size=(2, 24))])
    return Problem.from_arcs(range(16), *ends, 1 + rng.random(48))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("begun_with_separator", [False, True])
def test_a_digraph_keeps_its_formulation_whatever_separator_comes_or_goes(
    seed, begun_with_separator, tmp_path
):
    problem, separator = two_components(seed), custom.load(lambda point, probe: ())
    first, then = (separator, None) if begun_with_separator else (None, separator)
    trace = record(problem, Options(preset="paper"), separator=first)
    assert bool(trace.components) != begun_with_separator
    for index in [k for k in range(len(trace)) if trace.rounds[k].added][-4:]:
        assert_lp_file_agrees(trace, index, tmp_path)
        cut = trace.rounds[index].added[0][0]
        steered = finish(advance(with_cuts(trace, index, [cut]), separator=then))
        assert steered.point(len(steered) - 1).n == 16 and steered.end.status is Status.OPTIMAL
        assert steered.curves().best[-1] == pytest.approx(oracle.best_value(problem.matrix))
