"""What the boards share: pictures above the score, and buttons for a hint and for undo."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, Generic, TypeVar, cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QPainter, QShortcut
from PySide6.QtWidgets import QPushButton, QWidget

from lopviz.gui.canvas.marks import as_point, draw_arrow
from lopviz.gui.canvas.view import View
from lopviz.gui.teach.games.score import Score
from lopviz.gui.teach.section import half
from lopviz.gui.widgets.forms import button, carded, column, inset, row
from lopviz.gui.widgets.theme import Theme, faded, pen
from lopviz.layout.geometry import direction
from lopviz.problem import InputError
from lopviz.teaching.games.game import Game, Hint

G = TypeVar("G", bound=Game[Any])


class Board(QWidget, Generic[G]):
    """Every move goes through `play`. A subclass draws the position in `show_position`."""

    game: G

    def __init__(self, *pictures: View) -> None:
        super().__init__()
        self.hint: Hint | None = None
        self.score = Score()
        self.hint_button = large_button("Hint", self._give_hint, "H")
        self.undo_button = large_button("Undo", lambda: self.play(self.game.undo), "Ctrl+Z")
        self.restart_button = large_button("Start again", lambda: self.play(self.game.restart))
        self.buttons = QWidget()
        self.own_buttons = row(spacing=6)
        shared = self.hint_button, self.undo_button, self.restart_button
        self.buttons.setLayout(inset(row(self.own_buttons, None, *shared, spacing=6), 6, 0, 6, 3))
        self.panels = [half(picture) for picture in pictures]
        self.row = row(*self.panels, spacing=6)
        foot = carded(inset(column(self.score, self.buttons, spacing=2), 3))
        self.setLayout(column(self.row, foot, stretch=0, spacing=6))

    @property
    def pictures(self) -> list[View]:
        """Those on show, from left to right."""
        return [cast(View, panel.content) for panel in self.panels if not panel.isHidden()]

    def set_game(self, game: G) -> None:
        self.game = game
        self.show_standing()

    def show_position(self) -> None:
        raise NotImplementedError

    def play(self, move: Callable[[], object]) -> None:
        try:
            move()
        except InputError as error:
            self.show_standing(refusal=str(error))
        else:
            self.show_standing()

    def _give_hint(self) -> None:
        self.show_standing(self.game.hint())

    def show_standing(self, hint: Hint | None = None, refusal: str = "") -> None:
        self.hint, standing = hint, self.game.standing()
        self.score.set_standing(standing, hint.words if hint else "", refusal)
        self.hint_button.setEnabled(not standing.won)
        for control in (self.undo_button, self.restart_button):
            control.setEnabled(self.game.can_undo)
        self.show_position()


def large_button(text: str, does: Callable[[], object], key: str = "") -> QPushButton:
    made = button(text, does, key)
    made.setStyleSheet("padding: 7px 16px;")
    if key:  # the button's own shortcut would swallow a quick second press
        QShortcut(QKeySequence(key), made).activated.connect(made.click)
    return made


def draw_hint(
    painter: QPainter, hint: Hint | None, places: Mapping[int, complex], radius: float, theme: Theme
) -> None:
    """Shine a light on the hint's node or arc. The arc need not be in the picture."""
    light = faded(theme.highlight, 0.5)
    if hint is not None and hint.node is not None and hint.node in places:
        painter.setPen(pen(light, 8))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(as_point(places[hint.node]), radius + 6, radius + 6)
    if hint is not None and hint.arc is not None:
        tail, head = (places[node] for node in hint.arc)
        gap = direction(head - tail) * radius
        draw_arrow(painter, [tail + gap, head - gap], light, 13)
