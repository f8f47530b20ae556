import pytest
from PySide6.QtCore import Qt

from lopviz.gui.shell.options_panel import OptionsPanel
from lopviz.problem import Problem
from lopviz.trace.events import Status
from tests.gui.hands import press
from tests.instances import paley


@pytest.fixture
def offered(window, qtbot, monkeypatch):
    """A solve that would take hours, on weights beside which its gap is tiny."""
    monkeypatch.setattr("lopviz.trace.standing.A_WHILE", 0.01)
    window.session.solve(Problem.from_matrix(paley(31) + 10**6))
    qtbot.waitUntil(window.messages.offered.isVisible, timeout=30_000)
    assert "a millionth" in window.messages.text
    return window


def test_a_tiny_gap_that_stands_can_be_accepted(offered, qtbot):
    rounds = len(offered.model.trace)
    with qtbot.waitSignal(offered.session.finished, timeout=30_000):
        qtbot.mouseClick(offered.messages.offered, Qt.MouseButton.LeftButton)
    trace = offered.model.trace
    assert (trace.end.status, len(trace)) == (Status.GAP_LIMIT, rounds + 1)
    assert "Round (gap reached)" in offered.header.standing.figures
    assert not offered.messages.offered.isVisible()


def test_the_offer_goes_when_the_run_ends(offered, qtbot):
    with qtbot.waitSignal(offered.session.finished, timeout=30_000):
        press(offered, "Ctrl+.")
    assert not offered.messages.offered.isVisible()


def test_the_options_have_the_gap(window, qtbot):
    press(window, "Ctrl+,")
    gap = window.findChild(OptionsPanel).gap
    gap.setCurrentIndex(gap.findText("1 %"))
    with qtbot.waitSignal(window.session.finished, timeout=30_000):
        window.session.solve(Problem.from_matrix(paley(19) + 10))
    assert window.model.trace.end.status is Status.GAP_LIMIT
