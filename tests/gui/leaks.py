"""Finds the timers, animations and widgets that outlive a test."""

import weakref

from PySide6.QtCore import QAbstractAnimation, QTimer
from PySide6.QtWidgets import QApplication
from shiboken6 import isValid


class Leaks:
    def __init__(self, patch):
        """`patch` is like `setattr`. Whatever is started or made from now on is watched."""
        self._started = weakref.WeakSet()
        self._widgets = set(QApplication.topLevelWidgets())
        for kind in (QTimer, QAbstractAnimation):
            patch(kind, "start", self._noting(kind.start))

    def _noting(self, start):
        def noted(runner, *arguments):
            self._started.add(runner)
            start(runner, *arguments)

        return noted

    def found(self):
        running = [each for each in self._started if isValid(each) and _runs(each)]
        new = [each for each in QApplication.topLevelWidgets() if each not in self._widgets]
        return running + [widget for widget in new if _is_ours(widget)]


def _is_ours(widget):
    """Qt keeps its tooltip for the next one. pyqtgraph gives each plot menus without a parent,
    which are never shown and go when Python lets go of the plot."""
    return not widget.inherits("QTipLabel") and not (widget.inherits("QMenu") and widget.isHidden())


def _runs(runner):
    if isinstance(runner, QTimer):
        return runner.isActive()
    return runner.state() == QAbstractAnimation.State.Running
