"""The solver against exhaustion."""

from dataclasses import replace

import numpy as np
import pytest

from lopviz.polyhedra.point import VIOLATED
from lopviz.problem import InputError, Problem, positions
from lopviz.solver.run import record
from lopviz.solver.tactics import BY_PAIRS
from lopviz.trace.events import Outcome, Reason
from lopviz.trace.options import STRATEGIES, Options
from tests.instances import KINDS, matrix_of, paley, uniform
from tests.oracle import all_orderings, best_value, is_valid, value_of

SETTINGS = [
    Options(preset, strategy) for preset in ("paper", "fast") for strategy in STRATEGIES
] + [
    Options("paper", "most-violated", max_cuts=1, separators=("dicycle",)),
    Options("paper", separators=("dicycle",)),
    Options("fast", separators=("dicycle",)),
    Options("fast", separators=("odd-cycle", "fence")),
]


def assert_solved(matrix, options):
    """Whole weights must come out exact, and any others to within 1e-12 of their scale."""
    trace = record(Problem.from_matrix(matrix), options)
    optimum = best_value(matrix)
    slack = 0 if matrix.dtype.kind == "i" else 1.1e-12 * np.abs(matrix).sum()
    last, order = trace.rounds[-1], trace.order(len(trace) - 1).tolist()
    assert trace.end.status == "optimal"
    assert sorted(order) == list(range(len(matrix)))
    assert abs(value_of(matrix, order) - optimum) <= slack
    assert last.bound == last.best == pytest.approx(optimum, abs=slack, rel=0)
    curves = trace.curves()
    assert (curves.bound >= optimum - slack).all()
    assert (np.diff(curves.best) >= 0).all()
    assert all(node.outcome is not None for node in trace.tree)
    return trace


@pytest.mark.parametrize("kind", KINDS)
def test_every_setting_finds_the_optimum(kind):
    for seed, n in enumerate([1, 2, 3, 5, 6, 7, 8, 12]):
        for options in SETTINGS:
            assert_solved(matrix_of(kind, seed, n), options)


@pytest.mark.parametrize("preset", ["paper", "fast"])
@pytest.mark.parametrize("kind", ["whole", "fractional", "decimal", "negative", "tiny", "huge"])
def test_the_tree_search_finds_the_optimum(kind, preset):
    options = Options(preset, separators=("dicycle",))
    traces = [assert_solved(matrix_of(kind, seed, 13), options) for seed in range(12)]
    assert any(len(trace.tree) > 1 for trace in traces)


@pytest.mark.parametrize("preset", ["paper", "fast"])
def test_a_poor_heuristic_leaves_the_optimum_to_the_tree(preset, monkeypatch):
    """With no shifts, wrong pruning or fixing cannot hide behind an early optimal ordering."""
    monkeypatch.setattr("lopviz.solver.shifts.Shifts.descend", lambda *_: None)
    monkeypatch.setattr("lopviz.solver.shifts.Shifts.anneal", lambda *_: None)
    options = Options(preset, separators=("dicycle",))
    late = 0
    for seed, kind in enumerate(["whole", "fractional", "tiny", "huge", "tied"] * 8):
        trace = assert_solved(matrix_of(kind, seed, 13), options)
        late += any(event.node and event.reordering for event in trace.rounds)
    assert late >= 10


@pytest.mark.parametrize("kind", KINDS)
def test_estimated_lps_lead_to_the_optimum(kind, monkeypatch):
    """Small LPs are solved at the root, so have even those estimated."""
    monkeypatch.setattr("lopviz.solver.tactics.BY_PAIRS", replace(BY_PAIRS, root_work=0))
    traces = [assert_solved(matrix_of(kind, seed, 7 + seed), Options()) for seed in range(8)]
    assert kind == "zero" or any(event.estimated for trace in traces for event in trace.rounds)


@pytest.mark.parametrize("unit", [1, 10**10, 0.1, 2.0**-30, 1e-9])
def test_components_and_balanced_flows_are_fixed_at_no_loss(unit):
    reasons = set()
    for seed in range(25):
        rng = np.random.default_rng(seed)
        matrix = np.triu(rng.integers(0, 9, (12, 12)) * (rng.random((12, 12)) < 0.3))
        for block in (np.arange(7), np.arange(8, 12)):
            matrix[np.ix_(block, block)] = 0
            for _ in range(6):  # a sum of dicycles is balanced
                dicycle = rng.permutation(block)[: rng.integers(3, 6)]
                matrix[dicycle, np.roll(dicycle, 1)] += rng.integers(1, 9)
        matrix[0, 1] += seed % 2
        shuffle = rng.permutation(12)
        trace = assert_solved(matrix[np.ix_(shuffle, shuffle)] * unit, Options())
        reasons |= {fixing.reason for fixing in trace.rounds[0].fixings}
    assert {Reason.COMPONENTS, Reason.BALANCE} <= reasons


def test_a_crowded_frontier_goes_depth_first_and_still_finds_the_optimum(monkeypatch):
    monkeypatch.setattr("lopviz.solver.frontier._MOST_VARIABLES", 100)
    assert len(assert_solved(paley(11), Options()).tree) > 3


def test_a_sample_of_the_violated_dicycles_is_enough(monkeypatch):
    monkeypatch.setattr("lopviz.separation.dicycle.MAX_CANDIDATES", 10)
    for kind in ("fractional", "tiny", "huge"):
        assert_solved(matrix_of(kind, 1, 12), Options())


