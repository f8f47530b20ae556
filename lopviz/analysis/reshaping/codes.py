"""What the codes of a classification cover: C10-C12, 10T12 and CPA_C10_12 are divisions 10 to 12.

A code covers spans of six-digit numbers, so that a division holds its groups and classes.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

Span = tuple[int, int]  # from the first number up to, but not with, the second
Cover = tuple[Span, ...]  # empty for a code that is not understood

_DIGITS = 6
_LEAST_SHARE = 0.6  # of a table's codes that must be understood
_PREFIX = re.compile(r"(?:(?:CPA|NACE|ISIC|NAICS|DOM|IMP|TTL|ACT|IND)(?:_R2)?[_ .:-]?)+(?=\w)")
_NUMBERED = re.compile(r"([A-Z]?)(\d{1,6})(?:(?:-|T|TO|_)([A-Z]?)(\d{1,6}))?([A-Z]?)")
_LETTERED = re.compile(r"([A-Z])(?:(?:-|T|TO|_)([A-Z]))?")


@dataclass(frozen=True)
class Classification:
    name: str
    sections: Mapping[str, tuple[int, int]]  # each letter's first and last division

    @cached_property
    def section_of(self) -> dict[int, str]:
        return {
            division: letter
            for letter, (first, last) in self.sections.items()
            for division in range(first, last + 1)
        }

    def section_at(self, number: int) -> str | None:
        return self.section_of.get(number // 10 ** (_DIGITS - 2))


def _sections(text: str) -> dict[str, tuple[int, int]]:
    return {word[0]: (int(word[1:3]), int(word[-2:])) for word in text.split()}


ISIC_4 = Classification(
    "ISIC Rev. 4 or NACE Rev. 2",
    _sections(
        "A01-03 B05-09 C10-33 D35 E36-39 F41-43 G45-47 H49-53 I55-56 J58-63 K64-66 L68 M69-75 "
        "N77-82 O84 P85 Q86-88 R90-93 S94-96 T97-98 U99"
    ),
)
ISIC_3 = Classification(
    "ISIC Rev. 3 or NACE Rev. 1",
    _sections(
        "A01-02 B05 C10-14 D15-37 E40-41 F45 G50-52 H55 I60-64 J65-67 K70-74 L75 M80 N85 O90-93 "
        "P95-97 Q99"
    ),
)
NAICS = Classification("NAICS", {})

_NAICS_SECTORS = "11 21 22 23 31 32 33 41 42 44 45 48 49 51 52 53 54 55 56 61 62 71 72 81 91 92"
# The codes that the US Bureau of Economic Analysis gives to several NAICS industries together.
# It shows government, and housing within real estate, apart; 92 and 5311 stand in for them.
_BEA = {
    "111CA": "111-112",
    "113FF": "113-115",
    "311FT": "311-312",
    "313TT": "313-314",
    "315AL": "315-316",
    "3361MV": "3361-3363",
    "3364OT": "3364-3369",
    "31G": "31-33",
    "33DG": "321 327 33",
    "31ND": "31 322-326",
    "44RT": "44-45",
    "4A0": "442-444 446-451 453-459",
    "48TW": "48-49",
    "487OS": "487-488 492",
    "521CI": "521-522",
    "HS": "5311",
    "ORE": "5312-5319",
    "532RL": "532-533",
    "5412OP": "5412-5414 5416-5419",
    "711AS": "711-712",
    "FIRE": "52-53",
    "PROF": "54-56",
    "6": "61-62",
    "7": "71-72",
    "G": "92",
    "GF": "921-923",
    "GFG": "921-922",
    "GFGD": "921",
    "GFGN": "922",
    "GFE": "923",
    "GSL": "924-925",
    "GSLG": "924",
    "GSLE": "925",
}


@dataclass(frozen=True)
class Coding:
    """One way to understand the codes of a table."""

    classification: Classification
    covers: tuple[Cover, ...]  # one for each code
    telling: bool  # whether the codes could hardly be of another kind, as bare numbers could

    @property
    def understood(self) -> int:
        return sum(map(bool, self.covers))

    @property
    def clashes(self) -> int:
        """How often a code begins within the one before it, which in the right reading is rare."""
        spans = sorted(span for cover in self.covers for span in cover)
        return sum(later[0] < earlier[1] for earlier, later in pairwise(spans))

    @property
    def spans_the_economy(self) -> bool:
        """Whether nearly every section has a code, though some divisions may have none."""
        known = self.classification
        present = {known.section_at(span[0]) for cover in self.covers for span in cover}
        return bool(known.sections) and len(present) >= 0.8 * len(known.sections)

    @property
    def is_whole_economy(self) -> bool:
        divisions = self.classification.section_of
        spans = [span for cover in self.covers for span in cover]
        held = sum(overlap((_span(f"{division:02}"),), spans) for division in divisions)
        return bool(divisions) and held >= 0.95 * len(divisions)


def codings(codes: Sequence[str]) -> list[Coding]:
    """The classifications that fit the codes best, the likeliest first; none if none fits.

    >>> [each.classification.name for each in codings(["AtB", "C", "15t16", "17t19"])]
    ['ISIC Rev. 3 or NACE Rev. 1']
    >>> codings(["D01T02", "D03", "D10T12"])[0].covers[2]
    ((100000, 130000),)
    """
    plain = [_plain(code) for code in codes]
    found = [_as_isic(plain, ISIC_4), _as_isic(plain, ISIC_3), _as_naics(plain)]
    fitting = [each for each in found if each and each.understood >= _LEAST_SHARE * len(codes)]
    merits = [(each.understood, -each.clashes) for each in fitting]
    best = [each for each, merit in zip(fitting, merits, strict=True) if merit == max(merits)]
    # Sections A to Q are the whole of one revision, and would be a part of the next.
    return [each for each in best if each.is_whole_economy] or best


def overlap(first: Sequence[Span], second: Sequence[Span]) -> bool:
    return any(a < d and c < b for a, b in first for c, d in second)


def _plain(code: str) -> str:
    text = re.sub(r"\s*[-–—]\s*", "-", code.strip().upper())
    if prefix := _PREFIX.match(text):
        text = text[prefix.end() :]
    return re.sub(r"(?<=\d)\.(?=\d)| ", "", text)


def _span(first: str, last: str = "") -> Span:
    last = last or first
    return int(first.ljust(_DIGITS, "0")), (int(last) + 1) * 10 ** (_DIGITS - len(last))


def _as_isic(codes: list[str], classification: Classification) -> Coding | None:
    numbered = [match for code in codes if (match := _NUMBERED.fullmatch(code))]
    # The OECD puts one letter ahead of every code, whatever the section.
    letters = {match[1] for match in numbered}
    lettered = len(letters) > 1 or (any(letters) and any(map(_LETTERED.fullmatch, codes)))
    covers = [_isic_cover(code, classification, lettered) for code in codes]
    for code, cover in zip(codes, covers, strict=True):
        if not cover and not lettered and _NUMBERED.fullmatch(code):
            return None  # numbers of some other list, such as running ones
    telling = lettered or any(match[4] for match in numbered)
    return Coding(classification, tuple(covers), telling)


def _isic_cover(code: str, classification: Classification, lettered: bool) -> Cover:
    parts = re.split(r"[+,&/]", code)
    if len(parts) == 1 and code.count("_") > 1:  # a list, as C31_C32_C33 is
        parts = code.split("_")
    spans = [_isic_span(part, classification, lettered) for part in parts]
    return tuple(span for span in spans if span) if all(spans) else ()


def _isic_span(code: str, classification: Classification, lettered: bool) -> Span | None:
    sections = classification.sections
    if match := _LETTERED.fullmatch(code):
        first, last = match[1], match[2] or match[1]
        if first not in sections or last not in sections or first > last:
            return None
        return _span(f"{sections[first][0]:02}", f"{sections[last][1]:02}")
    if not (match := _NUMBERED.fullmatch(code)):
        return None
    # A letter after the number, as in L68A, marks some part of it, and which is not known.
    first, last = match[2].zfill(2), match[4] or match[2]
    last = first[:-1] + last if len(last) == 1 and len(first) > 2 else last.zfill(2)  # 10.2-3
    opening, closing = (classification.section_of.get(int(end[:2])) for end in (first, last))
    if not opening or not closing:
        return None
    if lettered and (match[1] not in ("", opening) or match[3] not in (None, "", closing)):
        return None
    span = _span(first, last)
    return span if span[0] < span[1] else None


def _as_naics(codes: list[str]) -> Coding | None:
    covers = [_naics_cover(code) for code in codes]
    if any(code.isdecimal() and not cover for code, cover in zip(codes, covers, strict=True)):
        return None
    telling = any(len(code) > 2 and cover for code, cover in zip(codes, covers, strict=True))
    return Coding(NAICS, tuple(covers), telling)


def _naics_cover(code: str) -> Cover:
    spans = []
    for part in _BEA.get(code, code.replace("+", " ")).split():
        # Zeros or letters fill a code up to its full length; Canada's begin with a sector's.
        match = re.fullmatch(r"(?:BS|NP|GS)?(\d{2,6})(?:-(\d{2,6})|[A-Z][A-Z\d]*)?", part)
        if not match or match[1][:2] not in _NAICS_SECTORS.split():
            return ()
        first = match[1] if match[2] or len(match[1]) < 5 else match[1].rstrip("0")
        spans.append(_span(first, match[2] or ""))
    return tuple(spans)
