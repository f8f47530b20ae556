import pytest

from lopviz.formats import read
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
    assert "the sum falls from 8.5 to 8. The upper bound falls from 8.5 to 8, by 0.5." in solved
    assert beats_of(trace, 3) == (Beat.POINT,)
    assert beats_of(trace.before(3), 2) == (Beat.POINT, Beat.CUT)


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
