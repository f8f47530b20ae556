"""A code and a unique name for each sector, out of all that its row and column are called."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from lopviz.formats.tables.keys import loose, split_code
from lopviz.formats.tables.levels import Line, changes, levels_of, qualifiers, split_regions
from lopviz.problem import Level, numbered
from lopviz.text import elide, some


class Names(NamedTuple):
    labels: tuple[str, ...]
    codes: tuple[str, ...] | None = None
    doubt: str = ""
    levels: tuple[Level, ...] | None = None


class _Lines(NamedTuple):
    """The lines of labels, sorted by what they hold."""

    names: list[Line]
    codes: list[Line]
    of_rows: list[Line]
    matched: list[Line]

    def only(self, kept: Sequence[Line]) -> _Lines:
        names, codes = ([line for line in lines if line in kept] for lines in self[:2])
        return self._replace(names=names, codes=codes)


def name_sectors(n: int, down: list[Line], across: list[Line], split: bool = False) -> Names:
    """`down` and `across` hold a list for each line of labels, the matched line first.

    A label such as “01 Farms” that is all that a sector is called stays whole, unless `split`.

    >>> name_sectors(2, [["DOM_01: Farms", "DOM_02: Mines"]], [["D01: Farms", "D02: Mines"]])[:2]
    (('Farms', 'Mines'), ('D01', 'D02'))
    """
    down, across = list(map(_without_path, down)), list(map(_without_path, across))
    given = [line for line in (*down, *across) if any(line)]
    if not given:
        return Names(numbered(n))
    verbatim = not split and len({tuple(map(loose, line)) for line in given}) == 1
    lines = _Lines([], [], [], [*down[:1], *across[:1]])
    for k, line in enumerate([*down, *across]):
        whole = list(map(_one_line, line))
        if parts := _split(line):
            lines.codes.append(parts[0])
            lines.names.append(whole if verbatim else parts[1])
        elif any(line):
            (lines.codes if _are_codes(line) else lines.names).append(whole)
        if k < len(down):
            lines.of_rows[:] = lines.names
    return _with_regions(lines) or _without_regions(lines)


def _without_regions(lines: _Lines) -> Names:
    name, code = _name_and_code(lines)
    labels = [label or (code[k] if code else "") or str(k + 1) for k, label in enumerate(name)]
    times = Counter(labels)
    for line in (
        sorted([*lines.codes, *lines.names], key=_variety) if len(times) < len(name) else ()
    ):
        both = [f"{a} ({b})" if times[a] > 1 else a for a, b in zip(labels, line, strict=True)]
        if len(set(both)) == len(both):
            return _unique(both, code)
    return _unique(labels, code)


def _with_regions(lines: _Lines) -> Names | None:
    """Where the sectors recur, each label is its sector's name and then its region."""
    given = [*lines.codes, *lines.names]
    distinct = [line for line in given if len(set(line)) == len(line)]
    halves = next(filter(None, map(split_regions, distinct)), None)
    if not (levels := levels_of(given) or levels_of([*given, *(halves or ())])):
        return None
    known = _Lines(list(lines.names), list(lines.codes), lines.of_rows, lines.matched)
    for half in halves or ():
        (known.codes if _are_codes(half) else known.names).append(half)
    inner = max(changes(level[0]) for level in levels)

    def merit(level: list[Line]) -> int:
        own = known.only(level)
        coded = any(map(str.isdigit, "".join(line[-1] for line in own.codes)))
        others = [line for other in levels if other is not level for line in other]
        wordy = max(map(_length, level)) >= max(10, 2 * max(map(_length, others)))
        return (
            (changes(level[0]) == inner)
            + 2 * bool(coded and own.names)
            + 2 * (wordy and not any(map(_are_codes, others)))
            + 4 * bool(halves and halves[1] in level)
        )

    sector = max(levels, key=merit)
    name, code = _name_and_code(known.only(sector))
    shortest = [
        min(level, key=lambda line: (line[0].isdecimal(), _length(line)))
        for level in levels
        if level is not sector
    ]
    region, *rest = qualifiers(name, shortest)
    own_code = code or (name if name in known.codes else [""] * len(name))
    apart = tuple(
        Level(place, f"{word} ({', '.join(more)})" if more else word, key)
        for place, word, key, *more in zip(region, name, own_code, *rest, strict=True)
    )
    whole = [line for line in distinct if not _counts(line)]
    if any(line in lines.names for line in whole) or name not in given:
        return _without_regions(lines)._replace(levels=apart)
    within = [", ".join(parts) for parts in zip(region, *rest, strict=True)]
    labels = [f"{word} ({place})" for word, place in zip(name, within, strict=True)]
    joined = code and [f"{place} {key}" for place, key in zip(within, code, strict=True)]
    return _unique(labels, whole[0] if halves and whole else joined)._replace(levels=apart)


