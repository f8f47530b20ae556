"""An instance that is being made by hand. Every edit gives a new draft, so undo is a list."""

from __future__ import annotations

import csv
import io
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path
from string import ascii_uppercase

import numpy as np

from lopviz.files import StrPath, write_atomically
from lopviz.layout.geometry import circle
from lopviz.polyhedra.cut import Arc
from lopviz.problem import MAX_WEIGHT, InputError, Problem
from lopviz.teaching.exhibit import Place
from lopviz.text import all_digits, elide, inert

MAX_NODES = 80


@dataclass(frozen=True)
class Draft:
    """An instance that is being edited. Each edit gives a new draft."""

    labels: tuple[str, ...] = ()
    rows: tuple[tuple[float, ...], ...] = ()
    places: tuple[Place, ...] = ()
    name: str = field(default="Made in class", compare=False)
    digraph: bool = False  # solved with a variable for each arc, and not for each pair

    @classmethod
    def of(cls, problem: Problem) -> Draft:
        if problem.n > MAX_NODES:
            raise InputError(
                f"The instance has {problem.n:,} nodes, and at most {MAX_NODES} can be edited here."
            )
        rows = tuple(map(tuple, problem.matrix.tolist()))
        name = problem.name or cls.name
        return cls(problem.labels, rows, circle(problem.n), name, problem.kind == "digraph")

    @property
    def n(self) -> int:
        return len(self.labels)

    @property
    def arcs(self) -> dict[Arc, float]:
        cells = ((i, j, c) for i, row in enumerate(self.rows) for j, c in enumerate(row))
        return {(i, j): weight for i, j, weight in cells if weight and i != j}

    def problem(self) -> Problem:
        if not self.n:
            raise InputError("There is nothing to order yet: add a node first.")
        if not self.digraph:
            return Problem.from_matrix(self.rows, self.labels, name=self.name)
        arcs = self.arcs
        tails, heads = np.array(list(arcs), int).reshape(-1, 2).T
        return Problem.from_arcs(self.labels, tails, heads, list(arcs.values()), name=self.name)

    def with_weight(self, arc: Arc, weight: float) -> Draft:
        return self.with_weights({arc: weight})

    def with_weights(self, weights: dict[Arc, float]) -> Draft:
        rows = [list(row) for row in self.rows]
        for (tail, head), weight in weights.items():
            rows[tail][head] = float(weight)
        return self._edited(rows=tuple(map(tuple, rows)))

    def with_node(self, place: Place | None = None) -> Draft:
        """Without `place`, a circle makes room for it, and any other drawing has it in a gap."""
        if self.n >= MAX_NODES:
            raise InputError(f"At most {MAX_NODES} nodes can be edited here.")
        names = (letter + str(k or "") for k in count() for letter in ascii_uppercase)
        label = next(name for name in names if name not in self.labels)
        if place is None and self.places == circle(self.n):
            places = circle(self.n + 1)
        else:
            places = (*self.places, self._gap() if place is None else place)
        rows = (*((*row, 0.0) for row in self.rows), (0.0,) * (self.n + 1))
        return self._edited(labels=(*self.labels, label), rows=rows, places=places)

    def without_node(self, node: int) -> Draft:
        keep = [k for k in range(self.n) if k != node]
        return self._edited(
            labels=tuple(self.labels[k] for k in keep),
            rows=tuple(tuple(self.rows[i][j] for j in keep) for i in keep),
            places=tuple(self.places[k] for k in keep),
        )

    def with_label(self, node: int, label: str) -> Draft:
        label = " ".join(label.split())
        if not label:
            raise InputError("A node needs a name.")
        if label in self.labels and self.labels.index(label) != node:
            raise InputError(f"Another node is already called “{elide(label)}”.")
        return self._edited(labels=(*self.labels[:node], label, *self.labels[node + 1 :]))

    def with_place(self, node: int, place: Place) -> Draft:
        return replace(self, places=(*self.places[:node], place, *self.places[node + 1 :]))

    def same_instance(self, other: Draft) -> bool:
        """Whether only the drawing differs."""
        return replace(self, places=()) == replace(other, places=())

    def _edited(self, **fields: tuple[object, ...]) -> Draft:
        name = (
            self.name
            if self.name == Draft.name
            else self.name.removesuffix(", edited") + ", edited"
        )
        return replace(self, name=name, **fields)  # type: ignore[arg-type]

    def _gap(self) -> Place:
        spots = [complex(x, y) / 8 for x in range(9) for y in range(9)]
        return max(spots, key=lambda spot: min(abs(spot - place) for place in self.places))

    def save(self, path: StrPath) -> None:
        """As a digraph if the name ends in .graphml, and else as a labelled table in CSV."""
        self.problem()
        content = self._graphml() if Path(path).suffix.lower() == ".graphml" else self._csv()
        with write_atomically(path) as stream:
            stream.write(content)

    def _csv(self) -> bytes:
        labels = list(map(inert, self.labels))
        rows = (
            [label, *map(all_digits, row)] for label, row in zip(labels, self.rows, strict=True)
        )
        csv.writer(text := io.StringIO()).writerows([["", *labels], *rows])
        return text.getvalue().encode("utf-8-sig")

    def _graphml(self) -> bytes:
        import networkx as nx

        graph = nx.DiGraph()
        graph.add_nodes_from(self.labels)
        for (tail, head), weight in self.arcs.items():
            graph.add_edge(self.labels[tail], self.labels[head], weight=weight)
        nx.write_graphml(graph, content := io.BytesIO())
        return content.getvalue()


def parse_weight(text: str) -> float:
    """What was typed into a cell; nothing means 0. A comma is refused, as it has two meanings."""
    try:
        weight = float(text.strip().replace("−", "-") or 0)
    except ValueError:
        weight = np.nan
    if not abs(weight) <= MAX_WEIGHT:
        raise InputError(f"“{elide(text)}” is not a weight; type a number such as 12 or 0.5.")
    return weight
