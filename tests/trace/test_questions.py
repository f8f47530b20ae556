"""A saved run keeps its question and its table, and format 1 is migrated to as much as it knew."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import lopviz
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.posing import Posed, ask_of
from lopviz.cli import main
from lopviz.notes import Remedy, doubt
from lopviz.problem import Problem
from lopviz.question import Question, table_of
from lopviz.trace.file import load, save
from tests.oracle import best_value, value_of

FORMAT_1 = Path(__file__).parent / "format-1"
EXPECTED = json.loads((FORMAT_1 / "expected.json").read_text("utf-8"))

# The table of which those runs were made.
FARMS, ODD = "Farms of at least 5 ha", "Repairs; requiring “parts” and “tools”; from: afar"
FLOWS = np.array(
    [
        [5, 30, 12, 2, 9, 0],
        [10, 5, 4, 40, 3, 8],
        [1, 55, 6, 17, 0, 21],
        [6, 1, 2, 0, 1, 20],
        [14, 7, 11, 5, 2, 3],
        [0, 9, 13, 3, 16, 7],
    ]
)
VALLEY = Problem.from_matrix(
    FLOWS,
    ["Mines", "Mills", FARMS, "Bakers", ODD, "Shops"],
    output=np.array([80, 900, 160, 100, 64, 400.0]),
    notes=(doubt("Perhaps ", Remedy(decimal="comma"), "."),),
)


def flows_share(labels):
    nodes = [VALLEY.labels.index(label) for label in labels]
    part = FLOWS[np.ix_(nodes, nodes)]
    return value_of(part, range(len(nodes))) / (part.sum() - part.trace())


def command(capsys, *words):
    assert main([*map(str, words), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize("again", [False, True], ids=["as saved", "saved again"])
@pytest.mark.parametrize("name", [name for name in EXPECTED if "question" in EXPECTED[name]])
def test_format_1_opens_to_its_question(name, again, tmp_path):
    trace, expected = load(FORMAT_1 / f"{name}.lopviz"), EXPECTED[name]
    if again:
        save(trace, tmp_path / "run.lopviz")
        trace = load(tmp_path / "run.lopviz")
    assert Posed.of(trace).question == Question(**expected["question"])
    assert trace.problem.question == expected["sentence"]
    assert list(trace.problem.notes) == expected["notes"]
    assert trace.problem.source.counts_preferences == (name == "ballots")
    assert lopviz.Result(trace).flows_linearity == expected["flows_linearity"]


def test_format_1_keeps_the_rounds_that_were_steered():
    trace = load(FORMAT_1 / "steered.lopviz")
    assert [k for k, each in enumerate(trace.rounds) if each.by_hand] == [0, 3]


def test_format_1_coefficients_give_their_flows_back_to_the_last_digit():
    flows = lopviz.solve(FORMAT_1 / "coefficients.lopviz", coefficients=False)
    assert flows.problem.matrix.tolist() == FLOWS.tolist()


def test_what_format_1_lost_is_still_said_under_another_question():
    lower = lopviz.solve(FORMAT_1 / "threshold.lopviz", threshold=2).problem
    assert lower.question == "Flows of at least 2; from: Flows of at least 7.5"
    higher = lopviz.solve(FORMAT_1 / "threshold.lopviz", threshold=9)
    assert higher.problem.question == "Flows of at least 9"
    assert higher.flows_linearity is None
    plain = lopviz.solve(FORMAT_1 / "coefficients-without-farms.lopviz", as_read=True).problem
    assert plain.question == f"Flows as read; without “{FARMS}”"


def test_a_format_1_question_is_put_to_another_table():
    posed = ask_of(VALLEY, Posed.of(load(FORMAT_1 / "all-at-once.lopviz")))
    assert posed.problem.question == EXPECTED["all-at-once"]["sentence"]


@pytest.mark.parametrize("threshold", [None, 0.1])
def test_no_label_and_no_threshold_costs_a_reopened_run_its_linearity(threshold, tmp_path):
    result = lopviz.solve(VALLEY, coefficients=True, threshold=threshold, leave_out=[FARMS])
    result.save(tmp_path / "run.lopviz")
    reopened = Hierarchy.of(load(tmp_path / "run.lopviz"))
    assert reopened.flows_linearity.low == flows_share(result.order)
    assert reopened.question == result.problem.question


def test_a_reopened_run_is_asked_another_question(tmp_path, capsys):
    run = tmp_path / "run.lopviz"
    lopviz.solve(VALLEY, coefficients=True, threshold=0.1, leave_out="Mills").save(run)
    table = table_of(lopviz.read(run))
    assert table.matrix.tolist() == FLOWS.tolist()
    assert table.warnings[0].remedies == (Remedy(decimal="comma"),)
    assert command(capsys, "solve", run, "--as-read")["value"] == best_value(FLOWS)
    more = command(capsys, "solve", run, "--threshold", 0, "--leave-out", "Mines")
    assert more["question"] == "Input coefficients; without “Mines” and “Mills”"
    assert more["value"] == pytest.approx(best_value((FLOWS / VALLEY.output)[2:, 2:]))
    assert lopviz.solve(run, coefficients=False).problem.question.startswith("Flows as read;")


@pytest.mark.parametrize("version", [1, 2])
def test_a_saved_run_of_coefficients_agrees_with_its_own_table(version, tmp_path, capsys):
    run = FORMAT_1 / "coefficients.lopviz"
    if version == 2:
        lopviz.solve(VALLEY, coefficients=True).save(run := tmp_path / "run.lopviz")
    lopviz.solve(VALLEY).save(tmp_path / "flows.lopviz")
    assert main(["solve", str(tmp_path / "flows.lopviz"), "--out", str(tmp_path / "t.csv")]) == 0
    capsys.readouterr()
    for pair in (run, tmp_path / "t.csv"), (tmp_path / "t.csv", run):
        report = command(capsys, "compare", *pair)
        assert report["questions"] == ["Input coefficients"] * 2
        assert report["kendall_tau_closest"] == 1
    two_runs = command(capsys, "compare", run, tmp_path / "flows.lopviz")
    assert two_runs["questions"] == ["Input coefficients", "Flows as read"]


def test_a_table_that_cannot_be_asked_a_saved_question_is_said_to_differ(tmp_path, capsys):
    lopviz.solve(replace(VALLEY, output=None)).save(tmp_path / "bare.lopviz")
    main(["solve", str(tmp_path / "bare.lopviz"), "--out", str(tmp_path / "t.csv")])
    assert main(["compare", str(FORMAT_1 / "coefficients.lopviz"), str(tmp_path / "t.csv")]) == 0
    assert "cannot be asked the saved run's question" in capsys.readouterr().err


def test_a_run_that_is_solved_again_without_its_requirement_says_so(capsys):
    report = command(capsys, "solve", FORMAT_1 / "requirement.lopviz")
    assert (report["question"], report["value"]) == ("Flows as read", best_value(FLOWS))
