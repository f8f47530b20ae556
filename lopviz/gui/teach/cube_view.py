"""The cube and the polytope for three nodes, in parallel projection. Drag to turn it."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QPolygonF

from lopviz.gui.canvas.gestures import Gestures
from lopviz.gui.canvas.marks import as_place, draw_arrow, draw_key
from lopviz.gui.canvas.view import Glide, View
from lopviz.gui.widgets.text import CENTRE, draw_text, text_width
from lopviz.gui.widgets.theme import BODY, LARGE, SMALL, faded, pen
from lopviz.teaching import cube
from lopviz.teaching.cube import Corner, Weights
from lopviz.text import number

_START = (0.46, 0.34)  # both cyclic corners are in plain sight
_TURNS = {
    Qt.Key.Key_Left: (-0.1, 0),
    Qt.Key.Key_Right: (0.1, 0),
    Qt.Key.Key_Up: (0, -0.1),
    Qt.Key.Key_Down: (0, 0.1),
}


class CubeView(View):
    """Draws the cube less its `removed` corners, and rings the best vertex for some weights."""

    title = "Three nodes"

    def __init__(self, removed: tuple[Corner, ...] = (), riddle: bool = False) -> None:
        """With `riddle`, the cyclic corners are not named."""
        super().__init__()
        self.yaw, self.pitch = _START
        self.weights: Weights | None = None
        self._riddle = riddle
        self._centre = QPointF()
        self._unit = 1.0
        self._lp_point = Glide(self, 450)
        self._lp_point.jump(np.full(3, 0.5))
        self._depths = Glide(self, 1600)  # how far each cut has come in from its corner
        Gestures(self).dragged.connect(self._drag)
        self.set_state(removed, None)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self.offer("Turn back", self._turn_back)

    def set_state(self, removed: tuple[Corner, ...], weights: Weights | None) -> None:
        self.removed, self.weights = removed, weights
        self.optima = cube.best_vertices(weights, removed) if weights else []
        if self.optima and tuple(self._lp_point.target) not in self.optima:
            self._lp_point.move(np.array(self.optima[0], float))
        self._depths.move(np.array([float(corner in removed) for corner in cube.CUTS]))
        self._count()
        self.update()

    def _count(self, whole: bool = True) -> None:
        sizes = len(cube.vertices(self.removed)), len(cube.facets(self.removed))
        self.set_note("{} vertices, {} facets".format(*sizes) if whole else "")

    def slice_by(self, share: float) -> None:
        """Stand at `share` of the way from the cube to the polytope, one cut after the other."""
        self._depths.jump(np.clip([2.2 * share - 0.1, 2.2 * share - 1.2], 0, 1))
        self._count(whole=share >= 1)
        self.update()

    @property
    def depths(self) -> dict[Corner, float]:
        return dict(zip(cube.CUTS, self._depths.now.tolist(), strict=True))

    def _turned(self, vector: ArrayLike) -> tuple[QPointF, float]:
        """A direction on the screen, and how far it comes towards the eye."""
        x, y, z = np.asarray(vector, float)
        right = x * math.cos(self.yaw) - y * math.sin(self.yaw)
        away = x * math.sin(self.yaw) + y * math.cos(self.yaw)
        up = z * math.cos(self.pitch) + away * math.sin(self.pitch)
        return QPointF(right, -up), z * math.sin(self.pitch) - away * math.cos(self.pitch)

    def where(self, point: ArrayLike) -> QPointF:
        return self._centre + self._turned(np.asarray(point) - 0.5)[0] * self._unit

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        theme = self.theme
        self._centre = rect.center() - QPointF(0, 10)
        self._unit = max(10, min(rect.width() - 190, rect.height() - 84) / math.sqrt(3))
        self._draw_solid(painter)
        if self.weights and any(self.weights):
            direction = np.array(self.weights) / np.linalg.norm(self.weights)
            tip = self.where(0.5 + 0.36 * direction)
            draw_arrow(painter, [as_place(self._centre), as_place(tip)], theme.ink, 2.4)
        for corner in cube.CORNERS:
            self._draw_corner(painter, corner)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for corner in self.optima:
            own = corner == tuple(self._lp_point.target)
            painter.setPen(pen(theme.ink, 3 if own else 1.4, dashed=not own))
            painter.drawEllipse(self.where(self._lp_point.now if own else corner), 11, 11)
        self._draw_cuts(painter)
        self._draw_axes(painter, QPointF(rect.right() - 58, rect.bottom() - 44))
        key = [("dot", theme.best, "ordering")]
        key += [] if self._riddle else [("dot", theme.dicycle, "dicycle")]
        key += [("arrow", theme.ink, "weights; the ring is the LP point")] if self.weights else []
        draw_key(painter, QRectF(0, rect.bottom() - 22, rect.width() - 90, 20), key, theme)

    def _draw_solid(self, painter: QPainter) -> None:
        theme = self.theme
        facets = [
            (self._turned(normal)[1] / float(np.linalg.norm(normal)), all(normal), points)
            for normal, points in cube.sliced(self.depths)
        ]
        outlines = [QPolygonF([self.where(point) for point in points]) for *_, points in facets]
        painter.setPen(Qt.PenStyle.NoPen)
        for (facing, cut, _), outline in zip(facets, outlines, strict=True):
            if cut:
                painter.setBrush(faded(theme.dicycle, 0.42 if facing > 0 else 0.2))
            else:
                painter.setBrush(faded(theme.muted, 0.2 - 0.15 * facing if facing > 0 else 0))
            painter.drawPolygon(outline)
        painter.setPen(pen(theme.tint(theme.dicycle, 0.5), 1, dashed=True))
        for first, second, _ in cube.edges(()):
            if self.depths.get(first) or self.depths.get(second):
                painter.drawLine(self.where(first), self.where(second))
        seen: dict[tuple[tuple[float, ...], ...], bool] = {}  # an edge is, if one of its facets is
        for facing, _, points in facets:
            for k, point in enumerate(points):
                ends = tuple(sorted((tuple(point), tuple(points[k - 1]))))
                seen[ends] = seen.get(ends, False) or facing > 0
        for (start, end), in_front in seen.items():
            painter.setPen(pen(theme.ink, 2) if in_front else pen(theme.muted, 1.1, dashed=True))
            painter.drawLine(self.where(start), self.where(end))

    def _draw_cuts(self, painter: QPainter) -> None:
        """Each cut's right-hand side falls from 3 to 2 as its plane comes in."""
        for k, (corner, depth) in enumerate(self.depths.items()):
            if depth > 0:
                text = cube.CUT_TEXTS[corner].removesuffix("2") + number(round(3 - depth, 1))
                draw_text(painter, QPointF(10, 14 + 22 * k), text, self.theme.dicycle, BODY + 1)

    def _draw_corner(self, painter: QPainter, corner: Corner) -> None:
        theme, at, cyclic = self.theme, self.where(corner), corner in cube.CUTS
        colour = theme.dicycle if cyclic else theme.best
        painter.setPen(pen(colour, 1.6))
        painter.setBrush(theme.panel if self.depths.get(corner) else colour)
        painter.drawEllipse(at, 5.5, 5.5)
        name = "?" if cyclic and self._riddle else cube.corner_name(corner)
        coordinates = "({}, {}, {})".format(*corner)
        half = max(text_width(name, LARGE, True), text_width(coordinates, SMALL)) / 2
        angle = self._free_direction(corner)
        reach = 1 / max(abs(math.cos(angle)) / (half + 13), abs(math.sin(angle)) / 33)
        at += QPointF(math.cos(angle), math.sin(angle)) * reach
        at.setY(min(max(at.y(), 20), 2 * self._centre.y() - 20))
        behind = faded(theme.panel, 0.8)
        draw_text(
            painter, at - QPointF(0, 8), name, colour, LARGE, CENTRE, bold=True, backing=behind
        )
        draw_text(
            painter, at + QPointF(0, 10), coordinates, theme.muted, SMALL, CENTRE, backing=behind
        )

    def _free_direction(self, corner: Corner) -> float:
        """The middle of the widest angle between the edges at `corner`."""
        edges = (*cube.edges(()), *cube.edges(self.removed))
        ends = {end for edge in edges if corner in edge[:2] for end in edge[:2]} - {corner}
        lines = (self.where(end) - self.where(corner) for end in ends)
        angles = sorted(math.atan2(line.y(), line.x()) for line in lines)
        gaps = np.diff([*angles, angles[0] + math.tau])
        return float(angles[gaps.argmax()] + gaps.max() / 2)

    def _draw_axes(self, painter: QPainter, origin: QPointF) -> None:
        for axis, name in zip(np.eye(3), ("x₁₂", "x₁₃", "x₂₃"), strict=True):
            direction, muted = self._turned(axis)[0], self.theme.muted
            length = math.hypot(direction.x(), direction.y())
            draw_arrow(painter, [as_place(origin), as_place(origin + direction * 28)], muted, 1.2)
            at = origin + direction * (28 + 13 / max(length, 0.1))
            draw_text(painter, at, name, muted, BODY - 1, CENTRE)

    def turn(self, right: float, down: float) -> None:
        self.yaw += right
        self.pitch = min(math.pi / 2, max(-math.pi / 2, self.pitch + down))
        self.update()

    def _turn_back(self) -> None:
        self.yaw, self.pitch = _START
        self.update()

    def _drag(self, _at: QPointF, by: QPointF) -> None:
        self.turn(by.x() / self._unit, by.y() / self._unit)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _TURNS:
            self.turn(*_TURNS[Qt.Key(event.key())])
        else:
            super().keyPressEvent(event)
