"""The pictures of the arguments for a dicycle, for a fence, and for any other cut.

In all of them an arc that goes has the colour of weight against the order, and a cross.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import combinations

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from lopviz.explaining.argument import DicycleArgument, FenceArgument, Step
from lopviz.gui.canvas.diagram import Arrow, Diagram, Disc, Frame
from lopviz.gui.canvas.marks import as_place, as_point
from lopviz.gui.widgets.text import CENTRE, draw_text
from lopviz.gui.widgets.theme import BODY, SMALL, Theme
from lopviz.layout.geometry import arch, circle
from lopviz.layout.ring import ring_places
from lopviz.polyhedra.cut import Arc, Cut, dicycle_arcs
from lopviz.text import count, number

GONE = "✕"
_LONGEST_ROW = 5  # nodes of a dicycle


@dataclass(frozen=True)
class Easel:
    """What every picture of an argument is drawn with. `tags` and `labels` are indexed by node."""

    painter: QPainter
    theme: Theme
    colour: QColor
    tags: Sequence[str]
    labels: Sequence[str]

    def disc(self, node: int, at: complex, radius: float) -> Disc:
        return Disc.round(node, at, radius, self.tags[node], self.colour)

    def arrow(self, arc: Arc, width: float = 2, gone: bool = False, pale: bool = False) -> Arrow:
        if gone:
            red = self.theme.backward
            return Arrow(*arc, red, 1.25 * width, text=GONE, ink=red, size=SMALL + 1)
        colour = self.theme.tint(self.colour, 0.3) if pale else self.colour
        return Arrow(*arc, colour, width, behind=pale)

    def paint(self, discs: Sequence[Disc], arrows: Sequence[Arrow]) -> Diagram:
        diagram = Diagram({disc.node: disc for disc in discs}, arrows)
        diagram.paint(self.painter, self.theme)
        return diagram


def draw_row(easel: Easel, rect: QRectF, order: Sequence[int], cut: Cut) -> Diagram:
    """The nodes from first to last, with the arcs that stay above them and those that go below."""
    pitch = min(rect.width() / len(order), 84)
    radius = max(3.0, min(15.0, 0.36 * pitch, rect.height() / 5.5))
    place = {node: k for k, node in enumerate(order)}
    spans = [place[j] - place[i] for i, j in cut.arcs]
    up, down = max(0, *spans), -min(0, *spans)
    up = up if up > 1 else 0  # neighbours are joined by a straight arrow
    rise = min(0.42 * pitch, (rect.height() - 2 * radius - 12) / max(up + down, 1))
    level = rect.center().y() + (max(up * rise, radius) - max(down * rise + 6, radius)) / 2
    left = rect.center().x() - pitch * (len(order) - 1) / 2
    at = {node: complex(left + k * pitch, level) for node, k in place.items()}
    arrows = []
    for (i, j), span, coefficient in zip(cut.arcs, spans, cut.coefficients, strict=True):
        if span:
            arrows.append(arrow := easel.arrow((i, j), 1.8 if radius > 7 else 1.1, gone=span < 0))
            if span != 1:
                height = max(abs(span) * rise, radius + 5)
                arrow.via = arch(at[i], at[j], -1j * height if span > 0 else 1j * height)[1:-1]
            if coefficient != 1:
                arrow.text = f"{arrow.text} {number(coefficient)}".strip()
    return easel.paint([easel.disc(node, at[node], radius) for node in order], arrows)


def draw_dicycle(
    easel: Easel, rect: QRectF, argument: DicycleArgument, step: Step
) -> list[Diagram]:
    """The dicycle, and beside it an ordering for each of its first nodes that stands first."""
    nodes, n = argument.nodes, len(argument.nodes)
    arcs, long = dicycle_arcs(nodes), n > _LONGEST_ROW
    if easel.tags is not easel.labels and n == 3:
        rect = _draw_names(easel, rect, nodes)
    own = QRectF(rect.x(), rect.y(), 0.42 * rect.width(), rect.height())
    if long:
        discs = _long_ring(easel, rect, nodes)
    else:
        frame = Frame.fit(own, n, 1, margin=2)
        radius, places = max(frame.radius, 13 if n < 6 else 0), map(frame.on_paper, circle(n))
        discs = [easel.disc(node, at, radius) for node, at in zip(nodes, places, strict=True)]
    last_goes = long and step is not Step.CIRCLE
    diagrams = [easel.paint(discs, [easel.arrow(a, 2, last_goes and a == arcs[-1]) for a in arcs])]
    if step is not Step.CIRCLE and not long:
        height = rect.height() / (rows := min(n, 3))
        for k in range(rows):
            box = QRectF(own.right() + 6, rect.y() + k * height, 0.58 * rect.width() - 6, height)
            diagrams.append(draw_row(easel, box, [*nodes[k:], *nodes[:k]], Cut(arcs, n - 1)))
    return diagrams


def _long_ring(easel: Easel, rect: QRectF, nodes: Sequence[int]) -> list[Disc]:
    """Round the whole of `rect`, as plain dots if tags would leave the arrows no room."""
    places, radius = ring_places(len(nodes), rect.width() - 8, rect.height(), link=1.3)
    corner = as_place(rect.topLeft()) + 4
    discs = [
        easel.disc(v, corner + at, min(radius, 14)) for v, at in zip(nodes, places, strict=True)
    ]
    if any(disc.half.real > 1.15 * radius for disc in discs):
        return [Disc.round(disc.node, disc.at, 4, fill=easel.colour) for disc in discs]
    return discs


def _draw_names(easel: Easel, rect: QRectF, nodes: Sequence[int]) -> QRectF:
    """Say what the nodes' tags stand for, and return what is left of `rect`."""
    width = rect.width() / len(nodes)
    for k, node in enumerate(nodes):
        at = QPointF(rect.left() + (k + 0.5) * width, rect.bottom() - 6)
        text = f"{easel.tags[node]} {easel.labels[node]}"
        draw_text(easel.painter, at, text, easel.theme.muted, SMALL - 1, CENTRE, room=width - 6)
    return rect.adjusted(0, 0, 0, -15)


