"""Results of games as a digraph: a decided game counts 1 from its winner to its loser."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from lopviz.formats.figures import parse_numbers
from lopviz.formats.labels import quote
from lopviz.formats.lists import names, results
from lopviz.formats.lists.listing import Listing
from lopviz.formats.lists.proposal import Meanings, times_of
from lopviz.formats.lists.results import Outcome
from lopviz.notes import InputError, doubt, summary
from lopviz.problem import Problem
from lopviz.source import ReadOptions
from lopviz.source.meanings import Meaning
from lopviz.text import count, elide

Tally = defaultdict[tuple[str, str, Outcome], float]  # how often two sides had each outcome

_NUMBER = re.compile(r"^\(\d{1,3}\) +| +\(\d{1,3}\)$")  # a place in a poll, or of games played
_MIRRORED = 0.85  # so many games do not have a return game with the same winner
_WINNER_AND_LOSER = Meaning.WINNER, Meaning.LOSER
_SIDES = Meaning.SIDE1, Meaning.SIDE2
_SCORES = Meaning.SCORE1, Meaning.SCORE2
_WINS = Meaning.WINS1, Meaning.WINS2


def read(listing: Listing, meanings: Meanings, options: ReadOptions) -> Problem:
    """Draws and games without a result add no arc, but their sides are nodes."""
    winner_first = Meaning.WINNER in meanings
    column = {meaning: columns[0] for meaning, columns in meanings.items()}
    _check(column)
    sides = [column[meaning] for meaning in (_WINNER_AND_LOSER if winner_first else _SIDES)]
    notes: list[str] = []
    listing = _without_headings(listing, sides, notes)
    teams = [listing.column(k) for k in sides]
    games: Tally = defaultdict(float)
    if Meaning.WINS1 in column:
        for meaning, outcome in zip(_WINS, (Outcome.FIRST, Outcome.SECOND), strict=True):
            for a, b, wins in zip(
                *teams, times_of(listing, meanings[meaning], "wins"), strict=True
            ):
                games[a, b, outcome] += wins
    else:
        outcomes = _outcomes(listing, column, sides, teams, notes)
        for a, b, outcome, times in zip(
            *teams, outcomes, _weights(listing, column, options), strict=True
        ):
            games[a, b, outcome] += times
    games = _without_numbers(games, notes)
    _check_word_order(games, notes)
    if not winner_first:
        _count_once(games, listing, sides, notes)
    how = f"{_how(listing, column, sides)}; each game counts 1 from winner to loser"
    if Meaning.WEIGHT in column and not options.unweighted:
        how += f", times column {listing.title(column[Meaning.WEIGHT])}"
    return _problem(games, how, notes)


def _check(column: dict[Meaning, int]) -> None:
    for first, second in (_WINNER_AND_LOSER, _SIDES, _SCORES, _WINS):
        if (first in column) != (second in column):
            raise InputError(f"The columns “{first}” and “{second}” are needed together.")
    if (Meaning.WINNER in column) == (Meaning.SIDE1 in column):
        raise InputError("Games need either “winner” and “loser”, or “side1” and “side2”.")
    telling = {Meaning.SCORE1, Meaning.WINS1, Meaning.RESULT}
    if Meaning.SIDE1 in column and not column.keys() & telling:
        raise InputError("Games need a column “result”, or “score1” and “score2”, to tell who won.")
    if Meaning.WINNER in column and Meaning.RESULT in column:
        raise InputError("A column “result” goes with “side1” and “side2”, not with “winner”.")


def _without_headings(listing: Listing, sides: Sequence[int], notes: list[str]) -> Listing:
    """A line such as “Round 2”, or a bye, has no two sides."""
    teams = [listing.column(k) for k in sides]
    absent = {"", "bye", *(() if listing.has_header else names.MISSING - {"na", "none"})} | {
        "-",
        "–",
    }
    kept, rest = [], []
    for at, (a, b) in enumerate(zip(*teams, strict=True)):
        if a.casefold() in absent or b.casefold() in absent:
            rest.append(listing.lines[at])
        elif a != b:
            kept.append(at)
    if rest:
        said = f"Left out {count(len(rest), 'line')} without two sides, from line {rest[0]:,} on."
        notes.append(doubt(said))
    if alone := len(listing.rows) - len(kept) - len(rest):
        notes.append(f"Left out {count(alone, 'line')} in which a side meets itself.")
    return replace(
        listing, lines=[listing.lines[k] for k in kept], rows=[listing.rows[k] for k in kept]
    )


def _weights(listing: Listing, column: dict[Meaning, int], options: ReadOptions) -> list[float]:
    if Meaning.WEIGHT not in column or options.unweighted:
        return [1.0] * len(listing.rows)
    figures = parse_numbers(
        listing.cells(column[Meaning.WEIGHT]),
        lambda k: f"The weight on line {listing.lines[k]:,}",
        options.decimal,
        listing.delimiter or ",",
        placeholders=False,
    )
    listing.notes += filter(None, [*figures.notes, figures.doubt])
    return figures.values.tolist()


def _outcomes(
    listing: Listing,
    column: dict[Meaning, int],
    sides: Sequence[int],
    teams: Sequence[Sequence[str]],
    notes: list[str],
) -> list[Outcome]:
    """By the result where there is one, else by the scores; a column of draws overrules both."""
    winner_first = Meaning.WINNER in column
    outcomes = [Outcome.FIRST if winner_first else Outcome.NONE] * len(listing.rows)
    if Meaning.SCORE1 in column:
        scores = [_scores(listing, column[meaning]) for meaning in _SCORES]
        for at, (x, y) in enumerate(zip(*scores, strict=True)):
            if (x is None) != (y is None) and not winner_first:
                raise InputError(f"Line {listing.lines[at]:,} has the score of one side only.")
            if x is not None and y is not None and (x == y or not winner_first):
                outcomes[at] = results.compare(x, y)
    if Meaning.RESULT in column:
        k, titles = column[Meaning.RESULT], [listing.names[side] for side in sides]
        cells = listing.column(k)
        told, code = results.decode_column(cells, teams, titles, listing.names[k])
        if code.doubt:
            notes.append(doubt(f"In column {listing.title(k)}, {code.doubt}."))
        against = []
        for at, outcome in enumerate(told):
            if outcome is None:
                raise _no_sense(listing, at, cells[at], "a result, such as 2-1 or the winner,")
            if outcome is not Outcome.NONE:
                if outcomes[at] not in (outcome, Outcome.NONE):
                    against.append(listing.lines[at])
                outcomes[at] = outcome
        if against:
            said = f"In {count(len(against), 'game')}, from line {against[0]:,} on, the scores"
            notes.append(
                doubt(f"{said} differ from column {listing.title(k)}, which was followed.")
            )
    if Meaning.DRAW in column:
        cells = listing.column(column[Meaning.DRAW])
        are_flags = None not in map(results.flag_of, cells)
        for at, cell in enumerate(cells):
            if results.flag_of(cell) if are_flags else results.is_level(cell):
                outcomes[at] = Outcome.DRAW
    return outcomes


def _scores(listing: Listing, k: int) -> list[float | None]:
    cells = listing.column(k)
    figures = {cell: results.figure_of(cell) for cell in set(cells)}
    for at, cell in enumerate(cells):
        if figures[cell] is None and not results.is_unplayed(cell):
            raise _no_sense(listing, at, cell, "a score")
    return list(map(figures.__getitem__, cells))


def _no_sense(listing: Listing, at: int, cell: str, expected: str) -> InputError:
    return InputError(f"Line {listing.lines[at]:,} has “{elide(cell)}” where {expected} should be.")


def _without_numbers(games: Tally, notes: list[str]) -> Tally:
    """“(4) Ayr” and “(7) Ayr” are one side, unless the numbers tell two that meet apart."""
    bare = {side: _NUMBER.sub("", side) for game in games for side in game[:2]}
    spellings = defaultdict(list)
    for side, name in bare.items():
        spellings[name].append(side)
    varying = [own for name, own in spellings.items() if len(own) > (1 if name in own else 2)]
    if not varying or any(bare[a] == bare[b] for a, b, _ in games):
        return games
    said = (
        f"Sides that differ only in a number in brackets were taken as one: {quote(varying[0], 3)}."
    )
    notes.append(doubt(said))
    joined: Tally = defaultdict(float)
    for (a, b, outcome), times in games.items():
        joined[bare[a], bare[b], outcome] += times
    return joined


def _check_word_order(games: Tally, notes: list[str]) -> None:
    """Some sites put a country's code after the home side, and ahead of the away side."""
    first: dict[tuple[str, ...], str] = {}
    twins = []
    for side in dict.fromkeys(side for game in games for side in game[:2]):
        if (earlier := first.setdefault(tuple(sorted(side.split())), side)) != side:
            twins.append([earlier, side])
    if len(twins) >= 3:
        raise InputError(
            f"{quote(twins[0])} seem to be one side, as do other pairs; write each side in one way."
        )
    notes += [doubt(f"Kept apart, though they have the same words: {quote(own)}.") for own in twins]


