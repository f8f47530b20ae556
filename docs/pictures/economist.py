"""The screenshots of economist.md and comparing.md."""

from __future__ import annotations

from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtTest import QTest

from lopviz.analysis.export import Export
from lopviz.analysis.hierarchy import Hierarchy
from lopviz.analysis.matching import find_sector
from lopviz.analysis.monitor import UNWATCHED
from lopviz.analysis.posing import pose
from lopviz.formats import read
from lopviz.gui.canvas.figures import save_picture
from lopviz.gui.inspect.printing.files import as_png
from lopviz.gui.runtime.latest_task import LatestTask
from lopviz.gui.widgets.theme import look
from lopviz.gui.window import Window
from lopviz.question import Question
from lopviz.trace.figure_options import FigureOptions


def make(folder: Path) -> None:
    table = read("example:us-71")
    window = Window()
    look().set(animated=False)
    window.resize(1366, 768)
    window.show()
    window.session.vetoes.clear()
    window.session.solve_posed(coefficients := pose(table, Question(True)), "")
    page = window.workspaces.open("Inspect")
    window.model.select(node=find_sector(table, "Farms"))
    _settle(window)
    save_picture(window, folder / "economist-hierarchy.png")
    figure = page.hierarchy().figure(FigureOptions("The hierarchy of US sectors"))
    (folder / "economist-figure.png").write_bytes(as_png(figure, dpi=130))

    page.inspection.ask(table, Question())
    _settle(window)
    with TemporaryDirectory() as scratch:
        other = Path(scratch, "coefficients.csv")
        Export(Hierarchy.solved(coefficients, UNWATCHED)).write_table(other)
        compare = page.compare()
        compare.other.open(str(other))
        _settle(window)
        if compare.other.dialog is not None:
            compare.other.dialog.accept()
            _settle(window)
    save_picture(window, folder / "economist-compare.png")
    window.close()


def _settle(window: Window) -> None:
    QTest.qWait(100)
    while window.session.solving or any(work.running for work in window.findChildren(LatestTask)):
        QTest.qWait(1)
    QTest.qWait(200)  # for the layouts
