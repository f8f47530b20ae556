"""The View menu's entries for type, colours and animation."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QActionGroup, QGuiApplication, QKeySequence

from lopviz.gui.shell.menus import Menus
from lopviz.gui.state.settings import Settings
from lopviz.gui.widgets.controls import make_action
from lopviz.gui.widgets.style import SCHEMES, apply_style
from lopviz.gui.widgets.theme import look

SCALES = (0.85, 1.0, 1.15, 1.3, 1.5, 1.75, 2.0)


def apply_stored_look(settings: Settings) -> None:
    scale = settings.get("scale", 1.0)
    apply_style(settings.get("scheme", "system"), scale if scale in SCALES else 1.0)


class LookMenu(QObject):
    def __init__(self, owner: QObject, menus: Menus, settings: Settings) -> None:
        super().__init__(owner)
        self._settings = settings
        add = partial(menus.add, "View")
        larger = add("&Larger type", partial(self._shift_scale, 1), section="look")
        larger.setShortcuts([QKeySequence("Ctrl++"), QKeySequence("Ctrl+=")])
        add("Smaller &type", partial(self._shift_scale, -1), "Ctrl+-", section="look")
        add("&Normal type", partial(self._store, "scale", 1.0), "Ctrl+0", section="look")
        colours, group = (
            menus.submenu("View", "&Colours", section="look"),
            QActionGroup(self),
        )
        for scheme, words in zip(SCHEMES, ("As the system", "Light", "Dark"), strict=True):
            action = make_action(group, words, partial(self._store, "scheme", scheme))
            action.setCheckable(True)
            action.setChecked(scheme == settings.get("scheme", "system"))
            colours.addAction(group.addAction(action))
        animated = settings.get("animated", True)
        add("&Animation", self._animate, section="look", checked=animated)
        look().set(animated=animated)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply)

    def _shift_scale(self, steps: int) -> None:
        place = sum(scale < look().scale for scale in SCALES) + steps
        self._store("scale", SCALES[min(max(place, 0), len(SCALES) - 1)])

    def _animate(self, animated: bool) -> None:
        self._settings.set("animated", animated)
        look().set(animated=animated)

    def _store(self, key: str, value: object) -> None:
        self._settings.set(key, value)
        self._apply()

    def _apply(self) -> None:
        apply_stored_look(self._settings)
