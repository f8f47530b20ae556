"""The finest sectors that two classifications can both be added up to, as their codes show."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from lopviz.analysis.matching import folded, match, some_labels
from lopviz.analysis.reshaping.aggregation import Groups, members, why_not_addable
from lopviz.analysis.reshaping.codes import Coding, codings, overlap
from lopviz.notes import Note, Remedy, doubt
from lopviz.problem import Problem
from lopviz.text import elide

Link = tuple[int, int]  # a node of the left table, and one of the right
Sides = tuple[tuple[str, ...], tuple[str, ...]]  # labels of the left table, and of the right

_LEAST_ALIKE = 1 / 3  # of linked sectors share a word, where the codes are bare numbers


@dataclass(frozen=True, eq=False)
class Common:
    """Groups by name, each with its sectors in either table. It is false if there are none."""

    groups: dict[str, Sides] = field(default_factory=dict)
    notes: tuple[Note, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.groups)

    @property
    def pairs(self) -> tuple[Groups, Groups]:
        """What each table's question has to aggregate."""
        left, right = (
            tuple((label, name) for name, sides in self.groups.items() for label in sides[side])
            for side in (0, 1)
        )
        return left, right

    @classmethod
    def of(cls, left: Problem, right: Problem, pairs: tuple[Groups, Groups]) -> Common:
        """The groups that somebody has chosen, with a warning where they cut across sectors."""
        ours, theirs = members(left, pairs[0]), members(right, pairs[1])
        groups = {name: (ours.get(name, ()), theirs.get(name, ())) for name in ours | theirs}
        return cls(groups, tuple(_cut_across(left, right, groups)))


def propose(left: Problem, right: Problem, kept: tuple[Groups, Groups] = ((), ())) -> Common:
    """Join the sectors whose codes overlap, and those of the groups that are to be `kept`.

    >>> fine = Problem.from_matrix([[0] * 3] * 3, ["A01", "A02", "C10-C12"])
    >>> coarse = Problem.from_matrix([[0] * 2] * 2, ["D01T02", "D10T12"])
    >>> propose(fine, coarse).groups
    {'D01T02': (('A01', 'A02'), ('D01T02',)), 'C10-C12': (('C10-C12',), ('D10T12',))}
    """
    matching = match(left, right)
    if not matching.only_left and not matching.only_right:
        return Common()
    coded, why_not = _coded_alike(left, right)
    if coded is None:
        return Common(notes=why_not)
    matched = {(a, b) for a, b in matching.pairs.tolist()}
    links = _overlaps(*coded)
    gaps = _gaps(coded, links | matched)
    links.update(*gaps.values())
    if links <= matched:
        return Common()
    own = members(left, kept[0]), members(right, kept[1])
    groups: dict[str, Sides] = {}
    for ours, theirs in _components(left, right, links | matched, own):
        sides = tuple(left.labels[a] for a in ours), tuple(right.labels[b] for b in theirs)
        given = [name for k in (0, 1) for name in own[k] if own[k][name][0] in sides[k]]
        settled = len(ours) == len(theirs) == 1 and (ours[0], theirs[0]) in matched
        if given or (ours and theirs and not settled):
            groups[_name(sides, given, own, {*left.labels, *right.labels, *groups})] = sides
    for side, table in enumerate((left, right)):
        if any(len(sides[side]) > 1 for sides in groups.values()) and why_not_addable(table):
            which = ("first", "second")[side]
            lack = f"The classifications differ, and the {which} table cannot be aggregated. "
            return Common(notes=(doubt(lack, why_not_addable(table)),))
    return Common(groups, tuple(_gap_notes((left, right), gaps)))


def _coded_alike(
    left: Problem, right: Problem
) -> tuple[tuple[Coding, Coding] | None, tuple[Note, ...]]:
    """How both tables' codes read in one classification; or None, and perhaps why not."""
    if left.levels or right.levels or "digraph" in (left.kind, right.kind):
        return None, ()
    ours, theirs = (codings(table.codes or table.labels) for table in (left, right))
    for first in ours:
        for second in theirs:
            alike = first.classification is second.classification
            if alike and _is_borne_out(left, right, first, second):
                return (first, second), ()
    if not (ours and theirs and ours[0].telling and theirs[0].telling):
        return None, ()
    return None, (
        doubt(
            f"The first table's codes are of {ours[0].classification.name} and the second's of "
            f"{theirs[0].classification.name}, so equal codes need not be the same sector, and "
            "no common aggregation follows from them; give one with ",
            Remedy(aggregate=None),
            ".",
        ),
    )


def _is_borne_out(left: Problem, right: Problem, ours: Coding, theirs: Coding) -> bool:
    """Bare numbers or letters may be any office's own, so the names must agree with them."""
    named = all(table.codes not in (None, table.labels) for table in (left, right))
    if (ours.telling and theirs.telling) or not named:
        return True
    links = _overlaps(ours, theirs)
    alike = [(a, b) for a, b in links if _stems(left.labels[a]) & _stems(right.labels[b])]
    return any(
        len({link[side] for link in alike}) >= _LEAST_ALIKE * len({link[side] for link in links})
        for side in (0, 1)
    )


