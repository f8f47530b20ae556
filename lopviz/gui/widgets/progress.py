"""The progress of a background task."""

from __future__ import annotations

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QLabel, QProgressBar, QWidget

from lopviz.gui.runtime.tasks import Task
from lopviz.gui.widgets.forms import button, inset, row


class TaskProgress(QFrame):
    """A line with a task's progress and a Cancel button, hidden while there is no task."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._task: Task | None = None
        self.label = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setAccessibleName("Progress")
        self.bar.setMaximumHeight(10)
        self.button = button("Cancel", self.cancel)
        self.setLayout(inset(row(self.label, self.bar, self.button, stretch=1), 8, 2, 4, 2))
        self._delay = QTimer(self, interval=200, singleShot=True)  # quick work shows no bar
        self._delay.timeout.connect(self.show)
        self.hide()

    def follow(self, task: Task, text: str = "") -> None:
        self._task = task
        self.label.setText(text)
        self.bar.setRange(0, 0)
        task.progressed.connect(self._show_progress)
        task.ended.connect(self._hide_if_idle)
        self._delay.start()

    def cancel(self) -> None:
        if self._task is not None:
            self._task.cancel()
            self._task = None
        self._hide_if_idle()

    def _show_progress(self, done: float, total: float, text: str) -> None:
        if self.sender() is self._task:
            self.bar.setRange(0, 1000 if total else 0)
            self.bar.setValue(round(1000 * done / total) if total else 0)
            self.label.setText(text or self.label.text())

    def _hide_if_idle(self) -> None:
        if self._task is None or not self._task.running:
            self._task = None
            self._delay.stop()
            self.hide()
