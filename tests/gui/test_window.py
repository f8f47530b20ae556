import json

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QComboBox, QPushButton, QTextBrowser

from lopviz.gui.shell.help_menu import shortcuts
from lopviz.gui.shell.options_panel import OptionsPanel
from lopviz.gui.state import playback
from lopviz.gui.state.settings import settings_path
from lopviz.gui.views.cuts.table import CutTable
from lopviz.gui.welcome import welcome
from lopviz.gui.widgets.theme import look
from lopviz.gui.window import Window
from lopviz.problem import Problem
from lopviz.trace.beats import Beat
from lopviz.trace.sentence import sentence
from tests.gui.hands import LEFT, click, entry, look_ahead, press, unfold_cuts, view_of
from tests.instances import uniform


def test_the_first_start_is_a_small_example_at_its_first_point(window, qtbot):
    welcome(window)
    model = window.model
    assert (model.problem.n, model.cursor, model.beat) == (6, 0, Beat.POINT)
    assert not window.playback.playing
    press(window, "Space")
    assert window.playback.playing
    assert (model.cursor, model.beat) == (0, Beat.CUT)
    with qtbot.waitSignal(window.session.finished):
        QTest.mouseClick(window.footer.findChild(QPushButton), LEFT)
    assert {"dicycle", "ladder", "fence"} <= set(model.trace.cuts)
    assert len(model.trace.tree) > 1


def test_keys_move_the_cursor_and_every_view_with_it(watching, example_run):
    last = len(example_run) - 1
    for keys, cursor in (
        ("Shift+Right", 1),
        ("PgDown", 2),
        ("Shift+Left", 1),
        ("End", last),
        ("Right", last),
    ):
        press(watching, keys)
        assert watching.model.cursor == cursor
        assert watching.footer.sentence.text == sentence(example_run, cursor)
        assert view_of(watching, "matrix").order.tolist() == example_run.order(cursor).tolist()
    assert watching.header.standing.figures["Gap"] == "optimal"
    press(watching, "Home")
    assert watching.header.standing.figures["Round"] == "1"
    assert watching.header.standing.figures["Gap"].endswith("%")


def test_a_pair_chosen_in_the_matrix_is_marked_everywhere(watching, example_run):
    pair = example_run.tree[1].arc
    cuts = (
        (k, cut) for k in range(len(example_run)) for b in example_run.rounds[k].added for cut in b
    )
    index, cut = next((k, cut) for k, cut in cuts if pair in cut.arcs)
    look_ahead(watching)
    unfold_cuts(watching)
    watching.watch.docks["matrix"].content.turn_to("matrix")
    watching.model.set_cursor(index)
    watching.model.select(cut=cut)
    views = [view_of(watching, name) for name in ("matrix", "graph", "cut", "tree")]
    views.append(watching.findChild(CutTable))
    before = [[view.grab().toImage() for view in views] for _ in "ab"][-1]
    click(views[0], views[0].grid.cell(*map(watching.model.order.tolist().index, pair)).center())
    assert all(view.grab().toImage() != image for view, image in zip(views, before, strict=True))
    press(watching, "Esc")
    assert [[view.grab().toImage() for view in views] for _ in "ab"][-1] == before


def test_a_real_table_plays_through_its_ladders_to_the_optimum(window, qtbot, shared, monkeypatch):
    monkeypatch.setattr(playback, "timing", lambda model: playback.Timing(0.001, 0))
    seen = []
    window.model.cursor_changed.connect(lambda: seen.append(window.model.selection.cut))
    window.session.open(str(shared / "lolib" / "IO" / "be75np"))
    qtbot.waitUntil(lambda: window.model.at_end and not window.playback.playing, timeout=30_000)
    assert {cut.family for cut in seen if cut} == {"dicycle", "ladder"}
    assert window.header.standing.figures["Best ordering"] == "716,994"


@pytest.mark.parametrize(
    ("n", "preset", "name"), [(60, "paper", "Textbook"), (61, "fast", "Fastest")]
)
def test_the_preset_follows_the_size_and_is_shown(window, solve_in, n, preset, name):
    trace = solve_in(Problem.from_matrix([[i < j for j in range(n)] for i in range(n)]))
    assert trace.options["preset"] == preset
    assert f"{name} method" in [b.text() for b in window.header.findChildren(QAbstractButton)]


