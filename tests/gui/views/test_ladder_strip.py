from itertools import pairwise

from lopviz.layout.ladder_strip import cells
from lopviz.separation.catalog import build
from tests.separation.points import cuts_of, random_point


def test_the_strip_holds_each_dicycle_and_closes_with_a_twist():
    cuts = [
        cut
        for seed in range(8)
        for cut in cuts_of(build("odd-cycle").separate(random_point(seed, 12)))
    ]
    strips = [(cut.ring, strip) for cut in cuts if (strip := cells(cut.ring))]
    assert strips
    for ring, strip in strips:
        assert [sorted(cell.upper + cell.lower) for cell in strip] == list(map(sorted, ring))
        for left, right in pairwise(strip):
            assert (left.upper[-1], left.lower[-1]) == (right.upper[0], right.lower[0])
        assert (strip[-1].upper[-1], strip[-1].lower[-1]) == (strip[0].lower[0], strip[0].upper[0])
