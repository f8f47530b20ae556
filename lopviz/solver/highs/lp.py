"""HiGHS's dual simplex method, warm from one LP to the next."""

from __future__ import annotations

from typing import Any, NamedTuple

import highspy
import numpy as np

from lopviz.problem import Flags, Floats, Ints
from lopviz.separation.routine import Poll
from lopviz.solver.highs.pool import leave_no_pool, run_alone
from lopviz.solver.rows import Rows

_Model = highspy.HighsModelStatus


class LPError(RuntimeError):
    """HiGHS refused a call, or could not solve an LP."""


class SimplexResult(NamedTuple):
    """Where the method ended. Short of `optimal`, x may break rows and bounds."""

    x: Floats
    multipliers: Floats
    optimal: bool
    pivots: int


class Infeasible(NamedTuple):
    """HiGHS's word that no x obeys the rows, and multipliers that should show it; 0 if none."""

    ray: Floats


def new_highs() -> Any:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    return highs


def check(status: Any, action: str) -> None:
    """HiGHS returns its errors and does not raise them."""
    if status == highspy.HighsStatus.kError:
        raise LPError(f"The LP solver could not {action}.")


class Simplex:
    """Maximises costs · x within the unit cube. One thread owns the object."""

    def __init__(self, costs: Floats, poll: Poll) -> None:
        self._costs, self._poll = costs, poll
        self._raised: BaseException | None = None
        # HiGHS gets a variable only once a row has it; the others sit at their better bound.
        self._loaded: Ints = np.empty(0, np.intp)
        self._slot = np.full(len(costs), -1, np.int32)
        self._lower, self._upper = np.zeros(len(costs)), np.ones(len(costs))
        self._highs = new_highs()
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("simplex_scale_strategy", 0)
        self._highs.setCallback(self._on_pivot, None)
        self._highs.startCallback(highspy.cb.HighsCallbackType.kCallbackSimplexInterrupt)

    def close(self) -> None:
        """Free HiGHS: the callback makes a cycle that Python's collector cannot see."""
        del self._highs
        leave_no_pool()

    def add(self, rows: Rows) -> None:
        self._load(rows.columns)
        starts, slots = rows.starts[:-1].astype(np.int32), self._slot[rows.columns]
        no_lower = np.full(len(rows), -np.inf)
        status = self._highs.addRows(
            len(rows), no_lower, rows.upper, len(slots), starts, slots, rows.values
        )
        check(status, "add rows")

    def _load(self, columns: Ints) -> None:
        wanted = np.zeros(len(self._costs), bool)
        wanted[columns] = True
        new = np.flatnonzero(wanted & (self._slot < 0))
        if len(new):
            self._slot[new] = np.arange(len(self._loaded), len(self._loaded) + len(new))
            self._loaded = np.concatenate([self._loaded, new])
            costs = -self._costs[new]  # HiGHS stops at a bound only when minimising
            none = np.empty(0, np.int32)
            status = self._highs.addCols(
                len(new), costs, self._lower[new], self._upper[new], 0, none, none, np.empty(0)
            )
            check(status, "add variables")

    def set_costs(self, costs: Floats) -> None:
        self._costs = costs
        slots = np.arange(len(self._loaded), dtype=np.int32)
        check(self._highs.changeColsCost(len(slots), slots, -costs[self._loaded]), "change costs")

    def drop(self, rows: Flags) -> None:
        """The basis survives if the rows are slack."""
        if len(indices := np.flatnonzero(rows).astype(np.int32)):
            check(self._highs.deleteRows(len(indices), indices), "delete rows")

    def solve(self, lower: Floats, upper: Floats, cutoff: float) -> SimplexResult | Infeasible:
        """Stop early near a value of `cutoff`."""
        self._set_bounds(lower, upper)
        x = np.where(self._costs > 0, upper, lower)
        if not len(self._loaded):
            return SimplexResult(x, np.zeros(self._highs.getNumRow()), True, 0)
        outside = float(self._costs @ np.where(self._slot < 0, x, 0))
        self._highs.setOptionValue("objective_bound", float(outside - cutoff))
        status = self._run()
        if status == _Model.kInfeasible:
            _, has_ray, ray = self._highs.getDualRay()
            return Infeasible(np.maximum(-ray, 0) if has_ray else np.zeros(self._highs.getNumRow()))
        found = self._highs.getSolution()
        x[self._loaded] = found.col_value
        multipliers = np.maximum(-np.array(found.row_dual), 0)
        spent = self._highs.getInfoValue("simplex_iteration_count")[1]
        return SimplexResult(x, multipliers, status == _Model.kOptimal, spent)

    def forget_basis(self) -> None:
        """The next LP is solved from the start, which may get round numerical trouble."""
        self._highs.clearSolver()

    def _set_bounds(self, lower: Floats, upper: Floats) -> None:
        changed = ((lower != self._lower) | (upper != self._upper))[self._loaded]
        self._lower[:], self._upper[:] = lower, upper
        if len(slots := np.flatnonzero(changed).astype(np.int32)):
            columns = self._loaded[slots]
            status = self._highs.changeColsBounds(len(slots), slots, lower[columns], upper[columns])
            check(status, "fix variables")

    def _run(self) -> Any:
        ends = (_Model.kOptimal, _Model.kInfeasible, _Model.kObjectiveBound)
        for _ in range(2):
            run_alone(self._highs)
            if self._raised is not None:
                raised, self._raised = self._raised, None
                raise raised
            status = self._highs.getModelStatus()
            if status in ends:
                return status
            self.forget_basis()
        raise LPError(f"The LP solver ended with “{self._highs.modelStatusToString(status)}”.")

    def _on_pivot(self, _kind: int, _text: str, _out: Any, reply: Any, _data: Any) -> None:
        try:
            self._poll()
        except BaseException as raised:  # it must not unwind through HiGHS
            self._raised = raised
        reply.user_interrupt = self._raised is not None  # the flag sticks, so always set it
