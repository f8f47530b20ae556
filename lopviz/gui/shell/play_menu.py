"""The Play menu, and the buttons beside the timeline."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QObject, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QActionGroup, QIcon, QKeySequence, QPainter, QPixmap, QPolygonF

from lopviz.gui.runtime.keys import key_text
from lopviz.gui.shell.menus import Menus
from lopviz.gui.shell.strips import Footer
from lopviz.gui.state.playback import SPEEDS, Playback
from lopviz.gui.state.settings import Settings
from lopviz.gui.widgets.controls import make_action, tool_button
from lopviz.gui.widgets.theme import look, pen


def _icon(sign: str) -> QIcon:
    """Drawn, because few fonts have all of these signs, and some have them as emoji."""
    pixmap = QPixmap(96, 96)
    pixmap.fill(Qt.GlobalColor.transparent)
    ink = look().theme.ink
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(48, 48)
        painter.scale(-6 if sign in ("first", "back") else 6, 6)
        painter.setPen(pen(ink, 2))
        if sign == "pause":
            for left in (-5.5, 1.5):
                painter.fillRect(QRectF(left, -6.5, 4, 13), ink)
        elif sign == "play":
            painter.setBrush(ink)
            painter.drawPolygon(QPolygonF([QPointF(-4, -6), QPointF(6, 0), QPointF(-4, 6)]))
        else:
            painter.drawPolyline(QPolygonF([QPointF(-3.5, -5), QPointF(1.5, 0), QPointF(-3.5, 5)]))
            if sign in ("first", "last"):
                painter.drawLine(QPointF(5, -5.5), QPointF(5, 5.5))
    return QIcon(pixmap)


class PlayMenu(QObject):
    def __init__(
        self, menus: Menus, footer: Footer, playback: Playback, settings: Settings
    ) -> None:
        super().__init__(playback)
        self._playback, self._settings, self._footer = playback, settings, footer
        add = partial(menus.add, "Play", section="play")
        self.actions = {
            "first": add("&First round", playback.start_over, "Home"),
            "back": add("Back a b&eat", playback.previous_beat, "Left"),
            "play": add("&Play or pause", playback.toggle, "Space"),
            "forward": add("On a bea&t", playback.next_beat, "Right"),
            "last": add("&Last round", lambda: playback.go_to(len(playback.model)), "End"),
        }
        for words, rounds, keys in (
            ("&Back a round", -1, ("PgUp", "Shift+Left")),
            ("&On a round", 1, ("PgDown", "Shift+Right")),
        ):
            add(words, partial(playback.step, rounds)).setShortcuts(list(map(QKeySequence, keys)))
        stored = settings.get("look ahead", False)
        self.ahead = add("Loo&k ahead", self._store_look_ahead, "Ctrl+L", checked=stored)
        self.ahead.setToolTip(
            f"Show the rounds that playback has not reached yet ({key_text('Ctrl+L')})"
        )
        footer.last_buttons.addWidget(tool_button("Look ahead", self.ahead))
        playback.model.look_ahead(stored)
        add("&Slower", partial(self._shift_speed, -1), "[", section="speed")
        add("F&aster", partial(self._shift_speed, 1), "]", section="speed")
        menu, self._speeds = (
            menus.submenu("Play", "Spee&d", section="speed"),
            QActionGroup(self),
        )
        for speed in SPEEDS:
            action = make_action(self._speeds, f"{speed:g}×", partial(playback.set_speed, speed))
            action.setCheckable(True)
            menu.addAction(self._speeds.addAction(action))
        self.buttons = {}
        for sign, action in self.actions.items():
            words = action.text().replace("&", "")
            action.setToolTip(f"{words} ({key_text(action.shortcut().toString())})")
            action.setIconVisibleInMenu(False)
            self.buttons[sign] = tool_button(words, action)
            footer.buttons.addWidget(self.buttons[sign])
        self._speed = tool_button("", menu, "Speed")
        footer.buttons.addWidget(self._speed)
        footer.timeline.scrubbed.connect(playback.pause)
        footer.beats.scrubbed.connect(playback.pause)
        playback.changed.connect(self._show_state)
        look().changed.connect(self._draw_icons)
        self._draw_icons()

    def set_debugging(self, debugging: bool) -> None:
        """The debugger studies one round's own point, and picks it from the whole run."""
        self._playback.set_in_beats(not debugging)
        self._playback.model.look_ahead(debugging or self.ahead.isChecked())
        self.ahead.setEnabled(not debugging)
        self._footer.beats.setVisible(not debugging)

    def _store_look_ahead(self, looks: bool) -> None:
        self._settings.set("look ahead", looks)
        self._playback.model.look_ahead(looks)

    def _shift_speed(self, steps: int) -> None:
        place = sum(speed < self._playback.speed for speed in SPEEDS) + steps
        self._playback.set_speed(SPEEDS[min(max(place, 0), len(SPEEDS) - 1)])

    def _draw_icons(self) -> None:
        self._icons = {sign: _icon(sign) for sign in (*self.actions, "pause")}
        for sign, action in self.actions.items():
            action.setIcon(self._icons[sign])
            self.buttons[sign].setIconSize(QSize(18, 18) * look().scale)
        self._speed.setFixedWidth(round(62 * look().scale))
        self._show_state()

    def _show_state(self) -> None:
        playback = self._playback
        self.actions["play"].setIcon(self._icons["pause" if playback.playing else "play"])
        self._speed.setText(f"{playback.speed:g}× ▾")
        for speed, action in zip(SPEEDS, self._speeds.actions(), strict=True):
            action.setChecked(speed == playback.speed)
