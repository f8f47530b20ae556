"""What the pictures of nodes and arcs say, read from their exports."""

from itertools import pairwise

import numpy as np
import pytest

from lopviz.formats import read
from lopviz.gui.canvas.marks import node_tags
from lopviz.gui.debug.candidate import CandidateView
from lopviz.gui.debug.studied_point import StudiedPoint
from lopviz.gui.state.model import Highlight, Model
from lopviz.gui.views.cuts.chosen import CutView
from lopviz.gui.views.digraph.view import DigraphView
from lopviz.gui.views.graph.fractional import GraphView
from lopviz.gui.widgets.theme import LIGHT
from lopviz.polyhedra.cut import Cut, dicycle_arcs
from lopviz.polyhedra.point import Point
from lopviz.polyhedra.shapes import M6
from lopviz.result import Result
from lopviz.separation.stepping import Step
from lopviz.solver.run import record
from lopviz.trace.options import Options
from tests.gui.hands import click, drag, first_round, nodes_of, wheel
from tests.gui.pictures import Drawing, pixel, pixels, places_of, point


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
    assert any(f"{round(cut.lhs(model.point), 2):g} > limit 7" in words for words in drawing.words)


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
    assert not coloured(drawing, LIGHT.best)  # arrows would be taken for the arcs that count
    band = drawing.lines(LIGHT.tint(LIGHT.best, 0.3).name())
    ends = [tuple(drawing.text_near(at).text for at in line.points) for line in band]
    assert ends == list(pairwise(order))
    against = coloured(drawing, LIGHT.backward)
    assert len(against) == 12
    assert all(order.index(tail) > order.index(head) for tail, head in against)
    places = np.array([drawing.node(label).at for label in order])
    turns = np.angle((places - places.mean()) * 1j * np.exp(0.01j)) % (2 * np.pi)
    assert (np.diff(turns) > 0).all()


def test_a_small_instance_shows_the_weights_that_count_and_those_that_are_lost(show):
    trace = record(read("example:six"), Options("paper"))
    labels, weights = trace.problem.labels, trace.problem.matrix
    drawing = Drawing.of(show(GraphView(model_at(trace, -1))))
    for colour, total in ((LIGHT.forward, 60), (LIGHT.backward, 20)):
        arcs = coloured(drawing, colour)
        assert sum(weights[labels.index(i), labels.index(j)] for i, j in arcs) == total
    assert sum(int(word) for word in drawing.words if word.isdigit()) == 80


def test_no_arc_of_a_cut_runs_through_another_node(show, example_run):
    for index in range(8):
        model = model_at(example_run, index)
        drawing = Drawing.of(show(GraphView(model)))
        colour = LIGHT.family(model.selection.cut.family).name()
        arrows = {arc: each for arc, each in drawing.arcs().items() if each.colour == colour}
        assert len(arrows) == len(model.selection.cut.arcs)
        for arc, arrow in arrows.items():
            for node in (drawing.node(label) for label in example_run.problem.labels):
                assert node.text in arc or arrow.shaft.distance(node.at) > node.shape.size.real / 2


def test_a_branching_shows_both_ways_with_their_values(show, example_run, monkeypatch):
    index = next(k for k, event in enumerate(example_run.rounds) if event.children)
    model = model_at(example_run, index)
    arc = model.round.children[0].arc
    uneven = model.point.x.copy()  # at a half, nobody could tell the two values apart
    uneven[arc], uneven[arc[::-1]] = 0.4, 0.6
    monkeypatch.setattr(Model, "point", Point(uneven))
    drawing = Drawing.of(show(CutView(model)))
    for way in (arc, arc[::-1]):
        arrow = drawing.arcs()[named(model, [way])[0]]
        assert figure_on(drawing, arrow) == [f"x = {round(model.point.x[way], 2):g}"]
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
    model.select(dicycle=2)
    drawing = Drawing.of(show(CutView(model), (760, 330)))
    cells = [shape for shape in drawing.shapes if not shape.rounded and not shape.stroke]
    cells = [shape for shape in cells if 60 < shape.size.real < 400 and shape.size.imag > 20]
    darkest = min(cells, key=lambda shape: int(shape.fill[1:], 16))
    corners = {drawing.text_near(at).text for at in darkest.points}
    assert corners == {model.problem.labels[node] for node in ring[2]}


