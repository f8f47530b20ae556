"""The README's screenshot and film, and the screenshots of window.md."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtTest import QTest

from lopviz.formats import read
from lopviz.gui.canvas.figures import save_picture
from lopviz.gui.export.film import Frame, beat_frames, write_gif
from lopviz.gui.export.poster import poster
from lopviz.gui.state.model import Model
from lopviz.gui.widgets.theme import look
from lopviz.gui.window import Window
from lopviz.solver.run import record
from lopviz.trace.beats import Beat
from lopviz.trace.options import Options
from lopviz.trace.trace import Trace


def make(folder: Path) -> None:
    trace = record(read("example:random-20"), Options(preset="paper"))
    ladder = [summary.family for summary in trace.summaries].index("ladder")
    window = Window()
    look().set(animated=False)
    window.resize(1440, 840)
    window.show()
    window.session.adopt(trace, cursor=ladder)
    window.model.set_beat(Beat.SOLVE)
    while not window.watch.docks["effect"].content.view.ready:
        QTest.qWait(100)
    QTest.qWait(100)  # for the layouts
    save_picture(window, folder / "window.png")
    write_gif(one_round(trace, ladder), folder / "run.gif")

    window.session.adopt(record(read("example:us-71"), Options()), cursor=-1)
    while not window.watch.docks["effect"].content.view.ready:
        QTest.qWait(100)
    QTest.qWait(100)
    save_picture(window, folder / "window-us-71.png")
    window.close()


def one_round(trace: Trace, index: int) -> Iterator[Frame]:
    model = Model(trace)
    model.set_cursor(index)
    sheet = poster("window", model, QSize(1200, 720))
    yield from beat_frames(sheet, model, Beat.POINT, 1, linger=1500)
    for image, milliseconds in beat_frames(sheet, model, Beat.CUT, 83, linger=500):
        yield image, 2 * milliseconds  # time to read each step of the argument
    yield from beat_frames(sheet, model, Beat.SOLVE, 25, linger=5000)
