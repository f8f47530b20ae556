"""Runs the window until it is closed."""

from __future__ import annotations

import logging
import signal
import sys
from collections.abc import Callable

from PySide6.QtCore import QEvent, QEventLoop, QSize, Qt
from PySide6.QtWidgets import QApplication

from lopviz.gui.runtime.desktop import Application
from lopviz.gui.runtime.interpreter import sharing_with_workers
from lopviz.gui.runtime.tasks import cancel_all, log, report
from lopviz.gui.window import Window

_USUAL_SIZE = QSize(1600, 960)


def run_until_closed(window: Window, begin: Callable[[Window], object]) -> int:
    """Hand the window to `begin`, show it, and give the exit status once it is closed."""
    loop, status = QEventLoop(), 0

    def interrupt(*_: object) -> None:
        nonlocal status
        status = 130
        loop.quit()

    room = window.screen().availableSize()
    window.resize(_USUAL_SIZE.boundedTo(room))
    if window.size() != _USUAL_SIZE:
        window.setWindowState(Qt.WindowState.WindowMaximized)
    window.closed.connect(loop.quit)
    if isinstance(app := QApplication.instance(), Application):
        app.file_opened.connect(window.session.open)
    hook, handler = sys.excepthook, signal.signal(signal.SIGINT, interrupt)
    sys.excepthook = lambda kind, error, traceback: report(error)
    log.addHandler(terminal := logging.StreamHandler())
    try:
        with sharing_with_workers(window.model.__len__):
            begin(window)
            window.show()
            loop.exec()
    finally:
        window.session.abandon()
        cancel_all(patience=1)
        window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        log.removeHandler(terminal)
        sys.excepthook = hook
        signal.signal(signal.SIGINT, handler)
    return status
