"""The options for solving as flags, for the commands and for a study's variants."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import fields
from typing import Any

from lopviz.text import all_digits
from lopviz.trace.options import FORMULATIONS, PRESETS, SEPARATORS, STRATEGIES, Options


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("solving").add_argument
    add("--preset", choices=PRESETS, help="our best, or section V of the paper and nothing else")
    add("--strategy", choices=STRATEGIES, help="which violated 3-dicycles to add")
    add("--max-cuts", type=int, metavar="K", help="add at most K dicycles a round")
    add("--separators", metavar="A,B,...", help=f"to try in turn, of {', '.join(SEPARATORS)}")
    add("--separator", metavar="FILE.py", help="your own, which defines separate(point, probe)")
    add("--formulation", choices=FORMULATIONS, help="a variable for each pair, or for each arc")
    add("--time-limit", type=float, metavar="SECONDS", help="then give the best ordering and bound")
    add("--gap", type=float, metavar="SHARE", help="stop at this (bound − value) / |value|")
    add("--root-only", action="store_true", default=None, help="stop before the first branching")
    add("--seed", type=int, metavar="N", help="of the local search (default 0)")


def options(args: Namespace) -> dict[str, Any]:
    """The keywords for `Options` that were given, checked."""
    values = {field.name: getattr(args, field.name, None) for field in fields(Options)}
    del values["before"]  # that flag names sectors, and belongs to the question
    given = {name: value for name, value in values.items() if value is not None}
    Options(**given)
    return given


def as_words(options: Options) -> list[str]:
    """The flags that give these options, but for the preset, which has two defaults.

    >>> as_words(Options(preset="paper", separators=("fence",), root_only=True))
    ['--separators', 'dicycle,fence', '--root-only']
    """
    words = []
    for field in fields(Options):
        value = getattr(options, field.name)
        if value != field.default and field.name not in ("before", "preset"):
            words.append(f"--{field.name.replace('_', '-')}")
            if isinstance(value, tuple):
                words.append(",".join(value))
            elif not isinstance(value, bool):
                words.append(all_digits(value) if isinstance(value, float) else str(value))
    return words
