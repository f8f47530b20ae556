"""Choosing among the readings of a list by their evidence, or saying why there is none."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from lopviz.formats.lists import arc_columns, arcs, game_columns, games, ranking_columns, rankings
from lopviz.formats.lists.listing import Listing
from lopviz.formats.lists.proposal import Evidence, Meanings, Proposal, columns_remedy
from lopviz.notes import InputError, Note, NoteKind, Remedy, doubt
from lopviz.problem import Problem
from lopviz.source import ReadOptions, Source, SourceKind
from lopviz.source.meanings import Meaning

KINDS = {
    "matches": SourceKind.MATCHES,
    "rankings": SourceKind.RANKINGS,
    "edges": SourceKind.DIGRAPH,
}

_PROPOSERS = {  # of equal evidence, the one that explains more comes first
    SourceKind.MATCHES: game_columns.propose,
    SourceKind.RANKINGS: ranking_columns.propose,
    SourceKind.DIGRAPH: arc_columns.propose,
}
_READERS = {
    SourceKind.MATCHES: games.read,
    SourceKind.RANKINGS: rankings.read,
    SourceKind.DIGRAPH: arcs.read,
}
_CALLED = {
    SourceKind.MATCHES: "a list of games",
    SourceKind.RANKINGS: "rankings",
    SourceKind.DIGRAPH: "an edge list",
}
_BY_POSITION = {  # what `columns` without meanings stand for, by their number
    (SourceKind.DIGRAPH, 2): (Meaning.FROM, Meaning.TO),
    (SourceKind.DIGRAPH, 3): (Meaning.FROM, Meaning.TO, Meaning.WEIGHT),
    (SourceKind.MATCHES, 2): (Meaning.WINNER, Meaning.LOSER),
    (SourceKind.MATCHES, 3): (Meaning.SIDE1, Meaning.SIDE2, Meaning.RESULT),
    (SourceKind.MATCHES, 4): (Meaning.SIDE1, Meaning.SIDE2, Meaning.SCORE1, Meaning.SCORE2),
    (SourceKind.RANKINGS, 3): (Meaning.JUDGE, Meaning.ITEM, Meaning.RANK),
}


@dataclass(frozen=True)
class ListReading:
    """A list as a problem, with the meanings that its columns were given."""

    problem: Problem
    listing: Listing
    meanings: Meanings


def proposals(listing: Listing, insisted: SourceKind | None = None) -> list[Proposal]:
    """One for each kind that the list may be, or for the kind `insisted` on; the best first."""
    kinds = [insisted] if insisted else _PROPOSERS
    if not listing.rows:
        return []
    found: list[Proposal] = []
    for kind in kinds:
        try:
            found += filter(None, [_PROPOSERS[kind](listing)])
        except InputError:  # a fault as one kind of list is none if it is another
            if not any(proposal.flaw or proposal.evidence >= Evidence.FAIR for proposal in found):
                raise
    return sorted(found, key=lambda proposal: -proposal.evidence)


def read_list(listing: Listing, options: ReadOptions, arcs_expected: bool = False) -> ListReading:
    """Read by the user's word or the best evidence. `arcs_expected` is a suffix's word."""
    if not listing.rows:
        raise InputError("There is a header, and nothing under it.")
    insisted = KINDS.get(options.format or "")
    if insisted in (None, SourceKind.DIGRAPH):
        listing = arcs.prepare(listing)
    if options.columns:
        return _read(listing, _as_chosen(listing, options, insisted), options)
    found = proposals(listing, insisted)
    for proposal in found:
        expected = insisted or (arcs_expected and proposal.kind is SourceKind.DIGRAPH)
        if proposal.evidence >= (Evidence.WEAK if expected else Evidence.FAIR):
            if proposal.evidence is Evidence.WEAK and not insisted:
                note = doubt("It was read as an edge list for its suffix, but ", proposal.flaw, ".")
                proposal = replace(proposal, notes=[*proposal.notes, note])
            return _read(listing, proposal, options)
    raise refusal(listing, found, options)


def _as_chosen(listing: Listing, options: ReadOptions, insisted: SourceKind | None) -> Proposal:
    chosen = options.meanings
    if not chosen:
        references = options.columns or ()
        kind = insisted or (SourceKind.MATCHES if len(references) == 4 else SourceKind.DIGRAPH)
        if (kind, len(references)) not in _BY_POSITION:
            raise InputError(
                f"For {_CALLED[kind]}, say what each column means, as in MEANING=COLUMN."
            )
        chosen = list(zip(_BY_POSITION[kind, len(references)], references, strict=True))
    meanings: dict[Meaning, list[int]] = {}
    for meaning, reference in chosen:
        meanings.setdefault(meaning, []).extend(listing.find(reference))
        if len(meanings[meaning]) > 1 and not meaning.repeats:
            raise InputError(f"Only one column can be “{meaning}”.")
    columns = [k for own in meanings.values() for k in own]
    if len(set(columns)) < len(columns):
        raise InputError(f"The columns “{','.join(options.columns or ())}” name one column twice.")
    kinds = {meaning.kind for meaning in meanings if meaning.kind}
    kinds |= {insisted} if insisted else set()
    if len(kinds) > 1:
        mixed = " and ".join(_CALLED[kind] for kind in _CALLED if kind in kinds)
        raise InputError(f"The layout and the meanings of the columns mix {mixed}.")
    return Proposal(next(iter(kinds), SourceKind.DIGRAPH), Evidence.CLEAR, meanings)


def _read(listing: Listing, proposal: Proposal, options: ReadOptions) -> ListReading:
    meanings, doubts = dict(proposal.meanings), list(proposal.notes)
    if options.weight:
        meanings[Meaning.WEIGHT] = listing.find(options.weight)[:1]
    if options.weight or options.unweighted:  # that settles the doubts which offer another weight
        doubts = [note for note in doubts if Note.of(note).kind is not NoteKind.WEIGHT]
    ragged = meanings.keys() & {Meaning.PLACE, Meaning.RANK} and not listing.has_header
    if listing.in_place and not ragged and (listing.delimiter == " " or not options.columns):
        listing.check_widths()
    listing = replace(listing, notes=list(listing.notes))
    problem = _READERS[proposal.kind](listing, meanings, options)
    taken = {k for columns in meanings.values() for k in columns}
    notes = [*problem.notes, *doubts, *listing.notes]
    if rest := [k for k in listing.used if k not in taken]:
        which = "columns" if rest[1:] else "column"
        notes.append(
            f"Left out {which} {listing.titles(rest)}, as no part of {_CALLED[proposal.kind]}."
        )
    problem = replace(problem, notes=tuple(notes), source=Source(kind=proposal.kind))
    return ListReading(problem, listing, meanings)


def refusal(listing: Listing, found: Sequence[Proposal], options: ReadOptions) -> InputError:
    """Name what the list may be. An option is offered only after it has been tried."""
    insisted = KINDS.get(options.format or "")
    flawed = [proposal for proposal in found if proposal.flaw or insisted]
    flawed.sort(key=lambda proposal: (not proposal.seems, proposal.kind is SourceKind.DIGRAPH))
    if not flawed:
        if insisted and len(listing.used) > 1:
            lack = f"The columns of {_CALLED[insisted]} were not found; say what they mean with "
            return InputError(lack, Remedy(columns=None), ".")
        return InputError("The file is no table, edge list, list of games or set of rankings.")
    first = flawed[0]
    called = first.seems or _CALLED[first.kind]
    parts: list[object] = [f"This may be {called}, but ", first.flaw or "its columns are unclear"]
    is_wide = any(len(columns) > 1 for columns in first.meanings.values())
    for proposal in flawed[: 1 if is_wide else 2]:  # two columns of many would not account for it
        with suppress(InputError):
            _read(listing, proposal, options)
            parts += [f"; {_condition(listing, proposal)}, use ", _remedy(listing, proposal)]
    return InputError(*parts, ".")


def _condition(listing: Listing, proposal: Proposal) -> str:
    if proposal.evidence is not Evidence.LACKING:
        return f"to read it as {_CALLED[proposal.kind]}"
    if Meaning.WINNER in proposal.meanings:
        return f"if it is always {listing.title(proposal.meanings[Meaning.WINNER][0])}"
    return f"if the {'highest' if Meaning.POINTS in proposal.meanings else 'lowest'} is the best"


def _remedy(listing: Listing, proposal: Proposal) -> Remedy:
    if proposal.evidence is Evidence.LACKING:
        return columns_remedy(listing, proposal.meanings)
    return Remedy(format=next(name for name, kind in KINDS.items() if kind is proposal.kind))
