"""Edge lists: an arc a line, with or without a header, weights and comments."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence

from lopviz.formats.content import Content
from lopviz.formats.delimited import COMMENTS, SPACES, find_delimiter, iter_rows
from lopviz.formats.ends import words_of
from lopviz.formats.figures import NUMBER, kinds_of
from lopviz.formats.graphs.builder import (
    MAX_NODES,
    TIGHT_ARROW,
    DigraphBuilder,
    head_of,
    too_many_arcs,
    undirected,
)
from lopviz.formats.graphs.columns import Columns, Row, find_columns, is_header
from lopviz.formats.labels import label_of
from lopviz.notes import Note, Remedy, doubt
from lopviz.problem import MAX_ARCS, InputError, Problem
from lopviz.source.options import ReadOptions
from lopviz.text import count, elide, listing

_ARROWS = ("->", "-->", "=>", "→")
_UNDIRECTED = re.compile(r"% ?sym\b|# ?undirected graph\b", re.IGNORECASE)  # KONECT's and SNAP's
_DICTIONARY = re.compile(r"^\S+ \S+ \{.*\}$", re.MULTILINE)  # as networkx writes an arc's data
_ITEM = re.compile(r"""['"]([^'"]+)['"]: (?:np\.\w+\()?([^,})]*)""")
_TUPLE = re.compile(r"[(\[]+([^()\[\]]+)[)\]]+[, ]*")  # as Python prints an arc
_TIGHT_ARROW = re.compile(TIGHT_ARROW)
_TOP = 10  # lines among which a header is looked for, below any titles


def read(source: Content, options: ReadOptions) -> Problem:
    text = source.text
    if _TIGHT_ARROW.match(head_of(source)):
        text = re.sub(r"(?<=\S)->(?=\S)", " -> ", text)
    delimiter = SPACES if _DICTIONARY.search(text, 0, 10_000) else find_delimiter(text)
    return from_rows(iter_rows(text, delimiter), options, delimiter)


def from_rows(rows: Iterable[Row], options: ReadOptions, delimiter: str = "") -> Problem:
    """Row k is line k + 1, with blank lines and comments still in. A lone label is a node."""
    builder = DigraphBuilder("an edge list")
    lines, body, comments = _content(rows, delimiter)
    if not body:
        raise InputError("There is no arc: every line is blank or a comment.")
    _refuse_node_table(lines, body, comments)
    if delimiter == SPACES and len(body[0]) > 2 and str(body[0][2]).startswith("{"):
        return _with_dictionaries(builder, lines, body, options)
    header, start = _header(body, options.columns)
    titles, lines, body = lines[: start - (header is not None)], lines[start:], body[start:]
    widths = Counter(map(len, body))
    if header is None and comments and comments[-1][0] < lines[0]:
        header = _commented_header(comments[-1][1], body, max(widths), options)
    if max([len(header or ()), *widths]) < 2:
        raise InputError("No line has two cells, one for each end of an arc.")
    columns = find_columns(header, body, max([len(header or ()), *widths]), options.columns)
    if delimiter == SPACES or (delimiter and not options.columns):
        _check_widths(lines, body, header, columns, delimiter)
    cells = _add_arcs(builder, lines, body, columns, delimiter)
    builder.notes += _remarks(titles, len(comments), columns, options)
    if header is None:
        builder.notes += _doubts(builder, body, options)
    ends = f"arcs go from column {columns.name(columns.tail)} to {columns.name(columns.head)}"
    if columns.weight is None or options.unweighted:
        builder.format += f" whose {ends}"
        weighing = "no column gives a weight, so each arc counts 1"
    else:
        weighing = f"{ends}, and the weights are column {columns.name(columns.weight)}"
    hint = "its column “Type” says so"
    return builder.weighted(cells, weighing, options, hint, delimiter=delimiter or ",")


def _content(
    rows: Iterable[Row], delimiter: str
) -> tuple[list[int], list[Row], list[tuple[int, Row]]]:
    """The numbers and cells of the lines that say something, and the comments."""
    lines: list[int] = []
    body: list[Row] = []
    comments = []
    for line, row in enumerate(rows, 1):
        if row and isinstance(row[0], str) and row[0].lstrip().startswith(COMMENTS):
            if not body and _UNDIRECTED.match(" ".join(map(str, row))):
                raise undirected(f"line {line:,} says so")
            comments.append((line, row))
            continue
        if len(row) != 2 or not row[1] or "#" in str(row[1]) or str(row[0]).startswith(("(", "[")):
            row = _tidy(row, delimiter)
        if len(row) > 1 or (row and not str(row[0]).startswith("```")):
            lines.append(line)
            body.append(row)
            if len(body) > MAX_ARCS + MAX_NODES:
                raise too_many_arcs()
    if comments:  # "#news" is no comment where it is also the head of an arc
        heads = {label_of(row[1]) for row in body if len(row) > 1}
        heads |= {label_of(row[1]) for _, row in comments if len(row) > 1}
        if arcs := {k: r for k, r in comments if label_of(r[0]) in heads.difference(COMMENTS)}:
            comments = [entry for entry in comments if entry[0] not in arcs]
            merged = sorted([*zip(lines, body, strict=True), *arcs.items()])
            lines, body = [line for line, _ in merged], [_tidy(row, delimiter) for _, row in merged]
    return lines, body, comments


def _refuse_node_table(lines: list[int], body: list[Row], comments: list[tuple[int, Row]]) -> None:
    """The Trivial Graph Format lists ids and labels, a lone #, and then arcs between the ids."""
    for line in [line for line, row in comments if list(row) == ["#"]][:1]:
        above = bisect_left(lines, line)
        ids = {row[0] for row in body[:above]}
        ends = {end for row in body[above:] for end in row[:2]}
        named = any(len(row) > 1 and row[1] not in ids for row in body[:above])
        if ends and ends <= ids and len(ids) == above and named:
            raise InputError(
                f"The lines above the # in line {line:,} are the nodes of the Trivial Graph "
                "Format, which is not read; save the digraph as GraphML, or remove those lines."
            )


