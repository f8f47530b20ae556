"""Errors and notes, as a plain sentence in the window."""

from __future__ import annotations

import logging
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import (
    QFrame,
    QGridLayout,
    QLabel,
    QPlainTextEdit,
    QSizePolicy,
    QWidget,
)

from lopviz.gui.runtime.tasks import Task, TaskControl, explain
from lopviz.gui.widgets.controls import tool_button
from lopviz.gui.widgets.forms import button
from lopviz.gui.widgets.progress import TaskProgress
from lopviz.gui.widgets.theme import look
from lopviz.text import count


class MessageBar(QFrame):
    """Hidden until there is something to say. An error stays until it is dismissed or replaced.

    Warnings about the instance on screen come back after any other message, until dismissed.
    """

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setObjectName("card")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.is_error = False
        self._warnings: Sequence[str] = ()
        self._shows_warnings = False
        self.progress = TaskProgress()  # of the window's own tasks; the window places it
        self.label = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.details = QPlainTextEdit(readOnly=True)
        self.details.setAccessibleName("Details")
        self.details.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self._offer: Callable[[], object] | None = None
        self.offered = button("", self._accept)
        self.more = tool_button("Details")
        self.more.setCheckable(True)
        self.more.toggled.connect(self.details.setVisible)
        dismiss = tool_button("✕", name="Dismiss the message")
        dismiss.clicked.connect(self.dismiss)
        grid = QGridLayout(self)
        grid.setContentsMargins(12, 2, 4, 2)
        grid.addWidget(self.label, 0, 0)
        grid.addWidget(self.offered, 0, 1)
        grid.addWidget(self.more, 0, 2)
        grid.addWidget(dismiss, 0, 3)
        grid.addWidget(self.details, 1, 0, 1, 4)
        grid.setColumnStretch(0, 1)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.clear)
        look().changed.connect(self._colour)
        self.clear()

    @property
    def text(self) -> str:
        return self.label.text()

    def note(self, text: str, details: str = "", *, lasting: bool = False) -> None:
        """Say something that leaves by itself, after time enough to read it, unless `lasting`."""
        self._say(text, details, False)
        if not lasting and not details:
            self._timer.start(5_000 + 60 * len(text))

    def offer(self, text: str, words: str, does: Callable[[], object]) -> None:
        """Say something that stays, with a button that has these `words` on it."""
        self._say(text, "", False)
        self._offer = does
        self.offered.setText(words)
        self.offered.show()

    def withdraw(self, does: Callable[[], object]) -> None:
        """Take back that offer, if it still stands."""
        if self._offer == does:
            self.clear()

    def _accept(self) -> None:
        does = self._offer
        self.clear()
        if does is not None:
            does()

    def error(self, problem: str | BaseException, details: str = "") -> None:
        """The traceback of a user's own separator is unfolded at once."""
        if isinstance(problem, BaseException):
            self._say(*explain(problem), True)
            self.more.setChecked(bool(getattr(problem, "traceback", "")))
        else:
            self._say(problem, details, True)

    def save(
        self,
        path: Path,
        write: Callable[[TaskControl], Any],
        remark: str | Callable[[Any], str] = "",
    ) -> Task:
        """Run `write` in the background, show its progress, and say when `path` is saved.

        A `remark` that is a function is given what `write` returns.
        """

        def saved(result: Any) -> None:
            self.note(f"Saved {path}. {remark(result) if callable(remark) else remark}".strip())

        task = Task(self, write, saved)
        self.progress.follow(task, f"Saving {path}")
        return task

    def warn(self, warnings: Sequence[str]) -> None:
        """Replace the standing warnings. The first is shown, and all are under Details."""
        self._warnings = warnings
        if warnings or self._shows_warnings:
            self.clear()

    def dismiss(self) -> None:
        if self._shows_warnings:
            self._warnings = ()
        self.clear()

    def clear(self) -> None:
        """Take the message away, and show the warnings if some are standing."""
        first, *others = self._warnings or [""]
        more = f" ({count(len(others), 'more warning')} under Details)" if others else ""
        details = "\n".join(self._warnings) if others else ""
        self._say(first and f"⚠ {first}{more}", details, False, bool(first))

    def _say(self, text: str, details: str, is_error: bool, is_warning: bool = False) -> None:
        self._shows_warnings = is_warning
        self._timer.stop()
        self._offer = None
        self.offered.hide()
        self.is_error = is_error
        self.label.setText(text if len(text) < 1000 else text[:1000] + "…")
        self.details.setPlainText(details)
        lines = min(details.count("\n") + 1, 10)
        self.details.setFixedHeight(lines * self.details.fontMetrics().lineSpacing() + 14)
        self.details.hide()
        self.more.setChecked(False)
        self.more.setVisible(bool(details))
        self._colour()
        self.setVisible(bool(text))

    def _colour(self) -> None:
        colour = look().theme.warning.name()
        tinted = self.is_error or self._shows_warnings
        self.setStyleSheet(f"QFrame#card {{ background: {colour}; }}" if tinted else "")


class LogRelay(QObject):
    """Carries the warnings and errors that are logged, in any thread, to a message bar."""

    logged = Signal(str, str)

    def __init__(self, bar: MessageBar) -> None:
        super().__init__(bar)
        self.logged.connect(bar.error)
        self._handler = handler = _Handler(self)
        logger = logging.getLogger("lopviz")
        logger.addHandler(handler)
        self.destroyed.connect(lambda: logger.removeHandler(handler))


class _Handler(logging.Handler):
    def __init__(self, relay: LogRelay) -> None:
        super().__init__(logging.WARNING)
        self._relay = relay

    def emit(self, record: logging.LogRecord) -> None:
        error = record.exc_info[1] if record.exc_info else None
        self._relay.logged.emit(record.getMessage(), explain(error)[1] if error else "")
