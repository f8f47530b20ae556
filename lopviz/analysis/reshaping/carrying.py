"""The regions and groups of one table's question, for another table."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from lopviz.analysis.matching import match
from lopviz.analysis.reshaping.aggregation import Groups, assigned
from lopviz.analysis.reshaping.regions import find_region
from lopviz.analysis.reshaping.steps import groupable, region_groups, sector_groups
from lopviz.problem import Problem
from lopviz.question import Question


def shaped_for(question: Question, table: Problem, other: Problem) -> Question:
    """`question` with its regions and groups in the names of `other`."""
    if not question.reshapes:
        return question
    joined = region_groups(table, question).items()
    there = {region: group for name, group in joined if (region := find_region(other, name))}
    asked = replace(fitted(question, other), aggregate=tuple(there.items()))
    if not (groups := sector_groups(table, question)):
        return asked
    ours, theirs = groupable(table, question, groups), groupable(other, asked, groups)
    return replace(asked, aggregate=(*asked.aggregate, *_translated(groups, ours, theirs)))


def fitted(question: Question, table: Problem) -> Question:
    """A table of one economy is one region already, and has each sector once."""
    if table.levels or question.by == "region":
        return question
    return replace(question, region=None, by=None)


def with_partners(groups: Groups, sectors: Problem, given: Groups, other: Problem) -> Groups:
    """`groups`, and each sector that it lacks in the group which `given` has for it in `other`."""
    own, theirs = assigned(sectors, groups), assigned(other, given)
    partners = match(sectors, other).pairs.tolist()
    more = ((sectors.labels[a], theirs[b]) for a, b in partners if a not in own and b in theirs)
    return (*groups, *more)


def _translated(groups: Groups, ours: Problem, theirs: Problem) -> Groups:
    """A group that lacks a sector there is another group, and its name says so."""
    listed, to = assigned(ours, groups), dict(match(ours, theirs).pairs.tolist())
    whole = Counter(listed.values())
    found = Counter(group for node, group in listed.items() if node in to)
    names = {
        group: group if found[group] == size else f"{group} ({found[group]} of {size} sectors)"
        for group, size in whole.items()
    }
    return tuple((theirs.labels[to[k]], names[group]) for k, group in listed.items() if k in to)
