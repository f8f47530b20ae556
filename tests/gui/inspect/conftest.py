import numpy as np
import openpyxl
import pytest
from PySide6.QtCore import QPoint, Qt

from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.problem import Problem

LABELS = ["Shops", "<b>Mills</b>", "農業", "Bakers", "Idle"]
FLOWS = np.array([[0, 9, 0, 3, 0], [8, 0, 10, 40, 0], [0, 30, 0, 2, 0], [20, 1, 6, 0, 0], [0] * 5])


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

    def wait():
        qtbot.waitUntil(idle, timeout=60_000)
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
def click_row(qtbot):
    def click(listing, row):
        at = QPoint(60, listing.rowViewportPosition(row) + 5)
        qtbot.mouseClick(listing.viewport(), Qt.MouseButton.LeftButton, pos=at)

    return click
