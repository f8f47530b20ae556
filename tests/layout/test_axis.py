from itertools import pairwise

import numpy as np
import pytest

from lopviz.layout.axis import Axis, Stretch, ticks
from lopviz.layout.bounds import gap_axis
from lopviz.layout.ranks import by_movement, name_places


def read(label):
    return float(label.replace(",", "").replace("−", "-"))


def test_ticks_are_true_round_and_apart_at_any_size():
    rng = np.random.default_rng(0)
    for _ in range(1_000):
        span, most = 10 ** rng.uniform(-12, 15), int(rng.integers(3, 12))
        low = span * rng.choice([0, -0.4, 1, -30, 1e5]) * rng.random()
        axis = Axis(low, low + span)
        values, labels = zip(*ticks(axis, most), strict=True)
        assert 2 <= len(values) <= max(most, 6) * 1.5 + 1
        assert axis.shares(list(map(read, labels))) == pytest.approx(axis.shares(values), abs=1e-6)
        steps = np.diff(values)
        assert steps == pytest.approx(steps[0], rel=1e-6)
        assert f"{steps[0]:.3e}"[:5] in ("1.000", "2.000", "5.000")
        wide = axis.widened(most)
        found = ticks(wide, most)
        assert wide.low <= axis.low < axis.high <= wide.high
        assert wide.shares([found[0][0], found[-1][0]]) == pytest.approx([0, 1], abs=1e-6)


@pytest.mark.parametrize("value", [0, -5, 77.52, 1e17])
def test_a_single_value_gets_an_axis(value):
    assert len(ticks(Axis(value, value).widened(3), 3)) > 1


def test_a_count_has_whole_ticks_and_a_marked_value_displaces_a_round_one():
    assert ticks(Axis(0.5, 2.5, whole=True), 10) == ((1, "1"), (2, "2"))
    assert [label for _, label in ticks(Axis(0, 44, marked=(21.5,), unit=" s"), 4)] == [
        f"{each} s" for each in (0, 10, 21.5, 30, 40)
    ]


def test_a_stretch_far_from_its_pivot_is_a_log_scale():
    axis = Axis(1, 1_000, stretch=Stretch(0, 1e-3))
    assert axis.shares([10, 100]) == pytest.approx([1 / 3, 2 / 3], abs=1e-5)
    assert axis.value(2 / 3) == pytest.approx(100, rel=1e-5)


@pytest.mark.parametrize("size", [1e-9, 1, 1e9])
def test_the_last_of_the_gap_can_be_seen_and_the_ticks_are_true(size):
    bound = np.array([742_630, 720_000, 717_100, 717_017, 717_000, 716_994]) * size
    best = np.array([600_000, *[716_994] * 5]) * size
    axis = gap_axis(bound, bound, best)
    heights = axis.shares(bound)
    assert heights[-2] - heights[-1] > 0.08
    assert 0 < axis.shares(best[0]) < heights[-1] < 0.4 < heights[0] < 1
    assert axis.value(float(axis.shares(best[0]))) == pytest.approx(best[0])
    found = ticks(axis, 5)
    assert len(found) >= 4
    for value, label in found:
        assert axis.shares(read(label)) == pytest.approx(axis.shares(value), abs=0.01)


def test_those_that_move_most_come_first_and_a_missing_place_is_no_move():
    nodes, spread = by_movement(np.array([[0, 1, 2, 3], [2, -1, 1, -1], [1, 1, 5, -1]]))
    assert (nodes.tolist(), spread.tolist()) == ([2, 0, 1], [4, 2, 0])


def test_names_never_overlap_nor_leave_the_chart():
    strong = [0, 1, 2, 37, 38, 39]
    named = name_places({node: node for node in range(40)}, strong, 3, 39.5)
    assert set(strong) < set(named) and max(named.values()) <= 39.5
    assert all(second - first >= 3 for first, second in pairwise(sorted(named.values())))


def test_an_lp_value_above_the_bound_is_on_the_axis():
    lp_value, bound = np.array([120, np.nan, 150]), np.full(3, 120.0)
    assert gap_axis(lp_value, bound, np.full(3, 100.0)).shares(150) < 1
