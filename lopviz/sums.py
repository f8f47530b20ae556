"""Adding figures up as the decimals that they were written as."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

_MOST_MULTIPLES = 1e15  # of the last decimal place, up to which floats add and tell them exactly
_MOST_PLACES = 22  # 10 to a higher power is no float
_SAMPLE = 64  # figures on which a number of places is tried first


def decimal_sums(
    slots: NDArray[np.integer[Any]], figures: NDArray[np.floating[Any]], size: int
) -> NDArray[np.float64]:
    """For each of `size` slots, the sum of its figures, as `np.bincount` gives it.

    But cents add up to cents, so that the sums keep the unit on which "optimal" rests. Figures with
    too many digits for that are added as floats.

    >>> decimal_sums(np.array([0, 0, 1]), np.array([0.1, 0.2, 0.7]), 3).tolist()
    [0.3, 0.7, 0.0]
    """
    sums = np.bincount(slots, figures, size).astype(np.float64)
    shared = np.bincount(slots, minlength=size)[slots] > 1
    slots, figures = slots[shared], figures[shared]
    largest = np.bincount(slots, np.abs(figures)).max(initial=0)
    for places in range(_MOST_PLACES + 1):
        power = 10.0**places
        if not largest < _MOST_MULTIPLES / power:
            break
        if all(
            (np.rint(some * power) / power == some).all() for some in (figures[:_SAMPLE], figures)
        ):
            sums[slots] = np.bincount(slots, np.rint(figures * power))[slots] / power
            break
    return sums
