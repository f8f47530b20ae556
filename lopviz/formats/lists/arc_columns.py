"""Finding, in an edge list, the two ends and the weight."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from itertools import combinations, pairwise

from lopviz.formats.delimited import SPACES
from lopviz.formats.ends import ONLY_BLOCKS, are_supply_axes, has_both_ends, role, words_of
from lopviz.formats.graphs.builder import undirected
from lopviz.formats.labels import quote
from lopviz.formats.lists import names
from lopviz.formats.lists.header import stands_apart
from lopviz.formats.lists.listing import Listing
from lopviz.formats.lists.phrases import ARROWS, BACKWARD, BOTH_WAYS
from lopviz.formats.lists.proposal import Evidence, Proposal
from lopviz.formats.lists.ranking_columns import holds_preferences
from lopviz.formats.weight_names import is_no_weight, weights_among
from lopviz.notes import InputError, Note, NoteKind, Remedy, doubt
from lopviz.source import SourceKind
from lopviz.source.meanings import Meaning

_KONECT = re.compile(r"% ?asym\b")  # whose columns are from, to, weight and time
_NO_DIRECTION = BOTH_WAYS | {"-", "–", "v", "vs", "vs."}
_SEARCHED = 40


def propose(listing: Listing) -> Proposal | None:
    """Two columns as the ends of arcs, perhaps one as their weight, and a reason for the rest."""
    if len(listing.used) < 2:
        return None
    tail, head = _named_ends(listing) or _likeliest_ends(listing)
    rest = [k for k in listing.used if k not in (tail, head)]
    weight, notes = _weight(listing, rest)
    meanings = {Meaning.FROM: [tail], Meaning.TO: [head]}
    if weight is not None:
        meanings[Meaning.WEIGHT] = [weight]
        notes += _doubts_on_weight(listing, weight, rest)
    proposal = Proposal(SourceKind.DIGRAPH, Evidence.FAIR, meanings, notes)
    directed = role(listing.names[tail]) > 0 > role(listing.names[head])
    if _is_rectangle(listing, tail, head) and weight is not None and not directed:
        flaw = f"columns {listing.titles([tail, head])} hold different sectors, and {ONLY_BLOCKS}"
        seems = "a supply or use table in long format"
        return replace(proposal, evidence=Evidence.WEAK, flaw=flaw, seems=seems)
    if directed:
        if ranks := [k for k in rest if holds_preferences(listing, k)]:
            flaw = f"column {listing.title(ranks[0])} would be left out"
            return replace(proposal, evidence=Evidence.WEAK, flaw=flaw)
        if _never_meet(listing, tail, head):
            notes.append(doubt("No label is both a from and a to, so no arc can point backwards."))
        meet = listing.shared(tail, head) > 1
        return replace(proposal, evidence=Evidence.CLEAR) if meet else proposal
    if not listing.has_header:
        if _lists_successors(listing, tail, head, rest):
            seems, flaw = "an adjacency list", "that is not read: write each arc on a line"
            return Proposal(SourceKind.DIGRAPH, Evidence.LACKING, {}, (), flaw, seems)
        notes += _doubts_without_header(listing, tail, head, rest)
    if flaw := _flaw(listing, tail, head, rest, weight):
        return replace(proposal, evidence=Evidence.WEAK, flaw=flaw)
    if not listing.has_header and _only_first_is_apart(listing, tail, head):
        first = listing.sample(tail)[0], listing.sample(head)[0]
        unclear = Note(
            f"nothing says whether line {listing.lines[0]:,} is an arc, as {quote(first)} stand "
            "nowhere else; if it is a header, use ",
            Remedy(columns=",".join(first)),
        )
        return replace(proposal, evidence=Evidence.WEAK, flaw=unclear)
    return proposal


def _never_meet(listing: Listing, tail: int, head: int) -> bool:
    if len(listing.rows) <= 3 or listing.shared(tail, head):
        return False
    return set(listing.column(tail)).isdisjoint(listing.column(head))


def _is_rectangle(listing: Listing, tail: int, head: int) -> bool:
    """Whether the ends are products and industries: by name, or as all pairs of two sets."""
    tails, heads = (len(set(listing.sample(k))) for k in (tail, head))
    records = len(listing.sample(tail))
    if are_supply_axes(listing.names[tail], listing.names[head]):
        return tails < records  # a block, too, may begin with “Product” and “Industry 1”
    full = min(tails, heads) > 1 and tails * heads <= records
    return listing.has_header and full and _never_meet(listing, tail, head)


def _only_first_is_apart(listing: Listing, tail: int, head: int) -> bool:
    """Whether every arc meets another, except for the first."""
    if listing.is_numeric(tail) or not _first_is_apart(listing, tail, head):
        return False
    arcs = list(zip(listing.column(tail), listing.column(head), strict=True))[1:]
    degree = Counter(node for arc in arcs for node in arc)
    return all(degree[a] + degree[b] > 2 for a, b in arcs)


def _first_is_apart(listing: Listing, tail: int, head: int) -> bool:
    """Whether the first line may be a header. The sample rules most out, and saves a search."""
    first = listing.sample(tail)[0], listing.sample(head)[0]
    if len(listing.rows) <= 3 or not all(first) or "," in "".join(first):
        return False
    return all(
        stands_apart(first, [*labels(tail)[1:], *labels(head)[1:]])
        for labels in (listing.sample, listing.column)
    )


def _doubts_on_weight(listing: Listing, weight: int, rest: list[int]) -> list[str]:
    doubts: list[str] = []
    cells = listing.sample(weight)
    if not listing.has_header and len(set(cells)) >= max(20, len(cells) / 2):
        whole = all(cell.isdecimal() and len(cell) < 19 for cell in cells)
        if whole and all(int(a) <= int(b) for a, b in pairwise(cells)):
            said = f"The weights in column {weight + 1} only ever rise; if they are times, use "
            remedy = Remedy(unweighted=True)
            doubts.append(Note(said, remedy, ".", kind=NoteKind.WEIGHT, warning=True))
    for k in rest:
        if "year" in names.words(listing.names[k]) and len(set(listing.values(k))) > 1:
            doubts.append(doubt(f"The arcs of all years in column {listing.title(k)} add up."))
    return doubts


def _named_ends(listing: Listing) -> tuple[int, int] | None:
    """Of the columns that are named from and to, the two that have the most labels in common."""
    roles = {k: role(listing.names[k]) for k in listing.used[:_SEARCHED]}
    pairs = [(a, b) for a in roles for b in roles if roles[a] > 0 > roles[b]]

    def merit(pair: tuple[int, int]) -> tuple[bool, int, bool]:
        common = listing.shared(*pair)
        return bool(common), common, not listing.is_numeric(pair[0])

    return max(pairs, key=merit, default=None)


def _likeliest_ends(listing: Listing) -> tuple[int, int]:
    """The first two columns that number no lines and tell no time, unless others clearly meet."""
    used = listing.used[:_SEARCHED]
    columns = [k for k in used if words_of(listing.names[k]) != "weight"]
    if len(columns) < 2:
        raise InputError("Besides the weights, the header has no two columns for an arc's ends.")
    while len(columns) > 2 and _is_preamble(listing, columns):
        del columns[0]
    first = columns[0], columns[1]
    numeric = {k: listing.is_numeric(k) for k in columns}

    def merit(pair: tuple[int, int]) -> tuple[bool, bool, int, bool]:
        a, b = pair
        twins = names.opposed(listing.names[a], listing.names[b])
        alike = numeric[a] == numeric[b]
        common = listing.shared(a, b) if alike else 0
        # Small figures meet the numbers of nodes by chance, so they do not displace the first two.
        leading = pair == first and alike and (common > 0 or not numeric[a])
        telling = common > 0 and not numeric[a]
        return (
            bool(twins and common),
            telling or leading,
            common + 10**6 * leading * (common > 0),
            leading,
        )

    a, b = max(combinations(columns, 2), key=merit)
    if not listing.shared(a, b):
        a, b = first
        if len(columns) > 2 and set(listing.sample(b)) <= ARROWS | BACKWARD | _NO_DIRECTION:
            b = columns[2]
    between = set(listing.sample(a + 1)) if b == a + 2 else set()
    if between and between <= _NO_DIRECTION:
        raise undirected("the sign between the labels has no direction")
    if between & BACKWARD and not between <= BACKWARD:
        raise InputError("The signs between the labels point both ways; write them all one way.")
    backward = between & BACKWARD or role(listing.names[a]) < role(listing.names[b])
    return (b, a) if backward else (a, b)


def _is_preamble(listing: Listing, columns: list[int]) -> bool:
    """Whether the first of these columns is a running number or a time, ahead of the ends."""
    k, name = columns[0], listing.names[columns[0]]
    if listing.has_header:
        following = listing.names[columns[1]]
        is_a_row = has_both_ends([name, following], in_table=True) and not listing.is_serial(k)
        is_an_end = is_a_row or names.opposed(name, following)
        return is_no_weight(name) and not is_an_end
    if listing.is_numeric(columns[1]) and listing.is_numeric(k):
        return False
    return listing.is_serial(k) or listing.is_time(k)


def _figures(listing: Listing, rest: list[int]) -> list[int]:
    """The columns of numbers that are not known to be something other than a weight."""
    numeric = [k for k in rest if listing.is_numeric(k)]
    if listing.has_header:
        return [k for k in numeric if not is_no_weight(listing.names[k])]
    if rest and not numeric and listing.share(rest[0], lambda label: label[-1].isdecimal()) >= 0.5:
        numeric = [k for k in rest[:1] if len(listing.rows) < 4]  # too few to tell a slip by
    return [k for k in numeric if not listing.is_time(k) and not (k == 0 and listing.is_serial(k))]


def _weight(listing: Listing, rest: list[int]) -> tuple[int | None, list[str]]:
    """The column with a weight's name, or else the sole third column; and doubts about that."""
    figures = _figures(listing, rest)
    exact = [k for k in rest if words_of(listing.names[k]) == "weight"]  # a word in it is a fault
    ranked = weights_among([listing.names[k] for k in figures])
    named = exact or [next(k for k in figures if listing.names[k] == name) for name in ranked]
    others = [k for k in rest if not (k == 0 and listing.is_serial(k))]
    weight: int | None
    if named:
        weight, rivals = named[0], named[1:]
    elif listing.has_header:
        sole = figures == others and len(others) == 1 and listing.in_place
        weight, rivals = (figures[0], []) if sole else (None, figures)
    else:
        weight, rivals = next(iter(figures), None), figures[1:]
        if any(_KONECT.match(text) for _, text in listing.comments):
            rivals = []
        elif weight is None:
            rivals = [k for k in others if listing.is_numeric(k)]
    if not rivals:
        return weight, []
    said = f"The numbers of column {listing.titles(rivals)} were not taken as weights"
    remedy = Remedy(weight=listing.reference(rivals[0]))
    return weight, [
        Note(f"{said}; to weigh by them, use ", remedy, ".", kind=NoteKind.WEIGHT, warning=True)
    ]


