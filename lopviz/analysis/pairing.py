"""Two tables on one classification, so that their hierarchies can be compared."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from lopviz.analysis.matching import some_labels
from lopviz.analysis.posing import Posed, ask_of, pose
from lopviz.analysis.reshaping.aggregation import Groups, members
from lopviz.analysis.reshaping.common import Common, propose
from lopviz.analysis.reshaping.concordance import write_concordance
from lopviz.analysis.reshaping.steps import region_groups, sector_groups, ungrouped
from lopviz.files import StrPath
from lopviz.notes import Note, doubt
from lopviz.problem import Problem
from lopviz.text import count


@dataclass(frozen=True, eq=False)
class Paired:
    """The two questions to solve. One that needed no change is the very one that was given."""

    left: Posed
    right: Posed
    common: Common
    notes: tuple[Note, ...] = ()
    proposed: bool = False  # whether the groups follow from the codes, and are nobody's choice

    @property
    def sectors(self) -> tuple[Problem, Problem]:
        """Those of either table that the groups are made of."""
        return _sectors(self.left), _sectors(self.right)

    def save_groups(self, path: StrPath) -> None:
        """Write the groups as one concordance for both tables, to be corrected and read back."""
        write_concordance(path, self.sectors, self.common.pairs)


def pair_with(posed: Posed, other: Problem, groups: tuple[Groups, Groups] | None = None) -> Paired:
    """Put the question of `posed` to another table, on the aggregation that the two share.

    That is `groups`, one list for each table; without them it is proposed from the codes.
    """
    asked = ask_of(other, posed)
    if groups is not None:
        return on_common(posed, asked, groups)
    return propose_for(posed, asked, kept=(True, False))


def on_common(left: Posed, right: Posed, groups: tuple[Groups, Groups] | None = None) -> Paired:
    """As `pair_with`, for two questions. Where both have groups already, those stand."""
    if groups is not None:
        return _regrouped(left, right, Common.of(_sectors(left), _sectors(right), groups))
    if _groups(left) and _groups(right):
        return as_they_are(left, right)
    return propose_for(left, right)


def as_they_are(left: Posed, right: Posed) -> Paired:
    """The two questions with the groups that they have, and a warning if those disagree."""
    sectors = _sectors(left), _sectors(right)
    if any(each.levels for each in sectors):
        return Paired(left, right, Common())
    common = Common.of(*sectors, (_groups(left), _groups(right)))
    return Paired(left, right, common, common.notes)


def propose_for(left: Posed, right: Posed, kept: tuple[bool, bool] = (True, True)) -> Paired:
    """The proposal from the codes, which takes in the groups of the sides that are `kept`."""
    ours, theirs = _sectors(left), _sectors(right)
    own = _groups(left) if kept[0] else (), _groups(right) if kept[1] else ()
    common = propose(ours, theirs, own)
    if not common:
        paired = as_they_are(left, right)
        return replace(paired, notes=(*common.notes, *paired.notes))
    paired = _regrouped(left, right, common)
    said = Note(
        f"The tables have different classifications, of {ours.n:,} and {theirs.n:,} sectors, and "
        f"are compared on a common aggregation, with {count(len(common.groups), 'group')} "
        "proposed from their codes."
    )
    return replace(paired, notes=(said, *paired.notes), proposed=True)


def _regrouped(left: Posed, right: Posed, common: Common) -> Paired:
    """A group is left out of both tables, or of neither."""
    sides = left, right
    renamed = [_renaming(posed, own) for posed, own in zip(sides, common.pairs, strict=True)]
    out = [
        [new for label in posed.question.leave_out for new in names.get(label, [label])]
        for posed, names in zip(sides, renamed, strict=True)
    ]
    shared = [name for name in common.groups if name in out[0] or name in out[1]]
    notes = list(common.notes)
    if wider := [name for name in shared if name not in _left_out(sides)]:
        notes.append(
            doubt(
                "A sector that is left out takes its whole group with it, in both tables: "
                f"{some_labels(wider)}."
            )
        )
    asked = []
    for side, posed in enumerate(sides):
        question, names = posed.question, renamed[side]
        required = [
            (first, second)
            for a, b in question.before
            for first in names.get(a, [a])
            for second in names.get(b, [b])
        ]
        notes += (
            doubt(f"A requirement within the group “{a}” is dropped.")
            for a, b in required
            if a == b
        )
        question = replace(
            question,
            aggregate=(*region_groups(posed.table, question).items(), *common.pairs[side]),
            leave_out=(*out[side], *(name for name in shared if common.groups[name][side])),
            before=tuple((a, b) for a, b in required if a != b),
        )
        asked.append(posed if question == posed.question else pose(posed.table, question))
    return Paired(asked[0], asked[1], common, tuple(dict.fromkeys(notes)))


def _renaming(posed: Posed, groups: Groups) -> dict[str, list[str]]:
    """For each sector or group of `posed`, what its sectors are called under the new `groups`."""
    new, sectors = dict(groups), _sectors(posed)
    parts = {label: (label,) for label in sectors.labels} | members(sectors, _groups(posed))
    return {
        name: list(dict.fromkeys(new.get(label, label) for label in labels))
        for name, labels in parts.items()
    }


def _left_out(sides: Sequence[Posed]) -> set[str]:
    return {label for posed in sides for label in posed.question.leave_out}


def _sectors(posed: Posed) -> Problem:
    return ungrouped(posed.table, posed.question)


def _groups(posed: Posed) -> Groups:
    return sector_groups(posed.table, posed.question)
