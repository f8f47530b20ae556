"""A small 0-1 program for HiGHS's own branch and bound, to which rows can be added."""

from __future__ import annotations

from typing import Any

import highspy
import numpy as np

from lopviz.problem import Floats, Ints
from lopviz.separation.routine import Poll
from lopviz.solver.highs.lp import LPError, check, new_highs
from lopviz.solver.highs.pool import leave_no_pool, run_alone

_Callback = highspy.cb.HighsCallbackType


class BinaryProgram:
    """Minimise costs · x over x in {0, 1}, with no gap. One thread owns the object."""

    def __init__(self, costs: Floats, poll: Poll) -> None:
        self._poll = poll
        self._raised: BaseException | None = None
        self._highs = highs = new_highs()
        size, none = len(costs), np.empty(0, np.int32)
        self._all = np.arange(size, dtype=np.int32)
        status = highs.addCols(size, costs, np.zeros(size), np.ones(size), 0, none, none, [])
        check(status, "add variables")
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setCallback(self._on_step, None)
        for kind in (_Callback.kCallbackSimplexInterrupt, _Callback.kCallbackMipInterrupt):
            highs.startCallback(kind)

    def close(self) -> None:
        """Free HiGHS: the callback makes a cycle that Python's collector cannot see."""
        self._highs.setCallback(None, None)
        leave_no_pool()

    def add(self, columns: Ints, values: Floats, upper: Floats) -> None:
        """A row Σ values[k] · x[columns[k]] ≤ upper[k] for each k; values of 0 are skipped."""
        used = values != 0
        lengths = used.sum(axis=1)
        starts = (np.cumsum(lengths) - lengths).astype(np.int32)
        lower, slots = np.full(len(upper), -np.inf), columns[used].astype(np.int32)
        status = self._highs.addRows(
            len(upper), lower, upper, len(slots), starts, slots, values[used].astype(float)
        )
        check(status, "add rows")

    def solve(self, integral: bool) -> tuple[Floats, float]:
        """The best x and its cost; of the LP relaxation unless `integral`."""
        highs = self._highs
        kinds = np.full(len(self._all), int(integral), np.uint8)
        check(highs.changeColsIntegrality(len(kinds), self._all, kinds), "make variables integral")
        run_alone(highs)
        if self._raised is not None:
            raise self._raised
        if (status := highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
            raise LPError(f"The MIP solver ended with “{highs.modelStatusToString(status)}”.")
        return np.array(highs.getSolution().col_value), float(highs.getObjectiveValue())

    def _on_step(self, _kind: int, _text: str, _out: Any, reply: Any, _data: Any) -> None:
        try:
            self._poll()
        except BaseException as raised:  # it must not unwind through HiGHS
            self._raised = raised
        reply.user_interrupt = self._raised is not None
