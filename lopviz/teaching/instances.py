"""The small instances that lessons and games name, each with a place for every node."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

import numpy as np

from lopviz import formats
from lopviz.formats.examples import PREFIX
from lopviz.layout.geometry import circle
from lopviz.polyhedra.cut import Arc
from lopviz.problem import Problem
from lopviz.teaching.exhibit import Place
from lopviz.teaching.gallery import exhibit_named
from lopviz.teaching.generators import generate


class Generated(NamedTuple):
    generator: str
    nodes: int
    seed: int = 0


class Largest(NamedTuple):
    """The nodes of a source whose arcs weigh most, in the source's order."""

    source: str
    nodes: int


Instance = str | Generated | Largest


def load(instance: Instance, folder: Path = Path()) -> tuple[Problem, tuple[Place, ...]]:
    """A file's path starts from `folder`."""
    if isinstance(instance, Generated):
        draft = generate(*instance)
        return draft.problem(), draft.places
    if isinstance(instance, Largest):
        problem = _largest(load(instance.source, folder)[0], instance.nodes)
    elif instance.startswith("gallery:"):
        exhibit = exhibit_named(instance.removeprefix("gallery:"))
        return exhibit.problem(), exhibit.places
    else:
        problem = formats.read(instance if instance.startswith(PREFIX) else folder / instance)
    return problem, circle(problem.n)


def weights_of(problem: Problem) -> dict[Arc, float]:
    arcs = problem.arcs
    ends = zip(arcs.tails.tolist(), arcs.heads.tolist(), strict=True)
    return dict(zip(ends, arcs.weights.tolist(), strict=True))


def _largest(problem: Problem, nodes: int) -> Problem:
    arcs = problem.arcs
    ends, weights = np.append(arcs.tails, arcs.heads), np.tile(np.abs(arcs.weights), 2)
    kept = np.sort(np.argsort(-np.bincount(ends, weights, problem.n), kind="stable")[:nodes])
    labels = [problem.labels[node] for node in kept]
    name = f"{problem.name}: the {len(kept)} largest"
    return Problem.from_matrix(problem.matrix[np.ix_(kept, kept)], labels, name=name)
