"""An ordering on a line: the arcs that it keeps above, those that it loses below."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from lopviz.gui.canvas.diagram import Disc
from lopviz.gui.canvas.marks import draw_arrow
from lopviz.gui.canvas.view import View
from lopviz.gui.widgets.text import draw_text
from lopviz.gui.widgets.theme import BODY
from lopviz.layout.geometry import arch
from lopviz.polyhedra.cut import Arc
from lopviz.text import number


class OrderView(View):
    """Draws the ordering that it is given, and needs no model."""

    def __init__(self, title: str) -> None:
        self.title = title
        super().__init__()
        self.set_order((), {}, ())

    def set_order(
        self, tags: Sequence[str], arcs: Mapping[Arc, float], order: Sequence[int]
    ) -> None:
        self.tags = [tags[node] for node in order]
        place = {node: k for k, node in enumerate(order)}
        self.spans = {(place[tail], place[head]): arcs[tail, head] for tail, head in arcs}
        self.setAccessibleDescription(" ".join(self.tags))
        self.update()

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        if not self.tags:
            return
        theme, n = self.theme, len(self.tags)
        margin = 54 if rect.width() > 2.2 * rect.height() else 0  # else the counts fit in corners
        pitch = min((rect.width() - 16 - margin) / n, 110)
        radius = min(16.0, 0.42 * pitch, rect.height() / 9)
        left = rect.center().x() + margin / 2 - pitch * (n - 1) / 2
        ahead = max([1, *(head - tail for tail, head in self.spans)]) ** 0.7
        back = max([1, *(tail - head for tail, head in self.spans)]) ** 0.7
        free = rect.height() - 2 * radius - 12
        rise = min(free / (ahead + back), 0.75 * pitch)  # of an arc between neighbours
        level = rect.center().y() + rise * (ahead - back) / 2
        for tail, head in self.spans:
            side, span = -1 if tail < head else 1, abs(head - tail)
            # Longer arcs meet a node more steeply, so that their heads do not pile up.
            inset = -side * radius * 0.75 * (1 - (span - 1) / max(n - 2, 1)) ** 2
            y = level + side * ((radius + 2) ** 2 - inset**2) ** 0.5
            start, end = (
                complex(left + x, y) for x in (tail * pitch + inset, head * pitch - inset)
            )
            colour, width, x = (theme.forward, 1.6, 1) if tail < head else (theme.backward, 2.4, 0)
            draw_arrow(painter, arch(start, end, side * rise * span**0.7 * 1j), colour, width, x)
        for k, tag in enumerate(self.tags):
            Disc.round(k, complex(left + k * pitch, level), radius, tag).paint(painter, theme)
        lost = sum(weight for (tail, head), weight in self.spans.items() if tail > head)
        for y, amount, word, colour in (
            (12.0, sum(self.spans.values()) - lost, "kept", theme.forward),
            (rect.bottom() - 12, lost, "lost", theme.backward),
        ):
            y = min(max(y, level - rise * ahead - radius - 20), level + rise * back + radius + 20)
            draw_text(painter, QPointF(8, y), f"{number(amount)} {word}", colour, BODY)
