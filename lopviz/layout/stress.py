"""A drawing in which distances on paper follow those in the graph, by stress majorisation."""

from __future__ import annotations

import numpy as np

from lopviz.problem import Floats, Ints


def stress_layout(n: int, tails: Ints, heads: Ints) -> Floats:
    """Places in the unit square. The same digraph always gets the same ones."""
    if n < 3:
        return np.array([[0.2, 0.5], [0.8, 0.5]])[:n] if n == 2 else np.full((n, 2), 0.5)
    wanted = _hops(n, tails, heads)
    weights = np.divide(1, wanted**2, out=np.zeros((n, n)), where=wanted > 0)
    solve = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / n)
    random = np.random.default_rng(0)
    starts = [_classical(wanted) + 0.05 * random.standard_normal((n, 2))]
    starts += [random.standard_normal((n, 2)) for _ in range(5 if n <= 30 else 0)]
    drawings = []
    for places in starts:
        for _ in range(70 if n <= 130 else 25):
            pull = weights * wanted / _apart(places)
            places = solve @ (pull.sum(axis=1)[:, None] * places - pull @ places)
        drawings.append(places)
    places = min(drawings, key=lambda places: (weights * (_apart(places) - wanted) ** 2).sum())
    return _evened(places, tails, heads)


def _apart(places: Floats) -> Floats:
    x, y = places.T
    return np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2 + 1e-12)


def _hops(n: int, tails: Ints, heads: Ints) -> Floats:
    """Between pieces that nothing joins, a little more than is usual within them."""
    from scipy.sparse.csgraph import shortest_path

    joined = np.zeros((n, n))
    joined[tails, heads] = 1
    hops = shortest_path(joined, directed=False, unweighted=True)
    finite = np.isfinite(hops)
    return np.where(finite, hops, 1 + 0.6 * hops[finite].max()) ** 0.9


def _classical(distances: Floats) -> Floats:
    squares = distances**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    return vectors[:, -2:] * np.sqrt(np.abs(values[-2:]))


def _evened(places: Floats, tails: Ints, heads: Ints) -> Floats:
    """Turned to fill the square, with nodes pushed off each other and, if few, off the arcs."""
    n = len(places)
    turns = [np.exp(1j * angle) * (places @ [1, 1j]) for angle in np.linspace(0, np.pi, 24)]
    best = min(turns, key=lambda z: max(np.ptp(z.real) / 1.1, np.ptp(z.imag)))
    places, gap = _filling(np.column_stack([best.real, best.imag])), min(0.85 / n**0.5, 0.25)
    for _ in range(30 if n <= 130 else 10):
        apart = _apart(places)
        push = np.maximum(gap - apart, 0) / apart / 4
        np.fill_diagonal(push, 0)
        places = places + push.sum(axis=1)[:, None] * places - push @ places
        if 0 < len(tails) <= 80:
            places += _off_the_arcs(places, tails, heads, 0.4 * gap)
        places = _filling(places)
    return places


def _off_the_arcs(places: Floats, tails: Ints, heads: Ints, gap: float) -> Floats:
    z = places @ [1, 1j]
    course = z[heads] - z[tails] + 1e-9
    relative = (z[:, None] - z[tails]) / course  # along each arc, and across it
    aside = relative.imag * np.abs(course)
    near = (relative.real > 0.05) & (relative.real < 0.95) & (np.abs(aside) < gap)
    push = (near * (np.copysign(gap, aside) - aside) * 1j * course / np.abs(course)).sum(axis=1) / 3
    return np.column_stack([push.real, push.imag])


def _filling(places: Floats) -> Floats:
    """A drawing that is nearly a line is not stretched across."""
    low, extent = places.min(axis=0), np.ptp(places, axis=0)
    return 0.5 + (places - low - extent / 2) / np.maximum(extent, 0.5 * extent.max() + 1e-9)
