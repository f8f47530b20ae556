"""Fool the LP: draw a digraph on which the dicycle LP keeps more than any ordering can."""

from __future__ import annotations

from functools import partial
from itertools import permutations

import networkx as nx
import numpy as np

from lopviz.polyhedra.cut import Arc
from lopviz.polyhedra.shapes import fence
from lopviz.problem import InputError
from lopviz.teaching.draft import Draft
from lopviz.teaching.exhibit import Place
from lopviz.teaching.games.game import Game, Hint, Standing
from lopviz.teaching.relaxation import Relaxation, relax

_FENCE = fence(3)


class FoolTheLP(Game[Draft]):
    """A fractional optimum is not enough to win: no ordering may do as well."""

    title = "Fool the LP"
    most_nodes = 10

    def __init__(self, draft: Draft) -> None:
        self.check_size(draft.problem())
        super().__init__(draft)
        self._judged: tuple[Draft, Relaxation] | None = None

    def add_node(self, place: Place | None = None) -> None:
        if self.position.n >= self.most_nodes:
            raise InputError(f"This game has room for {self.most_nodes} nodes, and six can win it.")
        self._go(self.position.with_node(place))

    def move_node(self, node: int, place: Place) -> None:
        self._go(self.position.with_place(node, place))

    def weigh(self, arc: Arc, weight: float) -> None:
        self._go(self.position.with_weight(arc, weight))

    def remove(self, thing: int | Arc) -> None:
        if isinstance(thing, tuple):
            self.weigh(thing, 0)
        else:
            self._go(self.position.without_node(thing))

    @property
    def relaxation(self) -> Relaxation:
        draft = self.position
        if self._judged is None or not self._judged[0].same_instance(draft):
            found = relax(draft.problem()) if draft.arcs else None
            self._judged = draft, found or Relaxation(0, {}, 0, tuple(range(draft.n)))
        return self._judged[1]

    def standing(self) -> Standing:
        found = self.relaxation
        figures = ("Dicycle LP", found.value), ("Best ordering", found.best)
        if self.moves or found.fooled:
            return Standing(figures, found.words, found.fooled)
        return Standing(figures, "Drag from node to node for an arc. A click removes one.")

    def hint(self) -> Hint:
        """Say why the drawing cannot win, if that is known, and go towards the nearest 3-fence."""
        draft = self.position
        if draft.n < 6:
            words = (
                "On five nodes or fewer the LP is never wrong. Click an empty place for another."
            )
            return Hint(words, self.add_node)
        arcs, goal = draft.arcs, self._nearest_fence()
        wrong = [arc for arc in goal if arcs.get(arc) != 1] + [a for a in arcs if a not in goal]
        arc = wrong[0]
        name = "→".join(draft.labels[node] for node in arc)
        why = ""
        if nx.is_planar(nx.Graph(list(arcs))):
            why = "This can be drawn without crossings, and then the LP is never wrong. "
        if arc in arcs:
            return Hint(f"{why}Remove {name}.", partial(self.weigh, arc, 0), arc=arc)
        return Hint(f"{why}Draw {name}.", partial(self.weigh, arc, 1), arc=arc)

    def _nearest_fence(self) -> list[Arc]:
        """The arcs of the 3-fence that the drawing has most of."""
        draft = self.position
        drawn = np.array(draft.rows) == 1
        roles = np.array(list(permutations(range(draft.n), 6)))
        there = np.sum([drawn[roles[:, i], roles[:, j]] for i, j in _FENCE.arcs], axis=0)
        return list(_FENCE.on(roles[there.argmax()].tolist()).arcs)
