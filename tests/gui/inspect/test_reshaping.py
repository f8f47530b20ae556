"""Getting to the right table in the window: empty sectors, groups, regions, supply and imports."""

import numpy as np
import pytest

import lopviz
from lopviz.analysis.wording import describe
from lopviz.gui.inspect.workspace import InspectWorkspace
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.problem import Level, Problem
from tests.gui.hands import entry, will_save_as
from tests.gui.inspect.conftest import FLOWS, LABELS, cells, facts


def write(path, rows, columns, figures):
    lines = [["", *columns], *([name, *line] for name, line in zip(rows, figures, strict=True))]
    path.write_text("\n".join(",".join(map(str, line)) for line in lines), "utf-8")
    return str(path)


def solve(window, dialog, qtbot, settle):
    with qtbot.waitSignal(window.session.finished):
        dialog.solve.click()
    settle()
    return window.model.problem


def group(dialog, search, name):
    for words in search:
        dialog.search.setText(words)
        dialog.listing.tick(dialog.listing.ticked | set(dialog.listing.keys.tolist()))
    dialog.name.setText(name)
    dialog.join.click()
    dialog.search.clear()


def test_empty_sectors_are_set_aside_and_named(window, tmp_path, inspect, qtbot, settle):
    page = inspect(write(tmp_path / "bread.csv", LABELS, LABELS, FLOWS))
    remark = facts(page)["Question"].remark
    assert remark == "1 empty sector set aside. Empty, with no flow off the diagonal: “Idle”."
    assert "proved, and unique" in page.hierarchy().stepper.label.text()
    assert entry(window, "File", "Read this file another way…").isEnabled()
    dialog = page.choose_question()
    dialog.drop_empty.click()
    assert solve(window, dialog, qtbot, settle).n == 5


def test_a_sector_with_mere_traces_of_flow_is_pointed_out(inspect):
    flows = FLOWS + 1e-9 * np.eye(5)[::-1]
    table = Problem.from_matrix(flows, LABELS, output=np.full(5, 100.0))
    assert "better left out: “Idle”" in facts(inspect(table))["Question"].remark
    with pytest.warns(lopviz.InputWarning, match="mere traces of flow: “Idle”.*leave_out"):
        lopviz.solve(table)


def test_sectors_are_grouped_by_hand_saved_and_read_back(
    window, inspect, table, qtbot, settle, monkeypatch, tmp_path
):
    page = inspect(table)
    dialog = page.choose_question()
    groups = dialog.choose_groups()
    group(groups, ["mills"], "Food")
    group(groups, ["C2"], "food")
    assert groups.summary.text() == "5 sectors become 4."
    will_save_as(monkeypatch, tmp_path / "map.csv")
    groups._save()
    groups.buttons.accepted.emit()
    assert dialog.left_out.count() == 4
    summing = np.eye(4)[:, [0, 1, 2, 1, 3]]
    by_hand = solve(window, dialog, qtbot, settle)
    assert np.array_equal(by_hand.matrix, summing @ FLOWS @ summing.T)
    dialog = page.choose_question()
    dialog.reset.click()
    groups = dialog.choose_groups()
    (tmp_path / "wrong.csv").write_text("Shops,Trade\nC1,Food\nMines,Trade\n")
    groups.read(str(tmp_path / "wrong.csv"))
    qtbot.waitUntil(lambda: "Mines" in groups.error.text())
    groups.read(str(tmp_path / "map.csv"))
    qtbot.waitUntil(lambda: cells(groups.listing, "Group").count("Food") == 2)
    groups.buttons.accepted.emit()
    assert np.array_equal(solve(window, dialog, qtbot, settle).matrix, by_hand.matrix)


def test_a_region_is_taken_or_all_are_summed(window, inspect, qtbot, settle):
    levels = tuple(Level(region, sector) for region in ("AUS", "GBR") for sector in ("Ore", "Cars"))
    flows = np.arange(1.0, 17).reshape(4, 4)
    labels = [f"{each.sector} ({each.region})" for each in levels]
    page = inspect(Problem.from_matrix(flows, labels, levels=levels))
    blocks = flows.reshape(2, 2, 2, 2)
    for words, wanted in (
        ("Within GBR", flows[2:, 2:]),
        ("Summed by sector", blocks.sum(axis=(0, 2))),
        ("Summed by region", blocks.sum(axis=(1, 3))),
    ):
        dialog = page.choose_question()
        texts = map(dialog.regions.itemText, range(dialog.regions.count()))
        dialog.regions.activated.emit([text.startswith(words) for text in texts].index(True))
        assert np.array_equal(solve(window, dialog, qtbot, settle).matrix, wanted)


