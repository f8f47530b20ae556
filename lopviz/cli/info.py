"""Say what was read from a file, and how."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace

from lopviz.analysis.posing import read
from lopviz.analysis.reshaping.regions import region_names
from lopviz.cli import asking, reading
from lopviz.problem import Problem
from lopviz.text import count, elide, number

_LABELS_SHOWN = 100


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a file, or example:NAME")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    asking.add_arguments(parser)
    reading.add_arguments(parser)


def run(args: Namespace) -> int:
    request, problem = asking.request(args), read(asking.source(args, args.file))
    if not request.is_empty:  # a table that is too large to be solved can still be described
        problem = request.put_to(problem).problem
    print(_as_json(args.file, problem) if args.json else _as_text(problem))
    return 0


def _as_json(file: str, problem: Problem) -> str:
    return json.dumps(
        {
            "file": file,
            "kind": problem.kind,
            "n": problem.n,
            "labels": problem.labels,
            "total": problem.total,
            "notes": problem.notes,
            "warnings": problem.warnings,
            "table_kind": problem.source.table_kind,
            "codes": problem.codes,
            "regions": region_names(problem) or None,
            "output": None if problem.output is None else problem.output.tolist(),
        }
    )


def _as_text(problem: Problem) -> str:
    if problem.kind == "digraph":
        size = f"{count(problem.n, 'node')} and {count(len(problem.arcs), 'arc')}"
    else:
        size = f"{problem.n:,} × {problem.n:,}"
    lines = [
        f"{problem.name}: a {problem.kind} of {size}",
        f"Total weight off the diagonal: {number(problem.total)}",
        *map(reading.for_terminal, problem.typed_notes),
        *([f"Regions: {', '.join(regions)}."] if (regions := region_names(problem)) else []),
        "",
    ]
    codes = [elide(code) for code in (problem.codes or ())[:_LABELS_SHOWN]]
    width = max(map(len, codes), default=0)
    for k, label in enumerate(problem.labels[:_LABELS_SHOWN]):
        code = f"{codes[k]:<{width}}  " if codes else ""
        lines.append(f"{k + 1:>4}  {code}{elide(label, 90)}")
    if problem.n > _LABELS_SHOWN:
        lines.append(f"      and {problem.n - _LABELS_SHOWN:,} more; --json lists them all")
    return "\n".join(lines)
