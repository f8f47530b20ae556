"""Ranks and rankings as people write them in a cell."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import takewhile

from lopviz.formats.lists import names
from lopviz.formats.lists.names import MISSING

SUMMARY = re.compile(  # of a line or a column that sums the judges up, and is none of them
    r"(?i)(?:total|sum|mean|average|avg|median|overall|final|consensus|borda|summe|rank sum)\b.*"
)
_UNRANKED = MISSING | {
    *("x", ".", "*", "nr", "unranked", "not ranked", "skipped", "undervote", "overvote", "blank"),
    *("dnf", "dns", "dsq", "dq", "ret", "wd", "nc", "\\n"),
}
_RANK = re.compile(
    r"(?:#|=|t-?|(?:rank|place|choice|no\.?|platz|rang) ?#?)?(\d{1,4}(?:[.,]\d+)?)"
    r"(?:st|nd|rd|th|[.=ºª°]|e|er)?(?: (?:choice|place|preference|pick|platz|wahl)| ?[-–(=:] ?\D*)?"
)
_ABOVE = re.compile(r"[>≻]+")
_BELOW = re.compile(r"[<≺]+")
_TIED = re.compile(r"[=~]")


def is_unranked(text: str) -> bool:
    return text.casefold() in _UNRANKED


@lru_cache(maxsize=1 << 14)
def rank_of(text: str) -> float | None:
    """
    >>> [rank_of(text) for text in ("2", "3rd choice", "First", "1 (best)", "2,5", "Plum")]
    [2.0, 3.0, 1.0, 1.0, 2.5, None]
    """
    folded = text.casefold()
    if match := _RANK.fullmatch(folded):
        return float(match[1].replace(",", "."))
    if re.fullmatch(r"\d(?:\.\d+)?e\+?0*[0-3]", folded):
        return float(folded)
    word, _, rest = folded.partition(" ")
    worded = word in names.ORDINALS and (not rest or names.place_of(text))
    return float(names.ORDINALS[word]) if worded else None


def fit(ranks: Sequence[float]) -> int:
    """2 for the ranks 1 to k, each once; 1 for a ranking with ties; else 0.

    >>> [fit(ranks) for ranks in ([2, 1, 3], [1, 1, 3], [1, 1, 2], [1.5, 1.5, 3], [1, 2, 4])]
    [2, 1, 1, 1, 0]
    """
    times = sorted(Counter(ranks).items())
    ahead, skipping, averaged = 0, True, True
    for rank, many in times:
        skipping &= rank == ahead + 1
        averaged &= rank == ahead + (many + 1) / 2
        ahead += many
    if skipping and len(times) == len(ranks):
        return 2
    return int(skipping or averaged or [rank for rank, _ in times] == [*range(1, len(times) + 1)])


def quality(rankings: Sequence[Sequence[float]], size: int) -> tuple[float, float]:
    """The shares of these lists of ranks that are rankings, and that are so without ties."""
    rankings = [ranking for ranking in rankings if ranking]
    if all(0 in ranking for ranking in rankings if len(ranking) == size):
        counted_from_zero = [[rank + 1 for rank in ranking] for ranking in rankings]
        if all(fit(ranking) == 2 for ranking in counted_from_zero):
            rankings = counted_from_zero
    rankings = [kept for ranking in rankings if (kept := [rank for rank in ranking if rank])]
    if sum(map(len, rankings)) < min(size, 2.5) * len(rankings) or not rankings:
        return 0.0, 0.0  # one or two marks on a line are as likely a sparse matrix
    fits = Counter(map(fit, rankings))
    return 1 - fits[0] / len(rankings), fits[2] / len(rankings)


def is_good(shares: tuple[float, float]) -> bool:
    """Whether a `quality` leaves room for slips and ties, but not for chance."""
    return shares[0] >= 0.75 and shares[1] >= 0.3


def ranks_in(cells: Sequence[str]) -> list[float]:
    return [rank for cell in cells if (rank := rank_of(cell)) is not None]


def separator_of(cells: Sequence[str]) -> str | None:
    """What parts the items of these rankings: “>”, for any such sign, or else “;”, “,” or “|”."""
    if 2 * sum(bool(_ABOVE.search(c) or _BELOW.search(c)) for c in cells) >= len(cells) > 0:
        return ">"
    return next((s for s in ";,|" if 2 * sum(s in cell for cell in cells) > len(cells)), None)


def split_ranking(text: str, separator: str) -> list[list[str]]:
    """The items in each place, best first.

    >>> split_ranking("A > B = C", ">"), split_ranking("A;B;", ";")
    ([['A'], ['B', 'C']], [['A'], ['B']])
    """
    if separator != ">":
        return [[item] for item in map(str.strip, text.split(separator)) if item]
    places = _BELOW.split(text)[::-1] if _BELOW.search(text) else _ABOVE.split(text)
    tied = ([item.strip(' "{}') for item in _TIED.split(place)] for place in places)
    return [list(filter(None, items)) for items in tied if any(items)]


def _are_alike(letters: Sequence[str]) -> bool:
    return len(set(letters)) == 1


def without_question(headings: Sequence[str]) -> list[str]:
    """The items of a survey's columns, without the question that each repeats.

    >>> without_question(["Rank these [Plum]", "Rank these [Pear]"])
    ['Plum', 'Pear']
    >>> without_question(["rank_fig", "rank_lime"]), without_question(["Wine A", "Wine B"])
    (['fig', 'lime'], ['Wine A', 'Wine B'])
    """
    bracketed = [re.search(r"\[([^\[\]]+)\]$", heading) for heading in headings]
    if all(bracketed):
        return [match[1].strip() for match in bracketed if match]
    common = "".join(letters[0] for letters in takewhile(_are_alike, zip(*headings, strict=False)))
    start = re.match(r".*(?: [-–] |[:?] |\brank(?:ing)?[_. ])", common, re.IGNORECASE)
    items = [heading[start.end() if start else 0 :].strip() for heading in headings]
    return items if all(items) and not any(map(str.isdecimal, items)) else list(headings)
