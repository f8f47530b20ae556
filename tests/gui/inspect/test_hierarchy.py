import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog

import lopviz
from lopviz.gui.inspect.hierarchy_page import BACKWARD, BLOCKS, TRADE, WHAT_IF, HierarchyPage
from lopviz.problem import Problem
from lopviz.trace.options import Options
from tests.gui.inspect.conftest import cells, facts
from tests.instances import paley

LEFT = Qt.MouseButton.LeftButton
SHOPS, MILLS, FARMS, BAKERS, IDLE = range(5)


def entry(window, menu, words):
    return next(a for a in window.menus.menu(menu).actions() if words in a.text().replace("&", ""))


def test_the_page_reads_the_table(inspect, table):
    page = inspect(table)
    assert [fact.value for fact in page.facts.facts] == [
        "Figures as read",
        "77.52 %",
        "not known",
    ]
    assert page.hierarchy().stepper.label.text().startswith("Optimum proved, not unique. 5 of 5")
    listing = page.hierarchy().table.listing
    assert [code for code in cells(listing, "Code") if code != "U"] == ["A", "C1", "C2", "G"]
    assert dict(zip(cells(listing, "Code"), cells(listing, "Ties"), strict=True))["U"] == "1–5"
    assert cells(page.hierarchy().backward, "Weight") == ["10", "9", "6", "3", "1"]


def test_search_and_selection_light_a_sector_and_its_trade(
    window, inspect, table, qtbot, click_row
):
    view = inspect(table).hierarchy()
    view.tabs.choose(BACKWARD)
    click_row(view.backward, 0)
    assert window.model.selection.pair == (MILLS, FARMS)
    qtbot.keyClicks(view.table.search, "bak")
    assert cells(view.table.listing, "Name") == ["Bakers"]
    qtbot.keyClick(view.table.search, Qt.Key.Key_Return)
    view.tabs.choose(TRADE)
    assert cells(view.trade.lists[0], "Suppliers") == ["<b>Mills</b>", "Shops", "農業"]
    assert cells(view.trade.lists[1], "Weight") == ["20", "6", "1"]
    view.table.search.clear()
    assert view.table.listing.shade(MILLS, False) is not None
    assert view.table.listing.shade(IDLE, False) is None


def test_dragging_a_sector_shows_the_loss(window, inspect, table, qtbot, settle):
    page = inspect(table)
    view = page.hierarchy()
    listing = view.table.listing
    start, end = (
        QPoint(90, listing.rowViewportPosition(r) + 5)
        for r in (cells(listing, "Code").index("A"), 4)
    )
    qtbot.mousePress(listing.viewport(), LEFT, pos=start)
    qtbot.mouseMove(listing.viewport(), end)
    qtbot.mouseRelease(listing.viewport(), LEFT, pos=end)
    settle()
    assert cells(listing, "Code")[-1] == "A"
    assert "16 below the optimum" in view.stepper.label.text()
    assert view.tabs.index == WHAT_IF
    assert (view.what_if.view.loss[[0, -1]].tolist(), view.what_if.view.loss.max()) == ([0, 16], 20)
    assert facts(page)["Degree of linearity"].value == "77.52 %"
    qtbot.mouseClick(view.stepper.back, LEFT)
    settle()
    assert page.inspection.shown.hierarchy.value == 100


def test_stepping_goes_through_every_optimum(inspect, table, qtbot, settle):
    page, seen = inspect(table), set()
    for _ in range(5):
        qtbot.mouseClick(page.hierarchy().stepper.next, LEFT)
        settle()
        seen.add(
            (page.inspection.shown.hierarchy.position[IDLE], page.inspection.shown.hierarchy.value)
        )
    assert seen == {(place, 100) for place in range(5)}
    assert page.hierarchy().stepper.label.text().endswith("optimal ordering 1 of 5.")


def test_a_requirement_is_solved_costed_and_kept(window, inspect, table, qtbot, settle):
    page = inspect(table)
    what_if = page.hierarchy().what_if
    page.hierarchy().tabs.choose(WHAT_IF)
    window.model.select(node=BAKERS)
    what_if.other.setEditText(what_if.other.itemText(FARMS))
    with qtbot.waitSignal(window.session.finished):
        qtbot.mouseClick(what_if.solve, LEFT)
    assert window.model.selection.node == BAKERS
    for _ in range(2):
        settle()
        assert "Requiring it costs 16." in page.hierarchy().stepper.label.text()
        assert page.inspection.shown.hierarchy.status == "optimal under the requirement"
        window.session.solve()


