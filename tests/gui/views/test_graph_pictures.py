"""What the pictures of nodes and arcs say, read from their exports."""

from itertools import pairwise

import numpy as np
import pytest

from lopviz.formats import read
from lopviz.gui.debug.candidate import CandidateView
from lopviz.gui.debug.studied_point import StudiedPoint
from lopviz.gui.state.model import Highlight, Model
from lopviz.gui.views.cuts.chosen import CutView
from lopviz.gui.views.digraph.view import DigraphView
from lopviz.gui.views.graph.fractional import GraphView
from lopviz.gui.widgets.theme import LIGHT
from lopviz.polyhedra.cut import Cut, dicycle_arcs
from lopviz.result import Result
from lopviz.separation.stepping import Step
from lopviz.solver.options import Options
from lopviz.solver.run import record
from tests.gui.hands import click, drag, first_round, wheel
from tests.gui.pictures import Drawing, pixel, pixels, point


@pytest.fixture
def show(qtbot):
    def show(view, size=(640, 560)):
        qtbot.addWidget(view)
        view.resize(*size)
        view.show()
        return view

    return show


@pytest.fixture(scope="module")
def imports():
    return record(read("example:imports"), Options(preset="paper"))


def model_at(trace, cursor):
    model = Model(trace)
    model.set_cursor(first_round(trace, cursor) if isinstance(cursor, str) else cursor % len(trace))
    return model


def named(model, arcs):
    labels = model.problem.labels
    return [(labels[tail], labels[head]) for tail, head in arcs]


def coloured(drawing, colour):
    """The arcs in this colour, but for those that are half transparent."""
    arcs = drawing.arcs().items()
    return {arc for arc, a in arcs if a.colour == colour.name() and a.shaft.opacity > 0.5}


def lit(drawing, colour):
    return {node.text for node in drawing.nodes() if node.fill == colour.name()} - {""}


def figure_on(drawing, arrow):
    """The texts that stand on an arrow."""
    return [text.text for text in drawing.texts if arrow.shaft.distance(text.at) < 2]


@pytest.mark.parametrize("view_class", [GraphView, CutView])
@pytest.mark.parametrize("family", ["dicycle", "ladder", "fence"])
def test_a_cut_is_lit_with_its_arrows_solid_only_for_1(show, example_run, view_class, family):
    model = model_at(example_run, family)
    cut, colour = model.selection.cut, LIGHT.family(family)
    drawing = Drawing.of(show(view_class(model)))
    assert coloured(drawing, colour) == set(named(model, cut.arcs))
    assert lit(drawing, colour) == {model.problem.labels[node] for node in cut.nodes}
    for arc, x in zip(named(model, cut.arcs), cut.values(model.point), strict=True):
        assert drawing.arcs()[arc].style == ("solid" if x == 1 else "dashed")


def test_each_arc_of_a_cut_carries_its_value_and_the_sum_stands_below(show, example_run):
    model = model_at(example_run, "fence")
    cut, drawing = model.selection.cut, Drawing.of(show(CutView(model)))
    for arc, x in zip(named(model, cut.arcs), cut.values(model.point), strict=True):
        assert f"{round(x, 2):g}" in figure_on(drawing, drawing.arcs()[arc])
    assert any(f"{cut.lhs(model.point):g} > 7" in words for words in drawing.words)


@pytest.mark.parametrize("view_class", [GraphView, CutView])
def test_a_lit_dicycle_of_a_ladder_alone_keeps_the_full_colour(show, example_run, view_class):
    model = model_at(example_run, "ladder")
    view = show(view_class(model))
    for k, dicycle in enumerate(model.selection.cut.ring):
        model.select(dicycle=k)
        assert coloured(Drawing.of(view), LIGHT.ladder) == set(named(model, dicycle_arcs(dicycle)))


