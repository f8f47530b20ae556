"""Events as records. The keys here are the saved-run format: they never change."""

from __future__ import annotations

from lopviz.polyhedra.batch import CutBatch, ListedCuts, ShapedCuts
from lopviz.polyhedra.cut import Cut
from lopviz.polyhedra.shapes import shape_named
from lopviz.separation.routine import Findings, Rejection
from lopviz.trace.events import (
    Child,
    Component,
    End,
    Event,
    Fixing,
    Outcome,
    PackedValues,
    Reason,
    Reordering,
    Round,
    Status,
)
from lopviz.trace.record import Record, finite


def encode_event(event: Event) -> Record:
    if isinstance(event, Component):
        return {"event": "component", "tails": event.tails, "heads": event.heads, "of": event.of}
    if isinstance(event, End):
        ending = {"status": event.status, "seconds": event.seconds, "message": event.message}
        return {"event": "end", **ending}
    change = event.reordering
    return {
        "event": "round",
        "node": event.node,
        "outcome": event.outcome,
        "point": [event.values.size, event.values.bits, event.values.fractions],
        "lp_value": event.lp_value,
        "node_bound": event.node_bound,
        "bound": event.bound,
        "best": event.best,
        "rows": event.rows,
        "seconds": event.seconds,
        "findings": [_encode_findings(found) for found in event.findings],
        "dropped": event.dropped,
        "reordering": change and [change.start, change.nodes],
        "fixings": [[f.arcs, f.reason, f.permanent, f.before_lp] for f in event.fixings],
        "children": [[child.node, child.arc, child.bound] for child in event.children],
        "pruned": event.pruned,
        "estimated": event.estimated,
        "by_hand": event.by_hand,
        "strongest": event.strongest,
    }


def decode_event(record: Record) -> Event:
    if record["event"] == "component":
        return Component(record["tails"], record["heads"], int(record["of"]))
    if record["event"] == "end":
        return End(Status(record["status"]), finite(record["seconds"]), str(record["message"]))
    size, bits, fractions = record["point"]
    change = record["reordering"]
    return Round(
        node=int(record["node"]),
        outcome=Outcome(record["outcome"]),
        values=PackedValues(int(size), bits, fractions),
        lp_value=None if record["lp_value"] is None else finite(record["lp_value"]),
        node_bound=finite(record["node_bound"]),
        bound=finite(record["bound"]),
        best=finite(record["best"]),
        rows=int(record["rows"]),
        seconds=finite(record["seconds"]),
        findings=tuple(map(_decode_findings, record["findings"])),
        dropped=record["dropped"],
        reordering=None if change is None else Reordering(int(change[0]), change[1]),
        fixings=tuple(
            Fixing(arcs, Reason(reason), bool(permanent), bool(before_lp))
            for arcs, reason, permanent, before_lp in record["fixings"]
        ),
        children=tuple(
            Child(int(node), (int(tail), int(head)), finite(bound))
            for node, (tail, head), bound in record["children"]
        ),
        pruned=tuple(map(int, record["pruned"])),
        estimated=bool(record["estimated"]),
        by_hand=bool(record["by_hand"]),
        strongest=None if record.get("strongest") is None else int(record["strongest"]),
    )


def _encode_findings(found: Findings) -> Record:
    return {
        "routine": found.routine,
        "added": [_encode_batch(batch) for batch in found.added],
        "passed_over": [_encode_batch(batch) for batch in found.passed_over],
        "violated": found.violated,
        "seconds": found.seconds,
        "rejected": [
            [_encode_batch(ListedCuts.of(r.cut.family, [r.cut])), r.reason, r.witness]
            for r in found.rejected
        ],
    }


def _decode_findings(record: Record) -> Findings:
    def rejection(batch: Record, reason: str, witness: list[int]) -> Rejection:
        cut: Cut = _decode_batch(batch)[0]
        return Rejection(cut, str(reason), tuple(map(int, witness)))

    return Findings(
        str(record["routine"]),
        tuple(map(_decode_batch, record["added"])),
        tuple(map(_decode_batch, record["passed_over"])),
        int(record["violated"]),
        tuple(rejection(*entry) for entry in record["rejected"]),
        finite(record.get("seconds", 0.0)),
    )


def _encode_batch(batch: CutBatch) -> Record:
    if isinstance(batch, ShapedCuts):
        return {"shape": batch.shape.name, "nodes": batch.nodes}
    arrays = [batch.starts, batch.tails, batch.heads, batch.coefficients, batch.rhs]
    return {"family": batch.family, "cuts": arrays, "rings": batch.rings}


def _decode_batch(record: Record) -> CutBatch:
    if "shape" in record:
        return ShapedCuts(shape_named(record["shape"]), record["nodes"])
    starts, tails, heads, coefficients, rhs = record["cuts"]
    rings = tuple(tuple(tuple(map(int, dicycle)) for dicycle in ring) for ring in record["rings"])
    return ListedCuts(str(record["family"]), starts, tails, heads, coefficients, rhs, rings)
