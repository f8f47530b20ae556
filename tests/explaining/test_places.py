from itertools import permutations

import numpy as np
import pytest

from lopviz.explaining.places import places_of
from lopviz.problem import positions
from tests.round_lps import run


@pytest.mark.parametrize("name", ["fence", "random-20 fast", "required"])
def test_a_range_leaves_room_for_just_the_settled_pairs(name):
    trace = run(name)
    n = trace.problem.n
    for index in range(0, len(trace), 2):
        x = trace.point(index).x
        leans = x > 0.5 + 1e-6
        sure = np.zeros((n, n), bool)
        for i, j in permutations(range(n), 2):
            sure[i, j] = x[i, j] >= 0.9 - 1e-6 and not (leans[j] & leans[:, i]).any()
        places = places_of(trace, index)
        assert places.first.tolist() == sure.sum(axis=0).tolist()
        assert places.last.tolist() == (n - 1 - sure.sum(axis=1)).tolist()
        assert places.open == n * (n - 1) // 2 - sure.sum()


@pytest.mark.parametrize("name", ["fence", "imports", "digraph"])
def test_the_ranges_narrow_to_an_optimal_ordering(name):
    trace = run(name)
    first, last = places_of(trace, 0), places_of(trace, len(trace) - 1)
    assert first.open > 0 and first.settled < trace.problem.n
    assert last.open == 0 and last.first.tolist() == last.last.tolist()
    assert last.first.tolist() == positions(last.order).tolist()
    assert trace.problem.value(last.order) == trace.rounds[-1].best
