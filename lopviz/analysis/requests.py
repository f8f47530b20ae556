"""A question as the options of a command or a function give it, in part."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from lopviz.analysis.posing import Posed, ask_of, carried, check_names, pose
from lopviz.analysis.total_output import TotalOutput, with_output
from lopviz.notes import Note, doubt
from lopviz.problem import InputError, Problem
from lopviz.question import Question, question_of, table_of


@dataclass(frozen=True)
class Request:
    """What it does not set is as in the question that a saved run was asked, if there is one."""

    changes: Mapping[str, Any] = field(default_factory=dict)  # fields of `Question`; None is unset
    total_output: TotalOutput | None = None
    as_read: bool = False  # drop a saved run's question

    def __post_init__(self) -> None:
        given = {name: value for name, value in self.changes.items() if value is not None}
        checked = Question(**given)
        object.__setattr__(self, "changes", {name: getattr(checked, name) for name in given})

    @property
    def is_empty(self) -> bool:
        return not (self.changes or self.as_read) and self.total_output is None

    def question_for(self, problem: Problem) -> Question:
        return (Question() if self.as_read else question_of(problem)).amended(**self.changes)

    def put_to(self, problem: Problem) -> Posed:
        question = self.question_for(problem)
        if self.total_output is not None:
            problem = with_output(table_of(problem), self.total_output)
        return pose(problem, question)

    def put_to_both(
        self, names: Sequence[str], problems: Sequence[Problem], saved: Sequence[bool]
    ) -> tuple[list[Posed], list[Note]]:
        """Two questions, and notes. A sector may go by its name in either.

        Each of the `saved` runs keeps its question, and a table beside one is asked the same.
        """
        tables = [table_of(problem) for problem in problems]
        check_names(Question(**self.changes), tables)
        asked, notes = [], []
        for name, problem, other in zip(names, problems, reversed(tables), strict=True):
            try:
                question = carried(self.question_for(problem), other, table_of(problem))
                asked.append(pose(problem, question))
            except InputError as error:
                raise InputError(f"{name}: ", error) from None
        if saved.count(True) == 1 and problems[saved.index(True)] is not tables[saved.index(True)]:
            plain = saved.index(False)
            name = names[plain]
            try:
                asked[plain] = ask_of(tables[plain], asked[1 - plain])
            except InputError as error:
                notes.append(doubt(f"{name} cannot be asked the saved run's question. ", error))
        return asked, notes
