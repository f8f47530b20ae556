"""Finding a table of ranks, with the judges in its rows or in its columns."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from lopviz.formats.labels import label_of
from lopviz.formats.lists import names, ranks
from lopviz.formats.lists.listing import Listing
from lopviz.formats.lists.proposal import Evidence, Meanings, Proposal, columns_remedy
from lopviz.formats.tables.words import are_standings
from lopviz.formats.weight_names import is_no_weight
from lopviz.notes import doubt
from lopviz.source import SourceKind
from lopviz.source.meanings import Meaning

MARKS = "marks given by judges"
_MEANS = r" ?(?:[=:]|is|being|for) ?(?:the |your )?"
_HIGHEST_IS_BEST = re.compile(
    rf"\b(?:(?:[2-9]|\d\d|high\w*){_MEANS}(?:best|most|favou?rite)|1{_MEANS}(?:worst|least))\b",
    re.IGNORECASE,
)
_PROBE = 200  # rows that evidence is drawn from
_SPARE = 3  # columns at either end of a run that may be something else, such as an age


def with_voters(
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
    known = name and (is_no_weight(name) or names.is_judge(name) or ranks.SUMMARY.match(name))
    return not known and not listing.is_serial(k) and listing.share(k, str.isdecimal) == 1


def _rank_runs(listing: Listing) -> list[list[int]]:
    """Neighbouring columns that hold only ranks. A survey's questions each have their own."""

    def key(k: int) -> str | None:
        cells = [label_of(row[k]) for row in listing.rows[:20] if k < len(row)]
        told = [cell for cell in cells if not ranks.is_unranked(cell)]
        name = listing.names[k]
        if len(ranks.ranks_in(told)) < 0.7 * len(told) or ranks.SUMMARY.match(name):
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


def propose_table(listing: Listing) -> Proposal | None:
    """Judges × items, either way round."""
    runs = _rank_runs(listing)
    if not runs or are_standings(listing.names[runs[0][0] :]):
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
    about = [*headings, *(text for _, text in listing.comments)]
    are_points = all(names.words(heading) & names.POINTS for heading in headings)
    if are_points or any(map(_HIGHEST_IS_BEST.search, about)):
        meanings: Meanings = {
            Meaning.POINTS if meaning is Meaning.RANK else meaning: columns
            for meaning, columns in proposal.meanings.items()
        }
        flaw = "its headings speak of points rather than of ranks from 1 for the best"
        return Proposal(SourceKind.RANKINGS, Evidence.LACKING, meanings, (), flaw, MARKS)
    if stub is not None and 2 * len(headings & set(listing.values(stub))) > len(headings):
        flaw = "its rows and columns have the same labels, as a matrix has"
        return replace(proposal, evidence=Evidence.WEAK, flaw=flaw)
    columns = proposal.meanings[Meaning.RANK]
    if len(columns) == len(listing.rows):
        diagonal = [listing.sample(k)[at : at + 1] for at, k in enumerate(columns)]
        if not any(rank for cells in diagonal for rank in ranks.ranks_in(cells)):
            flaw = "it is square and its diagonal is empty, as a matrix's is"
            return replace(proposal, evidence=Evidence.WEAK, flaw=flaw)
    return proposal


def _judges_in_rows(listing: Listing, run: list[int], stub: int | None) -> Proposal | None:
    rows = [list(map(label_of, row)) for row in listing.rows[: max(20_000 // len(run), 5)][:_PROBE]]
    rows = [row for row in rows if not any(map(ranks.SUMMARY.match, row[: run[0]]))]
    for window in _windows(listing, run):
        quality = ranks.quality(
            [ranks.ranks_in(row[window[0] : window[-1] + 1]) for row in rows], len(window)
        )
        if not ranks.is_good(quality):
            continue
        meanings: Meanings = {Meaning.RANK: window}
        as_places = columns_remedy(listing, {Meaning.PLACE: window})
        if not listing.has_header:
            flaw = "nothing says whether the numbers are each item's rank or the items in order"
            said = "The numbers were taken for each item's rank; if they are the items in order"
            note = doubt(f"{said}, use ", as_places, ".")
            return with_voters(listing, Evidence.WEAK, meanings, [note], flaw)
        # In a few short lines, or in part of the figures, ranks may stand by chance.
        sure = len(window) >= 3 and len(rows) * len(window) >= 9
        spare = [k for k in run if k not in window]
        if any(not is_no_weight(listing.names[k]) for k in spare):
            sure = sure and quality[1] * len(rows) * len(window) >= 16
        named = stub is not None and names.is_judge(listing.names[stub])
        worded = not listing.is_numeric(window[0])
        evidence = Evidence.CLEAR if sure or named or worded else Evidence.WEAK
        return with_voters(listing, evidence, meanings, flaw="its lines are too few to tell")
    return None


def _judges_in_columns(listing: Listing, run: list[int], stub: int | None) -> Proposal | None:
    if stub is None or len(set(listing.sample(stub))) < len(listing.sample(stub)):
        return None
    kept = [at for at, label in enumerate(listing.sample(stub)) if not ranks.SUMMARY.match(label)]

    def of_columns(columns: Sequence[int]) -> tuple[float, float]:
        lists = [ranks.ranks_in([listing.sample(k)[at] for at in kept]) for k in columns[:10]]
        return ranks.quality(lists, len(kept))

    # A last column called “Rank” is the outcome, and no judge.
    plain = {"rank", "place", "position", "pos", "ranking", "no", "id", "result"}
    judges = [k for k in run if listing.names[k].casefold().rstrip(".") not in plain]
    if len(judges) < 2 or len(kept) < 3 or not ranks.is_good(of_columns(judges[1:-1] or judges)):
        return None
    notes = []
    for end in (-1, 0):
        largest = max(ranks.ranks_in(listing.sample(judges[end])), default=0)
        if largest > len(kept) + 1 and len(judges) > 2:
            notes.append(
                doubt(f"Column {listing.title(judges.pop(end))} holds no ranks, and was left out.")
            )
    if not ranks.is_good(of_columns(judges)):
        return None
    meanings = {Meaning.ITEM: [stub], Meaning.RANK: judges}
    sure = len(judges) * len(kept) >= 8 and listing.has_header
    return with_voters(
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
    if all(names.is_rank(listing.names[k]) for k in run):  # perhaps of more items than are here
        meanings[Meaning.RANK] = run
        return Proposal(SourceKind.RANKINGS, Evidence.LACKING, meanings, (), flaw, "rankings")
    return Proposal(
        SourceKind.RANKINGS, Evidence.LACKING, {**meanings, Meaning.POINTS: run}, (), flaw, MARKS
    )
