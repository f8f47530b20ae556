"""`years`, `compare` and `solve --noise`, and that Python gives the same."""

import csv
import json
from dataclasses import fields

import numpy as np
import openpyxl
import pytest
from scipy.stats import kendalltau

import lopviz
from lopviz.cli import main
from lopviz.question import Question

LABELS = ["Ore", "=Steel", "Cars", "Shops", "Idle"]


def chain(order):
    place = np.array([order.index(k) for k in range(4)])
    return np.pad(np.where(place[:, None] < place, 9, 1), (0, 1))


YEARS = {"2001": chain([0, 1, 2, 3]), "2002": 2 * chain([0, 1, 2, 3]), "2003": chain([0, 2, 1, 3])}


@pytest.fixture
def book(tmp_path):
    workbook = openpyxl.Workbook()
    for year, flows in YEARS.items():
        sheet = workbook.create_sheet(year)
        for row in (["", *LABELS], *([a, *b] for a, b in zip(LABELS, flows.tolist(), strict=True))):
            sheet.append(row)
        sheet.append(["Total output", 90, 100, 110, 120, 5])
        for cell in sheet["C1"], sheet["A3"]:
            cell.data_type = "s"
    workbook.save(tmp_path / "years.xlsx")
    return tmp_path / "years.xlsx"


@pytest.fixture
def run(capsys):
    def command(*words, status=0):
        assert main(list(map(str, words))) == status
        said = capsys.readouterr()
        return [json.loads(line) for line in said.out.splitlines()] if "--json" in words else said

    return command


def test_a_line_a_year(book, run):
    lines = run("years", book, "--json", "--drop-empty")
    assert [line["year"] for line in lines] == list(YEARS)
    assert lines[2]["order"] == ["Ore", "Cars", "=Steel", "Shops"]
    assert [line["solved_linearity"] for line in lines] == [0.9] * 3
    tau = kendalltau([0, 1, 2, 3], [0, 2, 1, 3]).statistic
    assert [line["kendall_tau_previous"] for line in lines] == [None, 1, pytest.approx(tau)]
    assert lopviz.years(lopviz.solve(book, drop_empty=True)).to_json() == lines


@pytest.mark.parametrize("year", YEARS)
def test_the_chosen_year_has_the_places_that_solve_gives(book, year, run):
    lines = {line["year"]: line for line in run("years", book, "--json", "--sheet", year)}
    assert lines[year]["order"] == run("solve", book, "--json", "--sheet", year)[0]["order"]
    assert len({line["order"].index("Idle") for line in lines.values()}) == 1


def test_the_years_lead_with_the_linearity_solved_and_call_only_moves_moves(book, run):
    plain = run("years", book, "--coefficients").out
    solved = lopviz.solve(book, sheet="2003", coefficients=True).solved_linearity
    assert f"2003  {100 * solved:.2f} %" in plain and "moved" not in plain
    assert "2 of 4 sectors moved" in run("years", book, "--drop-empty", "--samples", 20).out
    yearly = lopviz.years(lopviz.solve(book, drop_empty=True))
    assert yearly.moves(2001, 2002, samples=20) == {}
    assert yearly.moves(samples=20) == {"=Steel": [2, 3], "Cars": [3, 2]}
    assert yearly.bands(samples=20)["2003"]["Cars"] == [2, 2, 2]
    assert yearly.sectors()["band_high"] == [1, 2, 3, 4] * 3


def test_the_years_export_as_tables(book, run, tmp_path):
    for name in ("t.csv", "t.xlsx"):
        run(
            "years", book, "--drop-empty", "--noise", 0.05, "--samples", 5, "--out", tmp_path / name
        )
    with (tmp_path / "t.csv").open(encoding="utf-8-sig") as stream:
        lines = [line for line in csv.DictReader(stream) if line["Name"] == "'=Steel"]
    assert [(line["Year"], line["Position"], line["Band to"]) for line in lines] == [
        ("2001", "2", "2"),
        ("2002", "2", "2"),
        ("2003", "3", "3"),
    ]
    workbook = openpyxl.load_workbook(tmp_path / "t.xlsx")
    assert ("=Steel", 2, 2, 3) in workbook["Positions"].values
    assert [row[1] for row in workbook["Years"].values] == ["Linearity", 0.9, 0.9, 0.9]


def test_compare_gives_moves_and_a_table_as_python_does(book, run, tmp_path):
    words = "compare", book, book, "--sheet-a", 2001, "--sheet-b", 2003, "--drop-empty"
    (report,) = run(*words, "--json", "--samples", 20, "--out", tmp_path / "c.xlsx")
    first = lopviz.solve(book, sheet=2001, drop_empty=True)
    compared = lopviz.compare(first, lopviz.read(book, sheet=2003))
    assert compared.moves(samples=20) == report["moves"] == {"=Steel": [2, 3], "Cars": [3, 2]}
    assert {**compared.to_json(), "files": report["files"]} == report
    assert compared.kendall_tau_closest == pytest.approx(2 / 3)
    rows = list(openpyxl.load_workbook(tmp_path / "c.xlsx")["Positions"].values)
    assert rows[2][:9] == ("=Steel", 2, 3, 1, 2, 2, 3, 3, "yes")


def test_solve_gives_bands_and_keeps_them(book, run, tmp_path):
    files = "--out", tmp_path / "t.xlsx", "--trace", tmp_path / "r.lopviz"
    (report,) = run("solve", book, "--noise", 0.9, "--samples", 30, "--seed", 4, "--json", *files)
    assert report["samples_proved"] == 30
    assert report["bands"] == lopviz.solve(book, seed=4).bands(0.9, 30)
    assert report["bands"] != lopviz.solve(book).bands(0.9, 30)
    assert lopviz.solve(tmp_path / "t.xlsx").value == report["value"]
    workbook = openpyxl.load_workbook(tmp_path / "t.xlsx")
    assert "Band from" in next(workbook["Sectors"].values)
    assert workbook["Precedences"].max_row == 11


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["years", "example:us-15"], "a table for each"),
        (["years", "BOOK", "--out", "BOOK"], "would overwrite"),
        (["years", "BOOK", "--out", "t.pdf"], ".csv or .xlsx"),
        (["years", "BOOK", "--leave-out", "Steal"], "the nearest is “=Steel”"),
        (["compare", "BOOK", "BOOK", "--out", "BOOK"], "would overwrite"),
        (["compare", "BOOK", "BOOK", "--leave-out", "Steal"], "--leave-out names"),
        (["solve", "BOOK", "--noise", "5"], "0.05 means about 5 %"),
        (["solve", "BOOK", "--samples", "0"], "from 1"),
    ],
)
def test_what_cannot_be_done_gets_one_sentence(words, cause, book, run):
    said = run(*(book if word == "BOOK" else word for word in words), status=2)
    assert cause in said.err and len(said.err.splitlines()) == 1 and not said.out


@pytest.mark.parametrize("command", ["", "solve", "info", "render", "compare", "years"])
def test_every_command_takes_the_question(command, capsys):
    with pytest.raises(SystemExit):
        main([*filter(None, [command]), "--help"])
    text = capsys.readouterr().out
    assert all(f"--{field.name.replace('_', '-')}" in text for field in fields(Question))
