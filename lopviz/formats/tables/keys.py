"""When a row's label and a column's label mean the same sector.

A label is seen in several views, each giving a key and the affix that was taken off to get it.
Two axes agree in a pair of views when their keys do and each axis has one affix throughout.
"""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from typing import NamedTuple

EXACT, LOOSE, CODE, NAME, UNPREFIXED, FROM_DIGIT, UNSUFFIXED = range(7)

# For rows and for columns; the stricter first, since it wins a tie.
VIEW_PAIRS = (
    (EXACT, EXACT),
    (LOOSE, LOOSE),
    (CODE, CODE),
    (NAME, NAME),
    *(
        pair
        for view, plain in ((UNPREFIXED, CODE), (FROM_DIGIT, CODE), (UNSUFFIXED, LOOSE))
        for pair in ((view, plain), (plain, view), (view, view))
    ),
)

_TOKEN = re.compile(r"\d+|[^\W\d_]+")
_NAME = r"(?P<name>[\W_]{0,2}[^\W\d_].+)"
_CODE_AND_NAME = [
    re.compile(pattern, re.DOTALL)
    for pattern in (
        rf"(?P<code>[A-Z\d][A-Za-z\d_.+/-]{{0,19}}?(?<![a-z]{{2}}))(?:\s*[:\n]|\s+[-–—])\s*{_NAME}",
        rf"[(\[]?(?P<code>[A-Za-z_]{{0,6}}\d[\w.+/–-]{{0,15}}?|[A-Z]{{1,2}})[.)\]]?\s+{_NAME}",
        rf"(?P<code>\d+)(?:_|\.|(?=[^\x00-\x7f])){_NAME}",
        r"(?P<name>.*\S)\s*[(\[](?P<code>[A-Z\d][A-Z\d_.+/–-]{0,15})[)\]]",
    )
]
LETTERS, INITIALS, SLIP, SAME = range(1, 5)  # Mfg, RES, Manufactoring or Manuf
_RIVALS = 60  # names of one initial that a name is compared with
_LONGEST = 500  # characters of a label that are compared


class Key(NamedTuple):
    key: str
    affix: str = ""


@lru_cache(maxsize=1 << 15)
def loose(label: str) -> str:
    """Without case, punctuation, spacing and leading zeros.

    >>> loose("C10-C12"), loose("c10_c12 "), loose("0191")
    ('c 10 c 12', 'c 10 c 12', '191')
    """
    tokens = _TOKEN.findall(unicodedata.normalize("NFKC", label[:_LONGEST]).casefold())
    return " ".join(token.lstrip("0") or "0" for token in tokens)


@lru_cache(maxsize=1 << 15)
def split_code(label: str) -> tuple[str, str] | None:
    """
    >>> split_code("D03: Fishing"), split_code("Mining [BS21]"), split_code("Real estate")
    (('D03', 'Fishing'), ('BS21', 'Mining'), None)
    """
    for pattern in _CODE_AND_NAME:
        if len(label) <= _LONGEST and (match := pattern.fullmatch(label)):
            return match["code"], match["name"]
    return None


@lru_cache(maxsize=1 << 15)
def views(label: str) -> tuple[Key, ...]:
    code, name = map(loose, split_code(label) or (label, label))
    whole = loose(label)
    first, _, rest = code.partition(" ")
    start, _, last = whole.rpartition(" ")
    digit = re.search(r"\d", code)
    return (
        Key(label),
        Key(whole),
        Key(code),
        Key(name),
        Key(rest if first.isalpha() else "", first),
        Key(code[digit.start() :], code[: digit.start()]) if digit else Key(""),
        Key(start if last.isalpha() else "", last),
    )


def keys_in(labels: Sequence[str], view: int) -> list[Key]:
    return [views(label)[view] for label in labels]


def match_labels(rows: Sequence[str], columns: Sequence[str]) -> list[tuple[int, int]]:
    """The most pairs (row, column) of one sector each, for labels that do not repeat.

    >>> match_labels(["CPA_A01", "CPA_B", "D1"], ["B", "A01", "P3"])
    [(0, 1), (1, 0)]
    """
    best: list[tuple[int, int]] = []
    for row_view, column_view in VIEW_PAIRS:
        down, across = keys_in(rows, row_view), keys_in(columns, column_view)
        by_key: dict[str, list[int]] = {}
        for j, key in enumerate(across):
            by_key.setdefault(key.key, []).append(j)
        by_key.pop("", None)
        pairs = [(i, j) for i, key in enumerate(down) for j in by_key.get(key.key, ())[:8]]
        pairs = with_one_affix(pairs, down, across)
        if len(pairs) > len(best) and all(
            len(set(axis)) == len(pairs) for axis in zip(*pairs, strict=True)
        ):
            best = pairs
    return best