def _stems(label: str) -> set[str]:
    stems = {word[:4] for word in re.findall(r"[^\W\d_]{4,}", folded(label))}
    return stems - {"acti", "othe", "prod", "serv", "sect", "indu"}


def _overlaps(ours: Coding, theirs: Coding) -> set[Link]:
    return {
        (a, b)
        for a, first in enumerate(ours.covers)
        for b, second in enumerate(theirs.covers)
        if overlap(first, second)
    }


def _components(
    left: Problem,
    right: Problem,
    links: set[Link],
    own: Sequence[dict[str, tuple[str, ...]]],
) -> Iterator[tuple[list[int], list[int]]]:
    """The nodes of either table that hang together, in the order of the left one."""
    from networkx.utils import UnionFind

    joined = UnionFind((side, k) for side, t in enumerate((left, right)) for k in range(t.n))
    for a, b in links:
        joined.union((0, a), (1, b))
    for side, table in enumerate((left, right)):
        node = {label: k for k, label in enumerate(table.labels)}
        for labels in own[side].values():
            joined.union(*((side, node[label]) for label in labels))
    for component in sorted(map(sorted, joined.to_sets())):
        yield [k for side, k in component if not side], [k for side, k in component if side]


def _name(
    sides: Sides, given: list[str], own: Sequence[dict[str, tuple[str, ...]]], taken: set[str]
) -> str:
    """The name of a group that was made by hand; else the label of the sector that holds all."""
    for name in given:
        if own[0].get(name) == sides[0] or own[1].get(name) == sides[1]:
            return name
    fewest = min(filter(None, sides), key=lambda side: (len(side), side[0].isupper()))  # not a code
    if len(fewest) == 1:
        return fewest[0]
    name = "; ".join(elide(label, 40) for label in fewest[:2])
    if len(fewest) > 2:
        name += f"; and {len(fewest) - 2} more"
    while name in taken:
        name += "′"
    return name


def _gaps(coded: tuple[Coding, Coding], links: set[Link]) -> dict[tuple[int, int], list[Link]]:
    """Sectors, by side and node, that the other table's codes skip; and the links that they get.

    An office may write A01 for divisions 01 and 02. So where a table spans the economy, what it
    skips goes with the code before it in the same section. Otherwise it is linked to nothing.
    """
    gaps: dict[tuple[int, int], list[Link]] = {}
    for side in (0, 1):
        other, linked = coded[1 - side], {link[side] for link in links}
        spans = [(span, node) for node, cover in enumerate(other.covers) for span in cover]
        reach = min(span[0] for span, _ in spans), max(span[1] for span, _ in spans)
        section = other.classification.section_at
        for node, cover in enumerate(coded[side].covers):
            if node in linked or not overlap(cover, [reach]):
                continue
            start = cover[0][0]
            ahead = [
                (s[1], k) for s, k in spans if s[0] < start and section(s[0]) == section(start)
            ]
            near = [max(ahead)[1]] if ahead and other.spans_the_economy else []
            gaps[side, node] = [(k, node) if side else (node, k) for k in near]
    return gaps


def _gap_notes(
    tables: Sequence[Problem], gaps: dict[tuple[int, int], list[Link]]
) -> Iterator[Note]:
    for side, table in enumerate(tables):
        here, there = ("first", "second")[side], ("second", "first")[side]
        for joined, consequence in (
            (True, "Each was put with the code before it; if that is wrong, correct the groups."),
            (False, "If it counts them under another code, correct the groups."),
        ):
            nodes = [k for (s, k), links in gaps.items() if s == side and bool(links) == joined]
            if lone := [(table.codes or table.labels)[node] for node in nodes]:
                skipped = f"No code of the {there} table covers {some_labels(lone, 12)}"
                yield doubt(f"{skipped} of the {here}. {consequence}")


def _cut_across(left: Problem, right: Problem, groups: dict[str, Sides]) -> Iterator[Note]:
    coded, _ = _coded_alike(left, right)
    links = {(a, b) for a, b in match(left, right).pairs.tolist()}
    if coded:
        links |= _overlaps(*coded)
    ours, theirs = (
        {label: name for name, sides in groups.items() for label in sides[side]} for side in (0, 1)
    )
    ends = [(ours.get(left.labels[a]), theirs.get(right.labels[b])) for a, b in sorted(links)]
    cut = {name: None for pair in ends if pair[0] != pair[1] for name in pair if name}
    if unlike := [name for name in cut if all(groups[name])]:
        yield doubt(
            "By their sectors' codes or labels, these groups do not hold the same in both "
            f"tables: {some_labels(unlike)}."
        )
