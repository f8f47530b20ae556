import numpy as np
import pytest

from lopviz.polyhedra.digraph import in_topological_order
from lopviz.problem import InputError, Problem
from lopviz.result import Result
from lopviz.separation.routine import never_stop
from lopviz.solver.planning import choose, make_plan
from lopviz.solver.run import record, run
from lopviz.trace.file import load, save
from lopviz.trace.options import Options
from tests import digraphs
from tests.oracle import best_value, is_valid


def solved(problem, **options):
    result = Result(record(problem, Options(**{"formulation": "arcs", **options})))
    assert result.status == "optimal"
    assert result.value == result.bound == problem.value(result.trace.order(len(result.trace) - 1))
    assert sorted(result.order) == sorted(problem.labels)
    return result


@pytest.mark.parametrize("kind", digraphs.WEIGHTS)
@pytest.mark.parametrize("preset", ["fast", "paper"])
def test_both_formulations_agree_with_exhaustion(kind, preset):
    for seed in range(16):
        n = 2 + seed % 11
        problem = digraphs.sparse(seed, n, n * (1 + seed % 5), kind)
        best = pytest.approx(best_value(problem.matrix), rel=1e-11)
        result = solved(problem, preset=preset)
        assert result.value == best
        assert solved(problem, formulation="pairs").value == best
        assert result.trace.curves().bound.min() >= result.value


@pytest.mark.parametrize("strategy", ["all", "most-violated", "arc-disjoint", "weighted"])
def test_a_tree_over_dicycles_alone_finds_the_optimum(strategy):
    problem = digraphs.digraph(16, digraphs.ladder_arcs(3) + digraphs.ladder_arcs(5, 6) + [(7, 0)])
    result = solved(problem, preset="paper", separators="dicycle", strategy=strategy, max_cuts=2)
    assert result.value == 7 + 12 + 1
    assert len(result.trace.components) == 2
    assert len(result.trace.tree[0].children) == 4


@pytest.mark.parametrize("k", [3, 5, 7])
def test_a_ladder_is_cut_off_as_a_ladder(k):
    result = solved(digraphs.digraph(2 * k, digraphs.ladder_arcs(k)), preset="paper")
    assert 2.5 * k in result.trace.curves().lp_value
    assert result.value == 3 * k - (k + 1) / 2
    assert result.trace.cuts["ladder"] == len(result.trace.tree) == 1


def test_every_cut_is_valid_and_violated():
    families = set()
    for seed in (39, 43, 111, 115, 131, 138):
        trace = solved(digraphs.oriented(seed, 16, 0.7), preset="paper").trace
        for index, event in enumerate(trace.rounds):
            for batch in event.added:
                assert batch.violations(trace.point(index)).min() > 0
                if batch.family != "dicycle":
                    families.add(batch.family)
                    assert all(map(is_valid, batch))
    assert families == {"ladder", "odd-cycle"}


@pytest.mark.parametrize("kind", ["ones", "ties", "signed", "real"])
@pytest.mark.parametrize("preset", ["fast", "paper"])
def test_planar_digraphs_need_only_dicycles(kind, preset):
    for seed, n in enumerate([5, 9, 30, 60, 150]):
        trace = solved(digraphs.planar(seed, n, kind), preset=preset, formulation="auto").trace
        assert trace.components
        assert len(trace.tree) == 1
        assert set(trace.cuts) <= {"dicycle"}


def test_a_path_has_one_variable_and_loses_its_lightest_arc():
    weights = np.full(3000, 5.0)
    weights[1234] = 2
    problem = digraphs.digraph(3000, [(k, (k + 1) % 3000) for k in range(3000)], weights)
    (part,) = make_plan(problem, Options(), None, never_stop).parts
    assert part.costs.tolist() == [2]
    assert solved(problem).feedback_arcs == [("v1234", "v1235")]