def test_the_options_panel_steers_the_next_run(window, solve_in, qtbot):
    solve_in(Problem.from_matrix(uniform(1, 10)))
    entry(window, "Solve", "Options").trigger()
    panel = window.findChild(OptionsPanel)
    panel.strategy.setCurrentIndex(panel.strategy.findData("most-violated"))
    panel.max_cuts.setValue(3)
    with qtbot.waitSignal(window.session.finished):
        QTest.mouseClick(panel.findChild(QPushButton), LEFT)
    assert max(s.added for s in window.model.trace.summaries if s.family == "dicycle") == 3


def test_a_dropped_file_opens_and_is_offered_again(window, qtbot, tmp_path):
    path = tmp_path / "R&D.csv"
    path.write_text(",a,b,c\na,0,1,0\nb,5,0,1\nc,2,7,0\n")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    drop = QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier(0))
    with qtbot.waitSignal(window.session.finished):
        window.dropEvent(drop)
    with qtbot.waitSignal(window.session.finished):
        entry(window, "File", "Examples", "3-fence").trigger()
    assert window.model.problem.n == 6
    recent = entry(window, "File", "Open recent", "RD.csv")
    assert recent.text().startswith("R&&D.csv")
    with qtbot.waitSignal(window.session.finished):
        recent.trigger()
    assert window.model.problem.labels == ("a", "b", "c")


def test_a_bad_file_gets_a_sentence_and_the_run_stays(watching, example_run, qtbot, tmp_path):
    (tmp_path / "empty.csv").touch()
    watching.session.open(str(tmp_path / "empty.csv"))
    qtbot.waitUntil(lambda: watching.messages.is_error)
    assert "empty.csv" in watching.messages.text
    assert watching.model.trace is example_run


def test_a_panel_is_maximised_and_the_layout_comes_back(watching, qtbot):
    look_ahead(watching)
    docks = watching.watch.docks
    view_of(watching, "graph")
    before = {name: dock.geometry() for name, dock in docks.items()}
    QTest.mouseDClick(docks["matrix"].heading, LEFT)
    assert [name for name, dock in docks.items() if dock.isVisible()] == ["matrix"]
    press(watching, "Esc")
    entry(watching, "View", "Bounds", "Hide").trigger()
    assert [name for name, dock in docks.items() if not dock.isVisible()] == ["bounds"]
    entry(watching, "View", "Reset layout").trigger()
    qtbot.waitUntil(lambda: {name: dock.geometry() for name, dock in docks.items()} == before)
    assert all(dock.isVisible() for dock in docks.values())


def test_the_look_is_remembered(window, qtbot):
    entry(window, "View", "Colours", "Dark").trigger()
    entry(window, "View", "Larger type").trigger()
    assert json.loads(settings_path().read_text()) == {"scheme": "dark", "scale": 1.15}
    qtbot.addWidget(Window())
    assert (look().theme.dark, look().scale) == (True, 1.15)


@pytest.mark.parametrize(
    "stored",
    [b"\xff\x00{", b"[" * 99_999, b'{"scale": 1e9, "recent": [1, null], "scheme": []}'],
    ids=["binary", "deep", "wrong values"],
)
def test_corrupt_settings_do_not_stop_the_start(qtbot, stored):
    settings_path().write_bytes(stored)
    qtbot.addWidget(window := Window())
    assert look().scale == 1
    assert not entry(window, "File", "Open recent").isEnabled()


def test_help_lists_every_key_and_none_is_taken_twice(window):
    keys = [
        key for menu in window.menus for both, _ in shortcuts(menu) for key in both.split(" or ")
    ]
    assert len(keys) == len(set(keys)) > 15
    press(window, "F1")
    text = window.findChild(QTextBrowser).toPlainText()
    assert all(key in text for key in keys)


def test_space_works_the_control_that_has_the_focus(watching):
    entry(watching, "Solve", "Options").trigger()
    check = watching.findChild(OptionsPanel).own_routines
    check.setFocus()
    press(watching, "Space")
    assert check.isChecked()
    assert not watching.playback.playing


def test_controls_have_names(watching):
    entry(watching, "Solve", "Options").trigger()
    controls = [*watching.body.findChildren(QAbstractButton), *watching.findChildren(QComboBox)]
    names = [c.accessibleName() or c.text() for c in controls if c.isVisible()]
    assert len(names) > 20
    assert all(any(sign.isalpha() for sign in name) for name in names)
