"""A round's sentence."""

import re

import lopviz
from lopviz.problem import Problem
from lopviz.trace.sentence import sentence
from tests.instances import paley


def sentences(subject, **options):
    trace = lopviz.solve(subject, **options).trace
    return [sentence(trace, index) for index in range(len(trace))]


def test_the_fence_is_told_from_its_numbers():
    first, *_, fence, last = sentences("example:fence", preset="paper")
    assert first.startswith("The first LP takes the heavier arc of each pair and gives 9, but")
    assert fence.startswith("The LP gives 7.5 with ")
    assert fence.endswith(
        "no violated ladder is found, but 1 violated fence turns up; it is added. "
        "Rounding 7.5 down would settle it, but the textbook method does not round."
    )
    assert last.endswith("7 is optimal.")


def test_branching_is_told_in_the_users_labels():
    labels = [f"team {k}" for k in range(11)]
    told = " ".join(sentences(Problem.from_matrix(paley(11), labels)))
    assert re.search(r"branches on (team \d+) and (team \d+)\. With \1 before \2, ", told)
    assert told.endswith("The tree is closed: 35 is optimal.")


def test_a_run_out_of_time_is_not_called_optimal():
    (last,) = sentences(paley(11), time_limit=0)
    assert last.startswith("The time is up.")
    assert "optimal" not in last
