"""The two cards across the window: the header above, and the sentence and timeline below."""

from __future__ import annotations

from PySide6.QtCore import QSize
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QFrame, QLayout, QWidget

from lopviz.gui.state.model import Model
from lopviz.gui.views.beat_bar import BeatBar
from lopviz.gui.views.sentence import SentenceView
from lopviz.gui.views.standing import LEAST_WIDTH, StandingView
from lopviz.gui.views.timeline import TimelineView
from lopviz.gui.widgets.forms import button, column, inset, row
from lopviz.gui.widgets.text import text_width
from lopviz.gui.widgets.theme import BODY, look


class _Strip(QFrame):
    def __init__(self, height: int) -> None:
        super().__init__()
        self.setObjectName("card")
        self._height = height
        self.buttons = row(spacing=0)
        look().changed.connect(self._fit)

    def _fit(self) -> None:
        self.setFixedHeight(round(self._height * look().scale))


class Header(_Strip):
    """Where room is short, buttons give way to the figures, from the last: the menus have them."""

    def __init__(self, model: Model) -> None:
        super().__init__(52)
        self.standing = StandingView(model)
        self._reserved: dict[QWidget, tuple[str, ...]] = {}
        self.setLayout(box := inset(row(self.buttons, self.standing, stretch=1), 6, 2, 4, 2))
        box.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        self._fit()

    def reserve(self, widget: QWidget, *texts: str) -> None:
        """Keep a button as wide as any of its texts needs, so that it never moves the others."""
        self._reserved[widget] = texts

    def _fit(self) -> None:
        super()._fit()
        for widget, texts in self._reserved.items():
            size = (BODY - 1) * look().scale
            widget.setFixedWidth(round(max(text_width(text, size) for text in texts)) + 24)
        items = (self.buttons.itemAt(k) for k in range(self.buttons.count()))
        buttons = [each for item in items if item and (each := item.widget())]
        room = self.width() - 28 - LEAST_WIDTH * look().scale
        for k, widget in enumerate(buttons):
            room -= widget.minimumWidth() or widget.sizeHint().width()
            widget.setVisible(room >= 0 or k == 0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def minimumSizeHint(self) -> QSize:
        return QSize(480, self.height())


class Footer(_Strip):
    """`buttons` come before the beats and the timeline, and `last_buttons` after them."""

    def __init__(self, model: Model) -> None:
        super().__init__(90)
        self.sentence = SentenceView(model)
        self.beats = BeatBar(model)
        self.timeline = TimelineView(model)
        self.last_buttons = row(spacing=0)
        self._words = row(self.sentence, stretch=0)
        self._suggestion: QWidget | None = None
        controls = row(self.buttons, spacing=0)
        controls.addWidget(self.beats, 3)
        controls.addWidget(self.timeline, 2)
        controls.addLayout(self.last_buttons)
        self.setLayout(box := inset(column(spacing=0), 4, 3, 4, 3))
        box.addLayout(self._words, 46)
        box.addLayout(controls, 38)
        model.trace_changed.connect(self._withdraw)
        self._fit()

    def suggest(self, action: QAction) -> None:
        """Offer `action` beside the sentence, for as long as this run is on screen."""
        self._withdraw()
        self._suggestion = button(action.text(), action)
        action.setParent(self._suggestion)
        self._words.addWidget(self._suggestion)

    def _withdraw(self) -> None:
        if self._suggestion is not None:
            self._suggestion.hide()
            self._suggestion.deleteLater()
            self._suggestion = None

    def _fit(self) -> None:
        super()._fit()
        self.sentence.setMinimumHeight(round(40 * look().scale))  # two lines that can be read
        self.beats.setMaximumWidth(round(200 * look().scale))
