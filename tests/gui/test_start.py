import os
import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

import lopviz
from lopviz.cli import main
from lopviz.gui.runtime import system
from lopviz.gui.window import Window

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="elsewhere there is always a display")


def without_display(*words, **variables):
    gone = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    env = {name: value for name, value in os.environ.items() if name not in gone} | variables
    command = [sys.executable, "-m", "lopviz", *map(str, words)]
    root = Path(lopviz.__file__).parents[1]
    return subprocess.run(command, env=env, cwd=root, capture_output=True, text=True, timeout=120)


@on_linux
def test_without_a_display_the_window_says_what_to_do_and_render_works(tmp_path):
    refused = without_display()
    assert refused.returncode == 2
    assert refused.stderr.count("\n") == 1
    assert "lopviz render" in refused.stderr
    assert without_display("render", "example:m6", "-o", tmp_path / "a.png").returncode == 0
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_where_qt_would_abort_there_is_a_sentence():
    refused = without_display(QT_QPA_PLATFORM="none-such")
    assert refused.returncode == 2
    assert "none-such" in refused.stderr


@on_linux
def test_a_missing_system_library_is_named_with_what_to_install(monkeypatch, capsys):
    def missing(name):
        raise OSError("libxcb-icccm.so.4: cannot open shared object file: No such file")

    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setenv("DISPLAY", "unused")
    monkeypatch.setattr(system.ctypes, "CDLL", missing)
    assert main([]) == 2
    said = capsys.readouterr().err
    assert "libxcb-icccm.so.4" in said
    assert "apt install" in said


def test_a_mistyped_command_opens_no_window(capsys):
    assert main(["slove"]) == 2
    assert "no file or command “slove”" in capsys.readouterr().err


@pytest.fixture
def closed_when_solved():
    """Closes the program's own window once its run is over, and gives the traces that it saw."""
    traces = []

    def look():
        for window in QApplication.topLevelWidgets():
            trace = isinstance(window, Window) and window.isVisible() and window.model.trace
            if trace and trace.end is not None:
                traces.append(trace)
                window.close()

    timer = QTimer(interval=10, timeout=look)
    timer.start()
    yield traces
    timer.stop()


def test_the_command_opens_a_file_with_its_options(closed_when_solved):
    assert main(["example:m6", "--preset", "fast", "--transpose"]) == 0
    (trace,) = closed_when_solved
    assert trace.options["preset"] == "fast"
    assert (trace.problem.matrix == lopviz.read("example:m6").matrix.T).all()


def test_show_opens_a_result_without_solving_again(closed_when_solved):
    result = lopviz.solve([[0, 1], [2, 0]])
    lopviz.show(result)
    assert closed_when_solved == [result.trace]
