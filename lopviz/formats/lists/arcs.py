"""Edge lists: an arc a line, with or without a header, weights and comments."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Container
from itertools import chain, compress

from lopviz.formats.delimited import SPACES
from lopviz.formats.ends import words_of
from lopviz.formats.graphs.builder import DigraphBuilder, undirected
from lopviz.formats.labels import label_of, quote
from lopviz.formats.lists.declared import take_counts
from lopviz.formats.lists.listing import Listing
from lopviz.formats.lists.proposal import Meanings
from lopviz.notes import InputError, Note, doubt
from lopviz.problem import Problem
from lopviz.source import ReadOptions
from lopviz.source.meanings import Meaning
from lopviz.text import elide

_UNDIRECTED = re.compile(r"% ?sym\b|# ?undirected graph\b", re.IGNORECASE)  # KONECT's and SNAP's
_NO_NODE = ("NA", "N/A", "#N/A", "nan", "NaN", "NULL", "null", "-", "?")  # but Nan is a name


def prepare(listing: Listing) -> Listing:
    """Heed what the comments and a first line of counts say about the arcs."""
    for line, text in listing.comments:
        if _UNDIRECTED.match(text):
            raise undirected(f"line {line:,} says so")
        if re.match(r"% ?bip\b", text):
            raise InputError(
                f"Line {line:,} calls the graph bipartite: its two columns number different nodes "
                "and its edges have no direction, so there is nothing to order."
            )
    _refuse_node_table(listing)
    return take_counts(listing)


def _refuse_node_table(listing: Listing) -> None:
    """The Trivial Graph Format lists ids and labels, a lone #, and then arcs between the ids."""
    for line in [line for line, text in listing.comments if text == "#"][:1]:
        above, rows = bisect_left(listing.lines, line), listing.rows
        ids = {row[0] for row in rows[:above]}
        ends = {end for row in rows[above:] for end in row[:2]}
        named = any(len(row) > 1 and row[1] not in ids for row in rows[:above])
        if ends and ends <= ids and len(ids) == above and named:
            raise InputError(
                f"The lines above the # in line {line:,} are the nodes of the Trivial Graph "
                "Format, which is not read; save the digraph as GraphML, or remove those lines."
            )


def read(listing: Listing, meanings: Meanings, options: ReadOptions) -> Problem:
    """A line with one label is a node."""
    if Meaning.FROM not in meanings or Meaning.TO not in meanings:
        raise InputError("An edge list needs a column for from and one for to.")
    (tail,), (head,) = meanings[Meaning.FROM], meanings[Meaning.TO]
    weight = next(iter(meanings.get(Meaning.WEIGHT, ())), None)
    builder = DigraphBuilder("an edge list")
    for node in listing.nodes:
        builder.node(node)
    cells = _add_arcs(builder, listing, tail, head, weight)
    weighing = "no column gives a weight, so each arc counts 1"
    if weight is not None:
        weighing = f"the weights are column {listing.title(weight)}"
    if listing.in_place:
        builder.format += f" from column {listing.title(tail)} to {listing.title(head)}"
    lists = [label for label in map(str, builder.index) if _lists_nodes(label, builder.index)]
    if lists:
        builder.notes.append(
            doubt(f"Taken as one node, though it names several: {quote(lists, 3)}.")
        )
    if odd := _odd_labels(list(map(str, builder.index))):
        builder.notes.append(doubt(f"Taken as a node, though it may mean none: {quote(odd)}."))
    hint = "its column “Type” says so"
    return builder.weighted(cells, weighing, options, hint, delimiter=listing.delimiter or ",")


def _odd_labels(labels: list[str]) -> list[str]:
    """Signs for a missing value, or the few words among nodes that are numbers."""
    worded = [label for label in labels if not label.isdecimal()]
    if 10 * len(worded) <= len(labels):
        return worded
    return [label for label in worded if label in _NO_NODE]


def _lists_nodes(label: str, nodes: Container[object]) -> bool:
    if "," not in label and ";" not in label:
        return False
    return all(part.strip() in nodes for part in re.split("[,;]", label))


def _add_arcs(
    builder: DigraphBuilder, listing: Listing, first: int, second: int, weight: int | None
) -> dict[int, object] | None:
    """Gives the weights as they are written, by arc."""
    tails, heads = listing.column(first), listing.column(second)
    for node in filter(None, dict.fromkeys(chain.from_iterable(zip(tails, heads, strict=True)))):
        builder.node(node)
    lines, rows = listing.lines, listing.rows
    if not (all(tails) and all(heads)):
        builder.notes.append(_lone_labels(listing, tails, heads, weight))
        whole = list(map(all, zip(tails, heads, strict=True)))
        tails, heads = list(compress(tails, whole)), list(compress(heads, whole))
        lines, rows = list(compress(lines, whole)), list(compress(rows, whole))
    builder.arcs(tails, heads, lines)
    for k in [k for k, name in enumerate(listing.names) if words_of(name) == "type"][:1]:
        kinds = (label_of(row[k]).lower() if k < len(row) else "" for row in rows)
        builder.undirected = [arc for arc, kind in enumerate(kinds) if kind == "undirected"]
    if weight is None:
        return None
    cells: dict[int, object] = {}
    for arc, row in enumerate(rows):
        if weight < len(row) and (row[weight] != "" or listing.in_place):
            cells[arc] = row[weight]
        elif listing.delimiter != SPACES:
            cells[arc] = ""
    return cells


def _lone_labels(listing: Listing, tails: list[str], heads: list[str], weight: int | None) -> Note:
    """A line without both ends is a node, unless it has no label or has a weight."""
    lone = []
    for line, row, tail, head in zip(listing.lines, listing.rows, tails, heads, strict=True):
        if tail and head:
            continue
        weighed = weight is not None and weight < len(row) and label_of(row[weight])
        if weighed or not (tail or head):
            text = elide(" ".join(map(label_of, row)).strip())
            raise InputError(f"Line {line:,}, “{text}”, lacks an end of its arc.")
        lone.append((line, tail or head))
    labels = quote([label for _, label in lone], 3)
    return doubt(
        f"Lines with one label were taken as nodes, from line {lone[0][0]:,} on: {labels}."
    )
