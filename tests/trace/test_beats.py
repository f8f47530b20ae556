import numpy as np
import pytest

from lopviz.formats import read
from lopviz.problem import Problem
from lopviz.solver.run import record
from lopviz.text import number
from lopviz.trace.beats import Beat, beats_of
from lopviz.trace.options import Options
from lopviz.trace.sentence import beat_sentence, sentence


@pytest.fixture(scope="module")
def run():
    return record(read("example:random-20"), Options("paper"))


def test_the_beats_of_a_ladder_tell_its_sum_and_the_gain():
    trace = record(read("example:m6"), Options("paper"))
    cut = trace.rounds[2].added[0][0]
    point, found, solved = (beat_sentence(trace, 2, beat, cut) for beat in Beat)
    assert "gives 8.5" in point and "ladder" not in point
    assert "sums to 8.5, and no ordering gets above 8." in found
    assert "the sum of x on the Möbius ladder shown falls from 8.5 to 8." in solved
    assert "The upper bound falls from 8.5 to 8, by 0.5." in solved
    assert beats_of(trace, 3) == (Beat.POINT,)
    assert beats_of(trace.before(3), 2) == (Beat.POINT, Beat.CUT)


@pytest.mark.parametrize(("unit", "said"), [(1, [False, False, True, False]), (0.5, [False] * 4)])
def test_a_gap_below_one_is_explained_only_for_whole_weights(unit, said):
    trace = record(Problem.from_matrix(unit * read("example:m6").matrix), Options("paper"))
    for beat in (None, Beat.POINT):
        assert ["does not round" in beat_sentence(trace, k, beat) for k in range(4)] == said


def test_the_first_example_runs_alike_however_ties_are_broken():
    weights, rng = read("example:six").matrix, np.random.default_rng(0)
    for _ in range(20):
        order = rng.permutation(6)
        shaken = weights[np.ix_(order, order)] + rng.uniform(0, 1e-3, (6, 6))
        trace = record(Problem.from_matrix(shaken), Options("paper"))
        families = [summary.family for summary in trace.summaries]
        assert families[0] == "dicycle" and families[-2:] == ["ladder", ""] and len(trace) <= 5
        values = [trace.rounds[k].lp_value for k in (0, -2, -1)]
        assert values == pytest.approx([80, 61, 60], abs=0.02)


def test_a_childs_lp_above_its_parents_is_explained_just_then(run):
    explained = 0
    for index, event in enumerate(run.rounds):
        parent = run.rounds[run.tree[event.node].opened].lp_value
        above = bool(event.node) and event.lp_value > parent
        for text in (sentence(run, index), beat_sentence(run, index, Beat.POINT)):
            assert (f"above its parent's {number(parent)}, because" in text) == above
        explained += above
    assert explained


def test_a_tree_nodes_bound_is_that_of_the_trace_cut_short(run):
    for index in range(len(run)):
        for node in run.before(index + 1).tree:
            assert run.node_bound(node.id, index) == node.bound
