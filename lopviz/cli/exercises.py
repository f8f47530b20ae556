"""Make an exercise sheet for each student, and a key to them all. No display is needed."""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace
from contextlib import closing
from pathlib import Path

from lopviz.cli.render import check_out
from lopviz.cli.terminal import TerminalMonitor
from lopviz.gui.export.names import PAPERS, key_beside
from lopviz.problem import InputError


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("-o", "--out", required=True, type=Path, metavar="SHEETS.pdf", help="a page a student")
    add("--key", type=Path, metavar="KEY.pdf", help="the answers; by default SHEETS-key.pdf")
    add("--students", type=int, default=30, metavar="N", help="by default 30")
    add("--seed", type=int, default=0, metavar="N", help="the same seed gives the same sheets")
    add("--paper", choices=PAPERS, type=str.lower, default="a4", help="by default a4")


def run(args: Namespace) -> int:
    from lopviz.gui.runtime.system import check_qt

    check_out(args.out, [".pdf"])
    check_out(key := args.key or key_beside(args.out), [".pdf"])
    if os.path.realpath(key) == os.path.realpath(args.out):
        raise InputError(f"The sheets and the key cannot both go to {key}.")
    check_qt()
    from lopviz.gui.export.drawing import pieces
    from lopviz.gui.export.exercise_sheets import sheets_and_key, write_both
    from lopviz.gui.runtime.interpreter import application
    from lopviz.teaching.exercise import exercises

    application(offscreen=True)
    with closing(TerminalMonitor()) as monitor:
        made = exercises(args.students, args.seed, monitor)
        with closing(sheets_and_key(made, args.seed, args.paper)) as drawing:
            write_both(pieces(drawing, monitor, "Drawing"), args.out, key)
    print(args.out, key, sep="\n")
    return 0
