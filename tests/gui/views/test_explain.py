"""What the four explaining pictures say, read from their exported drawings."""

import threading
from itertools import combinations

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from lopviz.explaining.places import places_of
from lopviz.gui.export.run import render
from lopviz.gui.state.model import Model
from lopviz.gui.views.explain import effect as effect_module
from lopviz.gui.views.pane import view_class
from lopviz.gui.widgets.theme import LIGHT
from lopviz.polyhedra.cut import Cut, dicycle_arcs
from lopviz.text import number
from lopviz.trace.beats import Beat
from lopviz.trace.trace import Trace
from tests.gui.hands import first_round
from tests.gui.pictures import Drawing, point
from tests.gui.scales import Scale, figure, heights_at, lines_of
from tests.round_lps import PlainLP, run

RED, INK, BLUE = LIGHT.backward.name(), LIGHT.ink.name(), LIGHT.forward.name()
VIEWS = ("effect", "why", "lp", "places")


@pytest.fixture
def shown(qtbot):
    def show(name, trace, index, size=(335, 245)):
        model = Model()
        model.set_trace(trace, index)
        qtbot.addWidget(view := view_class(name, trace)(model))
        view.resize(*size)
        view.show()
        qtbot.waitUntil(lambda: view.ready)
        return view

    return show


def said(view):
    return " ".join(Drawing.of(view).words).replace("\N{NBSP}", " ")


def click(view, at):
    QTest.mouseClick(view, Qt.MouseButton.LeftButton, pos=point(at).toPoint())


def scales(drawing):
    return Scale.across(drawing.texts), Scale.up(drawing.texts)


def dots(drawing, fill, stroke):
    return [s.at for s in drawing.shapes if s.rounded and (s.fill, s.stroke) == (fill, stroke)]


def test_the_point_the_limit_and_the_next_lp_stand_where_the_axes_say(shown):
    trace = run("random-20")
    index = first_round(trace, "ladder")
    view = shown("effect", trace, index, (460, 390))
    cut, drawing, lp = view.model.selection.cut, Drawing.of(view), PlainLP(trace, index)
    across, up = scales(drawing)

    def place(at, value):
        return pytest.approx(complex(across.place(at), up.place(value)), abs=1.5)

    now, following = trace.rounds[index].lp_value, trace.rounds[index + 1].lp_value
    alone, orange = lp.best(extra=[(lp.terms(cut), cut.rhs)]), LIGHT.ladder.name()
    assert dots(drawing, "#ffffff", INK) == [place(cut.lhs(trace.point(index)), now)]
    assert dots(drawing, INK, INK) == [place(cut.lhs(trace.point(index + 1)), following)]
    assert dots(drawing, orange, orange) == [place(8, alone)]
    (knife,) = drawing.lines(orange)
    assert knife.size.real == 0 and knife.at.real == pytest.approx(across.place(8), abs=1)
    rim = min(heights_at(drawing.lines(BLUE), across.place(7.9)))
    assert rim == pytest.approx(up.place(lp.at(cut, 7.9)), abs=1.5)
    assert drawing.text("still allowed").at.real < knife.at.real < drawing.text("cut off:").at.real
    assert f"alone lowers the LP's value by {number(now - alone, 3, 1)};" in said(view)
    assert f"together, by {number(now - following, 3, 1)}." in said(view)


def test_the_point_falls_only_as_the_lp_is_solved_again(shown):
    view = shown("effect", run("fence"), 2)
    view.model.set_beat(Beat.POINT)
    assert "cut off" not in said(view) and "round 4" not in said(view)
    heights = []
    for solved in (0.05, 0.5, 1):
        view.model.set_beat(Beat.SOLVE, solved)
        (dot,) = dots(Drawing.of(view), INK, INK)
        heights.append(dot.imag)
        assert ("round 4: 7" in said(view)) == (solved == 1)
    up = scales(Drawing.of(view))[1]
    assert heights == sorted(heights) and heights[::2] == pytest.approx(up.place([7.5, 7]), abs=3)


def test_a_branching_leaves_two_edges(shown):
    trace = run("random-20")
    index = next(k for k, event in enumerate(trace.rounds) if event.children)
    view = shown("effect", trace, index)
    drawing, lp = Drawing.of(view), PlainLP(trace, index)
    across, up = scales(drawing)
    arc = trace.rounds[index].children[0].arc
    tops = [complex(across.place(x), up.place(lp.at(Cut([arc], 1), x))) for x in (0, 1)]
    edges = [line.box[0] for line in drawing.lines(BLUE) if line.width > 4]
    assert edges == pytest.approx(tops, abs=1.5) and view.title == "What branching does"
    assert "“{} before {}”".format(*(trace.problem.labels[v] for v in arc)) in said(view)


def test_an_estimate_and_a_huge_lp_are_called_so(shown, monkeypatch):
    trace = run("random-20 fast")
    index = next(k for k, event in enumerate(trace.rounds) if event.estimated and event.added)
    assert "dots are estimates" in said(shown("effect", trace, index))
    monkeypatch.setattr("lopviz.explaining.effect.MOST_ROWS", 0)
    assert "too large for its shadow" in said(shown("effect", trace, index))


