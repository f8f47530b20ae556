"""The options that choose the question put to a table."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import fields
from typing import Any

from lopviz.analysis.posing import Posed, read
from lopviz.analysis.requests import Request
from lopviz.cli import reading
from lopviz.problem import MAX_READ_SECTORS, MAX_SECTORS
from lopviz.question import SUMS, Question
from lopviz.source import ReadOptions, Source


def add_arguments(parser: ArgumentParser, one_table: bool = True) -> None:
    add = parser.add_argument_group("the question", "A SECTOR is a label or a code.").add_argument
    add("--region", metavar="NAME", help="of a multi-regional table, one region's own block")
    add("--by", choices=SUMS, help="of a multi-regional table, the sums by region or by sector")
    add("--aggregate", metavar="MAP.csv", help="add up sectors: lines of a SECTOR and its group")
    add("--coefficients", action="store_true", help="divide each column by its total output")
    if one_table:
        add("--total-output", metavar="FILE.csv", help="lines of a sector and its total output")
    add("--threshold", type=float, metavar="X", help="count entries below X as zero")
    add("--leave-out", action="append", metavar="SECTOR", help="may be repeated")
    add(
        "--before",
        nargs=2,
        action="append",
        metavar=("A", "B"),
        help="require sector A before sector B; may be repeated",
    )
    add("--drop-empty", action="store_true", help="set aside sectors with no flow off the diagonal")
    add("--as-read", action="store_true", help="of a saved run, drop the question that it had")


def request(args: Namespace) -> Request:
    """What the options ask, checked before any file is opened."""
    values: dict[str, Any] = {field.name: getattr(args, field.name) for field in fields(Question)}
    changes = {name: value for name, value in values.items() if value is not False}
    return Request(changes, getattr(args, "total_output", None), args.as_read)


def source(args: Namespace, file: str, **own: str | None) -> Source:
    """`own` are reading options for this file alone."""
    given = {name: value for name, value in own.items() if value is not None}
    return Source(file, ReadOptions.of(reading.options(args) | given))


def ask(args: Namespace, file: str) -> Posed:
    asked = request(args)
    limit = MAX_READ_SECTORS if asked.reshapes else MAX_SECTORS  # the lower is refused unread
    return asked.put_to(read(source(args, file), limit))
