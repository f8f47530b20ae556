"""A problem, and the work done on it, as records. The keys here never change."""

from __future__ import annotations

from dataclasses import asdict

import numpy as np

from lopviz.bands import Bands, Noise
from lopviz.notes import Note
from lopviz.problem import MAX_READ_SECTORS, Arcs, Floats, Level, Problem
from lopviz.question import Derived, PartialTable, Question
from lopviz.source import Source
from lopviz.trace.figure_options import FigureOptions
from lopviz.trace.record import Record, finite
from lopviz.trace.work import CommonGroups, Work


def encode_problem(problem: Problem) -> Record:
    record: Record = {
        "labels": problem.labels,
        "name": problem.name,
        "codes": problem.codes,
        "output": None if problem.output is None else np.asarray(problem.output),
        "notes": [note.to_json() for note in problem.typed_notes],
        "question": problem.question,
        "source": problem.source.to_json(),
        "levels": problem.levels,
        **_encode_weights(problem.weights),
    }
    if isinstance(problem, Derived):
        record |= {"table": encode_problem(problem.table), "asked": problem.asked.to_json()}
        record["set_aside"] = problem.set_aside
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
        "levels": tuple(Level(*map(str, each)) for each in record.get("levels") or ()) or None,
    }
    if "lacks" in record:
        left_out, flow, coefficient = record["lacks"]
        least: Record = {"least_flow": finite(flow), "least_coefficient": finite(coefficient)}
        return PartialTable(**details, left_out=tuple(map(str, left_out)), **least)
    if "table" not in record:
        return Problem(**details)
    flows = details["weights"]
    if "flows" in record:
        flows = None if record["flows"] is None else _decode_weights(record["flows"], labels)
    table, asked = decode_problem(record["table"]), Question(**record["asked"])
    empty = tuple(map(str, record.get("set_aside", ())))
    return Derived(**details, table=table, asked=asked, flows=flows, set_aside=empty)


def _encode_weights(weights: Floats | Arcs) -> Record:
    if isinstance(weights, Arcs):
        return {"tails": weights.tails, "heads": weights.heads, "weights": weights.weights}
    return {"matrix": weights}


def _decode_weights(record: Record, labels: tuple[str, ...]) -> Floats | Arcs:
    if "matrix" in record:
        return Problem.from_matrix(record["matrix"], labels, limit=MAX_READ_SECTORS).weights
    return Problem.from_arcs(labels, record["tails"], record["heads"], record["weights"]).weights


def encode_work(work: Work) -> Record:
    return {
        "event": "work",
        "workspace": work.workspace,
        "page": work.page,
        "cursor": work.cursor,
        "node": work.node,
        "order": work.order,
        "bands": [
            [asdict(each.noise), each.places, each.linearities, each.proved, each.about]
            for each in work.bands
        ],
        "compared": work.compared and [work.compared[0], encode_problem(work.compared[1])],
        "common": work.common,
        "closest": work.closest,
        "figures": [[page, asdict(options)] for page, options in work.figures],
    }


def decode_work(record: Record) -> Work:
    compared = record["compared"]
    return Work(
        workspace=str(record["workspace"]),
        page=str(record["page"]),
        cursor=int(record["cursor"]),
        node=None if record["node"] is None else int(record["node"]),
        order=record["order"],
        bands=tuple(
            Bands(Noise(**noise), places, linearities, int(proved), str(about))
            for noise, places, linearities, proved, about in record["bands"]
        ),
        compared=None if compared is None else (str(compared[0]), decode_problem(compared[1])),
        common=_decode_common(record.get("common")),
        closest=bool(record["closest"]),
        figures=tuple((str(page), _decode_figure(own)) for page, own in record.get("figures", ())),
    )


def _decode_figure(record: Record) -> FigureOptions:
    title, unit, source = (
        None if record[name] is None else str(record[name]) for name in ("title", "unit", "source")
    )
    form = finite(record["width_mm"]), bool(record["grey"]), bool(record["lower"])
    return FigureOptions(title, unit, source, *form)


def _decode_common(common: list[list[list[str]]] | None) -> CommonGroups | None:
    if common is None:
        return None
    left, right = (tuple((str(name), str(group)) for name, group in side) for side in common)
    return left, right
