"""Which row or column of one table is which of another from the same office."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from lopviz.formats.tables import words
from lopviz.formats.tables.keys import loose, match_labels
from lopviz.formats.tables.naming import Names
from lopviz.problem import Floats, numbered
from lopviz.text import elide, some


@dataclass(frozen=True)
class Pairing:
    """`ours` and `theirs` are the paired lines, in the order of the first table."""

    ours: list[int]
    theirs: list[int]
    only_ours: list[int]
    only_theirs: list[int]
    verbatim: int  # how many labels and codes are the same on both sides, letter for letter
    by_position: bool = False

    @property
    def lone(self) -> int:
        return len(self.only_ours) + len(self.only_theirs)


def pair_lines(first: Names, second: Names) -> Pairing:
    """By label, then by code, then without a prefix such as CPA_. Lines without any go in order.

    >>> pair_lines(Names(("CPA_A", "CPA_B", "CPA_C")), Names(("B", "A"))).theirs
    [1, 0]
    """
    n, m = len(first.labels), len(second.labels)
    one_is_bare = (first.labels == numbered(n)) != (second.labels == numbered(m))
    counted = set(map(loose, first.codes or second.codes or ())) == set(numbered(n))
    if one_is_bare and n == m and not counted:
        return Pairing(list(range(n)), list(range(n)), [], [], 0, by_position=True)
    to: dict[int, int] = {}
    codes = first.codes or first.labels, second.codes or second.labels
    for ours, theirs in (first.labels, second.labels), codes:
        for key in (str, loose):
            free = _by_key([key(text) for text in theirs], set(to.values()))
            own = _by_key([key(text) for text in ours], set(to))
            to |= {line: free[text] for text, line in own.items() if text in free}
    if 2 * len(to) < min(n, m):  # once most agree as they stand, the rest are other lines
        to = max(to, dict(match_labels(*codes)), key=len)
    verbatim = sum(first.labels[a] == second.labels[b] for a, b in to.items())
    if first.codes and second.codes:
        verbatim += sum(first.codes[a] == second.codes[b] for a, b in to.items())
    paired, taken = sorted(to), set(to.values())
    return Pairing(
        paired,
        [to[line] for line in paired],
        [line for line in range(n) if line not in to],
        [line for line in range(m) if line not in taken],
        verbatim,
    )


def _by_key(keys: Sequence[str], taken: set[int]) -> dict[str, int]:
    times = Counter(keys)
    return {key: k for k, key in enumerate(keys) if key and times[key] == 1 and k not in taken}


def unexplained(names: Names, lines: Sequence[int], values: Floats) -> list[int]:
    """Those of `lines`, which are rows of `values`, that have figures and are not margins."""
    return [k for k in lines if values[k].any() and not words.is_expected(called(names, k))]


def called(names: Names, line: int) -> list[str]:
    return [names.labels[line], *([names.codes[line]] if names.codes else [])]


def quoted(names: Names, lines: Sequence[int]) -> str:
    return some([f"“{elide(names.labels[line], 50)}”" for line in lines])
