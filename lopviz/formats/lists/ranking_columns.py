"""Finding rankings in a list. The evidence is that each one uses every place, or item, once."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, groupby, permutations

from lopviz.formats.ends import role
from lopviz.formats.labels import label_of
from lopviz.formats.lists import names, ranks
from lopviz.formats.lists.listing import Listing
from lopviz.formats.lists.proposal import Evidence, Meanings, Proposal, columns_remedy
from lopviz.formats.weight_names import is_no_weight
from lopviz.notes import doubt
from lopviz.source import SourceKind
from lopviz.source.meanings import Meaning

SUMMARY = re.compile(  # of a line or a column that sums the judges up, and is none of them
    r"(?i)(?:total|sum|mean|average|avg|median|overall|final|consensus|borda|summe|rank sum)\b.*"
)
_MARKS = "marks given by judges"
_PROBE = 200  # rankings that evidence is drawn from
_SPARE = 3  # columns at either end of a run that may be something else, such as an age
_POINTS = frozenset(["score", "points", "pts", "rating", "grade", "mark", "marks", "stars"])


def propose(listing: Listing) -> Proposal | None:
    """The layout with the best evidence."""
    if {1, -1} <= set(map(role, listing.names)):
        return None
    ways = (_in_one_cell, _place_columns, _rank_table, _records, _order_columns)
    found = [proposal for way in ways if (proposal := way(listing))]
    return max(found, key=lambda proposal: proposal.evidence, default=None)


def _proposal(
    listing: Listing,
    evidence: Evidence,
    meanings: Meanings,
    notes: Sequence[str] = (),
    flaw: str = "",
) -> Proposal:
    """With the column that counts the voters of each line, where a line is a ranking."""
    taken = {k for columns in meanings.values() for k in columns}
    rest = [k for k in listing.used if k not in taken and listing.is_numeric(k)]
    rest = [k for k in rest if not listing.is_time(k)]
    if not meanings.keys() & {Meaning.ITEM, Meaning.ORDER}:
        if counts := [k for k in rest if names.is_times(listing.names[k])]:
            meanings = {**meanings, Meaning.WEIGHT: counts[:1]}
        elif unknown := [k for k in rest if _may_count(listing, k)]:
            counted = columns_remedy(listing, {**meanings, Meaning.WEIGHT: unknown[:1]})
            said = f"Each line counts once; if column {listing.title(unknown[0])} counts its voters"
            notes = [*notes, doubt(f"{said}, use ", counted, ".")]
    return Proposal(SourceKind.RANKINGS, evidence, meanings, notes, flaw)


def _may_count(listing: Listing, k: int) -> bool:
    name = listing.names[k]
    known = name and (is_no_weight(name) or names.is_judge(name) or SUMMARY.match(name))
    return not known and not listing.is_serial(k) and listing.share(k, str.isdecimal) == 1


def _quality(rankings: Sequence[Sequence[float]], size: int) -> tuple[float, float]:
    """The shares of these lists of ranks that are rankings, and that are so without ties."""
    rankings = [ranking for ranking in rankings if ranking]
    if all(0 in ranking for ranking in rankings if len(ranking) == size):
        counted_from_zero = [[rank + 1 for rank in ranking] for ranking in rankings]
        if all(ranks.fit(ranking) == 2 for ranking in counted_from_zero):
            rankings = counted_from_zero
    rankings = [kept for ranking in rankings if (kept := [rank for rank in ranking if rank])]
    if sum(map(len, rankings)) < min(size, 2.5) * len(rankings) or not rankings:
        return 0.0, 0.0  # one or two marks on a line are as likely a sparse matrix
    fits = Counter(map(ranks.fit, rankings))
    return 1 - fits[0] / len(rankings), fits[2] / len(rankings)


def _is_good(quality: tuple[float, float]) -> bool:
    return quality[0] >= 0.75 and quality[1] >= 0.3


def _ranks(cells: Sequence[str]) -> list[float]:
    return [rank for cell in cells if (rank := ranks.rank_of(cell)) is not None]


def _rank_runs(listing: Listing) -> list[list[int]]:
    """Neighbouring columns that hold only ranks. A survey's questions each have their own."""

    def key(k: int) -> str | None:
        cells = [label_of(row[k]) for row in listing.rows[:20] if k < len(row)]
        told = [cell for cell in cells if not ranks.is_unranked(cell)]
        name = listing.names[k]
        if len(_ranks(told)) < 0.7 * len(told) or SUMMARY.match(name):
            return None
        if not name and (listing.has_header or not told):
            return None
        if names.is_times(name) or (names.is_judge(name) and not re.search(r"\d|\b[A-Z]$", name)):
            return None
        return name.rpartition("[")[0]

    runs = groupby(range(len(listing.names)), key)
    return [run for name, group in runs if name is not None and len(run := list(group)) > 1]


