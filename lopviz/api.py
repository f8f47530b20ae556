"""The three functions of the public API."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from lopviz import formats
from lopviz.files import StrPath
from lopviz.problem import InputError, Problem
from lopviz.result import Result
from lopviz.trace.options import Options


def read(source: StrPath, **options: Any) -> Problem:
    """The instance in a file, in a saved run, or in "example:NAME".

    The options are those of the commands: `format`, `encoding`, `sheet`, `range`, `columns`,
    `decimal`, `transpose`, `unweighted` and `unranked_last`. Raises `InputError`.
    """
    from lopviz.trace.file import is_saved_run, load

    if not is_saved_run(source):
        return formats.read(source, **options)
    for name in filter(options.get, options):
        raise InputError(f"{source} is a saved run, to which the option “{name}” does not apply.")
    return load(source).problem


def solve(
    problem: Any,
    *,
    preset: str = "fast",
    time_limit: float | None = None,
    strategy: str | None = None,
    max_cuts: int | None = None,
    separators: str | Sequence[str] | None = None,
    separator: StrPath | Callable[..., Any] | None = None,
    formulation: str = "auto",
    before: Iterable[tuple[object, object]] = (),
    seed: int = 0,
) -> Result:
    """Order a `Problem`, a file, a square array, a DataFrame or a networkx DiGraph.

    `separator` is a Python file that defines `separate(point, probe)`, or such a function.
    `before` holds pairs of labels, of which the first must precede the second.
    """
    from lopviz.separation.custom import load
    from lopviz.solver.run import record

    names = (
        separators if separators is None or isinstance(separators, str) else ",".join(separators)
    )
    chosen = None if names is None else tuple(names.split(","))
    options = Options(preset, strategy, max_cuts, chosen, formulation, time_limit, seed)
    instance = _as_problem(problem)
    required = tuple((_node(instance, first), _node(instance, second)) for first, second in before)
    routine = None if separator is None else load(separator)
    return Result(record(instance, replace(options, before=required), separator=routine))


def show(subject: Any) -> None:
    """Open the window on a `Result`, a saved run, or anything that `solve` takes."""
    from lopviz.gui.app import show as open_window
    from lopviz.trace.file import is_saved_run, load

    if isinstance(subject, Result):
        open_window(subject.trace)
    elif isinstance(subject, str | os.PathLike) and is_saved_run(subject):
        open_window(load(subject))
    else:
        open_window(_as_problem(subject))


def _as_problem(subject: Any) -> Problem:
    if isinstance(subject, Problem):
        return subject
    if isinstance(subject, str | os.PathLike):
        return read(subject)
    networkx = sys.modules.get("networkx")  # whoever has a graph has imported it
    if networkx is not None and isinstance(subject, networkx.Graph):
        from lopviz.formats.graphs import from_networkx

        return from_networkx(subject)
    return formats.from_array(subject)


def _node(problem: Problem, label: object) -> int:
    if str(label) not in problem.labels:
        raise InputError(f"`before` names “{label}”, which is not a label of the problem.")
    return problem.labels.index(str(label))
