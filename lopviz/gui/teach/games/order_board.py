"""The board of Order it: the matrix and the nodes in a row, either of which can be dragged."""

from __future__ import annotations

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QPainter

from lopviz.gui.canvas.heatmap.view import Heatmap
from lopviz.gui.canvas.marks import draw_key, node_tags
from lopviz.gui.canvas.viewport import Viewport
from lopviz.gui.teach.games.board import Board, draw_hint
from lopviz.gui.teach.order_view import OrderView
from lopviz.polyhedra.validity import net_weights
from lopviz.teaching.games.game import Hint
from lopviz.teaching.games.order_it import OrderIt, moved
from lopviz.teaching.instances import weights_of

_MOST_IN_A_ROW = 9  # more nodes are too small to read and to grab, and the matrix stands alone


class RowOfNodes(OrderView):
    """Each pair has one arc, the way of its heavier entry, and as thick as the difference."""

    tried = Signal(int, int)  # a node is held over this place
    dropped = Signal(int, int)

    def __init__(self) -> None:
        super().__init__("Drag a node")
        self.hint: Hint | None = None
        viewport = Viewport(self, grab=self.node_at)
        viewport.carried.connect(lambda node, at: self.tried.emit(node, self.place_at(at)))
        viewport.put_down.connect(lambda node, at: self.dropped.emit(node, self.place_at(at)))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self.set_note("thicker is heavier")

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        theme = self.theme
        self.draw_row(painter, rect.adjusted(0, 0, 0, -22), steady=True)
        draw_hint(painter, self.hint, self.middles, self.radius, theme)
        key = [
            ("arrow", theme.forward, "net flow with the order"),
            ("arrow", theme.backward, "against it"),
        ]
        draw_key(painter, QRectF(10, rect.bottom() - 22, rect.width() - 16, 20), key, theme)


class _Matrix(Heatmap):
    title = "Drag a row"
    tried = Signal(int, int)  # a row is held over this place

    def __init__(self) -> None:
        super().__init__()
        self.draggable = True
        self.viewport.carried.connect(self._hold_over)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def _hold_over(self, node: int, at: QPointF) -> None:
        self.tried.emit(node, min(max(int(self.grid.place(at).y()), 0), len(self.order) - 1))

    def grab_at(self, row: int | None, column: int | None) -> int | None:
        """All of a row is its handle, as there is nothing to pan."""
        return row


class OrderBoard(Board[OrderIt]):
    def __init__(self) -> None:
        nodes, matrix = RowOfNodes(), _Matrix()
        super().__init__(nodes, matrix)
        self.nodes, self.matrix = nodes, matrix
        self.row.setStretch(0, 3)
        self.row.setStretch(1, 4)
        nodes.tried.connect(self._try)
        matrix.tried.connect(self._try)
        nodes.dropped.connect(self._drop)
        matrix.node_dropped.connect(self._drop)

    def set_game(self, game: OrderIt) -> None:
        self._arcs = net_weights(weights_of(game.problem).items())[0]
        self.matrix.show_matrix(None)
        self.panels[0].setVisible(game.problem.n <= _MOST_IN_A_ROW)
        super().set_game(game)

    def _drop(self, node: int, place: int) -> None:
        self.play(lambda: self.game.move(node, place))

    def _try(self, node: int, place: int) -> None:
        """The score follows the hand; the move is made when it lets go."""
        order = moved(self.game.position, node, place)
        self.score.set_standing(self.game.standing(order))
        self._show_order(order, node)

    def show_position(self) -> None:
        self.nodes.hint = self.hint
        self._show_order(self.game.position, self.hint.node if self.hint else None)

    def _show_order(self, order: tuple[int, ...], marked: int | None) -> None:
        problem = self.game.problem
        self.nodes.set_order(node_tags(problem), self._arcs, order)
        self.matrix.show_matrix(problem.matrix, problem.labels, order)
        self.matrix.mark(node=marked)
        self.matrix.set_note("what lies above the diagonal counts")
