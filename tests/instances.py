"""Seeded matrices of every kind of weight that the solver promises to take."""

import numpy as np

from lopviz.polyhedra.shapes import M6, M6_REVERSED, fence

KINDS = {
    "whole": lambda rng, w: w,
    "fractional": lambda rng, w: w + rng.random(w.shape),
    "decimal": lambda rng, w: w / 10,
    "negative": lambda rng, w: w - 60,
    "zero": lambda rng, w: w * 0,
    "tied": lambda rng, w: (w > 50) * 1,
    "tiny": lambda rng, w: (w + rng.random(w.shape)) * 1e-9,
    "subnormal": lambda rng, w: (w + rng.random(w.shape)) * 1e-310,
    "vast": lambda rng, w: (w + rng.random(w.shape)) * 1e280,
    "huge": lambda rng, w: w * 10**10 + rng.integers(0, 3, w.shape),
    "offset": lambda rng, w: w + 10**12,
    "mixed": lambda rng, w: np.where(rng.random(w.shape) < 0.15, 10**12, w),
    "spread": lambda rng, w: 10.0 ** rng.uniform(-9, 12, w.shape),
}


def matrix_of(kind, seed, n):
    """From six nodes on it hides ladders and fences, without which small matrices never branch."""
    rng = np.random.default_rng(seed)
    weights = rng.integers(0, 101 if n < 6 else 12, (n, n))
    for _ in range(n // 6):
        shape = (
            [M6, M6_REVERSED, fence(3), fence(min(n // 2, 4))][rng.integers(4)] if n > 5 else None
        )
        nodes = rng.permutation(n)
        for tail, head in shape.arcs:
            weights[nodes[tail], nodes[head]] += 90
    return KINDS[kind](rng, weights)


def uniform(seed, n=20):
    return np.random.default_rng(seed).integers(0, 101, (n, n))


def paley(q):
    squares = {k * k % q for k in range(1, q)}
    return np.array([[int((j - i) % q in squares) for j in range(q)] for i in range(q)])


def _small(rng, n):
    return rng.integers(0, 10, (n, n))


def _with(units, rng, *amounts, both_ways=False):
    for amount in amounts:
        i, j = rng.choice(len(units), 2, replace=False)
        units[i, j] += amount
        if both_ways:
            units[j, i] += amount
    return units


def _cycle(units, rng, amount):
    nodes = rng.choice(len(units), 3, replace=False)
    units[nodes, np.roll(nodes, 1)] += amount
    return units


def _decimals(units, exponent):
    return np.array([[float(f"{entry}e{exponent}") for entry in row] for row in units.tolist()])


# Weights whose unit is all but lost beside their size, while S stays below 10¹⁴ units.
FINE_UNITS = {
    "one huge entry": lambda rng, n: _with(_small(rng, n), rng, 9 * 10**13) / 100,
    "one huge debt": lambda rng, n: _with(_small(rng, n), rng, -9 * 10**13) / 100,
    "several huge entries": lambda rng, n: _with(_small(rng, n), rng, *[2 * 10**13] * 4) / 1000,
    "a huge dicycle": lambda rng, n: _cycle(_small(rng, n), rng, 3 * 10**13) / 100,
    "huge both ways": lambda rng, n: _with(_small(rng, n), rng, 9 * 10**14, both_ways=True) / 100,
    "all huge": lambda rng, n: (_small(rng, n) + 9 * 10**14) / 100,
    "sixteen digits": lambda rng, n: (_small(rng, n) + 2 * 10**15) / 10,
    "whole": lambda rng, n: _with(_small(rng, n), rng, 9 * 10**13) * 1.0,
    "a few thousandths": lambda rng, n: (
        _with(_small(rng, n) // 5 * 1000, rng, 9 * 10**13, 1, 1, 1, 1, 2) / 1000
    ),
    "quarters": lambda rng, n: _with(_small(rng, n), rng, 9 * 10**13) / 4,
    "tiny": lambda rng, n: _decimals(_with(_small(rng, n), rng, 9 * 10**13), -40),
    "vast": lambda rng, n: _decimals(_with(_small(rng, n), rng, 9 * 10**13), 40),
}
