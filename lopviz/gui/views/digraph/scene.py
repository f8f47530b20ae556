"""Which excerpt is on show, and where its nodes stand."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lopviz.gui.state.model import Model
from lopviz.gui.views.marks import Marks
from lopviz.layout.excerpt import Atlas, Excerpt
from lopviz.layout.layers import layered
from lopviz.layout.stress import stress_layout
from lopviz.polyhedra.point import ArcPoint
from lopviz.problem import Floats, Ints, Problem, positions


@dataclass(eq=False)
class Scene:
    """Places are in the unit square. Dragging a node changes its row of `places`."""

    excerpt: Excerpt
    places: Floats
    routes: dict[int, Floats]  # for each arc that is drawn, the points between its ends
    rank: Ints | None = None  # of a layered drawing, the order that it shows
    extent: tuple[float, float] = (1, 1)  # and its breadth and depth, in nodes

    def __post_init__(self) -> None:
        excerpt = self.excerpt
        ends = excerpt.nodes[np.column_stack([excerpt.tails, excerpt.heads])].tolist()
        self.arc_of = {(i, j): k for k, (i, j) in enumerate(ends) if k in self.routes}

    @classmethod
    def free(cls, excerpt: Excerpt) -> Scene:
        places = stress_layout(len(excerpt.nodes), excerpt.tails, excerpt.heads)
        return cls(excerpt, places, dict.fromkeys(range(len(excerpt.arcs)), np.zeros((0, 2))))

    @classmethod
    def in_layers(cls, excerpt: Excerpt, rank: Ints) -> Scene:
        layers = layered(rank, excerpt.tails, excerpt.heads)
        return cls(excerpt, layers.places, layers.routes, rank, (layers.breadth, layers.depth))


class SceneChooser:
    """Keeps an excerpt, and its nodes in their places, for as long as it holds what matters."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self._atlas = problem, Atlas(problem)
        self._excerpt: Excerpt | None = None
        self._chosen_for: tuple[bool, bool] | None = None
        self._free: Scene | None = None
        self._layered: Scene | None = None

    def scene(self, model: Model, marks: Marks, layers: bool, near: bool) -> Scene:
        """With `near`, even a small digraph is drawn only around the focus."""
        excerpt = self._choose(model, marks, near)
        if not layers:
            if self._free is None or self._free.excerpt is not excerpt:
                self._free = Scene.free(excerpt)
            return self._free
        rank = positions(np.argsort(positions(model.order)[excerpt.nodes]))
        kept = self._layered
        if kept is None or kept.excerpt is not excerpt or not np.array_equal(kept.rank, rank):  # type: ignore[arg-type]
            kept = self._layered = Scene.in_layers(excerpt, rank)
        return kept

    def recentre(self) -> None:
        """Let the next excerpt be taken afresh."""
        if self._excerpt is not None and self._excerpt.kind != "whole":
            self._excerpt = None

    def _choose(self, model: Model, marks: Marks, near: bool) -> Excerpt:
        whole = self._atlas.is_small and not near
        if self._chosen_for != (chosen_for := (near, model.at_end and not whole)):
            self._chosen_for, self._excerpt = chosen_for, None
        if whole:
            self._excerpt = self._excerpt or self._atlas.whole()
            return self._excerpt
        focus = self._focus(model, marks)
        if self._excerpt is None or not self._excerpt.holds(focus):
            focus = self._atlas.dicycle_of(*focus) if len(focus) == 2 else focus
            self._excerpt = self._atlas.around(focus, components=not near)
        return self._excerpt

    def _focus(self, model: Model, marks: Marks) -> list[int]:
        """What the user chose, or else the cut, or else the arc that tells most about the round."""
        chosen = model.selection
        picked = [*(chosen.pair or ()), *(() if chosen.node is None else (chosen.node,))]
        if marks.nodes and (not picked or not set(picked).isdisjoint(marks.nodes)):
            return [*marks.nodes]
        if model.highlight is not None and self._excerpt is not None:
            return [*marks.nodes]
        if marks.selected:
            return [*marks.selected][:2]
        point = model.point
        if isinstance(point, ArcPoint) and len(point.values) and not model.at_end:
            if self._excerpt is not None and self._shows_some_of(point):
                return []
            arc = int(np.abs(point.values - 0.45).argmin())
            return [int(point.tails[arc]), int(point.heads[arc])]
        if self._excerpt is not None:
            return []
        arcs = self.problem.arcs
        return [int(end[k]) for k in feedback_arcs(model)[:1] for end in (arcs.tails, arcs.heads)]

    def _shows_some_of(self, point: ArcPoint) -> bool:
        assert self._excerpt is not None
        return bool(np.isin(point.tails, self._excerpt.nodes).any())


def feedback_arcs(model: Model) -> Ints:
    """The arcs against the best ordering at the cursor, the heaviest first."""
    assert model.problem is not None
    back = np.flatnonzero(~model.problem.forward(model.order))
    return back[np.argsort(-model.problem.arcs.weights[back], kind="stable")]
