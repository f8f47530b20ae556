"""Graphs of networkx."""

from __future__ import annotations

from typing import Any

from lopviz.formats.graphs.builder import DigraphBuilder, undirected
from lopviz.problem import Problem
from lopviz.source.options import ReadOptions


def from_networkx(graph: Any) -> Problem:
    """A DiGraph or MultiDiGraph. The weight is found as in a file, and a note says which it is."""
    if not graph.is_directed():
        raise undirected("this is no DiGraph")
    builder = DigraphBuilder(f"a networkx {type(graph).__name__}")
    builder.title = str(graph.name or "")
    for node in graph:
        builder.node(node)
    for tail, head, attributes in graph.edges(data=True):
        arc = builder.arc(tail, head)
        for name, value in attributes.items():
            if value is not None:
                builder.attributes[str(name)][arc] = value
    return builder.weighted_by_attribute(ReadOptions())
