"""Places for the words of a graph, where they hide neither its nodes nor each other.

A box is its middle and half its size, both as complex numbers.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from lopviz.layout.geometry import Course, along, direction, segments

Box = tuple[complex, complex]

_SHARES = (0.47, 0.36, 0.62, 0.25, 0.75)  # of an arrow's way, the best first
_BARE = 22  # this much of an arrow must still be seen, or its label stands beside it
_FEW_ARROWS = 60  # with more, no place is clear of other arrows, and none is looked for
_LINE = 13.0


def arrow_labels(
    courses: Sequence[Course],
    halves: Mapping[int, complex],
    nodes: Sequence[Box],
    field: Box | None = None,
) -> dict[int, complex]:
    """Place a label on each arrow that `halves` has a size for; the first have the best places.

    A label goes near its arrow's middle, clear of the other arrows if it can. One that would hide
    a short arrow stands beside it. One that would cover a node or another label, or reach out of
    `field`, is left out.
    """
    if not halves:
        return {}
    spots = np.array([_spots(courses[k], half) for k, half in halves.items()])
    sizes = np.array(list(halves.values()))[:, None]
    lengths = np.array([sum(abs(b - a) for a, b in segments(courses[k])) for k in halves])
    on_arrow = np.arange(spots.shape[1]) < len(_SHARES)
    costs = np.zeros(spots.shape) + 0.08 * np.arange(spots.shape[1]) + 2 * ~on_arrow
    ways = np.array([direction(courses[k][-1] - courses[k][0]) for k in halves])[:, None]
    hidden = 2 / np.maximum(abs(ways.real) / sizes.real, abs(ways.imag) / sizes.imag).clip(1e-9)
    costs[on_arrow & (lengths[:, None] < hidden + _BARE)] = np.inf
    if len(courses) <= _FEW_ARROWS:
        costs += 2 * _crossings(spots, list(halves), courses, 3.4 * sizes.imag[..., None])
    else:
        costs[:, ~on_arrow] = np.inf  # in a crowd, nobody could tell whose label it is
    if field is not None:
        apart, room = spots - field[0], field[1] - sizes
        costs[(abs(apart.real) > room.real) | (abs(apart.imag) > room.imag)] = np.inf
    for middle, half in nodes:
        across = (abs((spots - middle).real) - sizes.real - half.real + half.imag).clip(0)
        down = (abs((spots - middle).imag) - sizes.imag).clip(0)
        costs[np.hypot(across, down) < half.imag - 1] = np.inf
    places = {}
    for row, (k, half) in enumerate(halves.items()):
        if np.isfinite(costs[row].min()):
            places[k] = complex(spots[row, costs[row].argmin()])
            apart, reach = spots - places[k], sizes + half
            costs[(abs(apart.real) < reach.real) & (abs(apart.imag) < reach.imag)] = np.inf
    return places


def _spots(course: Course, half: complex) -> list[complex]:
    """List the places on an arrow that its label may take, and then those beside it."""
    on = [along(course, share) for share in _SHARES]
    side = 1j * direction(course[-1] - course[0])
    aside = abs(side.real) * half.real + abs(side.imag) * half.imag + 3
    beside = [*((at, aside) for at in on[:3]), (on[0], aside + 7)]
    return [*on, *(at + sign * side * far for at, far in beside for sign in (-1, 1))]


def _crossings(
    spots: np.ndarray, owners: list[int], courses: Sequence[Course], reach: np.ndarray
) -> np.ndarray:
    """Measure how closely the arrows, but for its owner, pass each spot."""
    pieces = [(k, a, b - a) for k, course in enumerate(courses) for a, b in segments(course)]
    arrows, starts, ways = (np.array(column) for column in zip(*pieces, strict=True))
    offsets = spots[..., None] - starts
    nearest = ((offsets * ways.conj()).real / (abs(ways) ** 2 + 1e-9)).clip(0, 1)
    closeness = np.maximum(0, 1 - abs(offsets - nearest * ways) / reach)
    return (closeness * (np.array(owners)[:, None, None] != arrows)).sum(axis=2)


def names_round_circle(
    places: Mapping[int, complex], centre: complex, radius: float
) -> dict[int, complex]:
    """Place each name outside its node, a line apart at least from the equator to each pole."""
    last: dict[tuple[bool, bool], float] = {}  # in each quarter, how far out the latest name is
    names = {}
    for node in sorted(places, key=lambda v: abs((places[v] - centre).imag)):
        way = direction(places[node] - centre)
        right, below = way.real > -1e-6, way.imag > 0
        at = places[node] - centre + way * (radius + 4) + 6j * way.imag
        out = max(abs(at.imag), last.get((right, below), -_LINE) + _LINE)
        last[right, below] = out
        last.setdefault((right, not below), -out)
        names[node] = centre + complex(at.real + (3 if right else -3), out if below else -out)
    return names
