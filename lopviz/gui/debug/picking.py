"""Nodes clicked in the graph become a pair to branch on, or a cut."""

from __future__ import annotations

from PySide6.QtWidgets import QWidget

from lopviz.gui.debug.candidate import CandidateView
from lopviz.gui.debug.parts import TextBand, cut_name, step_of
from lopviz.gui.debug.steering import Steering
from lopviz.gui.debug.studied_point import StudiedPoint
from lopviz.gui.widgets.forms import (
    button,
    column,
    combo,
    row,
)
from lopviz.polyhedra.cut import Cut
from lopviz.polyhedra.point import VIOLATED
from lopviz.separation.narration import figure
from lopviz.separation.picked import cuts_on
from lopviz.separation.stepping import Step

_ADVICE = "Or click nodes in the graph: two to branch on, three or more to make a cut of them."


class Picking(QWidget):
    """Collects the nodes that the user clicks, and offers the branch or the cuts that they make."""

    def __init__(self, subject: StudiedPoint, candidate: CandidateView, steering: Steering) -> None:
        super().__init__()
        self._subject, self._candidate, self._steering = subject, candidate, steering
        self.nodes: list[int] = []
        self._cuts: list[Cut] = []
        self.saying, self.kind = TextBand(2), combo("Cut on the picked nodes", 8)
        self.add = button("Add it", lambda: steering.add([self._cuts[self.kind.currentIndex()]]))
        self.branch = button("Branch", lambda: steering.branch((self.nodes[0], self.nodes[1])))
        self.reset = button("Clear", self.clear)
        buttons = row(self.branch, self.kind, self.add, self.reset, stretch=1)
        self.setLayout(column(self.saying, buttons, spacing=2))
        self.kind.activated.connect(self._show)

    def toggle(self, node: int) -> None:
        if self.isVisible() and self.isEnabled():
            without = [other for other in self.nodes if other != node]
            self._pick(without if node in self.nodes else [*without, node])

    def clear(self) -> None:
        self._pick([])

    def _pick(self, nodes: list[int]) -> None:
        point, self.nodes = self._subject.point, nodes
        self._cuts = [] if point is None else cuts_on(point, nodes)
        self.kind.clear()
        for cut in self._cuts:
            assert point is not None
            sign = ">" if cut.violation(point) > VIOLATED else "≤"
            self.kind.addItem(f"{cut_name(cut)}: {figure(cut.lhs(point))} {sign} {cut.rhs:g}")
        self.kind.setEnabled(bool(self._cuts))
        self.branch.setEnabled(len(nodes) == 2)
        self.reset.setEnabled(bool(nodes))
        self._show()

    def _show(self) -> None:
        nodes, point, labels = self.nodes, self._subject.point, self._subject.labels
        text = f"Picked: {', '.join(labels[node] for node in nodes)}." if nodes else _ADVICE
        step, violated = Step(-1, "", nodes) if nodes else None, False
        if len(nodes) == 2:
            step = Step(-1, "", nodes, [(nodes[0], nodes[1])])
            text += f" A branch tries {labels[nodes[0]]} before {labels[nodes[1]]} first."
        elif self._cuts and point is not None:
            cut = self._cuts[self.kind.currentIndex()]
            violated = cut.violation(point) > VIOLATED
            step = step_of(cut, cut.lhs(point))
            text += " This cut is violated." if violated else " This cut is not violated."
        elif len(nodes) > 2:
            text += " In this order, the digraph has no dicycle through them."
        self.add.setEnabled(violated)
        self.saying.say(text)
        self._candidate.show_step(step)
        self._subject.light(step)
