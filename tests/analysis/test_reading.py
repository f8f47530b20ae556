"""Linearity, the sector table, losses, blocks and the question."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import lopviz
from lopviz.analysis.blocks import blocks
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.matching import find_sector
from lopviz.analysis.monitor import UNWATCHED
from lopviz.analysis.posing import pose
from lopviz.analysis.sectors import backward_flows, losses, moved, sectors
from lopviz.analysis.total_output import parse_output
from lopviz.problem import InputError, Problem
from lopviz.question import Question
from tests.oracle import best_value, value_of

FLOWS = np.array([[50, 30, 2, 0], [10, 5, 40, 8], [6, 1, 0, 20], [0, 9, 3, 7]])
TABLE = Problem.from_matrix(
    FLOWS,
    ["Farms", "Mills", "Bakers", "Shops"],
    codes=tuple("1234"),
    output=np.array([10, 900, 80, 40.0]),
)


def answer(table, **question):
    return Hierarchy.solved(pose(table, Question(**question)), UNWATCHED)


def test_the_sector_table_leaves_the_diagonal_out():
    table = sectors(TABLE, np.arange(4))
    assert table.supplied.tolist() == [32, 58, 27, 12]
    assert table.used.tolist() == [16, 40, 45, 28]
    assert table.against == pytest.approx([16 / 48, 20 / 98, 10 / 72, 12 / 40])


def test_backward_flows_come_largest_first():
    flows = backward_flows(TABLE, np.arange(4))
    assert flows.weights.tolist() == [10, 9, 6, 3, 1]
    assert (flows.tails[1], flows.heads[1]) == (3, 1)


def test_the_loss_at_each_place_is_that_of_moving_there():
    rng = np.random.default_rng(0)
    matrix, order = rng.integers(-5, 50, (8, 8)), rng.permutation(8)
    for node in range(8):
        there = [moved(order, node, place) for place in range(8)]
        assert [list(each).index(node) for each in there] == list(range(8))
        lost = [value_of(matrix, order) - value_of(matrix, each) for each in there]
        assert losses(Problem.from_matrix(matrix), order, node).tolist() == lost


def test_blocks_are_the_strong_components_with_nothing_going_back():
    for seed in range(20):
        rng = np.random.default_rng(seed)
        matrix = rng.integers(1, 9, (12, 12)) * (rng.random((12, 12)) < 0.13)
        hierarchy = answer(Problem.from_matrix(matrix))
        found = blocks(hierarchy.problem, hierarchy.order)
        parts = np.split(found.order, found.starts[1:])
        components = nx.strongly_connected_components(nx.DiGraph(matrix))
        assert {frozenset(part.tolist()) for part in parts} == set(map(frozenset, components))
        tails, heads = np.nonzero(matrix)
        assert (found.number[tails] <= found.number[heads]).all()
        assert value_of(matrix, found.order) == hierarchy.value


def test_coefficients_are_solved_and_the_flows_linearity_is_apart():
    hierarchy = answer(TABLE, coefficients=True)
    assert hierarchy.value == pytest.approx(best_value(FLOWS / TABLE.output))
    assert hierarchy.order.tolist() != answer(TABLE).order.tolist()
    assert hierarchy.flows_linearity.low == value_of(FLOWS, hierarchy.order) / 129
    assert hierarchy.linearity.low == hierarchy.value / hierarchy.problem.total
    assert hierarchy.question == "Input coefficients"


def test_a_threshold_keeps_entries_of_its_own_size():
    posed = pose(TABLE, Question(threshold=9, leave_out=["Farms"]))
    assert posed.problem.matrix.tolist() == [[0, 40, 0], [0, 0, 20], [9, 0, 0]]
    assert (posed.problem.codes, posed.problem.output.tolist()) == (("2", "3", "4"), [900, 80, 40])
    assert posed.problem.question == "Flows of at least 9; without “Farms”"


def test_a_digraph_stays_one_under_a_question():
    digraph = Problem.from_arcs("abcd", [0, 1, 2, 3, 3], [1, 2, 3, 1, 0], [5, 1, 4, 6, 7])
    arcs = pose(digraph, Question(threshold=2, leave_out=["a"])).problem.weights
    assert (arcs.tails.tolist(), arcs.heads.tolist()) == ([1, 2], [2, 0])


def test_a_requirement_is_obeyed_and_said():
    hierarchy = answer(TABLE, leave_out=["1"], before=[("Shops", "3")])
    assert [hierarchy.problem.labels[node] for node in hierarchy.order] == [
        "Shops",
        "Mills",
        "Bakers",
    ]
    assert hierarchy.status == "optimal under the requirement"
    assert hierarchy.question.endswith("requiring “Shops” before “Bakers”")
    plain = Hierarchy.of(lopviz.solve(TABLE, before=[("Shops", "Farms")]).trace)
    assert plain.question == "Flows as read; requiring “Shops” before “Farms”"


@pytest.mark.parametrize(
    ("table", "question", "cause"),
    [
        (replace(TABLE, output=None), {"coefficients": True}, "total output"),
        (replace(TABLE, output=np.array([1, 0, 1, 1])), {"coefficients": True}, "Mills"),
        (TABLE, {"threshold": float("nan")}, "threshold"),
        (TABLE, {"leave_out": TABLE.labels}, "Every sector"),
        (
            TABLE,
            {"before": ["12", "21"]},
            "No ordering has “Farms” before “Mills”|“Mills” before",
        ),
        (TABLE, {"before": ["12"], "leave_out": ["Mills"]}, "“Mills” is left out"),
    ],
)
def test_a_question_without_an_answer_is_refused(table, question, cause):
    with pytest.raises(InputError, match=cause):
        pose(table, Question(**question))


def test_linearity_is_an_interval_around_the_optimum_while_unproved():
    proved = answer(lopviz.read("example:random-20")).linearity
    stopped = Hierarchy.of(lopviz.solve("example:random-20", time_limit=0).trace).linearity
    assert stopped.low <= proved.low == proved.high < stopped.high
    assert " to " in str(stopped)


@pytest.mark.parametrize(
    ("matrix", "reason"), [([[3, 0], [0, 3]], "no weight"), ([[0, 9], [-4, 0]], "1 negative entry")]
)
def test_linearity_is_withheld_with_a_reason(matrix, reason):
    linearity = answer(Problem.from_matrix(matrix)).linearity
    assert linearity.low is None
    assert reason in linearity.remark


def test_two_small_negative_cells_leave_the_bea_table_its_figure(shared):
    table = lopviz.read(shared / "tables/us_bea_use_summary_1997-2015.xlsx", sheet="2015")
    linearity = answer(table).linearity
    assert str(linearity) == "83.82 %"
    assert "2 negative entries" in linearity.remark


def test_a_sector_is_found_by_label_or_code():
    assert [find_sector(TABLE, name) for name in ("Mills", " bakers", "4", "Mi")] == [1, 2, 3, None]


@pytest.mark.parametrize(
    "text",
    [
        "10\n20.5\n30\n40\n",
        "10\t20,5\t30\t40",
        "Total output,10,20.5,30,40",
        "Sector;Output\nShops;40\nFarms;10\nMills;20,5\nBakers;30\nTotal;100,5",
        "Output,Sector\n10,Farms\n20.5,Mills\n30,Bakers\n40,Shops",
        "1,10\n2,20.5\n3,30\n4,40",
        "code,name,output\n1,Farms,10\n2,Mills,20.5\n3,Bakers,30\n4,Shops,40",
    ],
)
def test_total_output_is_read_as_people_give_it(text):
    assert parse_output(text, TABLE)[0].tolist() == [10, 20.5, 30, 40]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("10\n20\n30", "3 figures for 4 sectors"),
        ("Farms,1\nMills,2\nBakers,3", "“Shops”"),
        ("Farms,1\nMills,2\nBakers,3\nShops,many", "Line 4"),
        ("Farms,1\nMills,2\nBakers,3\nShops,4\nFarms,5", "Lines 1 and 5"),
        ("Farms,11,7\nMills,12,7\nBakers,13,7\nShops,14,7", "several figures"),
    ],
)
def test_total_output_that_is_unclear_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_output(text, TABLE)