def _count_once(games: Tally, listing: Listing, sides: Sequence[int], notes: list[str]) -> None:
    """Under “team” and “opponent”, a game and its mirror image are the same game.

    Only an opponent that has lines of its own lists the game again.
    """
    twins = names.opposed(*(listing.names[k] for k in sides))
    are_views = twins is not None and twins[0] is names.VIEW
    teams = {a for a, _, _ in games}
    twice = {
        (a, b, outcome): min(times, games.get((b, a, outcome.mirrored), 0))
        for (a, b, outcome), times in games.items()
        if b in teams or not are_views
    }
    mirrored, listed = sum(twice.values()), sum(games[game] for game in twice)
    if not mirrored or mirrored < _MIRRORED * listed:
        return
    if are_views:
        for game, times in twice.items():
            if game[0] > game[1]:
                games[game] -= times
        said = "Games that are listed from both sides were counted once"
        lone = f"{said}; {count(round(listed - mirrored), 'line')} of these teams had no such twin."
        notes.append(f"{said}." if mirrored == listed else doubt(lone))
    elif mirrored == listed and len(games) > 6:
        notes.append(doubt("Each game seems to be listed from both sides, and so counts twice."))


def _how(listing: Listing, column: dict[Meaning, int], sides: Sequence[int]) -> str:
    if not listing.in_place:
        return ""
    if Meaning.WINNER in column:
        return f", with the winner and the loser in columns {listing.titles(sides)}"
    telling = (Meaning.RESULT, *_SCORES, *_WINS)
    deciding = [column[meaning] for meaning in telling if meaning in column]
    return f", named in columns {listing.titles(sides)} and told by {listing.titles(deciding)}"


def _problem(games: Tally, how: str, notes: list[str]) -> Problem:
    index: dict[str, int] = {}
    arcs: defaultdict[tuple[int, int], float] = defaultdict(float)
    totals: defaultdict[Outcome, float] = defaultdict(float)
    for (a, b, outcome), times in games.items():
        first, second = (index.setdefault(team, len(index)) for team in (a, b))
        totals[outcome] += times
        if times and outcome in (Outcome.FIRST, Outcome.SECOND):
            arcs[(first, second) if outcome is Outcome.FIRST else (second, first)] += times
    if not arcs:
        raise InputError("No game has a winner, so there is nothing to order.")
    said: list[str] = [summary(f"Read as the results of {count(len(index), 'side')}{how}.")]
    if draws := round(totals[Outcome.DRAW]):
        said.append(f"Draws, which count for neither side: {draws:,}.")
    if unplayed := round(totals[Outcome.NONE]):
        said.append(f"Games without a result, left out: {unplayed:,}.")
    tails, heads = zip(*arcs, strict=True)
    return Problem.from_arcs(index, tails, heads, list(arcs.values()), notes=[*said, *notes])
