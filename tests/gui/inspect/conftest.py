import numpy as np
import openpyxl
import pytest
from PySide6.QtCore import QPoint, Qt

from lopviz.bands import Noise
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.problem import Problem

LABELS = ["Shops", "<b>Mills</b>", "農業", "Bakers", "Idle"]
FLOWS = np.array([[0, 9, 0, 3, 0], [8, 0, 10, 40, 0], [0, 30, 0, 2, 0], [20, 1, 6, 0, 0], [0] * 5])

NAMES = ["Ore", "Steel", "Tools", "Cars", "Shops"]


def chain(order, close):
    """Each sector supplies all later ones; but the two that are `close` trade all but evenly."""
    flows = np.zeros((5, 5))
    flows[np.ix_(order, order)] = np.triu(np.full((5, 5), 100.0), 1) + np.tril(np.ones((5, 5)), -1)
    flows[close[1], close[0]] = 99.9
    return flows


EARLY = chain([0, 1, 2, 3, 4], (1, 2))
LATE = chain([0, 2, 1, 4, 3], (2, 1))  # one swap is noise, one is real


def cells(listing, title):
    rows = listing.model()
    at = [column.title for column in listing.columns].index(title)
    return [rows.index(row, at).data() for row in range(rows.rowCount())]


def facts(page):
    return {fact.name: fact for fact in page.facts.facts}


@pytest.fixture(autouse=True)
def few_samples(monkeypatch):
    """The bands that the window finds unasked take a tenth of the usual time."""
    monkeypatch.setattr("lopviz.gui.inspect.sampling.Noise", lambda: Noise(samples=20))


@pytest.fixture
def table():
    """Best as 農業, Mills, Bakers, Shops, worth 100 of 129; Idle may stand anywhere."""
    return Problem.from_matrix(FLOWS, LABELS, name="Bread", codes=("G", "C1", "A", "C2", "U"))


@pytest.fixture
def workbook(tmp_path):
    """Three years, in the last of which every flow is reversed."""
    book = openpyxl.Workbook()
    for year, flows in (("2001", FLOWS), ("2002", FLOWS * 2), ("2003", FLOWS.T)):
        sheet = book.create_sheet(year)
        sheet.append(["", *LABELS])
        for label, figures in zip(LABELS, flows.tolist(), strict=True):
            sheet.append([label, *figures])
    book.save(tmp_path / "years.xlsx")
    return tmp_path / "years.xlsx"


@pytest.fixture
def settle(window, qtbot):
    """Waits until the solver and all of Inspect's work have ended, and paints the window."""

    def idle():
        inspection = window.workspaces.page("Inspect").inspection
        busy = window.session.solving or any(w.running for w in window.findChildren(LatestTask))
        return inspection.shown is not None and not busy

    def wait(also=lambda: True):
        qtbot.waitUntil(lambda: idle() and also(), timeout=60_000)
        window.grab()

    return wait


@pytest.fixture
def inspect(window, solve_in, settle):
    def open_on(what, options=None):
        solve_in(what, options)
        page = window.workspaces.open("Inspect")
        settle()
        return page

    return open_on


@pytest.fixture
def swapped(window, tmp_path, qtbot, settle):
    """Inspect on 2003, which is `LATE`, of a workbook whose earlier years are `EARLY`."""
    book = openpyxl.Workbook()
    for year, flows in (("2001", EARLY), ("2002", 2 * EARLY), ("2003", LATE)):
        sheet = book.create_sheet(year)
        sheet.append(["", *NAMES])
        for name, figures in zip(NAMES, flows.tolist(), strict=True):
            sheet.append([name, *figures])
        sheet.append(["Total output", *[2000] * 5])
    book.save(tmp_path / "years.xlsx")
    with qtbot.waitSignal(window.session.finished, timeout=30_000):
        window.session.open(str(tmp_path / "years.xlsx"), sheet="2003")
    page = window.workspaces.open("Inspect")
    settle()
    return page


@pytest.fixture
def click_row(qtbot):
    def click(listing, row):
        at = QPoint(60, listing.rowViewportPosition(row) + 5)
        qtbot.mouseClick(listing.viewport(), Qt.MouseButton.LeftButton, pos=at)

    return click
