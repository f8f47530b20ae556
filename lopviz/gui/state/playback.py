"""Moves the cursor through the beats at a human pace, however far ahead the solver is."""

from __future__ import annotations

import time
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from lopviz.gui.state.model import Model
from lopviz.gui.widgets.theme import look
from lopviz.trace.beats import Beat

SPEEDS = (0.25, 0.5, 1, 2, 4, 16, 64, 256)
SECONDS_A_ROUND = 1.6  # at speed 1, where rounds are shown whole
_FASTEST_IN_BEATS = 4


class Timing(NamedTuple):
    """The seconds for which a beat moves at speed 1, and for which it then stands still."""

    motion: float
    rest: float


def timing(model: Model) -> Timing:
    """Time the beat at the cursor. A cut takes as long as its argument needs."""
    if model.beat is Beat.CUT:
        cut = model.selection.cut
        return Timing(2.2 if cut is None or cut.family == "dicycle" else 5.0, 0.9)
    if model.beat is Beat.SOLVE:
        return Timing(1.5, 1.3)
    return Timing(0.5, 0.9 if len(model.beats) > 1 else 2.5)


class Playback(QObject):
    """Plays, pauses and steps the model's cursor."""

    changed = Signal()  # `playing` or `speed` did
    ran_out = Signal(bool)  # the run has no further round yet; whether all, or one, are wanted

    def __init__(self, model: Model, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.model = model
        self.speed: float = 1
        self.playing = False
        self.in_beats = True  # or else rounds are played and stepped whole
        self._passed = self._ticked = 0.0  # seconds of the beat at speed 1, and when that was
        self._moving = False  # the cursor, so that a move by someone else can be told apart
        self._timer = QTimer(self, interval=16, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        model.trace_changed.connect(self.pause)
        model.cursor_changed.connect(self._yield)

    def play(self) -> None:
        """Play on from the cursor, or from the start if that is at the end."""
        model = self.model
        if model.at_end:
            self.start_over()
        elif self._by_beats and model.round is None:
            model.set_beat(Beat.POINT, 0)
        elif self._by_beats and model.beat is None:
            model.set_beat(Beat.CUT, 0)
        elif self._by_beats and model.share == 1:
            self._begin_next_beat()
        self.playing = True
        self._set_out()
        self.changed.emit()
        if model.round is not None and model.cursor == len(model) - 1 and not model.at_end:
            self.ran_out.emit(True)

    def pause(self) -> None:
        self._timer.stop()
        self.playing = False
        self.changed.emit()

    def toggle(self) -> None:
        if self.playing:
            self.pause()
        else:
            self.play()

    def go_to(self, index: int) -> None:
        """Pause, and show round `index` whole."""
        self.pause()
        self.model.set_cursor(index)

    def start_over(self) -> None:
        """Go back to the first point, with all later rounds out of sight again."""
        self.pause()
        self.model.set_cursor(0, Beat.POINT if self.in_beats else None)
        self.model.forget_later_rounds()

    def step(self, rounds: int = 1) -> None:
        wanted = self.model.cursor + rounds
        self.go_to(wanted)
        if wanted >= len(self.model) and not self.model.at_end:
            self.ran_out.emit(False)

    def next_beat(self) -> None:
        """Play one beat and stop. Of one that was paused halfway, play the rest."""
        if not self.in_beats:
            return self.step(1)
        halfway = self.model.share < 1 and not self._timer.isActive()
        self.pause()
        if not halfway and not self._begin_next_beat():
            self.model.set_beat(self.model.beat)
            return None if self.model.at_end else self.ran_out.emit(False)
        return self._set_out() if look().animated else self.model.set_beat(self.model.beat)

    def previous_beat(self) -> None:
        """Go to the end of the beat before this one."""
        if not self.in_beats:
            return self.step(-1)
        self.pause()
        model, beat = self.model, self._beat
        if beat is not Beat.POINT:
            return model.set_beat(Beat(beat - 1))
        return model.set_cursor(model.cursor - 1, Beat.SOLVE if model.cursor else beat)

    def set_speed(self, speed: float) -> None:
        self.speed = speed
        self.changed.emit()

    def set_in_beats(self, in_beats: bool) -> None:
        self.in_beats = in_beats
        if not in_beats:
            self.model.set_beat(None)
            if not self.playing:
                self._timer.stop()

    @property
    def _by_beats(self) -> bool:
        return self.in_beats and self.speed <= _FASTEST_IN_BEATS

    @property
    def _beat(self) -> Beat:
        """A round that is shown whole has its cut drawn, and its point not moved yet."""
        model = self.model
        return min(Beat.CUT, model.beats[-1]) if model.beat is None else model.beat

    def _set_out(self) -> None:
        model = self.model
        self._passed = 0 if model.beat is None else model.share * timing(model).motion
        self._ticked = time.monotonic()
        self._timer.start()

    def _yield(self) -> None:
        """Carry on from wherever a view has put the cursor."""
        if self._timer.isActive() and not self._moving:
            if self.playing:
                self._set_out()
            else:
                self._timer.stop()

    def _move(self, index: int, beat: Beat | None) -> None:
        self._moving, look().haste = True, max(1, self.speed)
        try:
            self.model.set_cursor(index, beat, 0 if look().animated else 1)
        finally:
            self._moving, look().haste = False, 1
        self._passed = 0

    def _begin_next_beat(self) -> bool:
        """False if there is none, or none yet."""
        model, beat = self.model, self._beat
        if beat < model.beats[-1]:
            self._move(model.cursor, Beat(beat + 1))
        elif model.cursor + 1 < len(model):
            self._move(model.cursor + 1, Beat.POINT)
        else:
            return False
        return True

    def _tick(self) -> None:
        now = time.monotonic()
        self._passed += (now - self._ticked) * self.speed
        self._ticked = now
        if self.model.round is None:
            self._passed = 0
            over = self.model.at_end
        else:
            over = self._play_beat() if self._by_beats or not self.playing else self._play_rounds()
        if over:
            self.pause()

    def _play_beat(self) -> bool:
        """Tell whether that was all that there is to play."""
        model = self.model
        motion, rest = timing(model)
        model.set_beat(model.beat, self._passed / motion if look().animated else 1)
        if model.share == 1 and (model.at_end or not self.playing):
            return True
        if self._passed >= motion + rest and not self._begin_next_beat():
            self.ran_out.emit(True)
        return False

    def _play_rounds(self) -> bool:
        # Rounds are skipped when drawing lags, so the pace holds.
        if due := int(self._passed / SECONDS_A_ROUND):
            if self.model.cursor == len(self.model) - 1 and not self.model.at_end:
                self.ran_out.emit(True)
            self._move(self.model.cursor + (due if self.speed > _FASTEST_IN_BEATS else 1), None)
        return self.model.at_end
