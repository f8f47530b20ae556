"""The matrix in the best ordering known at the cursor."""

from __future__ import annotations

import numpy as np
from PySide6.QtWidgets import QWidget

from lopviz.gui.canvas.heatmap.scale import HeatScale
from lopviz.gui.canvas.heatmap.view import Heatmap
from lopviz.gui.state.model import Model
from lopviz.gui.views.base import NOTHING_OPEN
from lopviz.polyhedra.point import AnyPoint, Point
from lopviz.problem import MAX_SECTORS, Ints, Problem
from lopviz.text import number, percent
from lopviz.trace.beats import Beat

_UNIT = HeatScale(1.0, None, False)


class MatrixView(Heatmap):
    title = "Triangulated matrix"

    def __init__(self, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.model = model
        model.changed.connect(self.invalidate)
        model.beat_changed.connect(self._follow_beat)
        self._problem: Problem | None = None
        self._earlier: Ints | None = None  # the order a round ago, if it was another
        self._point: AnyPoint | None = None  # whose values are shown in place of weights
        self._phase: tuple[float, bool] | None = None
        self._caption_for: tuple[float, str] | None = None
        self.input_order = self.offer("Input order", self.invalidate, False)
        self.lp_values = self.offer("LP values in place of weights", self.invalidate, False)
        self.cell_clicked.connect(self._choose_pair)
        self.node_clicked.connect(self._choose_node)

    def follow(self) -> None:
        model, problem = self.model, self.model.problem
        if problem is not self._problem:
            self._problem, self._caption_for = problem, None
            self.show_matrix(None)
        if problem is None or problem.n > MAX_SECTORS:
            self.notice = NOTHING_OPEN if problem is None else "Too many nodes for a matrix."
            return self.set_note("")
        as_read = self.input_order.isChecked() or model.round is None
        order = None if as_read else model.order
        point = self._point = model.nearest_point if self.lp_values.isChecked() else None
        if isinstance(point, Point):
            self.show_matrix(point.x, problem.labels, order, _UNIT)
            self.caption = "The LP value x of “row before column”"
        else:
            self.show_matrix(problem.matrix, problem.labels, order)
            self.caption = self._share(problem, as_read)
        self.title = "LP values" if isinstance(point, Point) else "Triangulated matrix"
        if as_read:
            self.title = f"{self.title.replace('Triangulated m', 'M')} in input order"
        self.note_changed.emit()
        self.set_note(", ".join(filter(None, [problem.question, self.scale_note])))
        reordered = model.round is not None and model.round.reordering is not None
        self._earlier = self._phase = None
        if model.trace and model.cursor and reordered and not as_read:
            self._earlier = model.trace.order(model.cursor - 1)
        return self._follow_beat()

    def _follow_beat(self) -> None:
        """The rows slide while the point is shown, and the outlines come with the cut."""
        model = self.model
        moved_on = self._point is not None and self._point is not model.nearest_point
        if self._phase is not None and (moved_on or not self.isVisible()):
            return self.invalidate()
        share = 1.0 if self._earlier is None else model.passed(Beat.POINT)
        if (phase := (share, model.passed(Beat.CUT) > 0)) == self._phase:
            return None
        self._phase, chosen, step = phase, model.selection, model.highlight
        in_beat = model.beat is not None
        self.hold_slide(self._earlier if in_beat else None, share * share * (3 - 2 * share))
        arcs = step.arcs if step else chosen.cut.arcs if chosen.cut and phase[1] else ()
        pair = (chosen.pair, chosen.pair[::-1]) if chosen.pair else ()
        self.reading = "" if self._point else "A cell counts if its row comes before its column."
        if arcs or pair:
            outlined = "this step's arcs" if step else "the cut's arcs" if arcs else "the pair"
            self.reading = f"Outlined: {outlined}, each from row to column."
        return self.mark([*pair, *arcs], chosen.node)

    def _share(self, problem: Problem, as_read: bool) -> str:
        event = self.model.round
        value = event.best if event and not as_read else float(np.triu(problem.matrix, 1).sum())
        if self._caption_for is None or self._caption_for[0] != value:
            share = problem.linearity(value)
            amount = number(value) if share is None else percent(share) + " of the weight"
            lies = f"The entries above the diagonal sum to {amount}"
            self._caption_for = (
                value,
                lies if share is None else f"{amount} lies above the diagonal",
            )
        return self._caption_for[1]

    def _choose_pair(self, supplier: int, user: int) -> None:
        again = self.model.selection.pair == (supplier, user)
        self.model.select(pair=None if again else (supplier, user), node=None)

    def _choose_node(self, node: int) -> None:
        self.model.select(node=None if node == self.model.selection.node else node, pair=None)
