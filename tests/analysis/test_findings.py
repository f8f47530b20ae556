"""Upstreamness, empty sectors, Condorcet winners and the two linearities, at every door."""

import json
import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.stats import spearmanr

import lopviz
from lopviz.analysis.empty import usual_question
from lopviz.analysis.upstreamness import upstreamness
from lopviz.cli import main
from lopviz.formats import read_series
from lopviz.problem import InputError, Problem
from tests.oracle import value_of

FLOWS = np.random.default_rng(1).integers(0, 30, (7, 7))
OUTPUT = FLOWS.sum(axis=1) + np.arange(20, 300, 40.0)
TABLE = Problem.from_matrix(FLOWS, "abcdefg", output=OUTPUT)


def command(capsys, *words):
    assert main([*map(str, words), "--json"]) == 0
    said = capsys.readouterr()
    return json.loads(said.out), said.err


def stages(flows, output):
    """Antràs and Chor's series: each use of a sector's output, weighted by its stage."""
    coefficients, demand = flows / output, output - flows.sum(axis=1)
    powers = (np.linalg.matrix_power(coefficients, k) for k in range(200))
    return sum(stage * power @ demand for stage, power in enumerate(powers, 1)) / output


def test_upstreamness_is_the_mean_number_of_stages_before_final_use():
    result = lopviz.solve(TABLE)
    frame = pd.DataFrame(result.sectors()).set_index("label")
    assert list(frame.index) == result.order
    assert frame.loc[list("abcdefg"), "upstreamness"].tolist() == pytest.approx(
        stages(FLOWS, OUTPUT)
    )
    rho = spearmanr(frame["position"], -frame["upstreamness"]).statistic
    assert result.to_json()["upstreamness_rho"] == pytest.approx(rho)


def test_upstreamness_is_of_the_whole_economy_under_any_question():
    result = lopviz.solve(TABLE, coefficients=True, threshold=0.05, leave_out="a")
    assert upstreamness(result.problem).values == pytest.approx(stages(FLOWS, OUTPUT)[1:])


@pytest.mark.parametrize(
    ("output", "why"), [(None, "total output"), (FLOWS.sum(1), "never"), (OUTPUT / 9, "never")]
)
def test_upstreamness_without_meaning_is_withheld(output, why):
    found = upstreamness(replace(TABLE, output=output))
    assert found.values is None and why in found.remark
    assert "upstreamness" not in lopviz.solve(replace(TABLE, output=output)).sectors()


def test_both_linearities_go_by_their_names(tmp_path, capsys):
    result = lopviz.solve(TABLE, coefficients=True)
    order = [TABLE.labels.index(label) for label in result.order]
    shares = [value_of(m, order) / (m.sum() - m.trace()) for m in (FLOWS / OUTPUT, FLOWS)]
    assert [result.solved_linearity, result.flows_linearity] == pytest.approx(shares)
    result.save(tmp_path / "run.lopviz")
    report, _ = command(capsys, "solve", tmp_path / "run.lopviz")
    assert [report["solved_linearity"], report["linearity"]] == pytest.approx(shares)
    assert report.keys() - result.to_json().keys() == {"file"}
    main(["solve", str(tmp_path / "run.lopviz")])
    line = f"{100 * shares[0]:.2f} % of the weights solved; the flows' is {100 * shares[1]:.2f} %"
    assert line in capsys.readouterr().out


def test_empty_sectors_are_warned_of_or_set_aside(tmp_path, capsys):
    file = tmp_path / "t.csv"
    file.write_text(",a,Idle,b,c\na,0,0,5,1\nIdle,0,9,0,0\nb,1,0,0,4\nc,0,0,0,0\n")
    report, said = command(capsys, "solve", file, "--ranges")
    assert (report["empty"], report["unique"]) == (["Idle"], False)
    assert "“Idle”" in said and "--drop-empty" in said
    run = tmp_path / "run.lopviz"
    report, said = command(capsys, "solve", file, "--ranges", "--drop-empty", "--trace", run)
    assert (report["empty"], report["order"], report["unique"]) == (["Idle"], [*"abc"], True)
    assert "--drop-empty" not in said
    assert lopviz.solve(run).to_json()["question"] == "Figures as read; 1 empty sector set aside"
    assert lopviz.solve(run, drop_empty=False).problem.n == 4
    assert command(capsys, "info", file, "--drop-empty")[0]["labels"] == [*"abc"]
    assert usual_question(lopviz.read(file)).drop_empty


def test_only_a_table_of_an_economy_is_warned_of_empty_sectors(tmp_path):
    (lolib := tmp_path / "m.lop").write_text("3\n0 0 0\n0 0 2\n0 1 0\n")
    matrix = lopviz.read(lolib).matrix
    with warnings.catch_warnings(action="error"):
        assert lopviz.solve(lolib).value == lopviz.solve(matrix).value == 2
    with pytest.warns(lopviz.InputWarning, match="1 sector is empty"):
        lopviz.solve(matrix, total_output=[5, 5, 5])


