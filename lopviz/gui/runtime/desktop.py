"""lopviz as the desktop knows it: its name, its icon, and the files that it is handed."""

from __future__ import annotations

import ctypes
import sys
from pathlib import Path
from time import monotonic

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from lopviz.files import resource

_LAUNCH = 10.0  # seconds


class Application(QApplication):
    """macOS hands over a file that is dropped on the Dock's icon as an event, not as a word."""

    file_opened = Signal(str)

    def __init__(self, words: list[str]) -> None:
        self._born = monotonic()
        super().__init__(words)
        self.setApplicationName("lopviz")
        self.setWindowIcon(QIcon(str(resource("icon.svg"))))
        if sys.platform == "win32":  # or the taskbar takes us for Python, and shows its icon
            ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID("lopviz")

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QFileOpenEvent):
            return super().event(event)
        if (file := event.file()) and not self._echoes_the_command(file):
            self.file_opened.emit(file)
        return True

    def _echoes_the_command(self, file: str) -> bool:
        """At a launch macOS also hands over each word of the command, the script included."""
        words = (Path(word).resolve() for word in sys.orig_argv)
        return monotonic() - self._born < _LAUNCH and Path(file).resolve() in words
