"""A digraph as GraphML or DOT. Whatever a label holds, it stays text."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from html import escape

from lopviz.problem import Arcs, Ints
from lopviz.text import all_digits

_NOT_IN_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def graphml_lines(labels: Sequence[str], order: Ints, arcs: Arcs) -> Iterator[str]:
    """Nodes come in `order`, with their labels as ids and their positions from 1."""
    ids = _told_apart([_in_xml(label) for label in labels])
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    yield '  <key id="position" for="node" attr.name="position" attr.type="int"/>'
    yield '  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>'
    yield '  <graph edgedefault="directed">'
    for position, node in enumerate(order.tolist(), 1):
        yield f'    <node id="{ids[node]}"><data key="position">{position}</data></node>'
    for tail, head, weight in _rows(arcs):
        ends = f'source="{ids[tail]}" target="{ids[head]}"'
        yield f'    <edge {ends}><data key="weight">{weight}</data></edge>'
    yield "  </graph>\n</graphml>"


def dot_lines(labels: Sequence[str], order: Ints, arcs: Arcs) -> Iterator[str]:
    """Graphviz takes a `weight` only if it is whole and not negative; others go as `value`."""
    ids = _told_apart([_in_dot(label) for label in labels])
    fit = (arcs.weights % 1 == 0) & (arcs.weights >= 0) & (arcs.weights < 10**6)
    name = "weight" if fit.all() else "value"
    yield "digraph {"
    for node in order.tolist():
        # Graphviz would draw R&amp;D as R&D, and an id that begins with % as a number of its own.
        drawn = ids[node].replace("&", "&amp;")
        plain = drawn == ids[node] and not drawn.startswith("%")
        yield f'  "{ids[node]}";' if plain else f'  "{ids[node]}" [label="{drawn}"];'
    for tail, head, weight in _rows(arcs):
        figure = weight if weight.isdecimal() else f'"{weight}"'
        yield f'  "{ids[tail]}" -> "{ids[head]}" [{name}={figure}];'
    yield "}"


def _rows(arcs: Arcs) -> Iterator[tuple[int, int, str]]:
    weights = map(all_digits, arcs.weights.tolist())
    return zip(arcs.tails.tolist(), arcs.heads.tolist(), weights, strict=True)


def _told_apart(ids: list[str]) -> list[str]:
    """Labels may differ only in characters that the format cannot hold."""
    if len(set(ids)) == len(ids):
        return ids
    return [f"{name} ({node + 1})" for node, name in enumerate(ids)]


def _in_dot(label: str) -> str:
    """Graphviz copies a control character into its SVG, which then is no XML."""
    return _NOT_IN_XML.sub("\ufffd", label).replace("\\", "\\\\").replace('"', '\\"')


def _in_xml(label: str) -> str:
    """A parser would turn a bare tab or line break in an attribute into a space."""
    text = escape(_NOT_IN_XML.sub("\ufffd", label))
    return text.replace("\t", "&#9;").replace("\n", "&#10;").replace("\r", "&#13;")
