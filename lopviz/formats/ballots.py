"""PrefLib's ranked ballots (.soc, .soi, .toc, .toi) as pairwise counts.

Entry (i, j) is the number of voters who rank i above j, so the best ordering is Kemeny's ranking.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from lopviz.formats.content import Content
from lopviz.formats.graphs.builder import told_apart, whole
from lopviz.formats.pairwise import tally
from lopviz.notes import doubt, summary
from lopviz.problem import MAX_SECTORS, InputError, Problem
from lopviz.source.options import ReadOptions
from lopviz.text import count, elide

_TYPES = ("soc", "soi", "toc", "toi")
_CURRENT = re.compile(r"^# *(?:NUMBER ALTERNATIVES|ALTERNATIVE NAME \d+) *:", re.M | re.I)
_OLD = re.compile(r"\s*+(\d{1,4})\s*\n((?:\d++, *+[^\d\s].*+\n\s*+)++)\d+, *\d+, *\d+ *\n")
_FIELD = re.compile(r"#\s*([A-Za-z ]+?)\s*(\d{1,18})?\s*:(.*)")
_PLACE = re.compile(r"\{([^{}]*)\}|([^,{}]+)")
_RANKING = re.compile(r"(?:(?:\d++|\{(?:\d++(?:,\d++)*+)?\})(?:,|\Z))*+")

Lines = list[tuple[int, str]]


@dataclass
class _Election:
    title: str = ""
    names: dict[int, str] = field(default_factory=dict)  # by the number that ballots use
    voters: int | None = None  # as declared
    ballots: Lines = field(default_factory=list)


def recognise(source: Content) -> bool:
    if source.suffix[1:] in _TYPES:
        return True
    head = source.head
    old = _OLD.match(head)
    named = old and len(list(filter(str.strip, old[2].split("\n")))) == int(old[1])
    return bool(named or _CURRENT.search(head))


def read(source: Content, options: ReadOptions) -> Problem:
    stripped = enumerate(map(str.strip, source.text.split("\n")), 1)
    lines = [(line, text) for line, text in stripped if text]
    election = _old(lines) if lines[0][1].isdecimal() else _current(lines)
    n = len(election.names)
    if not election.ballots:
        raise InputError("The file has no ballots.")
    column = {number: k for k, number in enumerate(election.names)}
    ballots = (_ballot(line, text, column) for line, text in election.ballots)
    counted = tally(ballots, n, options.unranked_last)
    size = f"{count(counted.voters, 'voter')} on {count(n, 'alternative')}"
    notes = [summary(f"Read as PrefLib ballots: {size}."), *counted.notes]
    if election.voters not in (None, counted.voters):
        notes.append(_mismatch(election.voters or 0, counted.voters))
    keys = list(map(str, election.names))
    names = [name or str(number) for number, name in election.names.items()]
    labels = told_apart(names, keys, notes)
    return Problem.from_matrix(counted.counts, labels, name=election.title, notes=tuple(notes))


def _current(lines: Lines) -> _Election:
    """Lines such as "# ALTERNATIVE NAME 1: Ada", then ballots such as "12: 2,{1,3}"."""
    election, size = _Election(), None
    for line, text in lines:
        if not text.startswith("#"):
            election.ballots.append((line, text))
        elif match := _FIELD.match(text):
            key, value = match[1].upper(), match[3].strip()
            if key == "ALTERNATIVE NAME" and match[2]:
                election.names[int(match[2])] = value
            elif key == "NUMBER ALTERNATIVES":
                size = _size(value, line)
            elif key == "NUMBER VOTERS":
                election.voters = whole(value, line, "the number of voters")
            elif key == "TITLE":
                election.title = value
            elif key == "DATA TYPE" and value and value.lower() not in _TYPES:
                raise InputError(
                    f"PrefLib's “{elide(value)}” data are no rankings; soc, soi, toc and toi are."
                )
    if size is None:
        size = _size(str(len(election.names)), lines[0][0])
    if not size:
        raise InputError("The header has no line “# NUMBER ALTERNATIVES: N” with N above 0.")
    first = 0 if 0 in election.names else 1
    if len(election.names) < size:
        election.names = dict.fromkeys(range(first, first + size), "") | election.names
    if len(election.names) != size:
        raise InputError(f"The header declares {size:,} alternatives but names others too.")
    return election


def _old(lines: Lines) -> _Election:
    """Their number, a line "1,Ada" for each, "voters,votes,orders", then "12,2,{1,3}"."""
    size, election = _size(lines[0][1], lines[0][0]), _Election()
    if len(lines) < size + 2:
        raise InputError(f"The file ends before its {count(size, 'alternative')} are all named.")
    for line, text in lines[1 : size + 1]:
        number, _, name = text.partition(",")
        key = whole(number.strip(), line, "an alternative's number")
        if key in election.names:
            raise InputError(f"Line {line:,} names alternative {key} a second time.")
        election.names[key] = name.strip().strip('"')
    line, text = lines[size + 1]
    totals = [whole(word.strip(), line, "a count of voters") for word in text.split(",")]
    if len(totals) != 3:
        raise InputError(f"Line {line:,} has “{elide(text)}” where voters,votes,orders should be.")
    election.voters, election.ballots = totals[1], lines[size + 2 :]
    return election


def _size(word: str, line: int) -> int:
    size = whole(word, line, "the number of alternatives")
    if size > MAX_SECTORS:
        raise InputError(f"There are {size:,} alternatives; the limit is {MAX_SECTORS:,}.")
    return size


def _ballot(line: int, text: str, column: dict[int, int]) -> tuple[int, dict[int, int]]:
    """How many voters cast it, and the rank of each column that it ranks."""
    times, _, ranking = text.partition(":" if ":" in text else ",")
    ranking = re.sub(r"\s*([,{}])\s*", r"\1", ranking.strip())
    if not _RANKING.fullmatch(ranking):
        raise InputError(f"Line {line:,}, “{elide(text)}”, is no ballot such as “12: 2,{{1,3}}”.")
    places: dict[int, int] = {}
    for rank, (tie, single) in enumerate(_PLACE.findall(ranking)):
        for word in filter(None, (tie or single).split(",")):
            if (own := column.get(int(word[:19]))) is None:
                raise InputError(f"Line {line:,} ranks {elide(word)}, which is no alternative.")
            if own in places:
                raise InputError(f"Line {line:,} ranks alternative {word} twice.")
            places[own] = rank
    return whole(times.strip(), line, "a number of voters"), places


def _mismatch(declared: int, voters: int) -> str:
    said = f"The header declares {count(declared, 'voter')} but the ballots have {voters:,}"
    if voters < declared:
        raise InputError(f"{said}; the file may be cut short.")
    return doubt(f"{said}, all of which count.")