def test_a_sector_is_empty_once_its_only_partner_is_left_out():
    chain = np.eye(4, k=1)
    assert lopviz.solve(chain, leave_out=[2], drop_empty=True).order == ["3", "4"]
    with pytest.raises(InputError, match="Every sector is empty"):
        lopviz.solve(np.eye(3), drop_empty=True)


def test_without_its_empty_sectors_wiod_has_one_optimum(shared):
    sheets = read_series(shared / "tables/wiod_AUS_NIOT_nov16.xlsx")
    table = next(table for found, table in sheets if "2014" in found.title)
    ranges = lopviz.solve(table, drop_empty=True).ranges()
    between = table.matrix - np.diag(table.matrix.diagonal())
    assert len(ranges) == (between.any(axis=0) | between.any(axis=1)).sum() < table.n
    assert all(first == last for first, last in ranges.values())


@pytest.mark.parametrize(
    ("ballots", "winner", "overruled"),
    [("4: 2,1,3\n3: 1,3,2\n", "B", 0), ("3: 1,2,3\n2: 2,3,1\n2: 3,1,2\n", None, 1)],
)
def test_ballots_have_a_condorcet_winner_or_a_cycle(ballots, winner, overruled, tmp_path, capsys):
    names = "".join(f"# ALTERNATIVE NAME {k}: {name}\n" for k, name in enumerate("ABC", 1))
    (tmp_path / "e.soc").write_text(f"# NUMBER ALTERNATIVES: 3\n{names}{ballots}")
    report, _ = command(capsys, "solve", tmp_path / "e.soc")
    assert (report["condorcet_winner"], report["feedback_arc_count"]) == (winner, overruled)


def test_a_digraph_has_a_winner_only_if_it_beats_every_other_node():
    won = 0
    for seed in range(30):
        rng = np.random.default_rng(seed)
        matrix = rng.integers(0, 3, (4, 4)) * ~np.eye(4, dtype=bool)
        digraph = Problem.from_arcs("abcd", *np.nonzero(matrix), matrix[matrix != 0])
        report = lopviz.solve(digraph).to_json()
        winners = ["abcd"[k] for k in np.flatnonzero((matrix > matrix.T).sum(axis=1) == 3)]
        assert [report["condorcet_winner"]] == (winners or [None])
        assert report["feedback_arc_count"] == len(report["feedback_arcs"])
        won += len(winners)
    assert 0 < won < 30
    assert "condorcet_winner" not in lopviz.solve(TABLE).to_json()


def test_ranges_are_exact_or_absent():
    assert lopviz.solve(np.pad([[0, 1], [0, 0]], (0, 1))).ranges() == {
        "1": [1, 2],
        "2": [2, 3],
        "3": [1, 3],
    }
    assert lopviz.solve("example:random-20", time_limit=0).ranges() is None


def test_total_output_is_given_in_python_by_label_or_in_order():
    frame = pd.DataFrame(FLOWS, TABLE.labels, TABLE.labels)
    by_label = pd.Series(OUTPUT, TABLE.labels)[::-1]
    for given in (OUTPUT, list(OUTPUT), by_label, by_label.to_dict()):
        result = lopviz.solve(frame, coefficients=True, total_output=given)
        assert result.problem.matrix.tolist() == (FLOWS / OUTPUT).tolist()
    for wrong, cause in ((by_label[1:], "for “g”"), (OUTPUT[1:], "7 figures"), (["x"] * 7, "real")):
        with pytest.raises(InputError, match=cause):
            lopviz.solve(frame, coefficients=True, total_output=wrong)


@pytest.mark.parametrize(("first", "said"), [(50, "overstated"), (1, "Upstreamness is withheld")])
def test_the_command_says_when_upstreamness_is_in_doubt(first, said, tmp_path, capsys):
    lopviz.solve(replace(TABLE, output=np.array([first, *OUTPUT[1:]]))).save(tmp_path / "r.lopviz")
    assert said in command(capsys, "solve", tmp_path / "r.lopviz")[1]


def test_a_sector_that_uses_up_its_own_output_costs_only_its_suppliers_their_figure():
    flows = np.pad(FLOWS, (0, 2))
    flows[7, 8], flows[8, 8], flows[8, 0] = 1, 4, 1
    found = upstreamness(Problem.from_matrix(flows, output=np.array([*OUTPUT, 5, 4])))
    assert found.values[:7] == pytest.approx(stages(FLOWS, OUTPUT))
    assert np.isnan(found.values[7:]).all() and "“8” and “9”" in found.remark
