"""An inequality with its drawing, and the paper's four ways to make another of it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from lopviz.layout.geometry import distance
from lopviz.polyhedra.cut import Arc, Cut
from lopviz.polyhedra.faces import MAX_NODES
from lopviz.polyhedra.validity import check
from lopviz.problem import InputError, Problem

Place = complex  # in the unit square; the imaginary part runs downwards


@dataclass(frozen=True)
class Exhibit:
    """The nodes are 0 to n − 1, and `cut` has a positive whole coefficient on each arc."""

    title: str
    labels: tuple[str, ...]
    places: tuple[Place, ...]
    cut: Cut
    remark: str = ""  # what it is, or how it was last changed

    @property
    def terms(self) -> dict[Arc, float]:
        return dict(zip(self.cut.arcs, self.cut.coefficients, strict=True))

    def problem(self) -> Problem:
        """The left-hand side as the weights of an instance."""
        matrix = np.zeros((len(self.labels), len(self.labels)))
        matrix[tuple(zip(*self.cut.arcs, strict=True))] = self.cut.coefficients
        return Problem.from_matrix(matrix, self.labels, name=self.title)

    def name(self, arc: Arc) -> str:
        return f"{self.labels[arc[0]]}→{self.labels[arc[1]]}"

    def inequality(self, most: int | None = None) -> str:
        """Written out, the largest coefficients first; past `most` terms, with dots."""
        ranked = sorted(self.terms.items(), key=lambda term: -term[1])
        terms = [("" if c == 1 else f"{c:g} ") + f"x({self.name(arc)})" for arc, c in ranked]
        if most is not None and len(terms) > most:
            terms[most - 1 : -1] = ["…"]
        return f"{' + '.join(terms)} ≤ {self.cut.rhs:g}"

    def moved(self, node: int, place: Place) -> Exhibit:
        return replace(self, places=(*self.places[:node], place, *self.places[node + 1 :]))

    def with_rhs(self, rhs: float) -> Exhibit:
        remark = f"The right-hand side is set to {rhs:g}."
        return replace(self, cut=replace(self.cut, rhs=rhs), remark=remark)

    def reversed(self) -> Exhibit:
        """Lemma IV.6."""
        ring = tuple(dicycle[::-1] for dicycle in self.cut.ring)
        cut = replace(self.cut, arcs=[arc[::-1] for arc in self.cut.arcs], ring=ring, shape="")
        remark = "Every arc is reversed. A facet of either polytope stays one."
        return replace(self, title=self._changed_title(), cut=cut, remark=remark)

    def subdivided(self, arc: Arc) -> Exhibit:
        """Lemma II.4: a new node on `arc`."""
        terms, new, label = self.terms, self._room(), self._fresh("s")
        weight = terms.pop(arc)
        terms |= {(arc[0], new): weight, (new, arc[1]): weight}
        remark = (
            f"{self.name(arc)} is subdivided by {label}, and the right-hand side grows by "
            f"{weight:g}. Only a facet of the acyclic subdigraph polytope is sure to stay one."
        )
        tail, head = (self.places[node] for node in arc)
        side = -0.25j if arc[::-1] in terms else 0
        spots = [tail + (head - tail) * (share + side) for share in (0.5, 0.38, 0.62, 0.28, 0.72)]
        places = (*self.places, max(spots, key=lambda spot: self._clearance(spot, [arc])))
        return self._with(terms, weight, (*self.labels, label), places, remark)

    def contracted(self, node: int) -> Exhibit:
        """Lemma II.5: a node with one arc in and one out gives way to a single arc."""
        into, out = self._arcs_at(node)
        label, terms = self.labels[node], self.terms
        if len(into) != 1 or len(out) != 1:
            raise InputError(
                f"Contraction needs a node with one arc in and one out; {label} has {len(into)} "
                f"in and {len(out)} out."
            )
        short = (into[0][0], out[0][1])
        if short[0] == short[1]:
            raise InputError(f"Contracting at {label} would leave a loop.")
        if short in terms:
            raise InputError(f"Contracting at {label} would double the arc {self.name(short)}.")
        terms[short] = weight = min(terms.pop(into[0]), terms.pop(out[0]))
        remark = (
            f"The path through {label} is contracted to {self.name(short)}, and the right-hand "
            f"side falls by {weight:g}."
        )
        terms = {(i - (i > node), j - (j > node)): c for (i, j), c in terms.items()}
        labels = self.labels[:node] + self.labels[node + 1 :]
        places = self.places[:node] + self.places[node + 1 :]
        return self._with(terms, -weight, labels, places, remark)

    def split(self, node: int) -> Exhibit:
        """Lemma II.32: `node` keeps its arcs in, and one new arc leads on to its arcs out."""
        into, out = self._arcs_at(node)
        terms, new, label = self.terms, self._room(), self.labels[node]
        degrees = [sum(terms[arc] for arc in arcs) for arcs in (into, out)]
        twin = self._fresh(label.rstrip("′") + "′", numbered=False)
        remark = f"{label} is split by an arc to {twin} with the coefficient {min(degrees):g}."
        rest = {arc: c for arc, c in terms.items() if node not in arc}
        if check(Cut(list(rest), 0, list(rest.values()))).best + max(degrees) != self.cut.rhs:
            remark += (
                f" The splitting lemma promises nothing: no tight ordering has {label} at an end."
            )
        terms = {(new if i == node else i, j): c for (i, j), c in terms.items()}
        terms[node, new] = min(degrees)
        places = (*self.places, self._beside(node, out))
        return self._with(terms, min(degrees), (*self.labels, twin), places, remark)

    def _arcs_at(self, node: int) -> tuple[list[Arc], list[Arc]]:
        arcs = self.cut.arcs
        return [arc for arc in arcs if arc[1] == node], [arc for arc in arcs if arc[0] == node]

    def _room(self) -> int:
        if len(self.labels) >= MAX_NODES:
            raise InputError(f"Faces are computed for at most {MAX_NODES} nodes, so no more fit.")
        return len(self.labels)

    def _fresh(self, stem: str, numbered: bool = True) -> str:
        names = (f"{stem}{k}" if numbered or k > 1 else stem for k in count(1))
        return next(name for name in names if name not in self.labels)

    def _beside(self, node: int, out: list[Arc]) -> Place:
        """A place for the twin of `node`: not far off, clear, and with its arcs clear of nodes."""
        home = self.places[node]

        def merit(spot: Place) -> float:
            misses = [
                distance(place, spot, self.places[end])
                for end in (node, *(head for _, head in out))
                for other, place in enumerate(self.places)
                if other != end
            ]
            return min(self._clearance(spot, out), *misses) - 0.04 * abs(spot - home)

        grid = (complex(x, y) / 16 for x in range(17) for y in range(17))
        return max((spot for spot in grid if abs(spot - home) > 0.3), key=merit)

    def _clearance(self, spot: Place, gone: list[Arc]) -> float:
        """From the nodes, and from the arcs that stay."""
        lines = [(self.places[i], self.places[j]) for i, j in self.cut.arcs if (i, j) not in gone]
        to_nodes = min(abs(spot - place) for place in self.places)
        return round(min([to_nodes / 2, *(distance(spot, *line) for line in lines)]), 3)

    def _changed_title(self) -> str:
        return self.title.removesuffix(", changed") + ", changed"

    def _with(
        self,
        terms: dict[Arc, float],
        rise: float,
        labels: tuple[str, ...],
        places: tuple[Place, ...],
        remark: str,
    ) -> Exhibit:
        coefficients, nodes = list(terms.values()), range(len(labels))
        cut = Cut(list(terms), self.cut.rhs + rise, coefficients, self.cut.family, nodes)
        return Exhibit(self._changed_title(), labels, places, cut, remark)
