"""What the branch tree says, read from its export."""

import numpy as np
import pytest

from lopviz.gui.state.model import Model
from lopviz.gui.views.tree.view import TreeView
from lopviz.gui.widgets.theme import LIGHT
from lopviz.trace.events import Outcome
from tests.gui.hands import click, wheel
from tests.gui.pictures import Drawing, point
from tests.long_run import long_run

SHAPES = {Outcome.BRANCHED: "disc", Outcome.INTEGRAL: "diamond", Outcome.PRUNED: "square"}


@pytest.fixture
def tree(qtbot, example_run):
    qtbot.addWidget(view := TreeView(Model(example_run)))
    view.resize(900, 420)
    view.show()
    view.model.set_cursor(len(example_run) - 1)
    return view


def branches(drawing, trace):
    """For each tree node but the root, the upper and lower end of the edge with its words."""
    edges = [line for line in drawing.lines() if len(line.points) == 2]
    labels, ends = trace.problem.labels, {}
    for node in trace.tree[1:]:
        words = drawing.text(" ≺ ".join(labels[v] for v in node.arc))
        edge = min(edges, key=lambda line: line.distance(words.at))
        ends[node.id] = sorted(edge.points, key=np.imag)
    return ends


def mark_at(drawing, at):
    """The name and the colour of the shape that was painted last at a place."""
    shape = [s for s in drawing.shapes if s.fill and abs(s.at - at) < 1][-1]
    if shape.rounded:
        return "ring" if shape.fill == LIGHT.panel.name() else "disc", shape.stroke or shape.fill
    return "square" if shape.box[0] in shape.points else "diamond", shape.fill


def test_each_edge_names_its_branch_and_ends_in_the_shape_of_the_outcome(tree, example_run):
    drawing = Drawing.of(tree)
    ends = branches(drawing, example_run)
    for node in example_run.tree[1:]:
        upper, lower = ends[node.id]
        assert mark_at(drawing, upper)[0] == "disc"
        assert mark_at(drawing, lower)[0] == SHAPES[node.outcome]
        if node.parent:
            assert upper == pytest.approx(ends[node.parent][1])
    assert len({node.outcome for node in example_run.tree}) > 1


def test_the_key_shows_each_shape_beside_its_word(tree):
    drawing = Drawing.of(tree)
    words = {"open": "ring", "branched": "disc", "integral": "diamond", "pruned by bound": "square"}
    for text, shape in words.items():
        assert mark_at(drawing, drawing.text(text).start - 9)[0] == shape
    assert mark_at(drawing, drawing.text("integral").start - 9)[1] == LIGHT.best.name()


def test_nodes_are_open_when_just_made_and_pale_before(tree, example_run):
    ends = branches(Drawing.of(tree), example_run)
    tree.model.set_cursor(example_run.tree[1].opened)
    drawing = Drawing.of(tree)
    assert (
        mark_at(drawing, ends[1][1]) == mark_at(drawing, ends[2][1]) == ("ring", LIGHT.ink.name())
    )
    full = {LIGHT.ink.name(), LIGHT.muted.name(), LIGHT.best.name()}
    assert mark_at(drawing, ends[3][1])[1] not in full


def test_a_click_goes_to_the_node_that_is_seen_there_and_rings_it(tree, example_run):
    click(tree, point(branches(Drawing.of(tree), example_run)[2][1]))
    assert tree.model.round.node == 2
    drawing = Drawing.of(tree)
    widest = max((s for s in drawing.shapes if s.rounded), key=lambda shape: shape.size.real)
    path = [line for line in drawing.lines(LIGHT.ink.name()) if line.width > 2]
    assert [line.points[-1] for line in path] == [pytest.approx(widest.at, abs=0.1)]


@pytest.fixture
def wide_tree(qtbot):
    qtbot.addWidget(view := TreeView(Model(long_run(400, 101))))
    view.model.look_ahead(True)
    view.resize(700, 420)
    view.show()
    view.repaint()
    return view


def test_a_zoomed_tree_brings_the_node_of_the_cursor_into_sight(wide_tree):
    rightmost = max(wide_tree.where, key=lambda node: wide_tree.where[node].x())
    wheel(wide_tree, point(20 + 20j), 5)
    wide_tree.model.set_cursor(wide_tree.model.trace.tree[rightmost].home_round)
    rings = (shape for shape in Drawing.of(wide_tree).shapes if shape.rounded)
    ring = max(rings, key=lambda shape: shape.size.real)
    assert wide_tree.rect().contains(point(ring.at).toPoint())
    assert point(ring.at).toPoint() == wide_tree.where[rightmost].toPoint()


def test_the_wheel_over_a_nodes_details_does_not_zoom_the_tree(wide_tree):
    click(wide_tree, wide_tree.where[3])
    wide_tree.repaint()
    before = dict(wide_tree.where)
    wheel(wide_tree, point(650 + 200j), 3)
    assert wide_tree.where == before


@pytest.mark.parametrize("size", [(330, 150), (480, 200), (900, 420)])
def test_no_words_hide_an_edge_of_the_tree(qtbot, size):
    qtbot.addWidget(view := TreeView(Model(trace := long_run(60, 17))))
    view.resize(*size)
    view.show()
    view.model.set_cursor(len(trace) - 1)
    drawing = Drawing.of(view)
    edges = [line for line in drawing.lines() if len(line.points) == 2 and line.size.imag > 9]
    words = [text for text in drawing.texts if "≤" in text.text or "≺" in text.text]
    assert len(edges) >= 16 and len(words) > 3
    for text in words:
        for at in np.linspace(text.start, text.end, 20):
            assert min(edge.distance(at) for edge in edges) > 0.4 * text.size
