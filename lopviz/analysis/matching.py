"""Which sector of one table is which of another."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

import numpy as np

from lopviz.problem import InputError, Ints, Problem
from lopviz.text import count, elide, some


@dataclass(frozen=True, eq=False)
class Matching:
    pairs: Ints  # a row (left node, right node) for each sector in common
    only_left: tuple[str, ...]
    only_right: tuple[str, ...]
    renamed: tuple[tuple[str, str], ...]  # labels that differ where the codes agree

    def notes(self, left: str, right: str) -> list[str]:
        """What did not match, or matched by code alone, for tables of these names."""
        notes = [
            f"Only in {name}: {some_labels(labels)}."
            for name, labels in ((left, self.only_left), (right, self.only_right))
            if labels
        ]
        if self.renamed:
            first, second = (elide(label, 60) for label in self.renamed[0])
            notes.append(
                f"{count(len(self.renamed), 'sector')} matched by code under another name, "
                f"such as “{first}” and “{second}”."
            )
        return notes


def folded(name: str) -> str:
    """
    >>> folded(" Ｃoal  MINING")
    'coal mining'
    """
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def match(left: Problem, right: Problem) -> Matching:
    """By label first, for two classifications may number their sectors differently; then by code.

    A table without codes may have them as its labels. A key that two sectors share matches neither.
    """
    to: dict[int, int] = {}
    for key in (str, folded):
        to |= _pair_up(left.labels, right.labels, key, to)
    by_label = set(to)
    to |= _pair_up(left.codes or left.labels, right.codes or right.labels, folded, to)
    taken = set(to.values())
    renamed = sorted(set(to) - by_label) if left.codes and right.codes else []
    return Matching(
        np.array(sorted(to.items()), np.intp).reshape(-1, 2),
        tuple(label for node, label in enumerate(left.labels) if node not in to),
        tuple(label for node, label in enumerate(right.labels) if node not in taken),
        tuple((left.labels[node], right.labels[to[node]]) for node in renamed),
    )


def _pair_up(
    left: Sequence[str], right: Sequence[str], key: Callable[[str], str], done: dict[int, int]
) -> dict[int, int]:
    ours, theirs = _index(left, key, done), _index(right, key, set(done.values()))
    return {node: theirs[name] for name, node in ours.items() if name in theirs}


def _index(
    names: Sequence[str], key: Callable[[str], str], taken: Collection[int]
) -> dict[str, int]:
    keys = {node: key(name) for node, name in enumerate(names) if node not in taken and name}
    times = Counter(keys.values())
    return {name: node for node, name in keys.items() if times[name] == 1}


def some_labels(labels: Sequence[str], most: int = 6) -> str:
    """The first few in quotes, and how many more there are."""
    return some([f"“{elide(label, 60)}”" for label in labels], most)


class SectorIndex:
    """Finds many sectors of one table by name."""

    def __init__(self, table: Problem) -> None:
        self._table = table
        self._indices: dict[Callable[[str], str], dict[str, int]] = {}

    def find(self, name: str) -> int | None:
        """The sector of this label or code; case and spacing count only where they must."""
        node = self._under(str).get(name)
        return self._under(folded).get(folded(name)) if node is None else node

    def find_number(self, name: str) -> int | None:
        """The sector whose label or code is this number, whatever zeros stand ahead of it."""
        return self._under(_unpadded).get(_unpadded(name)) if name.isdecimal() else None

    def _under(self, key: Callable[[str], str]) -> dict[str, int]:
        if key not in self._indices:
            labels, codes = self._table.labels, self._table.codes or ()
            self._indices[key] = _index(codes, key, ()) | _index(labels, key, ())
        return self._indices[key]


def _unpadded(name: str) -> str:
    return name.lstrip("0")


def find_sector(table: Problem, name: str) -> int | None:
    """As `SectorIndex.find`, for one name."""
    return SectorIndex(table).find(name)


def sector_named(table: Problem, name: str, asker: object = "This") -> int:
    """As `find_sector`, but a name that is not found is refused; `asker` begins that sentence."""
    if (node := find_sector(table, name)) is not None:
        return node
    near = get_close_matches(name, [*table.labels, *(table.codes or ())], 1)
    hint = f"; the nearest is “{near[0]}”" if near else ""
    raise InputError(
        asker, f" names “{elide(name, 60)}”, which is no sector's label or code{hint}."
    )