def _windows(listing: Listing, run: list[int]) -> Iterator[list[int]]:
    """The run, and then less and less of it. A column such as “Round” is the first to go."""
    cuts = [(a, b) for a in range(_SPARE + 1) for b in range(_SPARE + 1)]
    windows = [run[ahead : max(len(run) - behind, 0)] for ahead, behind in reversed(cuts)]
    odd = {k for k in run if listing.names[k] and is_no_weight(listing.names[k])}
    windows.sort(key=lambda window: (-len(window), len(odd.intersection(window))))
    return (window for window in windows if len(window) >= min(3, len(run)))


def _rank_table(listing: Listing) -> Proposal | None:
    """Judges × items, either way round."""
    runs = _rank_runs(listing)
    if not runs:
        return None
    stub = next((k for k in listing.used if k < runs[0][0] and not listing.is_numeric(k)), None)
    corner = "" if stub is None else listing.names[stub]
    across = [found for run in runs if (found := _judges_in_rows(listing, run, stub))]
    down = _judges_in_columns(listing, runs[0], stub)
    if not across and not down:
        return _ratings(listing, max(runs, key=len), stub)
    proposal = across[0] if across else down
    assert proposal
    notes = [*proposal.notes]
    if across and down:
        headed = all(names.is_judge(listing.names[k]) for k in down.meanings[Meaning.RANK])
        if names.is_item(corner) or headed:
            proposal, notes = down, [*down.notes]
        elif not names.is_judge(corner) and not all(map(names.is_judge, listing.values(stub or 0))):
            said = "Each row was taken for a judge; if each column is one, use "
            notes.append(doubt(said, columns_remedy(listing, down.meanings), "."))
    elif len(across) > 1:
        said = "Only the first set of ranks was read; for the next, use "
        notes.append(doubt(said, columns_remedy(listing, across[1].meanings), "."))
    proposal = replace(proposal, notes=notes)
    headings = {listing.names[k] for k in proposal.meanings[Meaning.RANK]}
    if stub is not None and 2 * len(headings & set(listing.values(stub))) > len(headings):
        flaw = "its rows and columns have the same labels, as a matrix has"
        return replace(proposal, evidence=Evidence.WEAK, flaw=flaw)
    columns = proposal.meanings[Meaning.RANK]
    if len(columns) == len(listing.rows):
        diagonal = [listing.sample(k)[at : at + 1] for at, k in enumerate(columns)]
        if not any(rank for cells in diagonal for rank in _ranks(cells)):
            flaw = "it is square and its diagonal is empty, as a matrix's is"
            return replace(proposal, evidence=Evidence.WEAK, flaw=flaw)
    return proposal


