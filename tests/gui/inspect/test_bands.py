"""How far a position can be trusted, as the three pages tell it."""

import numpy as np
import openpyxl
import pytest
from PySide6.QtGui import QGuiApplication

import lopviz
from lopviz.analysis.posing import pose
from lopviz.bands import Noise
from lopviz.gui.inspect.hierarchy_page import PRECEDENCES
from lopviz.gui.widgets.theme import look
from lopviz.problem import Problem
from lopviz.question import Question
from tests.gui.hands import will_save_as
from tests.gui.inspect.conftest import EARLY, NAMES, cells, facts
from tests.gui.pictures import Drawing, point

ORE, STEEL, TOOLS, CARS, SHOPS = range(5)


@pytest.fixture
def economy():
    return Problem.from_matrix(EARLY, NAMES, name="Early", output=np.full(5, 1000.0))


def test_an_economy_gets_its_bands_unasked_and_as_python_gives_them(inspect, economy):
    page = inspect(economy)
    listing, matrix = page.hierarchy().table.listing, page.hierarchy().matrix
    assert matrix.title == "Early"
    assert cells(listing, "Band") == ["1", "2–3", "2–3", "4", "5"]
    theirs = lopviz.solve(economy)
    theirs.bands(samples=20)
    assert np.array_equal(page.inspection.bands.places, theirs.found_bands.places)
    assert "5 % noise, 20 samples. Of all pairs, 90 % keep" in facts(page)["Bands"].remark
    drawing, theme = Drawing.of(matrix), look().theme
    bars = sorted(drawing.filled(theme.tint(theme.best, 0.55).name()), key=lambda b: b.at.imag)
    assert [round(bar.size.real / bars[0].size.real) for bar in bars] == [1, 2, 2, 1, 1]
    assert matrix.tooltip(point(bars[1].at)).startswith("Steel\nat 2–3 in 90 %")


def test_upstreamness_stands_beside_the_position(inspect, economy):
    stages = np.linalg.solve(np.eye(5) - EARLY / 1000, np.ones(5))
    table = inspect(economy).hierarchy().table
    assert cells(table.listing, "Upstream") == [f"{each:.2f}" for each in stages]
    assert "ρ with upstreamness is" in table.key.text()


def test_precedences_are_firm_or_open_and_can_be_quoted(window, inspect, economy, click_row):
    view = inspect(economy).hierarchy().precedences
    assert "no confidence interval" in view.listing.notice
    window.model.select(node=STEEL)
    order = ["firmly before it", "the chosen sector", "open", "firmly after it", "firmly after it"]
    assert cells(view.listing, "Order") == order
    view.copy.click()
    quoted = QGuiApplication.clipboard().text()
    assert quoted.startswith("Steel stands at 2 of 5, with a band of places 2 to 3 (5 % noise")
    assert "after 1 sector and before 2, each in at least 95 %" in quoted
    assert quoted.endswith("Table: Early. Question: Flows as read. Seed of the noise: 0.")
    click_row(view.listing, 0)
    assert view.sentence.text().startswith("Ore comes before Steel in 100 % of the samples")


def test_a_place_that_was_given_by_hand_is_not_quoted(window, inspect, economy, settle):
    page = inspect(economy)
    window.model.select(node=ORE)
    page.inspection.move(ORE, 4)
    settle()
    assert page.hierarchy().precedences.sentence.text().startswith("Ore stands at 1 of 5")


def test_other_noise_is_chosen_in_a_dialog_that_says_what_it_assumes(inspect, table, settle):
    page = inspect(table)
    assert page.inspection.bands is None  # nothing shows this matrix to be an economy's
    dialog = page.choose_noise()
    dialog.percent.setValue(150)
    dialog.samples.setValue(30)
    assert "exp(1.5·Z)" in dialog.assumptions.text()
    dialog.start.click()
    settle()
    assert page.inspection.bands.noise == Noise(1.5, 30)
    assert "Band, 150 % noise" in Drawing.of(page.hierarchy().matrix).words


def test_cancelled_bands_claim_nothing_and_do_not_begin_again(inspect, economy, qtbot, settle):
    page = inspect(economy)
    page.inspection.sampling.ask(Noise(samples=100_000))
    assert facts(page)["Bands"].value == "being found…"
    qtbot.waitUntil(page.progress.isVisible)
    page.progress.button.click()
    settle()
    assert facts(page)["Bands"].value == "not known"
    assert "Band" not in [column.title for column in page.hierarchy().table.listing.columns]


