"""Graphs, frames and arrays go in, and the caller's own objects come back."""

import json
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import lopviz
from lopviz.cli import main
from tests.formats.hints import arcs_of


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
def test_without_its_feedback_edges_a_graph_is_acyclic(kind):
    rng = np.random.default_rng(1)
    nodes = [0, 1, 2, "1", (3, 4), 2.5, frozenset([7])]
    for _ in range(10):
        graph = kind([(nodes[a], nodes[b]) for a, b in rng.integers(0, 7, (25, 2))])
        size, loops = graph.number_of_edges(), nx.number_of_selfloops(graph)
        result = lopviz.solve(graph)
        graph.remove_edges_from(result.feedback_edges)
        assert graph.number_of_edges() == size - loops - (result.problem.total - result.value)
        place = {node: k for k, node in enumerate(result.ordered_keys)}
        assert all(place[a] < place[b] for a, b, *_ in graph.edges)
        assert [list(graph)[k] for k in result.indices] == result.ordered_keys


def test_the_weight_is_chosen_as_in_networkx():
    graph = nx.DiGraph([(1, 2, {"weight": 5, "hops": 1}), (2, 1, {"weight": 2, "hops": 3})])
    assert lopviz.solve(graph).feedback_edges == [(2, 1)]
    assert lopviz.solve(graph, weight="hops").feedback_edges == [(1, 2)]
    assert lopviz.solve(graph, weight=None).problem.total == 2
    with pytest.raises(lopviz.InputError, match="no attribute “cost”; they have “weight” and"):
        lopviz.solve(graph, weight="cost")
    with pytest.raises(lopviz.InputError, match="“sheet” does not apply to a DiGraph"):
        lopviz.solve(graph, sheet="2015")


def test_an_unknown_attribute_is_a_warning_in_pythons_words_at_the_callers_line():
    graph = nx.DiGraph([(1, 2, {"hops": 4})])
    with pytest.warns(lopviz.InputWarning, match="use weight='hops'") as caught:
        assert lopviz.solve(graph).value == 1
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        assert lopviz.solve(graph, weight="hops").value == 4
        lopviz.read("example:outing")


def test_the_commands_set_warnings_apart(tmp_path, capsys):
    (file := tmp_path / "arcs.csv").write_text("from,to\nAcme,b\nb,ACME\n")
    main(["info", str(file), "--json"])
    report = json.loads(capsys.readouterr().out)
    assert [note in report["warnings"] for note in report["notes"]] == [False, True]
    assert report["table_kind"] is None
    main(["solve", str(file)])
    assert capsys.readouterr().err.count("Warning: ") == 1


def test_indices_and_keys_order_an_array_and_a_frame():
    array = np.array([[np.nan, 1, 0], [3, np.inf, 2], [4, 0, 0]])
    result = lopviz.solve(array)
    assert result.indices == [1, 2, 0]
    frame = pd.DataFrame(array, [30, 10, 20], [30, 10, 20])[[10, 20, 30]]
    assert frame.loc[lopviz.solve(frame).ordered_keys].index.tolist() == [10, 20, 30]
    fewer = lopviz.solve(frame, leave_out=[10])
    assert (fewer.indices, fewer.ordered_keys) == ([2, 0], [20, 30])


GAMES = pd.DataFrame({"winner": [7, 7, 8, 7, 9], "loser": [8, 9, 9, 8, 5]})
WON = {"7>8": 2, "7>9": 1, "8>9": 1, "9>5": 1}


@pytest.mark.parametrize(
    "frame",
    [
        pd.crosstab(GAMES.winner, GAMES.loser),
        pd.crosstab(GAMES.winner, GAMES.loser, margins=True),
        GAMES,
        GAMES.assign(season=2031).iloc[::-1],
        GAMES.value_counts().reset_index(),
        GAMES.set_axis(["source", "target"], axis=1),
    ],
)
def test_a_crosstab_in_which_one_never_wins_and_its_records(frame):
    with warnings.catch_warnings(action="error"):
        result = lopviz.solve(frame)
    assert (arcs_of(result.problem), result.ordered_keys) == (WON, [7, 8, 9, 5])


def test_a_frame_of_ranks():
    frame = pd.DataFrame([[1, 2, 3], [2, 1, 3], [1, 3, 2]], list("xyz"), ["Fig", "Lime", "Pear"])
    assert lopviz.solve(frame).ordered_keys == ["Fig", "Lime", "Pear"]


def test_a_frame_may_have_its_labels_in_its_first_column():
    frame = pd.DataFrame({"Sector": ["a", "b"], "b": [1, "X"], "a": [None, 3]})
    assert arcs_of(lopviz.solve(frame).problem) == {"a>b": 1, "b>a": 3}


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame([[0, 1, 9], [2, 0, 9]], ["a", "b"], ["a", "b", "Final demand"]),
        pd.DataFrame([[5, 1, 9], [2, 5, 9]], ["a", "b"], ["a", "b", "Kysyntä"]),
    ],
)
def test_a_margin_is_no_node_that_never_wins(frame):
    with pytest.raises(lopviz.InputError, match="has no row of that label"):
        lopviz.solve(frame)


def test_a_run_is_not_saved_under_a_workbooks_name(tmp_path):
    with pytest.raises(lopviz.InputError, match=r"no \.xlsx file"):
        lopviz.solve([[0, 1], [2, 0]]).save(tmp_path / "x.XLSX")
    assert not list(tmp_path.iterdir())