def test_a_table_too_large_to_solve_opens_as_its_sums(window, qtbot):
    levels = tuple(Level(f"R{region}", sector) for region in range(1001) for sector in "AB")
    flows = np.tile([[0.0, 2], [1, 0]], (1001, 1001))
    table = Problem(tuple(map(str, levels)), flows, levels=levels)
    with qtbot.waitSignal(window.session.finished):
        assert window.session.solve_table(table, "")
    assert window.model.problem.matrix.tolist() == [[0, 2 * 1001**2], [1001**2, 0]]
    assert "summed by sector" in window.model.problem.question


@pytest.fixture
def two_classifications(inspect, tmp_path, settle):
    random = np.random.default_rng(1)
    fine, coarse = ["A01", "A02", "B05", "C10", "F41"], ["D01T02", "D05", "D10", "D41"]
    page = inspect(write(tmp_path / "fine.csv", fine, fine, random.integers(1, 99, (5, 5))))
    other = write(tmp_path / "coarse.csv", coarse, coarse, random.integers(1, 99, (4, 4)))
    page.compare().other.open(other)
    settle()
    return page


def test_the_common_aggregation_is_proposed_corrected_and_kept(
    window, two_classifications, settle, tmp_path, monkeypatch, qtbot
):
    view = two_classifications.compare()
    assert view.shown.n == 4
    assert "common aggregation" in view.notes.notes[0]
    dialog = view.correct_groups()
    group(dialog, ["10", "41"], "Making")
    dialog.buttons.accepted.emit()
    settle()
    assert view.shown.n == 3
    assert "Making" in cells(view.moves, "Name")
    view.chart.picked.emit(view.shown.left.problem.labels.index("Making"))
    assert (view.moves.current, window.model.selection.node) == (view.chart.chosen, None)
    will_save_as(monkeypatch, tmp_path / "work.lopviz")
    with qtbot.waitSignal(window.session.saved):
        entry(window, "File", "Save run…").trigger()
    view.correct_groups()._propose()
    settle()
    assert view.shown.n == 4
    window.session.vetoes.clear()
    with qtbot.waitSignal(window.session.opened):
        window.session.open(str(tmp_path / "work.lopviz"))
    settle()
    assert view.shown.n == 3


def test_a_use_table_is_combined_with_its_supply_table_and_its_imports(window, tmp_path, qtbot):
    products, industries = ["Grain", "Flour", "Bread"], ["Farms", "Bakers"]
    use, imports = np.array([[2, 30], [1, 8], [3, 1]]), np.array([[1, 4], [0, 2], [1, 0]])
    supply = np.array([[50, 0], [10, 30], [0, 80]])
    dialog = window.findChild(InspectWorkspace).combine()
    assert not dialog.solve.isEnabled()
    dialog.use.take(write(tmp_path / "use.csv", products, industries, use), cells="B2:C4")
    dialog.with_supply.click()
    dialog.supply.take(write(tmp_path / "wrong.csv", "xyz", "pq", supply), cells="B2:C4")
    qtbot.waitUntil(lambda: not any(each.running for each in dialog.findChildren(LatestTask)))
    dialog.solve.click()
    qtbot.waitUntil(dialog.error.isVisible)
    assert "--" not in dialog.error.text()
    dialog.supply.take(write(tmp_path / "supply.csv", products, industries, supply), cells="B2:C4")
    dialog.with_imports.click()
    dialog.imports.take(write(tmp_path / "imp.csv", products, industries, imports), cells="B2:C4")
    with qtbot.waitSignal(window.session.finished):
        dialog.solve.click()
    shares = supply / supply.sum(axis=1, keepdims=True)
    problem = window.model.problem
    assert problem.matrix == pytest.approx(shares.T @ (use + imports))
    assert describe(problem).endswith("added; industry by industry, from supply and use (model D)")
    again = lopviz.read(problem.source.file, **problem.source.options.given)
    assert np.array_equal(again.matrix, problem.matrix)
