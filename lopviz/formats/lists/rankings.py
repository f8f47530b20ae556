"""Rankings by judges or voters as pairwise counts: each counts 1 for every pair that it orders."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from lopviz.formats.figures import NUMBER, kind_of, parse_numbers
from lopviz.formats.labels import quote
from lopviz.formats.lists import ranks
from lopviz.formats.lists.listing import Listing
from lopviz.formats.lists.proposal import Meanings, times_of
from lopviz.formats.pairwise import tally
from lopviz.notes import InputError, Remedy, doubt, summary
from lopviz.problem import MAX_SECTORS, Problem
from lopviz.source import ReadOptions
from lopviz.source.meanings import Meaning
from lopviz.text import count, elide

_LAYOUTS = (Meaning.RANK, Meaning.POINTS, Meaning.PLACE, Meaning.ORDER, Meaning.RANKING)
_AHEAD = re.compile(r"([^<>=≻≺]*?)\s*:\s*(.+)|(\d+) ?[x×*] (.+)|(\d+)[.)] (.+)")
_BEHIND = re.compile(r"(.+?) ?(?:\* ?(\d+)| [x×] ?(\d+)|\((\d+)(?: vot\w+)?\))")


class Ranking(NamedTuple):
    """One judge's ranks, or those of several who agree. The lowest is best."""

    place: str  # in the file, fit to begin a sentence
    times: int
    entries: list[tuple[str, float | None]]  # an item may be named and left unranked


def read(listing: Listing, meanings: Meanings, options: ReadOptions) -> Problem:
    layouts = [meaning for meaning in _LAYOUTS if meaning in meanings]
    if len(layouts) != 1:
        raise InputError(
            "Rankings need columns of just one of “rank”, “points”, “place”, “order” and “ranking”."
        )
    layout, notes = layouts[0], list[str]()
    columns = meanings[layout]
    where = f"column{'s' if len(columns) > 1 else ''} {listing.titles(columns, 4)}"
    if layout in (Meaning.RANK, Meaning.POINTS):
        rankings, how = _by_figures(listing, meanings, layout, options, notes)
        how = f"{how}, with the {'ranks' if layout is Meaning.RANK else 'points'} in {where}"
    elif layout is Meaning.ORDER:
        rankings = [_in_order(f"Column {listing.title(k)}", 1, listing.column(k)) for k in columns]
        how = f"each of {where} lists the items from the best down"
    else:
        times = times_of(listing, meanings.get(Meaning.WEIGHT, ()), "voters")
        if layout is Meaning.PLACE:
            rows = zip(
                listing.lines, times, zip(*map(listing.column, columns), strict=True), strict=True
            )
            rankings = [_in_order(f"Line {line:,}", many, row) for line, many, row in rows]
            how = f"each line names the items from the best down, in {where}"
        else:
            rankings = list(_written_out(listing, columns[0], times, notes))
            how = "each line is a ranking"
    return _problem(rankings, how, notes, options)


def _in_order(place: str, times: int, items: Iterable[str]) -> Ranking:
    entries = [
        (item, float(k))
        for k, item in enumerate(items)
        if not ranks.is_unranked(item) or item == "X"
    ]
    return Ranking(place, times, list(entries))


def _written_out(
    listing: Listing, column: int, times: Sequence[int], notes: list[str]
) -> Iterator[Ranking]:
    """A line may begin with a judge's name or a number of voters, or end with that number."""
    cells = listing.column(column)
    separator = ranks.separator_of(list(filter(None, cells))) or ">"
    starts = [None if listing.in_place else _AHEAD.fullmatch(cell) for cell in cells]
    ends = [None if listing.in_place else _BEHIND.fullmatch(cell) for cell in cells]
    ahead = [start[1] or "" if start else "" for start in starts]
    numbering = len(cells) > 1 and ahead == [str(k + 1) for k in range(len(cells))]
    if numbering:
        notes.append(doubt("The numbers 1, 2, 3 ahead of the lines were not taken for counts."))
    for line, cell, many, start, end in zip(listing.lines, cells, times, starts, ends, strict=True):
        if start:
            cell = start[2] or start[4] or start[6]
            counted = re.fullmatch(
                r"(\d{1,15})(?: (?:vot|ballot|judge)\w*)?", start[1] or start[3] or ""
            )
            many = int(counted[1]) if counted and not numbering else many
        elif end and (end[2] or all(ends)):
            cell, many = end[1], int((end[2] or end[3] or end[4])[:15])
        places = ranks.split_ranking(cell, separator) if not ranks.is_unranked(cell) else []
        entries = [(item, float(k)) for k, items in enumerate(places) for item in items]
        yield Ranking(f"Line {line:,}", many, list(entries))


