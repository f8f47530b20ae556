"""Region and sector, where a table repeats its sectors for each region."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

Line = list[str]  # what one row or column of labels calls each sector

# Where one label holds both: AUS_A01, CAN_AB_A01, north.farming, Farming (North).
_JOINED = [
    re.compile(pattern, re.DOTALL)
    for pattern in (
        r"(?P<region>[^\W\d_][^_]*)_(?P<sector>.+)",
        r"(?P<region>[^\W\d_][^_]*_[^_]+)_(?P<sector>.+)",
        r"(?P<region>[^\W\d_].*?)(?:\s*[:|/.]\s*|\s+-\s+)(?P<sector>.+)",
        r"(?P<region>[A-Z][A-Z\d]{1,3})[- ](?P<sector>.+)",
        r"(?P<sector>.+) \((?P<region>[^()]+)\)",
    )
]


def split_regions(line: Line) -> tuple[Line, Line] | None:
    """Regions and sectors, where each label is made of both and the sectors recur.

    >>> split_regions(["AT_A01", "AT_C10_12", "BE_A01", "BE_C10_12"])
    (['AT', 'AT', 'BE', 'BE'], ['A01', 'C10_12', 'A01', 'C10_12'])
    """
    splits = []
    for pattern in _JOINED:
        if len(line) < 4 or not pattern.fullmatch(line[0][:500]):
            continue
        matches = [match for label in line if (match := pattern.fullmatch(label[:500]))]
        if len(matches) >= 0.9 * len(line):
            found = {match.string: (match["region"], match["sector"]) for match in matches}
            # A label such as ROW, for the rest of the world, is a region of one sector.
            regions, sectors = map(list, zip(*(found.get(x, (x, x)) for x in line), strict=True))
            if recurs(regions) and recurs(sectors):
                splits.append((regions, sectors))
    return min(splits, key=lambda split: len(set(split[0])) + len(set(split[1])), default=None)


def recurs(line: Line) -> bool:
    """Whether there are several labels, and most sectors share theirs with another."""
    times = Counter(line)
    return len(times) > 1 and 2 * sum(count for count in times.values() if count > 1) > len(line)


def levels_of(lines: Sequence[Line]) -> list[list[Line]]:
    """The recurring lines, grouped where they say the same, as a code and a name do.

    It is empty unless the groups together tell nearly all sectors apart.
    """
    groups: dict[tuple[int, ...], list[Line]] = {}
    for line in lines:
        if all(line) and recurs(line):
            slots: dict[str, int] = {}
            groups.setdefault(tuple(slots.setdefault(x, len(slots)) for x in line), []).append(line)
    if len(groups) < 2 or len(set(zip(*groups, strict=True))) < 0.9 * len(lines[0]):
        return []
    return list(groups.values())


def qualifiers(sector: Line, others: Sequence[Line]) -> list[Line]:
    """Those that are needed to tell the sectors apart. The first is the region."""
    needed: list[Line] = []
    for line in sorted(others, key=lambda line: -len(set(line))):
        before = len(set(zip(sector, *needed, strict=True)))
        if len(set(zip(sector, *needed, line, strict=True))) > before:
            needed.append(line)
    return needed


def changes(line: Line) -> int:
    """Regions mostly stand in runs, within which the sectors change."""
    return sum(a != b for a, b in pairwise(line))
