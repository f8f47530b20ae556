import csv

import numpy as np
import openpyxl
import pytest
from PySide6.QtCore import Qt

import lopviz
from lopviz.notes import doubt
from lopviz.problem import Problem
from lopviz.question import Question
from tests.gui.hands import will_save_as
from tests.gui.inspect.conftest import EARLY, NAMES, cells, facts
from tests.gui.pictures import Drawing


@pytest.fixture
def on_2003(window, workbook, qtbot, settle):
    with qtbot.waitSignal(window.session.finished, timeout=30_000):
        window.session.open(str(workbook), sheet="2003")
    page = window.workspaces.open("Inspect")
    settle()
    return page


def test_a_sheet_is_compared_with_the_closest_pair(on_2003, qtbot, settle):
    view = on_2003.compare()
    settle()
    assert [view.other.box.itemText(k) for k in range(view.other.box.count())] == ["2001", "2002"]
    qtbot.keyClick(view.other.box, Qt.Key.Key_Down)
    settle()
    assert (
        view.comparing.nearest.discordant == 6
    )  # four sectors reversed; the idle one is set aside
    assert facts(on_2003)["Agreement"].value.startswith("τ −1.000")
    assert "closest pair" in view.chart.caption
    assert (
        view.chart.places[0].tolist() == view.comparing.nearest.right.position.tolist()
    )  # earlier is left


def test_a_file_is_compared_and_what_did_not_match_is_said(inspect, table, tmp_path, settle):
    (tmp_path / "other.csv").write_text(",A,C1,X\nA,0,5,1\nC1,1,0,2\nX,0,0,0\n")
    (tmp_path / "alien.csv").write_text(",p,q\np,0,5\nq,1,0\n")
    view = inspect(table).compare()
    view.other.open(str(tmp_path / "other.csv"))
    settle()
    assert (view.comparing.found.n, view.comparing.found.kendall_tau) == (2, 1)
    assert "Only in other: “X”." in view.notes.notes
    for name, cause in (("alien.csv", "no sector in common"), ("none.csv", "cannot be read")):
        view.other.open(str(tmp_path / name))
        settle()
        assert view.chart.places is None
        assert cause in view.chart.notice


def test_the_years_follow_the_question(window, on_2003, qtbot, settle):
    view = on_2003.years()
    settle()
    assert view.series.names == ("2001", "2002", "2003")
    assert {str(figure) for figure in view.series.linearities} == {"77.52 %"}
    assert view.series.places[2].tolist() == on_2003.inspection.best.position.tolist()
    with qtbot.waitSignal(window.session.finished):
        on_2003.inspection.ask(on_2003.inspection.posed.table, Question(leave_out=["Idle"]))
    settle()
    assert view.series.places.tolist() == [[3, 1, 0, 2], [3, 1, 0, 2], [0, 2, 3, 1]]
    assert "without “Idle”" in view.chart.caption


def test_sheets_are_transposed_as_the_one_on_screen_was(window, workbook, qtbot, settle):
    with qtbot.waitSignal(window.session.finished, timeout=30_000):
        window.session.open(str(workbook), sheet="2002", transpose=True)
    view = window.workspaces.open("Inspect").years()
    settle()
    assert view.series.places[1, 0] < view.series.places[1, 2]  # shops now come before farms


def test_a_single_table_has_no_years(inspect, table, settle):
    view = inspect(table).years()
    settle()
    assert "did not come from one" in view.chart.notice


def test_a_reopened_run_of_coefficients_agrees_with_its_own_sheet(
    window, shared, tmp_path, qtbot, settle
):
    book = shared / "tables/us_bea_use_summary_1997-2015.xlsx"
    result = lopviz.solve(book, sheet="2015", coefficients=True)
    result.save(tmp_path / "run.lopviz")
    with qtbot.waitSignal(window.session.opened):
        window.session.open(str(tmp_path / "run.lopviz"))
    page = window.workspaces.open("Inspect")
    view = page.compare()
    settle()
    assert view.other.box.count() == 18  # the other sheets are still at hand
    lopviz.solve(book, sheet="2015").save(tmp_path / "flows.lopviz")
    view.other.open(str(tmp_path / "flows.lopviz"))
    settle()
    assert view.comparing.nearest.kendall_tau == 1
    assert page.choose_question().coefficients.isChecked()


