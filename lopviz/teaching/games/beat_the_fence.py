"""Beat the fence: keep as much of a digraph as its dicycles allow, in whole arcs or in halves."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import networkx as nx

from lopviz.polyhedra.cut import Arc, Cut, dicycle_arcs
from lopviz.polyhedra.validity import check
from lopviz.problem import InputError, Problem
from lopviz.teaching.exhibit import Place
from lopviz.teaching.games.game import Game, Hint, Standing, named
from lopviz.teaching.instances import weights_of
from lopviz.teaching.relaxation import relax
from lopviz.text import number

MOST_ARCS = 36  # with more, they are too close together to click

Kept = dict[Arc, float]  # 0, ½ or 1 for each arc


class BeatTheFence(Game[Kept]):
    """It opens with no arc kept. How much can be kept is not said until it is reached."""

    title = "Beat the fence"
    most_nodes = 16

    def __init__(self, problem: Problem, places: Sequence[Place], halves: bool = False) -> None:
        self.check_size(problem)
        self.problem, self.places, self.halves = problem, places, halves
        self.weights = weights_of(problem)
        if not 1 <= len(self.weights) <= MOST_ARCS:
            raise InputError(
                f"“{self.title}” is played on 1 to {MOST_ARCS} arcs, and the instance has "
                f"{len(self.weights):,}."
            )
        if min(self.weights.values()) < 0:
            raise InputError(f"“{self.title}” is played without negative weights.")
        super().__init__(dict.fromkeys(self.weights, 0.0))
        relaxation = relax(problem)
        assert relaxation is not None  # it had all the time that it needed
        self._lp, self._whole = relaxation.values, relaxation.best
        self._most = relaxation.value if halves else relaxation.best
        if halves and not set(self._lp.values()) <= {0, 0.5, 1}:
            raise InputError("The LP of this instance needs finer fractions than halves.")

    def click(self, arc: Arc) -> None:
        """Keep a lost arc. Lose a whole one, or with halves first half of it."""
        x = self.position[arc]
        self.keep(arc, 1 if x == 0 else x - (0.5 if self.halves else 1))

    def keep(self, arc: Arc, x: float) -> None:
        self._go(self.position | {arc: float(x)})

    def closed(self, kept: Kept | None = None) -> tuple[int, ...]:
        """The nodes of a dicycle that loses less than one arc in all; none if there is none."""
        kept = kept or self.position
        graph = nx.DiGraph()
        # The hair of length prefers the dicycle with the fewest arcs.
        graph.add_weighted_edges_from((*arc, 1.001 - x) for arc, x in kept.items() if x)
        ways = dict(nx.all_pairs_dijkstra(graph))
        found = [
            (ways[head][0][tail] + length, tuple(ways[head][1][tail]))
            for tail, head, length in graph.edges(data="weight")
            if tail in ways[head][0]
        ]
        length, nodes = min(found, default=(1, ()))
        return nodes if length < 1 else ()

    def standing(self) -> Standing:
        kept = self.position
        value = sum(x * self.weights[arc] for arc, x in kept.items())
        figures = ("Kept", value), ("Of", self.problem.total)
        if nodes := self.closed():
            name = "→".join(named(self.problem, node) for node in (*nodes, nodes[0]))
            if self.halves:
                total = number(sum(kept[arc] for arc in dicycle_arcs(nodes)))
                words = f"The dicycle {name} keeps {total}, and may keep only {len(nodes) - 1}."
            else:
                words = f"The dicycle {name} is closed. One of its arcs must go."
            return Standing(figures, words, broken=True)
        if value >= self._most * (1 - 1e-9):
            return Standing(figures, self._about_the_win(), won=True)
        if self.moves:
            return Standing(figures, "No dicycle is closed, and more can be kept.")
        then = "once more for half of it" if self.halves else "again to let it go"
        return Standing(figures, f"Click an arc to keep it, and {then}.")

    def _about_the_win(self) -> str:
        if not self.halves:
            return "No dicycle is closed, and no ordering keeps more."
        if self._most > self._whole:
            return f"No choice of halves keeps more. Whole arcs reach only {number(self._whole)}."
        return "No choice of halves keeps more. Here they gain nothing over whole arcs."

    def hint(self) -> Hint:
        kept, goal = self.position, self._lp if self.halves else self._nearest_best()
        wrong = [arc for arc in kept if kept[arc] != goal[arc]]
        too_much = [arc for arc in wrong if kept[arc] > goal[arc]]
        if nodes := self.closed():
            arc = next(arc for arc in too_much if arc in dicycle_arcs(nodes))
        else:
            free = (
                arc
                for arc in sorted(wrong, key=lambda arc: -goal[arc])
                if arc not in too_much and not self.closed(kept | {arc: goal[arc]})
            )
            arc = next(free, None) or too_much[0]
        name = "→".join(named(self.problem, node) for node in arc)
        words = {0: "Let go of {}.", 0.5: "Keep half of {}.", 1: "Keep {}."}[goal[arc]].format(name)
        return Hint(words, partial(self.keep, arc, goal[arc]), arc=arc)

    def _nearest_best(self) -> Kept:
        """Of the best orderings, that which differs from the position in the fewest arcs."""
        hair = 1e-11 * self.problem.total
        nudged = [w + (hair if self.position[arc] else -hair) for arc, w in self.weights.items()]
        order = check(Cut(list(self.weights), 0, nudged)).order
        return {(i, j): float(order.index(i) < order.index(j)) for i, j in self.weights}
