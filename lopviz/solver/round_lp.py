"""The LP of any round of a run, rebuilt from its trace."""

from __future__ import annotations

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from lopviz.polyhedra.batch import CutBatch
from lopviz.polyhedra.cut import Cut
from lopviz.problem import Floats, Ints
from lopviz.separation.routine import Interrupted, Poll, never_stop
from lopviz.solver.fixing import Fixer, bounds
from lopviz.solver.formulation import Formulation, Plan
from lopviz.solver.ledger import Ledger
from lopviz.solver.lp import LinearProgram, WarmStart
from lopviz.solver.planning import plan_of
from lopviz.solver.rows import Rows
from lopviz.trace.events import Fixing
from lopviz.trace.trace import Trace

_plans: WeakKeyDictionary[Trace, Plan] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class RoundLP:
    """Maximise `constant` + part.costs · x within `rows` and the bounds: the user's own value."""

    part: Formulation
    constant: float
    batches: tuple[CutBatch, ...]  # the cuts that the rows are, in turn
    numbers: Ints  # of those cuts in the run
    rows: Rows
    fixings: tuple[Fixing, ...]
    lower: Floats
    upper: Floats

    def cut(self, row: int) -> Cut:
        for batch in self.batches:
            if row < len(batch):
                return batch[row]
            row -= len(batch)
        raise IndexError(row)

    def vector(self, trace: Trace, index: int) -> Floats:
        """The point of round `index`, in this LP's variables."""
        return trace.point(index).at(self.part.tails, self.part.heads)

    def program(self, poll: Poll, start: Floats | None = None) -> LinearProgram:
        """The LP, ready to be solved from the point `start`. The caller closes it."""
        program = LinearProgram(self.part.costs, poll)
        program.add(self.rows, self.numbers)
        program.set_bounds(self.lower, self.upper)
        if start is not None:
            program.go_on_from(WarmStart(start, np.empty(0, np.int64), np.empty(0)))
        return program


def round_lp(trace: Trace, index: int, poll: Poll = never_stop) -> RoundLP:
    """The LP of round `index`. After a last round that added cuts, `len(trace)` is the next LP."""
    known = min(index, len(trace) - 1)
    plan, which = _plan(trace), trace.component_index(index) or 0
    part = plan.parts[which]
    ledger = Ledger(trace.problem, plan, trace.order(known), rounding=False)
    ledger.turn_to(which)
    alive, rows = [], []
    for numbers, batch in trace.lp_rows(index):
        poll()
        alive.append((numbers, batch))
        rows.append(part.rows(batch))
    batches = tuple(batch for _, batch in alive)
    fixings = tuple(
        fixing
        for made_in, fixing in trace.fixings(trace.summaries[known].node, known)
        if made_in < index or fixing.before_lp
    )
    fixer = Fixer(part)
    for fixing in fixings:
        fixer.assign(fixer.permanent, fixing.arcs)
    return RoundLP(
        part,
        ledger.user_value(0),
        batches,
        np.concatenate([np.empty(0, np.int64), *(numbers for numbers, _ in alive)]),
        _joined(rows),
        fixings,
        *bounds(fixer.permanent),
    )


def _plan(trace: Trace) -> Plan:
    if (plan := _plans.get(trace)) is None:
        plan = _plans[trace] = plan_of(trace, trace.solver_options, None, _stop_at_once)
    return plan


def _stop_at_once() -> None:
    """A plan polls only while it improves its first ordering, which is not needed here."""
    raise Interrupted


def _joined(parts: list[Rows]) -> Rows:
    if len(parts) < 2:
        return parts[0] if parts else Rows.none()
    half = len(parts) // 2
    return _joined(parts[:half]).followed_by(_joined(parts[half:]))
