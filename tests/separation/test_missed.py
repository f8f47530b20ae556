import sysconfig
from importlib.metadata import version

import numpy as np
import pytest

from lopviz.formats import read
from lopviz.polyhedra.point import Point
from lopviz.problem import InputError
from lopviz.separation import ladder, missed
from lopviz.separation.catalog import build
from lopviz.separation.missed import audit
from lopviz.separation.routine import Interrupted
from lopviz.solver.run import record
from lopviz.trace.events import Outcome
from lopviz.trace.options import Options
from tests.separation.points import (
    FENCE_ARCS,
    M6_ARCS,
    arc_sets,
    cuts_of,
    m6_vertex,
    random_point,
    vertex_of,
    violated,
    violated_m6,
)


def mixed(point, seed, share=0.1):
    """`point`, moved a little towards an ordering: it still satisfies the 3-dicycles."""
    place = np.random.default_rng(seed).permutation(point.n)
    return Point((1 - share) * point.x + share * (place[:, None] < place))


def points():
    yield from (random_point(seed, 6 + seed % 3) for seed in range(6))
    for seed in range(3):
        for arcs in (M6_ARCS, [arc[::-1] for arc in M6_ARCS], FENCE_ARCS):
            vertex = vertex_of(arcs, seed, n=6 + seed)
            yield from (vertex, mixed(vertex, seed))


def test_the_search_agrees_with_plain_enumeration():
    reasons = set()
    for point in points():
        result = audit(point)
        every = {"ladder": violated_m6(point), "fence": violated(point, FENCE_ARCS, 7)}
        for family, cuts in every.items():
            found = arc_sets(cuts_of(build(family).separate(point)))
            listed = arc_sets(miss.cut for miss in result.misses if miss.cut.family == family)
            assert listed == cuts - found
            assert (result.violated[family], result.missed[family]) == (len(cuts), len(listed))
        reasons |= set(result.reasons)
    assert len(reasons) >= 4


def test_a_miss_names_the_step_that_ruled_it_out():
    x = m6_vertex().x.copy()
    x[0, 2], x[2, 0] = 0.9, 0.1
    (miss,) = (miss for miss in audit(Point(x)).misses if set(miss.cut.arcs) == set(M6_ARCS))
    step = miss.step(Point(x))
    assert step.line == ladder.CHORD
    assert step.sentence("123456") == (
        "The 11 arcs sum to 8.4 > 8, but the heuristic never adds them up: x(1 → 3) is 0.9, so the "
        "4-cycle 1–2–3–4 has a chord."
    )


def test_of_very_many_misses_the_most_violated_are_listed(monkeypatch):
    point = random_point(0, 10)
    every = audit(point)
    monkeypatch.setattr(missed, "MAX_LISTED", 2)
    few = audit(point)
    assert few.missed == every.missed and len(few.misses) == 6
    assert few.misses[0].violation == max(miss.violation for miss in every.misses)


def test_the_limits_are_stated():
    with pytest.raises(InputError, match="at most 25 nodes, not 26"):
        audit(random_point(0, 26))
    with pytest.raises(InputError, match="at most 2,000 fractional pairs"):
        audit(Point.from_pairs(70, np.full(70 * 69 // 2, 0.5)))


def test_the_search_reports_progress_and_can_be_cancelled():
    def progress(done, total):
        assert 0 < done < total
        raise Interrupted

    with pytest.raises(Interrupted):
        audit(m6_vertex(), progress=progress)


def test_the_figures_of_the_round_in_the_manual():
    """docs/debugger.md gives them for the build of HiGHS that broke the LP's ties this way."""
    trace = record(read("example:random-20"), Options(preset="paper"))
    index = [summary.outcome for summary in trace.summaries].index(Outcome.BRANCHED)
    result = audit(trace.point(index))
    assert result.missed["ladder"] == result.violated["ladder"] > 0
    if (version("highspy"), sysconfig.get_platform()) == ("1.16.1", "linux-x86_64"):
        assert (index + 1, trace.rounds[index].fractional) == (25, 81)
        assert result.reasons == {"the 4-cycle has a chord": 22}


def test_odd_cycles_miss_no_point_that_violates_a_small_ladder():
    for seed in range(4):
        point = mixed(vertex_of(M6_ARCS if seed % 2 else FENCE_ARCS, seed, n=8), seed, 0.1)
        assert audit(point).violated.total() and build("odd-cycle").separate(point).added
