"""An ordering on a line: the arcs that it keeps above, those that it loses below."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from lopviz.gui.canvas.diagram import Disc
from lopviz.gui.canvas.marks import as_place, draw_arrow
from lopviz.gui.canvas.view import Glide, View
from lopviz.gui.widgets.text import draw_text
from lopviz.gui.widgets.theme import BODY
from lopviz.layout.geometry import arch
from lopviz.polyhedra.cut import Arc
from lopviz.problem import positions
from lopviz.text import number


class OrderView(View):
    """Draws the ordering that it is given. The same nodes glide to their places in a new one."""

    def __init__(self, title: str) -> None:
        self.title = title
        super().__init__()
        self.tags: Sequence[str] = ()
        self.middles: dict[int, complex] = {}  # of the nodes, as last painted
        self.radius = self._left = self._pitch = 1.0
        self._places = Glide(self, 260)
        self.set_order((), {}, ())

    def set_order(
        self, tags: Sequence[str], arcs: Mapping[Arc, float], order: Sequence[int]
    ) -> None:
        places = positions(list(order)).astype(float)
        (self._places.move if tags == self.tags else self._places.jump)(places)
        self.tags, self.arcs = tags, arcs
        self.setAccessibleDescription(" ".join(tags[node] for node in order))
        self.update()

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        if not self.tags:
            return
        theme, place = self.theme, self._places.target
        margin = 54 if rect.width() > 2.2 * rect.height() else 0  # else the counts fit in corners
        top, bottom = self.draw_row(painter, rect.adjusted(margin, 0, 0, 0))
        lost = sum(
            weight for (tail, head), weight in self.arcs.items() if place[tail] > place[head]
        )
        for y, amount, word, colour in (
            (max(12.0, top - 20), sum(self.arcs.values()) - lost, "kept", theme.forward),
            (min(rect.bottom() - 12, bottom + 20), lost, "lost", theme.backward),
        ):
            draw_text(painter, QPointF(8, y), f"{number(amount)} {word}", colour, BODY)

    def draw_row(
        self, painter: QPainter, rect: QRectF, steady: bool = False
    ) -> tuple[float, float]:
        """Return the drawing's top and bottom. A `steady` row has the same level in any order."""
        theme, n, place = self.theme, len(self.tags), self._places.now.tolist()
        self._pitch = pitch = min((rect.width() - 16) / n, 110)
        self.radius = radius = min(21.0 if steady else 16.0, 0.42 * pitch, rect.height() / 9)
        self._left = left = rect.center().x() - pitch * (n - 1) / 2
        spans = (
            [n - 1, 1 - n] if steady else [place[head] - place[tail] for tail, head in self.arcs]
        )
        ahead, back = max([1, *spans]) ** 0.7, (-min([-1, *spans])) ** 0.7
        free = rect.height() - 2 * radius - 12
        rise = min(free / (ahead + back), 0.75 * pitch)  # of an arc between neighbours
        level = rect.center().y() + rise * (ahead - back) / 2
        heaviest = max(map(abs, self.arcs.values()), default=0) or 1
        for arc, weight in self.arcs.items():
            tail, head = (place[node] for node in arc)
            side, span = -1 if tail < head else 1, max(abs(head - tail), 1)
            # Longer arcs meet a node more steeply, so that their heads do not pile up.
            inset = -side * radius * 0.75 * (1 - (span - 1) / max(n - 2, 1)) ** 2
            y = level + side * ((radius + 2) ** 2 - inset**2) ** 0.5
            start, end = (
                complex(left + x, y) for x in (tail * pitch + inset, head * pitch - inset)
            )
            colour, width, x = (theme.forward, 1.6, 1) if tail < head else (theme.backward, 2.4, 0)
            if steady:
                width, x = 0.8 + min(4, radius / 4.5) * abs(weight) / heaviest, 1
            draw_arrow(painter, arch(start, end, side * rise * span**0.7 * 1j), colour, width, x)
        self.middles = {node: complex(left + place[node] * pitch, level) for node in range(n)}
        for node, at in self.middles.items():
            Disc.round(node, at, radius, self.tags[node]).paint(painter, theme)
        return level - rise * ahead - radius, level + rise * back + radius

    def place_at(self, at: QPointF) -> int:
        """The place in the ordering that is nearest to a point of the picture."""
        return min(max(round((at.x() - self._left) / self._pitch), 0), len(self.tags) - 1)

    def node_at(self, at: QPointF) -> int | None:
        apart = {node: abs(middle - as_place(at)) for node, middle in self.middles.items()}
        node = min(apart, key=apart.__getitem__, default=None)
        return (
            node
            if node is not None and node < len(self.tags) and apart[node] < self.radius + 20
            else None
        )
