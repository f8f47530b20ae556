"""The words beside the pictures of a digraph."""

from __future__ import annotations

import numpy as np

from lopviz.gui.state.model import Model
from lopviz.gui.views.digraph.scene import Scene
from lopviz.polyhedra.cut import Arc
from lopviz.problem import Problem, positions
from lopviz.text import count, elide, number


def scope(problem: Problem, scene: Scene) -> str:
    """How much of the digraph is drawn; nothing if all of it is."""
    excerpt, arcs = scene.excerpt, len(problem.arcs)
    if len(scene.routes) < excerpt.among:
        return f"{len(scene.routes):,} of {arcs:,} arcs shown"
    return f"{len(excerpt.nodes):,} of {problem.n:,} nodes shown" * (excerpt.kind != "whole")


def tally(model: Model) -> str:
    """The feedback arcs of the best ordering at the cursor."""
    assert model.problem is not None
    weights = model.problem.arcs.weights
    back = weights[~model.problem.forward(model.order)]
    weighing = f" of weight {number(float(back.sum()))}" * bool(len(back) and (weights != 1).any())
    return f"{count(len(back), 'feedback arc')}{weighing}" if len(back) else "No feedback arc"


def node_tooltip(model: Model, node: int) -> str:
    assert model.problem is not None
    arcs, position = model.problem.arcs, int((model.order == node).argmax()) + 1
    entering, leaving = int((arcs.heads == node).sum()), int((arcs.tails == node).sum())
    return (
        f"{elide(model.problem.labels[node], 200)}\nposition {position:,} in the best ordering\n"
        f"{count(entering, 'arc')} in, {leaving:,} out"
    )


def arc_tooltip(model: Model, arc: Arc) -> str:
    assert model.problem is not None
    arcs, position = model.problem.arcs, positions(model.order)
    weights = arcs.weights[(arcs.tails == arc[0]) & (arcs.heads == arc[1])]
    facts = [f"weight {number(float(weights.sum()))}" if len(weights) else "no arc of the digraph"]
    if model.point is not None and not np.isnan(value := model.point.at([arc[0]], [arc[1]])[0]):
        facts.append(f"x = {number(float(value), 3)}")
    side = "with" if position[arc[0]] < position[arc[1]] else "against"
    ends = " → ".join(elide(model.problem.labels[end], 60) for end in arc)
    return f"{ends}\n{', '.join(facts)}\ngoes {side} the best ordering"
