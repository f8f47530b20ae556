"""The views by name, and a widget that shows whichever suits the run."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from lopviz.gui.canvas.view import View
from lopviz.gui.state.model import Model
from lopviz.gui.views.bounds import BoundsView
from lopviz.gui.views.cuts.chosen import CutView
from lopviz.gui.views.explain.effect import EffectView
from lopviz.gui.views.explain.lp import LPView
from lopviz.gui.views.explain.places import PlacesView
from lopviz.gui.views.explain.why import WhyView
from lopviz.gui.views.graph.fractional import GraphView
from lopviz.gui.views.matrix import MatrixView
from lopviz.gui.views.sparse_matrix import SparseMatrixView
from lopviz.gui.views.tree.view import TreeView
from lopviz.trace.trace import Trace

ViewClass = Callable[[Model], View]

_CLASSES: dict[str, ViewClass] = {
    "graph": GraphView,
    "cut": CutView,
    "matrix": MatrixView,
    "tree": TreeView,
    "bounds": BoundsView,
    "effect": EffectView,
    "why": WhyView,
    "lp": LPView,
    "places": PlacesView,
}
NAMES = tuple(_CLASSES)
_HEATMAP_NODES = 60  # with more, the cells of a sparse matrix are too small to read


def view_class(name: str, trace: Trace | None) -> ViewClass:
    """The class of view `name` for this run. A digraph has its own graph and matrix."""
    if trace is not None and (trace.problem.kind == "digraph" or trace.components):
        if name == "graph":
            from lopviz.gui.views.digraph.view import DigraphView  # scipy is slow to load

            return DigraphView
        if name == "matrix" and trace.components and trace.problem.n > _HEATMAP_NODES:
            return SparseMatrixView
    return _CLASSES[name]


class Pane(QWidget):
    """Holds the view `name`, and swaps it when another run needs another class of view."""

    note_changed = Signal()
    view_changed = Signal()

    def __init__(self, name: str, model: Model, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._name, self._model, self._scale = name, model, 1.0
        self._class = view_class(name, model.trace)
        self._box = QVBoxLayout(self)
        self._box.setContentsMargins(0, 0, 0, 0)
        self._build()
        model.cursor_changed.connect(self._choose)

    def set_scale(self, scale: float) -> None:
        self._scale = scale
        self.view.set_scale(scale)

    def _build(self) -> None:
        self.view = self._class(self._model)
        self.view.set_scale(self._scale)
        self.view.note_changed.connect(self.note_changed)
        self._box.addWidget(self.view)

    def _choose(self) -> None:
        if (wanted := view_class(self._name, self._model.trace)) is not self._class:
            self._class = wanted
            self._box.removeWidget(self.view)
            self.view.hide()
            self.view.deleteLater()
            self._build()
            self.view_changed.emit()
            self.note_changed.emit()
