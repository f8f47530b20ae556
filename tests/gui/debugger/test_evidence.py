"""Runs side by side, the proof, and a study in the window."""

import csv
import shlex
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog

import lopviz
from lopviz.cli import main
from lopviz.gui.debug.series import series_colour
from lopviz.trace.options import Options
from tests.gui.pictures import Drawing
from tests.gui.scales import Scale, rows_of

DICYCLES = Options("paper", separators=("dicycle",))


def click_row(qtbot, table, row):
    at = table.visualRect(table.model().index(row, 1)).center()
    qtbot.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=at)


def cells(table):
    return [[column.text(key) for column in table.columns] for key in table.keys]


def test_solving_again_keeps_the_run_and_shows_where_they_part(user, qtbot):
    first = user.open()
    second = user.open(first.problem, options=DICYCLES)
    user.menu("Compare the runs of this instance")
    runs = user.page.runs
    qtbot.waitUntil(lambda: runs.parting is not None and len(runs.families.keys) > 0)
    index = [summary.family for summary in first.summaries].index("ladder")
    assert f"part in round {index + 1}." in runs.saying.text
    assert [row[-2] for row in cells(runs.table)] == [str(len(t.tree)) for t in (first, second)]

    drawing = Drawing.of(runs.chart)
    across = Scale.across(drawing.texts)
    for place, trace in enumerate((first, second)):
        curve = max(drawing.lines(series_colour(place).name()), key=lambda line: line.size.real)
        assert curve.points[-1].real == pytest.approx(across.place(len(trace)), abs=2)

    click_row(qtbot, runs.table, 0)
    qtbot.waitUntil(lambda: runs.parting is not None and len(runs.families.keys) == 4)
    assert [row[1] for row in cells(runs.families)[:3]] == [f"{n:,}" for n in first.cuts.values()]
    user.click(runs.visit)
    assert (user.model.trace, user.model.cursor) == (first, index) and user.page.steps.isVisible()


def test_saved_runs_of_the_instance_open_beside_it(user, qtbot, tmp_path, monkeypatch):
    files = [str(tmp_path / f"{name}.lopviz") for name in ("fence", "m6")]
    for file in files:
        lopviz.solve(f"example:{Path(file).stem}").save(file)
    trace = user.open("example:fence")
    user.menu("Compare the runs of this instance")
    runs = user.page.runs
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *args: (files, ""))
    user.click(runs.open_button)
    qtbot.waitUntil(lambda: len(runs.runs) == 2)
    assert "m6.lopviz has other weights" in user.window.messages.text
    assert user.model.trace is trace and runs.chosen.name == "fence.lopviz"
    user.click(runs.forget_button)
    assert [run.trace for run in runs.runs] == [trace]


def test_the_proof_is_checked_and_saved(user, qtbot, tmp_path):
    trace = user.open("example:fence", options=DICYCLES)
    user.menu("Check the proof")
    said = user.page.runs.proof.saying
    qtbot.waitUntil(lambda: "holds" in said.text, timeout=30_000)
    assert "is optimal" in said.text
    user.menu("Save the proof…", tmp_path / "f.proof")
    qtbot.waitUntil(lambda: "Saved" in user.window.messages.text)
    assert lopviz.verify(tmp_path / "f.proof", "example:fence").optimal

    user.window.session.adopt(trace.before(1))
    assert "holds" not in said.text, "a verdict belongs to its own run"
    user.click(user.page.runs.proof.check_button)
    qtbot.waitUntil(lambda: "holds" in said.text, timeout=30_000)
    assert "up to round 1" in said.text and "is optimal" not in said.text


@pytest.fixture
def study(user):
    user.open("example:fence")
    user.menu("Run a study…")
    user.page.study.form.variants.setPlainText("plain=--separators dicycle\nF=--separators fence")
    return user.page.study


def test_a_click_on_a_line_of_a_study_opens_that_run(user, study, qtbot, tmp_path, monkeypatch):
    study.form.root_only.setChecked(True)
    user.click(study.run_button)
    qtbot.waitUntil(lambda: not study.running, timeout=60_000)
    assert [row[1:4] for row in cells(study.lines)] == [
        ["plain", "root only", "0 %"],
        ["F", "optimal", "100 %"],
    ]
    assert "0 of 1" in rows_of(Drawing.of(study.standings))[1]
    with qtbot.waitSignal(user.model.trace_changed):
        click_row(qtbot, study.lines, 0)
    assert user.model.trace.solver_options.routines == ("dicycle",) and user.model.at_end

    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *a: (str(tmp_path / "s.csv"), ""))
    user.click(study.save_button)
    qtbot.waitUntil(lambda: "Saved" in user.window.messages.text)
    with (tmp_path / "s.csv").open(encoding="utf-8-sig") as table:
        assert [row["gap_closed"] for row in csv.DictReader(table)] == ["0", "1"]

    user.click(study.compare_button)
    qtbot.waitUntil(user.page.runs.isVisible)
    assert [run.name for run in user.page.runs.runs] == ["", "plain", "F"]
    folder = study.study.design.runs
    user.window.close()
    assert not folder.exists()


def test_the_copied_command_is_the_same_study_and_draws_its_picture(user, study, tmp_path, capsys):
    study.form.instances.setPlainText("example:fence")
    user.click(study.copy_button)
    words = shlex.split(QGuiApplication.clipboard().text())[1:]
    assert main([*words, "--measure", "nodes", "-o", str(tmp_path / "s.svg")]) == 0
    assert "100 %" in capsys.readouterr().out
    drawing = Drawing((tmp_path / "s.svg").read_text("utf-8"))
    curves = [
        max(drawing.lines(series_colour(k).name()), key=lambda c: c.size.real) for k in (0, 1)
    ]
    tops = [min(point.imag for point in curve.points) for curve in curves]
    rises = [
        min(p.real for p in c.points if p.imag < top + 1)
        for c, top in zip(curves, tops, strict=True)
    ]
    assert rises == pytest.approx([drawing.text(f"{k}×").at.real for k in (3, 1)], abs=3)


def test_a_bad_design_is_told_and_a_stopped_study_keeps_its_lines(user, study, qtbot):
    study.form.common.setText("--preset slow")
    user.click(study.run_button)
    assert "slow" in user.window.messages.text and not study.running
    study.form.common.clear()
    study.form.repeats.setValue(1000)
    user.click(study.run_button)
    qtbot.waitUntil(lambda: len(study.lines.keys) > 1, timeout=60_000)
    user.click(study.stop_button)
    assert study.state.text.startswith("Stopped after") and 1 < len(study.lines.keys) < 2000
