"""What the graph shows of a round: the most telling part of it."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from lopviz.gui.state.model import Model
from lopviz.polyhedra.cut import Arc
from lopviz.polyhedra.families import family_name
from lopviz.polyhedra.point import AnyPoint, Point
from lopviz.problem import Ints, Problem, positions
from lopviz.text import count
from lopviz.trace.beats import Beat
from lopviz.trace.events import Outcome, Round

MOST_EDGES = 300
MOST_CUTS = 20
MOST_BACKWARD = 12
MOST_WEIGHED = 16  # arcs, if all are to be drawn with their weights


@dataclass
class GraphContent:
    title: str = "Fractional graph"
    note: str = ""
    part: str = ""  # such as “300 of 4,120”, where not all edges or cuts are drawn
    edges: dict[Arc, float] = field(default_factory=dict)  # fractional pairs; 1 at x = ½
    cut_arcs: list[Arc] = field(default_factory=list)  # of the cuts of an integral point
    family: str = ""  # of those cuts; none before they are found
    order: list[int] = field(default_factory=list)
    backward: dict[Arc, float] = field(default_factory=dict)  # against `order`; 1 for the heaviest
    forward: list[Arc] = field(default_factory=list)  # with `order`, in a very small instance
    weights: dict[Arc, float] = field(default_factory=dict)  # to be written on the arcs

    @property
    def pairs(self) -> list[Arc]:
        return [*self.edges, *self.cut_arcs, *self.backward, *self.forward]


def next_edges(model: Model) -> dict[Arc, float] | None:
    """Give the edges of the LP solved again, if it has a solution."""
    return None if model.next_point is None else _fractional(model.next_point).edges


def graph_content(model: Model) -> GraphContent:
    problem, event, point = model.problem, model.round, model.point
    if problem is None or event is None or point is None:
        return GraphContent()
    if model.highlight is not None:
        return _fractional(point, event.estimated)
    if model.at_end or (event.outcome is Outcome.SEARCHED and event.lp_value is None):
        optimal = event.bound <= event.best
        return _ordering(problem, model.order, "Optimal ordering" if optimal else "Best ordering")
    if event.fractional or event.lp_value is None:
        return _fractional(point, event.estimated)
    if event.added and model.beat is Beat.POINT:
        return _kept(problem, point, _violated(event).cut_arcs)
    if event.added:
        return _violated(event)
    if event.outcome is Outcome.INTEGRAL and isinstance(point, Point):
        return _ordering(problem, np.argsort(-point.x.sum(axis=1)), "The LP's ordering")
    return _fractional(point)


def _fractional(point: AnyPoint, estimated: bool = False) -> GraphContent:
    tails, heads, values = point.fractional_arcs()
    strength = 1 - 2 * np.abs(values - 0.5)
    # Among equals, take pairs from all over the graph, and the same ones in every round.
    scatter = (tails.astype(np.int64) * 7919 + heads * 104_729) % 1009
    keep = np.argsort(scatter - 1009 * np.rint(strength * 50))[:MOST_EDGES]
    pairs = zip(tails[keep].tolist(), heads[keep].tolist(), strict=True)
    note = count(len(values), "pair") if len(values) else "no such pair"
    part = f"{len(keep)} of {len(values):,}" if len(keep) < len(values) else ""
    edges = dict(zip(pairs, strength[keep].tolist(), strict=True))
    title = "Estimated graph" if estimated else GraphContent.title
    return GraphContent(title, f"{part} shown" if part else note, part, edges)


def _violated(event: Round) -> GraphContent:
    batch = event.added[0]
    total = max(sum(found.violated for found in event.findings), len(batch))
    spread = np.unique(np.linspace(0, len(batch) - 1, MOST_CUTS).astype(int))
    cuts = batch.take(spread).listed()
    arcs = list(dict.fromkeys(zip(cuts.tails.tolist(), cuts.heads.tolist(), strict=True)))
    part = f"{len(spread)} of {total:,}" if len(spread) < total else ""
    note = f"{part or f'all {total}'} shown"
    title = f"Violated {family_name(batch.family)}s"
    return GraphContent(title, note, part, cut_arcs=arcs[: 10 * MOST_CUTS], family=batch.family)


def _few_weights(problem: Problem) -> dict[Arc, float]:
    """The arcs with their weights, if there are so few that all can be read."""
    if problem.n > MOST_WEIGHED or len((arcs := problem.arcs).weights) > MOST_WEIGHED:
        return {}
    ends = zip(arcs.tails.tolist(), arcs.heads.tolist(), strict=True)
    return {(i, j): w for (i, j), w in zip(ends, arcs.weights.tolist(), strict=True) if i != j}


def _kept(problem: Problem, point: AnyPoint, some: list[Arc]) -> GraphContent:
    """An integral point before its cuts are found: all its weighted arcs, or else `some`."""
    title = "Arcs that the LP keeps"
    weights = {arc: w for arc, w in _few_weights(problem).items() if point.at(*arc) > 0.5}
    if not weights:
        return GraphContent(title, f"{len(some)} shown", cut_arcs=some)
    return GraphContent(title, cut_arcs=list(weights), weights=weights)


def heaviest_backward(problem: Problem, order: Ints) -> tuple[dict[Arc, float], int]:
    """The heaviest arcs against `order`, heaviest first, and how many there are in all."""
    arcs, position = problem.arcs, positions(order)
    against = np.flatnonzero((position[arcs.tails] > position[arcs.heads]) & (arcs.weights > 0))
    keep = against
    if len(against) > MOST_BACKWARD:
        against = np.random.default_rng(0).permutation(against)  # equals come from all over
        keep = against[np.argpartition(-arcs.weights[against], MOST_BACKWARD)[:MOST_BACKWARD]]
    keep = keep[np.argsort(-arcs.weights[keep], kind="stable")]
    ends = zip(arcs.tails[keep].tolist(), arcs.heads[keep].tolist(), strict=True)
    return dict(zip(ends, arcs.weights[keep].tolist(), strict=True)), len(against)


def _ordering(problem: Problem, order: Ints, title: str) -> GraphContent:
    weights, total = heaviest_backward(problem, order)
    note = (
        f"{len(weights)} of {total:,} shown"
        if len(weights) < total
        else count(total, "backward arc")
    )
    backward = {arc: weight / max(weights.values()) for arc, weight in weights.items()}
    few, position = _few_weights(problem), positions(order)
    forward = [(i, j) for i, j in few if position[i] < position[j]]
    return GraphContent(
        title, note, order=order.tolist(), backward=backward, forward=forward, weights=few
    )