def test_work_is_done_in_a_thread_kept_and_dropped_when_stale(shown, qtbot, monkeypatch):
    view, real = shown("effect", run("random-20"), 0), effect_module.effect_of
    asked, gate = [], threading.Event()

    def slow(trace, index, *rest):
        asked.append((index, threading.current_thread() is threading.main_thread()))
        gate.wait(10)
        return real(trace, index, *rest)

    monkeypatch.setattr(effect_module, "effect_of", slow)
    for index in (1, 2):
        view.model.set_cursor(index)
    assert not view.ready
    gate.set()
    qtbot.waitUntil(lambda: view.ready)
    assert view.result.event is view.model.round
    view.model.set_cursor(0)
    assert view.ready and sorted(asked) == [(1, False), (2, False)]


def test_the_next_rounds_shadow_is_ready_when_it_is_reached(shown, qtbot):
    trace = run("random-20")
    view = shown("effect", trace, 2)
    qtbot.waitUntil(lambda: any(found.index == 3 for found, _ in view._pictures))
    view.model.set_cursor(3)
    assert view.ready
    fresh = shown("effect", trace, 3)
    fresh.grab()
    assert view.grab().toImage() == fresh.grab().toImage()


def test_in_a_live_run_the_next_point_arrives_and_the_cut_stays(shown, qtbot):
    whole = run("random-20")
    view = shown("effect", whole.before(4), 3)
    cut = view.model.selection.cut
    assert "round 5:" not in said(view)
    view.model.extend([whole.rounds[4]])
    qtbot.waitUntil(lambda: view.ready)
    assert "round 5:" in said(view) and view.model.selection.cut == cut


def test_the_ring_is_built_up_and_its_red_arcs_break_every_dicycle(shown):
    trace = run("random-20")
    view = shown("why", trace, first_round(trace, "ladder"))
    cut, labels = view.model.selection.cut, trace.problem.labels
    assert view.title == "Why the limit is 8" and "3 must go: 11 − 3 = 8" in said(view)

    def broken():
        names = [t.text[2:] for t in Drawing.of(view).texts if t.colour == RED]
        gone = {tuple(map(labels.index, name.split("→"))) for name in names}
        return len(gone), sum(bool(gone & set(dicycle_arcs(each))) for each in cut.ring)

    drawing = Drawing.of(view)

    def node(at):
        return labels.index(
            min((t for t in drawing.texts if t.text in labels), key=lambda t: abs(t.at - at)).text
        )

    arrows = sorted((node(arrow.tail), node(arrow.tip)) for arrow in drawing.arrows())
    assert arrows == sorted(arc for each in cut.ring for arc in dicycle_arcs(each))
    assert broken() == (3, 5)
    click(view, drawing.text("‹").at)
    assert broken() == (2, 4) and "still whole" in said(view)
    view.model.set_beat(Beat.CUT, 0.1)
    assert broken() == (0, 0) and "11 arcs form these 5 dicycles" in said(view)
    click(view, max(drawing.shapes, key=lambda s: (s.rounded, round(s.size.real), -s.at.imag)).at)
    assert view.model.selection.dicycle == 0


def test_each_case_of_the_fence_crosses_out_as_many_arcs_as_it_says(shown):
    view = shown("why", run("fence"), 2)
    drawing = Drawing.of(view)
    verdicts = [text for text in drawing.texts if text.text.endswith("arcs go")]
    red = [arrow.shaft.at.real for arrow in drawing.arrows() if arrow.colour == RED]
    crossed = [sum(abs(x - verdict.at.real) < 50 for x in red) for verdict in verdicts]
    assert crossed == [int(verdict.text[0]) for verdict in verdicts] == [2, 2, 3]
    assert "9 − 2 = 7" in said(view) and "keeps 7.5" in said(view)


def test_in_each_ordering_of_a_dicycle_the_red_arc_points_back(shown):
    arrows = Drawing.of(shown("why", run("random-20"), 0)).arrows()
    red = [arrow for arrow in arrows if arrow.colour == RED]
    assert len(red) == 3 and all(arrow.tip.real < arrow.tail.real for arrow in red)


def test_any_other_cut_gets_the_ordering_that_reaches_its_limit(shown, qtbot):
    view = shown("why", run("random-20"), 0)
    view.model.select(cut=Cut([(0, 1), (1, 2), (2, 0), (2, 3), (3, 0)], 7, [1, 2, 2, 1, 2]))
    qtbot.waitUntil(lambda: view.ready)
    arcs = Drawing.of(view).arcs()
    assert [arc for arc, arrow in arcs.items() if arrow.colour == RED] == [("A", "B")]
    assert "7: that is the limit" in said(view)


def account(view):
    """The lines that end in a figure, each as its words, that figure, and its place."""
    lines = [line for line in lines_of(Drawing.of(view)) if len(line) == 2]
    read = [(a.text, figure(b.text.removeprefix("≤ ")), a.at) for a, b in lines]
    return [line for line in read if line[1] is not None]


