"""Python's own objects as problems: graphs of networkx, data frames and arrays."""

from __future__ import annotations

import sys
from collections import defaultdict
from dataclasses import replace
from typing import Any

from lopviz.formats.arrays import from_array
from lopviz.formats.graphs.builder import DigraphBuilder, undirected
from lopviz.formats.labels import look_alikes
from lopviz.notes import InputError
from lopviz.problem import Problem
from lopviz.source import ReadOptions, SourceKind
from lopviz.source.originals import Edge, Originals

_FOR_GRAPHS = {"weight", "unweighted"}
_FOR_FRAMES = {*_FOR_GRAPHS, "format", "columns", "unranked_last"}


def from_object(subject: Any, options: ReadOptions | None = None) -> Problem:
    """The problem keeps the caller's own nodes, as `originals`."""
    options = options or ReadOptions()
    networkx = sys.modules.get("networkx")  # whoever has a graph has imported it
    is_graph = networkx is not None and isinstance(subject, networkx.Graph)
    is_frame = hasattr(subject, "columns") and hasattr(subject, "to_numpy")
    allowed = _FOR_GRAPHS if is_graph else _FOR_FRAMES if is_frame else {"unweighted"}
    if unfit := sorted(options.given.keys() - allowed):
        raise InputError(f"The option “{unfit[0]}” does not apply to a {type(subject).__name__}.")
    if is_graph:
        problem = from_networkx(subject, options)
    elif is_frame:
        from lopviz.formats.frames import from_frame

        problem = from_frame(subject, options)
    else:
        problem = from_array(subject)
    if options.unweighted and problem.kind == "matrix":
        problem = replace(problem, weights=Problem.from_matrix(problem.matrix != 0).matrix)
    kind = problem.source.kind or (SourceKind.DIGRAPH if is_graph else SourceKind.MATRIX)
    return replace(
        problem,
        notes=(*problem.notes, *look_alikes(problem.labels)),
        source=replace(problem.source, options=options, kind=kind),
    )


def from_networkx(graph: Any, options: ReadOptions | None = None) -> Problem:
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
    problem = builder.weighted_by_attribute(options or ReadOptions())
    label = dict(zip(graph, problem.labels, strict=True))
    edges: defaultdict[tuple[str, str], list[Edge]] = defaultdict(list)
    for edge in graph.edges:  # a multigraph's have their keys
        if len(edge) > 2 or edge[0] == edge[1]:
            edges[label[edge[0]], label[edge[1]]].append(edge)
    keys = dict(zip(problem.labels, graph, strict=True))
    return replace(problem, originals=Originals(keys, dict(edges)))
