"""How the option `columns` refers to the columns of records: by name, or by number from 1."""

from __future__ import annotations

import re
from collections.abc import Sequence

from lopviz.formats.ends import words_of
from lopviz.formats.labels import label_of, quote
from lopviz.notes import InputError


def reference_to(names: Sequence[str], k: int) -> str:
    """What `columns` takes for column k: its name, if that is short, plain and its own."""
    plain = re.fullmatch(r"[^\W\d][\w. -]{0,30}", names[k]) and names.count(names[k]) == 1
    return names[k] if plain else str(k + 1)


def find_columns(names: Sequence[str], reference: str) -> list[int]:
    """The column of that number or name, or the columns of a run such as 2-5.

    >>> [find_columns(["From", "To", "2019"], each) for each in ("to", "1-2", "2019")]
    [[1], [0, 1], [2]]
    """
    if run := re.fullmatch(r"(\d{1,6})(?:-(\d{1,6}))?", reference):
        first, last = int(run[1]), int(run[2] or run[1])
        if 1 <= first <= last <= len(names):
            return list(range(first - 1, last))
    for same in (label_of, words_of):
        for k, name in enumerate(names):
            if name and same(name) == same(reference):
                return [k]
    have = quote(names, 40) if any(names) else f"1 to {len(names)}, unnamed"
    raise InputError(f"There is no column “{reference}”; there are {have}.")
