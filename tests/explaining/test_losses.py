import numpy as np
import pytest

from lopviz.explaining import losses as module
from lopviz.explaining.closing import closed_tree, solved_parts
from lopviz.explaining.effort import Basis
from lopviz.explaining.losses import losses_of
from lopviz.problem import Problem
from lopviz.solver.run import record
from lopviz.trace.events import Reason
from lopviz.trace.options import Options
from tests.round_lps import NAMES, PlainLP, run, some_rounds


@pytest.mark.parametrize("name", NAMES)
def test_the_losses_add_up_to_the_bound_in_every_round(name):
    trace = run(name)
    for index, event in enumerate(trace.rounds):
        found = losses_of(trace, index)
        assert len(found.losses) == event.rows
        if found.value is None:
            assert event.lp_value is None or event.estimated
            continue
        left = found.first - found.losses.sum() - found.fixed.losses.sum()
        assert left == pytest.approx(found.value, rel=1e-10)
        assert (found.losses >= 0).all() and (found.slacks >= 0).all()
        assert not (found.slacks * found.multipliers).any()
        assert not found.losses[found.multipliers == 0].any()
        if found.basis is Basis.EXACT:
            assert found.value == pytest.approx(event.lp_value, rel=1e-10)


@pytest.mark.parametrize("name", NAMES)
def test_rows_and_value_are_those_of_an_lp_built_from_the_events(name):
    trace = run(name)
    for index in some_rounds(trace, 3):
        found, plain = losses_of(trace, index), PlainLP(trace, index)
        assert [found.lp.cut(row) for row in range(len(found.losses))] == plain.cuts
        if found.value is not None:
            assert found.value == pytest.approx(plain.best(), rel=1e-9)


def test_separate_dicycles_each_force_their_lightest_arc_out():
    arcs = [(0, 1, 3), (1, 2, 9), (2, 0, 8), (3, 4, 7), (4, 5, 7.5), (5, 3, 8)]
    problem = Problem.from_arcs(list("abcdef"), *zip(*arcs, strict=True))
    trace = record(problem, Options(preset="paper", formulation="pairs"))
    found = losses_of(trace, len(trace) - 1)
    assert found.first == 42.5 and found.by_family == {"dicycle": (2, 10)}
    top = [(set(found.lp.cut(row).nodes), found.losses[row]) for row in found.ranking[:2]]
    assert top == [({3, 4, 5}, 7), ({0, 1, 2}, 3)]


def test_a_requirement_is_charged_the_weight_that_it_reverses():
    problem = Problem.from_matrix(np.array([[0, 5, 1], [2, 0, 0], [0, 0, 0]]))
    trace = record(problem, Options(preset="paper", before=((1, 0),)))
    fixed = losses_of(trace, 0).fixed
    assert (fixed.arcs.tolist(), fixed.reasons) == ([[1, 0]], (Reason.REQUIRED,))
    assert (fixed.losses.tolist(), fixed.reduced_costs.tolist()) == ([3], [3])


def test_a_huge_lp_shares_out_the_solvers_own_bound(monkeypatch):
    monkeypatch.setattr(module, "MOST_ROWS", 0)
    trace = run("random-20")
    found = losses_of(trace, 6)
    assert found.basis is Basis.TOO_LARGE and found.value == trace.rounds[6].lp_value
    assert found.first - found.losses.sum() == pytest.approx(found.value)


@pytest.mark.parametrize("name", ["random-20", "random-20 fast"])
def test_no_leaf_of_a_closed_tree_beats_the_optimum(name):
    trace = run(name)
    assert closed_tree(trace, len(trace) - 2) is None
    tree = closed_tree(trace, len(trace) - 1)
    assert len(tree.leaves) == (len(trace.tree) + 1) // 2
    assert tree.value > tree.bound == trace.rounds[-1].best
    assert all(leaf.value is None or leaf.value <= tree.bound + 1e-6 for leaf in tree.leaves)


def test_the_parts_of_a_digraph_add_up_to_its_optimum():
    trace = run("imports")
    first, parts = solved_parts(trace)
    assert len(parts) == 2 and all(part.loss > 0 for part in parts)
    assert first - sum(part.loss for part in parts) == trace.rounds[-1].best
    assert closed_tree(trace, len(trace) - 1) is None
