"""A view of the shared model."""

from __future__ import annotations

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from lopviz.gui.canvas.view import View
from lopviz.gui.state.model import Model

NOTHING_OPEN = "Open a table, or choose an example."


class ModelView(View):
    """Its `follow` is called after the model has changed.

    Do not mix it with another QObject class: PySide crashes on signals from two bases.
    """

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.model = model
        model.changed.connect(self.invalidate)
        model.beat_changed.connect(self.follow_beat)

    def follow_beat(self) -> None:
        """Called for every frame of a beat. A view that moves with the beats repaints here."""

    @property
    def no_round(self) -> str:
        """What to say while there is no round to show."""
        trace = self.model.trace
        if trace is None:
            return NOTHING_OPEN
        return "Solving the first LP…" if trace.end is None else "The run has no round to show."


class WholeRunView(ModelView):
    """A view of all known rounds. The longer a live run is, the less often it takes in new ones."""

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(model, parent)
        self._known, self._due = 0, False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._fall_due)
        model.trace_changed.connect(self._start_over)
        model.grew.connect(self._wait)
        model.known_changed.connect(self._fall_due)

    def take_news(self) -> bool:
        """Whether `follow` should read the rounds that are known afresh."""
        rounds = self.model.known
        pressing = self._due or not self.model.looks_ahead or self.model.cursor >= self._known
        if news := rounds < self._known or (rounds > self._known and pressing):
            self._known, self._due = rounds, False
        return news

    def _start_over(self) -> None:
        self._known = 0

    def _wait(self) -> None:
        if self.model.trace is not None and self.model.trace.end is not None:
            self._fall_due()
        elif not self._timer.isActive():
            self._timer.start(200 + len(self.model) // 100)

    def _fall_due(self) -> None:
        self._due = True
        self.invalidate()
