"""Saved work reopens as it was, and unsaved work is not lost without a word."""

import numpy as np
import pytest
from PySide6.QtWidgets import QFileDialog, QMessageBox

import lopviz
from lopviz.bands import Noise
from lopviz.gui.window import Window
from lopviz.question import Question
from lopviz.trace.file import load
from tests.gui.hands import entry, will_save_as

Button = QMessageBox.StandardButton


@pytest.fixture
def answers(monkeypatch):
    """The answers that the user will give, which are used up."""
    given = []
    monkeypatch.setattr(QMessageBox, "exec", lambda box: given.pop(0))
    return given


def test_a_saved_run_reopens_where_and_as_it_was(
    window, workbook, qtbot, settle, monkeypatch, tmp_path, solve_in
):
    with qtbot.waitSignal(window.session.finished):
        window.session.open(str(workbook), sheet="2003")
    page = window.workspaces.open("Inspect")
    known, question = page.inspection, Question(aggregate={"Shops": "Food", "Bakers": "Food"})
    with qtbot.waitSignal(window.session.finished):
        known.ask(known.posed.table, question)
    settle()
    known.move(int(known.best.order[0]), 3)
    window.model.select(node=1)
    known.sampling.ask(Noise(0.3, 25, 7))
    settle()
    view = page.compare()
    settle()
    view.other.box.activated.emit(0)
    settle()
    order, bands = known.shown.hierarchy.order, view.bands
    assert window.session.unsaved
    will_save_as(monkeypatch, tmp_path / "work.lopviz")
    with qtbot.waitSignal(window.session.saved):
        entry(window, "File", "Save run…").trigger()
    assert not window.session.unsaved
    window.workspaces.open("Watch")
    solve_in("example:outing")
    workbook.unlink()
    monkeypatch.setattr("lopviz.gui.inspect.sampling.find_bands", None)
    with qtbot.waitSignal(window.session.opened):
        window.session.open(str(tmp_path / "work.lopviz"))
    settle()
    assert (window.workspaces.current, view.isVisible()) == ("Inspect", True)
    assert (known.posed.question, window.model.selection.node) == (question, 1)
    assert known.shown.hierarchy.order.tolist() == order.tolist() != known.best.order.tolist()
    assert (view.other.name, known.sampling.noise) == ("2001", Noise(0.3, 25, 7))
    assert all(np.array_equal(a.places, b.places) for a, b in zip(view.bands, bands, strict=True))
    assert not window.session.unsaved


def test_solving_again_keeps_saved_bands_although_inspect_was_never_opened(
    window, table, tmp_path, qtbot
):
    result = lopviz.solve(table)
    result.bands(samples=3)
    result.save(tmp_path / "run.lopviz")
    with qtbot.waitSignal(window.session.opened):
        window.session.open(str(tmp_path / "run.lopviz"))
    with qtbot.waitSignal(window.session.finished):
        window.session.solve()
    assert [bands.noise.samples for bands in window.session.with_work().work.bands] == [3]


def test_closing_asks_only_when_there_is_work(window, inspect, table, answers, settle):
    page = inspect(table)
    assert window.session.may_close()
    page.inspection.move(0, 0)
    settle()
    answers[:] = Button.Cancel, Button.Discard
    assert (window.close(), window.isVisible()) == (False, True)
    assert window.close()
    assert not answers


def test_work_is_saved_before_another_file_replaces_it(
    window, inspect, table, answers, settle, monkeypatch, tmp_path
):
    inspect(table).inspection.move(0, 0)
    settle()
    trace, other = window.model.trace, table.from_matrix([[0, 1], [2, 0]])
    answers[:] = [Button.Save] * 3
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: ("", ""))
    assert not window.session.solve(other)
    will_save_as(monkeypatch, tmp_path / "no folder" / "work.lopviz")
    assert not window.session.solve(other)
    assert (window.model.trace, window.messages.is_error) == (trace, True)
    will_save_as(monkeypatch, tmp_path / "work.lopviz")
    assert window.session.solve(other)
    assert load(tmp_path / "work.lopviz").work.order[0] == 0
    assert not window.session.unsaved


def test_a_file_opens_in_the_workspace_last_used_and_an_example_does_not(window, qtbot, workbook):
    window.workspaces.open("Inspect")
    window.workspaces.open("Teach")
    qtbot.addWidget(later := Window())
    for source, options, workspace in (
        ("example:outing", {}, "Watch"),
        (str(workbook), {"sheet": "2001"}, "Inspect"),
    ):
        with qtbot.waitSignal(later.session.finished):
            later.session.open(source, **options)
        assert later.workspaces.current == workspace
    assert later.header.standing.isHidden()


def test_a_figures_texts_are_work_and_a_unit_does_not_outlive_its_weights(
    window, swapped, qtbot, settle, solve_in, monkeypatch, tmp_path
):
    swapped.preview_figure().reject()
    assert not window.session.unsaved
    dialog = swapped.preview_figure()
    dialog.texts["title"].setPlainText("Figure 2")
    dialog.texts["unit"].setPlainText("Euros")
    dialog.width_mm.setValue(120)
    dialog.reject()
    assert window.session.unsaved
    will_save_as(monkeypatch, tmp_path / "work.lopviz")
    with qtbot.waitSignal(window.session.saved):
        entry(window, "File", "Save run…").trigger()
    solve_in("example:outing")

    def offered():
        settle()
        dialog = swapped.preview_figure()
        dialog.reject()
        return dialog.options.title, dialog.options.unit, dialog.options.width_mm

    assert offered()[:2] == (None, None)
    with qtbot.waitSignal(window.session.opened):
        window.session.open(str(tmp_path / "work.lopviz"))
    assert offered() == ("Figure 2", "Euros", 120)
    with qtbot.waitSignal(window.session.finished):
        swapped.inspection.ask(swapped.inspection.posed.table, Question(coefficients=True))
    assert offered() == ("Figure 2", None, 120)