def with_one_affix(
    pairs: list[tuple[int, int]], down: Sequence[Key], across: Sequence[Key]
) -> list[tuple[int, int]]:
    """DOM_03 goes with D03 where the others do likewise, but P3 does not."""
    affixes = [(down[i].affix, across[j].affix) for i, j in pairs]
    usual = Counter(affixes).most_common(1)[0][0] if pairs else None
    return [pair for pair, affix in zip(pairs, affixes, strict=True) if affix == usual]


def pair_names(rows: Sequence[str], columns: Sequence[str]) -> list[tuple[int, int, int]]:
    """Row, column and likeness, for the names that are each other's only best likeness.

    >>> pair_names(["Mining", "Manufacturing", "Real estate"], ["RES", "Min", "Mfg"])
    [(0, 1, 3), (2, 0, 2), (1, 2, 1)]
    """
    by_initial: dict[str, list[int]] = {}
    for j, name in enumerate(columns):
        by_initial.setdefault(views(name)[NAME].key[:1], []).append(j)
    open_pairs = [
        (i, j, score)
        for i, name in enumerate(rows)
        for j in by_initial.get(views(name)[NAME].key[:1], ())[:_RIVALS]
        if (score := likeness(name, columns[j]))
    ]
    pairs: list[tuple[int, int, int]] = []
    for least in (SAME, SLIP, INITIALS, LETTERS):
        while True:
            rivals = [pair for pair in open_pairs if pair[2] >= least]
            down, across = Counter(i for i, _, _ in rivals), Counter(j for _, j, _ in rivals)
            sure = [pair for pair in rivals if down[pair[0]] == 1 or across[pair[1]] == 1]
            down, across = Counter(i for i, _, _ in sure), Counter(j for _, j, _ in sure)
            sure = [pair for pair in sure if down[pair[0]] == across[pair[1]] == 1]
            if not sure:
                break
            pairs += sure
            taken = {i for i, _, _ in sure}, {j for _, j, _ in sure}
            open_pairs = [p for p in open_pairs if p[0] not in taken[0] and p[1] not in taken[1]]
    return pairs


@lru_cache(maxsize=1 << 15)
def likeness(first: str, second: str) -> int:
    """SAME, SLIP, INITIALS or LETTERS, by how the shorter name comes of the longer; else 0."""
    short, full = sorted((views(first)[NAME].key[:120], views(second)[NAME].key[:120]), key=len)
    if short == full:
        return SAME if short else 0
    if len(short) < 2 or re.findall(r"\d+", short) != re.findall(r"\d+", full):
        return SLIP if resemble(first, second) else 0
    if full.startswith(short) or resemble(first, second):
        return SLIP
    letters, parts = short.replace(" ", ""), full.split()
    if _starts_words(letters, parts):
        return INITIALS
    remaining = iter(full)
    contracted = letters[0] == full[0] and all(letter in remaining for letter in letters)
    return LETTERS if contracted and 3 * len(letters) <= 2 * len(full) else 0


def _starts_words(letters: str, parts: list[str]) -> bool:
    """Whether `letters` are the first few of the first word, and of some of the later ones."""
    reached = {0}
    for k, word in enumerate(parts):
        longer = {
            at + size
            for at in reached
            for size in range(1, len(word) + 1)
            if letters.startswith(word[:size], at)
        }
        reached = longer | reached if k else longer
    return len(letters) in reached


def resemble(first: str, second: str) -> bool:
    """Whether two names differ by no more than a slip, a footnote mark or a cut-off end.

    >>> resemble("Manufacturing", "Manufactoring"), resemble("Sector 11", "Sector 12")
    (True, False)
    """
    one, other = sorted((views(first)[NAME].key[:120], views(second)[NAME].key[:120]), key=len)
    if one == other or (len(one) >= 4 and other.startswith(one) and not one[-1].isdigit()):
        return bool(one)
    if len(one) < 5 or re.findall(r"\d+", one) != re.findall(r"\d+", other):
        return False
    matcher = SequenceMatcher(None, one, other)
    return matcher.quick_ratio() >= 0.85 and matcher.ratio() >= 0.85
