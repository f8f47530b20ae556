"""The one painter of nodes and arcs.

A view says what there is, as `Disc`s and `Arrow`s. A `Diagram` of them works out the arrows'
courses and the places of their labels, paints all, and afterwards tells what lies under the mouse.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from lopviz.gui.canvas.marks import as_place, as_point, draw_arrow
from lopviz.gui.widgets.text import CENTRE, draw_text, text_width
from lopviz.gui.widgets.theme import SMALL, Theme, pen
from lopviz.layout.geometry import Course, bowed, distance, rim, segments
from lopviz.layout.labels import Box, arrow_labels
from lopviz.polyhedra.cut import Arc

_RING = 3.5  # between a selected node and the ring round it


@dataclass(slots=True)
class Disc:
    """A node as it is drawn: a disc or a pill, hollow unless it has a `fill`."""

    node: int
    at: complex
    half: complex  # half its width, and half its height
    text: str = ""
    size: float = SMALL  # of the text
    fill: QColor | None = None
    selected: bool = False

    @classmethod
    def round(
        cls,
        node: int,
        at: complex,
        radius: float,
        text: str = "",
        fill: QColor | None = None,
        selected: bool = False,
    ) -> Disc:
        """Make a disc with `text` as large as fits in it, or without it if it could not be read."""
        return cls(node, at, *_fitted(text, radius), fill, selected)

    def paint(self, painter: QPainter, theme: Theme) -> None:
        if self.selected:
            painter.setPen(pen(theme.ink, 2))
            painter.setBrush(theme.panel)
            self._outline(painter, self.half + _RING * (1 + 1j))
        painter.setPen(pen(self.fill or theme.muted))
        painter.setBrush(self.fill or theme.panel)
        self._outline(painter, self.half)
        if self.text:
            ink = theme.panel if self.fill else theme.ink
            draw_text(painter, as_point(self.at), self.text, ink, self.size, CENTRE, bold=True)

    def _outline(self, painter: QPainter, half: complex) -> None:
        corner = self.at - half
        box = QRectF(corner.real, corner.imag, 2 * half.real, 2 * half.imag)
        if half.real == half.imag:
            painter.drawEllipse(box)
        else:
            painter.drawRoundedRect(box, half.imag, half.imag)

    def covers(self, at: complex) -> bool:
        """Tell whether a place lies on this node, or hard by it."""
        return abs(self.rim(at, 3) - at) < 1e-6

    def rim(self, towards: complex, gap: float) -> complex:
        """Find where an arrow from or to this node ends, `gap` outside it."""
        return rim(self.at, self.half + (gap + _RING * self.selected) * (1 + 1j), towards)


@lru_cache(maxsize=4_000)
def _fitted(text: str, radius: float) -> tuple[complex, str, float]:
    size = min(round(1.15 * radius), max(14, round(0.85 * radius)))
    while size >= 8 and text_width(text, size, True) > 1.8 * radius:
        size -= 1
    if size < 8 and radius >= 9:  # too wide for a disc, so it becomes a pill
        return complex(max(radius, text_width(text, 10, True) / 2 + 4), 9), text, 10
    return complex(radius, radius), text if size >= 8 else "", size


@dataclass(slots=True)
class Arrow:
    """An arc as it is drawn. `tail` and `head` are keys of the diagram's discs."""

    tail: Any
    head: Any
    colour: QColor
    width: float = 2.2
    value: float = 1  # solid for 1, dashed between, dotted for 0
    text: str = ""
    ink: QColor | None = None  # of the text, if not the theme's
    size: float = SMALL  # of the text
    bend: float = 0  # it bows to its left by this part of its length
    via: Course = ()  # or it curves through these places
    share: float = 1  # of its way that is drawn so far
    trail: QColor | None = None  # of the whole arrow underneath, while it is being drawn
    widest: str = ""  # the text to leave room for, so that a changing one stays in its place
    behind: bool = False  # it is painted before the others


def traced(arrows: Sequence[Arrow], share: float) -> list[Arrow]:
    """Give the arrows as they are when `share` of them are drawn, one after the other."""
    done = share * len(arrows)
    return [replace(arrow, share=min(1.0, done - k)) for k, arrow in enumerate(arrows)]


