"""What a cell says of a game between two sides: 2-1, 1-0, H, W, or the winner's name."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from enum import Enum
from typing import NamedTuple

from lopviz.formats.lists import names
from lopviz.formats.lists.names import MISSING
from lopviz.formats.lists.phrases import DRAWN, LOST, WON


class Outcome(Enum):
    FIRST = 1  # the first side won
    SECOND = -1
    DRAW = 0
    NONE = None  # not played, or not finished

    @property
    def mirrored(self) -> Outcome:
        return Outcome(self.value and -self.value)


_UNPLAYED = MISSING | {
    *("*", "v", "vs", "vs.", "-:-", "- : -", "p-p", "p–p", "pp", "tbd", "tba", "nr", "no result"),
    *("postponed", "cancelled", "canceled", "abandoned", "void", "bye", "no contest", "nc"),
}
_FIGURE = r"(?:\d{1,3}(?:[.,]5|½)?|½|1/2)"
_PAIR = re.compile(rf"(?<![\d/.])({_FIGURE}) ?[-–—:x] ?({_FIGURE})(?![\d/])")
_ASIDE = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\b(?:a\.?e\.?t|\d?ot|so|ft|n\.? ?[ve]|ap)\b\.?|\*")
_WINS = {"w", "win", "won", "wins", "victory"}
_LOSSES = {"l", "loss", "lost", "lose", "loses", "defeat"}
_YES = {"1", "true", "yes", "y", "t", "wahr", "vrai"}
_NO = {"0", "false", "no", "n", "f", "falsch", "faux"}


class Code(NamedTuple):
    """One way to write results. `doubt` says what it assumes, where a file could mean otherwise."""

    decode: Callable[[str], Outcome | None]
    doubt: str = ""


def compare(first: float, second: float) -> Outcome:
    return Outcome((first > second) - (first < second))


def figure_of(text: str) -> float | None:
    """One side's score, without an aside such as the penalties in “1 (4)”.

    >>> [figure_of(text) for text in ("2", "1 (4)", "2½", "0,5", "1/2", "two")]
    [2.0, 1.0, 2.5, 0.5, 0.5, None]
    """
    bare = _ASIDE.sub("", text).strip().replace("1/2", ".5").replace("½", ".5").replace(",", ".")
    return float(bare) if re.fullmatch(r"-?(?:\d{1,9}(?:\.\d*)?|\.\d+)", bare) else None


def flag_of(text: str) -> bool | None:
    """Whether a column of draws says that the game was one."""
    word = text.casefold().removesuffix(".0")
    if word in _YES | names.DRAWS:
        return True
    return False if word in _NO | MISSING else None


def is_unplayed(text: str) -> bool:
    return text.casefold() in _UNPLAYED


def by_score(text: str) -> Outcome | None:
    """Of several sets, the side that won more. What stands in brackets does not count.

    >>> [by_score(text).name for text in ("2–1 (0–1)", "½-½", "6-4 3-6 6-7(5)", "l 3-1")]
    ['FIRST', 'DRAW', 'SECOND', 'SECOND']
    """
    bare = _ASIDE.sub(" ", text.casefold()).strip()
    letter = re.match(r"([wldt]),? ?(?=\d)", bare)
    pairs = _PAIR.findall(bare)
    if not pairs or _PAIR.sub("", bare[letter.end() if letter else 0 :]).strip(" ,;"):
        return None
    if letter:
        return _by_word(letter[1])
    sets = Counter(compare(figure_of(a) or 0, figure_of(b) or 0) for a, b in pairs)
    return compare(sets[Outcome.FIRST], sets[Outcome.SECOND])


def has_sets(text: str) -> bool:
    return len(_PAIR.findall(_ASIDE.sub(" ", text))) > 1


def is_level(text: str) -> bool:
    """Whether it tells of a draw, by a word, by half a point or by its score."""
    drawn = text.casefold() in names.DRAWS | {"0.5", "0,5", "1/2"}
    return drawn or by_score(text) is Outcome.DRAW


def for_first_side(text: str) -> Outcome | None:
    """What a cell such as W or 2-1 says, which does not tell whose view it takes."""
    return _by_word(text.casefold()) or by_score(text)


def _by_word(text: str) -> Outcome | None:
    if text in _LOSSES or re.fullmatch(LOST, text):
        return Outcome.SECOND
    if text in _WINS or re.fullmatch(WON, text):
        return Outcome.FIRST
    drawn = re.split(r"[ (]", text)[0] in names.DRAWS or re.fullmatch(DRAWN, text)
    return Outcome.DRAW if drawn else None


def own_words(sides: Sequence[str]) -> list[list[frozenset[str]]]:
    """Ways to call the two columns of these names, the likeliest first: a set of words for each."""
    first, second = (names.words(name) for name in sides)
    own = [first - second, second - first]
    ways = [list(names.NUMBERED)]
    if twins := names.opposed(*sides):
        pair = twins[0][::-1] if twins[1] else twins[0]
        own = [own[k] | pair[k] for k in (0, 1)]
    if not twins or twins[0] is not names.VENUE:
        ways.append(list(names.VENUE))  # the side that is named first is at home
    return [own, *ways]


def _by_side(
    way: Sequence[frozenset[str]], sides: Sequence[str]
) -> Callable[[str], Outcome | None]:
    common = names.words(sides[0]) & names.words(sides[1])
    initials = [{word[0] for word in words if len(word) > 1} for words in way]
    called = [way[k] | (initials[k] - initials[1 - k] - way[1 - k]) & {"w", "b"} for k in (0, 1)]

    def decode(text: str) -> Outcome | None:
        words = names.words(text) - names.WINS - common - names.PLAYERS
        for own, outcome in zip(called, (Outcome.FIRST, Outcome.SECOND), strict=True):
            if words and words <= own and not text.startswith(("-", "0.")):
                return outcome
        return Outcome.DRAW if _by_word(text) is Outcome.DRAW else None

    return decode


def codes(sides: Sequence[str], name: str) -> list[Code]:
    """The ways in which a column called `name` may tell the results of `sides`."""
    ways = own_words(sides)
    about = names.words(name) - names.WINS - names.RESULTS - names.FILLERS
    owner = next((k for way in ways for k in (0, 1) if about and about <= way[k]), None)
    win = Outcome.SECOND if owner == 1 else Outcome.FIRST
    won = dict.fromkeys(_YES - {"t"}, win)
    whose = "second" if owner == 1 else "first"
    points = won | dict.fromkeys(_NO, win.mirrored)
    points |= dict.fromkeys(("0.5", "0,5", ".5", "½", "1/2"), Outcome.DRAW)
    signs = {"1": win, "+1": win, "-1": win.mirrored, "0": Outcome.DRAW}
    pools = {"1": Outcome.FIRST, "2": Outcome.SECOND, "0": Outcome.DRAW}

    def by_word(text: str) -> Outcome | None:
        outcome = for_first_side(text)
        return outcome.mirrored if outcome and owner == 1 else outcome

    assumed = f"1 was taken for a win of the {whose} side, and 0 for a loss"
    return [
        Code(by_word),
        *([] if owner is not None else [Code(_by_side(way, sides)) for way in ways]),
        Code(points.get, assumed if owner is None else ""),
        Code(signs.get),
        Code(pools.get, "1 and 2 were taken for the side that won, and 0 for a draw"),
    ]


def decode_column(
    cells: Sequence[str], teams: Sequence[Sequence[str]], sides: Sequence[str], name: str
) -> tuple[list[Outcome | None], Code]:
    """Each cell's outcome, or None where it makes no sense, by the code that fits the most."""
    texts = {cell: cell.casefold().removesuffix(".0") for cell in set(cells)}

    def by_name(cell: str, first: str, second: str) -> Outcome | None:
        if texts[cell] in (first.casefold(), second.casefold()) and cell:
            return Outcome.FIRST if texts[cell] == first.casefold() else Outcome.SECOND
        if is_unplayed(cell):
            return Outcome.NONE
        return Outcome.DRAW if _by_word(texts[cell]) is Outcome.DRAW else None

    best = list(map(by_name, cells, *teams)), BY_NAME
    for code in codes(sides, name):
        if None not in best[0]:
            break
        known = {c: Outcome.NONE if is_unplayed(c) else code.decode(t) for c, t in texts.items()}
        outcomes = list(map(known.__getitem__, cells))
        if outcomes.count(None) < best[0].count(None):
            best = outcomes, code
    if names.is_loser(name):
        return [outcome and outcome.mirrored for outcome in best[0]], best[1]
    return best


BY_NAME = Code(lambda text: None)  # the cell repeats the winner's label
