"""A ladder as an odd ring of dicycles, joined by the arcs that they share."""

from __future__ import annotations

from itertools import product

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor

from lopviz.explaining.argument import RingArgument, Step
from lopviz.gui.canvas.diagram import Arrow, Diagram, Disc
from lopviz.gui.canvas.marks import as_place, as_point
from lopviz.gui.views.explain.argument_pictures import GONE, Easel
from lopviz.gui.widgets.text import CENTRE, draw_paragraph, draw_text, text_width
from lopviz.gui.widgets.theme import BODY, SMALL, pen
from lopviz.layout.geometry import circle, direction
from lopviz.layout.ring import ring_places
from lopviz.polyhedra.cut import Arc, dicycle_arcs

_READABLE = 24  # the least radius of a circle in which a dicycle's nodes can be read


class RingPicture:
    def __init__(self, easel: Easel, rect: QRectF, argument: RingArgument) -> None:
        self._easel, self._argument, self._rect = easel, argument, rect
        places, self._radius = ring_places(len(argument.dicycles), rect.width(), rect.height())
        self._places = [at + as_place(rect.topLeft()) for at in places]

    def dicycle_at(self, at: QPointF) -> int | None:
        apart = np.abs(np.array(self._places) - as_place(at))
        return int(apart.argmin()) if apart.min() <= self._radius else None

    def draw(self, step: Step, chosen: int | None) -> list[Diagram]:
        shared = self._argument.shared
        # Every other shared arc goes. The last of them breaks a dicycle that is broken already.
        gone = {Step.ONE_LEFT: shared[:-1:2], Step.COUNT: shared[::2]}.get(step, ())
        if step is not Step.DICYCLES:
            for k, arc in enumerate(shared):
                self._draw_link(k, self._link_colour(arc, gone, step))
        diagrams = [self._draw_dicycle(k, gone, step, k == chosen) for k in range(len(shared))]
        if step is not Step.DICYCLES:
            for k, arc in enumerate(shared):
                self._name_link(k, arc, arc in gone)
        self._draw_middle(step)
        return diagrams

    def _link_colour(self, arc: Arc, gone: tuple[Arc, ...], step: Step) -> QColor:
        theme = self._easel.theme
        if arc in gone:
            return theme.backward
        return theme.ink if step is Step.SHARED else theme.tint(theme.muted, 0.35)

    def _ends(self, k: int) -> tuple[complex, complex]:
        return self._places[k], self._places[(k + 1) % len(self._places)]

    def _draw_link(self, k: int, colour: QColor) -> None:
        self._easel.painter.setPen(pen(colour, min(5.0, self._radius / 3)))
        self._easel.painter.drawLine(QLineF(*map(as_point, self._ends(k))))

    def _name_link(self, k: int, arc: Arc, gone: bool) -> None:
        """The name stands beside the link, inside or outside the ring, where it is free."""
        easel, (start, end) = self._easel, self._ends(k)
        middle, size = (start + end) / 2, SMALL - 1
        colour = easel.theme.backward if gone else easel.theme.muted
        text = "→".join(easel.tags[node] for node in arc)
        text = f"{GONE} {text}" if gone else text
        if self._radius < _READABLE:
            return
        half = complex(text_width(text, size, gone) / 2, 0.6 * size)
        outwards = -1j * direction(end - start)
        reach = abs(outwards.real) * half.real + abs(outwards.imag) * half.imag + 5
        steps = [(more, aside) for more in (0, 7, 14) for aside in (0, 8j, -8j, 16j, -16j)]
        for side, (more, aside) in product((1, -1), steps):
            at = middle + (side * (reach + more) + aside) * outwards
            if self._is_free(at, half):
                draw_text(easel.painter, as_point(at), text, colour, size, CENTRE, bold=gone)
                return

    def _is_free(self, at: complex, half: complex) -> bool:
        box = QRectF(as_point(at - half), as_point(at + half))
        apart = np.array(self._places) - at
        across, down = abs(apart.real) - half.real, abs(apart.imag) - half.imag
        clear = np.hypot(across.clip(0), down.clip(0)).min() >= self._radius
        return bool(clear) and self._rect.adjusted(-4, -2, 4, 2).contains(box)

    def _draw_dicycle(self, k: int, gone: tuple[Arc, ...], step: Step, chosen: bool) -> Diagram:
        easel, theme, middle, radius = self._easel, self._easel.theme, self._places[k], self._radius
        nodes = self._argument.dicycles[k]
        arcs = dicycle_arcs(nodes)
        left_over = step is Step.ONE_LEFT and not set(arcs) & set(gone)
        rim = pen(theme.ink, 2.5) if chosen else pen(easel.colour, 3 if left_over else 1)
        easel.painter.setPen(rim)
        easel.painter.setBrush(theme.tint(easel.colour, 0.3 if left_over else 0.09))
        easel.painter.drawEllipse(as_point(middle), radius, radius)
        readable = radius >= _READABLE and len(nodes) <= radius / 5
        tags = [easel.tags[node] for node in nodes]
        size = min(BODY - 1, max(9, round(radius / 3)))
        while size > 9 and max(text_width(tag, size, True) for tag in tags) > 0.55 * radius:
            size -= 1
        discs = {}
        for node, tag, spot in zip(nodes, tags, circle(len(nodes), 1), strict=True):
            half = complex(max(text_width(tag, size, True) / 2 + 1, 0.55 * size), 0.55 * size)
            half, way = half if readable else 1.2 + 1.2j, spot - 0.5 - 0.5j
            inset = abs(way.real) * half.real + abs(way.imag) * half.imag + 2
            discs[node] = Disc(node, middle + way * (radius - max(inset, 0.25 * radius)), half)
        arrows = [Arrow(*arc, easel.colour, 1.1) for arc in arcs]
        for arc, arrow in zip(arcs, arrows, strict=True):
            if arc in gone:
                arrow.colour, arrow.width = theme.backward, 2 if readable else 1.4
            elif step is Step.SHARED and arc in self._argument.shared:
                arrow.colour, arrow.width = theme.ink, 1.7 if readable else 1.2
        diagram = Diagram(discs, arrows)
        diagram.paint_arrows(easel.painter, theme)
        for tag, disc in zip(tags, discs.values(), strict=True) if readable else ():
            draw_text(easel.painter, as_point(disc.at), tag, theme.ink, size, CENTRE, bold=True)
        return diagram

    def _draw_middle(self, step: Step) -> None:
        k, gone = len(self._places), self._argument.must_go
        text = {
            Step.DICYCLES: f"{k} dicycles",
            Step.SHARED: "an odd ring",
            Step.ONE_LEFT: "one is\nstill whole",
            Step.COUNT: f"one way\nto lose {gone}",
        }[step]
        middle, half = sum(self._places) / k, complex(33, 15)
        if self._is_free(middle, half):
            box = QRectF(as_point(middle - half - 8), as_point(middle + half + 8 + 1j))
            draw_paragraph(self._easel.painter, box, text, self._easel.theme.muted, SMALL)