def draw_fence(easel: Easel, rect: QRectF, argument: FenceArgument, step: Step) -> list[Diagram]:
    """One fence for each step; for the count, the cases side by side."""
    pales = argument.pales
    if step is Step.FENCE:
        return [_draw_one_fence(easel, rect, pales)]
    if step is Step.TWO_PALES:
        return [_draw_one_fence(easel, rect, pales, lit=dicycle_arcs((*pales[0], *pales[1])))]
    cases = {Step.KEEP_ONE: [1], Step.KEEP_MORE: [2]}.get(step) or [1, 2, 3]
    cases = cases[: max(2, int(rect.width() / (34 * len(pales))))]
    diagrams, width = [], rect.width() / len(cases)
    height = min(rect.height(), 1.15 * width + 36)
    for k, kept in enumerate(cases):
        box = QRectF(rect.x() + k * width, rect.center().y() - height / 2, width, height)
        gone = [
            *pales[kept:],
            *((one[1], other[0]) for one, other in combinations(pales[:kept], 2)),
        ]
        field = box.adjusted(3, 0, -3, -34)
        diagrams.append(_draw_one_fence(easel, field, pales, pales[:kept], gone))
        foot, theme = QPointF(box.center().x(), box.bottom() - 9), easel.theme
        title = f"if {count(kept, 'pale')} {'stays' if kept == 1 else 'stay'}"
        draw_text(easel.painter, foot - QPointF(0, 16), title, theme.ink, SMALL, CENTRE)
        verdict = f"{argument.loss_keeping(kept)} arcs go"
        draw_text(easel.painter, foot, verdict, theme.backward, BODY - 1, CENTRE, bold=True)
    return diagrams


def _draw_one_fence(
    easel: Easel,
    rect: QRectF,
    pales: Sequence[Arc],
    lit: Collection[Arc] | None = None,
    gone: Collection[Arc] = (),
) -> Diagram:
    k = len(pales)
    pitch = min(rect.width() / k, 0.75 * rect.height())
    radius = max(3.0, min(15.0, 0.3 * pitch))
    discs = [
        easel.disc(node, complex(rect.center().x() + (place - (k - 1) / 2) * pitch, level), radius)
        for place, pale in enumerate(pales)
        for node, level in zip(
            pale, (rect.top() + radius + 2, rect.bottom() - radius - 2), strict=True
        )
    ]
    pickets = [(one[1], other[0]) for one in pales for other in pales if one != other]
    thin = 1.6 if radius > 11 else 1.1
    arrows = [
        easel.arrow(
            arc,
            1.6 * thin if arc in pales or arc in gone else thin,
            gone=arc in gone,
            pale=lit is not None and arc not in lit,
        )
        for arc in (*pickets, *pales)
    ]
    for arrow in arrows:
        arrow.text = ""  # among so many pickets, a cross must sit right on its own arc
    diagram = easel.paint(discs, arrows)
    for tail, head in gone:
        start, end = diagram.places[tail], diagram.places[head]
        apart = round(abs(end.real - start.real) / pitch)  # in pales
        at = as_point(start + (0.5, 0.3, 0.65)[min(apart, 2)] * (end - start))
        red, panel = easel.theme.backward, easel.theme.panel
        draw_text(easel.painter, at, GONE, red, SMALL + 1, CENTRE, backing=panel)
    return diagram
