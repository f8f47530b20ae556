"""The diagram of a scene: nodes with their names in them, and arcs by what they stand for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np

from lopviz.gui.canvas.diagram import Arrow, Disc
from lopviz.gui.canvas.marks import value_text
from lopviz.gui.views.digraph.scene import Scene
from lopviz.gui.views.digraph.strokes import Role, Strokes
from lopviz.gui.views.marks import Marks
from lopviz.gui.widgets.text import elided, text_width
from lopviz.gui.widgets.theme import SMALL, Theme
from lopviz.layout.geometry import Course
from lopviz.polyhedra.point import is_fractional
from lopviz.problem import Floats, Problem
from lopviz.text import number

_SIZES = (14, 13, 12, 11, 10)  # of the names' type
_ROOMS = (150, 100, 64)  # to which long names are elided
_DOT = 3.0
_MAX_FIGURES = 45  # more values or weights would hide the arcs


def named_discs(
    nodes: Sequence[int], places: Floats, labels: Sequence[str], strong: Sequence[int]
) -> dict[int, Disc]:
    """Name all nodes, in the largest type that leaves room for the arrows.

    Where none does, as many are named as fit, those in `strong` first, and the others are dots.
    """
    dx, dy = (np.abs(axis[:, None] - axis) for axis in places.T)
    np.fill_diagonal(dx, np.inf)
    for room, size in product(_ROOMS, _SIZES):
        texts = [elided(labels[node], room, size, True) for node in nodes]
        height = 1.4 * size - 6
        widths = np.array([text_width(text, size, True) / 2 + 4 for text in texts]).clip(height)
        clear = np.maximum(dx - widths - widths[:, None], dy - 2 * height)
        if clear.min() >= 3.5 * size - 26:
            break
    named = np.full(len(nodes), clear.min() >= 1)
    if not named.all():
        hides = ((dx < widths[:, None] + _DOT) & (dy < height + _DOT)).any(axis=1)
        roomy = len(nodes) <= 60 or hides.mean() < 0.3
        first = [nodes.index(node) for node in strong if node in nodes]
        for k in dict.fromkeys([*first, *np.flatnonzero(~hides & roomy).tolist()]):
            named[k] = (clear[k, named] >= 1).all()
    discs, spots = {}, (places @ (1, 1j)).tolist()
    for k in np.argsort(named, kind="stable").tolist():  # no dot is painted on a name
        half, text = (complex(widths[k], height), texts[k]) if named[k] else (_DOT * (1 + 1j), "")
        discs[nodes[k]] = Disc(nodes[k], spots[k], half, text, size)
    return discs


def scene_arrows(
    problem: Problem,
    scene: Scene,
    strokes: Strokes,
    marks: Marks,
    routes: Mapping[int, Course],
    theme: Theme,
    all_weights: bool,
) -> list[Arrow]:
    """Make the arrows of the digraph, the chosen cut's, and the chosen pair's.

    They carry the fractional values; or weights: the feedback arcs', or with `all_weights` all.
    """
    roles, values = strokes.roles, strokes.values.tolist()
    weights = problem.arcs.weights[scene.excerpt.arcs]
    looks = {role: strokes.look(role, theme) for role in set(roles)}
    weighed = all_weights or (
        0 < roles.count(Role.FEEDBACK) <= _MAX_FIGURES and (weights != 1).any()
    )
    fractional = is_fractional(strokes.values)
    few = fractional.sum() <= _MAX_FIGURES
    arrows = {}
    for arc, k in sorted(scene.arc_of.items(), key=lambda item: roles[item[1]]):
        arrows[arc] = arrow = Arrow(*arc, *looks[roles[k]], values[k], via=routes.get(k, ()))
        if all_weights or (weighed and roles[k] is Role.FEEDBACK):
            arrow.text = number(weights[k], 3, 0)
            arrow.ink = theme.backward if roles[k] is Role.FEEDBACK else theme.muted
        elif few and fractional[k]:
            arrow.text = value_text(values[k])
    # A cut may have arcs that the digraph has not, or has only the other way round.
    shown, on_top = scene.excerpt.place, []
    for arrow in marks.arrows(theme, 2.8):
        if arrow.tail in shown and arrow.head in shown and arrow.tail != arrow.head:
            if not weighed and 0 < arrow.value < 1:
                arrow.text = value_text(arrow.value)
            on_top.append(arrow)
    if marks.pair is not None and scene.excerpt.holds(marks.pair):
        pair = marks.pair
        arc = pair[::-1] if pair not in arrows and pair[::-1] in arrows else pair
        against = arc in arrows and roles[scene.arc_of[arc]] is Role.FEEDBACK
        value = arrows[arc].value if arc in arrows else 1
        on_top.append(Arrow(*arc, theme.backward if against else theme.ink, 3.2, value))
    for arrow in on_top:
        if (own := arrows.get((arrow.tail, arrow.head))) is not None:
            arrow.via = own.via
            if own.text:
                arrow.text, arrow.ink = own.text, own.ink
        if arrow.share >= 1:  # it takes the place of what it covers
            arrows.pop((arrow.tail, arrow.head), None)
            arrows[arrow.tail, arrow.head] = arrow
    every = [*arrows.values(), *(arrow for arrow in on_top if arrow.share < 1)]
    for arrow in every:
        arrow.size = SMALL - 1
    return every
