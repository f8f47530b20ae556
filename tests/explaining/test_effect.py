from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

import lopviz
from lopviz.explaining import effect as effects
from lopviz.explaining import effort
from lopviz.explaining.effect import effect_of, following_spot
from lopviz.explaining.effort import Basis
from lopviz.explaining.featured import featured_cut
from lopviz.problem import Problem
from lopviz.separation.routine import Interrupted
from lopviz.solver.round_lp import round_lp
from lopviz.solver.run import record
from lopviz.trace.events import Round
from lopviz.trace.options import Options
from lopviz.trace.trace import Trace
from tests.instances import matrix_of
from tests.round_lps import NAMES, PlainLP, run, some_rounds


def near(value):
    return pytest.approx(value, abs=1e-4, rel=1e-9)


@pytest.mark.parametrize("name", NAMES)
def test_the_shadow_agrees_with_independent_solves(name):
    trace, checked = run(name), 0
    for index in some_rounds(trace, 4):
        if (effect := effect_of(trace, index, featured_cut(trace, index))) is None:
            continue
        lp, cut, corners = PlainLP(trace, index), effect.cut, effect.corners
        frame = effect.frame(following_spot(trace, index, cut))
        assert effect.value == near(lp.best())
        for first, second in pairwise([*corners, corners[0]]):
            # The middle of a side is on the rim only if no corner was missed.
            for share in (0, 0.5) if first.sum != second.sum else ():
                at, value = (a + share * (b - a) for a, b in zip(first, second, strict=True))
                if frame.left <= at <= frame.right and value >= frame.bottom:
                    assert value == near(lp.at(cut, at, 1 if second.sum > first.sum else -1))
                    checked += 1
        sums = [spot.sum for spot in corners]
        assert lp.at(cut, max(sums) + 1e-3) is None and lp.at(cut, min(sums) - 1e-3) is None
        if effect.branching:
            left = [value for x in (0, 1) if (value := lp.at(cut, x)) is not None]
        else:
            left = [lp.best(extra=[(lp.terms(cut), cut.rhs)])]
        assert [spot.value for spot in effect.remaining] == near(left)
    assert checked


def test_the_fence_is_its_own_objective_so_its_shadow_is_a_line():
    trace = run("fence")
    effect = effect_of(trace, 2, featured_cut(trace, 2))
    assert effect.cut.family == "fence" and len(effect.corners) == 2
    assert effect.point == near((7.5, 7.5)) and effect.remaining[0] == near((7, 7))
    assert following_spot(trace, 2, effect.cut) == near((7, 7))


@pytest.mark.parametrize("kind", ["tiny", "huge", "negative", "tied", "fractional"])
def test_any_scale_of_weights_has_a_shadow_that_holds_the_point(kind):
    trace = record(Problem.from_matrix(matrix_of(kind, 1, 12)), Options(preset="paper"))
    for index in range(len(trace) - 1):
        if (effect := effect_of(trace, index, featured_cut(trace, index))) is not None:
            top = max(spot.value for spot in effect.corners)
            assert top == pytest.approx(effect.point.value, rel=1e-9)
            assert all(spot.value <= top * (1 + 1e-9 * np.sign(top)) for spot in effect.remaining)


def test_an_estimated_or_huge_lp_says_so(monkeypatch):
    trace = run("random-20 fast")
    index = next(k for k, event in enumerate(trace.rounds) if event.estimated and event.added)
    cut = featured_cut(trace, index)
    effect = effect_of(trace, index, cut)
    assert effect.basis is Basis.SOLVED_HERE and effect.value <= effect.point.value
    for module, limit in ((effects, "MOST_ROWS"), (effort, "SECONDS")):
        with monkeypatch.context() as patch:
            patch.setattr(module, limit, -1)
            bare = effect_of(trace, index, cut)
        assert (bare.basis, bare.corners, bare.point) == (Basis.TOO_LARGE, (), effect.point)


def test_the_work_can_be_stopped():
    def stop():
        raise Interrupted

    with pytest.raises(Interrupted):
        effect_of(run("random-20"), 5, featured_cut(run("random-20"), 5), stop)


def test_a_round_that_closes_a_tree_node_has_no_effect_and_no_next_point():
    trace = run("random-20")
    index = next(k for k, s in enumerate(trace.summaries) if s.outcome == "pruned")
    assert effect_of(trace, index, None) is None
    assert following_spot(trace, index, featured_cut(trace, 0)) is None


def without_notes(trace):
    plain = Trace(trace.problem, trace.solver_options)
    for event in trace.events():
        plain.append(replace(event, strongest=None) if isinstance(event, Round) else event)
    return plain


@pytest.mark.parametrize("way", ["noted", "solved", "guessed"])
def test_the_featured_cut_has_the_most_multiplier_times_violation(way, monkeypatch):
    """Of three separate dicycles, that with the heaviest lightest arc costs the LP most."""
    noted = way == "noted"
    if way != "solved":
        monkeypatch.setattr("lopviz.explaining.featured._QUICK_ROWS", 0)
    arcs = [(0, 1, 3), (1, 2, 9), (2, 0, 8), (3, 4, 7), (4, 5, 7), (5, 3, 7), (6, 7, 1)]
    arcs += [(7, 8, 2), (8, 6, 2)]
    problem = Problem.from_arcs(list("abcdefghi"), *zip(*arcs, strict=True))
    trace = record(problem, Options(preset="paper", formulation="pairs"))
    assert trace.rounds[1].strongest is not None
    assert set(featured_cut(trace if noted else without_notes(trace), 0).nodes) == {3, 4, 5}


@pytest.mark.parametrize("name", ["random-20", "paper", "steered", "imports"])
def test_the_featured_cut_is_one_of_the_rounds_and_binds_in_the_next_lp(name):
    trace = run(name)
    for index in range(len(trace) - 1):
        cut, added = featured_cut(trace, index), trace.rounds[index].added
        assert cut in [each for batch in added for each in batch] if added else cut is None
        if added and trace.rounds[index + 1].lp_value < trace.rounds[index].lp_value - 1e-6:
            assert cut.violation(trace.point(index + 1)) == pytest.approx(0, abs=1e-5)


def test_on_a_real_table_the_featured_cut_does_far_more_than_the_most_violated(shared):
    from lopviz.formats import read

    trace = record(read(shared / "lolib/IO/be75np"), Options(preset="paper"))

    def alone(cut):
        effect = effect_of(trace, 0, cut)
        return effect.value - effect.remaining[0].value

    first_of_the_most_violated = alone(trace.rounds[0].added[0][0])
    assert alone(featured_cut(trace, 0)) > 100 * first_of_the_most_violated
    assert alone(featured_cut(without_notes(trace), 0)) > 100 * first_of_the_most_violated


def test_rebuilding_an_lp_can_be_cancelled():
    """Work that could not be cancelled piled up while the user scrubbed through a long run."""

    def cancelled():
        raise Interrupted

    trace = lopviz.solve("example:m6", preset="paper").trace
    with pytest.raises(Interrupted):
        round_lp(trace, 1, cancelled)
