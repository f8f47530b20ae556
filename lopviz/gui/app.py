"""Starts Qt and opens the window."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from lopviz.gui.runtime.system import check_display
from lopviz.problem import Problem
from lopviz.trace.trace import Trace

if TYPE_CHECKING:
    from lopviz.gui.window import Window


def show(subject: Trace | Problem) -> None:
    """Open the window on a run, or on a problem to solve, and return when it is closed."""
    if isinstance(subject, Trace):
        run_window(lambda window: window.session.adopt(subject))
    else:
        run_window(lambda window: window.session.solve(subject))


def run_window(begin: Callable[[Window], object]) -> int:
    """Open the window, hand it to `begin`, and give the exit status once it is closed."""
    check_display()
    with _collecting_nothing():
        from lopviz.gui.main_loop import run_until_closed
        from lopviz.gui.runtime.interpreter import application
        from lopviz.gui.window import Window

        application()
        return run_until_closed(Window(), begin)


@contextmanager
def _collecting_nothing() -> Iterator[None]:
    """Imports make no garbage to speak of, and the open window collects its own on a timer."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()
