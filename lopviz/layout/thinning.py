"""Series with more rounds than a picture has pixels, made short without losing what matters."""

from __future__ import annotations

import numpy as np

from lopviz.problem import Floats, Ints


def peaks(values: Floats, stretches: int) -> Ints:
    """The indices that keep a long series' look: its ends, and each stretch's lowest and highest.

    >>> peaks(np.array([3, 9, 4, 1, 5, 5, 8, 5.0]), 2).tolist()
    [0, 1, 3, 4, 6, 7]
    """
    size = max(1, len(values) // stretches)
    parts = np.pad(values, (0, -len(values) % size), mode="edge").reshape(-1, size)
    starts = np.arange(0, len(values), size)
    return np.unique([0, len(values) - 1, *starts + parts.argmin(1), *starts + parts.argmax(1)])


def telling_kinds(kinds: Ints, stretches: int) -> Ints:
    """A kind for each stretch: its first, unless it has a rare one, which is worth finding.

    Kind 0 is never rare.

    >>> telling_kinds(np.array([1] * 13 + [2] + [1] * 6 + [0] + [1] * 39), 6).tolist()
    [1, 2, 0, 1, 1, 1]
    """
    shown = kinds[np.arange(stretches) * len(kinds) // stretches]
    rare = np.flatnonzero((np.bincount(kinds) < stretches / 5)[kinds] & (kinds > 0))
    shown[rare * stretches // len(kinds)] = kinds[rare]
    return shown
