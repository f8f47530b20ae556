import threading
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, permutations
from types import SimpleNamespace

import numpy as np
import pytest

from lopviz import Cut
from lopviz.files import resource
from lopviz.polyhedra.point import Point
from lopviz.polyhedra.shapes import fence
from lopviz.separation.custom import SeparatorError, load
from lopviz.separation.routine import Interrupted
from tests import oracle
from tests.separation.points import (
    FENCE_ARCS,
    Recorder,
    cuts_of,
    fence_vertex,
    point_with,
    random_point,
)

GOOD = Cut(FENCE_ARCS, 7)
PICKETS = {arc[::-1] for arc in FENCE_ARCS[3:]}


def offered(*cuts, point=None):
    return load(lambda point, probe: cuts).separate(point or fence_vertex())


def test_only_valid_violated_cuts_are_added_and_each_once():
    slack, invalid = Cut([(0, 1), (1, 2), (2, 0)], 2), Cut(FENCE_ARCS, 6)
    findings = offered(GOOD, slack, invalid, Cut(FENCE_ARCS[::-1], 7), invalid)
    assert cuts_of(findings) == [GOOD]
    (refused,) = findings.rejected
    order = list(refused.witness)
    assert sum(order.index(a) < order.index(b) for a, b in FENCE_ARCS) == 7
    assert refused.reason == "It is invalid: an ordering reaches 7 > 6."


def test_an_invalid_cut_is_refused_even_where_it_is_not_violated():
    assert offered(Cut([(0, 1)], 0.75)).rejected[0].witness == (0, 1)


def test_a_cut_too_large_to_check_is_refused_with_the_reason():
    findings = offered(fence(11).on(range(22)), point=fence_vertex(11))
    assert not findings.added and "too large" in findings.rejected[0].reason


@pytest.mark.parametrize(
    "cut",
    [
        Cut(FENCE_ARCS, 7e-12, [1e-12] * 9),
        Cut(FENCE_ARCS, 7e18, [1e18] * 9),
        Cut([*FENCE_ARCS, *FENCE_ARCS], 14),
        Cut([*FENCE_ARCS, (0, 1), (1, 0)], 8),
        Cut([arc[::-1] for arc in FENCE_ARCS], -2, [-1] * 9),
    ],
)
def test_a_cut_reaches_the_lp_in_a_form_that_it_can_take(cut):
    (row,) = cuts_of(offered(cut))
    assert len({frozenset(arc) for arc in row.arcs}) == len(row.arcs) == 9
    assert all(0.5 <= abs(c) <= 2 for c in row.coefficients)
    assert oracle.is_valid(row) and row.violation(fence_vertex()) >= 0.5


def test_a_family_of_ones_own_is_kept_but_ours_cannot_be_claimed():
    families = [offered(Cut(FENCE_ARCS, 7, family=f)).added[0].family for f in ("mine", "dicycle")]
    assert families == ["mine", "custom"]


def test_writing_to_the_point_changes_no_verdict():
    def meddling(point, probe):
        point.x[:] = 1
        yield Cut([(0, 1), (1, 2), (2, 0)], 2)

    assert not load(meddling).separate(fence_vertex()).added


@pytest.mark.parametrize(
    "body, said",
    [
        ("yield 1 / 0", "failed in line 3: ZeroDivisionError: division by zero."),
        ("sys.exit(3)", "failed in line 3: SystemExit: 3."),
        ("yield (0, 1)", "must yield lopviz.Cut, not tuple"),
        ("yield lopviz.Cut([(0, 6)], 1)", "has the arc (0, 6)"),
        ("yield lopviz.Cut([(0, -1)], 1)", "has the arc (0, -1)"),
        ("yield lopviz.Cut([(2, 2)], 1)", "has the arc (2, 2)"),
        ("yield lopviz.Cut([(0, 1)], float('nan'))", "not finite"),
        ("probe.step('x', nodes=[99])", "failed in line 3: ValueError: a step names the node 99"),
        ("yield (", "failed in line 3: SyntaxError"),
    ],
)
def test_a_fault_in_the_file_is_one_sentence_with_a_traceback(tmp_path, body, said):
    path = tmp_path / "mine.py"
    path.write_text(f"import sys, lopviz\ndef separate(point, probe):\n    {body}\n")
    with pytest.raises(SeparatorError) as caught:
        load(path).separate(fence_vertex())
    assert said in str(caught.value) and "\n" not in str(caught.value)
    assert "custom.py" not in caught.value.traceback
    assert "line 3" not in said or body in caught.value.traceback


def test_a_missing_file_or_function_is_named(tmp_path):
    with pytest.raises(SeparatorError, match=r"Cannot read the separator .*no such file"):
        load(tmp_path / "none.py")
    (tmp_path / "empty.py").touch()
    with pytest.raises(SeparatorError, match="has no function separate"):
        load(tmp_path / "empty.py")


