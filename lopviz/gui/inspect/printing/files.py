"""A figure for print as a file of its true size, with or without a window."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QBuffer, QCoreApplication, QEvent, QRectF, QSize
from PySide6.QtGui import QPainter

from lopviz.analysis.captions import check_figure_name
from lopviz.files import StrPath, write_atomically
from lopviz.gui.canvas.figures import picture, save_picture
from lopviz.gui.canvas.view import View
from lopviz.gui.inspect.printing.figure import Figure
from lopviz.gui.inspect.printing.type import MM
from lopviz.gui.widgets.theme import LIGHT, Theme

_PIXELS_TO_THE_MM = 96 / 25.4  # as `save_picture` counts them
_MOST_PIXELS = 120e6


class Paper(View):
    """A figure on white, as wide as the view, in any theme."""

    def __init__(self, figure: Figure | None = None) -> None:
        super().__init__()
        self.figure = figure

    @property
    def theme(self) -> Theme:
        return LIGHT

    @property
    def scale(self) -> float:
        return 1.0

    @property
    def true_size(self) -> QSize:
        assert self.figure is not None
        width, height = (
            side / MM * _PIXELS_TO_THE_MM for side in (self.figure.width, self.figure.height)
        )
        return QSize(round(width), math.ceil(height) + 1)

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        if self.figure is not None:
            painter.scale(*[rect.width() / self.figure.width] * 2)
            self.figure.paint(painter)


@contextmanager
def _paper(figure: Figure) -> Iterator[Paper]:
    paper = Paper(figure)
    paper.setAccessibleName(figure.options.title or "")
    try:
        yield paper
    finally:
        paper.deleteLater()
        QCoreApplication.sendPostedEvents(paper, QEvent.Type.DeferredDelete)


def as_png(figure: Figure, dpi: float = 600) -> bytes:
    """It states its resolution, so that a word processor takes it at its size."""
    with _paper(figure) as paper:
        size = paper.true_size
        density = min(dpi / 96, math.sqrt(_MOST_PIXELS / size.width() / size.height()))
        image = picture(paper, size, density)
    image.setDotsPerMeterX(round(1000 * _PIXELS_TO_THE_MM * density))
    image.setDotsPerMeterY(image.dotsPerMeterX())
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def save_figure(figure: Figure, path: StrPath) -> None:
    check_figure_name(path)
    if Path(path).suffix.lower() == ".png":
        content = as_png(figure)
        with write_atomically(path) as stream:
            stream.write(content)
    else:
        with _paper(figure) as paper:
            save_picture(paper, path, paper.true_size)