def _tidy(row: Row, delimiter: str) -> Row:
    """Without brackets, an arrow between the ends, a comment, or empty cells at the end."""
    opened = delimiter == "," and row and str(row[0]).startswith(("(", "["))
    if opened and (listed := _TUPLE.fullmatch(",".join(map(str, row)))):
        return [cell.strip(" '\"") for cell in listed[1].split(",")]
    if len(row) > 2 and row[1] in _ARROWS:
        row = [row[0], *row[2:]]
    if delimiter == SPACES:
        for k in range(2, len(row)):
            if str(row[k]).startswith(COMMENTS):
                return row[:k]
        return row
    if row and isinstance(row[-1], str) and delimiter and " # " in row[-1]:
        row = [*row[:-1], row[-1].partition(" # ")[0]]
    while row and isinstance(row[-1], str) and not row[-1].strip():
        row = row[:-1]
    return row


def _header(body: list[Row], wanted: Sequence[str] | None) -> tuple[Row | None, int]:
    """The header, if there is one, and where the arcs begin."""
    usual = Counter(len(row) for row in body[:1000] if len(row) > 1).most_common(1)
    for k, row in enumerate(body[:_TOP]):
        if len(row) > 1 and is_header(row, body[k + 1 : k + 5_001], wanted):
            if k + 1 < len(body) and is_header(body[k + 1], body[k + 2 : k + 5_002], wanted):
                continue  # a title of several words
            return row, k + 1
        if usual and len(row) == usual[0][0]:
            break
    return None, 0


def _commented_header(
    comment: Row, body: list[Row], width: int, options: ReadOptions
) -> Row | None:
    """As in "# FromNodeId ToNodeId". Only names that are known make a comment a header."""
    names = [str(comment[0]).lstrip("#%/ "), *comment[1:]]
    names = names if names[0] else names[1:]
    return names if len(names) == width and is_header(names, [], options.columns) else None


def _check_widths(
    lines: list[int], body: list[Row], header: Row | None, columns: Columns, delimiter: str
) -> None:
    """A label with the delimiter in it would shift the cells after it."""
    usual = len(header or ()) or Counter(len(r) for r in body if len(r) > 1).most_common(1)[0][0]
    if header is None and columns.weight is not None:
        usual = max(usual, columns.weight + 1)
    for line, row in zip(lines, body, strict=True):
        if len(row) > usual:
            inside = "a space" if delimiter == SPACES else "the delimiter"
            raise InputError(
                f"Line {line:,} has {len(row)} cells where {usual} are usual; a label or figure "
                f"that has {inside} in it needs quotes."
            )


