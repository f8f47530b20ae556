"""Uniqueness, ranges and the closest pair, against all orderings in exact arithmetic."""

from itertools import count

import numpy as np
import pytest

import lopviz
from lopviz.analysis import precedence
from lopviz.analysis.closest import _by_program
from lopviz.analysis.comparison import closest, compare
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.monitor import UNWATCHED
from lopviz.analysis.optima import alternatives, find_common, find_optima
from lopviz.analysis.optimal_face import best_optimum
from lopviz.analysis.ties import Ties
from lopviz.problem import InputError, Problem
from lopviz.separation.routine import Interrupted
from tests.instances import paley
from tests.oracle import all_orderings

# Each turns whole numbers into weights whose optimal orderings are the same.
SCALES = {
    "whole": lambda w: w,
    "tenths": lambda w: w / 10,
    "sevenths": lambda w: w / 7,
    "tiny": lambda w: w * 1e-9 * np.pi,
    "huge": lambda w: w * 1e12,
    "offset": lambda w: w + 1e12,
    "offset tenths": lambda w: w / 10 + 1e6,
    "negative": lambda w: w - 2,
}


def tied(seed, n=None):
    rng = np.random.default_rng(seed)
    n = n or int(rng.integers(1, 8))
    weights = rng.integers(0, rng.choice([2, 3, 6]), (n, n)) * (
        rng.random((n, n)) < rng.random() + 0.3
    )
    if seed % 5 == 0:
        weights[0] = weights[:, 0] = 0
    return weights


def mixed(seed, n=6):
    """Ties among huge weights that small ones break: too fine for one weighted search."""
    return tied(seed, n) * 2 * 10**10 + tied(seed + 1001, n) % 2


def optimal_places(whole, before=()):
    """A row for each optimal ordering, with the place of each node."""
    orders, values = all_orderings(whole)
    places = np.argsort(orders, axis=1)
    for first, second in before:
        values = np.where(places[:, first] < places[:, second], values, -(2**62))
    return places[values == values.max()]


def solved(weights, labels=None, before=()):
    problem = Problem.from_matrix(weights, labels)
    required = [(problem.labels[a], problem.labels[b]) for a, b in before]
    return Hierarchy.of(lopviz.solve(problem, before=required).trace)


def assert_exact(optima, places):
    assert optima.first.tolist() == places.min(axis=0).tolist()
    assert optima.last.tolist() == places.max(axis=0).tolist()
    assert optima.unique == (len(places) == 1)
    assert (optima.common == (places[:, :, None] < places[:, None, :]).all(axis=0)).all()


@pytest.mark.parametrize("scale", SCALES)
def test_ranges_are_those_of_all_optimal_orderings(scale):
    for seed in range(40 if scale == "whole" else 12):
        whole = tied(seed)
        assert_exact(find_optima(solved(SCALES[scale](whole)).ties()), optimal_places(whole))


def test_small_weights_break_ties_among_huge_ones():
    for seed in range(25):
        assert_exact(find_optima(solved(mixed(seed)).ties()), optimal_places(mixed(seed)))


def ranges_by_subsets(whole):
    """A node can follow a set of nodes if the best orders within and around them add up."""
    n = len(whole)
    inside = (np.arange(1 << n)[:, None] >> np.arange(n)) & 1
    into = inside @ whole  # [s, v]: the weight from the set s into v
    ahead, behind = np.zeros(1 << n, int), np.zeros(1 << n, int)
    for s in range(1, 1 << n):
        last = np.flatnonzero(inside[s])
        ahead[s] = (ahead[s ^ 1 << last] + into[s ^ 1 << last, last]).max()
    for s in reversed(range((1 << n) - 1)):
        following = np.flatnonzero(1 - inside[s])
        behind[s] = (behind[s | 1 << following] + into[s, following]).max()
    places = []
    for node in range(n):
        sets = np.flatnonzero(1 - inside[:, node])
        optimal = ahead[sets] + into[sets, node] + behind[sets | 1 << node] == ahead[-1]
        places.append(inside[sets[optimal]].sum(axis=1))
    return [each.min() for each in places], [each.max() for each in places]


@pytest.mark.parametrize("seed", range(6))
def test_ranges_of_twelve_nodes_are_those_of_dynamic_programming(seed):
    optima = find_optima(solved(tied(seed, 12)).ties())
    assert (optima.first.tolist(), optima.last.tolist()) == ranges_by_subsets(tied(seed, 12))


def test_ranges_under_a_requirement_obey_it():
    for seed in range(15):
        whole, before = tied(seed, 6), [(4, 1), (1, 0)][: 1 + seed % 2]
        assert_exact(
            find_optima(solved(whole, before=before).ties()), optimal_places(whole, before)
        )


