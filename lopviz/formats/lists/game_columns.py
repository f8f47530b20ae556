"""Finding, in a list of games, the two sides and what tells who won."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from lopviz.formats.ends import has_both_ends
from lopviz.formats.lists import names, results
from lopviz.formats.lists.listing import Listing
from lopviz.formats.lists.proposal import Evidence, Proposal, columns_remedy
from lopviz.formats.lists.results import Outcome
from lopviz.formats.weight_names import is_no_weight
from lopviz.notes import InputError, Note, NoteKind, Remedy, doubt
from lopviz.source import SourceKind
from lopviz.source.meanings import Meaning

Pair = tuple[int, int]

_SEARCHED = 120  # columns
_WINNING = names.WINS | names.RESULTS | names.OUTCOME.first | names.OUTCOME.second
_PARTIAL = frozenset(["ht", "half", "halftime", "toss", "set", "period", "quarter", "time"])


def propose(listing: Listing) -> Proposal | None:
    """Sides that a header names come first; failing those, two columns whose labels meet."""
    found = []
    for sides, opposites, of_players in _named_sides(listing)[:6]:
        if opposites is names.OUTCOME:
            found.append(_winner_and_loser(listing, sides))
        elif proposal := _two_sides(listing, sides, of_players):
            found.append(proposal)
    directed = has_both_ends(listing.names)
    if not found and (not directed or any(map(names.is_result, listing.names))):
        worded = listing.worded
        pairs = [pair for pair in listing.meeting(worded) if listing.differ(*pair)]
        if not pairs and len(worded) > 1:
            once = [k for k in worded if len(set(listing.sample(k))) == len(listing.sample(k))]
            pairs = list(combinations(once[:3], 2))  # as in a first round
        found = [p for pair in pairs[:3] if (p := _two_sides(listing, pair, False))]
        if directed:
            found = [proposal for proposal in found if _names_winners(listing, proposal)]
    if not found and len(listing.used) == 2:
        winner, loser = listing.used
        meanings = {Meaning.WINNER: [winner], Meaning.LOSER: [loser]}
        return Proposal(SourceKind.MATCHES, Evidence.WEAK, meanings)
    best = max(found, key=lambda proposal: proposal.evidence, default=None)
    if best and best.evidence is Evidence.CLEAR:
        _refuse_doubles(listing, best)
    return best


def _names_winners(listing: Listing, proposal: Proposal) -> bool:
    """Lines from an actor to a recipient are arcs, unless a column says in words who won."""
    return any(
        names.is_result(listing.names[k])
        and listing.share(k, lambda cell: results.flag_of(cell) is None) > 0.5
        and not listing.is_numeric(k)
        for k in proposal.meanings.get(Meaning.RESULT, ())
    )


def _refuse_doubles(listing: Listing, proposal: Proposal) -> None:
    """One more column of players may be the referees or the hosts, unless its name is a side's."""

    def stem(k: int) -> set[str]:
        return {word for word in names.words(listing.names[k]) if not word.isdecimal()}

    sides = [k for meaning, own in proposal.meanings.items() if meaning.holds_labels for k in own]
    players = {label for side in sides for label in listing.values(side)}
    others = [
        k
        for k in listing.used[:_SEARCHED]
        if [k] not in proposal.meanings.values()
        and listing.is_numeric(k) == listing.is_numeric(sides[0])
        and all(listing.differ(k, side) for side in sides)
    ]
    named = [
        k for k in others if stem(k) & names.PARTNERS or (stem(k) and stem(k) in map(stem, sides))
    ]
    playing = [
        k for k in others if k in listing.worded and listing.share(k, players.__contains__) > 0.5
    ]
    if not named and not any(listing.differ(*pair) for pair in listing.meeting(playing)):
        return
    columns = listing.titles(sorted({*sides, *named, *playing}))
    raise InputError(
        f"The columns {columns} all name players, as in doubles, and a game is read between two "
        "sides; write each team in one cell, or choose the sides with ",
        Remedy(columns=None),
        ".",
    )


