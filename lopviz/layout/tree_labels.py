"""Places for the words of a tree, where they hide no edge, no node and no other words.

A box is its middle and half its size, both as complex numbers.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

Spots = Callable[[complex], Sequence[complex]]  # for half a box's size, its places, best first


def around_node(at: complex, reach: float, half: complex) -> list[complex]:
    aside, below = reach + half.real, 1j * (reach + half.imag - 2)
    raised = aside - 2 - 1j * half.imag
    return [at + aside, at - aside, at + below, at + raised, at - raised.conjugate()]


def beside_edge(top: complex, bottom: complex, half: complex) -> list[complex]:
    """Outside the fork first, and as near to the edge as a level box can come."""
    way = bottom - top
    normal = 1j * way / (abs(way) or 1) * (1 if way.real < 0 else -1)
    clear = normal * (abs(normal.real) * half.real + abs(normal.imag) * half.imag + 2)
    return [top + share * way + side * clear for side in (1, -1) for share in (0.55, 0.7, 0.4)]


class FreeRoom:
    """What is left of a field, given as left, top, right and bottom, between lines and nodes."""

    def __init__(
        self,
        field: Sequence[float],
        lines: Sequence[tuple[complex, complex]],
        nodes: Sequence[complex],
        radius: float,
    ) -> None:
        self._field = field
        starts, ends = np.array(lines, complex).reshape(-1, 2).T
        self._middles, self._ways = (starts + ends) / 2, (ends - starts) / 2
        self._taken = np.array(nodes, complex)
        self._halves = np.full(len(nodes), radius * (1 + 1j))

    def take(self, spots: Sequence[complex], half: complex) -> complex | None:
        """Put a box at the first of `spots` that is free, and tell which that is."""
        left, top, right, bottom = self._field
        at, wide, high, ways = np.array(spots), half.real, half.imag, self._ways
        free = (left <= at.real - wide) & (at.real + wide <= right)
        free &= (top <= at.imag - high) & (at.imag + high <= bottom)
        free &= ~_overlap(at[:, None] - self._taken, self._halves + half).any(axis=1)
        # A line misses a box if their shadows are apart across, down, or square to the line.
        apart = at[:, None] - self._middles
        near = _overlap(apart, abs(ways.real) + 1j * abs(ways.imag) + half)
        across = abs((apart * ways.conj()).imag) < wide * abs(ways.imag) + high * abs(ways.real)
        free &= ~(near & across).any(axis=1)
        if not free.any():
            return None
        spot = complex(at[free.argmax()])
        self._taken, self._halves = np.append(self._taken, spot), np.append(self._halves, half)
        return spot


def _overlap(apart: np.ndarray, reach: np.ndarray) -> np.ndarray:
    return (abs(apart.real) < reach.real) & (abs(apart.imag) < reach.imag)
