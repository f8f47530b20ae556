"""The options that shape a figure for print."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import fields

from lopviz.analysis.captions import check_figure_name
from lopviz.problem import InputError
from lopviz.trace.figure_options import FigureOptions


def add_arguments(parser: ArgumentParser, matrix: bool = False) -> None:
    """A `matrix` goes to --out, and has a unit; any other figure goes to --figure."""
    add = parser.add_argument_group(
        "the figure for print" + (", --view hierarchy" if matrix else ""),
        "The texts are taken from the file unless they are given; an empty one is left out.",
    ).add_argument
    if not matrix:
        add("--figure", metavar="OUT.{pdf,svg,png}", help="draw the positions, for a paper")
    add("--title", metavar="TEXT", help="above the figure")
    add("--source", metavar="TEXT", help="below it")
    add("--width-mm", type=float, metavar="170", help="the height follows from it")
    add("--grey", action="store_true", default=None, help="without colour")
    if matrix:
        add("--unit", metavar="TEXT", help="of the entries")
        add("--lower", action="store_true", default=None, help="from the last sector to the first")


def options(args: Namespace, path: str | None, needs: str = "--figure") -> FigureOptions:
    """Checked before any work is done. Without a `path` for the figure, none may be given."""
    values = {field.name: getattr(args, field.name, None) for field in fields(FigureOptions)}
    given = {name: value for name, value in values.items() if value is not None}
    if path is not None:
        from lopviz.gui.runtime.system import check_qt

        check_figure_name(path)
        check_qt()
    elif given:
        raise InputError(f"--{next(iter(given)).replace('_', '-')} needs {needs}.")
    return FigureOptions(**given)