def _named_sides(listing: Listing) -> list[tuple[Pair, names.Opposites, bool]]:
    """Columns with opposite names, such as home and away, and whether they surely hold players."""
    marked = [k for k in listing.used[:_SEARCHED] if names.words(listing.names[k]) & names.SIDES]
    ranked = []
    for a, b in combinations(marked, 2):
        if not (twins := names.opposed(listing.names[a], listing.names[b])):
            continue
        opposites, swapped, stem = twins
        plain, numeric = stem <= names.NAMING | {"id"}, listing.is_numeric(a)
        outcome = opposites is names.OUTCOME
        if not outcome and any(names.is_result(word) for word in stem):
            continue  # the two winners of a doubles match are on one side
        if numeric and not (plain and listing.shared(a, b)):
            continue
        if not (listing.differ(a, b) or (outcome and not stem)):
            continue
        if not plain and not listing.shared(a, b):
            continue
        of_players = plain and (opposites is not names.NUMBERED or bool(stem & names.PLAYERS))
        # Where both are given, winner and loser are blank or arbitrary in a draw.
        merit = not plain, "id" in stem, numeric, outcome, -listing.shared(a, b)
        turned = swapped and opposites in (names.OUTCOME, names.VIEW)  # a result is the team's
        ranked.append((merit, ((b, a) if turned else (a, b), opposites, of_players)))
    ranked.sort(key=lambda entry: entry[0])
    return [entry for merit, entry in ranked if merit[0] == ranked[0][0][0]]


def _winner_and_loser(listing: Listing, sides: Pair) -> Proposal:
    decided = {Meaning.WINNER: [sides[0]], Meaning.LOSER: [sides[1]]}
    rest = [k for k in listing.used if k not in sides]
    decided |= _draws(listing, rest) | _times(listing, rest)
    meanings, level = dict(decided), []
    # A match that is played in sets has no draws: level sets are a retirement.
    kinds = [kind - {"sets"} for kind in names.SCORES]
    for a, b in _score_pairs(listing, sides, rest, kinds, own_only=True)[:1]:
        figures = zip(*(map(results.figure_of, listing.sample(k)) for k in (a, b)), strict=True)
        leads = {x - y for x, y in figures if x is not None and y is not None}
        # Ranking points, say, are not the game's: with those, some winners have fewer.
        if min(leads, default=0) >= 0:
            meanings |= {Meaning.SCORE1: [a], Meaning.SCORE2: [b]}
            level = [a, b] if 0 in leads else []
    for k in rest:
        if names.is_result(listing.names[k]) or _is_score(listing.names[k]):
            cells = set(listing.values(k))
            drawn = list(filter(results.is_level, cells))
            if drawn and not any(map(results.has_sets, cells)) and Meaning.DRAW not in meanings:
                meanings[Meaning.DRAW] = [k]
                level = [k] if any(map(results.by_score, drawn)) else level
    notes = []
    if level and not names.words(listing.names[sides[0]]) & {"tie", "draw"}:
        said = f"Level scores in {listing.titles(level)} were taken for draws, though a winner is "
        said += "named; if that side won, as on penalties, use "
        notes.append(doubt(said, columns_remedy(listing, decided), "."))
    others = [k for k in rest if not is_no_weight(listing.names[k]) and listing.is_numeric(k)]
    if len(others) == 1 and len(listing.used) <= 4 and len(meanings) == 2:
        remedy = Remedy(weight=listing.reference(others[0]))
        said = f"Each game counts 1; to weigh it by column {listing.title(others[0])}, use "
        notes.append(Note(said, remedy, ".", kind=NoteKind.WEIGHT, warning=True))
    return Proposal(SourceKind.MATCHES, Evidence.CLEAR, meanings, notes)


