"""The columns of a chart of positions, the lines that matter most, and where their names go."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from lopviz.layout.axis import Axis
from lopviz.problem import Floats, Ints

_LEADER = 8  # the width of the stroke from a line's end to its name


def column_axis(width: float, names: Sequence[str]) -> tuple[Axis, float]:
    """An axis with a column for each name, and the room that is left on either side of it."""
    room = min(width * 0.37, 250) if len(names) == 2 else min(width * 0.2, 270)
    last = len(names) - 1
    beyond = _LEADER * last / max(width - 2 * room, 1)
    return Axis(-beyond, last + beyond, names=tuple(names)), room - _LEADER


def by_movement(places: Ints) -> tuple[Ints, Floats]:
    """The nodes that are in two columns or more, those that move most first, and how far.

    `places` has a row for each column of the chart, with −1 where a node is missing.
    """
    present = np.flatnonzero((places >= 0).sum(axis=0) > 1)
    known = np.where(places >= 0, places, np.nan)[:, present]
    spread = np.nanmax(known, axis=0) - np.nanmin(known, axis=0)
    order = np.argsort(-spread, kind="stable")
    return present[order], spread[order]


def name_places(
    ends: Mapping[int, int], strong: Sequence[int], line: float, last: float
) -> dict[int, float]:
    """Where to name the lines that end at these places, `line` apart and not beyond `last`.

    The strong ones are pushed apart. Any other is named at its end if there is room, or not at all.

    >>> name_places({0: 0, 1: 1, 2: 3, 3: 6}, [1, 0], 2.5, 9)
    {0: 0, 1: 2.5, 3: 6}
    """
    first = sorted(ends.keys() & set(strong), key=ends.__getitem__)
    found: dict[int, float] = {}
    lowest = -np.inf
    for k, node in enumerate(first):
        lowest = max(ends[node], lowest + line)
        found[node] = min(lowest, last - (len(first) - 1 - k) * line)
    for node, end in ends.items():
        if node not in found and all(abs(end - other) >= line for other in found.values()):
            found[node] = end
    return found
