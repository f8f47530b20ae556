"""What the three panels of the workspace have in common."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QHideEvent, QPainter, QShowEvent
from PySide6.QtWidgets import QWidget

from lopviz.gui.canvas.view import Band
from lopviz.gui.debug.studied_point import StudiedPoint
from lopviz.gui.views.cuts.table import nodes_column
from lopviz.gui.widgets.table import Column, Table
from lopviz.gui.widgets.text import LEFT, draw_paragraph, text_width
from lopviz.gui.widgets.theme import BODY
from lopviz.polyhedra.cut import Cut
from lopviz.polyhedra.families import family_name
from lopviz.problem import Problem
from lopviz.separation.stepping import Step


class PointPanel(QWidget):
    """Works on the subject only while it can be seen."""

    def __init__(self, subject: StudiedPoint) -> None:
        super().__init__()
        self.subject = subject
        self._active = False
        subject.changed.connect(self.renew)

    def begin(self) -> None:
        """Turn to the subject, which may have changed."""

    def end(self) -> None:
        """Let go of all work in progress."""

    def renew(self) -> None:
        if self._active:
            self.end()
            self.begin()

    def leave(self) -> None:
        if self._active:
            self._active = False
            self.end()
            self.subject.light(None)

    def showEvent(self, event: QShowEvent) -> None:
        if not self._active:
            self._active = True
            self.begin()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():  # a minimised window keeps its place
            self.leave()


class TextBand(Band):
    """A few lines of plain text in a fixed height, so that nothing jumps as they change."""

    def __init__(self, lines: int, size: int = BODY) -> None:
        super().__init__(1.25 * size * lines + 6)
        self.text, self._size = "", size

    def say(self, text: str) -> None:
        self.text = text
        self.setAccessibleName(text)
        self.update()

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        room = rect.adjusted(2, 0, -2, 0)
        draw_paragraph(painter, room, self.text[:2000], self.theme.ink, self._size, LEFT)

    def tooltip(self, at: object) -> str:
        return self.text[:2000].replace(". ", ".\n") if len(self.text) > 160 else ""


class CutList(Table):
    """Cuts by family, nodes and violation. A row's key is the cut's place in the given list."""

    def show_cuts(
        self, problem: Problem, cuts: Sequence[Cut], violations: Sequence[float], *more: Column
    ) -> None:
        """List the cuts with any further columns, and choose the first."""
        names, excess = [cut_name(cut) for cut in cuts], np.array(violations)
        nodes = nodes_column(problem, cuts.__getitem__)
        if more:  # they take the room that is left
            nodes = replace(
                nodes, widest=max(map(nodes.text, range(len(cuts))), key=text_width, default="")
            )
        columns = [
            Column("Cut", names.__getitem__, max(names, key=text_width, default=""), names),
            nodes,
            Column("Violation", lambda k: f"{excess[k]:.4f}", "0.0000", -excess, numeric=True),
        ]
        self.current = None
        self.fill([*columns, *more], np.arange(len(cuts)))
        if cuts:
            self.mark(first := int(self.keys[0]))
            self.chosen.emit(first)


def cut_name(cut: Cut) -> str:
    """
    >>> from lopviz.polyhedra.shapes import M6_REVERSED, fence
    >>> cut_name(M6_REVERSED.on(range(6))), cut_name(fence(4).on(range(8)))
    ('M6 reversed', '4-fence')
    """
    return cut.shape.replace("m6-", "m6 ").replace("m6", "M6") or family_name(cut.family)


def step_of(cut: Cut, total: float) -> Step:
    """`cut`, violated or not, for the views that show steps."""
    return Step(-1, "", cut.nodes, cut.arcs, value=total, cut=cut)
