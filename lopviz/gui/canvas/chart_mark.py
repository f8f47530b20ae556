"""One mark of a chart, such as a curve or a set of bars, in data coordinates."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtGui import QBrush, QColor, QPen

from lopviz.problem import Floats


class Mark(NamedTuple):
    xs: Floats  # a row for each piece, such as one line or one bar
    ys: Floats
    stroke: QPen
    fill: QBrush
    radius: float  # of dots; 0 for all else
    keys: Sequence[int]
    boxes: bool = False  # each piece is a rectangle, given by two opposite corners

    @classmethod
    def of(
        cls,
        xs: ArrayLike,
        ys: ArrayLike,
        stroke: QPen,
        fill: QColor | QBrush | None,
        radius: float = 0,
        keys: Sequence[int] = (),
    ) -> Mark:
        across, up = np.array(xs, float, ndmin=2), np.array(ys, float, ndmin=2)
        if across.shape != up.shape:
            across, up = across + np.zeros_like(up), up + np.zeros_like(across)
        return cls(across, up, stroke, QBrush() if fill is None else QBrush(fill), radius, keys)


def pieces(*corners: ArrayLike) -> Floats:
    """One row for each piece, from one array or number for each of its corners."""
    rows = np.empty((np.broadcast(*corners).size, len(corners)))
    for k, corner in enumerate(corners):
        rows[:, k] = corner
    return rows
