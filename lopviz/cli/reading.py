"""The options that every command which reads a file shares."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import fields
from typing import Any

from lopviz.notes import Note, as_flags
from lopviz.source.meanings import Meaning
from lopviz.source.options import DECIMALS, FORMATS, SUPPLY_ROWS, ReadOptions


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group(
        "reading", "Needed only where a file leaves a choice."
    ).add_argument
    add("--format", metavar="NAME", help=f"one of {', '.join(FORMATS)}")
    add("--encoding", metavar="NAME", help="of a text file, such as cp1250 or cp932")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add(
        "--range", metavar="C8:BU78", help="the cells that hold the figures, with or without labels"
    )
    add(
        "--columns",
        metavar="FROM,TO[,WEIGHT]",
        help="the columns of an edge list or a long table, by name or by number from 1; for games "
        f"and rankings, MEANING=COLUMN,... with the meanings {', '.join(Meaning)}",
    )
    add("--weight", metavar="NAME", help="the attribute or column that weighs a digraph's arcs")
    add("--decimal", choices=DECIMALS, help="the decimal mark")
    add("--transpose", action="store_true", help="swap rows and columns; reverse every arc")
    add("--unweighted", action="store_true", help="count every arc or non-zero entry as 1")
    add(
        "--unranked-last",
        action="store_true",
        help="in a ranking, put the items that it leaves out after those that it ranks",
    )
    add = parser.add_argument_group(
        "combining tables", "A sheet or a range without a file is one of the same file."
    ).add_argument
    add("--supply", metavar="FILE", help="a use table's supply or make table; solves model D")
    add("--supply-sheet", metavar="NAME", help="its sheet")
    add("--supply-range", metavar="C8:BU78", help="its cells")
    add("--supply-rows", choices=SUPPLY_ROWS, help="what its rows are, where nothing shows it")
    add("--add-imports", action="store_true", help="add the table of imports to the domestic one")
    add("--imports", metavar="FILE", help="the table of imports, where it is not found by itself")
    add("--imports-sheet", metavar="NAME", help="its sheet")
    add("--imports-range", metavar="C8:BU78", help="its cells")


def options(args: Namespace) -> dict[str, Any]:
    """The keywords for `read` that were given, checked before any file is opened."""
    names = (field.name for field in fields(ReadOptions))
    return ReadOptions(**{name: getattr(args, name) for name in names}).given


def for_terminal(note: str) -> str:
    """A note in the command's words, and marked if it is a warning."""
    typed = Note.of(note).worded(as_flags)
    return f"Warning: {typed}" if typed.warning else typed
