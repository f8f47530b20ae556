"""Whether a row names the columns of the rows under it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

from lopviz.formats.ends import has_both_ends
from lopviz.formats.figures import TEXT, Cell, kind_of
from lopviz.formats.labels import label_of
from lopviz.formats.lists import names as known

Row = Sequence[Cell]

_TOP = 10  # lines among which a header is looked for, below any titles
_SAMPLE = 40_000  # cells
_NO_FIGURE = known.MISSING | {"inf", "-inf"}
_FIGURES = re.compile(r"[^A-Za-z]*\d[^A-Za-z]*|[-+.\d]+[eE][-+]?\d+")  # a number, a date, a score


def find_header(body: Sequence[Row], wanted: Sequence[str]) -> int | None:
    """Its place among the rows; those above it are titles."""
    filled = Counter(n for row in body[:1000] if (n := _filled(row)) > 1).most_common(1)
    for k, row in enumerate(body[:_TOP]):
        if _filled(row) > 1 and is_header(row, body[k + 1 : k + 5_001], wanted):
            below = body[k + 1 : k + 5_002]
            narrower = below and _filled(row) != _filled(below[0])
            if narrower and is_header(below[0], below[1:], wanted):
                continue  # a title of several words
            return k
        if filled and _filled(row) == filled[0][0]:
            break
    return None


def is_header(row: Row, body: Sequence[Row], wanted: Sequence[str]) -> bool:
    """By names that are known or `wanted`, or because its cells are unlike those under them."""
    names = list(map(label_of, row))
    folded = {name.casefold() for name in names}
    if any(kind_of(name) == TEXT and name.casefold() in folded for name in wanted):
        return True
    sample = [line for line in body[: _SAMPLE // len(row) + 2] if line != row]
    columns = [
        [label for line in sample if k < len(line) and (label := label_of(line[k]))]
        for k in range(len(names))
    ]
    # A column of results may repeat the names of other columns, as in “white”.
    seen = {
        label
        for name, labels in zip(names, columns, strict=True)
        if not known.is_result(name)
        for label in labels
    }
    shapes = set(map(_shape, seen))
    fresh = [name for name in names if kind_of(name) == TEXT and _shape(name) not in shapes]
    if has_both_ends(fresh) or sum(map(known.is_known, fresh)) >= 2:
        return True
    if len(fresh) == len(names) and "weight" in folded:
        return True
    if len(fresh) == len(list(filter(None, names))) > 2 and any(map(known.is_known, fresh)):
        return True
    numbered = names[1:] == [str(k) for k in range(1, len(names))] and len(names) > 2
    if numbered and names[0] not in seen and len(columns[0]) == len(sample):
        worded = columns[1] and not any(map(_FIGURES.fullmatch, columns[1]))
        if not names[0] or known.is_known(names[0]) or worded:
            return True
    over_figures = [
        k
        for k, name in enumerate(names)
        if name and not _FIGURES.fullmatch(name) and name.casefold() not in _NO_FIGURE
        if sum(map(bool, map(_FIGURES.fullmatch, columns[k]))) > 0.7 * len(columns[k])
    ]
    if len(over_figures) > 1 and (over_figures[-1] > 2 or not names[0]):
        return True
    # With a mistyped weight, the first arc has words over numbers too; but its ends are no news.
    if seen.intersection(names) or sum(kind_of(name) == TEXT for name in names) < 2:
        return False
    if over_figures[:2] == [0, 1] or any(k > 1 for k in over_figures):
        return True
    if len(names) == 2:
        return _is_styled_apart(names, columns)
    # Among words that all come again and again, a row of new ones stands out.
    times = Counter(label for labels in columns[1:] for label in labels)
    return bool(times) and times.total() >= 2.5 * len(times)


def stands_apart(first: Sequence[str], others: Sequence[str]) -> bool:
    """Whether no label of a first line comes again, not even with another number in it."""
    return set(map(_shape, set(others))).isdisjoint(map(_shape, first))


def continued(header: Row, below: Sequence[Row]) -> Row | None:
    """The header with the row under it, if that has names too, as survey tools write a second."""
    names = list(map(label_of, below[0])) if below else []
    given = list(filter(None, names))
    sample = [list(map(label_of, row)) for row in below[1:50]]
    if len(set(given)) < len(given) or any(map(_FIGURES.fullmatch, given)):
        return None
    over_figures = sum(
        2 * sum(k < len(row) and bool(_FIGURES.fullmatch(row[k])) for row in sample) > len(sample)
        for k, name in enumerate(names)
        if name
    )
    if over_figures < 3 or any(set(given).intersection(row) for row in sample):
        return None
    pairs = zip_longest(header, names, fillvalue="")
    return [old if not new or new.startswith("{") else new for old, new in pairs]


def _is_styled_apart(names: list[str], columns: list[list[str]]) -> bool:
    """As “depends_on” is above plain words, or “V1” above names, where all are written alike."""

    def style(label: str) -> str:
        kinds = "".join(
            "a" if c.islower() else "A" if c.isalpha() else "9" if c.isdigit() else c for c in label
        )
        return re.sub(r"(.)\1+", r"\1\1", kinds)

    labels = {label for column in columns for label in column}
    styles = set(map(style, labels))
    alike = len(styles) == 1 or (
        not any(label[0].islower() for label in labels) and all(map(str.islower, names))
    )
    meeting = len(columns[0]) >= 3 and len(labels) < 2 * len(columns[0])
    return alike and meeting and styles.isdisjoint(map(style, names))


def _filled(row: Row) -> int:
    return sum(cell != "" for cell in row)


def _shape(label: str) -> str:
    """So that “team1” is no heading above “team7”."""
    return re.sub(r"\d+", "9", label)