def test_alternatives_are_distinct_optima_and_reach_every_end():
    for seed in range(15):
        whole = tied(seed, 6)
        optima, places = find_optima(solved(whole).ties()), optimal_places(whole)
        listed = np.argsort(alternatives(optima, 30), axis=1)
        assert len({*map(tuple, listed)}) == len(listed) <= 30
        assert {*map(tuple, listed)} <= {*map(tuple, places)}
        assert listed.min(axis=0).tolist() == places.min(axis=0).tolist()
        assert listed.max(axis=0).tolist() == places.max(axis=0).tolist()


@pytest.mark.parametrize("whole", [paley(7), *(mixed(seed) for seed in range(6))])
def test_the_program_finds_the_best_optimum_at_any_scale(whole):
    optima, places = find_common(solved(whole).ties()), optimal_places(whole)
    bonus = np.random.default_rng(0).integers(0, 4, whole.shape).astype(float)
    if not optima.unique:
        found = precedence.of_order(best_optimum(optima.ties, optima.common, bonus, UNWATCHED))
        best = ((places[:, :, None] < places[:, None, :]) * bonus).sum(axis=(1, 2)).max()
        assert bonus[found].sum() == best


def least_distance(ours, theirs):
    first, second = np.triu_indices(ours.shape[1], 1)
    a, b = (np.unique(np.sign(p[:, first] - p[:, second]), axis=0) * 1.0 for p in (ours, theirs))
    return round((len(first) - (a @ b.T).max()) / 2)


@pytest.mark.parametrize("scale", [*SCALES, "mixed"])
def test_the_closest_pair_is_the_closest_of_all_pairs(scale):
    """The second table has its sectors in another order, and now and then one of its own."""
    for seed in range(30 if scale == "whole" else 8):
        n, make = 4 + seed % 4, mixed if scale == "mixed" else tied
        a, b, weigh = make(seed, n), make(seed + 501, n), SCALES.get(scale, lambda w: w)
        labels = np.random.default_rng(seed).permutation(n) + seed % 2
        found = compare(solved(weigh(a), range(n)), solved(weigh(b), labels))
        ours, theirs = found.matching.pairs.T
        places = optimal_places(a), optimal_places(b)
        least = least_distance(places[0][:, ours], places[1][:, theirs])
        nearest = closest(found)
        assert nearest.discordant == least
        assert nearest.kendall_tau == pytest.approx(1 - 4 * least / (found.n * (found.n - 1)))
        for side, optimal in zip((nearest.left, nearest.right), places, strict=True):
            assert (optimal == side.position).all(axis=1).any()


def test_the_program_alone_finds_the_closest_pair():
    for seed in range(1, 25):
        a, b = tied(seed, 6), tied(seed + 77, 6)
        left, right = (find_common(solved(whole).ties()) for whole in (a, b))
        if not (left.unique and right.unique):
            orders = _by_program(left, right, np.stack([np.arange(6)] * 2, axis=1), UNWATCHED)
            reached = least_distance(*(np.argsort(order)[None] for order in orders))
            assert reached == least_distance(optimal_places(a), optimal_places(b))


def test_an_all_zero_table_lets_every_sector_stand_anywhere():
    optima = find_optima(solved(np.zeros((200, 200))).ties())
    assert (set(optima.first), set(optima.last)) == ({0}, {199})


def test_the_tolerance_is_stated():
    assert solved([[0, 0.25], [1, 0]]).ties().statement.endswith("multiples of 0.75.")
    ties = solved(np.random.default_rng(1).random((5, 5))).ties()
    assert 0 < ties.tolerance < 1e-11
    assert "at most" in ties.statement


def test_an_unproved_ordering_has_no_ranges():
    stopped = Hierarchy.of(lopviz.solve("example:random-20", time_limit=0).trace)
    with pytest.raises(InputError, match="not proved optimal"):
        stopped.ties()


def test_an_ordering_wrongly_called_optimal_is_found_out():
    with pytest.raises(InputError, match="not optimal"):
        find_optima(Ties(Problem.from_matrix([[0, 1], [5, 0]]), np.arange(2)))


class CancelledAfter:
    def __init__(self, polls):
        self.polls, self.counter = polls, count()

    def poll(self, *progress):
        if next(self.counter) >= self.polls:
            raise Interrupted

    progress = poll


def test_work_that_is_cancelled_at_any_time_gives_no_answer():
    a, b = solved(paley(7)), solved(tied(3, 7))
    for work in (
        lambda monitor: find_optima(a.ties(), monitor),
        lambda monitor: closest(compare(a, b), monitor),
    ):
        work(whole := CancelledAfter(10**9))
        for polls in np.linspace(0, next(whole.counter) * 0.9, 5):
            with pytest.raises(Interrupted):
                work(CancelledAfter(polls))


def test_a_cent_beside_huge_entries_breaks_a_tie():
    flows = [[0, 3e13 + 0.02, 0], [3e13 + 0.01, 0, 0.01], [0, 0, 0]]
    result = lopviz.solve(np.array(flows))
    assert list(result.ranges().values()) == [[1, 1], [2, 2], [3, 3]]
    assert result.found_optima.ties.tolerance == 0
