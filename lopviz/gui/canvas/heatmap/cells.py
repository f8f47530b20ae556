"""A heatmap's cells: as one image on a screen, and as shapes in a vector file."""

from __future__ import annotations

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPaintEngine, QPainter

from lopviz.gui.canvas.heatmap.grid import Grid
from lopviz.gui.canvas.heatmap.scale import DIAGONAL, LEVELS, Levels, int_colour, palette
from lopviz.gui.widgets.text import CENTRE, draw_text, text_width
from lopviz.gui.widgets.theme import Theme
from lopviz.problem import Floats, Ints
from lopviz.text import number

_MOST_SIGNS = 1_500


def cell_colours(levels: Levels, position: Ints) -> Levels:
    """For each entry, its index in the palette."""
    colours = levels + np.uint8(LEVELS) * (position[:, None] > position[None, :])
    np.fill_diagonal(colours, DIAGONAL)
    return colours


def draw_cells(
    painter: QPainter,
    grid: Grid,
    colours: Levels,
    places: Floats,
    travel: Ints,
    theme: Theme,
    most_shapes: int,
) -> None:
    """Row and column v lie at `places[v]`; those that `travel` furthest pass over the others."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    if painter.paintEngine().type() != QPaintEngine.Type.Raster and grid.span <= most_shapes:
        _draw_shapes(painter, grid, colours, places, theme)
    else:
        device = painter.deviceTransform().mapRect(grid.frame)
        width, height = (min(max(round(v), 1), 4096) for v in (device.width(), device.height()))
        rows = _owners(places, travel, grid.first.y(), grid.span, height)
        columns = _owners(places, travel, grid.first.x(), grid.span, width)
        # Colour each distinct row once, then repeat it.
        distinct, repeat = np.unique(rows, return_inverse=True)
        lines = palette(theme)[colours[distinct].take(columns, axis=1)]
        lines[distinct < 0] = lines[:, columns < 0] = theme.panel.rgb()
        pixels = lines.take(repeat, axis=0)
        painter.drawImage(
            grid.frame, QImage(pixels.data, width, height, QImage.Format.Format_RGB32).copy()
        )
    painter.restore()


def _owners(places: Floats, travel: Ints, first: float, span: float, pixels: int) -> Ints:
    """For each pixel along an axis, the node that covers it, or −1."""
    starts = np.ceil((places - first) * pixels / span - 0.5).astype(int).clip(0, pixels)
    ends = np.ceil((places + 1 - first) * pixels / span - 0.5).astype(int).clip(0, pixels)
    nodes = np.flatnonzero(ends > starts)
    owners = np.full(pixels, -1)
    for node in nodes[np.argsort(travel[nodes], kind="stable")].tolist():
        owners[starts[node] : ends[node]] = node
    return owners


def _visible(places: Floats, first: float, span: float) -> Ints:
    return np.flatnonzero((places > first - 1) & (places < first + span))


def _draw_shapes(
    painter: QPainter, grid: Grid, colours: Levels, places: Floats, theme: Theme
) -> None:
    rows = _visible(places, grid.first.y(), grid.span)
    columns = _visible(places, grid.first.x(), grid.span)
    shown = colours[np.ix_(rows, columns)]
    painter.setPen(Qt.PenStyle.NoPen)
    for colour in np.setdiff1d(shown, [0, LEVELS]):
        painter.setBrush(int_colour(palette(theme)[colour]))
        cells = (
            grid.cell(places[rows[r]], places[columns[c]]) for r, c in np.argwhere(shown == colour)
        )
        # The overlap keeps viewers from showing seams between cells.
        painter.drawRects([cell.adjusted(0, 0, 0.3, 0.3) & grid.frame for cell in cells])


def draw_entries(
    painter: QPainter, grid: Grid, matrix: Floats, levels: Levels, places: Floats, theme: Theme
) -> None:
    """The numbers, where the cells are large enough; else a minus sign on negative entries."""
    if min(grid.cell_width, grid.cell_height) < 5:
        return
    rows = _visible(places, grid.first.y(), grid.span)
    columns = _visible(places, grid.first.x(), grid.span)
    shown = matrix[np.ix_(rows, columns)]
    roomy = grid.cell_width >= 30 and grid.cell_height >= 14
    size = int(min(15, grid.cell_width / 3.1, grid.cell_height - 4))
    chosen = np.argwhere(np.ones_like(shown) if roomy else shown < 0)
    for r, c in chosen[:_MOST_SIGNS].tolist():
        i, j, value = rows[r], columns[c], float(shown[r, c])
        cell = grid.cell(places[i], places[j])
        ink = theme.panel if levels[i, j] > 0.62 * LEVELS else theme.ink
        if i == j or value == 0:
            ink = theme.muted
        if roomy:
            text = _fitting(value, size, cell.width() - 2)
            draw_text(
                painter, cell.center(), text, ink, size if len(text) < 6 else size - 1, CENTRE
            )
        else:
            dash = QPointF(min(3.5, 0.3 * cell.width()), 0.6)
            painter.fillRect(QRectF(cell.center() - dash, cell.center() + dash), ink)


def _fitting(value: float, size: int, room: float) -> str:
    """`value` as exactly as `room` allows."""
    forms = [number(value, 3), number(value, 2, 0)]
    if 1e3 <= abs(value) < 1e15:
        power = int(math.log10(abs(value)) // 3)
        forms += [number(value / 1000**power, 2, 0) + "kMGT"[power - 1]]
        forms += [number(round(value / 1000**power)) + "kMGT"[power - 1]]
    else:
        forms += [number(value, 1, 0), f"{value:.0e}".replace("e-0", "e-").replace("-", "−")]
    return next((text for text in forms if text_width(text, size) <= room), min(forms, key=len))