def _add_arcs(
    builder: DigraphBuilder, lines: list[int], body: list[Row], columns: Columns, delimiter: str
) -> dict[int, object] | None:
    first, second, weight = columns.tail, columns.head, columns.weight
    kind = next((k for k, name in enumerate(columns.names) if words_of(name) == "type"), None)
    cells: dict[int, object] = {}
    width, lone = len(columns.names), []
    for line, given in zip(lines, body, strict=True):
        row = given if len(given) == width else [*given, *[""] * (width - len(given))]
        tail, head = label_of(row[first]), label_of(row[second])
        if tail and head:
            directed = kind is None or str(row[kind]).strip().lower() != "undirected"
            arc = builder.arc(tail, head, line, directed)
            if weight is not None and (weight < len(given) or delimiter != SPACES):
                cells[arc] = row[weight]
        elif (tail or head) and (weight is None or not label_of(row[weight])):
            builder.node(tail or head)
            lone.append(line)
        else:
            text = elide(" ".join(map(label_of, given)).strip())
            raise InputError(f"Line {line:,}, “{text}”, lacks an end of its arc.")
    if lone:
        builder.notes.append(
            f"Lines with one label, each taken as a node: {len(lone):,}, from line {lone[0]:,} on."
        )
    return None if weight is None else cells


def _with_dictionaries(
    builder: DigraphBuilder, lines: list[int], body: list[Row], options: ReadOptions
) -> Problem:
    for line, row in zip(lines, body, strict=True):
        data = " ".join(map(str, row[2:]))
        if len(row) < 2 or data[:1] + data[-1:] not in ("{}", ""):
            raise InputError(f"Line {line:,} is not two labels and a dictionary, as the first is.")
        arc = builder.arc(row[0], row[1], line)
        for name, value in _ITEM.findall(data):
            builder.attributes[name][arc] = value
    return builder.weighted_by_attribute(options)


def _remarks(titles: list[int], comments: int, columns: Columns, options: ReadOptions) -> list[str]:
    notes: list[str] = []
    left_out = [count(n, noun) for n, noun in ((len(titles), "title"), (comments, "comment")) if n]
    if left_out:
        notes.append(f"Left out {listing(left_out)}.")
    if columns.spare and not options.unweighted:
        chosen = (columns.tail, columns.head, columns.spare[0])
        example = ",".join(columns.names[k] or str(k + 1) for k in chosen)
        names = listing(list(map(columns.name, columns.spare[:8])))
        others = f"Other columns of numbers: {names}; to weigh by one, use "
        notes.append(Note(others, Remedy(columns=example), "."))
    elif columns.weight is None and len(columns.names) > 2 and not options.columns:
        notes.append(Note("The other columns were left out; ", Remedy(columns=None), " chooses."))
    return notes


def _doubts(builder: DigraphBuilder, body: list[Row], options: ReadOptions) -> list[str]:
    """What else the first line, or the whole list, might be."""
    first, size = list(map(label_of, body[0])), len(body)
    if size > 1 and all(len(row) == size and set(kinds_of(row)) == {NUMBER} for row in body):
        if options.format != "edges":
            return [
                doubt(
                    f"If the lines are the rows of a {size} × {size} matrix, use ",
                    Remedy(format="matrix"),
                    ".",
                )
            ]
    elif len(first) == 2 and first[1] == str(size - 1) and first[0].isdecimal() and size > 3:
        if len(first[0]) < 9 and abs(int(first[0]) - len(builder.index)) <= 2:
            return [
                doubt(
                    "The first line was read as an arc; if it counts nodes and arcs, put ",
                    "# before it.",
                )
            ]
    elif (
        len(builder.tails) > 2 and min(builder.tails[1:] + builder.heads[1:]) > 1 and len(first) > 1
    ):
        ends = Remedy(columns=",".join(first[:2]))
        return [doubt("The first line was read as an arc; if it is a header, use ", ends, ".")]
    return []
