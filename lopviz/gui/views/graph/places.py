"""Places for the graph's nodes, within the unit disc."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from lopviz.gui.canvas.view import Motion
from lopviz.gui.state.model import Model
from lopviz.polyhedra.cut import Arc
from lopviz.problem import Floats, Ints, positions


class NodePlaces:
    """The nodes stand round a circle in the run's best ordering, until the user places them.

    A run that is still going has only a first guess at that ordering. The final one replaces it
    when nobody can lose track of a node by it: in the first round, or in the last.
    """

    def __init__(self, motion: Motion) -> None:
        self._motion = motion
        self.forget()

    def forget(self) -> None:
        self.chosen = False  # by the user
        self._final = False
        self._from: Floats = np.zeros((0, 2))
        self._to: Floats = self._from

    def follow(self, model: Model) -> None:
        trace = model.trace
        if trace is None or self.chosen or self._final:
            return
        first = not len(self._to)
        self._final = trace.end is not None and (first or model.at_end or model.cursor == 0)
        if self._final or (first and model.point is not None):
            self._move(circle_layout(trace.order(len(trace) - 1)))

    def choose(self, places: Floats) -> None:
        self.chosen = True
        self._move(places)

    def shift(self, node: int, dx: float, dy: float) -> None:
        self.chosen = True
        self._from = self._to = self.now.copy()
        self._to[node] += dx, dy

    @property
    def now(self) -> Floats:
        return self._from + self._motion.share * (self._to - self._from)

    def _move(self, places: Floats) -> None:
        self._from = self.now if len(self._to) == len(places) else places
        self._to = places
        if not np.array_equal(self._from, places):
            self._motion.restart()


def circle_layout(order: Ints, shown: Sequence[int] | None = None) -> Floats:
    """Clockwise from the top. With `shown`, those nodes alone share out the circle."""
    n = len(order)
    turns = positions(order) / max(n, 1)
    if shown:
        chosen = order[np.isin(order, shown)]
        turns[chosen] = np.arange(len(chosen)) / len(chosen)
    angles = 2 * np.pi * turns
    return np.column_stack([np.sin(angles), -np.cos(angles)]) * (n > 1)


def force_layout(order: Ints, pairs: Sequence[Arc]) -> Floats:
    """Nodes that `pairs` touch find their places by springs; the others stand round them."""
    import networkx as nx

    graph = nx.Graph(pairs)
    alone = [v for v in order.tolist() if v not in graph]
    places = circle_layout(order, alone)
    if len(graph):
        start = dict(enumerate(circle_layout(order)))
        found = nx.spring_layout(
            graph, k=2.2 / len(graph) ** 0.5, pos=start, seed=0, iterations=120
        )
        inner = np.array(list(found.values()))
        inner *= (0.8 if alone else 1) / (np.hypot(*inner.T).max() or 1)
        places[list(found)] = spread(inner, min(0.22, 1.1 / len(graph) ** 0.5), 0.8 if alone else 1)
    return places


def spread(places: Floats, gap: float, radius: float | Floats) -> Floats:
    """Push places `gap` apart, but no further than `radius` from the origin."""
    for _ in range(40):
        apart = places[:, None] - places[None, :]
        distance = np.hypot(apart[..., 0], apart[..., 1]) + 1e-9
        if (distance < 0.97 * gap).sum() <= len(places):
            break
        places = places + (apart * (np.maximum(gap - distance, 0) / distance / 3)[..., None]).sum(1)
        places /= np.maximum(np.hypot(*places.T) / radius, 1)[:, None]
    return places
