from collections import Counter
from itertools import permutations

import numpy as np
import pytest

from lopviz.polyhedra.point import VIOLATED, Point
from lopviz.separation import triples
from lopviz.separation.dicycle import DicycleEnumeration, take_in_turn
from lopviz.separation.routine import never_stop
from lopviz.trace.options import STRATEGIES


def random_point(seed, n=9):
    return Point.from_pairs(
        n, np.random.default_rng(seed).choice([0, 0.125, 0.5, 0.75, 1], n * (n - 1) // 2)
    )


def routine(strategy, limit=1000):
    stakes = np.random.default_rng(0).random((9, 9))
    return DicycleEnumeration(strategy, limit, stakes + stakes.T)


def cuts(batches):
    return [cut for batch in batches for cut in batch]


class Steps(list):
    def step(self, text, nodes=(), arcs=(), **details):
        self.append({"text": text.format(*nodes), **details})


@pytest.mark.parametrize("seed", range(20))
def test_all_violated_are_those_of_plain_enumeration_once_each(seed, monkeypatch):
    monkeypatch.setattr(triples, "_SLICE", 40)
    point = random_point(seed)
    x = point.x
    expected = {
        frozenset([(i, j), (j, k), (k, i)])
        for i, j, k in permutations(range(9), 3)
        if x[i, j] + x[j, k] + x[k, i] > 2 + VIOLATED
    }
    found = routine("all").separate(point)
    assert Counter(frozenset(cut.arcs) for cut in cuts(found.added)) == Counter(expected)
    assert found.violated == len(expected)


def test_most_violated_takes_k_from_the_highest_buckets():
    point = random_point(1)
    everything = sorted(cut.violation(point) for cut in cuts(routine("all").separate(point).added))
    taken = sorted(
        cut.violation(point) for cut in cuts(routine("most-violated", 5).separate(point).added)
    )
    assert len(everything) > 5
    assert taken == everything[-5:]


def test_arc_disjoint_takes_a_maximal_set():
    point = random_point(2)
    used = [arc for cut in cuts(routine("arc-disjoint").separate(point).added) for arc in cut.arcs]
    assert len(used) == len(set(used))
    assert all(set(cut.arcs) & set(used) for cut in cuts(routine("all").separate(point).added))


@pytest.mark.parametrize("capacity", [1, 2, 3])
@pytest.mark.parametrize("rows", [30, 3000])
def test_taking_in_turn_is_the_plain_loop(capacity, rows):
    rng = np.random.default_rng(capacity)
    slots = np.array([rng.choice(rows // 2, 3, replace=False) for _ in range(rows)])
    shares = rng.integers(1, 3, slots.shape)
    used, expected = Counter(), []
    for row, its_shares in zip(slots.tolist(), shares.tolist(), strict=True):
        expected.append(all(used[slot] < capacity for slot in row))
        used.update(dict(zip(row, its_shares, strict=True)) if expected[-1] else {})
    assert take_in_turn(slots, shares, capacity, never_stop).tolist() == expected


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_a_probe_hears_why_each_dicycle_was_taken_or_skipped(strategy):
    point, steps = random_point(3), Steps()
    found = routine(strategy, 6).separate(point, steps)
    assert cuts(found.added) == cuts(routine(strategy, 6).separate(point).added)
    assert [step["cut"] for step in steps if "cut" in step] == cuts(found.added)
    assert sum(bool(step.get("died")) for step in steps) == found.violated - found.added_count > 0
    assert sum(step["text"].startswith("Bucket") for step in steps) == 20 * (
        strategy == "most-violated"
    )
