"""File ▸ Export, in the window."""

import threading

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from lopviz.gui.export.drawing import WindowExport
from lopviz.gui.export.exercise_dialog import ExerciseDialog
from lopviz.gui.export.run import render
from lopviz.gui.export.web import run as web_run
from lopviz.gui.export.web.album import Album
from lopviz.gui.views.explain import effect
from tests.gui.export.test_web import content_of
from tests.gui.hands import entry, will_save_as


@pytest.fixture
def export(window, monkeypatch, tmp_path):
    """`export(words, name)` chooses the entry, and gives the file's path in a folder of its own."""
    (folder := tmp_path / "out").mkdir()

    def choose(words, name):
        will_save_as(monkeypatch, folder / name)
        entry(window, "File", "Export", words).trigger()
        return folder / name

    return choose


def wait_until_over(qtbot, window):
    qtbot.waitUntil(lambda: not window.findChildren(WindowExport), timeout=120_000)


def test_the_file_menu_has_one_entry_for_all_exports(window):
    texts = [action.text().replace("&", "") for action in window.menus.menu("File").actions()]
    words = ("export", "picture", "gif", "vbc", "figure")
    assert [text for text in texts if any(word in text.lower() for word in words)] == ["Export"]
    entry(window, "File", "Export")
    usable = [a.text() for a in window.menus.menu("Export").actions() if a.isEnabled() and a.text()]
    assert not any("Run" in text or "This lesson" in text for text in usable)
    assert "All lessons as a PDF…" in usable


def test_the_run_becomes_a_page_while_the_window_keeps_its_place(
    window, solve_in, export, qtbot, monkeypatch
):
    monkeypatch.setattr(web_run, "_MOVING", 0)
    monkeypatch.setattr(web_run, "MOST_ROUNDS", 4)
    trace = solve_in("example:random-20")
    path = export("Run as a web page", "run.html")
    wait_until_over(qtbot, window)
    remark = f"This page shows a sample: 4 of the run's {len(trace)} rounds."
    assert window.messages.text == f"Saved {path}. {remark}"
    assert "<title>Random matrix" in path.read_text("utf-8")
    assert (window.model.cursor, window.model.known) == (0, 1)


@pytest.mark.parametrize(
    ("words", "name"), [("Run as a web", "a.html"), ("All lessons as a P", "a.pdf")]
)
def test_a_long_export_shows_progress_and_cancel_leaves_the_old_file(
    watching, export, qtbot, tmp_path, words, name
):
    (tmp_path / "out" / name).write_text("old")
    path, progress = export(words, name), watching.messages.progress
    (running,) = watching.findChildren(WindowExport)
    qtbot.waitUntil(
        lambda: running.drawing is not None and progress.isVisible() and progress.bar.value() > 0,
        timeout=120_000,
    )
    qtbot.mouseClick(progress.button, Qt.MouseButton.LeftButton)
    wait_until_over(qtbot, watching)
    assert list(path.parent.iterdir()) == [path] and path.read_text() == "old"
    assert "Saved" not in watching.messages.text


def test_the_window_waits_for_no_shadow_and_its_page_has_them_all(
    window, solve_in, export, qtbot, monkeypatch, tmp_path
):
    monkeypatch.setattr(web_run, "_MOVING", 0)
    trace, threads, usual = solve_in("example:m6"), [], effect.effect_of

    def effect_of(trace, index, cut, poll):
        if cut is not None:
            threads.append(threading.current_thread())
        return usual(trace, index, cut, poll)

    def titles_and_words(path):
        content = content_of(path)
        titles = [pane["title"] for step in content["steps"] for pane in step["panes"]]
        return titles, {shape[-1] for shape in content["shapes"] if len(shape) == 5}

    monkeypatch.setattr(effect, "effect_of", effect_of)
    path = export("Run as a web page", "a.html")
    wait_until_over(qtbot, window)
    assert threads and threading.main_thread() not in threads
    render(trace, tmp_path / "b.html")
    assert titles_and_words(path) == titles_and_words(tmp_path / "b.html")


def test_closing_the_window_ends_an_export(watching, export, qtbot):
    path = export("Run as a web page", "a.html")
    qtbot.waitUntil(lambda: watching.messages.progress.bar.maximum() > 0, timeout=60_000)
    assert watching.close()
    wait_until_over(qtbot, watching)
    assert not list(path.parent.iterdir())


def test_a_fault_in_drawing_is_told_and_leaves_no_file(
    watching, export, qtbot, monkeypatch, caplog
):
    monkeypatch.setattr(Album, "add", lambda *_: 1 / 0)
    path = export("Run as a web page", "a.html")
    wait_until_over(qtbot, watching)
    assert "ZeroDivisionError" in watching.messages.text and not list(path.parent.iterdir())
    caplog.clear()


def test_the_open_lesson_becomes_a_page_and_a_pdf(window, export, qtbot, lesson_file):
    lessons = window.workspaces.open("Teach").lessons
    lessons.start(lesson_file)
    qtbot.waitUntil(lambda: bool(lessons.slides), timeout=60_000)
    page, pdf = export("This lesson as a web", "l.html"), export("This lesson as a PDF", "l.pdf")
    wait_until_over(qtbot, window)
    assert "<title>Three &lt;/title&gt;" in page.read_text("utf-8")
    assert len(PdfReader(pdf).pages) == 4 and lessons.index == 0


def test_exercise_sheets_come_with_a_key_that_replaces_none_unasked(
    window, export, qtbot, monkeypatch
):
    def save():
        path = export("Exercise sheets", "sheets.pdf")
        dialog = next(each for each in window.findChildren(ExerciseDialog) if each.isVisible())
        dialog.students.setValue(2)
        qtbot.mouseClick(dialog.save, Qt.MouseButton.LeftButton)
        wait_until_over(qtbot, window)
        return path

    key = (path := save()).with_name("sheets-key.pdf")
    assert len(PdfReader(path).pages) == 2 and "The key is sheets-key.pdf" in window.messages.text
    before = key.read_bytes()
    monkeypatch.setattr(QMessageBox, "exec", lambda box: QMessageBox.StandardButton.No)
    save()
    assert key.read_bytes() == before
