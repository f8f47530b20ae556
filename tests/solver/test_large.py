"""What `fast` does only on large tables, forced on ones that are small enough for the oracle."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from lopviz.polyhedra.point import VIOLATED, Point
from lopviz.problem import Problem
from lopviz.separation import triples
from lopviz.separation.quick_odd_cycle import QuickOddCycles
from lopviz.separation.routine import never_stop
from lopviz.solver import precedences, tactics
from lopviz.solver.round_lp import round_lp
from lopviz.solver.routines import pair_routines
from lopviz.solver.run import record
from lopviz.solver.shifts import Shifts
from lopviz.solver.windows import grafted
from lopviz.trace.events import Outcome
from lopviz.trace.options import Options
from lopviz.trace.trace import Trace
from tests.instances import KINDS, matrix_of, paley
from tests.oracle import best_value, is_valid, value_of
from tests.proof.test_proving import WITH_UNIT, proved
from tests.solver.test_exact import assert_solved
from tests.solver.test_steering import finish

BY_PAIRS = Options(formulation="pairs")


class Steps:
    def __init__(self):
        self.cuts = []

    def step(self, *_, cut=None, **__):
        self.cuts += [cut] if cut else []


@pytest.fixture
def all_large(monkeypatch):
    for module in ("pairs", "tactics"):
        monkeypatch.setattr(f"lopviz.solver.{module}.LARGE", 0)
    for name in (
        "separation.dicycle.LARGE",
        "separation.triples._BANDED",
        "solver.ordering._WORTH_GRAFTING",
        "solver.precedences._FEW_NODES",
        "solver.shifts._LONG_ROWS",
    ):
        monkeypatch.setattr(f"lopviz.{name}", 0)
    monkeypatch.setattr("lopviz.separation.dicycle._SAMPLE", 1)
    monkeypatch.setattr("lopviz.solver.pace._LOOSE", 1)
    monkeypatch.setattr(tactics, "LARGE_TABLE", replace(tactics.LARGE_TABLE, root_work=0))


def in_components(kind, seed):
    """Twelve nodes in several strong components, some of them single."""
    rng, matrix = np.random.default_rng(seed), matrix_of(kind, seed, 12)
    block = rng.choice(5, 12, p=[0.05, 0.45, 0.1, 0.35, 0.05])
    heavier, lighter = np.maximum(matrix, matrix.T), np.minimum(matrix, matrix.T)
    across = np.where(block[:, None] < block, heavier, lighter)
    return np.where(block[:, None] == block, matrix, across)


@pytest.mark.parametrize("kind", KINDS)
def test_the_optimum_is_found_and_proved(kind, all_large):
    for seed in range(3):
        for matrix in (matrix_of(kind, seed, 1 + 5 * seed), in_components(kind, seed)):
            proved(assert_solved(matrix, BY_PAIRS), optimal=kind in WITH_UNIT)


def test_without_shifts_the_tree_finds_the_optimum(all_large, monkeypatch):
    monkeypatch.setattr(Shifts, "descend", lambda *_: None)
    monkeypatch.setattr(Shifts, "anneal", lambda *_: None)
    for seed, kind in enumerate(["whole", "fractional", "tiny", "huge", "tied"] * 3):
        assert_solved(matrix_of(kind, seed, 13), BY_PAIRS)
        assert_solved(in_components(kind, seed), BY_PAIRS)


def test_required_precedences_survive_grafting(all_large):
    for seed in range(8):
        before = ((0, 5), (5, 2), (7, 1))
        problem = Problem.from_matrix(in_components("whole", seed))
        proved(record(problem, replace(BY_PAIRS, before=before)))


def test_pairs_across_components_have_no_variable_and_each_lp_is_rebuilt(all_large):
    trace = assert_solved(in_components("whole", 1), BY_PAIRS)
    for index, event in enumerate(trace.rounds):
        lp = round_lp(trace, index)
        assert 0 < len(lp.part.costs) < 40
        at_point = (trace.problem.matrix * trace.point(index).x).sum()
        assert lp.constant + lp.part.costs @ lp.vector(trace, index) == pytest.approx(at_point)
        assert len(lp.rows) == event.rows


def test_a_run_whose_ordering_mixes_the_components_is_finished_rightly(request):
    """The runs of an earlier release kept all variables, and their orderings were free."""
    matrices = [in_components("whole", seed) for seed in range(6)]
    firsts = [record(Problem.from_matrix(matrix), BY_PAIRS).rounds[0] for matrix in matrices]
    request.getfixturevalue("all_large")
    for matrix, first in zip(matrices, firsts, strict=True):
        backwards = replace(first.reordering, nodes=first.reordering.nodes[::-1])
        best = value_of(matrix, backwards.nodes.tolist())
        trace = Trace(Problem.from_matrix(matrix), BY_PAIRS)
        trace.append(
            replace(first, reordering=backwards, best=best, outcome=Outcome.STOPPED, findings=())
        )
        done = finish(trace)
        order = done.order(len(done) - 1).tolist()
        assert done.rounds[-1].bound == value_of(matrix, order) == best_value(matrix)


def test_odd_cycles_cut_estimates_and_the_debugger_finds_the_same(all_large):
    trace = assert_solved(paley(11), BY_PAIRS)
    routines = {routine.name: routine for routine in pair_routines(trace.problem, BY_PAIRS)}
    assert trace.cuts["ladder"] + trace.cuts["odd-cycle"] > 0
    for index, event in enumerate(trace.rounds):
        for found in event.findings:
            steps = Steps()
            again = routines[found.routine].separate(trace.point(index), steps)
            assert again.violated == found.violated
            assert {cut for batch in found.added for cut in batch} <= set(steps.cuts)
    assert "lemma" in proved(trace)


def test_quick_odd_cycles_are_valid_and_violated_at_any_point():
    total = 0
    for seed in range(10):
        rng = np.random.default_rng(seed)
        values = rng.choice([0, 0.5, 1], 21, p=[0.2, 0.6, 0.2]) + rng.normal(0, 0.02, 21)
        point = Point.from_pairs(7, values.clip(0, 1))
        for cut in (cut for batch in QuickOddCycles().separate(point).added for cut in batch):
            assert cut.violation(point) > VIOLATED
            assert is_valid(cut)
            total += 1
    assert total > 3


@pytest.mark.parametrize("banded", [0, 200])
def test_slices_miss_no_violated_dicycle(banded, monkeypatch):
    monkeypatch.setattr(triples, "_BANDED", banded)
    monkeypatch.setattr(triples, "_SLICE", 64)
    for seed in range(20):
        rng, n = np.random.default_rng(seed), 14
        first, second = np.triu_indices(n, 1)
        loose = (second - first < 2 + seed // 2) & (rng.random(len(first)) < 0.4)
        shuffle = rng.permutation(n)
        x = Point.from_pairs(n, np.where(loose, rng.integers(0, 4, len(first)) / 4, 1)).x
        x = x[np.ix_(shuffle, shuffle)]
        expected = [
            (i, j, k)
            for i, j, k in permutations(range(n), 3)
            if i < min(j, k) and x[i, j] + x[j, k] + x[k, i] > 2
        ]
        found = [row for nodes, _ in triples.violated_dicycles(Point(x)) for row in nodes.tolist()]
        assert sorted(tuple(np.roll(row, -np.argmin(row))) for row in found) == expected


def test_a_sample_has_the_heavy_dicycles():
    rng, n = np.random.default_rng(0), 60
    point = Point.from_pairs(n, rng.integers(0, 2, n * (n - 1) // 2))
    stakes = np.ones((n, n))
    stakes[:6, :6] = 1e6
    every = np.concatenate([nodes for nodes, _ in triples.violated_dicycles(point)])
    sample = triples.weighty_dicycles(point, stakes, 5, 1000, never_stop)
    assert (sample.violated, len(sample.nodes)) == (len(every), 1000)
    assert (sample.nodes < 6).all(axis=1).sum() == (every < 6).all(axis=1).sum() > 0


def test_grafting_makes_the_best_choice_of_windows():
    for seed in range(30):
        rng, matrix = np.random.default_rng(seed), matrix_of("negative", seed, 8)
        order, donor = rng.permutation(8).tolist(), rng.permutation(8).tolist()
        choices = []
        for cuts in range(128):
            windows = np.split(order, [k + 1 for k in range(7) if cuts >> k & 1])
            choices.append([v for window in windows for v in sorted(window, key=donor.index)])
        result = grafted((matrix - matrix.T).astype(float), np.array(order), np.array(donor))
        assert value_of(matrix, result.tolist()) == max(value_of(matrix, c) for c in choices)


@pytest.mark.parametrize("n", [1, 63, 64, 65, 140])
def test_the_closure_by_words_is_that_by_products(n, monkeypatch):
    precedes = np.random.default_rng(n).random((n, n)) < 1.3 / n
    expected = precedences.transitive_closure(precedes)
    monkeypatch.setattr(precedences, "_FEW_NODES", 0)
    assert np.array_equal(precedences.transitive_closure(precedes), expected)
