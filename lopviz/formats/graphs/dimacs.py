"""DIMACS: a line `p NAME NODES ARCS`, then `a TAIL HEAD [WEIGHT …]` for each arc."""

from __future__ import annotations

from lopviz.formats.content import Content
from lopviz.formats.graphs.builder import (
    DigraphBuilder,
    check_count,
    too_many_arcs,
    undirected,
    whole,
)
from lopviz.problem import MAX_ARCS, InputError, Problem
from lopviz.source.options import ReadOptions
from lopviz.text import elide


def read(source: Content, options: ReadOptions) -> Problem:
    builder, cells = DigraphBuilder("DIMACS"), {}
    declared, column, further = None, 3, False
    for line, text in enumerate(source.text.split("\n"), 1):
        words = text.split()
        kind = words[0].lower() if words else "c"
        if kind in ("a", "e") and declared is not None:
            if len(words) < 3:
                raise InputError(f"Line {line:,} has no two nodes after its “{kind}”.")
            ends = builder.numbered(words[1], line), builder.numbered(words[2], line)
            arc = builder.arc(*ends, line, directed=kind == "a")
            if len(words) > column:
                cells[arc] = words[column]
                further |= len(words) > 4
        elif kind == "p" and declared is None and len(words) in (3, 4):
            declared = whole(words[-1], line, "the number of arcs")
            if declared > MAX_ARCS:
                raise too_many_arcs()
            builder.declare(whole(words[-2], line, "the number of nodes"), line)
            column = 5 if words[1] == "min" else 3  # a flow's arc has two capacities, then its cost
        elif kind not in ("n", "v") and kind[0] not in "c#%":
            expected = "“p NAME NODES ARCS”" if declared is None else "“a TAIL HEAD WEIGHT”"
            raise InputError(f"Line {line:,} has “{elide(text)}” where {expected} should be.")
    if declared is None:
        raise InputError("There is no line “p NAME NODES ARCS”, with which DIMACS begins.")
    if builder.tails and len(builder.undirected) == len(builder.tails):
        raise undirected("its lines begin with e, and an arc's with a")
    check_count(len(builder.tails), declared, "arcs")
    weighing = "the arcs have no weights, so each counts 1"
    if cells:
        weighing = "the weights are the first figure after each arc's ends"
        if further:
            weighing += ", and the others are left out"
        weighing = "the weights are the arcs' costs" if column == 5 else weighing
    return builder.weighted(cells or None, weighing, options)
