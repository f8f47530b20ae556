"""What the selection, or a step of the debugger, puts on top of the graph."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from PySide6.QtGui import QColor

from lopviz.gui.canvas.diagram import Arrow, traced
from lopviz.gui.canvas.marks import value_text
from lopviz.gui.state.model import Model
from lopviz.gui.widgets.theme import Theme
from lopviz.polyhedra.cut import Arc, Cut, dicycle_arcs
from lopviz.trace.beats import Beat


@dataclass(frozen=True)
class Marks:
    """The lit nodes and arcs of a cut or step, and the chosen pair and nodes."""

    nodes: Sequence[int] = ()
    arcs: Sequence[Arc] = ()
    values: Sequence[float] = ()
    family: str | None = None  # None for a step
    lit: Sequence[Arc] | None = None  # where one dicycle of a ladder is chosen
    pair: Arc | None = None
    selected: Sequence[int] = ()
    before: Sequence[float] = ()  # the values at the round's own point
    after: Sequence[float] = ()  # and at the next round's
    traced: float = 1  # the share of the arcs that is drawn

    @classmethod
    def of(cls, model: Model) -> Marks:
        chosen, step, point = model.selection, model.highlight, model.point
        if point is None:
            return cls()
        pair = chosen.pair
        if pair is None and step is None and model.round is not None and model.round.children:
            pair = model.round.children[0].arc
        selected = (*(pair or ()), *(() if chosen.node is None else (chosen.node,)))
        plain = cls(pair=pair, selected=selected)
        if step is not None:
            # A user's separator may name any nodes at all.
            arcs = [(i, j) for i, j in step.arcs if min(i, j) >= 0 and max(i, j) < point.n]
            cut = Cut(arcs, 0)
            nodes = [v for v in dict.fromkeys([*step.nodes, *cut.nodes]) if 0 <= v < point.n]
            return replace(plain, nodes=nodes, arcs=cut.arcs, values=cut.values(point))
        if (shown := chosen.cut) is None:
            return plain
        lit = None if chosen.dicycle is None else dicycle_arcs(shown.ring[chosen.dicycle])
        values = shown.values(point)
        return cls(shown.nodes, shown.arcs, values, shown.family, lit, pair, selected, values)

    def in_beat(self, model: Model) -> Marks:
        """Give these marks as they stand in the model's beat. A step of the debugger has none."""
        if model.highlight is not None:
            return self
        marks, cut = replace(self, traced=model.passed(Beat.CUT)), model.selection.cut
        if not marks.traced and model.selection.pair is None:  # the branching is still to come
            node = model.selection.node
            return replace(marks, pair=None, selected=() if node is None else (node,))
        if model.beat is not Beat.SOLVE or cut is None or model.next_point is None:
            return marks
        after, moved = cut.values(model.next_point), model.moved
        values = [(1 - moved) * a + moved * b for a, b in zip(self.before, after, strict=False)]
        return replace(marks, values=values, after=after)

    @property
    def coloured(self) -> Sequence[int]:
        """The nodes that the tracing has come to."""
        if self.traced == 1:
            return self.nodes
        done = self.traced * len(self.arcs)
        ends = {
            *(a[0] for a in self.arcs[: math.ceil(done)]),
            *(a[1] for a in self.arcs[: int(done)]),
        }
        return [node for node in self.nodes if node in ends]

    @property
    def strong(self) -> list[int]:
        return [*self.selected, *self.nodes]

    def colour(self, theme: Theme) -> QColor:
        return theme.highlight if self.family is None else theme.family(self.family)

    def arrows(self, theme: Theme, width: float) -> list[Arrow]:
        """Make the arrows of the marked arcs. Those of a short step carry their values."""
        full, arrows = self.colour(theme), []
        for arc, x in zip(self.arcs, self.values, strict=True):
            colour = full if self.lit is None or arc in self.lit else theme.tint(full, 0.3)
            numbered = self.family is None and len(self.arcs) <= 15 and not math.isnan(x)
            arrows.append(Arrow(*arc, colour, width, x, value_text(x) if numbered else ""))
        return traced(arrows, self.traced)


def pair_value(model: Model, pair: Arc) -> float:
    """Give the x of a pair, on its way to the next round's. It is NaN if the LP has none."""
    assert model.point is not None
    value = float(model.point.at([pair[0]], [pair[1]])[0])
    if (moved := model.moved) and model.next_point is not None:
        return (1 - moved) * value + moved * float(model.next_point.at([pair[0]], [pair[1]])[0])
    return value
