"""Check a proof that `solve --proof` wrote, and that it is about FILE.

The exit status is 0 if the proof holds, 3 if it does not, and 2 if the file is no proof.
"""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from contextlib import closing

from lopviz.cli import asking, reading, warn
from lopviz.cli.terminal import TerminalMonitor
from lopviz.problem import InputError
from lopviz.proof import checker
from lopviz.proof.verification import verify_file

DOES_NOT_HOLD = 3


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("proof", metavar="PROOF", help="a file that solve --proof wrote")
    parser.add_argument("file", nargs="?", metavar="FILE", help="the instance, or a saved run")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    asking.add_arguments(parser)
    reading.add_arguments(parser)
    where = checker.__file__
    parser.epilog = f"The checker is one file that needs only Python, to be passed on:\n  {where}"


def run(args: Namespace) -> int:
    request, posed = asking.request(args), None
    if args.file is not None:
        posed = asking.ask(args, args.file)
    elif reading.options(args) or not request.is_empty:
        raise InputError("The options for reading and for the question need a FILE after PROOF.")
    with closing(TerminalMonitor()) as monitor:
        verdict = verify_file(args.proof, monitor)
    if posed is not None:
        for note in posed.problem.warnings:
            warn(f"{args.file}: {reading.for_terminal(note)}")
        verdict = verdict.about_file(args.file, request, posed)
    if args.json:
        print(json.dumps({"proof": args.proof, "file": args.file, **verdict.to_json()}))
    else:
        print(f"{args.proof}: {verdict}")
        if verdict.holds and posed is None:
            print("That is for the weights in the proof. Name a FILE to compare them with yours.")
        elif verdict.holds:
            print(f"Its nodes and weights are those of {args.file}.")
    return 0 if verdict.holds else DOES_NOT_HOLD
