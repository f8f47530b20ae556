"""Whether an event from a file fits the run before it, so that no view can trip over it."""

from __future__ import annotations

import numpy as np

from lopviz.polyhedra.batch import CutBatch, ShapedCuts
from lopviz.problem import Floats, Ints
from lopviz.trace.events import Component, Event, Round, Status
from lopviz.trace.trace import Trace
from lopviz.trace.work import Work


def check_event(trace: Trace, event: Event) -> None:
    """Raise ValueError, with a phrase that says why, unless `event` can follow on `trace`."""
    _require(trace.end is None, "it goes on after its end")
    n = trace.problem.n
    if isinstance(event, Round):
        _check_round(trace, event)
    elif isinstance(event, Component):
        _require(trace.component_index(0) == 0 or not len(trace), "a component is out of turn")
        _indices(event.tails, n, "a component's arcs")
        _indices(event.heads, n, "a component's arcs")
        _require(len(event.tails) == len(event.heads), "a component's arcs are incomplete")
    elif event.status is not Status.FAILED:
        _require(len(trace) > 0, "it has no rounds")
        last = trace.rounds[-1]
        closed = event.status is not Status.OPTIMAL or last.bound == last.best
        _require(closed, "it is called optimal although a gap remains")


def check_work(trace: Trace, work: Work) -> None:
    """Raise ValueError unless `work` can have been done on `trace`."""
    n = trace.problem.n
    _require(0 <= work.cursor < max(len(trace), 1), "the cursor is on no round")
    _require(work.node is None or 0 <= work.node < n, "the chosen node is out of range")
    if work.order is not None:
        _indices(work.order, n, "an ordering's nodes")
        _require(len(np.unique(work.order)) == len(work.order) == n, "an ordering is incomplete")
    for bands in work.bands:
        samples, nodes = bands.places.shape
        _indices(bands.places, nodes, "the places of a sample", width=nodes)
        _require((np.sort(bands.places) == np.arange(nodes)).all(), "a sample is no ordering")
        whole = bands.linearities.shape == (samples,) == (bands.noise.samples,)
        _require(whole and 0 <= bands.proved <= samples, "samples are missing")


def _check_round(trace: Trace, event: Round) -> None:
    n, values = trace.problem.n, event.values
    size = len(trace.components[-1].tails) if trace.components else n * (n - 1) // 2
    _require(
        values.size == size and values.bits.shape == ((size + 3) // 4,), "a point is misshapen"
    )
    _require(((values.unpack() >= 0) & (values.unpack() <= 1)).all(), "a point is outside the cube")
    _require(event.best <= event.bound, "a bound is below the best ordering")
    known = max(len(trace.tree), 1)
    _require(0 <= event.node < known, "a round is in an unknown tree node")
    _require(all(0 < node < known + len(event.children) for node in event.pruned), "a tree is torn")
    _indices(np.array([v for child in event.children for v in child.arc], int), n, "branches")
    if event.dropped is not None:
        _indices(event.dropped, trace.cuts.total(), "dropped rows")
    for fixing in event.fixings:
        _indices(fixing.arcs, n, "fixed pairs", width=2)
    for found in event.findings:
        for batch in found.added + found.passed_over:
            _check_batch(batch, n)
        for rejection in found.rejected:
            _indices(np.array(rejection.witness, int), n, "a refused cut's nodes")
    if (change := event.reordering) is not None:
        _indices(change.nodes, n, "an ordering's nodes")
        replaced = trace.order(len(trace))[max(change.start, 0) :][: len(change.nodes)]
        same = change.start >= 0 and np.array_equal(np.sort(replaced), np.sort(change.nodes))
        _require(same, "an ordering does not have each node once")


def _check_batch(batch: CutBatch, n: int) -> None:
    if isinstance(batch, ShapedCuts):
        _indices(batch.nodes, n, "a cut's nodes", width=len(batch.shape.roles))
        return
    ringed = np.array([v for ring in batch.rings for dicycle in ring for v in dicycle], int)
    for nodes in (batch.tails, batch.heads, ringed):
        _indices(nodes, n, "a cut's nodes")
    entries = len(batch.tails)
    _indices(batch.starts, entries + 1, "a cut's arcs")
    _numbers(batch.coefficients, entries)
    _numbers(batch.rhs, len(batch.starts) - 1)
    whole = batch.starts[0] == 0 and batch.starts[-1] == entries == len(batch.heads)
    _require(whole and (np.diff(batch.starts) >= 0).all(), "a cut's arcs are incomplete")
    _require(len(batch.rings) in (0, len(batch)), "a ladder's dicycles are incomplete")


def _indices(array: Ints, limit: int, what: str, width: int | None = None) -> None:
    shaped = array.dtype.kind == "i" and array.shape[1:] == (() if width is None else (width,))
    _require(shaped and ((array >= 0) & (array < limit)).all(), f"{what} are out of range")


def _numbers(array: Floats, length: int) -> None:
    _require(array.shape == (length,) and np.isfinite(array).all(), "a cut's numbers are unusable")


def _require(holds: object, phrase: str) -> None:
    if not holds:
        raise ValueError(phrase)
