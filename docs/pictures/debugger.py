"""The screenshots of debugger.md."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from PySide6.QtTest import QTest

from lopviz.formats import read
from lopviz.gui.canvas.figures import save_picture
from lopviz.gui.widgets.theme import look
from lopviz.gui.window import Window
from lopviz.solver.run import record
from lopviz.trace.events import Outcome
from lopviz.trace.options import Options


def make(folder: Path) -> None:
    trace = record(read("example:random-20"), Options(preset="paper"))
    window = Window()
    look().set(animated=False)
    window.resize(1366, 768)
    window.show()
    ladders = [k for k, summary in enumerate(trace.summaries) if summary.family == "ladder"]
    window.session.adopt(trace, cursor=ladders[1])
    page = window.workspaces.open("Debug")
    page.show_steps().walk.next_cut()
    _wait(lambda: page.steps.walk.counts[1] and not page.steps.walk.busy)
    save_picture(window, folder / "debugger-steps.png")

    window.model.set_cursor([s.outcome for s in trace.summaries].index(Outcome.BRANCHED))
    page.show_missed()
    _wait(lambda: page.missed.result is not None)
    save_picture(window, folder / "debugger-missed.png")

    for separators in (("dicycle",), ("odd-cycle",)):
        window.session.adopt(
            record(trace.problem, Options("paper", separators=separators)), cursor=-1
        )
    page.show_runs()
    _wait(lambda: page.runs.parting is not None and len(page.runs.families.keys) > 0)
    save_picture(window, folder / "debugger-runs.png")
    window.close()


def _wait(done: Callable[[], bool]) -> None:
    while not done():
        QTest.qWait(1)
    QTest.qWait(200)  # for the layouts
