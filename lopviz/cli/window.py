"""Watch an exact solver order a matrix: open the window on an instance or a saved run."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from lopviz.cli import asking, reading, solving
from lopviz.formats.examples import PREFIX, example_named, examples
from lopviz.problem import InputError
from lopviz.trace.options import Options

if TYPE_CHECKING:
    from lopviz.gui.window import Window


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", metavar="FILE", help="a table, a digraph, a saved run or example:NAME"
    )
    asking.add_arguments(parser)
    reading.add_arguments(parser)
    solving.add_arguments(parser)


def run(args: Namespace) -> int:
    from lopviz.gui.app import run_window

    read_options, given, separator = (
        reading.options(args),
        solving.options(args),
        solving.separator(args),
    )
    request = asking.request(args)
    if args.file is not None and args.file.startswith(PREFIX):
        example_named(args.file.removeprefix(PREFIX))
    elif args.file is not None and not Path(args.file).exists():
        raise InputError(f"There is no file or command “{args.file}” (see lopviz --help).")

    def begin(window: Window) -> None:
        from lopviz.gui.welcome import welcome

        session = window.session
        session.options, session.preset_by_size = Options(**given), "preset" not in given
        session.separator = separator
        if args.file is None and not given and separator is None and request.is_empty:
            welcome(window)
        else:
            session.open(args.file or examples()[0].source, request, **read_options)

    return run_window(begin)
