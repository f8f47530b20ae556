"""Short forms of the nodes' names, to fit in a disc.

They are made of the names' own letters: a bare number would be taken for a rank.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from string import ascii_lowercase
from unicodedata import east_asian_width


def tags_for(labels: Sequence[str]) -> Sequence[str]:
    """Give `labels` itself if all are short, and else a different tag for each.

    >>> tags_for(["Farms", "Mining", "Mining support", "Oil", "Sector 12"])
    ('Far', 'Min', 'MiS', 'Oil', 'S12')
    """
    if all(map(_is_short, labels)):
        return labels
    taken, tags = {label for label in labels if _is_short(label)}, []
    used: Counter[str] = Counter()  # how many tags each initial has had to make up
    for label in labels:
        tag = label if _is_short(label) else next((t for t in _forms(label) if t not in taken), "")
        initial = label.strip()[:1].upper()
        while not tag or (tag != label and tag in taken):
            used[initial] += 1
            tag = initial + _letters(used[initial])
        taken.add(tag)
        tags.append(tag)
    return tuple(tags)


def _is_short(label: str) -> bool:
    # One number standing for another would mislead, so numbers may be longer.
    return len(label) <= (2 if not label.isascii() else 7 if label.isdigit() else 4)


def _forms(label: str) -> Iterator[str]:
    """Yield the short forms of a name, the most telling first."""
    words = re.findall(r"[^\W\d_]+", label[:80])
    if not words:
        yield "…" + label.strip()[-3:]
        return
    first = words[0].capitalize()
    if len(words) == 1 and (ending := re.search(r"(?<!\d)\d{1,4}$", label)):
        yield words[0][0] + ending[0]
    stem = first[: 1 if east_asian_width(first[0]) == "W" else 2]
    yield first[: len(stem) + 1]
    later = [word for word in words[1:] if len(word) > 3] or words[1:]
    yield from (stem + word[0].upper() for word in later)
    yield from (first[0] + word[:2].capitalize() for word in later)
    yield from (stem + letter for letter in first[len(stem) + 1 : 9])


def _letters(number: int) -> str:
    """Count as a spreadsheet does its columns: a to z, then aa."""
    rest, last = divmod(number - 1, 26)
    return (_letters(rest) if rest else "") + ascii_lowercase[last]
