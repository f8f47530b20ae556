"""The two halves of an ordered digraph as files: the feedback arcs, and the acyclic rest."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from lopviz.analysis.monitor import UNWATCHED, Monitor
from lopviz.analysis.table_files import Cell, Sheet, write_csv, write_xlsx
from lopviz.files import StrPath, write_atomically
from lopviz.formats.graphs.writing import dot_lines, graphml_lines
from lopviz.problem import Arcs, InputError, Ints, Problem, positions
from lopviz.text import listing

FEEDBACK_KINDS = {".csv": "CSV", ".xlsx": "Excel workbook"}
REST_KINDS = {".graphml": "GraphML", ".dot": "DOT", ".gv": "DOT"}


def write_feedback_arcs(
    problem: Problem, order: Ints, path: StrPath, monitor: Monitor = UNWATCHED
) -> None:
    """The arcs against `order`, heaviest first. The file reads back as an edge list."""
    kind = _kind(path, FEEDBACK_KINDS)
    arcs, labels, position = problem.arcs, problem.labels, positions(order)
    back = np.flatnonzero(~problem.forward(order))
    back = back[np.lexsort((position[arcs.tails[back]], -arcs.weights[back]))]

    def rows() -> Iterator[list[Cell]]:
        yield ["source", "target", "weight"]
        for arc in back.tolist():
            yield [labels[arcs.tails[arc]], labels[arcs.heads[arc]], arcs.weights.item(arc)]

    sheet = Sheet(rows(), len(back) + 1, (30, 30, 14))
    if kind == "CSV":
        write_csv(path, sheet, monitor)
    else:
        write_xlsx(path, {"Feedback arcs": sheet}, monitor)


def write_acyclic_rest(
    problem: Problem, order: Ints, path: StrPath, monitor: Monitor = UNWATCHED
) -> None:
    """Every node, in `order`, and the arcs that go with it."""
    lines = graphml_lines if _kind(path, REST_KINDS) == "GraphML" else dot_lines
    arcs, kept = problem.arcs, problem.forward(order)
    rest = Arcs(arcs.tails[kept], arcs.heads[kept], arcs.weights[kept])
    with write_atomically(path) as stream:
        for done, line in enumerate(lines(problem.labels, order, rest)):
            if not done % 4096:
                monitor.progress(done, problem.n + len(rest), "Writing")
            stream.write(f"{line}\n".encode(errors="replace"))


def _kind(path: StrPath, kinds: dict[str, str]) -> str:
    if (kind := kinds.get(Path(path).suffix.lower())) is None:
        raise InputError(f"Cannot write {path}: its name must end in {listing(list(kinds), 'or')}.")
    return kind
