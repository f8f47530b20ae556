"""The point under study: the cursor's round of the run, or a point from a file."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QObject, Signal

from lopviz.gui.canvas.marks import node_tags
from lopviz.gui.state.model import Highlight, Model
from lopviz.polyhedra.point import AnyPoint, Point, pairs
from lopviz.problem import Problem
from lopviz.separation.stepping import Step
from lopviz.text import elide
from lopviz.trace.events import Component, Outcome, PackedValues, Round
from lopviz.trace.options import Options
from lopviz.trace.trace import Trace


class StudiedPoint(QObject):
    """A point from a file gets a model of its own, with one round, so the run stays as it is."""

    changed = Signal()
    node_chosen = Signal()

    def __init__(self, run: Model, parent: QObject) -> None:
        super().__init__(parent)
        self.run, self.loaded = run, Model(parent=self)
        self.model = run
        run.cursor_changed.connect(self.back_to_run)
        for model in (run, self.loaded):
            model.selection_changed.connect(self.node_chosen)

    @property
    def is_loaded(self) -> bool:
        return self.model is self.loaded

    @property
    def point(self) -> AnyPoint | None:
        return self.model.point

    @property
    def labels(self) -> Sequence[str]:
        problem = self.model.problem
        return () if problem is None else _short_labels(problem)

    def load(self, table: Problem, point: AnyPoint) -> None:
        trace = Trace(table, Options(preset="paper"))
        if isinstance(point, Point):
            values = PackedValues.of(point.x[pairs(point.n)])
        else:
            values = PackedValues.of(point.values)
            trace.append(Component(point.tails, point.heads, of=1))
        trace.append(Round(0, Outcome.STOPPED, values, None, np.inf, np.inf, 0.0, 0, 0.0))
        self.loaded.set_trace(trace)
        self.light(None)
        self.model = self.loaded
        self.changed.emit()

    def back_to_run(self) -> None:
        self.model = self.run
        self.changed.emit()

    def light(self, step: Step | None) -> None:
        if step is not None:
            self.model.set_highlight(Highlight(step.nodes, step.arcs))
        elif self.model.highlight is not None:
            self.model.set_highlight(None)


@lru_cache(maxsize=2)
def _short_labels(problem: Problem) -> Sequence[str]:
    """For sentences. Where the pictures show numbers in place of labels, both are given."""
    tags = node_tags(problem)
    named = zip(tags, problem.labels, strict=True)
    return tuple(tag if tag == label else f"{tag} ({elide(label, 20)})" for tag, label in named)
