"""Plane geometry for drawings. A place is a complex number, x + yj, and y grows downwards."""

from __future__ import annotations

import cmath
from collections.abc import Sequence
from itertools import pairwise

Course = Sequence[complex]  # the places that a line passes through, from its start to its end


def distance(spot: complex, start: complex, end: complex) -> float:
    """Measure from a place to a segment."""
    share = ((spot - start) / (end - start)).real if end != start else 0
    return abs(spot - start - min(1, max(0, share)) * (end - start))


def circle(n: int, radius: float = 0.5, turn: float = 0) -> tuple[complex, ...]:
    """Give places round the unit square's middle, clockwise from `turn` steps past the top."""
    return tuple(0.5 + 0.5j - 1j * cmath.rect(radius, cmath.tau * (k + turn) / n) for k in range(n))


def direction(way: complex) -> complex:
    return way / (abs(way) or 1)


def bowed(start: complex, end: complex, bend: float) -> complex:
    """Find the middle of a bow that swings to its left by `bend` times its length."""
    return start + (end - start) * (0.5 - 1j * bend)


def arch(start: complex, end: complex, rise: complex) -> Course:
    """Give the course of a round arch whose top lies `rise` from the middle of its feet."""
    return [
        start + (end - start) * t * (0.5 + 1.5 * t - t * t) + 4 * rise * t * (1 - t)
        for t in (0, 0.14, 0.32, 0.5, 0.68, 0.86, 1)
    ]


def rim(middle: complex, half: complex, towards: complex) -> complex:
    """Find where a line leaves a disc or pill whose corner lies `half` from its middle."""
    way, power = towards - middle, 2 if half.real < 1.2 * half.imag else 3
    far = (abs(way.real / half.real) ** power + abs(way.imag / half.imag) ** power) ** (1 / power)
    return middle + way / max(far, 1)


def spline(course: Course) -> list[tuple[complex, complex, complex, complex]]:
    """Give the cubic Bézier pieces of a smooth curve through three or more places."""
    handles = []
    for before, at, after in zip(course, course[1:], course[2:], strict=False):
        reach = direction(after - before) * 0.42 * min(abs(at - before), abs(after - at))
        handles += [at - reach, at + reach]
    handles = [(course[0] + handles[0]) / 2, *handles, (course[-1] + handles[-1]) / 2]
    return list(zip(course, handles[::2], handles[1::2], course[1:], strict=False))


def along(course: Course, share: float) -> complex:
    """Find the place `share` of the way along the curve through `course`."""
    if len(course) == 2:
        return course[0] + share * (course[1] - course[0])
    piece = min(int(share * (len(course) - 1)), len(course) - 2)
    t, (a, b, c, d) = share * (len(course) - 1) - piece, spline(course)[piece]
    return (1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d


def segments(course: Course) -> list[tuple[complex, complex]]:
    """Give straight pieces that follow the curve through `course` closely."""
    if len(course) == 3:  # a bow; the places of a longer course lie close enough together
        course = [along(course, k / 4) for k in range(5)]
    return list(pairwise(course))
