"""Problems and events as records. The keys here are the saved-run format: they never change."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from lopviz.notes import Note
from lopviz.polyhedra.batch import CutBatch, ListedCuts, ShapedCuts
from lopviz.polyhedra.cut import Cut
from lopviz.polyhedra.shapes import shape_named
from lopviz.problem import Arcs, Floats, Problem
from lopviz.question import Derived, PartialTable, Question
from lopviz.separation.routine import Findings, Rejection
from lopviz.source import Source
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

Record = dict[str, Any]


def encode_problem(problem: Problem) -> Record:
    record: Record = {
        "labels": problem.labels,
        "name": problem.name,
        "codes": problem.codes,
        "output": None if problem.output is None else np.asarray(problem.output),
        "notes": [note.to_json() for note in problem.typed_notes],
        "question": problem.question,
        "source": problem.source.to_json(),
        **_encode_weights(problem.weights),
    }
    if isinstance(problem, Derived):
        record |= {"table": encode_problem(problem.table), "asked": problem.asked.to_json()}
        if problem.flows is not problem.weights:
            record["flows"] = None if problem.flows is None else _encode_weights(problem.flows)
    elif isinstance(problem, PartialTable):
        record["lacks"] = [problem.left_out, problem.least_flow, problem.least_coefficient]
    return record


def decode_problem(record: Record) -> Problem:
    labels = tuple(map(str, record["labels"]))
    details: Record = {
        "labels": labels,
        "weights": _decode_weights(record, labels),
        "name": str(record["name"]),
        "codes": None if record["codes"] is None else tuple(map(str, record["codes"])),
        "output": None if record["output"] is None else record["output"].astype(float).ravel(),
        "notes": tuple(map(Note.from_json, record["notes"])),
        "question": str(record["question"]),
        "source": Source.from_json(record.get("source", {})),
    }
    if "lacks" in record:
        left_out, flow, coefficient = record["lacks"]
        least: Record = {"least_flow": _finite(flow), "least_coefficient": _finite(coefficient)}
        return PartialTable(**details, left_out=tuple(map(str, left_out)), **least)
    if "table" not in record:
        return Problem(**details)
    flows = details["weights"]
    if "flows" in record:
        flows = None if record["flows"] is None else _decode_weights(record["flows"], labels)
    table, asked = decode_problem(record["table"]), Question(**record["asked"])
    return Derived(**details, table=table, asked=asked, flows=flows)


def _encode_weights(weights: Floats | Arcs) -> Record:
    if isinstance(weights, Arcs):
        return {"tails": weights.tails, "heads": weights.heads, "weights": weights.weights}
    return {"matrix": weights}


def _decode_weights(record: Record, labels: tuple[str, ...]) -> Floats | Arcs:
    if "matrix" in record:
        return Problem.from_matrix(record["matrix"], labels).weights
    return Problem.from_arcs(labels, record["tails"], record["heads"], record["weights"]).weights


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
    }


def decode_event(record: Record) -> Event:
    if record["event"] == "component":
        return Component(record["tails"], record["heads"], int(record["of"]))
    if record["event"] == "end":
        return End(Status(record["status"]), _finite(record["seconds"]), str(record["message"]))
    size, bits, fractions = record["point"]
    change = record["reordering"]
    return Round(
        node=int(record["node"]),
        outcome=Outcome(record["outcome"]),
        values=PackedValues(int(size), bits, fractions),
        lp_value=None if record["lp_value"] is None else _finite(record["lp_value"]),
        node_bound=_finite(record["node_bound"]),
        bound=_finite(record["bound"]),
        best=_finite(record["best"]),
        rows=int(record["rows"]),
        seconds=_finite(record["seconds"]),
        findings=tuple(map(_decode_findings, record["findings"])),
        dropped=record["dropped"],
        reordering=None if change is None else Reordering(int(change[0]), change[1]),
        fixings=tuple(
            Fixing(arcs, Reason(reason), bool(permanent), bool(before_lp))
            for arcs, reason, permanent, before_lp in record["fixings"]
        ),
        children=tuple(
            Child(int(node), (int(tail), int(head)), _finite(bound))
            for node, (tail, head), bound in record["children"]
        ),
        pruned=tuple(map(int, record["pruned"])),
        estimated=bool(record["estimated"]),
        by_hand=bool(record["by_hand"]),
    )


def _finite(value: float) -> float:
    if not math.isfinite(value):
        raise ValueError("a value is not finite")
    return float(value)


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
        _finite(record.get("seconds", 0.0)),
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
