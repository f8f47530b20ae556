"""The window on macOS and Windows, as far as they can be simulated."""

import json
import os
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path
from unittest.mock import Mock

import pytest
from PySide6.QtCore import QSize
from PySide6.QtGui import QAction, QFont, QFontDatabase, QFontInfo, QKeySequence

from lopviz.gui.canvas.figures import svg_of
from lopviz.gui.debug import study_form
from lopviz.gui.runtime import interpreter, keys


@pytest.fixture
def mac(monkeypatch):
    monkeypatch.setattr(keys, "sys", Mock(platform="darwin"))


def entries(window):
    return [action for menu in window.menus for action in menu.actions() if action.text()]


def test_macos_moves_only_quit_and_about_to_its_own_menu(window):
    roles = {action.text(): action.menuRole() for action in entries(window)}
    assert {text: role for text, role in roles.items() if role != QAction.MenuRole.NoRole} == {
        "&Quit": QAction.MenuRole.QuitRole,
        "&About lopviz": QAction.MenuRole.AboutRole,
    }


def test_on_a_mac_nothing_needs_a_function_key_and_no_key_does_two_things(mac, window):
    bound = [action.shortcuts() for action in window.findChildren(QAction) if action.shortcuts()]
    names = [[key.toString() for key in own] for own in bound]
    assert ["Ctrl+J", "F7"] in names
    assert [own for own in names if own[0].rpartition("+")[2][1:].isdigit()] == []
    uses = Counter(name for own in names for name in own)
    assert {uses[QKeySequence(name).toString()] for name in keys._ON_A_MAC.values()} == {1}


def test_on_windows_the_switch_interval_is_a_whole_millisecond(monkeypatch):
    monkeypatch.setattr(interpreter, "sys", Mock(wraps=sys, platform="win32"))
    with interpreter.sharing_with_workers(lambda: 0):
        assert sys.getswitchinterval() == 0.001


def test_on_windows_a_copied_command_has_double_quotation_marks(monkeypatch):
    monkeypatch.setattr(study_form, "sys", Mock(platform="win32"))
    for word in (r"C:\io\a.csv", "C:\\My tables\\", r'mine=--separator "C:\a b\c.py"'):
        assert study_form._quoted(word) == subprocess.list2cmdline([word])
    assert study_form._quoted("R&D.csv") == '"R&D.csv"'


def test_an_svg_names_fonts_that_other_machines_know():
    def families(name):
        def paint(painter):
            painter.setFont(QFont(name))
            painter.drawText(0, 20, "Farms")

        named = re.search(rb'<text[^>]*font-family="([^"]*)', svg_of(paint, QSize(90, 30)))
        return named[1].decode().split(",")

    assert families(".AppleSystemUIFont") == ["system-ui", "sans-serif"]
    drawn, fallback = families("Sans Serif")
    assert drawn in QFontDatabase.families()
    assert (drawn, fallback) == (QFontInfo(QFont("Sans Serif")).family(), "sans-serif")


def on_a_mac_screen(folder, code, *words, dpi=72):
    screen = {"name": "s", "x": 0, "y": 0, "width": 1440, "height": 900, "dpr": 2}
    screen |= {"logicalDpi": dpi, "logicalBaseDpi": dpi}
    (folder / "screen.json").write_text(json.dumps({"screens": [screen]}))
    env = os.environ | {"QT_QPA_PLATFORM": "offscreen:configfile=screen.json"}
    env["PYTHONPATH"] = str(Path(__file__).parents[2])
    command = [sys.executable, "-c", code, *words]
    return subprocess.check_output(command, env=env, cwd=folder, text=True, timeout=120)


DROPPED = """
from PySide6.QtCore import QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication
from lopviz.gui.app import run_window

def begin(window):
    app = QApplication.instance()
    print(window.windowIcon().pixmap(64).toImage().pixelColor(100, 28).name())
    window.session.finished.connect(lambda: (print(window.session.source), window.close()))
    for file in ("dropped.csv", "script"):
        app.sendEvent(app, QFileOpenEvent(file))

run_window(begin)
"""


def test_the_window_has_its_icon_and_opens_what_is_dropped_on_the_dock(tmp_path):
    for name in ("dropped.csv", "script"):
        (tmp_path / name).write_text(",a,b\na,0,2\nb,1,0\n")
    assert on_a_mac_screen(tmp_path, DROPPED, "script").split() == ["#1262ab", "dropped.csv"]


EXPORTS = """
from lopviz.cli import main
from lopviz.gui.runtime.interpreter import application

print(application().primaryScreen().logicalDotsPerInch())
main(["render", "example:m6", "--preset", "paper", "--view", "hierarchy", "-o", "print.svg"])
main(["slides", "lesson:4", "--slide", "2", "-o", "slide.svg"])
"""


def test_figures_are_the_same_from_the_screen_of_a_mac(tmp_path):
    found = {}
    for dpi in (72, 96):
        (folder := tmp_path / str(dpi)).mkdir()
        assert float(on_a_mac_screen(folder, EXPORTS, dpi=dpi).split()[0]) == dpi
        found[dpi] = [(folder / name).read_bytes() for name in ("print.svg", "slide.svg")]
    assert found[72] == found[96]
