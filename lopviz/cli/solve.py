"""Solve each file exactly, or as far as the time limit allows."""

from __future__ import annotations

import json
import sys
import traceback
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import closing, redirect_stdout
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from lopviz.analysis.posing import Posed
from lopviz.cli import (
    BAD_INPUT,
    FAULT,
    INTERRUPTED,
    asking,
    outputs,
    reading,
    sampling,
    solving,
    warn,
)
from lopviz.cli.streams import bare
from lopviz.cli.summary import summary
from lopviz.cli.terminal import record_with_bar, stop_on_ctrl_c
from lopviz.problem import InputError
from lopviz.result import Result
from lopviz.separation.routine import Routine
from lopviz.solver.clock import Flag
from lopviz.text import count
from lopviz.trace.options import Options
from lopviz.trace.trace import Trace


class Answer(NamedTuple):
    """For one file: the exit status, and what goes to standard output and to standard error."""

    status: int
    result: str
    notes: list[str]


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a file, or example:NAME")
    parser.add_argument("--json", action="store_true", help="print one JSON object a file")
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="solve N files at a time")
    outputs.add_arguments(parser)
    sampling.add_arguments(parser)
    asking.add_arguments(parser)
    solving.add_arguments(parser)
    reading.add_arguments(parser)


def run(args: Namespace) -> int:
    if args.jobs < 1:
        raise InputError(f"--jobs must be 1 or more, not {args.jobs}.")
    # Bad options are refused at once, and not again for each file.
    reading.options(args), asking.request(args), solving.options(args), load_separator(args)
    sampling.noise(args)
    outputs.check(args, [Path(file) for file in args.files])
    statuses = set()
    with stop_on_ctrl_c() as stop:
        for status, result, notes in _answers(args, stop):
            statuses.add(status)
            for note in notes:
                warn(note)
            if result:
                print(result, flush=True)
    if stop.is_set():
        return INTERRUPTED
    return FAULT if FAULT in statuses else max(statuses)


def _answers(args: Namespace, stop: Flag) -> Iterator[Answer]:
    if min(args.jobs, len(args.files)) > 1:
        return _from_processes(args, stop)
    return (answer(file, args, stop) for file in args.files if not stop.is_set())


def _from_processes(args: Namespace, stop: Flag) -> Iterator[Answer]:
    """The answers in the order of the files. After Stop, no further file is begun."""
    from lopviz.analysis.processes import Lost, in_processes

    early: dict[int, Answer] = {}
    due = 0
    answers = in_processes(partial(_answer_at, args), range(len(args.files)), args.jobs, stop)
    with closing(answers):
        for index, found in answers:
            if isinstance(found, Lost):
                said = [] if stop.is_set() else [f"its process ended {found.ending}."]
                found = Answer(FAULT, "", [f"{args.files[index]}: {text}" for text in said])
            early[index] = found
            while due in early:
                yield early.pop(due)
                due += 1


def _answer_at(args: Namespace, index: int, stop: Flag) -> Answer:
    return answer(args.files[index], args, stop)


def answer(file: str, args: Namespace, stop: Flag) -> Answer:
    """Nothing that goes wrong with one file stops the others."""
    notes: list[str] = []
    text = ""
    try:
        posed = asking.ask(args, file)
        notes += [f"{file}: {reading.for_terminal(note)}" for note in posed.problem.notes]
        result = Result(solve_posed(posed, args, stop, quiet=args.jobs > 1))
        notes += [f"{file}: {note}" for note in _refusals(result.trace)]
        report: dict[str, Any] = {"file": file, **result.to_json()}
        try:
            said = outputs.produce(args, result, report, stop)
            notes += [f"{file}: {reading.for_terminal(note)}" for note in said]
        finally:  # a file that cannot be written does not cost the result
            text = json.dumps(report) if args.json else summary(report, result.hierarchy)
    except InputError as error:
        message = str(error) if file in str(error) else f"{file}: {error}"
        return Answer(BAD_INPUT, text, [*(notes if text else []), *_account(error), message])
    except Exception:
        fault = f"{file}: this is a fault in lopviz; please report it with the lines above."
        return Answer(FAULT, text, [*notes, traceback.format_exc().rstrip(), fault])
    return Answer(0, text, notes)


def load_separator(args: Namespace) -> Routine | None:
    """What a user's separator prints must not get among the results."""
    try:
        with redirect_stdout(bare(sys.stderr)):
            return solving.separator(args)
    except InputError as error:
        for text in _account(error):
            warn(text)
        raise


def solve_posed(posed: Posed, args: Namespace, stop: Flag, quiet: bool = False) -> Trace:
    options = Options(**solving.options(args), before=posed.before)
    with redirect_stdout(bare(sys.stderr)):
        return record_with_bar(posed.problem, options, stop, solving.separator(args), quiet)


def _account(error: InputError) -> list[str]:
    """The traceback of a user's own code, where that is what failed."""
    return [text.rstrip() for text in [getattr(error, "traceback", "")] if text]


def _refusals(trace: Trace) -> list[str]:
    if not trace.rejected_cuts:
        return []
    rounds = (trace.rounds[index] for index in range(len(trace)))
    first = next(cut for event in rounds for found in event.findings for cut in found.rejected)
    refused = count(trace.rejected_cuts, "cut")
    return [f"{refused} of the separator refused. The first: {first.reason.rstrip('.')}."]
