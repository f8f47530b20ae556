"""GML: keys with a number, a string or a [ list ] each. An arc may be repeated."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator

from lopviz.formats.content import Content
from lopviz.formats.graphs.builder import DigraphBuilder
from lopviz.problem import InputError, Problem
from lopviz.source.options import ReadOptions
from lopviz.text import elide

_SPACE = r"(?:\s|#.*+)*+"
_ENTRY = re.compile(
    rf"""{_SPACE}(?:(\])|([^\W\d][\w.-]*+){_SPACE}("[^"]*+"|\[|[^\s\[\]"]++)|(\S|\Z))"""
)

Entries = dict[str, str]


def read(source: Content, options: ReadOptions) -> Problem:
    builder, directed, graphs = DigraphBuilder("GML"), False, 0
    for kind, entries, line in _lists(source.text):
        if kind == "graph":
            directed, graphs = entries.get("directed", "0") not in ("0", "false"), graphs + 1
            if graphs > 1:
                raise InputError(f"Line {line:,} begins a second graph; a file may hold one.")
            continue
        for key in ("id",) if kind == "node" else ("source", "target"):
            if key not in entries:
                raise InputError(f"The {kind} on line {line:,} has no “{key}”.")
        if kind == "node":
            name = entries.get("label") or entries.get("name", "")
            builder.names[builder.listed_node(entries["id"], line)] = name.strip()
        else:
            arc = builder.arc(entries.pop("source"), entries.pop("target"), line)
            for name, value in entries.items():
                builder.attributes[name][arc] = value
    if not graphs:
        raise InputError("There is no “graph [ … ]”, which a GML file must have.")
    builder.note_unlisted_nodes()
    if not directed:
        builder.undirected = list(range(len(builder.tails)))
    return builder.weighted_by_attribute(options, "it does not say “directed 1”")


def _lists(text: str) -> Iterator[tuple[str, Entries, int]]:
    """Each node, edge and graph as it closes: its plain entries, and the line where it opened."""
    opened: list[tuple[str, Entries, int]] = [("", {}, 1)]
    entries = opened[0][1]
    line, counted = 1, 0
    for match in _ENTRY.finditer(text):
        closing, key, value, stray = match.groups()
        if key and value != "[":
            entries[key] = html.unescape(value[1:-1]) if value[0] == '"' else value
            continue
        line, counted = line + text.count("\n", counted, match.end()), match.end()
        if key:
            opened.append((key.lower(), entries := {}, line))
        elif closing and len(opened) > 1:
            done = opened.pop()
            entries = opened[-1][1]
            if done[0] in ((), ("graph",), ("node", "edge"), ())[min(len(opened), 3)]:
                yield done
        elif closing or stray:
            rest = elide(text[match.end() - 1 : match.end() + 40].partition("\n")[0])
            raise InputError(f"Line {line:,} has “{rest}” where a key and its value should be.")
    if len(opened) > 1:
        kind, _, line = opened[-1]
        raise InputError(f"The “{elide(kind)} [” of line {line:,} is never closed.")
