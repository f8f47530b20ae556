"""A question as the options of a command or a function give it, in part."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from lopviz.analysis.pairing import Paired, as_they_are, on_common, propose_for
from lopviz.analysis.posing import Posed, ask_of, check_names, in_names_of, offered_sectors, pose
from lopviz.analysis.reshaping.carrying import fitted, with_partners
from lopviz.analysis.reshaping.concordance import read_concordance
from lopviz.analysis.reshaping.steps import groupable, region_groups, sector_groups
from lopviz.analysis.total_output import TotalOutput, with_output
from lopviz.files import StrPath
from lopviz.notes import Note, doubt, naming
from lopviz.problem import InputError, Problem
from lopviz.question import Question, question_of, table_of


@dataclass(frozen=True)
class Request:
    """What it does not set is as in the question that a saved run was asked, if there is one."""

    changes: Mapping[str, Any] = field(default_factory=dict)  # fields of `Question`; None is unset
    total_output: TotalOutput | None = None
    as_read: bool = False  # drop a saved run's question
    concordance: StrPath | None = None  # a file that `changes` gives as `aggregate` ends up here

    def __post_init__(self) -> None:
        given = {name: value for name, value in self.changes.items() if value is not None}
        if isinstance(given.get("aggregate"), str | os.PathLike):
            object.__setattr__(self, "concordance", given.pop("aggregate"))
        checked = Question(**given)
        object.__setattr__(self, "changes", {name: getattr(checked, name) for name in given})

    @property
    def is_empty(self) -> bool:
        return not (self.changes or self.as_read or self.concordance) and self.total_output is None

    @property
    def reshapes(self) -> bool:
        return self.concordance is not None or Question(**self.changes).reshapes

    def question_for(self, problem: Problem) -> Question:
        """All but the groups of a concordance, which is read for the table that it is put to."""
        return (Question() if self.as_read else question_of(problem)).amended(**self.changes)

    def put_to(self, problem: Problem) -> Posed:
        [question], notes = self._with_concordance([problem], [self.question_for(problem)])
        if self.total_output is not None:
            problem = with_output(table_of(problem), self.total_output)
        posed = pose(problem, question)
        if not notes:
            return posed
        return replace(posed, problem=replace(posed.problem, notes=(*posed.problem.notes, *notes)))

    def put_to_both(
        self,
        names: Sequence[str],
        problems: Sequence[Problem],
        saved: Sequence[bool],
        regions: Sequence[str | None] = (None, None),
        common: bool = True,
    ) -> Paired:
        """Two questions, on a `common` aggregation if they need one.

        A sector may go by its name in either table. Each of the `saved` runs keeps its question,
        and a table beside one is asked the same. Each table may have one of `regions` to itself.
        """
        tables = [table_of(problem) for problem in problems]
        questions = [self.question_for(problem) for problem in problems]
        if any(table.levels for table in tables):
            questions = list(map(fitted, questions, tables))
        for side, region in enumerate(regions):
            if region is not None:
                questions[side] = replace(questions[side], region=region, by=None)
        questions, notes = self._with_concordance(problems, questions)
        asked = self._pose_both(names, problems, questions)
        paired = None
        if saved.count(True) == 1 and problems[saved.index(True)] is not tables[saved.index(True)]:
            plain = saved.index(False)
            try:
                run = asked[1 - plain]
                own = asked[plain].question if self.reshapes or regions[plain] else None
                asked[plain] = ask_of(tables[plain], run, own)
                if common and not self.concordance:
                    paired = propose_for(asked[0], asked[1], kept=(plain == 1, plain == 0))
            except InputError as error:
                cannot = f"{names[plain]} cannot be asked the saved run's question. "
                notes.append(doubt(cannot, error))
        if paired is None:
            paired = (on_common if common and not self.concordance else as_they_are)(*asked)
        return replace(paired, notes=(*notes, *paired.notes))

    def _pose_both(
        self, names: Sequence[str], problems: Sequence[Problem], questions: Sequence[Question]
    ) -> list[Posed]:
        offered = []
        for name, problem, question in zip(names, problems, questions, strict=True):
            with naming(name):
                offered.append(offered_sectors(table_of(problem), question))
        check_names(Question(**self.changes), offered)
        asked = []
        for side, name in enumerate(names):
            with naming(name):
                question = in_names_of(questions[side], offered[1 - side], offered[side])
                asked.append(pose(problems[side], question))
        return asked

    def _with_concordance(
        self, problems: Sequence[Problem], questions: Sequence[Question]
    ) -> tuple[list[Question], list[Note]]:
        if self.concordance is None:
            return list(questions), []
        return grouped_by(self.concordance, [table_of(each) for each in problems], questions)


def grouped_by(
    path: StrPath, tables: Sequence[Problem], questions: Sequence[Question]
) -> tuple[list[Question], list[Note]]:
    """The questions with the groups of a concordance, in which one of two tables' names will do."""
    found = read_concordance(path, tables, questions)
    asked = [replace(q, aggregate=own) for q, own in zip(questions, found.pairs, strict=True)]
    if len(tables) == 2:
        groups = list(map(sector_groups, tables, asked))
        sectors = list(map(groupable, tables, asked, groups))
        for ours, theirs in (0, 1), (1, 0):
            more = with_partners(groups[ours], sectors[ours], groups[theirs], sectors[theirs])
            asked[ours] = replace(asked[ours], aggregate=(*asked[ours].aggregate, *more))
    return asked, list(found.notes)


def regrouped_by(path: StrPath, left: Posed, right: Posed) -> Paired:
    """Two questions, with the groups of a concordance in place of those that they have."""
    tables = left.table, right.table
    asked, notes = grouped_by(path, tables, (left.question, right.question))
    for posed, question in zip((left, right), asked, strict=True):
        if region_groups(posed.table, question) != region_groups(posed.table, posed.question):
            raise InputError(f"{path} joins regions; do that when each table is solved.")
    ours, theirs = map(sector_groups, tables, asked)
    paired = on_common(left, right, (ours, theirs))
    return replace(paired, notes=(*notes, *paired.notes))
