"""The window's run in the presenter: one or two views, and the round's sentence."""

from __future__ import annotations

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

from lopviz.gui.state.playback import Playback
from lopviz.gui.state.settings import Settings
from lopviz.gui.teach.captions import Caption, SlideHeading
from lopviz.gui.teach.section import Section
from lopviz.gui.teach.view_pair import ViewPair
from lopviz.gui.views.pane import NAMES, Pane
from lopviz.gui.widgets.controls import tool_button
from lopviz.gui.widgets.forms import carded, inset, row
from lopviz.text import distinct
from lopviz.trace.beats import Beat
from lopviz.trace.sentence import beat_sentence

_SETTING = "presenter views"


class PresentedRun(Section):
    def __init__(self, playback: Playback, settings: Settings) -> None:
        super().__init__()
        self._playback, self._settings, self._model = playback, settings, playback.model
        self.heading, self.caption = SlideHeading(), Caption(76)
        self.stage = ViewPair(lambda name: Pane(name, playback.model))
        menu = QMenu(self)
        self._switches = {}
        self._beat: Beat | None = None
        for key, name in enumerate(NAMES, 1):
            self._switches[name] = action = menu.addAction(
                "LP" if name == "lp" else name.capitalize()
            )
            action.setCheckable(True)
            action.setShortcut(QKeySequence(str(key)))
            action.triggered.connect(lambda _, name=name: self.toggle(name))
            self.addAction(action)
        menu.addSeparator()
        menu.addAction("Leave\tEsc", self._leave)
        views = tool_button("Views ▾", menu, "Choose one or two views")
        self.column.addWidget(carded(inset(row(self.heading, views, stretch=0), 3)))
        self.column.addWidget(self.stage, 1)
        self.column.addWidget(carded(self.caption))
        stored: list[str] = settings.get(_SETTING, [])
        known = [name for name in stored if name in NAMES]
        self._choose(list(dict.fromkeys(known))[:2] or ["graph", "cut"])
        self._model.changed.connect(self._tell)
        self._model.beat_changed.connect(self._tell_new_beat)
        self._model.grew.connect(self._tell)
        self._tell()

    def step(self, by: int) -> None:
        """A click is a beat, as in Watch."""
        if by == 1:
            self._playback.next_beat()
        elif by == -1:
            self._playback.previous_beat()
        else:
            self._playback.step(by)

    def toggle(self, name: str) -> None:
        """A third view takes the place of the older of the two, and the only one stays."""
        names = self.stage.names
        others = [other for other in names if other != name]
        self._choose((others or [name]) if name in names else [*others, name][-2:])
        self._settings.set(_SETTING, list(self.stage.names))

    def _choose(self, names: list[str]) -> None:
        self.stage.set_views(names)
        for name, action in self._switches.items():
            action.setChecked(name in names)
        self.rescale()

    def _leave(self) -> None:
        self.window().close()

    def _tell_new_beat(self) -> None:
        if self._model.beat is not self._beat:
            self._tell()

    def _tell(self) -> None:
        model, self._beat = self._model, self._model.beat
        if model.trace is None or model.round is None:
            self.caption.set_words("There is no run to show yet. Esc leaves.")
            return
        bound, best = distinct(model.round.bound, model.round.best)
        title = f"Round {model.cursor + 1:,}" + (f" of {len(model):,}" if model.knows_end else "")
        self.heading.set_words(title, f"Upper bound {bound}  ·  best ordering {best}")
        self.caption.set_words(
            beat_sentence(model.trace, model.cursor, model.beat, model.selection.cut)
        )
