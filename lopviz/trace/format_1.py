"""The migration from format 1, which kept the question as a sentence and not the table.

This is the one place that reads a sentence. Its phrases are those that version 0.1.0 wrote, so they
are repeated here and never change.
"""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from lopviz.problem import Floats, Problem
from lopviz.question import Derived, PartialTable, Question, details_of
from lopviz.source import Source, SourceKind
from lopviz.trace.options import Options

_KEMENY = "The best ordering of these pairwise counts is the Kemeny ranking."
_COEFFICIENTS, _WITHOUT, _REQUIRING = "Input coefficients", "; without “", "; requiring "
# A run of a reopened run has one of these for each time, the last first. No label precedes them.
_WEIGHTS = re.compile(
    r"(Input coefficients|Flows|Figures|Weights|Pairwise counts)"
    r"(?: as read| of at least ([\d,.]+(?:e[+−]\d+)?))?"
)
_BETWEEN_LABELS = re.compile("(”, “|” and “|”; without “)")


def migrated(problem: Problem, options: Options) -> Problem:
    """The problem of a format-1 run, with its question and with what is left of its table."""
    kind = SourceKind.DIGRAPH if problem.kind == "digraph" else None
    kind = SourceKind.BALLOTS if _KEMENY in problem.notes else kind
    problem = replace(problem, source=Source(kind=kind))
    weights, _, without = _less_requirements(problem).partition(_WITHOUT)
    steps = [step for text in weights.split("; from: ") if (step := _WEIGHTS.fullmatch(text))]
    if len(steps) <= weights.count("; from: "):  # there is no sentence, or it is a program's own
        return problem
    least = {True: 0.0, False: 0.0}  # for coefficients, and for flows
    for name, threshold in (step.groups("0") for step in steps):
        size = float(threshold.replace(",", "").replace("−", "-"))
        least[name == _COEFFICIENTS] = max(size, least[name == _COEFFICIENTS])
    coefficients = steps[0][1] == _COEFFICIENTS
    left_out = _labels(without.removesuffix("”")) if without else ()
    before = tuple((problem.labels[a], problem.labels[b]) for a, b in options.before)
    flows = _flows(problem) if coefficients else problem.weights
    details = details_of(problem, weights=flows, question="")
    table = Problem(**details)
    if left_out or any(least.values()):
        table = PartialTable(
            **details, left_out=left_out, least_flow=least[False], least_coefficient=least[True]
        )
    asked = Question(
        coefficients=coefficients, threshold=least[coefficients], leave_out=left_out, before=before
    )
    known = None if any(least.values()) else flows
    return Derived(**details_of(problem), table=table, asked=asked, flows=known)


def _less_requirements(problem: Problem) -> str:
    """They are told from a label that holds the same words by naming only the run's own nodes."""
    if _REQUIRING not in problem.question:
        return problem.question
    named = [re.escape(label) for label in problem.labels if f"“{label}”" in problem.question]
    pair = "“(?:{0})” before “(?:{0})”".format("|".join(named))
    return re.sub(rf"{_REQUIRING}{pair}(?:(?:, | and ){pair})*\Z", "", problem.question)


def _labels(text: str) -> tuple[str, ...]:
    """Split a list of quoted labels, but not where a label has a quotation of its own open.

    >>> _labels("Farms”, “Of “bits” and “pieces”” and “Mills")
    ('Farms', 'Of “bits” and “pieces”', 'Mills')
    """
    first, *rest = _BETWEEN_LABELS.split(text)
    balanced = text.count("“") == text.count("”")
    labels = [first]
    for between, piece in zip(rest[::2], rest[1::2], strict=True):
        if balanced and labels[-1].count("“") > labels[-1].count("”"):
            labels[-1] += between + piece
        else:
            labels.append(piece)
    return tuple(labels)


def _flows(problem: Problem) -> Floats:
    """Coefficients times total output, less the rounding that would break the table's ties."""
    if problem.output is None:
        raise ValueError("coefficients without total output")
    output = np.where(np.isfinite(problem.output) & (problem.output > 0), problem.output, 1)
    flows = problem.matrix * output
    with np.errstate(all="ignore"):
        scale = 10.0 ** (13 - np.floor(np.log10(np.abs(flows))))
        rounded = np.rint(flows * scale) / scale
        return np.where(rounded / output == problem.matrix, rounded, flows)
