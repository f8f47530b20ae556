"""Small digraphs on which a student finds a cut, bounds the optimum and branches, with the key.

Each is a 3-fence with a seventh node, drawn at random until every task can be done by hand.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, islice, permutations
from random import Random

import networkx as nx
import numpy as np
from scipy.optimize import linprog

from lopviz.analysis.monitor import UNWATCHED, Monitor
from lopviz.layout.geometry import circle
from lopviz.polyhedra.cut import Arc, dicycle_arcs
from lopviz.problem import InputError

LABELS = "ABCDEFG"
MOST_STUDENTS = 500
MOST_DICYCLES, MOST_CHARGES, MOST_ORDERS, MOST_HALVES = 9, 4, 12, 5
_TRIES = 12  # choices of rows for the first LP

Nodes = tuple[int, ...]  # a dicycle from its least node on, or an ordering
Weights = Mapping[Arc, int]
Point = Mapping[Arc, float]


@dataclass(frozen=True)
class Branch:
    """The case that `arc` is kept, or that it is given up.

    `charges` prove that no less than `loss` is lost. Each is a dicycle with an amount that it
    takes off all its arcs; an arc that is given up adds its weight to them.
    """

    arc: Arc
    kept: bool
    loss: int
    cheapest: tuple[tuple[Arc, ...], ...]  # every set of arcs to give up that weighs `loss`
    charges: tuple[tuple[Nodes, int], ...]


@dataclass(frozen=True)
class Exercise:
    """`early` is the one optimum of the LP with the dicycles `rows`, and `late` with all."""

    number: int  # from 1
    weights: Weights
    dicycles: tuple[Nodes, ...]
    rows: tuple[Nodes, ...]
    early: Point
    late: Point
    branches: tuple[Branch, ...]  # both cases of each arc that is ½ in `late`
    best_orders: tuple[Nodes, ...]  # all of them

    @property
    def total(self) -> int:
        return sum(self.weights.values())

    @property
    def violated(self) -> dict[Nodes, float]:
        """Every dicycle whose inequality `early` violates, with its sum."""
        return _violated(self.dicycles, self.early)

    @property
    def lp_value(self) -> float:
        return _value(self.weights, self.late)

    @property
    def upper_bound(self) -> int:
        return math.floor(self.lp_value)

    @property
    def scores(self) -> list[int]:
        """For each node, the weight that leaves it less the weight that enters it."""
        arcs = self.weights.items()
        return [sum(w * ((i == v) - (j == v)) for (i, j), w in arcs) for v in range(len(LABELS))]

    @property
    def score_order(self) -> Nodes:
        """The nodes by falling score, and where that is equal, by the alphabet."""
        scores = self.scores
        return tuple(sorted(range(len(LABELS)), key=lambda node: -scores[node]))

    @property
    def optimum(self) -> int:
        return self.value(self.best_orders[0])

    def value(self, order: Nodes) -> int:
        return sum(w for (i, j), w in self.weights.items() if order.index(i) < order.index(j))

    @property
    def places(self) -> tuple[complex, ...]:
        """The nodes stand round a circle, in the order in which the fewest arcs cross."""

        def crossings(seats: Nodes) -> int:
            chords = [sorted((seats[i], seats[j])) for i, j in self.weights]
            return sum(a < c < b < d for a, b in chords for c, d in chords)

        seats = min(((0, *rest) for rest in permutations(range(1, len(LABELS)))), key=crossings)
        return tuple(circle(len(LABELS))[seat] for seat in seats)


def exercises(students: int, seed: int, monitor: Monitor = UNWATCHED) -> list[Exercise]:
    """One for each student. More students with the same seed leave the earlier ones as they are.

    No two have the same weights, however their nodes are named.
    """
    if not 1 <= students <= MOST_STUDENTS:
        raise InputError(f"There can be 1 to {MOST_STUDENTS} students, not {students:,}.")
    made: dict[tuple[int, ...], Exercise] = {}
    for number in range(1, students + 1):
        random = Random(f"{seed} {number}")
        while len(made) < number:
            monitor.progress(len(made), students, "Making the exercises")
            weights = _fence_and_a_node(random)
            mark = tuple(sorted(weights.values()))
            if mark not in made and (exercise := _set(number, weights, random)):
                made[mark] = exercise
    return list(made.values())


def _fence_and_a_node(random: Random) -> Weights:
    """The pales are lighter than the pickets, so that the LP is tempted to halve them."""
    *fence, extra = random.sample(range(len(LABELS)), len(LABELS))
    upper, lower = fence[:3], fence[3:]
    light = random.randint(3, 7)
    weights = {pale: light + random.randint(0, 2) for pale in zip(upper, lower, strict=True)}
    for i, j in permutations(range(3), 2):
        weights[lower[i], upper[j]] = light + random.randint(0, 5)
    before, after, third = random.sample(fence, 3)
    arcs = [(before, extra), (extra, after), random.choice([(third, extra), (extra, third)])]
    weights |= {arc: random.randint(1, 9) for arc in arcs[: random.randint(2, 3)]}
    return dict(sorted(weights.items()))


def _set(number: int, weights: Weights, random: Random) -> Exercise | None:
    """The exercise on these weights; None if a task would be idle, too long or ambiguous."""
    found = nx.simple_cycles(nx.DiGraph(list(weights)))
    turned = [(*c[c.index(min(c)) :], *c[: c.index(min(c))]) for c in found]
    dicycles = tuple(sorted(turned, key=lambda nodes: (len(nodes), nodes)))
    if len(dicycles) > MOST_DICYCLES:
        return None
    breaking = _breaking_sets(weights, dicycles)
    least = min(breaking.values())
    rests = [_without(weights, lost) for lost, loss in breaking.items() if loss == least]
    every = (tuple(order) for rest in rests for order in nx.all_topological_sorts(rest))
    orders = sorted(islice(every, MOST_ORDERS + 1))
    if len(orders) > MOST_ORDERS or not (late := _halves(weights, dicycles)):
        return None
    if _value(weights, late) < sum(weights.values()) - least + 1:  # rounding down would settle it
        return None
    halved = [arc for arc in weights if late[arc] == 0.5]
    cases = [
        _branch(weights, dicycles, breaking, a, kept) for a in halved for kept in (True, False)
    ]
    if len(halved) > MOST_HALVES or None in cases:
        return None
    choices = [rows for k in (3, 4) for rows in combinations(dicycles, k) if _may_halve(rows)]
    for rows in random.sample(choices, min(len(choices), _TRIES)):
        early = _halves(weights, rows)
        # A sum that ends in ½ has to be added up, and cannot just be seen.
        if early and any(total % 1 for total in _violated(dicycles, early).values()):
            branches, rows = tuple(filter(None, cases)), tuple(rows)
            return Exercise(number, weights, dicycles, rows, early, late, branches, tuple(orders))
    return None


def _may_halve(rows: Sequence[Nodes]) -> bool:
    """An LP's vertex has halves only if three of its rows meet in pairs."""
    arcs = [set(dicycle_arcs(row)) for row in rows]
    return any((a & b) - c and (b & c) - a and (c & a) - b for a, b, c in combinations(arcs, 3))


