"""Why each cut is valid: it is a dicycle, or a lemma proves it once for all cuts of its shape."""

from __future__ import annotations

from contextlib import closing
from itertools import combinations

from lopviz.polyhedra.cut import Arc
from lopviz.proof.cases import words
from lopviz.proof.relaxation import Citation, Variables
from lopviz.proof.search import Goal, Search, Shown
from lopviz.separation.routine import Poll

_FEW_NODES = 8  # up to so many, all pairs get variables, which spares loading SciPy
_SORTED_NODES = 24  # up to so many, nodes are numbered by their roles

Weights = dict[Arc, int]


class Lemmas:
    """The lemmas of a proof, numbered from 0 as they come. `lines` are their part of the file."""

    def __init__(self, poll: Poll) -> None:
        self.lines: list[str] = []
        self._poll = poll
        self._count = 0
        self._by_shape: dict[object, int | None] = {}

    def add(self, n: int, arcs: Weights, shown: Shown) -> int:
        self.lines.append(f"lemma {n} {shown.least}\n")
        self.lines += [f"arc {i} {j} {weight}\n" for (i, j), weight in arcs.items() if weight]
        self.lines += shown.steps
        self._count += 1
        return self._count - 1

    def justify(self, arcs: Weights, least: int) -> Citation | None:
        """The step that says that every ordering loses `least` on `arcs`; None if one does not."""
        if least == 1 and (dicycle := _as_dicycle(arcs)):
            return Citation("dicycle", words(dicycle))
        nodes = _by_role(arcs)
        role = {node: place for place, node in enumerate(nodes)}
        shape = dict(sorted(((role[i], role[j]), weight) for (i, j), weight in arcs.items()))
        key = tuple(shape.items()), least
        if key not in self._by_shape:
            self._by_shape[key] = self._prove(len(nodes), shape, least)
        number = self._by_shape[key]
        return None if number is None else Citation("use", words([number, *nodes]))

    def _prove(self, n: int, arcs: Weights, least: int) -> int | None:
        padded = dict(arcs)
        if n <= _FEW_NODES:
            padded |= {
                (i, j): 0
                for i, j in combinations(range(n), 2)
                if not {(i, j), (j, i)} & arcs.keys()
            }
        variables = Variables(n, list(padded), list(padded.values()))
        with closing(
            Search(variables, Goal(least, least, least), self.justify, self._poll)
        ) as search:
            search.settle(estimating=False)
            shown = search.shown()
        return self.add(n, arcs, shown) if shown.least == least else None


def _as_dicycle(arcs: Weights) -> list[int]:
    """Its nodes in turn, if `arcs` are one dicycle with weights of 1; else nothing."""
    following = {tail: head for (tail, head), weight in arcs.items() if weight == 1}
    if len(following) < len(arcs) or following.keys() != set(following.values()):
        return []
    nodes = list(following)[:1]
    while nodes and following[nodes[-1]] != nodes[0]:
        nodes.append(following[nodes[-1]])
    return nodes if len(nodes) == len(arcs) else []


def _by_role(arcs: Weights) -> list[int]:
    """The nodes in an order that mostly depends on the shape alone, by colour refinement.

    Where it does not, a shape is proved twice, which costs only time.
    """
    nodes = list(dict.fromkeys(node for arc in arcs for node in arc))
    if len(nodes) > _SORTED_NODES:
        return nodes
    colour = dict.fromkeys(nodes, 0)
    while (count := len(set(colour.values()))) < len(nodes):
        around: dict[int, list[tuple[int, int]]] = {node: [] for node in nodes}
        for (tail, head), weight in arcs.items():
            around[tail].append((weight, colour[head]))
            around[head].append((-weight, colour[tail]))
        marks = {node: (colour[node], *sorted(around[node])) for node in nodes}
        ranked = sorted(marks.values())
        colour = {node: ranked.index(marks[node]) for node in nodes}
        if len(set(ranked)) == count:  # the nodes left are alike, so single one out
            alike = [node for node in nodes if ranked.count(marks[node]) > 1]
            colour[min(alike, key=colour.__getitem__)] += 1
    return sorted(nodes, key=colour.__getitem__)
