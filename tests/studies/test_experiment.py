from lopviz.studies.experiment import run_trials, strategies
from lopviz.teaching.generators import generate
from tests.oracle import best_value


def test_every_strategy_reaches_the_optimum_in_its_own_way():
    problem = generate("economy", 15, 2).problem()
    trials = list(run_trials(problem, strategies(15, 10, 60)))
    assert [trial.title for trial in trials] == [
        "All violated",
        "10 most violated",
        "2 most violated",
        "Arc-disjoint",
    ]
    for trial in trials:
        assert trial.proved
        assert trial.trace.rounds[-1].best == best_value(problem.matrix)
    rounds = [trial.figures[0].value for trial in trials]
    assert rounds[0] < rounds[1] < rounds[2]
    assert max(summary.added for summary in trials[2].trace.summaries) == 2


def test_a_run_that_is_cut_short_is_not_called_optimal():
    (trial,) = run_trials(generate("uniform", 30, 0).problem(), strategies(30, time_limit=0)[:1])
    assert trial.root_bound is None
    assert trial.outcome.startswith("Time up")
