"""Seeded random instances. The same kind, size and seed always give the same one."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from string import ascii_uppercase

import numpy as np

from lopviz.layout.geometry import circle
from lopviz.problem import Floats, InputError
from lopviz.teaching.draft import MAX_NODES, Draft
from lopviz.teaching.exhibit import Place
from lopviz.text import listing

Random = np.random.Generator
Made = tuple[Floats, tuple[Place, ...]]


def _uniform(n: int, random: Random) -> Made:
    return random.integers(0, 101, (n, n)).astype(float), circle(n)


def _economy(n: int, random: Random) -> Made:
    """Sectors of very different size, many empty cells, and most flow down a hidden hierarchy."""
    size, stage = random.lognormal(0, 0.7, n), random.permutation(n)
    downstream = stage[:, None] < stage
    flows = np.outer(size, size) * random.lognormal(3, 1.1, (n, n)) * np.where(downstream, 1, 0.35)
    return flows.round() * (random.random((n, n)) < np.where(downstream, 0.85, 0.6)), circle(n)


def _ranking(n: int, random: Random) -> Made:
    """How many of 11 judges put i before j, each more likely right the farther apart they are."""
    rank = random.permutation(n)
    chance = 1 / (1 + np.exp(2.5 * (rank[:, None] - rank) / n))
    votes = np.triu(random.binomial(11, chance), 1)
    return (votes + np.tril(11 - votes.T, -1)).astype(float), circle(n)


def _tournament(n: int, random: Random) -> Made:
    wins = np.triu(random.integers(0, 2, (n, n)), 1)
    return (wins + np.tril(1 - wins.T, -1)).astype(float), circle(n)


def _planar(n: int, random: Random) -> Made:
    """A piece of the triangular grid, each edge turned at random and weighing 1 to 9."""
    width = math.ceil(math.sqrt(n))
    grid = np.array(
        [k % width + k // width % 2 / 2 + k // width * 0.75**0.5 * 1j for k in range(n)]
    )
    neighbours = np.abs(grid[:, None] - grid) < 1.01
    weights = _tournament(n, random)[0] * neighbours * random.integers(1, 10, (n, n))
    x, y = grid.real / grid.real.max(), grid.imag / (grid.imag.max() or 1)
    return weights, tuple((x + 1j * y).tolist())


@dataclass(frozen=True)
class Generator:
    title: str
    make: Callable[[int, Random], Made]
    digraph: bool = False


GENERATORS = {
    "uniform": Generator("Uniform, 0 to 100", _uniform),
    "economy": Generator("Like an input-output table", _economy),
    "ranking": Generator("Noisy ranking", _ranking),
    "tournament": Generator("Tournament", _tournament),
    "planar": Generator("Planar digraph", _planar, digraph=True),
}


def generate(kind: str, n: int, seed: int, most: int = MAX_NODES) -> Draft:
    """
    >>> generate("tournament", 5, seed=1).problem().total
    10.0
    """
    if kind not in GENERATORS:
        raise InputError(f"There is no generator “{kind}”; there are {listing(list(GENERATORS))}.")
    if not 2 <= n <= most:
        raise InputError(f"A generated instance has 2 to {most:,} nodes, not {n}.")
    generator = GENERATORS[kind]
    matrix, places = generator.make(n, np.random.default_rng(seed))
    np.fill_diagonal(matrix, 0)
    labels = tuple(ascii_uppercase[k % 26] + str(k // 26 or "") for k in range(n))
    name = f"{generator.title}, {n} nodes, seed {seed}"
    return Draft(labels, tuple(map(tuple, matrix.tolist())), places, name, generator.digraph)
