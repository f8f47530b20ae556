import gc
import logging
import threading

import pytest
from PySide6.QtCore import QCoreApplication, QEvent

from lopviz.formats import read
from lopviz.gui.runtime.tasks import cancel_all
from lopviz.gui.widgets.style import apply_style
from lopviz.gui.widgets.theme import look
from lopviz.gui.window import Window
from lopviz.solver.run import record
from lopviz.trace.options import Options
from tests.gui.leaks import Leaks


@pytest.fixture(autouse=True)
def calm(qapp, caplog, tmp_path, monkeypatch):
    """Gives each test its own settings; fails it on a logged exception, and on a thread, timer,
    animation or widget that survives it.

    A test that provokes an exception calls `caplog.clear()` once it has checked it.
    """
    monkeypatch.setenv("LOPVIZ_SETTINGS", str(tmp_path / "settings.json"))
    before, leaks = set(threading.enumerate()), Leaks(monkeypatch.setattr)
    gc.disable()  # as in the program: the collector must not destroy widgets from a worker
    yield
    cancel_all()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(1)
    gc.enable()
    apply_style("light")
    look().set(animated=False)
    assert not set(threading.enumerate()) - before, "a thread outlived the test"
    if leaks.found():
        gc.collect()  # too slow to do after every test
    assert not leaks.found(), "a timer, an animation or a widget outlived the test"
    errors = [r.getMessage() for r in caplog.get_records("call") if r.levelno >= logging.ERROR]
    assert not errors


@pytest.fixture
def window(qtbot):
    """The real window, shown and empty, with animation off."""
    window = Window()
    qtbot.addWidget(window, before_close_func=lambda w: w.session.vetoes.clear())
    look().set(animated=False)
    window.resize(1366, 768)
    with qtbot.waitActive(window):
        window.show()
    return window


@pytest.fixture
def solve_in(window, qtbot):
    """`solve_in(problem or "example:NAME" or path, options=None)` gives the finished trace."""

    def solve(what, options=None):
        with qtbot.waitSignal(window.session.finished, timeout=60_000):
            if hasattr(what, "labels"):
                window.session.solve(what, options)
            else:
                window.session.open(str(what))
        window.playback.go_to(0)
        return window.model.trace

    return solve


@pytest.fixture(scope="session")
def example_run():
    """The run of the first start, which has dicycles, ladders, a fence and a tree."""
    return record(read("example:random-20"), Options(preset="paper"))


@pytest.fixture
def watching(window, example_run):
    """The window on `example_run`."""
    window.session.adopt(example_run)
    return window
