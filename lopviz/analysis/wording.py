"""A question in words. Nothing reads these sentences back."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from lopviz.analysis.empty import set_aside
from lopviz.problem import Problem
from lopviz.question import PartialTable, Question, question_of, table_of
from lopviz.source import TableKind
from lopviz.text import count, listing, number

_COEFFICIENTS = "Input coefficients"


def describe(problem: Problem, before: Sequence[tuple[int, int]] = ()) -> str:
    """The question that a run on `problem` with the requirements `before` answers."""
    return "; ".join(clauses(problem, before))


def clauses(problem: Problem, before: Sequence[tuple[int, int]] = ()) -> list[str]:
    """The parts of `describe`, of which the first names the weights."""
    table, question = table_of(problem), question_of(problem)
    said = _weights(table, question)
    if table.source.options.has_imports:
        said.append("imports added")
    if table.source.options.has_supply:
        said.append("industry by industry, from supply and use (model D)")
    if question.region is not None:
        said.append(f"within {question.region}")
    if question.by:
        said.append(f"summed by {question.by}")
    if question.aggregate:
        said.append(f"aggregated{_into(question)}")
    if question.leave_out:
        said.append(f"without {listing([f'“{label}”' for label in question.leave_out])}")
    if empty := set_aside(problem):
        said.append(f"{count(len(empty), 'empty sector')} set aside")
    if pairs := [f"“{problem.labels[a]}” before “{problem.labels[b]}”" for a, b in before]:
        said.append(f"requiring {listing(pairs)}")
    return said


def _into(question: Question) -> str:
    """A sector that only gets another name makes no group worth the mention."""
    sizes = Counter(group for _, group in question.aggregate)
    joined = [size for size in sizes.values() if size > 1]
    return f", {sum(joined):,} into {count(len(joined), 'group')}" if joined else ""


def is_coefficients(problem: Problem) -> bool:
    """Whether the weights are input coefficients, by the question or as they were read."""
    return question_of(problem).coefficients or problem.source.table_kind is TableKind.COEFFICIENTS


def figures_noun(table: Problem) -> str:
    """What a table holds. Without total output beside it, that may be no economy at all."""
    if table.kind == "digraph":
        return "Weights"
    if table.source.counts_preferences:
        return "Pairwise counts"
    if table.source.table_kind is TableKind.COEFFICIENTS:
        return _COEFFICIENTS
    return "Figures" if table.output is None else "Flows"


def _weights(table: Problem, question: Question) -> list[str]:
    noun = figures_noun(table)
    if question.reweights:
        said = [_at_least(_COEFFICIENTS if question.coefficients else noun, question.threshold)]
        if table.question:
            said.append(f"from: {table.question}")
    else:
        combined = table.source.options.has_imports or table.source.options.has_supply
        said = [table.question or (noun if combined else f"{noun} as read")]
    if isinstance(table, PartialTable):
        lost = (False, noun, table.least_flow), (True, _COEFFICIENTS, table.least_coefficient)
        for coefficients, name, least in lost:
            if least > (question.threshold if question.coefficients == coefficients else 0):
                said.append(f"from: {_at_least(name, least)}")
    return said


def _at_least(noun: str, threshold: float) -> str:
    return f"{noun} of at least {number(threshold, 12)}" if threshold else noun