def test_the_dialog_asks_for_coefficients_with_pasted_output(window, inspect, table, qtbot, settle):
    page = inspect(table)
    dialog = page.choose_question()
    assert not dialog.coefficients.isEnabled()
    QGuiApplication.clipboard().setText("100\n100\n10\n1000\n0")
    qtbot.mouseClick(dialog.paste, LEFT)
    qtbot.waitUntil(dialog.coefficients.isChecked)
    qtbot.keyClicks(dialog.threshold, "0,05")
    dialog.left_out.item(IDLE).setCheckState(Qt.CheckState.Checked)
    with qtbot.waitSignal(window.session.finished):
        qtbot.mouseClick(dialog.solve, LEFT)
    settle()
    hierarchy = page.inspection.shown.hierarchy
    assert hierarchy.question == "Input coefficients of at least 0.05; without “Idle”"
    assert hierarchy.question in page.hierarchy().matrix.caption
    solved, flows = hierarchy.linearity, hierarchy.flows_linearity
    assert facts(page)["Degree of linearity"].value == str(solved) != str(flows)
    assert f"the flows' is {flows}" in facts(page)["Degree of linearity"].remark
    assert hierarchy.flows_linearity.low == table.value([*hierarchy.order, IDLE]) / 129 < 100 / 129
    dialog = page.choose_question()
    qtbot.mouseClick(dialog.reset, LEFT)
    with qtbot.waitSignal(window.session.finished):
        qtbot.mouseClick(dialog.solve, LEFT)
    settle()
    assert (page.inspection.best.question, page.inspection.best.value) == ("Flows as read", 100)


def test_a_question_without_an_answer_keeps_the_dialog_and_the_run(window, inspect, table, qtbot):
    dialog, trace = inspect(table).choose_question(), window.model.trace
    for pair in ((SHOPS, MILLS), (MILLS, SHOPS)):
        dialog.first.setCurrentIndex(pair[0])
        dialog.second.setCurrentIndex(pair[1])
        qtbot.mouseClick(dialog.add, LEFT)
    qtbot.mouseClick(dialog.solve, LEFT)
    qtbot.waitUntil(lambda: "No ordering has" in dialog.error.text())
    assert dialog.isVisible()
    assert window.model.trace is trace


def test_blocks_are_listed_and_drawn_together(inspect, table, settle):
    page = inspect(table)
    page.inspection.move(IDLE, 2)
    settle()
    page.hierarchy().tabs.choose(BLOCKS)
    page.hierarchy().blocks.gather.click()
    settle()
    assert cells(page.hierarchy().blocks.listing, "Size") == ["4", "1"]
    assert page.inspection.shown.hierarchy.position[IDLE] in (0, 4)


@pytest.mark.parametrize("opened", [False, True])
def test_the_file_menu_writes_the_table_as_it_is_shown(
    window, solve_in, inspect, table, qtbot, monkeypatch, tmp_path, opened
):
    (inspect if opened else solve_in)(table)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "t.xlsx"), ""))
    entry(window, "Inspect", "Lower triangle").setChecked(True)
    entry(window, "Export", "Triangulated table").trigger()
    qtbot.waitUntil(lambda: "Saved" in window.messages.text, timeout=20_000)
    assert np.tril(lopviz.read(tmp_path / "t.xlsx").matrix, -1).sum() == 100


def test_an_unproved_run_gives_an_interval_and_no_ranges(inspect):
    page = inspect(lopviz.read("example:random-20"), Options(time_limit=0))
    assert " to " in facts(page)["Degree of linearity"].value
    assert facts(page)["Optimum"].value == "not proved"
    assert page.inspection.optima is None
    assert not page.hierarchy().stepper.search.isVisible()


def test_a_cancelled_search_claims_nothing_and_can_be_begun_again(window, solve_in, qtbot):
    solve_in(Problem.from_matrix(paley(11)), Options())
    page = window.workspaces.open("Inspect")
    stepper = page.hierarchy().stepper
    stepper.progress.cancel()
    qtbot.waitUntil(stepper.search.isVisible)
    qtbot.waitUntil(lambda: page.inspection.shown is not None)
    assert page.inspection.optima is None
    assert stepper.label.text().startswith("Optimum proved. Whether it is unique is not known")


def test_a_large_digraph_has_its_lists_and_says_what_it_lacks(inspect):
    ring = np.arange(2500)
    page = inspect(Problem.from_arcs(ring, ring, np.roll(ring, -1)))
    assert "up to 2,000 nodes" in page.hierarchy().matrix.notice
    assert "up to 2,000 nodes" in page.hierarchy().stepper.label.text()
    assert cells(page.hierarchy().backward, "Weight") == ["1"]


@pytest.mark.parametrize("matrix", [[[5]], np.zeros((3, 3)), [[0, -1e12], [1e-9, 0]]])
def test_odd_tables_paint_on_every_tab(window, inspect, settle, matrix):
    page = inspect(Problem.from_matrix(matrix))
    window.model.select(node=0)
    for index in range(5):
        page.hierarchy().tabs.choose(index)
        settle()
    page.compare(), settle(), page.years(), settle(), page.hierarchy()
    assert facts(page)["Degree of linearity"].value == "withheld"


def test_ballots_are_not_spoken_of_as_an_economy(inspect):
    page = inspect(lopviz.read("example:outing")).findChild(HierarchyPage)
    assert page.tabs.buttons[TRADE].text() == "Head to head"
    model = page.table.listing.model()
    headings = [model.headerData(k, Qt.Orientation.Horizontal) for k in range(model.columnCount())]
    assert {"Wins", "Losses"} <= set(headings)
    inspect(lopviz.read("example:us-15"))
    assert page.tabs.buttons[TRADE].text() == "Trade"
