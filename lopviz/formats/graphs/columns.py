"""In an edge list: whether there is a header, and which columns are from, to and weight."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from lopviz.formats.ends import role, words_of
from lopviz.formats.figures import NUMBER, TEXT, Cell, kind_of, kinds_of
from lopviz.formats.graphs.builder import weight_among
from lopviz.formats.labels import label_of
from lopviz.problem import InputError
from lopviz.text import elide, listing

Row = Sequence[Cell]

_NUMBERED_END = re.compile(r"(?:node|vertex|id) ?[12ab]")
_BACKWARD = {"<", "<-", "<--", "←"}
_NO_FIGURE = ("nan", "NaN", "NA", "N/A", "inf", "-inf", "None", "null")
_SAMPLE = 5_000
_MAX_WIDTH = 40


@dataclass(frozen=True)
class Columns:
    tail: int
    head: int
    weight: int | None
    names: list[str]  # "" where there is no header
    spare: list[int]  # the other columns of numbers

    def name(self, column: int) -> str:
        return f"“{elide(self.names[column])}”" if self.names[column] else str(column + 1)


def is_header(row: Row, body: Sequence[Row], wanted: Sequence[str] | None) -> bool:
    """Whether `row` names the columns of `body`."""
    names = list(map(label_of, row))
    folded = {name.casefold() for name in names}
    if wanted and any(not name.isdecimal() and name.casefold() in folded for name in wanted):
        return True
    sample = body[:_SAMPLE]
    known = {label_of(cell) for line in sample for cell in line}
    fresh = [name for name in names if name not in known and kind_of(name) == TEXT]
    if {1, -1} <= set(map(role, fresh)) or sum(map(_is_numbered_end, fresh)) == 2:
        return True
    if len(fresh) == len(names) and "weight" in folded:
        return True
    worded = [k for k, name in enumerate(names[:_MAX_WIDTH]) if name in fresh]
    over_numbers = [k for k in worded if _is_numeric(sample, k, 0.99 if k < 2 else 0.7)]
    # With a mistyped weight, the first arc has words over numbers too; but its ends are no news.
    if known.intersection(filter(None, names)) or len(worded) < 2:
        return False
    return over_numbers[:2] == [0, 1] or any(
        k > 1 and names[k] not in _NO_FIGURE for k in over_numbers
    )


def find_columns(
    header: Row | None, body: Sequence[Row], width: int, wanted: Sequence[str] | None
) -> Columns:
    names = [*map(label_of, header or ()), *[""] * width][:width]
    sample = body[:: len(body) // _SAMPLE + 1]
    if wanted:
        tail, head, *weight = (_named(name, names) for name in wanted)
        if len({tail, head, *weight}) < len(wanted):
            raise InputError(f"The columns “{','.join(wanted)}” name one column twice.")
        return Columns(tail, head, weight[0] if weight else None, names, [])
    tail, head = _ends(names, sample) if header else _bare_ends(sample)
    if "weight" in (words_of(names[tail]), words_of(names[head])):
        raise InputError("Besides the weights, the header has no two columns for an arc's ends.")
    others = [k for k in range(min(width, _MAX_WIDTH)) if k not in (tail, head)]
    numeric = [k for k in others if _is_numeric(sample, k, 0.7 if header else 0.0)]
    chosen = 2 if 2 in numeric else None
    if header:
        name = weight_among([names[k] for k in others], [names[k] for k in numeric])
        chosen = next((k for k in others if names[k] == name), None)
    return Columns(tail, head, chosen, names, [k for k in numeric if k != chosen])


def _named(name: str, names: list[str]) -> int:
    for same in (str, words_of):
        for column, own in enumerate(names):
            if own and same(own) == same(name):
                return column
    if name.isdecimal() and 1 <= int(name[:9]) <= len(names):
        return int(name) - 1
    have = listing([f"“{elide(own)}”" for own in names[:_MAX_WIDTH]])
    have = have if any(names) else f"1 to {len(names)}, without a header"
    raise InputError(f"There is no column “{name}”; there are {have}.")


def _ends(names: list[str], sample: Sequence[Row]) -> tuple[int, int]:
    """By their names; failing that, the two columns that have the most labels in common."""
    columns = [k for k, name in enumerate(names[:_MAX_WIDTH]) if name or len(names) == 2]
    labels = {k: {label_of(row[k]) for row in sample if len(row) > k} - {""} for k in columns}
    numeric = {k: _is_numeric(sample, k, 0.7) for k in columns}

    def merit(pair: tuple[int, int]) -> tuple[int, int, int]:
        first, second = pair
        named = abs(role(names[first]) - role(names[second]))
        named += all(_is_numbered_end(names[k]) for k in pair)
        alike = numeric[first] == numeric[second]
        plain = len(names) <= 3 and pair == (0, 1) and words_of(names[0]) not in ("id", "weight")
        common = len(labels[first] & labels[second]) * (1 if numeric[first] else 3)
        return named, plain and (alike or numeric.get(2, False)), common

    tail, head = max(combinations(columns, 2), key=merit, default=(0, 1))
    return (head, tail) if role(names[tail]) < role(names[head]) else (tail, head)


def _bare_ends(sample: Sequence[Row]) -> tuple[int, int]:
    """The first two columns, unless the second is a relation, as in “Ann beats Bob”."""
    triples = [list(map(label_of, row[:3])) for row in sample if len(row) > 2]
    if len(triples) < 2 or _is_numeric(sample, 1, 0.0):
        return 0, 1
    first, second, third = map(set, zip(*triples, strict=True))
    # Numbers after two words are weights, even where a node has a number for its name.
    weights = _is_numeric(sample, 2, 0.7) and not _is_numeric(sample, 0, 0.7)
    if weights or first & second or not (first & third or second <= {">", *_BACKWARD}):
        return 0, 1
    if second.isdisjoint(_BACKWARD):
        return 0, 2
    if not second <= _BACKWARD:
        raise InputError("The signs between the labels point both ways; write them all one way.")
    return 2, 0


def _is_numbered_end(name: str) -> bool:
    return bool(_NUMBERED_END.fullmatch(words_of(name)))


def _is_numeric(rows: Sequence[Row], column: int, share: float) -> bool:
    kinds = kinds_of([row[column] for row in rows if len(row) > column and row[column] != ""])
    return kinds.count(NUMBER) > share * len(kinds)
