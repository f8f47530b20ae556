"""The two cards across the window: the header above, and the sentence and timeline below."""

from __future__ import annotations

from PySide6.QtWidgets import QFrame

from lopviz.gui.state.model import Model
from lopviz.gui.views.sentence import SentenceView
from lopviz.gui.views.standing import StandingView
from lopviz.gui.views.timeline import TimelineView
from lopviz.gui.widgets.forms import column, inset, row
from lopviz.gui.widgets.theme import look


class _Strip(QFrame):
    def __init__(self, height: int) -> None:
        super().__init__()
        self.setObjectName("card")
        self._height = height
        self.buttons = row(spacing=0)
        look().changed.connect(self._fit)
        self._fit()

    def _fit(self) -> None:
        self.setFixedHeight(round(self._height * look().scale))


class Header(_Strip):
    def __init__(self, model: Model) -> None:
        super().__init__(52)
        self.standing = StandingView(model)
        self.setLayout(inset(row(self.buttons, self.standing, stretch=1, spacing=6), 6, 2, 4, 2))


class Footer(_Strip):
    def __init__(self, model: Model) -> None:
        super().__init__(90)
        self.sentence = SentenceView(model)
        self.timeline = TimelineView(model)
        self.setLayout(box := inset(column(spacing=0), 4, 3, 4, 3))
        box.addWidget(self.sentence, 46)
        box.addLayout(row(self.buttons, self.timeline, stretch=1, spacing=0), 38)
