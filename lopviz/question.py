"""The question put to a table, and the problem that remembers which table and which question."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, fields, replace
from functools import cached_property
from numbers import Real
from typing import Any

from lopviz.notes import Remedy
from lopviz.problem import Arcs, Floats, InputError, Problem

SUMS = ("region", "sector")


@dataclass(frozen=True)
class Question:
    """Which weights count, which sectors, and what is required. The default is the table as read.

    A sector is named by its label or code, so that the question can be put to another table. The
    fields have the names of the options, and hold only what JSON can.

    >>> Question(threshold=2, leave_out="Housing").amended(leave_out=["Mining"]).leave_out
    ('Housing', 'Mining')
    """

    coefficients: bool = False  # each column over its sector's total output
    threshold: float = 0.0  # entries of a smaller size count as zero
    leave_out: tuple[str, ...] = ()
    before: tuple[tuple[str, str], ...] = ()  # the first of each pair must precede the second
    drop_empty: bool = False  # set aside the sectors with no flow off the diagonal
    # These three come first, so that the others speak of the sectors which they make.
    region: str | None = None  # of a multi-regional table, this region's own block
    by: str | None = None  # of such a table, the sums by "region" or by "sector"
    aggregate: tuple[tuple[str, str], ...] = ()  # sectors or regions, each with its group

    def __post_init__(self) -> None:
        if not isinstance(self.threshold, Real) or not 0 <= self.threshold < float("inf"):
            raise InputError(f"The threshold must be a number from 0, not {self.threshold!r}.")
        if self.by not in (None, *SUMS):
            raise InputError(Remedy(by=None), f" takes region or sector, not “{self.by}”.")
        if self.by and self.region is not None:
            both = Remedy(region=str(self.region)), " takes one region and ", Remedy(by=self.by)
            raise InputError(*both, " adds up all of them; choose one of the two.")
        tidy = {
            "region": None if self.region is None else str(self.region),
            "aggregate": tuple(dict.fromkeys(_memberships(self.aggregate))),
            "coefficients": bool(self.coefficients),
            "drop_empty": bool(self.drop_empty),
            "threshold": float(self.threshold),
            "leave_out": tuple(dict.fromkeys(_names(self.leave_out))),
            "before": tuple(dict.fromkeys(map(_pair, self.before))),
        }
        for name, value in tidy.items():
            object.__setattr__(self, name, value)

    @property
    def reweights(self) -> bool:
        """Whether the weights solved are other than the table's figures."""
        return self.coefficients or self.threshold > 0

    @property
    def reshapes(self) -> bool:
        """Whether the sectors are other than those of the table as it was read."""
        return bool(self.aggregate or self.by) or self.region is not None

    def amended(self, **changes: Any) -> Question:
        """The question of a saved run, with the options that were given beside it.

        Sectors left out add up. The requirements belonged to that run, and go. So does a threshold
        on flows when coefficients are asked for, or the reverse, for it is in other units. One
        region and the sums over all replace each other.
        """
        if changes.keys() & {"region", "by"}:
            changes = {"region": None, "by": None, **changes}
        asked = replace(self, **{"before": (), **changes})
        if asked.coefficients != self.coefficients and "threshold" not in changes:
            asked = replace(asked, threshold=0.0)
        return replace(asked, leave_out=self.leave_out + asked.leave_out)

    def to_json(self) -> dict[str, Any]:
        """Only what is set, so that a key which a later version adds is absent unless it counts."""
        plain = asdict(Question())
        return {name: value for name, value in asdict(self).items() if value != plain[name]}


def _names(names: object) -> Iterable[str]:
    if isinstance(names, Iterable) and not isinstance(names, str):
        return map(str, names)
    return [str(names)]


def _memberships(groups: Any) -> Iterator[tuple[str, str]]:
    """Of pairs or a mapping: a sector and its group, or a group and the list of its sectors."""
    entries = groups.items() if hasattr(groups, "items") else groups
    for entry in entries if isinstance(entries, Iterable) else [entries]:
        if not isinstance(entry, list | tuple) or len(entry) != 2:
            raise InputError(f"To aggregate takes pairs of a sector and its group, not {entry!r}.")
        listed = isinstance(entry[1], list | tuple | set | frozenset)
        names, group = (entry[1], entry[0]) if listed else ([entry[0]], entry[1])
        if group is None or group != group or not str(group).strip():  # NaN is a frame's blank
            raise InputError(f"The group of {names!r} has no name.")
        yield from ((str(name), str(group)) for name in names)


def _pair(pair: object) -> tuple[str, str]:
    # A string of two letters is a pair too: before=["ab"] has always meant a before b.
    names = tuple(map(str, pair)) if isinstance(pair, Iterable) else ()
    if len(names) != 2:
        raise InputError(f"A requirement is a pair of labels, not {pair!r}.")
    return names[0], names[1]


@dataclass(frozen=True, eq=False, kw_only=True)
class Derived(Problem):
    """The problem that a question makes of a table. It can be asked another question."""

    table: Problem  # as it was read
    asked: Question  # with each sector under its label
    flows: Floats | Arcs | None  # the table's figures among these sectors; None if they are lost
    set_aside: tuple[str, ...] = ()  # the labels of the empty sectors that were dropped

    @cached_property
    def figures(self) -> Problem | None:
        """These sectors with the table's own figures as their weights."""
        if self.flows is self.weights:
            return self
        return None if self.flows is None else Problem(**details_of(self, weights=self.flows))


@dataclass(frozen=True, eq=False, kw_only=True)
class PartialTable(Problem):
    """What a run saved in format 1 has left of its table."""

    left_out: tuple[str, ...] = ()  # the labels of the sectors that are gone
    least_flow: float = 0.0  # smaller entries are gone
    least_coefficient: float = 0.0  # and so are those with a smaller input coefficient


def details_of(problem: Problem, **changes: object) -> Mapping[str, Any]:
    """The fields that every problem has, as keywords to make one of another class with."""
    return {field.name: getattr(problem, field.name) for field in fields(Problem)} | changes


def table_of(problem: Problem) -> Problem:
    """The table as it was read."""
    return problem.table if isinstance(problem, Derived) else problem


def question_of(problem: Problem) -> Question:
    return problem.asked if isinstance(problem, Derived) else Question()


def figures_of(problem: Problem) -> Problem | None:
    """The table's own figures among the problem's sectors, unless a format-1 run lost some."""
    return problem.figures if isinstance(problem, Derived) else problem
