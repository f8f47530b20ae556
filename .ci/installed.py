"""Run by an installed lopviz, outside the checkout: the shipped files and the window all work."""

import json
import os
import subprocess
import sys
from pathlib import Path

from PySide6.QtCore import QTimer

import lopviz
from lopviz.formats.examples import examples
from lopviz.gui.app import run_window
from lopviz.gui.welcome import welcome

assert Path(lopviz.__file__).is_relative_to(sys.prefix), "this is not the installed lopviz"
os.environ["LOPVIZ_SETTINGS"] = str(Path("settings.json").resolve())


def command(*words):
    script = Path(sys.executable).with_name("lopviz")
    return subprocess.run([script, *words], check=True, stdout=subprocess.PIPE, text=True).stdout


lines = command("solve", "--json", *(example.source for example in examples())).splitlines()
assert [json.loads(line)["status"] for line in lines] == ["optimal"] * len(examples())
command("render", "example:random-20", "-o", "window.png")
command("slides", "lesson:4", "--slide", "1", "-o", "lesson.png")
assert all(Path(name).stat().st_size > 20_000 for name in ("window.png", "lesson.png"))
command("render", "example:fence", "--view", "cut", "-o", "run.html")
assert "class Player" in Path("run.html").read_text("utf-8")
launcher = Path(sys.executable).with_name("lopviz-window")
assert lopviz.__version__ in subprocess.check_output([launcher, "--version"], text=True)

opened = []


def visit_every_workspace(window):
    welcome(window)
    opened.append(not window.windowIcon().pixmap(32).isNull())
    for name in ("Debug", "Inspect", "Teach", "Watch"):
        opened.append(window.workspaces.open(name) is not None and len(window.model.trace) > 1)
    QTimer.singleShot(0, window.close)


assert run_window(visit_every_workspace) == 0
assert opened == [True] * 5
print("The installed lopviz works.")
