"""The views that only lessons have, and how each is filled from a slide."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import combinations

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from lopviz.explaining.featured import featured_cut
from lopviz.gui.canvas.diagram import Frame
from lopviz.gui.canvas.marks import node_tags
from lopviz.gui.canvas.view import View
from lopviz.gui.state.model import Model
from lopviz.gui.teach.cube_view import CubeView
from lopviz.gui.teach.fixed_view import FixedView
from lopviz.gui.teach.order_view import OrderView
from lopviz.gui.teach.sketch import Sketch, SketchView, draw_sketch
from lopviz.gui.teach.view_pair import ViewPair
from lopviz.gui.views.matrix import MatrixView
from lopviz.gui.views.pane import Pane
from lopviz.gui.widgets.text import CENTRE, draw_text
from lopviz.gui.widgets.theme import BODY
from lopviz.layout.cut import cut_places
from lopviz.polyhedra.cut import Cut, Ring, dicycle_arcs
from lopviz.teaching import cube
from lopviz.teaching.slides import Slide
from lopviz.text import count, number


class RingView(View):
    """The selected ladder or fence once for each of its dicycles, with that one lit."""

    title = "The dicycles, one by one"

    def __init__(self, model: Model) -> None:
        super().__init__()
        self._model = model

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        cut, problem = self._model.selection.cut, self._model.problem
        if cut is None or problem is None or not (ring := _dicycles(cut)):
            return
        role = {node: k for k, node in enumerate(cut.nodes)}
        tags = [node_tags(problem)[node] for node in cut.nodes]
        places = [cut_places(cut)[node] for node in cut.nodes]
        weights = {(role[tail], role[head]): 1.0 for tail, head in cut.arcs}
        k = len(ring)
        columns = max(
            range(1, k + 1), key=lambda c: min(rect.width() / c, rect.height() / math.ceil(k / c))
        )
        width, height = rect.width() / columns, rect.height() / math.ceil(k / columns)
        for index, dicycle in enumerate(ring):
            row, column = divmod(index, columns)
            indent = (columns - min(columns, k - row * columns)) / 2
            cell = QRectF((column + indent) * width, row * height, width, height - 22)
            roles = [role[node] for node in dicycle]
            sketch = Sketch(tags, places, weights, family=cut.family, lit=dicycle_arcs(roles))
            frame = Frame.fit(cell.adjusted(width / 12, 0, -width / 12, 0), len(tags), 1.5)
            draw_sketch(painter, frame, sketch, self.theme)
            name = "→".join(tags[node] for node in (*roles, roles[0]))
            at = QPointF(cell.center().x(), frame.box.bottom() + frame.radius + 14)
            draw_text(painter, at, name, self.theme.ink, BODY, CENTRE, room=width)


def _dicycles(cut: Cut) -> Ring:
    """A ladder's ring, or the 4-dicycle through each two pales of a fence."""
    if not cut.shape.endswith("-fence"):
        return cut.ring
    pales = cut.arcs[: len(cut.nodes) // 2]
    return tuple(first + second for first, second in combinations(pales, 2))


def make_view(name: str, model: Model) -> QWidget:
    match name:
        case "input" | "matrix":
            return MatrixView(model)
        case "fixed":
            return FixedView(model)
        case "digraph":
            return SketchView("The digraph")
        case "point":
            return SketchView("The LP's solution")
        case "ordering":
            return OrderView("The best ordering")
        case "ring":
            return RingView(model)
        case "cube":
            return CubeView(riddle=True)
        case "polytope":
            return CubeView(tuple(cube.CUTS))
    return Pane(name, model)


def show_slide(slide: Slide, model: Model, stage: ViewPair) -> None:
    if model.trace is not slide.trace:
        model.set_trace(slide.trace, slide.cursor)
    model.set_cursor(slide.cursor)
    # Unless a view explains the cut, it is not drawn over the others.
    explained = {"cut", "ring"} & set(slide.views)
    model.select(cut=featured_cut(slide.trace, slide.cursor) if explained else None)
    # One view for both orders of the matrix, so that its rows slide from one to the other.
    shared = "matrix" not in slide.views
    stage.set_views(["matrix" if shared and name == "input" else name for name in slide.views])
    for name, key in zip(slide.views, stage.names, strict=True):
        view = stage.panels[key].content
        if isinstance(view, MatrixView):
            view.input_order.setChecked(name == "input")
        elif isinstance(view, SketchView | OrderView):
            _fill(name, view, slide, model.selection.cut)
        view.update()


def _fill(name: str, view: SketchView | OrderView, slide: Slide, cut: Cut | None) -> None:
    trace, problem = slide.trace, slide.trace.problem
    tags, given = node_tags(problem), problem.arcs
    arcs = list(zip(given.tails.tolist(), given.heads.tolist(), strict=True))
    weights = dict(zip(arcs, given.weights.tolist(), strict=True))
    sketch = Sketch(tags, slide.places, weights, lit=cut.arcs if cut else None)
    if isinstance(view, OrderView):
        view.set_order(tags, weights, trace.order(slide.cursor).tolist())
    elif name == "digraph":
        view.set_sketch(replace(sketch, family=cut.family if cut else ""))
        view.set_note(f"{count(problem.n, 'node')}, {count(len(arcs), 'arc')}")
    else:
        # An arc that is not in this round's LP stands as the best ordering has it.
        x = trace.point(slide.cursor).at(given.tails, given.heads)
        x = np.where(np.isnan(x), problem.forward(trace.order(slide.cursor)), x)
        view.set_sketch(replace(sketch, values=dict(zip(arcs, x, strict=True))))
        view.set_note(f"value {number(float(x @ given.weights))}")