def test_a_search_outlasts_a_change_of_page_but_not_of_question(window, inspect, economy):
    page = inspect(economy)
    sampling, begun = page.inspection.sampling, []
    sampling.search.started.connect(lambda task, text: begun.append(task))
    sampling.ask(Noise(samples=100_000))
    page.compare()
    window.workspaces.open("Watch")
    window.workspaces.open("Inspect").hierarchy()
    assert (len(begun), sampling.search.running) == (1, True)
    sampling.ask(Noise(samples=99_999))
    assert len(begun) == 2
    window.session.solve_posed(pose(economy, Question(coefficients=True)), "", ask=False)
    assert not sampling.search.running
    sampling.ask(Noise(samples=2))


def test_only_a_change_that_leaves_the_bands_is_a_move(swapped, settle, monkeypatch, tmp_path):
    view = swapped.compare()
    settle()
    view.other.box.setCurrentIndex(0)
    view.other.box.activated.emit(0)
    settle()
    assert facts(swapped)["Moved"].value == "2 of 5 sectors"
    assert sorted(view.chart.movers) == [CARS, SHOPS]
    rows = zip(
        *(cells(view.moves, title) for title in ("Name", "2001", "2003", "Moved")), strict=True
    )
    assert list(rows)[:3] == [
        ("Cars", "4 (4)", "5 (5)", "+1"),
        ("Shops", "5 (5)", "4 (4)", "−1"),
        ("Steel", "2 (2–3)", "3 (2–3)", "no"),
    ]
    will_save_as(monkeypatch, tmp_path / "moves.xlsx")
    view.export.click()
    settle(lambda: (tmp_path / "moves.xlsx").exists())
    head, *lines = openpyxl.load_workbook(tmp_path / "moves.xlsx")["Positions"].values
    assert {line[0] for line in lines if line[head.index("Moved")] == "yes"} == {"Cars", "Shops"}


def test_the_years_lead_with_the_moves_from_first_to_last(
    window, swapped, settle, monkeypatch, tmp_path
):
    view = swapped.years()
    settle()
    assert facts(swapped)["Moved"].value == "2 of 5 sectors"
    assert sorted(view.chart.movers) == [CARS, SHOPS]
    assert view.series.places[-1].tolist() == swapped.inspection.best.position.tolist()
    window.model.select(node=STEEL)
    fill = look().theme.tint(look().theme.highlight, 0.45).name()
    assert len(Drawing.of(view.chart).filled(fill)) == 2
    view.every_year.click()
    settle()
    assert len(Drawing.of(view.chart).filled(fill)) == 3
    will_save_as(monkeypatch, tmp_path / "out.xlsx")
    view.export.click()
    settle(lambda: (tmp_path / "out.xlsx").exists())
    assert ("Cars", 4, 4, 5) in openpyxl.load_workbook(tmp_path / "out.xlsx")["Positions"].values


def test_without_bands_no_change_is_called_a_move(inspect, table, tmp_path, settle):
    (tmp_path / "other.csv").write_text(",A,C1,G\nA,0,1,1\nC1,5,0,1\nG,5,5,0\n")
    page = inspect(table)
    page.compare().other.open(str(tmp_path / "other.csv"))
    settle()
    assert (facts(page)["Moved"].value, page.compare().chart.movers) == ("not known", [])


@pytest.mark.parametrize(
    ("name", "text", "arcs", "winner"),
    [
        ("judges.soc", "# NUMBER ALTERNATIVES: 3\n2: 1,2,3\n1: 3,2,1\n", "0", "1"),
        ("ring.edges", "a b\nb c\nc a\n", "1 of 3", "none"),
        (
            "games.csv",
            "winner,loser\nAjax,PSV\nAjax,AZ\nPSV,AZ\nAZ,PSV\nPSV,AZ\n",
            "1 of 4",
            "Ajax",
        ),
    ],
)
def test_a_contest_has_feedback_arcs_and_a_winner_and_no_economics(
    inspect, tmp_path, name, text, arcs, winner
):
    (tmp_path / name).write_text(text)
    page = inspect(lopviz.read(tmp_path / name))
    assert [facts(page)[k].value for k in ("Feedback arcs", "Condorcet winner")] == [arcs, winner]
    dialog = page.choose_question()
    economic = page.bands, page.tabs.buttons[2], page.hierarchy().tabs.buttons[PRECEDENCES]
    asked = dialog.coefficients, dialog.group, dialog.load, dialog.drop_empty
    assert not any(each.isVisible() for each in (*economic, *asked))
    assert dialog.left_out.isVisible()
    dialog.reject()