def _halves(weights: Weights, rows: Sequence[Nodes]) -> Point | None:
    """The optimum of the LP with these dicycles, if it is the only one and its fractions are ½.

    Pulling the weights a little one way and then the other would part two optima.
    """
    matrix = [[arc in dicycle_arcs(row) for arc in weights] for row in rows]
    limits, gains = [len(row) - 1 for row in rows], np.array(list(weights.values()))
    pull, points = 1e-3 * np.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37][: len(gains)]), []
    for way in (1, -1):
        doubled = 2 * linprog(-(gains + way * pull), matrix, limits, bounds=(0, 1)).x
        points.append(doubled.round().astype(int).tolist())
        if not np.allclose(doubled, points[0]) or 1 not in points[0]:
            return None
    return {arc: twice / 2 for arc, twice in zip(weights, points[0], strict=True)}


def _value(weights: Weights, point: Point) -> float:
    return sum(weight * point[arc] for arc, weight in weights.items())


def _violated(dicycles: Sequence[Nodes], point: Point) -> dict[Nodes, float]:
    sums = {nodes: sum(point[arc] for arc in dicycle_arcs(nodes)) for nodes in dicycles}
    return {nodes: total for nodes, total in sums.items() if total > len(nodes) - 1}


def _without(weights: Weights, lost: Sequence[Arc]) -> nx.DiGraph:
    digraph = nx.DiGraph(list(weights))
    digraph.remove_edges_from(lost)
    return digraph


def _breaking_sets(weights: Weights, dicycles: Sequence[Nodes]) -> dict[tuple[Arc, ...], int]:
    """Every set of arcs that breaks all dicycles and has none to spare, with its weight."""
    sets: set[frozenset[Arc]] = {frozenset()}
    for arcs in map(dicycle_arcs, dicycles):
        sets = {s if s.intersection(arcs) else s | {arc} for s in sets for arc in arcs}
    lean = sorted(tuple(sorted(lost)) for lost in sets if _is_lean(lost, dicycles))
    return {lost: sum(weights[arc] for arc in lost) for lost in lean}


def _is_lean(lost: frozenset[Arc], dicycles: Sequence[Nodes]) -> bool:
    hits = [set(dicycle_arcs(nodes)).intersection(lost) for nodes in dicycles]
    return all({arc} in hits for arc in lost)


def _branch(
    weights: Weights,
    dicycles: Sequence[Nodes],
    breaking: Mapping[tuple[Arc, ...], int],
    arc: Arc,
    kept: bool,
) -> Branch | None:
    """None unless a few charges prove the case's best, which its LP then cannot exceed.

    Giving an arc up must also mean what it does in an ordering, that its head comes first. So no
    cheapest set may hold it in vain.
    """
    fitting = {lost: loss for lost, loss in breaking.items() if (arc not in lost) == kept}
    if not fitting:
        return None
    loss = min(fitting.values())
    in_vain = weights[arc] + min(w for lost, w in breaking.items() if arc not in lost)
    if not kept and in_vain <= loss:
        return None
    left = {**weights, arc: sum(weights.values()) if kept else 0}
    proofs = _charges(dicycles, left, loss if kept else loss - weights[arc], MOST_CHARGES)
    if (charges := min(proofs, key=len, default=None)) is None:
        return None
    return Branch(arc, kept, loss, tuple(s for s in fitting if fitting[s] == loss), charges)


def _charges(
    dicycles: Sequence[Nodes], left: Weights, wanted: int, most: int
) -> Iterator[tuple[tuple[Nodes, int], ...]]:
    """The ways to reach `wanted` with `most` dicycles, each charged its lightest arc's weight."""
    if wanted == 0:
        yield ()
    for nodes in dicycles if wanted and most else ():
        arcs = dicycle_arcs(nodes)
        if amount := min(left[arc] for arc in arcs):
            lighter = {**left, **{arc: left[arc] - amount for arc in arcs}}
            for rest in _charges(dicycles, lighter, wanted - amount, most - 1):
                yield ((nodes, amount), *rest)
