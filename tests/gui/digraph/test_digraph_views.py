import csv
import threading

import networkx as nx
import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFileDialog

from lopviz.gui.canvas.figures import picture
from lopviz.gui.export.poster import poster
from lopviz.gui.state.model import Highlight, Model
from lopviz.gui.views.digraph.strokes import Role
from lopviz.gui.views.digraph.view import DigraphView
from lopviz.gui.views.sparse_matrix import SparseMatrixView
from lopviz.layout.layers import layered
from lopviz.layout.stress import stress_layout
from lopviz.problem import Problem
from lopviz.result import Result
from lopviz.solver.run import record
from lopviz.trace.options import Options
from tests import digraphs
from tests.gui.hands import nodes_of


def shown(window, name="graph"):
    view = window.watch.docks[name].content.view
    view.repaint()
    return view


def arcs_with(view, role):
    excerpt, labels = view.scene.excerpt, view.model.problem.labels
    ends = zip(excerpt.nodes[excerpt.tails], excerpt.nodes[excerpt.heads], strict=True)
    pairs = zip(ends, view.strokes.roles, strict=True)
    return {(labels[tail], labels[head]) for (tail, head), own in pairs if own is role}


def entry(owner, text):
    return next(action for action in owner.findChildren(QAction) if action.text() == text)


def test_a_small_digraph_is_drawn_whole_and_its_nodes_stay_until_the_end(window, solve_in):
    trace = solve_in("example:imports")
    view = shown(window)
    assert len(view.scene.routes) == len(trace.problem.arcs)
    assert arcs_with(view, Role.IN_CUT)
    places = [nodes_of(view)[node] for node in range(trace.problem.n)]
    window.playback.go_to(next(k for k, event in enumerate(trace.rounds) if event.fractional))
    assert arcs_with(shown(window), Role.FRACTIONAL)
    assert [nodes_of(view)[node] for node in range(trace.problem.n)] == places

    window.playback.go_to(len(trace) - 1)
    assert arcs_with(shown(window), Role.FEEDBACK) == set(Result(trace).feedback_arcs)
    assert view.title == "Digraph in layers"
    assert view.caption.startswith("4 feedback arcs of weight 13. The dicycle LP alone was not")


def test_a_node_can_be_clicked_and_dragged(window, solve_in, qtbot):
    trace = solve_in("example:imports")
    view, node = shown(window), trace.problem.labels.index("db")
    at = nodes_of(view)[node].toPoint()
    assert view.tooltip(at.toPointF()).startswith("db\n")
    with qtbot.waitSignal(view.node_clicked):
        qtbot.mouseClick(view, Qt.MouseButton.LeftButton, pos=at)
    assert window.model.selection.node == node
    to = view.rect().center()
    qtbot.mousePress(view, Qt.MouseButton.LeftButton, pos=at)
    qtbot.mouseMove(view, to)
    qtbot.mouseRelease(view, Qt.MouseButton.LeftButton, pos=to)
    assert (nodes_of(shown(window))[node].toPoint() - to).manhattanLength() <= 2


def test_a_large_digraph_is_drawn_around_what_is_chosen(window, solve_in, qtbot):
    trace = solve_in(digraphs.planar(1, 400))
    view, matrix = shown(window), shown(window, "matrix")
    assert isinstance(matrix, SparseMatrixView)
    assert view.scene.excerpt.holds(window.model.selection.cut.nodes)
    assert view.note.endswith("of 400 nodes shown")
    window.model.set_highlight(Highlight([7, 300], [(7, 300)]))
    assert shown(window).scene.excerpt.holds([7, 300])

    window.playback.go_to(len(trace) - 1)
    qtbot.waitUntil(lambda: "planar" in view.caption)
    seen = set()
    for _ in range(5):
        entry(view, "Go to the next feedback arc").trigger()
        pair = tuple(trace.problem.labels[node] for node in window.model.selection.pair)
        assert pair in arcs_with(shown(window), Role.FEEDBACK)
        seen.add(pair)
    assert len(seen) == 5