def write(path, flows, names=NAMES):
    lines = [["", *names], *([name, *row] for name, row in zip(names, flows.tolist(), strict=True))]
    path.write_text("\n".join(",".join(map(str, line)) for line in lines))
    return path


def test_the_window_shows_what_python_gives_and_no_tie_as_a_change(
    inspect, tmp_path, settle, monkeypatch
):
    tied = np.zeros((5, 5))
    tied[0, 1:] = 7  # all that follow Ore tie
    ours = lopviz.read(write(tmp_path / "tied.csv", tied))
    order = lopviz.solve(ours).hierarchy.order
    against = np.zeros((5, 5))
    against[np.ix_(*[[0, *order[:0:-1]]] * 2)] = np.triu(np.full((5, 5), 3), 1)
    other = write(tmp_path / "strict.csv", against)
    page = inspect(ours)
    view = page.compare()
    view.other.open(str(other))
    settle()
    theirs = lopviz.compare(ours, other).sectors()
    assert cells(view.moves, "Name") == theirs["label"]
    assert cells(view.moves, "tied") == cells(view.moves, "strict") == [*"12345"]
    assert facts(page)["Agreement"].value == "τ 1.000, ρ 1.000"
    assert "as solved, τ −0.200, ρ 0.000." in facts(page)["Agreement"].remark
    view.closest.click()
    will_save_as(monkeypatch, tmp_path / "out.xlsx")
    view.export.click()
    settle(lambda: (tmp_path / "out.xlsx").exists())
    about = dict(openpyxl.load_workbook(tmp_path / "out.xlsx")["About"].values)
    assert about["Kendall's tau, closest pair"] == 1
    assert about["Positions"].endswith("the orderings as solved.")


def test_an_exported_change_has_the_sign_on_screen(swapped, settle, monkeypatch, tmp_path):
    view = swapped.compare()
    settle()
    view.other.box.activated.emit(0)
    settle()
    will_save_as(monkeypatch, tmp_path / "moves.csv")
    view.export.click()
    settle(lambda: (tmp_path / "moves.csv").exists())
    lines = csv.DictReader((tmp_path / "moves.csv").read_text("utf-8-sig").splitlines())
    cars = next(line for line in lines if line["Name"] == "Cars")
    wanted = {"Table A": "2001", "Table B": "2003", "Change": "1", "Band in B from": "5"}
    assert {key: cars[key] for key in wanted} == wanted


def test_long_names_that_begin_alike_are_told_apart(inspect, tmp_path, settle):
    stem = "national_accounts_symmetric_input_output_table_at_basic_prices_"
    view = inspect(lopviz.read(write(tmp_path / f"{stem}domestic.csv", EARLY))).compare()
    view.other.open(str(write(tmp_path / f"{stem}total.csv", EARLY.T)))
    settle()
    assert {"…domestic", "…total"} <= set(Drawing.of(view.chart).words)
    assert [heatmap.title for heatmap in view.maps] == ["…domestic", "…total"]


def test_a_doubt_about_the_other_table_is_shown(inspect, settle):
    view = inspect(Problem.from_matrix(EARLY, NAMES, name="Ours")).compare()
    other = Problem.from_matrix(EARLY, NAMES, name="Theirs", notes=(doubt("It may be shifted."),))
    view.other.take_saved("Theirs", other)
    view.other.chosen.emit()
    settle()
    assert view.notes.notes == ["⚠ Theirs: It may be shifted."]


def test_empty_sectors_that_are_left_in_are_named_and_reset_sets_them_aside(
    window, on_2003, qtbot, settle
):
    with qtbot.waitSignal(window.session.finished):
        on_2003.inspection.ask(on_2003.inspection.posed.table, Question())
    view = on_2003.years()
    settle()
    assert "better set aside, for they shift places: “Idle”" in facts(on_2003)["Question"].remark
    said = "Sheets 2001 to 2003: Empty, and shifting places until set aside: “Idle”."
    assert said in view.notes.notes
    dialog = on_2003.choose_question()
    dialog.reset.click()
    assert dialog.drop_empty.isChecked()
    dialog.reject()