def _lists_successors(listing: Listing, tail: int, head: int, rest: list[int]) -> bool:
    """Whether a line has a node and then any number of others."""
    if all(label.endswith(":") for label in listing.values(tail)):
        return True
    widths = {len(row) for row in listing.rows[:2000] if len(row) > 1}
    nodes = {*listing.values(tail), *listing.values(head)}
    among_nodes = [k for k in rest if listing.share(k, nodes.__contains__) > 0.5]
    usual = [k for k in among_nodes if len(listing.values(k)) > 1]
    return any(not listing.is_numeric(k) or len(widths) > 2 for k in usual)


def _flaw(listing: Listing, tail: int, head: int, rest: list[int], weight: int | None) -> str:
    """Why columns that no header calls from and to may be something else."""
    both = f"columns {listing.titles(sorted([tail, head]))}"
    nodes = {*listing.values(tail), *listing.values(head)}
    for k in rest:
        if not listing.is_numeric(k) and listing.share(k, nodes.__contains__) > 0.1:
            return f"column {listing.title(k)} holds nodes too"
        if names.is_result(listing.names[k]) and k != weight:
            return f"column {listing.title(k)} seems to tell results, in a way that is not known"
    if listing.is_numeric(tail) != listing.is_numeric(head):
        return f"of {both} one has labels and the other figures"
    if listing.is_numeric(tail) and any(re.search(r"\d[.,]\d*[1-9]", node) for node in nodes):
        return f"{both} hold fractions, which number no nodes"
    if listing.is_numeric(tail) and all(names.is_rank(listing.names[k]) for k in (tail, head)):
        return f"{both} hold ranks"
    if not listing.shared(tail, head) and len(listing.rows) > 3:
        return f"{both} have no label in common"
    if any(names.is_result(listing.names[k]) for k in (tail, head)) and not listing.differ(
        tail, head
    ):
        return f"one of {both} seems to name the winner of a game"
    twins = names.opposed(listing.names[tail], listing.names[head])
    if twins and (twins[0] is not names.NUMBERED or twins[2] & names.PLAYERS):
        return f"{both} name the sides of a game, and no direction"
    figures = _figures(listing, rest)
    ahead = [k for k in rest if k < tail and not _is_preamble(listing, [k, tail])]
    if listing.is_numeric(tail) and not twins and ahead:
        return f"the figures of {both} may agree by chance"
    if listing.has_header:
        unknown = figures and weight is None
        return f"nothing says what the numbers of {listing.titles(figures)} are" if unknown else ""
    if len(figures) > 1 and not any(_KONECT.match(text) for _, text in listing.comments):
        return f"nothing says which of columns {listing.titles(figures)} is the weight"
    worded = [k for k in rest if not listing.is_numeric(k) and not listing.is_time(k)]
    if listing.delimiter == SPACES and [k for k in worded if k != (tail + head) / 2]:
        return "its lines have more than two words, and nothing shows where a label ends"
    if figures and figures[0] < max(tail, head) and figures[0] != (tail + head) / 2:
        return f"nothing says what the numbers of column {listing.title(figures[0])} are"
    return ""


def _doubts_without_header(listing: Listing, tail: int, head: int, rest: list[int]) -> list[str]:
    doubts: list[str] = []
    if not listing.is_numeric(tail) and _first_is_apart(listing, tail, head):
        first = listing.sample(tail)[0], listing.sample(head)[0]
        said = "The first line was read as an arc; if it is a header, use "
        doubts.append(doubt(said, Remedy(columns=",".join(first)), "."))
    for k in rest:
        if listing.is_numeric(k) or listing.is_time(k) or len(set(listing.values(k))) < 2:
            continue
        told = quote(list(dict.fromkeys(listing.values(k))), 3)
        doubts.append(doubt(f"Every line counts as an arc, whatever column {k + 1} says: {told}."))
    return doubts
