"""What the cut view shows in a round that has no cut: the branching, the pruning, the tally."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from lopviz.gui.canvas.diagram import Arrow, Diagram, Disc
from lopviz.gui.canvas.marks import as_place, node_tags, value_text
from lopviz.gui.state.model import Model
from lopviz.gui.views.graph.content import heaviest_backward
from lopviz.gui.views.marks import pair_value
from lopviz.gui.views.tree.details import precedence
from lopviz.gui.widgets.text import CENTRE, RIGHT, draw_paragraph, draw_text, elided
from lopviz.gui.widgets.theme import BODY, LARGE, SMALL, Theme
from lopviz.polyhedra.cut import Arc
from lopviz.polyhedra.families import family_name
from lopviz.text import count, distinct, elide, number
from lopviz.trace.beats import Beat
from lopviz.trace.events import Outcome, Round
from lopviz.trace.trace import Trace
from lopviz.trace.tree import path_to

_LINE = 19


def draw_round_without_cut(painter: QPainter, rect: QRectF, model: Model, theme: Theme) -> None:
    trace, event = model.trace, model.round
    if trace is None or event is None:
        return
    headline, words = _words(trace, event, model.at_end)
    if event.children and model.beat is Beat.POINT:
        headline, words = (
            "Undecided",
            "An ordering has x = 1 on one of these arcs, and 0 on the other.",
        )
    blocks: list[tuple[float, Callable[[QRectF], None]]] = [
        (78, partial(_draw_words, painter, headline, words, theme))
    ]
    spare = rect.height() - 84
    if event.children and spare >= 50:
        blocks.insert(0, (min(120, spare), partial(_draw_branching, painter, model, event, theme)))
    elif model.at_end:
        if trace.cuts and spare >= (height := 34 + _LINE * len(trace.cuts)):
            blocks.append((height, partial(_draw_tally, painter, trace, theme)))
            spare -= height
        backward = list(heaviest_backward(trace.problem, model.order)[0].items())
        if backward := backward[: max(0, min(6, int((spare - 34) / _LINE)))]:
            draw = partial(_draw_backward, painter, trace, backward, theme)
            blocks.append((34 + _LINE * len(backward), draw))
    elif event.node and (room := int((spare - 34) / _LINE)) > 0:
        branches = [step.arc for step in path_to(trace.tree, event.node) if step.arc]
        draw = partial(_draw_branches, painter, trace, branches, min(room, 8), theme)
        blocks.append((34 + _LINE * min(room, 8, len(branches)), draw))
    top = max(0.0, rect.center().y() - sum(height for height, _ in blocks) / 2)
    width = min(rect.width() - 24, 520)
    for tall, paint in blocks:
        paint(QRectF(rect.center().x() - width / 2, top, width, tall))
        top += tall


def _draw_words(painter: QPainter, headline: str, words: str, theme: Theme, box: QRectF) -> None:
    at = QPointF(box.center().x(), box.top() + 16)
    draw_text(painter, at, headline, theme.ink, LARGE, CENTRE, bold=True, room=box.width() + 16)
    draw_paragraph(painter, box.adjusted(0, 30, 0, -4), words, theme.muted, BODY - 1)


def _words(trace: Trace, event: Round, at_end: bool) -> tuple[str, str]:
    required = " that meets the requirements" if trace.solver_options.before else ""
    unbranched = " No branching was needed." if len(trace.tree) == 1 else ""
    if at_end and event.bound <= event.best:
        return (
            f"Optimum {number(event.best)}",
            f"The upper bound has met the best ordering{required}.{unbranched}",
        )
    if at_end or event.outcome is Outcome.STOPPED:
        best, bound = distinct(event.best, event.bound)
        return "Not proved", f"The run ended early. The optimum lies between {best} and {bound}."
    if event.children:
        first, second = (elide(trace.problem.labels[v], 24) for v in event.children[0].arc)
        return (
            "No cut: branch",
            f"Either {first} comes first ({first} ≺ {second}), or {second} does.",
        )
    if event.outcome is Outcome.PRUNED:
        return "No cut: prune", (
            f"No ordering at this tree node can beat the best so far, {number(event.best)}."
        )
    if event.outcome is Outcome.INTEGRAL:
        return "No cut is violated", "The LP solution is an ordering, the best of this tree node."
    if event.outcome is Outcome.INFEASIBLE:
        return "No solution", "No ordering agrees with all that is fixed at this tree node."
    if event.outcome is Outcome.SEARCHED:
        return "No new cut", "The solver worked on its bound and its ordering."
    return (
        "No cut is chosen",
        "Choose one in the table." if event.added else "This round added none.",
    )


def _draw_branching(
    painter: QPainter, model: Model, event: Round, theme: Theme, box: QRectF
) -> None:
    assert model.problem is not None and model.point is not None
    i, j = event.children[0].arc
    middle, reach = as_place(box.center()), min(box.width() / 2 - 20, 0.85 * box.height())
    tags, value = node_tags(model.problem), pair_value(model, (i, j))
    discs = {
        node: Disc.round(node, middle + side * reach, 17, tags[node], selected=True)
        for node, side in ((i, -1), (j, 1))
    }
    arrows = [
        Arrow(
            *arc,
            theme.ink,
            2,
            x,
            f"x = {value_text(x)}" if 0 <= x <= 1 else "",
            size=BODY,
            bend=0.17,
        )
        for arc, x in (((i, j), value), ((j, i), 1 - value))
    ]
    Diagram(discs, arrows).paint(painter, theme)


def _lines(painter: QPainter, heading: str, theme: Theme, box: QRectF) -> Iterator[float]:
    """Draw a list's heading, and give the levels of its lines."""
    draw_text(painter, box.topLeft() + QPointF(0, 14), heading, theme.muted, room=box.width())
    painter.fillRect(QRectF(box.left(), box.top() + 24, box.width(), 1), theme.faint)
    return itertools.count(box.top() + 37, _LINE)


