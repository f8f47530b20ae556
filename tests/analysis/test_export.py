import csv

import numpy as np
import openpyxl
import pytest

import lopviz
from lopviz.analysis.export import Export
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.monitor import UNWATCHED
from lopviz.analysis.optima import find_optima
from lopviz.analysis.posing import pose
from lopviz.cli import main
from lopviz.formats import candidates
from lopviz.problem import Problem
from lopviz.question import Question
from lopviz.separation.routine import Interrupted

LABELS = {
    "risky": ["=1+1", "-x", "@home", "+44", "<r><t>b</t></r>", 'a, "b"; c'],
    "japanese": ["農林水産業", "鉱業", "製造業", "建設", "電力・ガス・水道", "商業"],
    "numbers": [*"123456"],
    "years": [str(year) for year in range(2001, 2007)],
    "totals": ["Total", "Imports", "Value added", "Households", "Exports", "Taxes"],
}


def table(labels, **details):
    weights = np.random.default_rng(5).random((6, 6)) * 10.0 ** np.arange(-3, 3)
    return Problem.from_matrix(weights, labels, **details)


def solved(problem, **question):
    return Hierarchy.solved(pose(problem, Question(**question)), UNWATCHED)


def assert_reads_back(hierarchy, path, lower=False):
    Export(hierarchy, lower=lower).write_table(path)
    back, problem = lopviz.read(path), hierarchy.problem
    order = hierarchy.order[:: -1 if lower else 1]
    assert back.labels == tuple(problem.labels[node] for node in order)
    assert np.array_equal(back.matrix, problem.matrix[np.ix_(order, order)])
    assert back.value(np.arange(back.n)[:: -1 if lower else 1]) == hierarchy.value
    return back


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("labels", LABELS)
def test_the_table_reads_back_to_the_last_digit(tmp_path, labels, suffix):
    assert_reads_back(solved(table(LABELS[labels])), tmp_path / f"t{suffix}")


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_codes_and_total_output_read_back(tmp_path, suffix):
    problem = table(
        LABELS["risky"], codes=("01", "02", "3A", "4", "5", "6"), output=np.arange(901.0, 907)
    )
    hierarchy = solved(problem, threshold=0.01, before=[(problem.labels[5], problem.labels[0])])
    back = assert_reads_back(hierarchy, tmp_path / f"t{suffix}", lower=True)
    assert back.codes == tuple(problem.codes[node] for node in hierarchy.order[::-1])
    assert back.output.tolist() == problem.output[hierarchy.order[::-1]].tolist()


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("name", ["us-71", "us-15", "paley-11", "m6"])
def test_examples_read_back(tmp_path, name, suffix):
    assert_reads_back(solved(lopviz.read(f"example:{name}")), tmp_path / f"t{suffix}")


def test_a_label_is_never_a_formula(tmp_path):
    export = Export(solved(table(LABELS["risky"])))
    export.write_table(tmp_path / "t.xlsx")
    cells = [
        c for sheet in openpyxl.load_workbook(tmp_path / "t.xlsx") for row in sheet for c in row
    ]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    for write in (export.write_table, export.write_sectors):
        write(tmp_path / "t.csv")
        with (tmp_path / "t.csv").open(encoding="utf-8-sig") as file:
            texts = [cell for row in csv.reader(file) for cell in row]
        assert "'=1+1" in texts
        assert not [text for text in texts if text.startswith(tuple("=+-@"))]


def test_the_sector_table_has_ranges_and_the_question(tmp_path):
    hierarchy = solved(Problem.from_matrix([[0, 1, 0], [6, 0, 0], [0, 0, 0]], "abc"), threshold=2)
    Export(hierarchy, find_optima(hierarchy.ties())).write_sectors(tmp_path / "s.csv")
    with (tmp_path / "s.csv").open(encoding="utf-8-sig") as file:
        rows = {row["Name"]: row for row in csv.DictReader(file)}
    assert [rows["b"][key] for key in ("Supplied", "First position", "Last position")] == [
        "6",
        "1",
        "2",
    ]
    assert rows["c"]["Share against the order"] == ""
    assert rows["a"]["Question"] == "Figures of at least 2 (optimal)"


@pytest.mark.parametrize("name", ["t.csv", "t.xlsx"])
def test_a_cancelled_export_leaves_the_old_file(tmp_path, name):
    class Cancelled:
        def progress(self, done, *rest):
            if done:
                raise Interrupted

    (tmp_path / name).write_text("old")
    with pytest.raises(Interrupted):
        Export(solved(table("abcdef"))).write_table(tmp_path / name, Cancelled())
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [(name, "old")]


def test_an_exported_workbook_offers_one_table(tmp_path):
    """The sector table's columns of positions agree, as the ends of a long table do."""
    path = tmp_path / "out.xlsx"
    assert main(["solve", "example:us-71", "--ranges", "--out", str(path)]) == 0
    assert [table.sheet for table in candidates(path)] == ["Table"]
