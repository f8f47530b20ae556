from dataclasses import replace

import numpy as np
import pytest

import lopviz
from lopviz import InputError, Problem
from lopviz.analysis.posing import ask_of, pose
from lopviz.analysis.reshaping.concordance import read_concordance, write_concordance
from lopviz.question import Question
from lopviz.source import Source, TableKind
from tests.formats.saving import save
from tests.reshaping.economies import CODES, NAMES, command, economy, refusal, rows_of, summing

pytestmark = pytest.mark.filterwarnings("ignore::lopviz.InputWarning")

GROUPS = {"Farms": "Land", "Forests, parks": "Land", "Food": "Works", "Steel": "Works"}
S = summing([GROUPS.get(name, name) for name in NAMES])


def grouped(table, groups, **question):
    return pose(table, Question(aggregate=groups, **question)).problem


@pytest.mark.parametrize("seed", range(10))
def test_sums_are_those_of_plain_numpy(seed):
    random = np.random.default_rng(seed)
    labels = [f"s{k}" for k in range(12)]
    table = economy(labels, [f"c{k}" for k in range(12)], seed)
    groups = {label: f"g{random.integers(4)}" for label in labels if random.random() < 0.7}
    after = [groups.get(label, label) for label in labels]
    S = summing(after)
    found = grouped(table, groups)
    assert found.labels == tuple(dict.fromkeys(after))
    assert np.array_equal(found.matrix, S @ table.matrix @ S.T)
    assert np.array_equal(found.output, S @ table.output)
    assert len(set(found.codes)) == found.n


def test_the_other_options_speak_of_the_groups():
    table = economy()
    found = grouped(table, GROUPS, coefficients=True, threshold=0.15, leave_out=["B"])
    expected = np.delete(np.delete(S @ table.matrix @ S.T / (S @ table.output), 1, 0), 1, 1)
    assert (found.labels, found.codes) == (
        ("Land", "Works", "Trade"),
        ("A01+A02", "C10-C12+C24", "G"),
    )
    assert 0 < (expected < 0.15).sum() < 9
    assert np.allclose(found.matrix, np.where(expected < 0.15, 0, expected))
    assert "4 into 2 groups" in found.question
    with pytest.raises(InputError, match="“A01” is now part of the group “Land”"):
        grouped(table, GROUPS, leave_out=["A01"])


def test_coefficients_are_added_as_flows_or_not_at_all():
    table = economy()
    kind = Source(table_kind=TableKind.COEFFICIENTS)
    shares = replace(table, weights=table.matrix / table.output, source=kind)
    assert np.allclose(grouped(shares, GROUPS).matrix, S @ table.matrix @ S.T / (S @ table.output))
    with pytest.raises(InputError, match="without each sector's total output"):
        grouped(replace(shares, output=None), GROUPS)
    with pytest.raises(InputError, match="inverse"):
        grouped(replace(table, source=Source(table_kind=TableKind.INVERSE)), GROUPS)


def test_a_digraph_loses_the_arcs_within_a_group():
    graph = Problem.from_arcs("abc", [0, 1, 2, 2], [1, 2, 0, 1], [1, 2, 4, 8])
    assert grouped(graph, {"ab": ["a", "b"]}).matrix.tolist() == [[0, 2], [12, 0]]


def test_a_group_with_the_name_of_a_sector():
    found = grouped(economy(), {"Forests, parks": "Farms"})
    assert found.n == 5 and "added to the group that has its name" in found.warnings[0]
    with pytest.raises(InputError, match="named like the sector “Farms”"):
        grouped(economy(), {"A02": "A01"})


def test_a_group_that_another_table_has_only_in_part_is_another_group():
    posed = pose(economy(), Question(aggregate=GROUPS, leave_out=["Works"]))
    other = economy(["Crops", *NAMES[2:]], ["A01", *CODES[2:]])
    assert ask_of(other, posed).problem.labels == ("Land (1 of 2 sectors)", "Mines", "Trade")