def test_subdividing_arcs_changes_nothing():
    for seed in range(8):
        problem = digraphs.sparse(seed, 9, 30, "whole")
        random, arcs, weights, n = np.random.default_rng(seed), [], [], problem.n
        for tail, head, weight in zip(*vars(problem.arcs).values(), strict=True):
            inner = list(range(n, n := n + random.integers(4)))
            arcs += zip([tail, *inner], [*inner, head], strict=True)
            weights += random.permutation([weight, *(weight + 1 for _ in inner)]).tolist()
        longer = digraphs.digraph(n, arcs, weights)
        assert longer.total - solved(longer).value == problem.total - best_value(problem.matrix)


@pytest.mark.parametrize("arcs", [[], [(0, 1), (1, 2), (0, 3)], [(2, 2)]])
def test_an_acyclic_digraph_keeps_an_order_that_is_right(arcs):
    result = solved(digraphs.digraph(4, arcs))
    assert (result.order, result.feedback_arcs) == (["v0", "v1", "v2", "v3"], [])


def test_many_small_components_share_few_parts():
    arcs = [(3 * k + i, 3 * k + (i + 1) % 3) for k in range(3000) for i in range(3)]
    result = solved(digraphs.digraph(9000, arcs + [(3 * k + 3, 3 * k) for k in range(2999)]))
    assert len(result.feedback_arcs) == 3000
    assert len(result.trace.components) < 10


def test_components_that_need_a_tree_do_not_share_one():
    arcs = [arc for k in range(30) for arc in digraphs.ladder_arcs(3, 6 * k)]
    result = solved(digraphs.digraph(180, arcs), preset="paper", separators="dicycle")
    assert result.value == 30 * 7
    assert len(result.trace.tree) <= 30 * 6


def test_no_time_still_gives_an_ordering_and_a_true_bound():
    problem = digraphs.sparse(1, 14, 50, "whole")
    result = Result(record(problem, Options(time_limit=0)))
    assert result.status == "time_limit"
    assert result.value < result.bound >= best_value(problem.matrix)


def test_a_saved_run_resumes_from_any_round(tmp_path):
    problem = digraphs.digraph(16, digraphs.ladder_arcs(3) + digraphs.ladder_arcs(5, 6))
    options = Options("paper", separators="dicycle")
    save(record(problem, options), tmp_path / "run.lopviz")
    whole = load(tmp_path / "run.lopviz")
    for index in range(1, len(whole)):
        trace = whole.before(index)
        for event in run(problem, options, history=whole.before(index)):
            trace.append(event)
        assert Result(trace).value == Result(trace).bound == 19


def test_the_formulation_follows_the_input_unless_it_is_given():
    sparse, dense = digraphs.sparse(0, 40, 150), digraphs.sparse(0, 40, 1500, "real")
    assert choose(sparse, Options()).formulation == "arcs"
    assert choose(dense, Options()).formulation == "pairs"
    assert choose(Problem.from_matrix(sparse.matrix), Options()).formulation == "pairs"
    assert choose(Problem.from_matrix(np.eye(400, k=1)), Options()).formulation == "arcs"
    assert choose(dense, Options(formulation="arcs")).formulation == "arcs"
    assert choose(sparse, Options(before=((0, 1),))).formulation == "pairs"
    assert choose(sparse, Options(), own_separator=True).formulation == "pairs"


def test_what_needs_pairs_is_refused_where_they_cannot_be_had():
    large = digraphs.digraph(5000, [(0, 1)])
    with pytest.raises(InputError, match=r"custom separator needs .* 5,000 nodes"):
        choose(large, Options(), own_separator=True)
    with pytest.raises(InputError, match="required precedence needs"):
        choose(large, Options(formulation="arcs", before=((0, 1),)))


def test_components_can_be_put_in_order_whatever_their_numbers():
    tails, heads = np.array([0, 1, 2, 3]), np.array([1, 0, 0, 2])
    assert in_topological_order(np.array([0, 0, 2, 1]), tails, heads).tolist() == [2, 2, 1, 0]