def _by_figures(
    listing: Listing, meanings: Meanings, layout: Meaning, options: ReadOptions, notes: list[str]
) -> tuple[list[Ranking], str]:
    """Records of judge, item and figure; or a table, whose other axis the header names."""
    columns, lines = meanings[layout], listing.lines
    stub = meanings.get(Meaning.ITEM) or [k for k in listing.used if k < columns[0]][:1]
    labels = listing.column(stub[0]) if stub else [""] * len(lines)
    kept = [at for at, row in enumerate(listing.rows) if len(row) > 1 or len(columns) < 2]
    are_records = Meaning.JUDGE in meanings and Meaning.ITEM in meanings
    if not are_records and (sums := [labels[at] for at in kept if ranks.SUMMARY.match(labels[at])]):
        notes.append(doubt(f"Left out, as it sums the others up: {quote(sums)}."))
        kept = [at for at in kept if not ranks.SUMMARY.match(labels[at])]
    figures = [_figures(listing, k, kept, layout, options) for k in columns]
    if Meaning.ITEM not in meanings:
        items = ranks.without_question([listing.names[k] for k in columns])
        items = [item or str(k + 1) for k, item in enumerate(items)]
        times = times_of(listing, meanings.get(Meaning.WEIGHT, ()), "voters")
        rankings = [
            Ranking(f"Line {lines[at]:,}", times[at], list(zip(items, row, strict=True)))
            for at, row in zip(kept, zip(*figures, strict=True), strict=True)
        ]
        how = "each line is a judge"
    elif Meaning.JUDGE not in meanings:
        items = [labels[at] for at in kept]
        rankings = [
            Ranking(f"Column {listing.title(k)}", 1, list(zip(items, own, strict=True)))
            for k, own in zip(columns, figures, strict=True)
        ]
        how = "each line is an item"
    else:
        if len(columns) > 1:
            raise InputError(f"Records of judge and item have one column “{layout}”.")
        judges, by_judge = listing.column(meanings[Meaning.JUDGE][0]), dict[str, Ranking]()
        judge = ""
        for at, figure in zip(kept, figures[0], strict=True):
            if not labels[at] and ranks.SUMMARY.match(judges[at]):
                continue
            judge = judges[at] or judge  # a merged cell has its text in the first line only
            ranking = by_judge.setdefault(judge, Ranking(f"The judge “{elide(judge)}”", 1, []))
            ranking.entries.append((labels[at], figure))
        rankings = list(by_judge.values())
        how = f"the judges are column {listing.title(meanings[Meaning.JUDGE][0])}"
        how += f" and the items {listing.title(stub[0])}"
    for ranking in rankings:
        for item, times_named in Counter(item for item, _ in ranking.entries).most_common(1):
            if times_named > 1 or not all(item for item, _ in ranking.entries):
                fault = f"“{elide(item)}” twice" if times_named > 1 and item else "an unnamed item"
                raise InputError(f"{ranking.place} ranks {fault}.")
    return (_checked(rankings, notes) if layout is Meaning.RANK else rankings), how


