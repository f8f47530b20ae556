"""The first start: an example small enough to follow arc by arc, at its first point."""

from __future__ import annotations

from functools import partial

from lopviz.formats import read
from lopviz.gui.widgets.controls import make_action
from lopviz.gui.window import Window
from lopviz.solver.run import record
from lopviz.trace.options import Options

_SMALL, _LARGER = "example:six", "example:random-20"


def welcome(window: Window) -> None:
    window.session.adopt(record(read(_SMALL), Options(preset="paper")), source=_SMALL)
    window.playback.start_over()
    larger = make_action(window, "Watch a run of 20 nodes", partial(window.session.open, _LARGER))
    larger.setToolTip("A random matrix, whose run needs dicycles, ladders, a fence and a tree")
    window.footer.suggest(larger)