@pytest.mark.parametrize(
    "text",
    [
        "A01,Land\nA02,Land\nC10-C12,Works\nC24,Works\n",
        'Farms,Land\n"Forests, parks",Land\nfood,Works\n STEEL , Works \n',
        "\ufeffsector;group\r\nFarms;Land\r\nForests, parks;Land\r\n\r\nFood;Works\r\nC24;Works",
        "My groups\n\n# by code\nCode\tGroup\nA01\tLand\nA02\tLand\nC10-C12\tWorks\nC24\tWorks\n",
        "A01 Land\nA02 Land\nC10-C12 Works\nC24 Works\n",
        "Land,A01\nLand,A02\nWorks,C10-C12\nWorks,C24\n",
        "A01;Farms;Land\nA02;Forests, parks;Land\nC10-C12;Food;Works\nC24;Steel;Works\n",
        "A01,Crops,1,Land\nA02,Woods,1,Land\nC10-C12,Meals,2,Works\nC24,Iron,2,Works\n",
        "code,level,group\nA01,x,Land\nA02,y,Land\nC10-C12,y,Works\nC24,y,Works\n",
        "A01,Land\nA02,Land\nB,Mines\nC10-C12,Works\nC24,Works\nG,Trade\nK,Banks\n",
    ],
)
def test_a_concordance_as_people_write_it(tmp_path, text):
    (path := tmp_path / "map.csv").write_bytes(text.encode())
    table = economy()
    found = lopviz.solve(table, aggregate=path).problem
    assert found.labels == ("Land", "Mines", "Works", "Trade") and not found.warnings
    assert np.array_equal(found.matrix, S @ table.matrix @ S.T)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Farms,Land\nMnes,Land\n", "Line 2 names “Mnes”.*nearest is “Mines”"),
        ("Mnes,Pits\nFarms,Land\nA02,Land\n", "Line 1 names “Mnes”"),
        ("Banks,Land\nFarms,Land\n", "Line 1 names “Banks”"),
        ("A01,Land\nB,Land\nFarms,Works\n", "Lines 1 and 3 put “Farms” into both"),
        ("A01,Land\nA02,\nB,Land\n", "Line 2 gives “A02” no group"),
        ("A01,Land\nA02\nB,Land\n", "Line 2 gives “A02” no group"),
        ("A01,Land\n,Land\n", "Line 2 has no sector"),
        ("A01,Land\nA02,land\n", "“Land” and “land”"),
        ("Farms,Land\nForests, parks,Land\nMines,Land\n", "Line 2 has 3 cells"),
        ("A01,Land,x\nA02,Land,y\nB,Pits,y\n", "columns 2 and 3 could each be the groups"),
        ("A01\nA02\n", "no group beside it"),
        ("x,y\nu,v\n", "No line names a sector"),
        ("# nothing\n", "no line of a sector"),
    ],
)
def test_a_concordance_in_doubt_is_refused(tmp_path, text, cause):
    (path := tmp_path / "map.csv").write_text(text)
    with pytest.raises(InputError, match=f"map.csv: .*{cause}"):
        read_concordance(path, [economy()])


def test_a_workbook_that_has_dropped_the_zeros_of_the_codes(tmp_path):
    table = economy(codes=["01", "02", "05", "10", "24", "45"])
    path = save(tmp_path / "map.xlsx", [["Nr", "Bereich"], [1, "Land"], [2, "Land"]])
    found = read_concordance(path, [table])
    assert found.pairs == ((("Farms", "Land"), ("Forests, parks", "Land")),)
    assert found.notes[0].warning and "taken as a header" in found.notes[0]


@pytest.mark.parametrize("name", ["map.csv", "map.xlsx"])
def test_what_is_written_reads_back(tmp_path, name):
    table, groups = economy(), {"Farms": "=Land", "Mines": "=Land"}
    write_concordance(tmp_path / name, [table], [tuple(groups.items())])
    found = lopviz.solve(table, aggregate=tmp_path / name).problem
    assert found.labels == grouped(table, groups).labels == ("=Land", NAMES[1], *NAMES[3:])


def test_a_saved_run_keeps_its_groups_without_the_file(tmp_path, capsys):
    table, groups = save(tmp_path / "t.csv", rows_of(economy())), tmp_path / "map.csv"
    save(groups, list(map(list, GROUPS.items())))
    assert "would overwrite" in refusal(
        capsys, "solve", table, "--aggregate", groups, "--out", groups
    )
    first = command(capsys, "solve", table, "--aggregate", groups, "--trace", tmp_path / "r.lopviz")
    groups.unlink(), table.unlink()
    assert command(capsys, "solve", tmp_path / "r.lopviz")["order"] == first["order"]
    again = command(capsys, "info", tmp_path / "r.lopviz", "--coefficients")
    expected = S @ economy().matrix @ S.T / (S @ economy().output)
    assert again["total"] == pytest.approx(expected.sum() - expected.trace())
    assert command(capsys, "info", tmp_path / "r.lopviz", "--as-read")["labels"] == NAMES
