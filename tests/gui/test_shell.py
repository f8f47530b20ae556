"""The window's frame: focus, header, messages, breakpoints and the remembered layout."""

import json

import pytest
from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication

from lopviz.gui.state import playback
from lopviz.gui.state.settings import settings_path
from lopviz.gui.widgets.style import apply_style
from lopviz.gui.window import Window
from tests.gui.hands import LEFT, entry, press, view_of
from tests.gui.pictures import Drawing


@pytest.mark.parametrize("workspace", ["Debug", "Inspect", "Teach"])
def test_space_plays_after_a_control_has_led_back_to_watch(watching, workspace):
    page = watching.workspaces.open(workspace)
    next(
        b for b in page.findChildren(QAbstractButton) if b.isVisible() and b.isEnabled()
    ).setFocus()
    watching.workspaces.open("Watch")
    press(watching, "Space")
    assert watching.playback.playing


def test_space_plays_after_the_control_with_the_focus_has_gone(watching):
    watching.messages.note("Saved.")
    dismiss = watching.messages.findChildren(QAbstractButton)[-1]
    dismiss.setFocus()
    press(watching, "Space")
    assert not watching.messages.isVisible()
    assert not isinstance(QApplication.focusWidget(), QAbstractButton)
    press(watching, "Space")
    assert watching.playback.playing


@pytest.mark.parametrize("width", [1024, 1366])
def test_larger_type_enlarges_the_figures_and_keeps_the_bound(watching, width):
    sizes = []
    for scale in (1, 1.15, 1.3, 1.5):
        apply_style("light", scale)
        watching.resize(width, 768)
        view_of(watching, "graph")
        assert watching.width() == width
        drawing = Drawing.of(watching.header.standing)
        assert {"Upper bound", "Best ordering", "Gap"} <= set(drawing.words)
        sizes.append(drawing.text(watching.header.standing.figures["Upper bound"]).size)
    assert sizes == sorted(set(sizes))


def controls(window):
    view_of(window, "graph")
    buttons = (b for b in window.findChildren(QAbstractButton) if b.isVisible())
    return {b: QRect(b.mapTo(window, QPoint()), b.size()) for b in buttons}


def test_no_message_moves_a_control(watching, qtbot):
    before, messages = controls(watching), watching.messages
    for say in (
        lambda: messages.note("Saved."),
        lambda: messages.error("A long sentence. " * 30, "with\ndetails"),
        lambda: messages.more.setChecked(True),
        lambda: messages.warn(["One doubt.", "Another."]),
        messages.progress.show,
    ):
        say()
        assert before.items() <= controls(watching).items()
        label = messages.label
        assert label.height() >= label.heightForWidth(label.width())
        assert watching.childAt(label.mapTo(watching, label.rect().center())) is label


def test_a_message_offers_its_action_once(window):
    done = []
    window.messages.offer("The gap is not closing.", "Stop here", lambda: done.append(1))
    QTest.mouseClick(window.messages.offered, LEFT)
    assert done == [1] and not window.messages.isVisible()
    window.messages.note("Saved.")
    assert not window.messages.offered.isVisible()


def test_the_coming_of_the_tree_moves_no_control(watching, example_run):
    watching.playback.go_to(example_run.tree[1].opened - 1)
    before = controls(watching)
    press(watching, "PgDown")
    after = controls(watching)
    menus = [button for button in before if button.text() == "⋯"]
    assert len(menus) == 5 and watching.watch.docks["tree"].isVisible()
    assert [after[button] for button in menus] == [before[button] for button in menus]


def test_play_and_step_in_watch_continue_from_a_breakpoint(window, qtbot, monkeypatch):
    monkeypatch.setattr(playback, "timing", lambda model: playback.Timing(0.001, 0))
    session = window.session
    window.model.trace_changed.connect(
        lambda: session.set_breakpoint(lambda event: "Here." if event.rows == 0 else None)
    )
    with qtbot.waitSignal(window.session.hit):
        window.session.open("example:fence")
    window.workspaces.open("Watch")
    assert "Continue" in [b.text() for b in window.header.findChildren(QAbstractButton)]
    with qtbot.waitSignal(window.session.hit):
        press(window, "Right")
    assert (len(window.model), window.workspaces.current) == (2, "Watch")
    press(window, "Space")
    qtbot.waitUntil(lambda: window.model.at_end)
    assert window.model.trace.proved


def reopened(qtbot, trace):
    qtbot.addWidget(window := Window())
    window.resize(1366, 768)
    window.show()
    window.session.adopt(trace)
    view_of(window, "graph")
    return window


def shown_docks(window):
    return {name: d.geometry() for name, d in window.watch.docks.items() if d.isVisible()}


def test_an_arrangement_is_remembered_until_it_is_reset(watching, example_run, qtbot):
    view_of(watching, "graph")
    usual = shown_docks(watching)
    entry(watching, "View", "Effect", "Hide").trigger()
    docks = watching.watch.docks
    watching.watch.splitDockWidget(docks["matrix"], docks["cut"], Qt.Orientation.Vertical)
    view_of(watching, "graph")
    mine = shown_docks(watching)
    watching.watch.toggle_maximised("graph")
    watching.close()
    second = reopened(qtbot, example_run)
    assert shown_docks(second) == mine != usual
    second.playback.go_to(len(example_run))
    assert "tree" in shown_docks(second)
    entry(second, "View", "Reset layout").trigger()
    second.close()
    assert shown_docks(reopened(qtbot, example_run)) == usual


def test_a_remembered_arrangement_keeps_its_sizes(watching, example_run, qtbot):
    view_of(watching, "graph")
    entry(watching, "View", "Effect", "Hide").trigger()
    docks, size = watching.watch.docks, watching.size()
    watching.watch.resizeDocks([docks["graph"]], [300], Qt.Orientation.Horizontal)
    view_of(watching, "graph")
    mine = {name: docks[name].geometry() for name in ("graph", "cut", "matrix", "bounds")}
    watching.close()
    qtbot.addWidget(second := Window())
    second.session.adopt(example_run)
    second.resize(0.7 * size)  # as before the window manager has maximised it
    second.show()
    view_of(second, "graph")
    second.resize(size)
    view_of(second, "graph")
    assert {name: second.watch.docks[name].geometry() for name in mine} == mine


@pytest.mark.parametrize("layout", [None, 7, {"docks": "00ffé", "tree": []}])
def test_settings_without_a_sound_layout_open_with_the_usual_one(qtbot, example_run, layout):
    stored = {"scheme": "dark", "recent": []} | ({"watch layout": layout} if layout else {})
    settings_path().write_text(json.dumps(stored))
    window = reopened(qtbot, example_run)
    assert set(shown_docks(window)) == {"graph", "cut", "matrix", "effect", "bounds"}
    window.close()
    assert json.loads(settings_path().read_text())["scheme"] == "dark"
