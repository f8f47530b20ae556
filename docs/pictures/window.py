"""The README's screenshot and film, and the screenshot of window.md."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtTest import QTest

from lopviz.formats import read
from lopviz.gui.canvas.figures import save_picture
from lopviz.gui.export.film import frames, write_gif
from lopviz.gui.export.poster import poster
from lopviz.gui.state.model import Model
from lopviz.gui.welcome import welcome
from lopviz.gui.widgets.theme import look
from lopviz.gui.window import Window
from lopviz.solver.options import Options
from lopviz.solver.run import record


def make(folder: Path) -> None:
    window = Window()
    look().set(animated=False)
    window.resize(1600, 960)
    window.show()
    welcome(window)
    QTest.qWait(100)  # for the layouts
    save_picture(window, folder / "window.png")

    trace = window.model.trace
    model = Model(trace)
    families = [summary.family for summary in trace.summaries]
    telling = {0, 1, 2, families.index("ladder"), families.index("fence"), window.model.cursor}
    rounds = sorted(telling | {node.closed for node in trace.tree})
    sheet = poster("window", model, QSize(1200, 720))
    slower = ((image, ms if ms < 500 else ms + 900) for image, ms in frames(sheet, model, rounds))
    write_gif(slower, folder / "run.gif")

    window.session.adopt(record(read("example:us-71"), Options()), cursor=-1)
    QTest.qWait(100)
    save_picture(window, folder / "window-us-71.png")
    window.close()