def test_the_fractional_pairs_are_edges_and_stronger_near_a_half(show, example_run):
    model = model_at(example_run, "fence")
    model.select(cut=None)
    edges, x, labels = (
        Drawing.of(show(GraphView(model))).edges(),
        model.point.x,
        "ABCDEFGHIJKLMNOPQRST",
    )
    off = {
        frozenset((labels[i], labels[j])): abs(x[i, j] - 0.5)
        for i, j in np.argwhere((x > 1e-6) & (x < 1 - 1e-6))
    }
    assert edges.keys() == off.keys()
    opacities = [edges[pair].opacity for pair in sorted(off, key=off.get)]
    assert opacities == sorted(opacities, reverse=True) and opacities[0] > opacities[-1]


def test_the_last_round_runs_clockwise_in_order_with_red_arcs_against_it(show, example_run):
    model = model_at(example_run, -1)
    drawing, order = Drawing.of(show(GraphView(model))), list(Result(example_run).order)
    assert coloured(drawing, LIGHT.best) == set(pairwise(order))
    against = coloured(drawing, LIGHT.backward)
    assert len(against) == 12
    assert all(order.index(tail) > order.index(head) for tail, head in against)
    places = np.array([drawing.node(label).at for label in order])
    turns = np.angle((places - places.mean()) * 1j * np.exp(0.01j)) % (2 * np.pi)
    assert (np.diff(turns) > 0).all()


def test_a_branching_shows_both_ways_with_their_values(show, example_run):
    index = next(k for k, event in enumerate(example_run.rounds) if event.children)
    model = model_at(example_run, index)
    arc = model.round.children[0].arc
    drawing = Drawing.of(show(CutView(model)))
    for way in (arc, arc[::-1]):
        arrow = drawing.arcs()[named(model, [way])[0]]
        assert figure_on(drawing, arrow) == [f"{round(model.point.x[way], 2):g}"]
    assert coloured(Drawing.of(show(GraphView(model))), LIGHT.ink) == set(named(model, [arc]))


