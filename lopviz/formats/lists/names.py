"""What headers call the columns of games and rankings.

A name is evidence, never proof: a proposal also needs cells that fit it.
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from lopviz.formats.ends import words_of


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


class Opposites(NamedTuple):
    """Words that tell the two sides of a game apart."""

    first: frozenset[str]
    second: frozenset[str]


OUTCOME = Opposites(
    _set("winner winners winning w victor sieger gewinner gagnant vainqueur ganador vincitore"
         " vencedor winnaar preferred chosen better"),
    _set("loser losers losing looser l verlierer perdant perdedor perdente verliezer defeated"
         " rejected worse"),
)  # fmt: skip
VENUE = Opposites(
    _set("home host h heim local domicile casa thuis hjemme mandante"),
    _set("away visitor visitors visiting vis guest road a v gast auswärts visitante extérieur"
         " exterieur ospite trasferta uit borte"),
)  # fmt: skip
COLOUR = Opposites(_set("white weiss blanc blancs"), _set("black schwarz noir noirs"))
CORNER = Opposites(_set("red r left"), _set("blue b right"))
NUMBERED = Opposites(_set("1 a one first"), _set("2 b two second"))
VIEW = Opposites(
    _set("team player for tm own"), _set("opponent opp opposition against conceded allowed gegner")
)
OPPOSITES = (OUTCOME, VENUE, COLOUR, CORNER, NUMBERED, VIEW)
SIDES = frozenset().union(*(pair.first | pair.second for pair in OPPOSITES))

MISSING = {"", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none", "?"}  # in lower case
PLAYERS = _set("team player club side fighter competitor mannschaft équipe equipo spieler")
NAMING = PLAYERS | _set("name names neutral tie")
SCORES = (  # those that decide a game first
    _set("score scores scored goals goal g tore buts goles gols placar runs sets"),
    _set("points pts pt punkte games frames"),
)
POINTS = _set("score points pts rating grade mark marks stars")  # of which the most are best
PARTNERS = _set("partner teammate")
LAST = _set("last worst least")
WINS = _set("wins win won winner victories")
WINS_AND_LOSSES = ("wins", "losses"), ("won", "lost")
RESULTS = _set(
    "result res outcome ergebnis resultat résultat resultado risultato uitslag wl choice"
)
FILLERS = _set("ft full time fulltime final total team player game match of the is by side name id")
DRAWS = _set("d draw drawn drew draws tie tied ties t x = ½ unentschieden remis nul empate level")

_JUDGES = _set(
    "judge judges voter voters rater respondent participant assessor panelist panellist reviewer"
    " juror jury expert user subject taster evaluator ranker ballot race heat poll juge richter"
)
_ITEMS = _set(
    "item items candidate candidates alternative option product object entry contestant competitor"
    " skater driver sample proposal project song film movie wine kandidat candidat"
)
_RANKS = _set("rank ranks ranking ranked place placing position pos order preference rang platz")
_PLACES = _RANKS | _set("choice pick pref priority favourite favorite wahl choix opción")
_TIMES = _set("count counts n votes voters ballots frequency freq weight times anzahl")
_ORDINALS = (
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth",
    "erste zweite dritte vierte fünfte sechste",
    "premier deuxième troisième quatrième cinquième sixième",
    "gold silver bronze",
)
ORDINALS = {word: k for words in _ORDINALS for k, word in enumerate(words.split(), 1)}
_RUN_TOGETHER = (
    (r"\b(ft|ht)?([ha])g\b", r"\1 \2 goals"),  # FTHG
    (r"\b(ft|ht)r\b", r"\1 result"),
    (r"\b([havwl]|home|away|winner|loser)(goals?|score|team|pts|sets|name|id)\b", r"\1 \2"),
    (r"^([gp])f$", r"\1 for"),
    (r"^([gp])a$", r"\1 against"),
    (r"^p (?=for|against)", "points "),
    (r"^w l$", "wl"),
)


@lru_cache(maxsize=1 << 12)
def words(name: str) -> frozenset[str]:
    """
    >>> [sorted(words(name)) for name in ("FTHG", "WTeamID", "player1")]
    [['ft', 'goals', 'h'], ['id', 'team', 'w'], ['1', 'player']]
    """
    parted = re.sub(r"(?<=[A-Z])(?=[A-Z][a-z])|(?<=\D)(?=\d)|(?<=\d)(?=\D)", " ", name[:200])
    text = words_of(parted)
    for pattern, apart in _RUN_TOGETHER:
        text = re.sub(pattern, apart, text)
    return frozenset(text.split())


def opposed(first: str, second: str) -> tuple[Opposites, bool, frozenset[str]] | None:
    """How two names are opposites, whether the second is the first side, and their other words.

    >>> opposed("AwayTeam", "HomeTeam") == (VENUE, True, {"team"})
    True
    """
    for pair in OPPOSITES:
        for swapped, (a, b) in enumerate(((first, second), (second, first))):
            one, other = words(a) & pair.first, words(b) & pair.second
            rest = words(a) - one, words(b) - other
            alike = rest[0] == rest[1] or rest[0] | rest[1] <= NAMING | {"id"}
            # “W” and “L” alone head the columns of a league table.
            telling = rest[0] or rest[1] or min(len(a), len(b)) > 1
            if one and other and alike and telling:
                return pair, bool(swapped), rest[0] | rest[1]
    return None


def is_result(name: str) -> bool:
    own = words(name) - FILLERS
    return bool(own) and (own <= RESULTS | WINS | OUTCOME.first - {"w"} or is_loser(name))


def is_loser(name: str) -> bool:
    own = words(name) - FILLERS
    return bool(own) and own <= OUTCOME.second - {"l"}


def is_judge(name: str) -> bool:
    return bool(words(name) & _JUDGES)


def is_item(name: str) -> bool:
    return bool(words(name) & _ITEMS)


def is_rank(name: str) -> bool:
    return bool(words(name) & _RANKS)


def is_times(name: str) -> bool:
    """Whether it says how many games or voters a line stands for."""
    own = words(name)
    counted = own - {"number", "num", "no", "of"}
    if counted != own and counted in ({"games"}, {"matches"}, {"judges"}):
        return True
    return bool(counted) and counted <= _TIMES | {"wins"}


def place_of(name: str) -> int | None:
    """The place that a heading such as “2nd choice” or “Rank 2” stands for.

    >>> [place_of(name) for name in ("Second choice", "Rank #3", "1st", "4", "Player 1")]
    [2, 3, 1, 4, None]
    """
    bracketed = re.search(r"\[([^\[\]]+)\]$", name)  # a question, then its row
    own = words(bracketed[1] if bracketed else name) - {"st", "nd", "rd", "th"}
    places = [
        ORDINALS.get(w) or int(w) for w in own if w in ORDINALS or re.fullmatch(r"\d{1,4}", w)
    ]
    return places[0] if len(places) == 1 and (len(own) == 1 or own & _PLACES) else None


def is_known(name: str) -> bool:
    """Whether it is a heading that lists often have, and hardly the label of a node."""
    own = words(name)
    things = NAMING | RESULTS | _JUDGES | _ITEMS | _PLACES | _TIMES | SCORES[0] | SCORES[1]
    things |= _set("date timestamp season round match game fixture node vertex id model")
    common = SIDES | things | FILLERS | set(ORDINALS) | {"st", "nd", "rd", "th"}
    telling = own & (things | OUTCOME.first | OUTCOME.second | VENUE.first | VENUE.second)
    if own in ({"white"}, {"black"}) or (place_of(name) and len(own) > 1):
        return True
    return any(len(word) > 1 for word in telling) and all(w in common or w.isdecimal() for w in own)
