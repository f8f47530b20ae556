"""Shows any game on the board of its kind."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QWidget

from lopviz.gui.teach.games.board import Board
from lopviz.gui.teach.games.cut_board import CutBoard
from lopviz.gui.teach.games.fence_board import FenceBoard
from lopviz.gui.teach.games.fool_board import FoolBoard
from lopviz.gui.teach.games.order_board import OrderBoard
from lopviz.gui.widgets.forms import column
from lopviz.teaching.games.beat_the_fence import BeatTheFence
from lopviz.teaching.games.find_the_cut import FindTheCut
from lopviz.teaching.games.fool_the_lp import FoolTheLP
from lopviz.teaching.games.game import Game
from lopviz.teaching.games.order_it import OrderIt

_BOARDS: dict[type, Callable[[], Board[Any]]] = {
    OrderIt: OrderBoard,
    BeatTheFence: FenceBoard,
    FindTheCut: CutBoard,
    FoolTheLP: FoolBoard,
}


class Boards(QWidget):
    """A board is made when it is first wanted. `board` is the one on show."""

    board: Board[Any]

    def __init__(self) -> None:
        super().__init__()
        self._made: dict[type, Board[Any]] = {}
        self._column = column()
        self.setLayout(self._column)

    def set_game(self, game: Game[Any]) -> None:
        if (kind := type(game)) not in self._made:
            self._made[kind] = _BOARDS[kind]()
            self._column.addWidget(self._made[kind])
        self.board = self._made[kind]
        for other in self._made.values():
            if other is not self.board:
                other.hide()
        self.board.set_game(game)
        self.board.show()