@pytest.mark.parametrize("preset", ["paper", "fast"])
def test_a_paley_tournament_is_all_ties(preset):
    assert_solved(paley(11), Options(preset))


@pytest.mark.parametrize("options", [SETTINGS[0], SETTINGS[2], SETTINGS[7], SETTINGS[-1]])
def test_each_cut_added_is_valid_and_was_violated(options):
    families = set()
    for seed in range(8):
        trace = record(Problem.from_matrix(matrix_of("whole", seed, 8)), options)
        for index, event in enumerate(trace.rounds):
            for cut in (cut for batch in event.added for cut in batch):
                families.add(cut.family)
                assert cut.violation(trace.point(index)) > VIOLATED / 2
                assert is_valid(cut)
    assert len(families) > options.paper


def test_a_fixed_pair_is_as_every_better_ordering_has_it():
    reasons = set()
    for seed in range(30):
        matrix = matrix_of("whole", seed, 7)
        orders, values = all_orderings(matrix)
        places = np.argsort(orders, axis=1)
        trace = record(Problem.from_matrix(matrix), Options("paper", separators=("dicycle",)))
        for index, event in enumerate(trace.rounds):
            better = values > event.best
            fixings = [fixing for _, fixing in trace.fixings(event.node, index)]
            for fixing in sorted(fixings, key=lambda fixing: fixing.reason != Reason.BRANCHING):
                obeys = (places[:, fixing.arcs[:, 0]] < places[:, fixing.arcs[:, 1]]).all(axis=1)
                if fixing.reason is Reason.BRANCHING:
                    better &= obeys
                assert obeys[values > event.best if fixing.permanent else better].all()
                reasons.add((fixing.reason, fixing.permanent))
    assert {(Reason.REDUCED_COST, True), (Reason.TRANSITIVITY, False)} <= reasons


def test_the_paper_fixes_for_both_reasons_permanently_and_temporarily():
    seen = set()
    for seed in (38, 64, 70):
        trace = record(
            Problem.from_matrix(uniform(seed)), Options("paper", separators=("dicycle",))
        )
        seen |= {(f.reason, f.permanent) for event in trace.rounds for f in event.fixings}
    assert seen >= {
        (Reason.REDUCED_COST, True),
        (Reason.REDUCED_COST, False),
        (Reason.TRANSITIVITY, False),
    }


def test_the_paper_searches_depth_first():
    trace = record(Problem.from_matrix(paley(11)), Options("paper", separators=("dicycle",)))
    visited = list(dict.fromkeys(summary.node for summary in trace.summaries))

    def preorder(node):
        return [node, *(v for child in trace.tree[node].children for v in preorder(child))]

    assert len(visited) > 5
    assert visited == [node for node in preorder(0) if node in visited]


def test_only_slack_rows_are_dropped_and_the_trace_knows_the_lp():
    trace = record(Problem.from_matrix(uniform(38)), Options("paper"))
    dropped = 0
    for index, event in enumerate(trace.rounds):
        rows = list(trace.lp_rows(index))
        assert sum(len(batch) for _, batch in rows) == event.rows
        for numbers, batch in rows if event.outcome is Outcome.CUT else ():
            gone = np.isin(numbers, [] if event.dropped is None else event.dropped)
            assert (batch.violations(trace.point(index))[gone] < 0).all()
            dropped += gone.sum()
    assert dropped > 100


def test_the_diagonal_is_ignored():
    matrix = uniform(1, 7)
    assert_solved(matrix + np.eye(7, dtype=int) * 10**9, Options())


@pytest.mark.parametrize("preset", ["paper", "fast"])
@pytest.mark.parametrize("kind", ["whole", "tiny", "zero", "mixed"])
def test_required_precedences_are_kept(kind, preset):
    for seed in range(10):
        matrix = matrix_of(kind, seed, 7)
        a, b, c, d, e = np.random.default_rng(seed).permutation(7)[:5]
        before = ((a, b), (b, c), (d, e))
        orders, values = all_orderings(matrix)
        places = np.argsort(orders, axis=1)
        allowed = np.all([places[:, i] < places[:, j] for i, j in before], axis=0)
        trace = record(Problem.from_matrix(matrix), Options(preset, before=before))
        assert trace.rounds[-1].best == pytest.approx(values[allowed].max(), rel=1e-13, abs=0)
        for index in range(len(trace)):
            place = positions(trace.order(index))
            assert all(place[i] < place[j] for i, j in before)


def test_contradicting_precedences_are_refused():
    with pytest.raises(InputError, match="before itself"):
        record(Problem.from_matrix(uniform(0, 4)), Options(before=((0, 1), (1, 2), (2, 0))))


def test_a_hard_root_is_cut_by_odd_cycles_and_an_easy_one_is_not(monkeypatch):
    monkeypatch.setattr("lopviz.solver.tactics.BY_PAIRS", replace(BY_PAIRS, root_work=0))
    assert not assert_solved(paley(11), Options()).cuts["odd-cycle"]
    monkeypatch.setattr("lopviz.solver.pace._HARD", 0)
    assert assert_solved(paley(11), Options()).cuts["odd-cycle"]
    for seed, kind in enumerate(["whole", "fractional", "tied", "huge"] * 2):
        assert_solved(matrix_of(kind, seed, 13), Options())
    assert not assert_solved(paley(11), Options(separators=("dicycle",))).cuts["odd-cycle"]
