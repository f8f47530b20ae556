"""Finding rankings in a list. The evidence is that each one uses every place, or item, once."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from itertools import chain, permutations

from lopviz.formats.ends import has_both_ends
from lopviz.formats.lists import names, ranks
from lopviz.formats.lists.listing import Listing
from lopviz.formats.lists.proposal import Evidence, Proposal, columns_remedy
from lopviz.formats.lists.rank_tables import MARKS, propose_table, with_voters
from lopviz.notes import Note, Remedy, doubt
from lopviz.source import SourceKind
from lopviz.source.meanings import Meaning

_PROBE = 200  # rankings that evidence is drawn from


def propose(listing: Listing) -> Proposal | None:
    """The layout with the best evidence."""
    if has_both_ends(listing.names):
        ranked = any(holds_preferences(listing, k) for k in listing.used)
        records = _records(listing) if ranked else None
        flaw = "its header names the ends of arcs"
        return records and replace(records, evidence=Evidence.WEAK, flaw=flaw)
    ways = (_in_one_cell, _place_columns, propose_table, _records, _order_columns)
    found = [proposal for way in ways if (proposal := way(listing))]
    return max(found, key=lambda p: (p.evidence, bool(p.flaw) and not p.seems), default=None)


def holds_preferences(listing: Listing, k: int) -> bool:
    """Whether a column beside from and to may be how the one ranks the other."""
    called = names.words(listing.names[k]) & {"rank", "ranking", "preference"}
    return bool(called) and len(names.words(listing.names[k])) == 1 and "1" in listing.sample(k)


def _place_columns(listing: Listing) -> Proposal | None:
    """A column for each place, with the items in its cells."""
    places = {k: place for k, name in enumerate(listing.names) if (place := names.place_of(name))}
    first = {place: k for k, place in reversed(places.items())}
    columns = [first[place] for place in sorted(first)]
    named = len(columns) > 1 and sorted(first) == list(range(1, len(first) + 1))
    if named:
        last = [k for k in listing.worded if names.words(listing.names[k]) & names.LAST]
        columns += [k for k in last if any(listing.shared(k, own) for own in columns)][:1]
    else:
        worded = listing.worded
        met = {k for pair in listing.meeting(worded) for k in pair}
        columns = [k for k in worded if k in met or (met and k > max(met) and len(worded) > 40)]
    if len(columns) < 2 or (not named and len(columns) < 3):
        return None
    cells = zip(*(listing.sample(k)[:_PROBE] for k in columns), strict=True)
    rows = [[cell for cell in row if not ranks.is_unranked(cell)] for row in cells]
    items = {item for row in rows for item in row}
    if sum(len(set(row)) == len(row) for row in rows) < 0.75 * len(rows):
        return None
    meanings = {Meaning.PLACE: columns}
    notes = []
    if len(places) > len(first) and named:
        notes.append(doubt("Where several columns stand for one place, the first was read."))
    if named and all(ranks.rank_of(item) is not None for item in items):
        if all(listing.names[k].isdecimal() for k in columns):
            return None
        said = "The numbers were taken for items; if they are the ranks of each column's item, use "
        notes.append(doubt(said, columns_remedy(listing, {Meaning.RANK: columns}), "."))
    elif named and (listing.is_numeric(columns[0]) or not listing.meeting(columns)):
        named = not listing.is_numeric(columns[0]) and not listing.names[columns[0]].isdecimal()
        if not named:
            return None
    complete = sum(len(row) == len(items) for row in rows) >= max(0.75 * len(rows), 2)
    if named and (len(columns) > 2 or len(names.words(listing.names[columns[0]])) > 1):
        return with_voters(listing, Evidence.CLEAR, meanings, notes)
    if complete and not listing.has_header and len(columns) > 2:
        return with_voters(listing, Evidence.FAIR, meanings, notes)
    flaw = "nothing says that its columns are places, from the best to the worst"
    said = f"Column {listing.title(columns[0])} was taken for the best place; if it is the worst"
    notes.append(doubt(f"{said}, use ", Remedy(format="rankings", transpose=True), "."))
    return with_voters(listing, Evidence.WEAK, meanings, notes, flaw)


def _order_columns(listing: Listing) -> Proposal | None:
    """A column for each judge, with the items from the best down."""
    worded = [k for k in listing.used if listing.share(k, ranks.rank_of) < 0.5]
    lists = {k: listing.values(k) for k in worded}
    items = {item for listed in lists.values() for item in listed}
    if len(worded) < 2 or len(items) < 3 or any(len(set(v)) < len(v) for v in lists.values()):
        return None
    rest = [k for k in listing.used if k not in worded]
    counted = [*range(1, len(listing.rows) + 1)]
    placed = (
        len(rest) == 1
        and rest[0] < worded[0]
        and ranks.ranks_in(listing.sample(rest[0])) == counted
    )
    if (rest and not placed) or len(items) > 2 * len(listing.rows):
        return None
    judged = all(names.is_judge(listing.names[k]) for k in worded)
    complete = all(len(listed) == len(items) for listed in lists.values())
    named = judged or (placed and names.is_rank(listing.names[rest[0]]))
    meanings = {Meaning.ORDER: worded}
    if named or (complete and len(worded) > 2 and listing.has_header):
        return with_voters(listing, Evidence.CLEAR if named else Evidence.FAIR, meanings)
    flaw = "nothing says that each column lists the items from the best down"
    return with_voters(listing, Evidence.WEAK, meanings, flaw=flaw) if len(worded) > 2 else None


def _in_one_cell(listing: Listing) -> Proposal | None:
    """As in “A > B > C”; or “A;B;C;”, as survey tools write the answer to a ranking question."""
    found = []
    for k in listing.used:
        cells = listing.values(k)[:_PROBE]
        if listing.is_numeric(k) or not (separator := ranks.separator_of(cells)):
            continue
        if not listing.in_place:
            return Proposal(SourceKind.RANKINGS, Evidence.CLEAR, {Meaning.RANKING: [k]})
        lists = [list(chain(*ranks.split_ranking(cell, separator))) for cell in cells]
        items = {item for listed in lists for item in listed}
        # Ticked boxes are listed alike, but are not all there, and keep one order.
        complete = all(sorted(listed) == sorted(items) for listed in lists) and len(set(cells)) > 1
        meeting = 2 * len(items) <= sum(map(len, lists)) or names.is_rank(listing.names[k])
        if len(items) > 1 and meeting and (separator == ">" or (complete and len(items) > 2)):
            found.append({Meaning.RANKING: [k]})
    if not found:
        return None
    said = "Only the first column of rankings was read; for the next, use "
    notes = [doubt(said, columns_remedy(listing, other), ".") for other in found[1:2]]
    return with_voters(listing, Evidence.CLEAR, found[0], notes)


def _records(listing: Listing) -> Proposal | None:
    """A line for each judge and item, with the rank."""
    used, title = listing.used[:12], listing.names
    if len(used) < 3:
        return None
    figures = [k for k in used if listing.share(k, ranks.rank_of) > 0.6]
    named = [k for k in figures if names.is_rank(title[k])]
    if len(named) > 2:
        return None  # they are the items of a survey's question
    marks = [k for k in figures if names.words(title[k]) & names.POINTS]
    merits: dict[tuple[int, int, int], tuple[bool, int, tuple[float, float], bool, int]] = {}
    for rank in named or marks or (figures if len(used) == 3 else []):
        for judge, item in permutations([k for k in used if k != rank], 2):
            cells = list(zip(*(listing.sample(k)[:2000] for k in (judge, item, rank)), strict=True))
            given: defaultdict[str, list[str]] = defaultdict(list)
            for who, _, cell in cells:
                given[who].append(cell)
            items = {cell[1] for cell in cells}
            if len({cell[:2] for cell in cells}) < 0.9 * len(cells) or len(given) == len(cells):
                continue
            called = names.is_judge(title[judge]) + names.is_item(title[item])
            if (len(items) == len(cells) and len(given) > 1) or (len(given) == 1 and called < 2):
                continue
            if listing.shared(judge, item) and not (named or called):
                continue  # they are the ends of arcs
            if item in named or item in marks or judge in marks:
                continue
            lists = [ranks.ranks_in(cells) for cells in given.values()]
            quality = ranks.quality(lists, min(map(len, lists)))
            worded = not listing.is_numeric(item)
            merits[judge, item, rank] = ranks.is_good(quality), called, quality, worded, -judge
    if not merits:
        return None
    judge, item, rank = max(merits, key=merits.__getitem__)
    good, called = merits[judge, item, rank][:2]
    meanings = {Meaning.JUDGE: [judge], Meaning.ITEM: [item]}
    if rank in marks and not named:
        flaw = f"column {listing.title(rank)} holds marks and not ranks"
        meanings[Meaning.POINTS] = [rank]
        return Proposal(SourceKind.RANKINGS, Evidence.LACKING, meanings, (), flaw, MARKS)
    meanings[Meaning.RANK] = [rank]
    for rival in named:
        if merits.get((judge, item, rival), [False])[0] and _disagree(listing, rank, rival):
            both = sorted([rank, rival])
            ways = [columns_remedy(listing, {**meanings, Meaning.RANK: [k]}) for k in both]
            said = f"columns {listing.titles(both)} both hold ranks; use "
            flaw = Note(said, ways[0], " or ", ways[1])
            return Proposal(SourceKind.RANKINGS, Evidence.LACKING, {}, (), flaw)
    if named and (good or called == 2):
        return with_voters(listing, Evidence.CLEAR, meanings)
    flaw = f"nothing says that column {listing.title(rank)} holds each judge's ranks"
    return with_voters(listing, Evidence.WEAK, meanings, flaw=flaw) if good else None


def _disagree(listing: Listing, a: int, b: int) -> bool:
    """Whether two columns of ranks differ in more than a few, where both have one."""
    pairs = zip(*(map(ranks.rank_of, listing.sample(k)) for k in (a, b)), strict=True)
    same = [x == y for x, y in pairs if x and y]
    return sum(same) < 0.8 * len(same)
