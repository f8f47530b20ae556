"""Lessons and the presenter, driven as a clicker drives them."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog

from lopviz.gui.canvas.figures import picture
from lopviz.gui.canvas.panel import shown_view
from lopviz.gui.teach.presenter import Presenter
from lopviz.teaching.gallery import exhibit_named
from lopviz.trace.beats import Beat
from lopviz.trace.options import Options
from lopviz.trace.sentence import beat_sentence
from tests.gui.hands import nodes_of

Key = Qt.Key


def inked(view):
    """The share of the view's picture that is not its background."""
    image = picture(view)
    pixels = np.frombuffer(image.constBits(), np.uint32)
    return (pixels != view.theme.panel.rgb()).mean()


@pytest.fixture
def present(window, qtbot, press):
    def present():
        press(Key.Key_F5)
        presenter = window.findChild(Presenter)
        qtbot.waitUntil(lambda: QApplication.activeWindow() is presenter)
        assert presenter.isFullScreen()
        return presenter

    return present


@pytest.mark.parametrize("number", range(6))
def test_each_lesson_plays_to_its_end(teach, qtbot, click, press, number):
    lessons = teach("Lessons")
    click(lessons.links[number])
    qtbot.waitUntil(lambda: lessons.lesson is not None, timeout=30_000)
    for index, slide in enumerate(lessons.slides):
        if index:
            press(Key.Key_PageDown)
        assert lessons.index == index
        assert (lessons.sheet.model.trace, lessons.sheet.model.cursor) == (
            slide.trace,
            slide.cursor,
        )
        ask = "" if slide.game and slide.answer else slide.ask
        assert lessons.sheet.caption.words == (slide.say, ask, slide.answer)
        assert (lessons.next.text() == "Show the answer") == bool(slide.ask and not slide.answer)
        qtbot.wait(0)
        shown = [panel for panel in lessons.sheet.stage.panels.values() if panel.isVisible()]
        assert len(shown) == len(slide.views)
        assert lessons.sheet.boards.isVisible() == bool(slide.game)
        assert lessons.sheet.model.known == slide.cursor + 1
        assert all(inked(shown_view(panel.content)) > 0.002 for panel in shown)
    assert lessons.next.isEnabled() == (number < 5)


def test_a_clicker_runs_the_lessons_in_the_presenter(window, teach, qtbot, press, present):
    lessons = teach("Lessons")
    usual = lessons.sheet.caption.scale
    presenter = present()
    presenter.resize(1024, 768)
    press(Key.Key_PageDown)
    qtbot.waitUntil(lambda: lessons.lesson == lessons.shipped[0], timeout=30_000)
    assert lessons.window() is presenter and not lessons.next.isVisible()
    assert lessons.sheet.caption.scale > 1.3 * usual
    press(Key.Key_B)
    press(Key.Key_PageDown)  # only brings the picture back
    assert lessons.index == 0
    press(Key.Key_End)
    press(Key.Key_PageDown)
    qtbot.waitUntil(lambda: lessons.lesson == lessons.shipped[1], timeout=30_000)
    press(Key.Key_PageDown)
    press(Key.Key_Escape)
    assert lessons.window() is window and lessons.next.isVisible() and lessons.index == 1


def test_the_presenter_shows_the_windows_run(window, solve_in, press, present):
    trace = solve_in(exhibit_named("fence").problem(), Options("paper"))
    show = present().section
    assert show.stage.names == ("graph", "cut")
    window.playback.start_over()
    for key in (*[Key.Key_PageDown] * 5, Key.Key_PageUp):
        press(key)
    assert (window.model.cursor, window.model.beat) == (1, Beat.CUT)
    assert show.caption.text == beat_sentence(trace, 1, Beat.CUT, window.model.selection.cut)
    press(Key.Key_End)
    assert window.model.at_end
    press(Key.Key_5)
    assert show.stage.names == ("cut", "bounds")
    press(Key.Key_2)
    press(Key.Key_5)
    assert show.stage.names == ("bounds",)
    assert window.settings.get("presenter views", []) == ["bounds"]


def test_the_debuggers_step_stays_out_of_the_presenter(window, solve_in, qtbot, press, present):
    solve_in(exhibit_named("fence").problem(), Options("paper"))
    window.workspaces.open("Debug")
    qtbot.waitUntil(lambda: window.model.highlight is not None)
    present()
    for _ in range(3):
        press(Key.Key_PageDown)
    assert window.model.cursor == 1 and window.model.highlight is None
    press(Key.Key_Escape)
    assert window.workspaces.current == "Debug"


def test_a_lesson_leaves_the_open_run_alone_until_asked(window, solve_in, teach, qtbot, press):
    trace = solve_in("example:m6")
    lessons = teach("Lessons")
    lessons.start(lessons.shipped[2].path)
    qtbot.waitUntil(lambda: lessons.lesson is not None, timeout=30_000)
    for _ in range(3):
        press(Key.Key_PageDown)
    assert (window.model.trace, window.model.cursor) == (trace, 0)
    lessons.watch()
    assert window.workspaces.current == "Watch"
    assert (window.model.trace, window.model.cursor) == (
        lessons.sheet.model.trace,
        lessons.sheet.model.cursor,
    )


def test_a_lecturer_copies_a_lesson_and_edits_it(teach, qtbot, monkeypatch, tmp_path, caplog):
    path = tmp_path / "mine.toml"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    lessons = teach("Lessons")
    lessons.save_copy(lessons.shipped[2])
    qtbot.waitUntil(lambda: lessons.lesson is not None, timeout=30_000)
    text = path.read_text(encoding="utf-8")
    path.write_text(text.replace("Three pales run", "<b>{n} nodes</b>: pales run"), "utf-8")
    lessons.reload()
    qtbot.waitUntil(lambda: lessons.sheet.caption.text.startswith("<b>6 nodes</b>"))
    path.write_text(text.replace("{arcs}", "{arks}"), "utf-8")
    lessons.reload()
    qtbot.waitUntil(lambda: "mine.toml, stop 1: There is no placeholder {arks}" in caplog.text)
    assert lessons.sheet.caption.text.startswith("<b>6 nodes</b>")


def test_a_lessons_game_is_played_in_the_presenter(teach, qtbot, click, press, present):
    lessons = teach("Lessons")
    click(lessons.links[2])
    qtbot.waitUntil(lambda: lessons.lesson is not None, timeout=30_000)
    present().resize(1024, 768)
    qtbot.wait(0)
    board = lessons.sheet.boards.board
    for _ in range(7):
        click(board.hint_button)
        board.view.repaint()
        tail, head = (nodes_of(board.view)[node] for node in board.hint.arc)
        click(board.view, tail + 0.25 * (head - tail))
    assert board.score.standing.won and board.score.scale > 1.3
    press(Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    press(Key.Key_PageDown)
    assert lessons.index == 1 and board.score.standing.won
    press(Key.Key_PageUp)
    assert board.score.standing.figures[0] == ("Kept", 6)
