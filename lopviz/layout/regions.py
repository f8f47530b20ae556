"""Convex regions of a picture, and room for labels among them. Places are complex numbers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from lopviz.layout.geometry import Course
from lopviz.problem import Flags

Box = tuple[complex, complex]  # its middle, and half its width and height


def clipped(polygon: Course, at: complex, inwards: complex) -> list[complex]:
    """The part of a convex polygon that lies in the direction `inwards` of a line through `at`.

    >>> clipped([0, 4, 4 + 4j], 2, -1)
    [0, 2.0, (2+2j)]
    """
    kept = []
    for start, end in pairwise([*polygon, *polygon[:1]]):
        here, there = ((place - at) / inwards for place in (start, end))
        if here.real >= 0:
            kept.append(start)
        if here.real * there.real < 0:
            kept.append(start + (end - start) * here.real / (here.real - there.real))
    return kept


def area(polygon: Course) -> float:
    sides = pairwise([*polygon, *polygon[:1]])
    return abs(sum((start.conjugate() * end).imag for start, end in sides)) / 2


def holds(polygon: Course, places: ArrayLike) -> Flags:
    """Which places lie in a convex polygon."""
    spots = np.asarray(places)
    if len(polygon) < 3:
        return np.zeros(spots.shape, bool)
    ring = np.array([*polygon, polygon[0]])
    turns = ((spots[..., None] - ring[:-1]) * np.conj(ring[1:] - ring[:-1])).imag
    return np.asarray((turns.min(axis=-1) >= 0) | (turns.max(axis=-1) <= 0))


def hatching(polygon: Course, pitch: float) -> list[tuple[complex, complex]]:
    """Lines across a convex polygon that rise to the right, `pitch` apart along the x axis."""
    ends: dict[int, list[complex]] = {}
    for start, end in pairwise([*polygon, *polygon[:1]]):
        here, there = ((place.real + place.imag) / pitch for place in (start, end))
        for line in range(math.ceil(min(here, there)), math.ceil(max(here, there))):
            ends.setdefault(line, []).append(start + (end - start) * (line - here) / (there - here))
    return [(found[0], found[-1]) for found in ends.values()]


class LabelRoom:
    """Finds places for labels within a box, clear of each other, of dots and of lines."""

    def __init__(self, low: complex, high: complex) -> None:
        self._low, self._high = low, high
        self._boxes: list[Box] = []
        self._marks = np.empty(0, complex)
        self._weights = np.empty(0)

    def avoid_box(self, middle: complex, half: complex) -> None:
        self._boxes.append((middle, half))

    def avoid_line(self, course: Course, weight: float = 1) -> None:
        marks: list[complex] = []
        for start, end in pairwise(course):
            steps = int(abs(end - start) / 4) + 1
            marks += [start + (end - start) * k / steps for k in range(steps + 1)]
        self._marks = np.append(self._marks, marks)
        self._weights = np.append(self._weights, np.full(len(marks), weight))

    def beside(
        self, at: complex, halves: Sequence[complex], sides: Sequence[complex]
    ) -> tuple[int, complex]:
        """Place a label next to a dot, on the earliest of `sides` that is free.

        The label has several forms, with these half sizes. Returns the form, and its middle.
        """
        trials = []
        for form, half in enumerate(halves):
            wished = np.array(
                [
                    at + complex(side.real * (half.real + gap), side.imag * (half.imag + gap - 1))
                    for gap in (9, 20, 34)
                    for side in sides
                ]
            )
            spots = self._inside(wished, half)
            far = np.repeat([0, 6, 14], len(sides)) + np.tile(np.arange(len(sides)), 3) / 2
            costs = self._costs(spots, half) + far + 0.05 * abs(spots - wished) + form
            trials.append((costs.min(), form, complex(spots[costs.argmin()])))
        _, form, middle = min(trials)
        self.avoid_box(middle, halves[form])
        return form, middle

    def within(self, polygon: Course, half: complex) -> complex | None:
        """Place a label in a convex polygon, low and in its middle; None if there is no room."""
        if len(polygon) < 3:
            return None
        xs, ys = np.real(polygon), np.imag(polygon)
        if np.ptp(xs) < 2 * half.real or np.ptp(ys) < 2 * half.imag:
            return None
        spots = (
            np.linspace(xs.min(), xs.max(), 21)[:, None] + 1j * np.linspace(ys.min(), ys.max(), 21)
        ).ravel()
        for corner in (half, -half, half.conjugate(), -half.conjugate()):
            spots = spots[holds(polygon, spots + corner)]
        if not len(spots):
            return None
        spots = spots[self._costs(spots, half) == 0]
        if not len(spots):
            return None
        wish = complex(spots.real.mean(), 0.25 * spots.imag.mean() + 0.75 * spots.imag.max())
        self.avoid_box(middle := complex(spots[abs(spots - wish).argmin()]), half)
        return middle

    def _inside(self, spots: np.ndarray, half: complex) -> np.ndarray:
        low, high = self._low + half, self._high - half
        return spots.real.clip(low.real, high.real) + 1j * spots.imag.clip(low.imag, high.imag)

    def _costs(self, spots: np.ndarray, half: complex) -> np.ndarray:
        xs, ys = spots.real[:, None], spots.imag[:, None]
        marks, (across, down) = self._marks, (half.real + 2, half.imag + 2)
        near = (marks.real > xs.min() - across) & (marks.real < xs.max() + across)
        near &= (marks.imag > ys.min() - down) & (marks.imag < ys.max() + down)
        crossed = (abs(xs - marks.real[near]) < across) & (abs(ys - marks.imag[near]) < down)
        costs = crossed @ self._weights[near]
        if self._boxes:
            middles, reach = np.array(self._boxes, complex).T + np.array([[0], [half]])
            hit = (abs(xs - middles.real) < reach.real) & (abs(ys - middles.imag) < reach.imag)
            costs += 100 * hit.sum(axis=1)
        return costs
