"""The screenshots of digraphs.md."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QSize

from lopviz.formats import read
from lopviz.gui.canvas.figures import save_picture
from lopviz.gui.export.poster import poster
from lopviz.gui.state.model import Model
from lopviz.solver.run import record
from lopviz.trace.options import Options


def make(folder: Path) -> None:
    trace = record(read("example:imports"), Options("paper"))
    model = Model(trace)
    model.set_cursor([summary.family for summary in trace.summaries].index("ladder"))
    save_picture(poster("window", model, QSize(1366, 768)), folder / "digraph-round.png")
    model.set_cursor(len(trace) - 1)
    save_picture(poster("graph", model, QSize(720, 600)), folder / "digraph-layers.png")
