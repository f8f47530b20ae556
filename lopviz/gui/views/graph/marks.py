"""What the selection, or a step of the debugger, puts on top of the graph."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from PySide6.QtGui import QColor

from lopviz.gui.state.model import Model
from lopviz.gui.views.graph.content import GraphContent
from lopviz.gui.widgets.theme import Theme
from lopviz.polyhedra.cut import Arc, Cut, dicycle_arcs
from lopviz.polyhedra.families import family_name


@dataclass(frozen=True)
class Marks:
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

    def arc_colours(self, theme: Theme) -> list[QColor]:
        full = self.colour(theme)
        pale = theme.tint(full, 0.3)
        return [full if self.lit is None or arc in self.lit else pale for arc in self.arcs]


def key_entries(content: GraphContent, marks: Marks, theme: Theme) -> list[tuple[str, QColor, str]]:
    entries = []
    if content.edges:
        entries.append(("line", theme.tint(theme.muted, 0.6), "fractional, stronger near ½"))
    if content.cut_arcs:
        colour = theme.tint(theme.family(content.family), 0.45)
        entries.append(("arrow", colour, f"violated {family_name(content.family)}"))
    if len(content.order) > 1:
        entries.append(("arrow", theme.best, "the order"))
    if content.backward:
        entries.append(("arrow", theme.backward, "heaviest against it"))
    if marks.arcs:
        entries.append(("arrow", marks.colour(theme), "x = 1"))
        if content.edges:
            entries.append(("dashed", marks.colour(theme), "x < 1"))
    return entries
