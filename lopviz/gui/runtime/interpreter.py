"""What the process needs for Qt and a busy solver to live together."""

from __future__ import annotations

import gc
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import (
    QMessageLogContext,
    QTimer,
    QtMsgType,
    qInstallMessageHandler,
)
from PySide6.QtWidgets import QApplication

from lopviz.gui.runtime.desktop import Application
from lopviz.gui.runtime.system import NO_DISPLAY


def application(offscreen: bool = False) -> QApplication:
    """The one QApplication. Where Qt would abort for want of a display, it says why and exits."""
    if isinstance(app := QApplication.instance(), QApplication):
        return app
    heard: list[str] = []

    def hear(kind: QtMsgType, context: QMessageLogContext, text: str) -> None:
        if kind == QtMsgType.QtFatalMsg:  # Qt would abort on our return
            reason = (heard[0] if heard else text).splitlines()[0].rstrip(". ")
            print(f"Qt cannot open a window here ({reason}). {NO_DISPLAY}", file=sys.stderr)
            os._exit(2)
        heard.append(text)

    previous = qInstallMessageHandler(hear)
    # Only X11 and Wayland can be absent; elsewhere Qt's offscreen platform finds no fonts.
    hidden = offscreen and sys.platform not in ("win32", "darwin")
    app = Application(["lopviz", *(["-platform", "offscreen"] if hidden else [])])
    qInstallMessageHandler(previous)
    return app


@contextmanager
def sharing_with_workers(rounds: Callable[[], int]) -> Iterator[None]:
    """Collect garbage in the GUI thread alone, and have workers give up the GIL quickly.

    `rounds` tells how long the run on screen is.
    """
    was_collecting, interval = gc.isenabled(), sys.getswitchinterval()
    timer = QTimer(interval=250)  # it also lets Python see Ctrl-C
    timer.timeout.connect(lambda: _collect(rounds()))
    gc.disable()
    gc.freeze()  # the modules' objects are never garbage, and a full collection skips them now
    # Windows waits in whole milliseconds. It would round less to none, and threads would spin.
    sys.setswitchinterval(0.001 if sys.platform == "win32" else 0.0002)
    timer.start()
    try:
        yield
    finally:
        timer.stop()
        sys.setswitchinterval(interval)
        gc.unfreeze()
        if was_collecting:
            gc.enable()


def _collect(rounds: int) -> None:
    young, middle, old = gc.get_count()
    if young > 700:
        # A full collection walks a whole long trace, so it waits until there is none.
        full = old > 10 and threading.active_count() == 1 and rounds < 20_000
        gc.collect(2 if full else 1 if middle > 2 else 0)
