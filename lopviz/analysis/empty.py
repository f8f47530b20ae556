"""Sectors with no flow off the diagonal. They can stand anywhere, and shift all other places."""

from __future__ import annotations

import numpy as np

from lopviz.analysis.contests import is_contest, is_economy
from lopviz.analysis.matching import some_labels
from lopviz.notes import Note, Remedy, doubt
from lopviz.problem import MAX_SECTORS, Problem
from lopviz.question import Derived, Question, figures_of
from lopviz.source import SourceKind
from lopviz.text import count

_TRACE = 1e-7  # of the median sector's flows


def empty_sectors(problem: Problem) -> tuple[str, ...]:
    """Their labels. It is the table's own figures that count, and not what a threshold leaves."""
    arcs = (figures_of(problem) or problem).arcs
    trades, flowing = np.zeros(problem.n, bool), arcs.weights != 0
    trades[arcs.tails[flowing]] = trades[arcs.heads[flowing]] = True
    return tuple(problem.labels[node] for node in np.flatnonzero(~trades))


def set_aside(problem: Problem) -> tuple[str, ...]:
    """The empty sectors that the problem's question has dropped."""
    return problem.set_aside if isinstance(problem, Derived) else ()


def left_in(problem: Problem) -> tuple[str, ...]:
    """The empty sectors that still take places among the others of an economy."""
    if is_contest(problem) or not _may_be_an_economy(problem):
        return ()
    empty = empty_sectors(problem)
    return empty if len(empty) < problem.n else ()


def usual_question(table: Problem) -> Question:
    """What the window asks of a table that it opens: to set aside the empty sectors, if any.

    A table with regions and too many sectors to be solved is summed over its regions.
    """
    if table.levels and table.n > MAX_SECTORS:
        return Question(by="sector", drop_empty=True)
    is_table = table.source.kind is SourceKind.TABLE
    return Question(drop_empty=is_table and 0 < len(empty_sectors(table)) < table.n)


def all_but_empty(problem: Problem) -> tuple[str, ...]:
    """The labels of an economy's sectors whose flows are mere traces, as balancing leaves them."""
    if not is_economy(problem):
        return ()
    arcs = (figures_of(problem) or problem).arcs
    sizes = np.abs(arcs.weights)
    trade = np.bincount(arcs.tails, sizes, problem.n) + np.bincount(arcs.heads, sizes, problem.n)
    faint = (trade > 0) & (trade < _TRACE * np.median(trade))
    return tuple(problem.labels[node] for node in np.flatnonzero(faint))


def empty_note(problem: Problem) -> Note | None:
    """That empty sectors were set aside; or, of a table, a warning that they were not."""
    note = _wholly_empty_note(problem)
    if not (faint := all_but_empty(problem)):
        return note
    return doubt(
        *([] if note is None else [note, " "]),
        f"All but empty, with mere traces of flow: {some_labels(faint)}. The place of such a "
        "sector means nothing, and shifts those of the others; ",
        Remedy(leave_out=None),
        " takes it out.",
    )


def _wholly_empty_note(problem: Problem) -> Note | None:
    """That empty sectors were set aside, or that they were not: of an economy, as a warning."""
    if dropped := set_aside(problem):
        return Note(f"Set aside, for having no flow off the diagonal: {some_labels(dropped)}.")
    empty = () if is_contest(problem) else empty_sectors(problem)
    if not 0 < len(empty) < problem.n:
        return None
    return Note(
        f"{count(len(empty), 'sector is', 'sectors are')} empty, with no flow off the diagonal: "
        f"{some_labels(empty)}. An empty sector can stand anywhere and shifts the places of the "
        "others; ",
        Remedy(drop_empty=True),
        " sets such sectors aside.",
        warning=_may_be_an_economy(problem),
    )


def _may_be_an_economy(problem: Problem) -> bool:
    """Bare figures, as in an array or a LOLIB file, are a matrix like any other."""
    is_table = problem.source.kind is SourceKind.TABLE
    return is_economy(problem) or (is_table and not all(map(str.isdecimal, problem.labels)))
