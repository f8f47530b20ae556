"""Moves the cursor at a human pace, however far ahead the solver is."""

from __future__ import annotations

import time

from PySide6.QtCore import QObject, QTimer, Signal

from lopviz.gui.state.model import Model
from lopviz.gui.widgets.theme import look

SPEEDS = (0.25, 0.5, 1, 2, 4, 16, 64, 256)
SECONDS_A_ROUND = 1.6  # at speed 1


class Playback(QObject):
    """Plays, pauses and steps the model's cursor."""

    changed = Signal()  # `playing` or `speed` did

    def __init__(self, model: Model, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.model = model
        self.speed: float = 1
        self.rewind = False  # the next play starts from the first round, unless the cursor moves
        self._since = 0.0
        self._timer = QTimer(self, interval=25)
        self._timer.timeout.connect(self._tick)
        model.trace_changed.connect(self.pause)
        model.cursor_changed.connect(self._moved)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def play(self) -> None:
        if self.model.at_end or self.rewind:
            self.model.set_cursor(0)
        self._moved()
        self._timer.start()
        self.changed.emit()

    def pause(self) -> None:
        self._timer.stop()
        self.changed.emit()

    def toggle(self) -> None:
        if self.playing:
            self.pause()
        else:
            self.play()

    def go_to(self, index: int) -> None:
        self.pause()
        self.model.set_cursor(index)

    def step(self, rounds: int = 1) -> None:
        self.go_to(self.model.cursor + rounds)

    def set_speed(self, speed: float) -> None:
        self.speed = speed
        self.changed.emit()

    def _moved(self) -> None:
        self.rewind = False
        self._since = time.monotonic()

    def _tick(self) -> None:
        # Rounds are skipped when drawing lags, so the pace holds.
        due = int((time.monotonic() - self._since) * self.speed / SECONDS_A_ROUND)
        if due:
            look().haste = max(1, self.speed)
            self.model.set_cursor(self.model.cursor + (due if self.speed > 4 else 1))
            look().haste = 1
        if self.model.at_end:
            self.pause()
