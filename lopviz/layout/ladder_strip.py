"""A long Möbius ladder, cut open along one rung and laid flat, so that no two arcs cross.

The rungs are the arcs that neighbouring dicycles share. The first comes again at the end, upside
down: that is the twist.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from lopviz.polyhedra.cut import Ring, dicycle_arcs

_ROOMY = 50.0  # between two nodes of a rail: enough for an arrow with its value


class Cell(NamedTuple):
    """One dicycle: its nodes on the upper and on the lower rail, from left to right."""

    upper: tuple[int, ...]
    lower: tuple[int, ...]


def cells(ring: Ring) -> list[Cell]:
    """The ring as a strip; empty unless each two neighbours share just one arc.

    >>> cells(((0, 3, 1, 4), (1, 4, 2, 5), (2, 5, 0, 3)))[::2]
    [Cell(upper=(3, 1), lower=(0, 4)), Cell(upper=(5, 0), lower=(2, 3))]
    """
    arcs = [set(dicycle_arcs(dicycle)) for dicycle in ring]
    rungs = [arcs[k - 1] & arcs[k] for k in range(len(ring))]
    if any(len(rung) != 1 for rung in rungs):
        return []
    strip = []
    for k, dicycle in enumerate(ring):
        ((_, head),), ((tail, _),) = rungs[k], rungs[(k + 1) % len(ring)]
        turned = dicycle[dicycle.index(head) :] + dicycle[: dicycle.index(head)]
        there, back = turned[: turned.index(tail) + 1], turned[: turned.index(tail) : -1]
        if not back:
            return []
        strip.append(Cell(back, there) if k % 2 else Cell(there, back))
    return strip


def _places(row: Sequence[Cell]) -> list[tuple[list[float], list[float]]]:
    """For each cell, how far along the row, from 0 to 1, its upper and lower nodes stand."""
    rung, stands, slots = 0.0, defaultdict(list), []
    last = [0, 0]  # the number of the node that ends each rail so far
    for side in (0, 1):
        stands[side, 0].append(rung)
    for cell in row:
        width = max(map(len, cell)) - 1 - 0.25 * (min(map(len, cell)) == 1)
        slots.append([[(s, last[s] + i) for i in range(len(rail))] for s, rail in enumerate(cell)])
        for side, rail in enumerate(slots[-1]):
            for i, slot in enumerate(rail[1:] or rail, 1):
                stands[slot].append(rung + width * i / max(len(rail) - 1, 1))
            last[side] = rail[-1][1]
        rung += width
    at = {slot: sum(each) / len(each) / rung for slot, each in stands.items()}
    return [([at[slot] for slot in upper], [at[slot] for slot in lower]) for upper, lower in slots]


def _rows(strip: list[Cell], width: float, height: float) -> tuple[list[list[Cell]], float]:
    """Break the strip into as many rows as give its nodes most room, and say how much that is."""
    trials = []
    for amount in range(1, min(len(strip), 6) + 1):
        size = -(-len(strip) // amount)
        rows = [strip[start : start + size] for start in range(0, len(strip), size)]
        rails = [rail for row in rows for cell in _places(row) for rail in cell]
        gap = min((b - a for rail in rails for a, b in pairwise(rail)), default=1.0)
        trials.append((rows, min(gap * (width - 28), height / len(rows) / 1.75)))
    return max(trials, key=lambda trial: min(trial[1], _ROOMY))


def strip_places(
    strip: list[Cell], width: float, height: float
) -> tuple[list[dict[int, complex]], float]:
    """Place the nodes of each cell, clockwise, in a box of this size, and give their radius."""
    rows, room = _rows(strip, width, height)
    radius = min(max(room / 4.4, 4.0), 15.0)
    pitch = min(height / len(rows), 170.0)
    reach, length = pitch / 2 - max(radius, 12) - 6, width - 2 * radius
    corners = []
    for index, row in enumerate(rows):
        start = complex(radius, height / 2 + (index - (len(rows) - 1) / 2) * pitch)
        for cell, (upper, lower) in zip(row, _places(row), strict=True):
            places = [(x, -reach) for x in upper] + [(x, reach) for x in lower[::-1]]
            points = (start + complex(x * length, y) for x, y in places)
            corners.append(dict(zip(cell.upper + cell.lower[::-1], points, strict=True)))
    return corners, radius
