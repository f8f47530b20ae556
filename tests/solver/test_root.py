"""A run of the root only, and the figures by which separators are compared."""

import time

import numpy as np
import pytest

import lopviz
from lopviz.result import Result
from lopviz.solver.statistics import root_bound
from tests import digraphs
from tests.instances import paley, uniform
from tests.solver.test_steering import finish


@pytest.mark.parametrize("formulation", ["pairs", "arcs"])
@pytest.mark.parametrize("preset", ["paper", "fast"])
def test_the_root_only_is_the_whole_run_up_to_its_first_branch(preset, formulation):
    options = {"preset": preset, "formulation": formulation, "separators": "dicycle"}
    whole, root = (lopviz.solve(paley(11), **options, root_only=only) for only in (False, True))
    assert (root.status, len(root.trace.tree)) == ("node_limit", 1)
    assert len(root.trace) == whole.trace.tree[1].opened + 1
    assert root.bound == root.to_json()["root_bound"] == whole.to_json()["root_bound"] > whole.bound


def test_a_root_that_closes_is_optimal_and_one_that_is_cut_short_has_no_bound():
    report = lopviz.solve(uniform(0, 8), root_only=True).to_json()
    assert (report["status"], report["root_bound"]) == ("optimal", report["value"])
    assert lopviz.solve(paley(11), time_limit=0).to_json()["root_bound"] is None


def test_a_run_of_the_root_can_be_finished():
    root = lopviz.solve(paley(11), root_only=True).trace
    unfinished = root.before(len(root))
    unfinished.solver_options = lopviz.solve([[0]]).trace.solver_options
    assert Result(finish(unfinished)).bound == 35


def test_each_routine_is_timed_also_when_it_finds_nothing():
    def separate(point, probe):
        time.sleep(0.02)

    report = lopviz.solve("example:fence", preset="paper", separator=separate).to_json()
    seconds = report["separation_seconds"]
    assert list(seconds)[:2] == ["dicycle", "custom"]
    assert 0.02 <= seconds["custom"] < sum(seconds.values()) <= report["seconds"]


def test_the_root_bound_of_several_components_is_the_sum_of_theirs():
    options = {"preset": "paper", "formulation": "arcs", "separators": "dicycle"}
    three = np.kron(np.eye(3), digraphs.digraph(6, digraphs.ladder_arcs(3)).matrix)
    whole, root = (lopviz.solve(three, **options, root_only=only) for only in (False, True))
    assert (len(whole.trace.components), whole.bound, root.status) == (3, 21, "node_limit")
    assert whole.to_json()["root_bound"] == pytest.approx(22.5) == root.to_json()["root_bound"]
    assert root_bound(whole.trace.before(len(whole.trace) // 2)) is None