def _name_and_code(lines: _Lines) -> tuple[Line, Line | None]:
    names, codes = lines.names, lines.codes
    most = max(map(_variety, [*names, *codes]))
    telling = [line for line in names if 2 * _variety(line) > min(most, 20)]
    if not telling:  # A01 rather than CPA_A01, and either rather than a running number
        return max([*codes, *names], key=lambda t: (_variety(t), not _counts(t), -_length(t))), None
    name = max(
        telling,
        key=lambda t: (_variety(t) > 0.8 * most, _readable(t), t in lines.of_rows, _spaced(t)),
    )
    # Short words beside long ones are codes too.
    short = [line for line in names if _length(line) < min(12, _length(name) / 1.5)]
    code = min(
        (line for line in (*codes, *short) if _variety(line) > 0.8 * most),
        key=lambda t: (_variety(t) < most, _counts(t), t not in lines.matched, _length(t)),
        default=None,
    )
    return name, code


def _counts(line: Line) -> bool:
    """Whether the labels are only 1, 2, 3, or c1, c2, c3."""
    different = tuple(dict.fromkeys(label.lstrip("cr") for label in line))
    return different == numbered(len(different))


def _without_path(line: Line) -> Line:
    """Some exports put the headings above a label ahead of it, as in “Demand|Farming”."""
    paths = {label.rpartition("|")[0] for label in line}
    return [label.rpartition("|")[2] for label in line] if len(paths) == 1 < len(line) else line


def _split(line: list[str]) -> tuple[list[str], list[str]] | None:
    """Codes and names, where cells hold both."""
    parts = [split_code(label) or ("", label) for label in line]
    codes = [code for code, _ in parts]
    if sum(map(bool, codes)) < 0.9 * len(line) or _variety(codes) < 2:
        return None
    return codes, [_one_line(name) for _, name in parts]


def _unique(labels: list[str], codes: list[str] | None) -> Names:
    """Codes that repeat would name no sector, and are dropped."""
    kept = tuple(codes) if codes and _variety(codes) == sum(map(bool, codes)) else None
    times = Counter(labels)
    repeated = [f"“{elide(label)}”" for label, count in times.items() if count > 1]
    if not repeated:
        return Names(tuple(labels), kept)
    taken, seen, unique = set(labels), Counter[str](), []
    for label in labels:
        seen[label] += 1
        name = label
        while seen[label] > 1 and (name := f"{label} ({seen[label]})") in taken:
            seen[label] += 1
        taken.add(name)
        unique.append(name)
    doubt = f"Repeated labels were kept apart and numbered, not merged: {some(repeated)}."
    return Names(tuple(unique), kept, doubt)


def best_name(labels: Sequence[str]) -> str:
    return max(labels, key=lambda label: sum(map(str.isalpha, label)), default="")


def quoted(labels: Sequence[str]) -> str:
    return f"“{elide(best_name(labels), 40)}”"


def _are_codes(line: list[str]) -> bool:
    def is_code(label: str) -> bool:
        letters = sum(c.islower() or (c.isalpha() and not c.isascii()) for c in label)
        if any(map(str.isdigit, label)):
            return letters <= 3 and (label.isascii() or not letters) and len(label) <= 24
        return letters == 0 and len(label.split("_")[-1]) <= 4

    return sum(map(is_code, line)) >= 0.8 * len(line)


def _readable(line: list[str]) -> bool:
    """Not identifiers such as cpa_trade, nor three-letter tags."""
    return 2 * sum("_" in label or (label.isascii() and len(label) < 4) for label in line) < len(
        line
    )


def _spaced(line: list[str]) -> bool:
    return 4 * sum(" " in label for label in line) > len(line)


def _variety(line: Sequence[str]) -> int:
    return len(set(line) - {""})


def _length(line: list[str]) -> float:
    return sum(map(len, line)) / len(line)


def _one_line(label: str) -> str:
    return " ".join(label.split())
