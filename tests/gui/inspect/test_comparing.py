import pytest
from PySide6.QtCore import Qt

import lopviz
from lopviz.question import Question
from tests.gui.inspect.conftest import facts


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
    view.closest.click()
    settle()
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