def test_a_picture_for_a_file_has_the_whole_verdict_and_starts_no_task(qtbot):
    model = Model(record(digraphs.planar(1, 400), Options()))
    model.set_cursor(len(model) - 1)
    threads = threading.active_count()
    qtbot.addWidget(sheet := poster("window", model))
    assert "planar" in sheet.findChild(DigraphView).caption
    assert threading.active_count() == threads


def test_the_sparse_matrix_has_tails_as_rows(qtbot):
    problem = digraphs.digraph(100, [(10, 90), (80, 20)])
    view = SparseMatrixView(model := Model(record(problem, Options())))
    qtbot.addWidget(view)
    view.input_order.trigger()
    view.resize(500, 500)
    image = view.grab().toImage()
    for (row, column), colour in (((10, 90), view.theme.forward), ((80, 20), view.theme.backward)):
        at = view.grid.frame.topLeft().toPoint()
        at += type(at)(*(round((k + 0.5) * view.grid.frame.width() / 100) for k in (column, row)))
        assert image.pixelColor(at) == colour
        qtbot.mouseClick(view, Qt.MouseButton.LeftButton, pos=at)
        assert model.selection.pair == (row, column)


@pytest.mark.parametrize(
    ("problem", "formulation"),
    [
        (digraphs.digraph(1, []), "arcs"),
        (digraphs.digraph(2, [(0, 1), (1, 0)]), "arcs"),
        (digraphs.digraph(500, []), "arcs"),
        (digraphs.digraph(900, [(k, (k + 1) % 900) for k in range(900)]), "arcs"),
        (digraphs.digraph(900, [(0, k) for k in range(1, 900)]), "arcs"),
        (digraphs.sparse(3, 12, 40, "signed"), "arcs"),
        (digraphs.digraph(10, digraphs.ladder_arcs(5)), "pairs"),
        (Problem.from_arcs(["<b>&", "日本" * 90, " "], [0, 1, 2], [1, 2, 0]), "arcs"),
    ],
)
def test_every_round_of_an_odd_digraph_is_drawn_at_any_size(qtbot, problem, formulation):
    view = DigraphView(model := Model(record(problem, Options("paper", formulation=formulation))))
    qtbot.addWidget(view)
    for index in range(len(model)):
        model.set_cursor(index)
        for size in ((60, 20), (500, 400)):
            view.resize(*size)
            picture(view)
        places = [nodes_of(view)[node] for node in view.scene.excerpt.nodes.tolist()]
        assert all(view.rect().contains(place.toPoint()) for place in places)


@pytest.mark.parametrize("arcs", [25, 70, 300])
def test_in_layers_just_the_feedback_arcs_point_up_and_none_is_left_out(arcs):
    tails, heads, _ = vars(digraphs.sparse(arcs, 30, arcs).arcs).values()
    rank = np.random.default_rng(0).permutation(30)
    layers, back = layered(rank, tails, heads), rank[tails] > rank[heads]
    assert np.array_equal(layers.places[tails, 1] > layers.places[heads, 1], back)
    assert set(np.flatnonzero(back)) <= layers.routes.keys()
    for places in (layers.places, stress_layout(30, tails, heads)):
        assert len(np.unique(places.round(2), axis=0)) == 30


def test_the_file_menu_exports_both_halves(window, solve_in, qtbot, tmp_path, monkeypatch):
    actions = [entry(window, text) for text in ("Feed&back arcs…", "Acyclic &rest…")]
    solve_in("example:fence")
    assert not any(action.isEnabled() for action in actions)
    trace = solve_in("example:imports")
    for action, name in zip(actions, ("arcs.csv", "rest.graphml"), strict=True):
        monkeypatch.setattr(
            QFileDialog, "getSaveFileName", lambda *_, n=name: (str(tmp_path / n), "")
        )
        action.trigger()
        qtbot.waitUntil(lambda n=name: n in window.messages.text)
    rows = list(csv.reader((tmp_path / "arcs.csv").read_text("utf-8-sig").splitlines()))
    assert {(tail, head) for tail, head, _ in rows[1:]} == set(Result(trace).feedback_arcs)
    assert nx.read_graphml(tmp_path / "rest.graphml").size("weight") == Result(trace).value
