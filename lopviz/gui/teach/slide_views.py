"""The stage of a slide: its views by name, and how each is filled."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QWidget

from lopviz.explaining.featured import featured_cut
from lopviz.gui.canvas.marks import node_tags
from lopviz.gui.canvas.panel import shown_view
from lopviz.gui.state.model import Model
from lopviz.gui.teach.cube_view import CubeView
from lopviz.gui.teach.fixed_view import FixedView
from lopviz.gui.teach.order_view import OrderView
from lopviz.gui.teach.program_view import ProgramView
from lopviz.gui.teach.sketch import Sketch, SketchView
from lopviz.gui.teach.sum_view import SumView
from lopviz.gui.teach.view_pair import ViewPair
from lopviz.gui.views.explain.why import WhyView
from lopviz.gui.views.matrix import MatrixView
from lopviz.gui.views.pane import Pane
from lopviz.layout.cut import cut_places
from lopviz.layout.geometry import circle
from lopviz.teaching import cube
from lopviz.teaching.derivation import Stage
from lopviz.teaching.instances import weights_of
from lopviz.teaching.slides import Slide
from lopviz.text import count, number
from lopviz.trace.beats import Beat

_ABOUT_THE_CUT = {"cut", "effect", "why", "sum", "ring"}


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
        case "program":
            return ProgramView()
        case "sum" | "ring":
            return SumView()
        case "cube":
            return CubeView(riddle=True)
        case "polytope":
            return CubeView(tuple(cube.CUTS))
    return Pane(name, model)


def show_slide(slide: Slide, model: Model, stage: ViewPair) -> None:
    """Show the slide's last frame, with the rounds after it out of sight."""
    if model.trace is not slide.trace:
        model.set_trace(slide.trace, slide.cursor)
    model.set_cursor(slide.cursor, slide.beat)
    model.forget_later_rounds()
    # Unless a view or a beat is about the cut, it is not drawn over the others.
    explained = _ABOUT_THE_CUT & set(slide.views) or slide.beat in (Beat.CUT, Beat.SOLVE)
    model.select(
        cut=featured_cut(slide.trace, slide.cursor) if explained else None, node=None, pair=None
    )
    # One view for both orders of the matrix, so that its rows slide from one to the other.
    shared = "matrix" not in slide.views
    stage.set_views(["matrix" if shared and name == "input" else name for name in slide.views])
    for name, key in zip(slide.views, stage.names, strict=True):
        _fill(name, shown_view(stage.panels[key].content), slide, model)
    show_frame(slide, model, stage, 1)


def show_frame(slide: Slide, model: Model, stage: ViewPair, share: float) -> None:
    """Stand at `share` of the slide's motion."""
    model.set_beat(slide.beat, share)
    for name in slide.views:
        view = stage.panels[name].content if name in ("point", "polytope") else None
        if isinstance(view, CubeView):
            view.slice_by(share)
        elif isinstance(view, SketchView):
            _fill_point(view, slide, model)


def _fill(name: str, view: QWidget | None, slide: Slide, model: Model) -> None:
    problem, cut = slide.trace.problem, model.selection.cut
    match view:
        case MatrixView():
            view.input_order.setChecked(name == "input")
        case OrderView():
            view.set_order(node_tags(problem), weights_of(problem), model.order.tolist())
        case ProgramView():
            view.set_program(slide.trace, slide.step)
        case WhyView():
            view.keep_to(None if slide.step is None else slide.step - 1)
        case FixedView():
            view.set_implied_shown(slide.step != 1)
        case SumView() if cut is not None:
            drawn = len(cut.nodes) == problem.n and slide.places != circle(problem.n)
            places = dict(enumerate(slide.places)) if drawn else cut_places(cut)
            stage = Stage.DICYCLES if name == "ring" else Stage(slide.step or Stage.ROUNDED)
            view.set_cut(cut, node_tags(problem), places, stage)
        case SketchView() if name == "digraph":
            sketch = _sketch(slide, model)
            view.set_sketch(replace(sketch, family=cut.family if cut and sketch.lit else ""))
            view.set_note(f"{count(problem.n, 'node')}, {count(len(sketch.weights), 'arc')}")


def _sketch(slide: Slide, model: Model) -> Sketch:
    problem, cut = slide.trace.problem, model.selection.cut
    lit = cut.arcs if cut and slide.beat is not Beat.POINT else None
    return Sketch(node_tags(problem), slide.places, weights_of(problem), lit=lit)


def _fill_point(view: SketchView, slide: Slide, model: Model) -> None:
    problem, given, sketch = slide.trace.problem, slide.trace.problem.arcs, _sketch(slide, model)
    assert model.point is not None
    x = model.point.at(given.tails, given.heads)
    if model.moved and model.next_point is not None:
        x = x + model.moved * (model.next_point.at(given.tails, given.heads) - x)
    # An arc that is not in this round's LP stands as the best ordering has it.
    x = np.where(np.isnan(x), problem.forward(model.order), x)
    view.set_sketch(replace(sketch, values=dict(zip(sketch.weights, x.tolist(), strict=True))))
    view.set_note(f"value {number(float(x @ given.weights))}")