def _draw_tally(painter: QPainter, trace: Trace, theme: Theme, box: QRectF) -> None:
    levels = _lines(painter, f"Cuts added in {count(len(trace), 'round')}", theme, box)
    left, room = box.left() + 0.42 * box.width(), 0.58 * box.width() - 64
    most = max(trace.cuts.values())
    for (family, amount), y in zip(trace.cuts.most_common(), levels, strict=False):
        name = f"{family_name(family)}s"
        draw_text(painter, QPointF(box.left(), y), name, theme.ink, room=0.41 * box.width())
        painter.fillRect(
            QRectF(left, y - 6, max(2.0, room * amount / most), 12), theme.family(family)
        )
        draw_text(painter, QPointF(box.right(), y), f"{amount:,}", theme.ink, SMALL, RIGHT)


def _draw_branches(
    painter: QPainter, trace: Trace, arcs: list[Arc], most: int, theme: Theme, box: QRectF
) -> None:
    which = "The branches" if len(arcs) <= most else f"The last {most} of {len(arcs)} branches"
    levels = _lines(painter, f"{which} to this node", theme, box)
    for arc, y in zip(arcs[-most:], levels, strict=False):
        draw_text(painter, QPointF(box.left(), y), precedence(trace, arc, box.width()), theme.ink)


def _draw_backward(
    painter: QPainter, trace: Trace, arcs: list[tuple[Arc, float]], theme: Theme, box: QRectF
) -> None:
    levels = _lines(painter, "Heaviest arcs against the order", theme, box)
    for (arc, weight), y in zip(arcs, levels, strict=False):
        at = QPointF(box.right(), y)
        room = (
            box.width()
            - draw_text(painter, at, number(weight), theme.backward, SMALL, RIGHT).width()
        )
        names = (elided(trace.problem.labels[v], int(room - 26) // 2) for v in arc)
        draw_text(painter, QPointF(box.left(), y), " → ".join(names), theme.ink)