class Diagram:
    """Discs and the arrows between them. What comes later in either is painted on top.

    The discs are usually keyed by their nodes; other keys let a node be drawn twice. Opposite
    arrows bow apart by themselves. `edges` are plain lines between discs, which the view paints
    with `paint_edges`. A diagram that lies `under` this one is picked after it.
    """

    def __init__(
        self,
        discs: Mapping[Any, Disc] | None = None,
        arrows: Sequence[Arrow] = (),
        edges: Collection[Arc] = (),
        under: Diagram | None = None,
    ) -> None:
        self.discs, self.arrows, self._under = discs or {}, arrows, under
        self._edges = edges
        ends = {(arrow.tail, arrow.head) for arrow in arrows}
        self._courses = [self._course(a, (a.head, a.tail) in ends) for a in arrows]

    def _course(self, arrow: Arrow, opposed: bool) -> Course:
        tail, head = self.discs[arrow.tail], self.discs[arrow.head]
        via, bend = arrow.via, arrow.bend
        if opposed and not bend:
            bend = min(0.15, 14 / (abs(head.at - tail.at) or 1))
        if bend and not via:
            via = [bowed(tail.at, head.at, bend)]
        via = [at for at in via if not tail.covers(at) and not head.covers(at)]
        first, last = (via[0], via[-1]) if via else (head.at, tail.at)
        return [tail.rim(first, 1), *via, head.rim(last, 2)]

    def paint(self, painter: QPainter, theme: Theme) -> None:
        self.paint_arrows(painter, theme)
        self.paint_discs(painter, theme)

    def paint_edges(self, painter: QPainter, edges: Iterable[Arc]) -> None:
        """Join the middles of these pairs of discs, with the painter's pen."""
        discs = self.discs
        if ends := [(discs[i].at, discs[j].at) for i, j in edges if i in discs and j in discs]:
            painter.drawLines([QLineF(a.real, a.imag, b.real, b.imag) for a, b in ends])

    def paint_arrows(self, painter: QPainter, theme: Theme) -> None:
        """Paint the arrows, and the labels of the whole ones. The last chooses its place first."""
        drawn = zip(self.arrows, self._courses, strict=True)
        for arrow, course in sorted(drawn, key=lambda each: not each[0].behind):
            if arrow.trail is not None and arrow.share < 1:
                draw_arrow(painter, course, arrow.trail, arrow.width, arrow.value)
            draw_arrow(painter, course, arrow.colour, arrow.width, arrow.value, arrow.share)
        halves = {
            k: complex(text_width(arrow.widest or arrow.text, arrow.size) / 2 + 2, 0.6 * arrow.size)
            for k, arrow in reversed(list(enumerate(self.arrows)))
            if arrow.text
        }
        if not halves:
            return
        beneath = self._under.discs.values() if self._under else ()
        nodes = [(d.at, d.half) for d in (*self.discs.values(), *beneath) if d.text]
        courses = tuple(map(tuple, self._courses))
        field = None
        if painter.hasClipping():
            clip = painter.clipBoundingRect()
            field = as_place(clip.center()), complex(clip.width(), clip.height()) / 2
        for k, at in _label_places(courses, tuple(halves.items()), tuple(nodes), field).items():
            if (arrow := self.arrows[k]).share >= 1 or arrow.trail is not None:
                ink, behind = arrow.ink or theme.ink, theme.panel
                draw_text(
                    painter, as_point(at), arrow.text, ink, arrow.size, CENTRE, backing=behind
                )

    def paint_discs(self, painter: QPainter, theme: Theme) -> None:
        for disc in self.discs.values():
            disc.paint(painter, theme)

    @property
    def places(self) -> dict[int, complex]:
        """The middle of each node; of one that a strip repeats, that of the last disc."""
        beneath = self._under.places if self._under else {}
        return beneath | {disc.node: disc.at for disc in self.discs.values()}

    def node_at(self, point: QPointF) -> int | None:
        at = as_place(point)
        if hit := [d for d in self.discs.values() if abs(at - d.at) <= 8 or d.covers(at)]:
            return min(hit, key=lambda disc: abs(at - disc.at)).node
        return self._under.node_at(point) if self._under else None

    def arc_at(self, point: QPointF, reach: float = 5) -> Arc | None:
        """Find the nodes of the nearest arrow or edge that passes within `reach`."""
        at, discs = as_place(point), self.discs
        lines = [(a.tail, a.head, c) for a, c in zip(self.arrows, self._courses, strict=True)]
        lines += [(i, j, [discs[i].at, discs[j].at]) for i, j in self._edges]
        apart = [min(distance(at, *piece) for piece in segments(c)) for _, _, c in lines]
        if apart and min(apart) <= reach:
            tail, head, _ = lines[apart.index(min(apart))]
            return discs[tail].node, discs[head].node
        return self._under.arc_at(point, reach) if self._under else None


@lru_cache(maxsize=8)
def _label_places(
    courses: tuple[Course, ...],
    halves: tuple[tuple[int, complex], ...],
    nodes: tuple[Box, ...],
    field: Box | None,
) -> dict[int, complex]:
    """The frames of a beat all ask for the same places."""
    return arrow_labels(courses, dict(halves), nodes, field)


@dataclass(frozen=True)
class Frame:
    """Where the unit square of a small digraph lies in a picture, and how large its nodes are."""

    box: QRectF
    radius: float

    @classmethod
    def fit(cls, rect: QRectF, n: int, stretch: float = 1.5, margin: float = 6) -> Frame:
        """Fit `n` nodes into `rect`, up to `stretch` times as wide as high."""
        side, n = min(rect.width(), rect.height()), max(n, 1)
        radius = max(4.0, min(17.0, side / 12, side / (5.4 * n**0.5), 1.25 * side / n))
        width, height = (max(1, s - 2 * (radius + margin)) for s in (rect.width(), rect.height()))
        box = QRectF(0, 0, min(width, stretch * height), min(height, max(stretch - 0.4, 1) * width))
        box.moveCenter(rect.center())
        return cls(box, radius)

    def on_paper(self, place: complex) -> complex:
        box = self.box
        return complex(box.x() + place.real * box.width(), box.y() + place.imag * box.height())

    def place(self, at: QPointF) -> complex:
        """Find the place of the unit square that is nearest to a point of the picture."""
        box = self.box
        x, y = (at.x() - box.x()) / box.width(), (at.y() - box.y()) / box.height()
        return complex(min(1, max(0, x)), min(1, max(0, y)))
