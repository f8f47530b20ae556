"""Cheap steps towards an LP's solution, from any start.

This is the primal-dual hybrid gradient method (Chambolle and Pock) with diagonal step sizes, and
with the reflection and Halpern anchoring of Lu and Yang. A step is two sparse products. Nothing
rests on how near it gets: any multipliers give a true bound.

The steps work on the *change* from the start, in single precision. Their rounding errors are then a
share of that change, so they shrink as it does, and repeated calls reach double precision.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from lopviz.problem import Floats
from lopviz.separation.routine import Poll
from lopviz.solver.rows import Rows

Product = Callable[[Floats], Floats]
_HEAD_START = 20  # Halpern's pull is 1 / (step + this); a warm start does best with a weak one
_POLL_EVERY = 500_000  # entries of rows, over all steps
_FEW_ROWS = 600  # on fewer, numpy is quicker than SciPy
_WORTH_SCIPY = 20_000_000  # as many of them take about as long as loading SciPy


class FirstOrder:
    """Takes the steps for one LP, and counts them."""

    def __init__(self, poll: Poll) -> None:
        self.work = 0  # steps × entries of rows
        self._poll = poll

    def approach(
        self,
        reduced: Floats,
        rows: Rows,
        reach: tuple[Floats, Floats],
        multipliers: Floats,
        paces: Floats,
        steps: int,
    ) -> tuple[Floats, Floats]:
        """A change of the point within `reach`, and better multipliers.

        All is seen from the start: `reduced` are its reduced costs, and `rows.upper` its slacks.
        Every variable is in a row. `paces` are the multipliers' steps.
        """
        size, movable = len(reduced), reach[0] < reach[1]
        values, entry_paces = rows.values * movable[rows.columns], paces[rows.owners]
        weights = np.abs(values)
        # With these steps for the variables, the method converges whatever the paces.
        loads = weights * entry_paces * rows.row_sums(weights)[rows.owners]
        crowding = np.bincount(rows.columns, loads, size)
        strides = np.divide(1, crowding, out=np.zeros(size), where=crowding > 0)
        self.work += steps * len(values)
        push, pull = self._products(
            rows, size, values * entry_paces, -values * strides[rows.columns]
        )
        gain, allowance, lowest, highest, floor = (
            each.astype(np.float32)
            for each in (strides * reduced, paces * rows.upper, *reach, -multipliers)
        )

        state = np.zeros(size + len(rows), np.float32)
        x, y = next_x, next_y = state[:size], state[size:]
        between_polls = 1 + _POLL_EVERY // len(values)
        for step, pull_back in enumerate(1 - 1 / (np.arange(steps, dtype="f") + _HEAD_START)):
            if step % between_polls == 0:
                self._poll()
            next_x = pull(y)
            next_x += gain
            next_x += x
            np.minimum(np.maximum(next_x, lowest, out=next_x), highest, out=next_x)
            np.subtract(next_x, x, x)
            x += next_x
            next_y = push(x)
            next_y -= allowance
            next_y += y
            np.maximum(next_y, floor, out=next_y)
            np.subtract(next_y, y, y)
            y += next_y
            state *= pull_back
        change = np.where(next_x <= lowest, reach[0], np.where(next_x >= highest, reach[1], next_x))
        return change, np.where(next_y <= floor, 0, np.maximum(multipliers + next_y, 0))

    def _products(
        self, rows: Rows, size: int, left: Floats, right: Floats
    ) -> tuple[Product, Product]:
        """x ↦ Ax and y ↦ Aᵀy, where A has the entries `left` and `right`."""
        left, right = left.astype(np.float32), right.astype(np.float32)
        small = self.work < _WORTH_SCIPY or len(rows) < _FEW_ROWS
        if small and (np.diff(rows.starts) == 3).all():
            columns = rows.columns.reshape(-1, 3).T.copy()
            flat, left, right = columns.ravel(), *(a.reshape(-1, 3).T.copy() for a in (left, right))
            return (
                lambda x: np.add.reduce(x.take(columns) * left),
                lambda y: np.bincount(flat, (right * y).ravel(), size).astype(np.float32),
            )
        from scipy.sparse import csc_array, csr_array

        pattern = rows.columns.astype(np.int32), rows.starts.astype(np.int32)
        push = csr_array((left, *pattern), (len(rows), size))
        return push.__matmul__, csc_array((right, *pattern), (size, len(rows))).__matmul__
