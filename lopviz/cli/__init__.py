"""The commands. Each module has `add_arguments(parser)` and `run(args)`, which gives the status."""

from __future__ import annotations

import os
import sys
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from lopviz import __version__
from lopviz.cli.streams import OutputLost, guarded_streams
from lopviz.cli.wildcards import expanded
from lopviz.machine import ONE_THREAD

BAD_INPUT, FAULT, INTERRUPTED = 2, 1, 130

_COMMANDS = {
    "solve": "solve files, without a window",
    "verify": "check a proof that solve wrote",
    "info": "say what was read from a file, and how",
    "render": "draw a run as a picture, a film or a web page, without a display",
    "slides": "draw a lesson or another teaching view, without a display",
    "exercises": "make an exercise sheet for each student, and the key",
    "compare": "compare the hierarchies of two tables",
    "years": "follow the sectors through a workbook's years",
    "study": "compare variants of the solver over many instances",
    "examples": "list the shipped examples",
}


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"{self.prog}: {message} (see {self.prog} --help).\n")


def main(argv: Sequence[str] | None = None) -> int:
    for name, threads in ONE_THREAD.items():
        os.environ.setdefault(name, threads)
    with guarded_streams():
        try:
            return _dispatch(list(sys.argv[1:] if argv is None else argv))
        except KeyboardInterrupt:
            return INTERRUPTED
        except OutputLost as lost:
            if not lost.reason:
                return 0
            warn(f"The output cannot be written ({lost.reason}).")
            return BAD_INPUT


def _dispatch(words: list[str]) -> int:
    from lopviz.problem import InputError

    name = words.pop(0) if words and words[0] in _COMMANDS else None
    command = import_module(f"lopviz.cli.{name or 'window'}")
    parser = _Parser(
        prog=f"lopviz {name or ''}".strip(),
        description=command.__doc__,
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,  # a later option must not break a script that abbreviates
    )
    if name is None:
        parser.add_argument("--version", action="version", version=f"lopviz {__version__}")
        lines = [f"  lopviz {command:<10}{purpose}" for command, purpose in _COMMANDS.items()]
        parser.epilog = "\n".join(["other commands, each with its own --help:", *lines])
    command.add_arguments(parser)
    try:
        status = command.run(parser.parse_intermixed_args(list(expanded(parser, words))))
    except InputError as error:
        warn(error)
        return BAD_INPUT
    sys.stdout.flush()
    return int(status)


def warn(message: object) -> None:
    print(message, file=sys.stderr)