def _figures(
    listing: Listing, k: int, kept: list[int], layout: Meaning, options: ReadOptions
) -> list[float | None]:
    """Points are negated, so that the lowest is best."""
    labels = listing.column(k)
    given = [at for at in kept if not ranks.is_unranked(labels[at])]

    def place(at: int) -> str:
        return f"Line {listing.lines[at]:,}, column {listing.title(k)},"

    values: dict[int, float | None]
    if layout is Meaning.POINTS:
        cells = [listing.rows[at][k] for at in given]
        read = parse_numbers(cells, lambda j: place(given[j]), options.decimal, listing.delimiter)
        values = dict(zip(given, (-read.values).tolist(), strict=True))
    else:
        values = {at: ranks.rank_of(labels[at]) for at in given}
        for at in given:
            if values[at] is None:
                what = "a rank" if kind_of(labels[at]) == NUMBER else "a rank such as 1 or 1st"
                raise InputError(f"{place(at)} has “{elide(labels[at])}” where {what} should be.")
    return [values.get(at) for at in kept]


def _checked(rankings: list[Ranking], notes: list[str]) -> list[Ranking]:
    """Settle what a 0 means, and warn of figures that are no ranking."""

    def given(ranking: Ranking) -> list[float]:
        return [rank for _, rank in ranking.entries if rank is not None]

    if any(0 in given(ranking) for ranking in rankings):
        if all(ranks.fit([rank + 1 for rank in given(ranking)]) == 2 for ranking in rankings):
            said = "The ranks begin at 0, which was taken as the best; if they are points, use "
            notes.append(doubt(said, Remedy(transpose=True), "."))
            return rankings
        notes.append(doubt("A rank of 0 was taken to mean that the item is unranked."))
        rankings = [
            ranking._replace(entries=[(item, rank or None) for item, rank in ranking.entries])
            for ranking in rankings
        ]
    if odd := [ranking.place for ranking in rankings if not ranks.fit(given(ranking))]:
        others = f", like {count(len(odd) - 1, 'other')}," if odd[1:] else ""
        notes.append(doubt(f"{odd[0]}{others} skips a rank; only the order of its figures counts."))
    return rankings


def _problem(rankings: list[Ranking], how: str, notes: list[str], options: ReadOptions) -> Problem:
    index: dict[str, int] = {}
    ballots, repeating = [], []
    for ranking in rankings:
        places: dict[int, float] = {}
        for item, rank in ranking.entries:
            node = index.setdefault(item, len(index))
            if node in places:
                repeating.append(ranking.place)
            elif rank is not None:
                places[node] = rank
        if places:
            ballots.append((ranking.times, places))
    if len(index) > MAX_SECTORS:
        raise InputError(f"There are {len(index):,} items; the limit is {MAX_SECTORS:,}.")
    fewest = 1 if options.unranked_last else 2  # on a ballot that orders some pair
    if len(index) < 2 or all(len(places) < fewest for _, places in ballots):
        raise InputError("No ranking has two items, so there is nothing to order.")
    if repeating:
        said = (
            f"{repeating[0]} names an item twice; in {count(len(set(repeating)), 'such ranking')}"
        )
        notes.append(doubt(f"{said} it counts at its better place."))
    if empty := len(rankings) - len(ballots):
        notes.append(f"Left out {count(empty, 'empty ranking')}.")
    notes += _strays(list(index), [places for _, places in ballots])
    counted = tally(ballots, len(index), options.unranked_last, "judge")
    size = f"rankings of {count(len(index), 'item')} by {count(counted.voters, 'judge')}"
    said = summary(f"Read as {size}: {how}.")
    return Problem.from_matrix(counted.counts, index, notes=(said, *counted.notes, *notes))


def _strays(items: list[str], ballots: list[dict[int, float]]) -> list[str]:
    """An item that one judge alone names, where most are named by nearly all, may be a slip."""
    times = Counter(node for places in ballots for node in places)
    usual = sum(many >= 0.7 * len(ballots) for many in times.values())
    strays = [items[node] for node, many in times.items() if many == 1]
    if len(ballots) < 4 or not strays or usual < len(strays):
        return []
    return [doubt(f"Only one judge ranks {quote(strays)}; check the spelling.")]
