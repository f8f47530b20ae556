import pytest

from lopviz.formats import read
from lopviz.solver.run import record
from lopviz.trace.options import Options
from lopviz.trace.sample import sample_rounds


@pytest.fixture(scope="module")
def trace():
    return record(read("example:random-20"), Options(preset="paper"))


def test_a_sample_has_the_size_asked_for_and_both_ends(trace):
    for rounds in (1, 5, len(trace)):
        for most in range(2, len(trace) + 2):
            chosen = sample_rounds(trace, rounds, most)
            assert chosen == sorted(set(chosen)) and len(chosen) == min(most, rounds)
            assert (chosen[0], chosen[-1]) == (0, rounds - 1)


def test_a_sample_keeps_each_family_the_first_branching_and_the_best_ordering(trace):
    chosen = sample_rounds(trace, len(trace), 18)
    assert {trace.summaries[k].family for k in chosen} >= {"dicycle", "ladder", "fence"}
    events = list(enumerate(trace.rounds))
    assert next(k for k, event in events if event.children) in chosen
    assert next(k for k, event in events if event.best == trace.rounds[-1].best) in chosen