def test_a_fractional_edge_can_be_chosen_and_then_has_its_own_value(show, example_run):
    model = model_at(example_run, "fence")
    model.select(cut=None)
    view, x = show(GraphView(model)), model.point.x
    edges, labels = Drawing.of(view).edges(), model.problem.labels
    uneven = (pair for pair in edges if x[tuple(map(labels.index, pair))] != 0.5)
    spots = [(pair, sum(edges[pair].points) / 2) for pair in uneven]
    pair, at = max(spots, key=lambda s: sorted(e.distance(s[1]) for e in edges.values())[1])
    click(view, point(at))
    assert set(named(model, [model.selection.pair])[0]) == pair
    drawing = Drawing.of(view)
    assert coloured(drawing, LIGHT.ink) == set(named(model, [model.selection.pair]))
    assert f"x = {round(x[model.selection.pair], 2):g}" in drawing.words


def test_a_zoomed_graph_cannot_be_panned_out_of_sight(show, example_run):
    view = show(GraphView(model_at(example_run, 0)))
    wheel(view, point(320 + 270j), 2)
    drag(view, point(3 + 3j), point(630 + 3j))
    leftmost = min(node.at.real for node in Drawing.of(view).nodes())
    assert 0 < leftmost < 80


def test_a_dragged_node_moves_on_the_screen_too(show, example_run):
    view = show(GraphView(model_at(example_run, -1)))
    start = Drawing.of(view).node("A").at
    for _ in range(3):  # so that the nodes are kept as pixels
        pixels(view)
    drag(view, point(start), point(30 + 30j))
    for _ in range(3):
        letters = places_of(pixels(view), LIGHT.ink.name())
        assert np.abs(letters - (30 + 30j)).min() < 8 < np.abs(letters - start).min()


@pytest.mark.parametrize("example", ["us-15", "us-71"])
def test_each_node_has_its_own_name_or_tag_beside_it(show, example):
    model = model_at(record(read(f"example:{example}"), Options()), -1)
    view = show(GraphView(model), (760, 440))
    drawing, places = Drawing.of(view), nodes_of(view)
    for node, label in enumerate(model.problem.labels):
        if example == "us-71":
            if not any(node in arc for arc in view.content.backward):
                continue  # it is a dot
            tag = drawing.text(node_tags(model.problem)[node])
            ends = tag.start, tag.end
        else:
            (name,) = (t for t in drawing.texts if t.text[:14] == label[:14])
            ends = name.start, name.end
        apart = {
            v: min(abs(complex(*at.toTuple()) - end) for end in ends) for v, at in places.items()
        }
        assert min(apart, key=apart.get) == node


def test_a_coefficient_stands_before_its_value(show, example_run):
    model = model_at(example_run, 0)
    arcs = [(0, 1), (1, 2), (2, 0)]
    model.select(cut=Cut(arcs, 5, [1, 3, 1]))
    drawing = Drawing.of(show(CutView(model)))
    assert figure_on(drawing, drawing.arcs()["B", "C"]) == [f"3 × {model.point.x[1, 2]:g}"]


def test_the_weights_stand_on_their_arcs_and_the_key_has_the_arcs_styles(show, imports):
    given, view = imports.problem.arcs, show(DigraphView(model := Model(imports)), (900, 760))
    view.weights.trigger()
    drawing = Drawing.of(view)
    arcs = named(model, zip(given.tails, given.heads, strict=True))
    for arc, weight in zip(arcs, given.weights, strict=True):
        assert f"{weight:g}" in figure_on(drawing, drawing.arcs()[arc])
    samples = {}
    for index in range(len(imports)):
        model.set_cursor(index)
        drawing = Drawing.of(view)
        for words in {"x = 1", "fractional", "x = 0"} & set(drawing.words):
            start = drawing.text(words).start
            samples[words] = min(drawing.arrows(), key=lambda a: abs(a.tip - start)).style
    assert samples == {"x = 1": "solid", "fractional": "dashed", "x = 0": "dotted"}


def test_a_growing_ladder_has_the_pseudocodes_number_by_each_node(show, example_run):
    model = model_at(example_run, "ladder")
    view = CandidateView(StudiedPoint(model, model))
    view.show_step(Step(0, "", (7, 2, 9), [(7, 2)]), "ladder")
    drawing = Drawing.of(show(view))
    for role, tag in zip(M6.roles, "HCJ", strict=False):
        assert abs(drawing.text(f"role {role}").at - drawing.node(tag).at) < 50