def test_loading_again_sees_an_edit_and_steps_mark_their_source_line(tmp_path):
    path = tmp_path / "mine.py"
    for word in ("öne", "twö"):
        source = f"def separate(point, probe):\r\n    probe.step('{word}', nodes=[0, 1])\r\n"
        path.write_bytes(source.encode("utf-8-sig"))
        routine, steps = load(path), Recorder()
        routine.separate(fence_vertex(), steps)
        assert [step.text for step in steps] == [word] and word in routine.pseudocode[steps[0].line]


def test_an_endless_loop_that_never_polls_is_stopped():
    entered, left = threading.Event(), threading.Event()

    def endless(point, probe):
        try:
            entered.set()
            while True:
                pass
        finally:
            left.set()

    def poll():
        if entered.is_set():
            raise Interrupted

    with pytest.raises(Interrupted):
        load(endless).separate(fence_vertex(), poll=poll)
    assert left.wait(5)


def test_the_example_finds_the_wheel_and_offers_nothing_invalid():
    routine = load(resource("separators", "wheels.py"))
    wheel = [*FENCE_ARCS, *((a, 6) for a in range(3)), *((6, b) for b in range(3, 6))]
    point = point_with(7, FENCE_ARCS[3:], set(combinations(range(7), 2)) - PICKETS)
    (cut,) = cuts_of(routine.separate(point))
    assert (set(cut.arcs), cut.family) == (set(wheel), "wheel")
    assert np.isclose(cut.lhs(point), 10.5)
    assert not routine.separate(random_point(0, 14, 0.7), Recorder()).rejected


@pytest.mark.parametrize(
    "cut",
    [
        Cut([(0, 1), (1, 0), (0, 3)], 1e17, [1e17, 1e17, 1]),
        Cut([(0, 1), (1, 0), (0, 3)], 1e15, [1e15, 1e15, 0.5]),
        Cut([(0, 1), (0, 1), (0, 3)], 0, [1e15, -1e15, 0.5]),
        Cut([(0, 3), (0, 3), (0, 3)], 0, [1e17, 1, -1e17]),
        Cut([(0, 3)], 0, [5e-324]),
        Cut([(0, 3)], -1e100, [1e-300]),
        Cut([(0, 3)], 1 - 1e-16),
        Cut([(0, 3)], -1e-300, [0]),
    ],
)
def test_rounding_hides_no_invalid_cut(cut):
    findings = offered(cut)
    (refused,) = findings.rejected
    assert not findings.added and exact_sum(cut, refused.witness) > cut.rhs


def exact_sum(cut, order):
    terms = zip(cut.arcs, cut.coefficients, strict=True)
    return sum(Fraction(c) for (a, b), c in terms if order.index(a) < order.index(b))


def test_a_vast_right_hand_side_is_just_not_violated():
    findings = offered(Cut([(0, 3)], 1e100, [1e-300]))
    assert not findings.added and not findings.rejected


def test_every_row_that_reaches_the_lp_holds_for_every_ordering():
    rng, orders, added = np.random.default_rng(5), list(permutations(range(4))), 0
    arcs = list(permutations(range(4), 2))
    for _ in range(600):
        scale = rng.choice([5e-324, 1e-200, 0.1, 1, 1e20])
        chosen = [(0, 1), (1, 2), (2, 0), *(arcs[k] for k in rng.integers(12, size=3))]
        chosen += [chosen[-1], chosen[-1][::-1]]
        large = scale * rng.choice([0, 1, 1e15, -1e15, 1e17])
        cut = Cut(chosen, 0, [*(scale * rng.integers(-1, 4, 6)), large, large])
        most = float(max(exact_sum(cut, order) for order in orders))
        cut = replace(cut, rhs=most - scale * rng.choice([0, 0, 1e-9, 0.5, 1]))
        for row in cuts_of(offered(cut, point=Point.from_pairs(4, [1, 0, 1, 1, 0, 1]))):
            added += 1
            assert max(exact_sum(row, order) for order in orders) <= row.rhs + 1e-12
    assert added > 20


@pytest.mark.parametrize("inside", ["poll", "probe"])
def test_a_stop_never_strikes_inside_our_own_code(inside):
    """There it could leave a lock taken, which froze the debugger."""
    caller, entered, stopped, left = threading.get_ident(), *(threading.Event() for _ in "abc")

    def ours(*_, **__):
        entered.set()
        stopped.wait(10)
        for _ in range(2_000_000):  # long enough for the other thread to have its turn
            pass
        left.set()

    def poll():
        if threading.get_ident() != caller:
            return ours() if inside == "poll" else None
        if entered.is_set():
            stopped.set()
            raise Interrupted
        return None

    def separate(point, probe):
        while True:
            probe.step("again")

    point = Point.from_pairs(3, np.full(3, 0.5))
    with pytest.raises(Interrupted):
        load(separate).separate(point, SimpleNamespace(step=ours), poll)
    assert left.is_set()
