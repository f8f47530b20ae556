import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog

from lopviz.formats import read
from lopviz.trace.options import Options
from tests.gui.hands import nodes_of


class User:
    """Works the Debug workspace by its buttons and menus."""

    def __init__(self, window, qtbot, monkeypatch, solve_in):
        self.window, self.model, self._solve_in = window, window.model, solve_in
        self._qtbot, self._monkeypatch = qtbot, monkeypatch

    def open(self, what="example:random-20", routine=None, options=None):
        """Solve, and turn to the first round in which `routine` found cuts."""
        problem = read(what) if isinstance(what, str) else what
        trace = self._solve_in(problem, options or Options(preset="paper"))
        self.page = self.window.workspaces.open("Debug")
        if routine:
            found = [[f.routine for f in event.findings if f.added] for event in trace.rounds]
            self.window.playback.go_to(found.index([routine]))
        self.settle()
        return trace

    def settle(self):
        self._qtbot.waitUntil(lambda: not self.page.steps.walk.busy, timeout=30_000)
        return self.page.steps.walk.current

    def click(self, button):
        assert button.isVisible() and button.isEnabled()
        self._qtbot.mouseClick(button, Qt.MouseButton.LeftButton)

    def click_nodes(self, nodes):
        graph = self.page.graph.view
        for node in nodes:
            graph.grab()
            at = nodes_of(graph)[node].toPoint()
            self._qtbot.mouseClick(graph, Qt.MouseButton.LeftButton, pos=at)

    def press(self, text):
        self.click(self.page.steps.buttons[text])
        return self.settle()

    def pick(self, box, words):
        index = box.findText(words, Qt.MatchFlag.MatchStartsWith)
        assert index >= 0
        box.setCurrentIndex(index)
        box.activated.emit(index)

    def menu(self, text, file=None):
        for name in ("getOpenFileName", "getSaveFileName"):
            self._monkeypatch.setattr(QFileDialog, name, lambda *args: (str(file), ""))
        (action,) = (
            a
            for a in self.window.menus.menu("Debug").actions()
            if a.text().replace("&", "") == text
        )
        assert action.isEnabled()
        action.trigger()

    def use_separator(self, path, body=None):
        if body is not None:
            path.write_text(f"import lopviz\n\ndef separate(point, probe):\n    {body}\n")
        with self._qtbot.waitSignal(self.page.commands.own.changed):
            self.menu("Use my separator…", path)
        return self.settle()

    def move(self, button):
        with self._qtbot.waitSignal(self.model.trace_changed, timeout=30_000):
            self.click(button)
        return self.model.trace

    @property
    def said(self):
        return self.page.steps.saying.text


@pytest.fixture
def user(window, qtbot, monkeypatch, solve_in):
    return User(window, qtbot, monkeypatch, solve_in)
