"""The counts of nodes and arcs with which textbooks and contests begin an edge list."""

from __future__ import annotations

from dataclasses import replace

from lopviz.formats.graphs.builder import MAX_NODES, check_count
from lopviz.formats.labels import label_of
from lopviz.formats.lists.listing import Listing
from lopviz.notes import doubt


def take_counts(listing: Listing) -> Listing:
    """Without a first line “n m”, “n n m” or “n”, or two lines “n” and “m”, if the rest fits."""
    rows = listing.rows
    if listing.has_header or len(rows) < 3:
        return listing
    top = 2 if len(rows[0]) == len(rows[1]) == 1 else 1
    words = [label_of(cell) for row in rows[:top] for cell in row]
    if len(words) > 3 or not all(word.isdecimal() and len(word) < 10 for word in words):
        return listing
    n, m = int(words[0]), int(words[-1]) if len(words) > 1 else None
    if (len(words) == 3 and words[0] != words[1]) or not 2 <= n <= MAX_NODES:
        return listing
    rest = replace(listing, lines=listing.lines[top:], rows=rows[top:])
    if len(rest.rows[0]) < 2:
        return listing
    if m is not None and len(rows[0]) == len(rest.rows[0]) and m != len(rest.rows) and m <= n:
        return listing  # an arc like any other, as is seen without a look at all the nodes
    nodes = {*rest.column(0), *rest.column(1)} - {""}
    numbered = all(node.isdecimal() and len(node) < 10 for node in nodes)
    start = 0 if "0" in nodes else 1
    last = start + n - 1
    if max(map(int, nodes)) > last if numbered else len(nodes) > n:
        return listing
    # An arc has as many cells as the others, and its ends are nodes like theirs.
    no_arc = len(rows[0]) != len(rest.rows[0]) or not numbered
    said = f"Line {listing.lines[0]:,}"
    if m is not None and m != len(rest.rows):
        if no_arc:
            check_count(len(rest.rows), m, "arcs")
        if len(words) == 2 and m > last and len(rest.rows) < m and len(nodes) == n:
            said += " was read as an arc; if it counts nodes and arcs, the file is cut short."
            return replace(listing, notes=[*listing.notes, doubt(said)])
        return listing
    said += " was taken for the number of nodes" + ("" if m is None else " and of arcs")
    sure = no_arc or len(words) == 3 or (m is not None and m > last and len(nodes) == n)
    note = f"{said}." if sure else doubt(f"{said}; if it is an arc, move it further down.")
    declared = [str(node) for node in range(start, last + 1)] if numbered else []
    names = listing.names[: max(map(len, rest.rows))]
    return replace(rest, names=names, notes=[*listing.notes, note], nodes=declared)
