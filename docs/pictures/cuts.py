"""The four pictures of cuts.md."""

from __future__ import annotations

from pathlib import Path

from lopviz.formats import read
from lopviz.gui.export.run import render
from lopviz.solver.run import record
from lopviz.trace.options import Options

SIZE = (620, 500)


def make(folder: Path) -> None:
    trace = record(read("example:random-20"), Options(preset="paper"))
    ladder = [summary.family for summary in trace.summaries].index("ladder")
    for view, index in (("effect", ladder), ("why", ladder), ("lp", ladder + 1)):
        render(trace, folder / f"{view}.png", view, index, SIZE)
    render(record(read("example:us-71"), Options()), folder / "places.png", "places", 4, SIZE)
