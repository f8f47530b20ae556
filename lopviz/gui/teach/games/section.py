"""The Games section of Teach: a game, and the instance that it is played on."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox

from lopviz.gui.state.session import Session
from lopviz.gui.teach.games.boards import Boards
from lopviz.gui.teach.section import Section, bar
from lopviz.gui.widgets.forms import Tabs, combo
from lopviz.layout.geometry import circle
from lopviz.problem import InputError, Problem
from lopviz.teaching.games.catalog import GAMES, LEVELS, new_game
from lopviz.teaching.games.game import Game
from lopviz.teaching.instances import Instance, load

_NAMES = tuple(LEVELS)


class Games(Section):
    """Each game keeps its position while another is played."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._played: dict[tuple[str, Instance | Problem], Game[Any]] = {}
        self._level = 0  # the one on the board
        self.tabs = Tabs(*(GAMES[name].title for name in _NAMES))
        self.levels = combo("Instance", 22)
        self.halves = QCheckBox("Halves")
        self.halves.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.boards = Boards()
        self.column.addWidget(bar(self.tabs, None, self.halves, self.levels))
        self.column.addWidget(self.boards, 1)
        self.tabs.changed.connect(self._choose_game)
        self.levels.activated.connect(self._open)
        self.halves.clicked.connect(self._open)
        self._choose_game()

    @property
    def _name(self) -> str:
        return _NAMES[self.tabs.index]

    def step(self, by: int) -> None:
        """Go through the game's own instances."""
        last = len(LEVELS[self._name]) - 1
        self.levels.setCurrentIndex(min(max(self.levels.currentIndex() + by, 0), last))
        self._open()

    def _choose_game(self) -> None:
        self.levels.clear()
        self.levels.addItems([*(level.title for level in LEVELS[self._name]), "The open instance"])
        self.halves.setVisible(self._name == "keep")
        self._open()

    def _open(self) -> None:
        try:
            game = self._game()
        except InputError as error:
            board = self.boards.board
            self.levels.setCurrentIndex(self._level)
            self.halves.setChecked(getattr(board.game, "halves", self.halves.isChecked()))
            board.show_standing(refusal=str(error))
        else:
            self._level = self.levels.currentIndex()
            self.boards.set_game(game)
            self.rescale()

    def _game(self) -> Game[Any]:
        levels, index = LEVELS[self._name], self.levels.currentIndex()
        name = "halves" if self._name == "keep" and self.halves.isChecked() else self._name
        what = levels[index].instance if index < len(levels) else self._session.model.problem
        if what is None:
            raise InputError("No instance is open.")
        if (name, what) not in self._played:
            problem, places = (what, circle(what.n)) if isinstance(what, Problem) else load(what)
            self._played[name, what] = new_game(name, problem, places)
        return self._played[name, what]
