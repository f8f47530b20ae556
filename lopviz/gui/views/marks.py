"""What the selection, or a step of the debugger, puts on top of the graph."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from PySide6.QtGui import QColor

from lopviz.gui.canvas.diagram import Arrow
from lopviz.gui.canvas.marks import value_text
from lopviz.gui.state.model import Model
from lopviz.gui.widgets.theme import Theme
from lopviz.polyhedra.cut import Arc, Cut, dicycle_arcs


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
        return cls(shown.nodes, shown.arcs, shown.values(point), shown.family, lit, pair, selected)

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
        return arrows
