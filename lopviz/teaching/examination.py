"""All that the gallery computes about an exhibit, and how it is said."""

from __future__ import annotations

from contextlib import closing
from dataclasses import dataclass

import numpy as np

from lopviz.polyhedra.batch import starts_of
from lopviz.polyhedra.cut import Cut, dicycle_arcs
from lopviz.polyhedra.faces import Face, Faces, faces
from lopviz.polyhedra.point import INTEGRAL, is_fractional
from lopviz.polyhedra.validity import check
from lopviz.separation.routine import Poll, never_stop
from lopviz.solver.rows import Rows
from lopviz.teaching.exhibit import Exhibit
from lopviz.text import count, number


@dataclass(frozen=True)
class Examination:
    """What is computed about an inequality of the gallery."""

    exhibit: Exhibit
    vertex: tuple[float, ...]  # a value for each arc
    order: tuple[int, ...]  # one with the largest left-hand side
    faces: Faces

    @property
    def lp_value(self) -> float:
        return round(float(np.dot(self.vertex, self.exhibit.cut.coefficients)), 9)

    @property
    def valid(self) -> bool:
        return self.faces.best <= self.exhibit.cut.rhs

    @property
    def cuts_off(self) -> bool:
        return self.lp_value > self.exhibit.cut.rhs + INTEGRAL

    def about_vertex(self) -> str:
        value, rhs = number(self.lp_value), number(self.exhibit.cut.rhs)
        if not self.cuts_off:
            return f"Dicycles alone allow only {value}: nothing is cut off."
        kind = "fractional" if is_fractional(np.array(self.vertex)).any() else "integral"
        return f"{value} > {rhs}: this {kind} vertex is cut off."

    def about_order(self) -> str:
        best, rhs = self.faces.best, number(self.exhibit.cut.rhs)
        if best == self.exhibit.cut.rhs:
            return f"{best} = {rhs}: it is tight"
        return (
            f"{best} < {rhs}: none is tight" if self.valid else f"{best} > {rhs}: wrongly cut off"
        )

    def verdicts(self) -> list[tuple[bool, str, str]]:
        """On validity and on each polytope: whether it holds, in words, and why."""
        found = self.faces
        reach = "reaches" if found.orderings == 1 else "reach"
        why = f"{count(found.orderings, 'ordering')} {reach} {found.best}, and none has more."
        return [
            (self.valid, "Valid for both polytopes" if self.valid else "Not valid", why),
            _about_face(found.acyclic_subdigraph, "acyclic subdigraph"),
            _about_face(found.linear_ordering, "linear ordering"),
        ]


def _about_face(face: Face | None, polytope: str) -> tuple[bool, str, str]:
    if face is None:
        why = "Only a valid inequality has a face."
    elif face.dimension < 0:
        why = "No vertex meets it with equality."
    elif face.dimension == face.of:
        why = "Every vertex meets it with equality."
    else:
        why = f"Its face has dimension {face.dimension}, the polytope {face.of}."
    facet = face is not None and face.is_facet
    return facet, f"{'Facet' if facet else 'No facet'} of the {polytope} polytope", why


def examine(exhibit: Exhibit, poll: Poll = never_stop) -> Examination:
    cut = exhibit.cut
    return Examination(exhibit, dicycle_vertex(cut, poll), check(cut, poll).order, faces(cut, poll))


def dicycle_vertex(cut: Cut, poll: Poll = never_stop) -> tuple[float, ...]:
    """The vertex with the largest left-hand side under all dicycle inequalities but `cut` itself.

    >>> from lopviz.polyhedra.shapes import fence
    >>> dicycle_vertex(fence(3).on(range(6)))
    (0.5, 0.5, 0.5, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0)
    """
    import networkx as nx

    from lopviz.solver.lp import LinearProgram

    column = {arc: k for k, arc in enumerate(cut.arcs)}
    dicycles = [
        [column[arc] for arc in dicycle_arcs(nodes)]
        for nodes in nx.simple_cycles(nx.DiGraph(list(cut.arcs)))
        if len(nodes) < len(cut.arcs)
    ]
    with closing(LinearProgram(np.array(cut.coefficients), poll)) as lp:
        if dicycles:
            lengths = np.array([len(dicycle) for dicycle in dicycles])
            rows = Rows(
                starts_of(lengths), np.concatenate(dicycles), np.ones(lengths.sum()), lengths - 1.0
            )
            lp.add(rows, np.arange(len(dicycles)))
        x = lp.solve().x
    assert x is not None  # the origin is feasible, and nothing cuts the run short
    return tuple(x.round(12).tolist())
