"""From a source and a question to the problem that is solved, for every door alike."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter

import numpy as np

from lopviz import formats
from lopviz.analysis.empty import empty_sectors
from lopviz.analysis.matching import find_sector, match, sector_named
from lopviz.analysis.reshaping.carrying import shaped_for
from lopviz.analysis.reshaping.steps import check_not_grouped, check_size, reshaped, tidied
from lopviz.analysis.wording import describe, is_coefficients
from lopviz.notes import Remedy
from lopviz.problem import MAX_READ_SECTORS, Arcs, Floats, InputError, Problem
from lopviz.question import Derived, PartialTable, Question, details_of, question_of, table_of
from lopviz.source import Source
from lopviz.text import elide
from lopviz.trace.trace import Trace

Pairs = tuple[tuple[int, int], ...]


@dataclass(frozen=True, eq=False)
class Posed:
    """A question made ready for the solver: the problem, and the requirements for `Options`."""

    problem: Problem
    before: Pairs = ()

    @classmethod
    def of(cls, trace: Trace) -> Posed:
        return cls(trace.problem, trace.solver_options.before)

    @property
    def table(self) -> Problem:
        return table_of(self.problem)

    @property
    def question(self) -> Question:
        labels = self.problem.labels
        before = tuple((labels[first], labels[second]) for first, second in self.before)
        return replace(question_of(self.problem), before=before)


def read(source: Source, limit: int = MAX_READ_SECTORS) -> Problem:
    """The instance in a file or an example; of a saved run, the problem that it solved."""
    from lopviz.trace.file import is_saved_run, load

    if not is_saved_run(source.file):
        return formats.read(source.file, limit=limit, **source.options.given)
    for name in source.options.given:
        raise InputError(
            f"{source.file} is a saved run, to which the option “{name}” does not apply."
        )
    return load(source.file).problem


def pose(source: Source | Problem, question: Question) -> Posed:
    """Put `question` to a table. Of a problem that a question made, it is put to that table.

    >>> table = Problem.from_matrix([[0, 1, 9], [4, 0, 9], [9, 9, 0]], "ABC")
    >>> problem = pose(table, Question(threshold=2, leave_out=("C",))).problem
    >>> problem.question, problem.total, pose(problem, Question()).problem is table
    ('Figures of at least 2; without “C”', 4.0, True)
    """
    given = read(source) if isinstance(source, Source) else source
    table = table_of(given)
    # A run that has lost its requirements goes on saying what it answers.
    worded = isinstance(table, PartialTable) or question_of(given).before
    if question == Question() and not worded:
        check_size(table)
        return Posed(table)
    sectors = offered_sectors(table, question)
    check_not_grouped(table, question, sectors)
    question = tidied(table, question)
    question = _with_labels(question, sectors, _gone(table))
    figures = _without(sectors, question.leave_out)
    empty = empty_sectors(figures) if question.drop_empty else ()
    if len(empty) == figures.n:
        raise InputError("Every sector is empty, so there is nothing to order.")
    figures = _without(figures, empty)
    check_size(figures)
    before = _required(figures, question.before)
    if isinstance(given, Derived) and given.asked == question:
        return Posed(given, before)
    weights = _coefficients(figures) if question.coefficients else figures.weights
    if question.threshold:
        weights = at_least(weights, question.threshold)
    lost = isinstance(table, PartialTable) and bool(table.least_flow or table.least_coefficient)
    flows = None if lost else figures.weights
    problem = Derived(
        **details_of(figures, weights=weights),
        table=table,
        asked=question,
        flows=flows,
        set_aside=empty,
    )
    return Posed(replace(problem, question=describe(problem, before)), before)


def offered_sectors(table: Problem, question: Question) -> Problem:
    """The table whose sectors `question` can leave out, or require in an order."""
    return reshaped(table, question)


def ask_of(other: Problem, posed: Posed, shape: Question | None = None) -> Posed:
    """The question of `posed`, put to another table; with the regions and groups of `shape`."""
    question = posed.question
    if is_coefficients(table_of(other)):
        question = replace(question, coefficients=False)
    return pose(other, carried(question, posed.table, table_of(other), shape))


def carried(
    question: Question, table: Problem, other: Problem, shape: Question | None = None
) -> Question:
    """`question` in the names of `other`, less what it says of sectors that only `table` has."""
    if shape is None:
        asked = shaped_for(question, table, other)
    else:
        asked = replace(question, region=shape.region, by=shape.by, aggregate=shape.aggregate)
    if not question.leave_out and not question.before:
        return asked
    return in_names_of(asked, offered_sectors(table, question), offered_sectors(other, asked))


def in_names_of(question: Question, ours: Problem, theirs: Problem) -> Question:
    """`question` with the sectors that it leaves out or orders under their labels in `theirs`."""
    to = dict(match(ours, theirs).pairs.tolist())
    there = {}
    for name in set(question.leave_out).union(*question.before):
        if (node := find_sector(theirs, name)) is None:
            node = to.get(find_sector(ours, name))
        if node is not None:
            there[name] = theirs.labels[node]
    return replace(
        question,
        leave_out=tuple(there[name] for name in question.leave_out if name in there),
        before=tuple((there[a], there[b]) for a, b in question.before if {a, b} <= there.keys()),
    )


def check_names(question: Question, offered: Sequence[Problem]) -> None:
    """Refuse a question that names a sector which none of the tables offers."""
    gone = {label for table in offered for label in _gone(table)}
    for option, names in ("leave_out", question.leave_out), ("before", sum(question.before, ())):
        for name in names:
            if name not in gone and all(find_sector(each, name) is None for each in offered):
                _label(offered[0], name, option)


def _gone(table: Problem) -> tuple[str, ...]:
    return table.left_out if isinstance(table, PartialTable) else ()


def _label(sectors: Problem, name: str, option: str) -> str:
    return sectors.labels[sector_named(sectors, name, Remedy(**{option: None}))]


def _with_labels(question: Question, sectors: Problem, gone: tuple[str, ...]) -> Question:
    """Each sector under its label, and those left out in the order of the table."""
    out = {_label(sectors, name, "leave_out") for name in question.leave_out if name not in gone}
    before = [[_label(sectors, name, "before") for name in pair] for pair in question.before]
    return replace(
        question,
        leave_out=gone + tuple(label for label in sectors.labels if label in out),
        before=tuple((first, second) for first, second in before),
    )


def _required(figures: Problem, before: Sequence[tuple[str, str]]) -> Pairs:
    sorter: TopologicalSorter[str] = TopologicalSorter()
    node = {label: k for k, label in enumerate(figures.labels)}
    for first, second in before:
        sorter.add(second, first)
        for label in (first, second):
            if label not in node:
                raise InputError(f"“{label}” is left out, so it cannot be given a place.")
    try:
        sorter.prepare()
    except CycleError as cycle:
        ring = " before ".join(f"“{elide(label)}”" for label in cycle.args[1])
        raise InputError(f"No ordering has {ring}.") from None
    return tuple((node[first], node[second]) for first, second in before)


def _without(table: Problem, labels: Sequence[str]) -> Problem:
    out = set(labels)
    kept = np.flatnonzero([label not in out for label in table.labels])
    if len(kept) == table.n:
        return table
    if not len(kept):
        raise InputError("Every sector is left out, so there is nothing to order.")
    weights = table.weights
    if isinstance(weights, Arcs):
        place = np.full(table.n, -1, np.int32)
        place[kept] = np.arange(len(kept))
        tails, heads = place[weights.tails], place[weights.heads]
        inside = (tails >= 0) & (heads >= 0)
        weights = Arcs(tails[inside], heads[inside], weights.weights[inside])
    else:
        weights = weights[np.ix_(kept, kept)]
    return replace(
        table,
        weights=weights,
        labels=tuple(table.labels[node] for node in kept),
        codes=table.codes and tuple(table.codes[node] for node in kept),
        levels=table.levels and tuple(table.levels[node] for node in kept),
        output=None if table.output is None else np.asarray(table.output)[kept],
    )


def _coefficients(table: Problem) -> Floats:
    if is_coefficients(table):
        raise InputError("The weights are input coefficients already.")
    if table.output is None:
        raise InputError("Input coefficients need each sector's total output, which was not given.")
    usable = np.isfinite(table.output) & (table.output > 0)
    for node in np.flatnonzero(~usable & table.matrix.any(axis=0))[:1]:
        raise InputError(
            f"“{table.labels[node]}” uses inputs but has no positive total output, so it has no "
            "input coefficients; give its output, or leave it out."
        )
    return table.matrix / np.where(usable, table.output, 1)


def at_least(weights: Floats | Arcs, threshold: float) -> Floats | Arcs:
    """`weights` without the entries that are smaller in size than `threshold`."""
    least = threshold * (1 - 4 * np.finfo(float).eps)  # a quotient may fall just short of itself
    if not isinstance(weights, Arcs):
        return np.where(np.abs(weights) >= least, weights, 0)
    large = np.abs(weights.weights) >= least
    return Arcs(weights.tails[large], weights.heads[large], weights.weights[large])
