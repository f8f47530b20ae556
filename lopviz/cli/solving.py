"""The options that every command which solves shares."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

from lopviz.solver.flags import add_arguments as add_arguments
from lopviz.solver.flags import options as options

if TYPE_CHECKING:
    from lopviz.separation.custom import CustomSeparator


def separator(args: Namespace) -> CustomSeparator | None:
    if args.separator is None:
        return None
    from lopviz.separation.custom import load

    return load(args.separator)