def _judges_in_rows(listing: Listing, run: list[int], stub: int | None) -> Proposal | None:
    rows = [list(map(label_of, row)) for row in listing.rows[: max(20_000 // len(run), 5)][:_PROBE]]
    rows = [row for row in rows if not any(map(SUMMARY.match, row[: run[0]]))]
    for window in _windows(listing, run):
        quality = _quality([_ranks(row[window[0] : window[-1] + 1]) for row in rows], len(window))
        if not _is_good(quality):
            continue
        meanings: Meanings = {Meaning.RANK: window}
        as_places = columns_remedy(listing, {Meaning.PLACE: window})
        if not listing.has_header:
            flaw = "nothing says whether the numbers are each item's rank or the items in order"
            said = "The numbers were taken for each item's rank; if they are the items in order"
            note = doubt(f"{said}, use ", as_places, ".")
            return _proposal(listing, Evidence.WEAK, meanings, [note], flaw)
        # In a few short lines, or in part of the figures, ranks may stand by chance.
        sure = len(window) >= 3 and len(rows) * len(window) >= 9
        spare = [k for k in run if k not in window]
        if any(not is_no_weight(listing.names[k]) for k in spare):
            sure = sure and quality[1] * len(rows) * len(window) >= 16
        named = stub is not None and names.is_judge(listing.names[stub])
        worded = not listing.is_numeric(window[0])
        evidence = Evidence.CLEAR if sure or named or worded else Evidence.WEAK
        return _proposal(listing, evidence, meanings, flaw="its lines are too few to tell")
    return None


def _judges_in_columns(listing: Listing, run: list[int], stub: int | None) -> Proposal | None:
    if stub is None or len(set(listing.sample(stub))) < len(listing.sample(stub)):
        return None
    kept = [at for at, label in enumerate(listing.sample(stub)) if not SUMMARY.match(label)]

    def quality(columns: Sequence[int]) -> tuple[float, float]:
        lists = [_ranks([listing.sample(k)[at] for at in kept]) for k in columns[:10]]
        return _quality(lists, len(kept))

    # A last column called “Rank” is the outcome, and no judge.
    plain = {"rank", "place", "position", "pos", "ranking", "no", "id", "result"}
    judges = [k for k in run if listing.names[k].casefold().rstrip(".") not in plain]
    if len(judges) < 2 or len(kept) < 3 or not _is_good(quality(judges[1:-1] or judges)):
        return None
    notes = []
    for end in (-1, 0):
        largest = max(_ranks(listing.sample(judges[end])), default=0)
        if largest > len(kept) + 1 and len(judges) > 2:
            notes.append(
                doubt(f"Column {listing.title(judges.pop(end))} holds no ranks, and was left out.")
            )
    if not _is_good(quality(judges)):
        return None
    meanings = {Meaning.ITEM: [stub], Meaning.RANK: judges}
    sure = len(judges) * len(kept) >= 8 and listing.has_header
    return _proposal(
        listing,
        Evidence.CLEAR if sure else Evidence.WEAK,
        meanings,
        notes,
        "nothing says that its columns are judges",
    )


def _ratings(listing: Listing, run: list[int], stub: int | None) -> Proposal | None:
    """Under a heading such as “Judge”, figures that are no ranks may be marks."""
    if not listing.has_header:
        return None
    corner = "" if stub is None else listing.names[stub]
    meanings: dict[Meaning, Sequence[int]] = {}
    if stub is not None and (
        names.is_item(corner) or all(names.is_judge(listing.names[k]) for k in run)
    ):
        meanings[Meaning.ITEM] = [stub]
    elif not names.is_judge(corner) and "timestamp" not in names.words(corner):
        return Proposal(SourceKind.RANKINGS, Evidence.LACKING, {Meaning.RANK: run})
    flaw = "its figures are not the ranks 1, 2, 3 and so on"
    return Proposal(
        SourceKind.RANKINGS, Evidence.LACKING, {**meanings, Meaning.POINTS: run}, (), flaw, _MARKS
    )


def _place_columns(listing: Listing) -> Proposal | None:
    """A column for each place, with the items in its cells."""
    places = {k: place for k, name in enumerate(listing.names) if (place := names.place_of(name))}
    first = {place: k for k, place in reversed(places.items())}
    columns = [first[place] for place in sorted(first)]
    named = len(columns) > 1 and sorted(first) == list(range(1, len(first) + 1))
    if not named:
        worded = [k for k in listing.used if not listing.is_numeric(k) and not listing.is_time(k)]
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
        return _proposal(listing, Evidence.CLEAR, meanings, notes)
    if complete and not listing.has_header and len(columns) > 2:
        return _proposal(listing, Evidence.FAIR, meanings, notes)
    flaw = "nothing says that its columns are places, from the best to the worst"
    return _proposal(listing, Evidence.WEAK, meanings, notes, flaw)


def _order_columns(listing: Listing) -> Proposal | None:
    """A column for each judge, with the items from the best down."""
    worded = [k for k in listing.used if listing.share(k, ranks.rank_of) < 0.5]
    lists = {k: listing.values(k) for k in worded}
    items = {item for listed in lists.values() for item in listed}
    if len(worded) < 2 or len(items) < 3 or any(len(set(v)) < len(v) for v in lists.values()):
        return None
    rest = [k for k in listing.used if k not in worded]
    counted = [*range(1, len(listing.rows) + 1)]
    placed = len(rest) == 1 and rest[0] < worded[0] and _ranks(listing.sample(rest[0])) == counted
    if (rest and not placed) or len(items) > 2 * len(listing.rows):
        return None
    judged = all(names.is_judge(listing.names[k]) for k in worded)
    complete = all(len(listed) == len(items) for listed in lists.values())
    named = judged or (placed and names.is_rank(listing.names[rest[0]]))
    meanings = {Meaning.ORDER: worded}
    if named or (complete and len(worded) > 2 and listing.has_header):
        return _proposal(listing, Evidence.CLEAR if named else Evidence.FAIR, meanings)
    flaw = "nothing says that each column lists the items from the best down"
    return _proposal(listing, Evidence.WEAK, meanings, flaw=flaw) if len(worded) > 2 else None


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
    return _proposal(listing, Evidence.CLEAR, found[0], notes)


def _records(listing: Listing) -> Proposal | None:
    """A line for each judge and item, with the rank."""
    used, title = listing.used[:12], listing.names
    if len(used) < 3:
        return None
    figures = [k for k in used if listing.share(k, ranks.rank_of) > 0.6]
    named = [k for k in figures if names.is_rank(title[k])]
    marks = [k for k in figures if names.words(title[k]) & _POINTS]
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
            lists = [_ranks(cells) for cells in given.values()]
            quality = _quality(lists, min(map(len, lists)))
            worded = not listing.is_numeric(item)
            merits[judge, item, rank] = _is_good(quality), called, quality, worded, -judge
    if not merits:
        return None
    judge, item, rank = max(merits, key=merits.__getitem__)
    good, called = merits[judge, item, rank][:2]
    meanings = {Meaning.JUDGE: [judge], Meaning.ITEM: [item]}
    if rank in marks and not named:
        flaw = f"column {listing.title(rank)} holds marks and not ranks"
        meanings[Meaning.POINTS] = [rank]
        return Proposal(SourceKind.RANKINGS, Evidence.LACKING, meanings, (), flaw, _MARKS)
    meanings[Meaning.RANK] = [rank]
    if named and (good or called == 2):
        return _proposal(listing, Evidence.CLEAR, meanings)
    flaw = f"nothing says that column {listing.title(rank)} holds each judge's ranks"
    return _proposal(listing, Evidence.WEAK, meanings, flaw=flaw) if good else None