def _two_sides(listing: Listing, sides: Pair, of_players: bool) -> Proposal | None:
    rest = [k for k in listing.used[:_SEARCHED] if k not in sides]
    meanings: dict[Meaning, list[int]] = {Meaning.SIDE1: [sides[0]], Meaning.SIDE2: [sides[1]]}
    scores = _score_pairs(listing, sides, rest, names.SCORES)
    wins = [] if scores else _counts_of_wins(listing, sides, rest)
    free = [k for k in rest if not any(k in pair for pair in scores)]
    result = None if wins else _result_column(listing, sides, free, of_players, bool(scores))
    for found, first, second in (
        (scores, Meaning.SCORE1, Meaning.SCORE2),
        (wins, Meaning.WINS1, Meaning.WINS2),
    ):
        if found:
            meanings |= {first: [found[0][0]], second: [found[0][1]]}
    if result is not None:
        meanings[Meaning.RESULT] = [result]
    if len(meanings) == 2:
        return _without_names(listing, sides, rest, of_players)
    notes = []
    if len(scores) > 1 and result is None:
        other = {**meanings, Meaning.SCORE1: [scores[1][0]], Meaning.SCORE2: [scores[1][1]]}
        said = f"If it is columns {listing.titles(scores[1])} that decide a game, use "
        notes.append(doubt(said, columns_remedy(listing, other), "."))
    twins = names.opposed(*(listing.names[k] for k in sides))
    if result is not None and twins and _may_be_turned(listing, sides, result, twins[1]):
        other = {**meanings, Meaning.SIDE1: [sides[1]], Meaning.SIDE2: [sides[0]]}
        said = f"Column {listing.title(result)} was read from the side of {listing.title(sides[0])}"
        notes.append(
            doubt(f"{said}; if it is the other's, use ", columns_remedy(listing, other), ".")
        )
    rest = [k for k in rest if [k] not in meanings.values()]
    if not wins:
        meanings |= _draws(listing, rest) | _times(listing, rest)
    if result is not None and _names_a_side(listing, sides, result):
        flaw = f"nothing says that the side in column {listing.title(result)} is the winner"
        return Proposal(SourceKind.MATCHES, Evidence.WEAK, meanings, notes, flaw)
    return Proposal(SourceKind.MATCHES, Evidence.CLEAR, meanings, notes)


def _may_be_turned(listing: Listing, sides: Pair, result: int, home_is_second: bool) -> bool:
    """Whether 2-1, or W, may be written for the home side although that is named second."""
    if home_is_second:
        return listing.share(result, results.for_first_side) > 0.5
    return sides[0] > sides[1] and listing.share(result, results.by_score) > 0.5


def _names_a_side(listing: Listing, sides: Pair, k: int) -> bool:
    """Whether a column of an unknown name repeats one side, as the favourite's would too."""
    players = {label for side in sides for label in listing.values(side)}
    unknown = listing.names[k] and not names.words(listing.names[k]) & _WINNING
    return bool(unknown) and listing.share(k, players.__contains__) > 0.5


def _without_names(
    listing: Listing, sides: Pair, rest: list[int], of_players: bool
) -> Proposal | None:
    """Where no name marks a score, two columns of small whole numbers may still be the scores."""
    small = [
        k
        for k in rest
        if listing.share(k, re.compile(r"\d{1,3}(?:\.0)?").fullmatch) > 0.9
        and not (k < sides[0] or (listing.names[k] and is_no_weight(listing.names[k])))
    ]
    a, b = sides
    if len(small) >= 2 and (of_players or sum(map(listing.is_numeric, rest)) <= 8):
        meanings = {Meaning.SIDE1: [a], Meaning.SIDE2: [b]}
        meanings |= {Meaning.SCORE1: small[:1], Meaning.SCORE2: small[1:2]}
        both = f"columns {listing.titles(small[:2])}"
        flaw = f"nothing says that {both} are the scores"
        note = doubt(f"The scores were taken to be {both}, though nothing names them.")
        proposal = Proposal(SourceKind.MATCHES, Evidence.WEAK, meanings, [note], flaw)
        # Figures that follow each side, or stand between the two, are written as scores are.
        beside = small == [a + 1, b + 1] or (small == [a + 1, b - 1] and b <= a + 4)
        varying = len(set(zip(listing.sample(a), listing.sample(a + 1), strict=True)))
        if beside and varying > len(set(listing.sample(a))):
            return replace(proposal, evidence=Evidence.FAIR)
        return proposal
    if not of_players:
        return None
    flaw = f"no column tells who won between {listing.titles(sides)}"
    return Proposal(
        SourceKind.MATCHES, Evidence.LACKING, {Meaning.WINNER: [a], Meaning.LOSER: [b]}, (), flaw
    )


