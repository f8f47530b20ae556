"""Equal circles in a ring that fills a box."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

_LARGEST = 48.0


@lru_cache(maxsize=16)
def ring_places(
    k: int, width: float, height: float, link: float = 0.55
) -> tuple[tuple[complex, ...], float]:
    """The middles of `k` circles, clockwise from the top, and their radius.

    They are as large as they can be with `link` radii between neighbours.
    """
    around = _evenly_on_ellipse(k, min(max(width / max(height, 1), 0.6), 1.7))
    xs, ys = ((part - part.min()) / np.ptp(part) - 0.5 for part in (around.real, around.imag))
    radius = min(_LARGEST, width / 4, height / 4)
    while True:
        down = min(height, 1.1 * width) - 2 * radius - 4
        across = min(width - 2 * radius - 4, 2.1 * down)
        places = complex(width, height) / 2 + xs * across + 1j * ys * down
        if radius <= 2 or np.abs(places - np.roll(places, 1)).min() >= (2 + link) * radius:
            return tuple(places.tolist()), radius
        radius *= 0.97


def _evenly_on_ellipse(k: int, stretch: float) -> np.ndarray:
    turns = np.linspace(0, 2 * np.pi, 361)
    rim = stretch * np.sin(turns) - 1j * np.cos(turns)
    way = np.append(0, np.abs(np.diff(rim)).cumsum())
    return np.interp(np.arange(k) / k * way[-1], way, rim)