@pytest.mark.parametrize("view_class", [GraphView, CutView])
def test_a_click_chooses_the_node_or_arc_that_is_seen_there(show, example_run, view_class):
    model = model_at(example_run, "dicycle")
    view = show(view_class(model))
    arc = model.selection.cut.arcs[1]
    ((tail, head),) = named(model, [arc])
    shaft = Drawing.of(view).arcs()[tail, head].shaft.points
    click(view, point((shaft[len(shaft) // 2] + shaft[(len(shaft) - 1) // 2]) / 2))
    assert model.selection.pair == arc
    click(view, point(Drawing.of(view).node(head).at))
    assert (model.selection.node, model.selection.pair) == (arc[1], None)
    drawing = Drawing.of(view)
    rings = [s for s in drawing.shapes if s.rounded and s.stroke == LIGHT.ink.name()]
    assert [drawing.text_near(ring.at).text for ring in rings] == [head]


@pytest.mark.parametrize("view_class", [GraphView, DigraphView])
def test_the_wheel_zooms_about_the_pointer_and_a_drag_pans(show, example_run, imports, view_class):
    model = model_at(example_run if view_class is GraphView else imports, 0)
    model.select(cut=None)
    view, (first, second) = show(view_class(model)), model.problem.labels[:2]

    def places():
        drawing = Drawing.of(view)
        return np.array([drawing.node(first).at, drawing.node(second).at])

    before = places()
    wheel(view, point(before[0]), 3)
    zoomed = places()
    assert abs(zoomed[0] - before[0]) < 16
    assert abs(np.diff(zoomed)[0] / np.diff(before)[0]) == pytest.approx(1.25**3, rel=0.05)
    towards = complex(*np.sign([before[0].real - 320, before[0].imag - 270])) * -12
    drag(view, point(20 + 20j), point(20 + 20j + towards))
    assert places() - zoomed == pytest.approx([towards] * 2, abs=0.5)
    wheel(view, point(300 + 300j), -9)
    assert places() == pytest.approx(before, abs=0.5)


def test_the_screen_shows_what_the_export_does(show, example_run):
    view = show(GraphView(model_at(example_run, "dicycle")))
    drawing = Drawing.of(view)
    for _ in range(3):  # the third picture comes from kept pixels
        image = pixels(view)
    for node in drawing.nodes():
        assert pixel(image, node.at + 0.4j * node.shape.size.imag) == node.fill
    for arc in coloured(drawing, LIGHT.dicycle):
        arrow = drawing.arcs()[arc]
        assert pixel(image, arrow.shaft.points[-1]) == LIGHT.dicycle.name()


def test_a_digraph_has_just_its_own_arcs_each_in_the_style_of_its_value(show, imports):
    given, styles = imports.problem.arcs, set()
    view = show(DigraphView(model := Model(imports)))
    for index in range(len(imports) - 1):
        model.set_cursor(index)
        model.select(cut=None)
        drawing = Drawing.of(view)
        arcs, own = drawing.arcs(), named(model, zip(given.tails, given.heads, strict=True))
        assert arcs.keys() == set(own)
        for arc, x in zip(own, model.point.at(given.tails, given.heads), strict=True):
            if not np.isnan(x):
                assert arcs[arc].style == {0: "dotted", 1: "solid"}.get(round(x, 6), "dashed")
                styles.add(arcs[arc].style)
            if 0.01 < x < 0.99 and abs(arcs[arc].tip - arcs[arc].tail) > 70:
                assert f"{round(x, 2):g}" in figure_on(drawing, arcs[arc])
    assert styles == {"solid", "dashed", "dotted"}


def test_a_digraph_lights_the_chosen_dicycle(show, imports):
    model = Model(imports)
    drawing, cut = Drawing.of(show(DigraphView(model))), model.selection.cut
    assert coloured(drawing, LIGHT.dicycle) == set(named(model, cut.arcs))
    assert lit(drawing, LIGHT.dicycle) == {model.problem.labels[node] for node in cut.nodes}


def test_in_layers_the_feedback_arcs_are_red_and_alone_point_back(show, imports):
    drawing = Drawing.of(show(DigraphView(model_at(imports, -1)), (560, 760)))
    feedback = set(Result(imports).feedback_arcs)
    assert coloured(drawing, LIGHT.backward) == feedback
    assert len(drawing.arcs()) == len(imports.problem.arcs)
    assert {arc for arc, a in drawing.arcs().items() if a.tip.imag < a.tail.imag} == feedback


def test_a_step_of_the_debugger_is_lit_in_the_graph_and_drawn_alone(show, example_run, qtbot):
    model = model_at(example_run, "fence")
    x = model.point.x
    i, j = map(int, np.argwhere((x > 0.1) & (x < 0.4))[0])
    k = int(np.flatnonzero(x[j] == 1)[0])
    step = Step(0, "", (i, j, k), [(i, j), (j, k)])
    candidate = CandidateView(StudiedPoint(model, model))
    candidate.show_step(step)
    model.set_highlight(Highlight(step.nodes, step.arcs))
    first, second = named(model, step.arcs)
    for view in (candidate, GraphView(model)):
        drawing = Drawing.of(show(view))
        assert coloured(drawing, LIGHT.highlight) == {first, second}
        assert lit(drawing, LIGHT.highlight) == {*first, *second}
        assert [drawing.arcs()[arc].style for arc in (first, second)] == ["dashed", "solid"]
        assert f"{round(x[i, j], 2):g}" in drawing.words


def test_a_long_ladder_is_a_strip_with_every_arc_and_its_first_rung_twice(show, example_run):
    ring = [(k, k + 5, (k + 1) % 5, (k + 1) % 5 + 5) for k in range(5)]
    arcs = list(dict.fromkeys(arc for dicycle in ring for arc in dicycle_arcs(dicycle)))
    model = model_at(example_run, "fence")
    model.select(cut=Cut(arcs, 12, family="ladder", ring=tuple(ring)))
    drawing = Drawing.of(show(CutView(model), (760, 330)))
    assert coloured(drawing, LIGHT.ladder) == set(named(model, arcs))
    assert len(drawing.arrows()) == len(arcs) + 1
    for arc, words in zip(arcs, named(model, arcs), strict=True):
        assert (drawing.arcs()[words].style == "solid") == (model.point.x[arc] == 1)
