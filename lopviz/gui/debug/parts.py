"""What the three panels of the workspace have in common."""

from __future__ import annotations

from PySide6.QtCore import QRectF
from PySide6.QtGui import QHideEvent, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from lopviz.gui.canvas.marks import node_tags
from lopviz.gui.canvas.view import Band
from lopviz.gui.debug.studied_point import StudiedPoint
from lopviz.gui.widgets.text import LEFT, draw_notice, draw_paragraph, plain_tooltip
from lopviz.gui.widgets.theme import BODY, look
from lopviz.polyhedra.cut import Cut
from lopviz.polyhedra.families import family_name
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


class CutList(QTreeWidget):
    """Cuts by family, nodes and violation, and one more column if it is given a title."""

    def __init__(self, name: str, last: str = "") -> None:
        super().__init__()
        self._notice = ""
        self.setAccessibleName(name)
        self.setHeaderLabels(["Cut", "Nodes", "Violation", *filter(None, [last])])
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setFrameShape(self.Shape.NoFrame)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setResizeContentsPrecision(30)

    def add(
        self, subject: StudiedPoint, cut: Cut, violation: float, last: str = ""
    ) -> QTreeWidgetItem:
        problem = subject.model.problem
        assert problem is not None
        tags = node_tags(problem)
        nodes = " ".join(tags[node] for node in cut.nodes[:8]) + " …" * (len(cut.nodes) > 8)
        item = QTreeWidgetItem(self, [f"{cut_name(cut)}  ", f"{nodes}  ", f"{violation:.4f}", last])
        names = "\n".join(problem.labels[node] for node in cut.nodes[:30])
        item.setToolTip(1, plain_tooltip(names))
        return item

    def empty(self, notice: str = "") -> None:
        """Take out all cuts, and say this for as long as there are none."""
        self._notice = notice
        self.clear()
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.topLevelItemCount():
            with QPainter(self.viewport()) as painter:
                draw_notice(painter, QRectF(self.viewport().rect()), self._notice, look().theme)

    @property
    def row(self) -> int:
        """The current one, or −1."""
        return self.currentIndex().row()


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
