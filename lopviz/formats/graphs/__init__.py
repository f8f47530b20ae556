"""Digraphs: one module a format, each filling a `DigraphBuilder`.

The parsers are our own because they must take 500,000 arcs in seconds, keep parallel arcs, and name
the line of a fault; those of networkx and pydot do none of these.
"""

from __future__ import annotations

import re
from importlib import import_module

from lopviz.formats.content import Content
from lopviz.problem import Problem
from lopviz.source.options import ReadOptions

_SUFFIXES = {
    **{f".{name}": name for name in ("graphml", "gml", "gexf", "dot", "dimacs", "mtx")},
    ".gv": "dot",
    ".paj": "pajek",
}
_DOT_SPACE = r"(?:\s|//.*+|#.*+|/\*(?s:.*?)\*/)*+"
_SIGNATURES = {
    "graphml": r"\s*+(?=<)(?s:.*?)<(?:\w+:)?graphml[\s>]",
    "gexf": r"\s*+(?=<)(?s:.*?)<(?:\w+:)?gexf[\s>]",
    "mtx": r"\s*+%%?MatrixMarket",
    "pajek": r"(?:\s|[%#].*+)*+\*(?:vertices[ \t]+\d|network\b)",
    "dimacs": r"(?:\s|c\b.*+)*+p(?:[ \t]+\S+)?[ \t]+\d+[ \t]+\d+[ \t]*(?:\n\s*[acen]\s|\s*\Z)",
    "gml": r"""(?:\s|#.*+|(?!graph)\w++[ \t]++(?:"[^"]*+"|[\d.]++))*+graph\s*\[""",
    "dot": rf"""{_DOT_SPACE}(?:strict\s+)?(?:di)?graph\b\s*+(?:"[^"]*+"|[\w.]++)?{_DOT_SPACE}\{{""",
}


def recognise(source: Content) -> str | None:
    """The format, by how the file begins or else by its suffix."""
    head = source.head
    for name, signature in _SIGNATURES.items():
        if re.match(signature, head, re.IGNORECASE):
            return name
    return _SUFFIXES.get(source.suffix)


def read(source: Content, format: str, options: ReadOptions) -> Problem:
    problem: Problem = import_module(f"{__name__}.{format}").read(source, options)
    return problem
