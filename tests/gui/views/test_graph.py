import numpy as np
from PySide6.QtCore import QLineF, QPointF

from lopviz.gui.debug.studied_point import StudiedPoint
from lopviz.gui.runtime.tasks import Task
from lopviz.gui.state.model import Highlight
from lopviz.gui.views.graph.content import MOST_EDGES, graph_content
from lopviz.polyhedra.point import Point
from lopviz.problem import Problem
from tests.gui.hands import click, drag, entry, first_round, nodes_of, press, view_of
from tests.gui.pictures import Drawing, point


def test_an_integral_round_shows_its_dicycles(watching):
    content, x = view_of(watching, "graph").content, watching.model.point.x
    assert content.title == "Violated dicycles"
    assert not content.edges
    assert content.cut_arcs
    assert all(x[arc] == 1 for arc in content.cut_arcs)


def test_a_fractional_round_has_an_edge_for_each_fractional_pair(watching, example_run):
    watching.model.set_cursor(first_round(example_run, "ladder"))
    x = watching.model.point.x
    fractional = {(i, j) for j in range(20) for i in range(j) if 0 < x[i, j] < 1}
    assert set(view_of(watching, "graph").content.edges) == fractional


def test_the_end_shows_the_heaviest_backward_arcs(watching, example_run):
    press(watching, "End")
    content, matrix = view_of(watching, "graph").content, example_run.problem.matrix
    below = np.tril(matrix[np.ix_(content.order, content.order)], -1)
    assert [matrix[arc] for arc in content.backward] == sorted(below.ravel())[::-1][:12]


def test_too_many_edges_are_thinned_to_those_nearest_a_half(window):
    values = np.random.default_rng(0).uniform(0.01, 0.99, 780)
    subject = StudiedPoint(window.model, window)
    subject.load(Problem.from_matrix(np.tri(40)), Point.from_pairs(40, values))
    subject.model.set_highlight(Highlight())
    content = graph_content(subject.model)
    assert content.note == f"{MOST_EDGES} of 780 shown"
    assert min(content.edges.values()) > 0.55


def test_nodes_stay_where_they_are_until_dragged_or_laid_out(watching, qtbot):
    graph = view_of(watching, "graph")
    places = dict(nodes_of(graph))
    watching.playback.go_to(len(watching.model) - 2)
    assert nodes_of(view_of(watching, "graph")) == places
    watching.playback.go_to(0)
    middle = QPointF(graph.rect().center())
    drag(graph, places[3], middle)
    assert QLineF(nodes_of(graph)[3], middle).length() < 2
    assert nodes_of(graph)[4] == places[4]
    entry(watching, "View", "Graph", "Force layout").trigger()
    qtbot.waitUntil(lambda: nodes_of(graph)[4] != places[4], timeout=20_000)
    entry(watching, "View", "Graph", "Circle layout").trigger()
    assert nodes_of(view_of(watching, "graph")) == places


def test_untouched_nodes_can_be_hidden(watching, example_run):
    watching.model.set_cursor(first_round(example_run, "ladder"))
    touched = set(np.flatnonzero(watching.model.point.fractional.any(axis=0)))
    entry(watching, "View", "Graph", "Hide untouched").trigger()
    assert set(nodes_of(view_of(watching, "graph"))) == touched != set(range(20))


def test_a_click_chooses_a_node_and_hovering_gives_a_value(watching, qtbot):
    graph = view_of(watching, "graph")
    where, arcs = nodes_of(graph), watching.model.selection.cut.arcs
    i, j = max(arcs, key=lambda arc: QLineF(where[arc[0]], where[arc[1]]).length())
    shaft = Drawing.of(graph).arcs()[tuple(watching.model.problem.labels[v] for v in (i, j))].shaft
    assert "x = 1" in graph.tooltip(point(shaft.points[len(shaft.points) // 2]))
    with qtbot.waitSignal(graph.node_clicked):
        click(graph, nodes_of(graph)[7])
    assert watching.model.selection.node == 7


def test_a_hidden_graph_lays_out_the_instance_now_open(window, solve_in, qtbot):
    solve_in("example:us-71")
    window.watch.docks["graph"].content.turn_to("graph")
    graph = view_of(window, "graph")
    window.playback.go_to(1)
    window.watch.toggle_maximised("matrix")
    solve_in("example:m6")
    window.playback.go_to(2)
    entry(window, "View", "Graph", "Force layout").trigger()
    qtbot.waitUntil(lambda: not any(task.running for task in graph.findChildren(Task)))
    window.watch.restore()
    assert set(nodes_of(view_of(window, "graph"))) == set(range(6))
