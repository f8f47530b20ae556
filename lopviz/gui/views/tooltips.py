"""What the pictures of a run say about the node or arc under the mouse."""

from __future__ import annotations

import numpy as np

from lopviz.gui.state.model import Model
from lopviz.polyhedra.cut import Arc
from lopviz.problem import positions
from lopviz.text import count, elide, number


def node_tooltip(model: Model, node: int) -> str:
    assert model.problem is not None
    arcs, position = model.problem.arcs, int((model.order == node).argmax()) + 1
    text = f"{elide(model.problem.labels[node], 200)}\nposition {position:,} in the best ordering"
    if model.problem.kind != "digraph":
        return text
    entering, leaving = int((arcs.heads == node).sum()), int((arcs.tails == node).sum())
    return f"{text}\n{count(entering, 'arc')} in, {leaving:,} out"


def arc_tooltip(model: Model, arc: Arc) -> str:
    assert model.problem is not None
    arcs, position = model.problem.arcs, positions(model.order)
    weights = arcs.weights[(arcs.tails == arc[0]) & (arcs.heads == arc[1])]
    missing = not len(weights) and model.problem.kind == "digraph"
    facts = ["no arc of the digraph" if missing else f"weight {number(float(weights.sum()))}"]
    if model.point is not None and not np.isnan(value := model.point.at([arc[0]], [arc[1]])[0]):
        facts.append(f"x = {number(float(value), 3)}")
    side = "with" if position[arc[0]] < position[arc[1]] else "against"
    ends = " → ".join(elide(model.problem.labels[end], 60) for end in arc)
    return f"{ends}\n{', '.join(facts)}\ngoes {side} the best ordering"