def _score_pairs(
    listing: Listing,
    sides: Pair,
    rest: list[int],
    kinds: Sequence[frozenset[str]],
    own_only: bool = False,
) -> list[Pair]:
    """The first side's column and the second's, for each kind of score that both have."""
    ways = results.own_words([listing.names[k] for k in sides])
    pairs = []
    for kind in kinds:
        whose = {}
        for k in rest:
            words = names.words(listing.names[k])
            if not words & kind or "id" in words:
                continue
            if listing.share(k, lambda cell: results.figure_of(cell) is not None) > 0.7:
                whose[k] = words - kind - (names.FILLERS - names.VIEW.first)
        common = names.words(listing.names[sides[0]]) & names.words(listing.names[sides[1]])
        for a, b in combinations(whose, 2):
            both = (whose[a] & whose[b] & names.PLAYERS) | (common & names.PLAYERS)
            x, y = whose[a] - both - common, whose[b] - both - common
            if not x and y <= {"1"}:  # pandas calls a second PTS “PTS.1”
                pairs.append((a, b) if sides[0] < sides[1] else (b, a))
                continue
            for first, second in ways[: 1 if own_only else None]:
                if x <= first and y and y <= second:
                    pairs.append((a, b))
                elif y <= first and x and x <= second:
                    pairs.append((b, a))
                else:
                    continue
                break
    if not pairs and names.opposed(*(listing.names[k] for k in sides)) and kinds is names.SCORES:
        short = {listing.names[k].casefold(): k for k in rest if listing.is_numeric(k)}
        if "tm" in short and "opp" in short:
            pairs.append((short["tm"], short["opp"]))
    return pairs


def _counts_of_wins(listing: Listing, sides: Pair, rest: list[int]) -> list[Pair]:
    """The wins of each side, or the first side's wins and losses."""
    called = {listing.names[k].casefold(): k for k in rest if listing.is_numeric(k)}
    own = [(called[a], called[b]) for a, b in names.WINS_AND_LOSSES if {a, b} <= called.keys()]
    return _score_pairs(listing, sides, rest, (names.WINS | {"votes"},)) or own


def _is_score(name: str) -> bool:
    words = names.words(name)
    telling = words & (names.SCORES[0] | {"ft", "full", "fulltime", "final"})
    return bool(telling) and words <= names.SCORES[0] | names.FILLERS - {"id", "name"}


def _result_column(
    listing: Listing, sides: Pair, rest: list[int], of_players: bool, has_scores: bool
) -> int | None:
    """The column whose cells tell the results. The less its name says, the more they must."""
    titles = [listing.names[k] for k in sides]
    teams = [listing.sample(k) for k in sides]
    marks = frozenset().union(*(words for way in results.own_words(titles) for words in way))
    merits = {}
    for k in rest:
        name, cells = listing.names[k], listing.sample(k)
        words = names.words(name)
        told = words - marks - names.FILLERS
        named = names.is_result(name) or bool(told and told <= names.WINS | names.RESULTS)
        named = named or (_is_score(name) and not words & marks)
        if not named and (has_scores or words & _PARTIAL or (name and is_no_weight(name))):
            continue
        outcomes, code = results.decode_column(cells, teams, titles, name)
        decided = sum(outcome in (Outcome.FIRST, Outcome.SECOND) for outcome in outcomes)
        told_of = len(outcomes) - outcomes.count(Outcome.NONE)
        share = 1 - outcomes.count(None) / max(told_of, 1)
        if not decided or share < (1 if has_scores else 0.7):
            continue
        if listing.is_numeric(k) and has_scores:
            continue  # a goal difference, perhaps
        if listing.is_numeric(k) and not (named and (of_players or names.is_result(name))):
            continue
        scored = listing.share(k, results.by_score) > 0.7
        if not named:
            telling = (scored or not name or len(rest) == 1) and not listing.is_time(k)
            varied = scored or len(set(cells)) > 1 or results.for_first_side(cells[0])
            telling = telling and bool(varied) and not names.place_of(name)
            if (
                code is not results.BY_NAME
                and listing.share(k, {*teams[0], *teams[1]}.__contains__) > 0.5
            ):
                continue  # a third side, as in a ranking of three
            met = of_players or listing.shared(*sides) or scored
            if not (telling and met and 2 * decided > told_of >= len(outcomes) / 3):
                continue
        # A cell that names the winner knows of shoot-outs and forfeits, and a score does not.
        merits[k] = named, share, not scored, decided
    return max(merits, key=merits.__getitem__, default=None)


def _draws(listing: Listing, rest: list[int]) -> dict[Meaning, list[int]]:
    for k in rest:
        words = names.words(listing.names[k]) - names.FILLERS
        named = words and words <= names.DRAWS - {"d", "t", "x", "level"}
        if named and all(results.flag_of(cell) is not None for cell in listing.sample(k)):
            return {Meaning.DRAW: [k]}
    return {}


def _times(listing: Listing, rest: list[int]) -> dict[Meaning, list[int]]:
    counts = [k for k in rest if names.is_times(listing.names[k]) and listing.is_numeric(k)]
    counts = [k for k in counts if not (k == 0 and listing.is_serial(k))]
    return {Meaning.WEIGHT: counts[:1]} if counts else {}