@pytest.mark.parametrize(
    "name, index", [("fence", 2), ("random-20", 9), ("random-20", 25), ("imports", 1)]
)
def test_the_figures_on_screen_add_up_to_the_bound(shown, name, index):
    *terms, (words, bound, _) = account(shown("lp", run(name), index))
    assert "bound" in words.lower() and len(terms) > 2
    assert sum(amount for _, amount, _ in terms) == pytest.approx(bound, abs=0.03)
    assert bound == pytest.approx(run(name).rounds[index].lp_value, abs=0.01)


def test_a_click_on_a_row_chooses_its_cut_on_the_page_and_in_the_table(shown):
    trace = run("random-20")
    view = shown("lp", trace, 9)
    words, _, at = account(view)[1]
    click(view, at)
    cut = view.model.selection.cut
    assert words.endswith(
        (" → " if len(cut.nodes) == 3 else ", ").join(trace.problem.labels[v] for v in cut.nodes)
    )
    click(view, Drawing.of(view).text(f"{trace.rounds[9].rows} cuts").at)
    table = view.table
    assert table.isVisible() and table.model().rowCount() == trace.rounds[9].rows
    cell = table.visualRect(table.model().index(2, 0)).center()
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=cell)
    other = view.model.selection.cut
    assert other != cut and other.violation(trace.point(9)) == pytest.approx(0, abs=1e-5)


def test_the_last_round_says_why_it_is_optimal(shown, qtbot):
    view = shown("lp", run("fence"), -1)
    assert view.title == "Why it is optimal" and "so it is optimal" in said(view)
    assert [amount for _, amount, _ in account(view)] == [9, -2, 7, 7]

    trace = run("random-20")
    view = shown("lp", trace, -1)
    root, *leaves, bound, best = account(view)
    assert len(leaves) == (len(trace.tree) + 1) // 2
    assert root[1] > bound[1] == best[1] == max(leaf[1] for leaf in leaves)
    click(view, leaves[-1][2])
    qtbot.waitUntil(lambda: view.ready)
    assert view.model.round.lp_value == pytest.approx(leaves[-1][1], abs=0.01)
    assert "optimal" not in view.title + said(view)

    *terms, bound, best = account(shown("lp", run("imports"), -1))
    assert sum(term[1] for term in terms) == bound[1] == best[1] and len(terms) == 3


def test_each_named_bar_spans_the_places_of_its_node(shown):
    trace = run("random-20")
    view = shown("places", trace, 3, (400, 390))
    drawing, places = Drawing.of(view), places_of(trace, 3)
    across = Scale.across(drawing.texts)
    bars = drawing.filled(LIGHT.dicycle.name()) + drawing.filled(LIGHT.best.name())
    for node, label in enumerate(trace.problem.labels):
        level = drawing.text(label).at.imag
        low, high = min(bars, key=lambda bar: abs(bar.at.imag - level)).box
        span = across.place([places.first[node] + 0.5, places.last[node] + 1.5])
        assert (low.real, high.real) == pytest.approx(span, abs=1)
    assert view.note == f"{places.open} pairs open"
    click(view, drawing.text("C").at + 100)
    assert view.model.selection.node == 2


def test_the_places_narrow_to_a_line(shown):
    view = shown("places", run("fence"), 2)
    assert Drawing.of(view).filled(LIGHT.dicycle.name())
    view.model.set_beat(Beat.SOLVE, 1)
    drawing = Drawing.of(view)
    line = np.array([bar.at for bar in drawing.filled(LIGHT.best.name())])
    assert len(line) == 6 and np.corrcoef(line.real, line.imag)[0, 1] > 0.9999
    assert not drawing.filled(LIGHT.dicycle.name()) and view.note == "0 pairs open"


@pytest.mark.parametrize("name", VIEWS)
def test_no_words_overlap_or_are_cut_off_in_a_small_panel(shown, name):
    for trace in map(run, ("fence", "random-20", "random-20 fast", "imports", "own-separator")):
        view = shown(name, trace, 0)
        for index in range(0, len(trace), 1 + len(trace) // 8):
            view.model.set_cursor(index)
            texts = [t for t in Drawing.of(view).texts if t.start.imag == t.end.imag]
            assert texts and all(t.start.real >= 0 and t.end.real <= view.width() for t in texts)
            for a, b in combinations(texts, 2):
                level = abs(a.at.imag - b.at.imag) < 0.42 * (a.size + b.size)
                apart = a.end.real <= b.start.real or b.end.real <= a.start.real
                assert apart or not level, (index, a.text, b.text)


@pytest.mark.parametrize("name", VIEWS)
def test_a_file_gets_the_picture_and_an_empty_run_a_notice(shown, name, tmp_path):
    trace = run("paper")  # saved by the first release
    render(trace, tmp_path / "view.svg", name, 1)
    drawing = Drawing((tmp_path / "view.svg").read_bytes())
    assert len(drawing.shapes) > 8 and not any(words.endswith("…") for words in drawing.words)
    assert said(shown(name, Trace(trace.problem, trace.solver_options), 0)).startswith("Solving")
