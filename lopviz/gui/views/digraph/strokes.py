"""What each arc of an excerpt stands for at the cursor, and so how it is drawn."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
from PySide6.QtGui import QColor

from lopviz.gui.canvas.marks import KeyEntry
from lopviz.gui.state.model import Model
from lopviz.gui.views.marks import Marks
from lopviz.gui.widgets.theme import Theme
from lopviz.layout.excerpt import Excerpt
from lopviz.polyhedra.cut import Arc
from lopviz.polyhedra.families import family_name
from lopviz.polyhedra.point import INTEGRAL, ArcPoint, is_fractional
from lopviz.problem import Floats, Ints, positions
from lopviz.trace.beats import Beat

_MAX_PAIRS = 150  # fractional pairs that have no arc


class Role(IntEnum):
    """In the order of painting."""

    OUTSIDE = 0  # the round's LP has no value for it
    FORWARD = 1
    KEPT = 2
    IN_CUT = 3
    FRACTIONAL = 4
    GIVEN_UP = 5
    FEEDBACK = 6


@dataclass(frozen=True, eq=False)
class Strokes:
    """The role and the value of each arc of an excerpt, in one round or in an ordering."""

    roles: list[Role] = field(default_factory=list)  # of each arc of the excerpt
    values: Floats = field(default_factory=lambda: np.zeros(0))  # NaN where an arc has none
    family: str = "dicycle"
    pairs: list[Arc] = field(default_factory=list)  # fractional, in the formulation of pairs

    @classmethod
    def of_ordering(cls, excerpt: Excerpt, order: Ints) -> Strokes:
        rank = positions(order)[excerpt.nodes]
        back = rank[excerpt.tails] > rank[excerpt.heads]
        roles = [Role.FEEDBACK if against else Role.FORWARD for against in back.tolist()]
        return cls(roles, np.full(len(back), np.nan))

    @classmethod
    def of_round(cls, excerpt: Excerpt, model: Model, marks: Marks) -> Strokes:
        point, event = model.point, model.round
        assert point is not None and event is not None
        point = model.nearest_point or point
        tails, heads = excerpt.nodes[excerpt.tails], excerpt.nodes[excerpt.heads]
        values = point.at(tails, heads)
        if isinstance(point, ArcPoint):  # of opposite arcs, only the heavier has a variable
            values = np.where(np.isnan(values), 1 - point.at(heads, tails), values)
        if event.estimated:  # its values come near to 0 and 1, and never reach them
            values = np.where(np.abs(values - values.round()) < 0.02, values.round(), values)
        keys, in_cut = tails.astype(np.int64) * point.n + heads, np.zeros(len(tails), bool)
        found = model.highlight is None and point is model.point and model.beat is not Beat.POINT
        for batch in event.added if found else ():
            cuts = batch.listed()
            in_cut |= np.isin(keys, cuts.tails.astype(np.int64) * point.n + cuts.heads)
        in_cut &= ~np.isin(keys, [tail * point.n + head for tail, head in marks.arcs])
        roles = np.select(
            [np.isnan(values), values <= INTEGRAL, in_cut, is_fractional(values)],
            [Role.OUTSIDE, Role.GIVEN_UP, Role.IN_CUT, Role.FRACTIONAL],
            Role.KEPT,
        )
        pairs = []
        if not isinstance(point, ArcPoint):
            loose = point.fractional[np.ix_(excerpt.nodes, excerpt.nodes)]
            loose[excerpt.tails, excerpt.heads] = loose[excerpt.heads, excerpt.tails] = False
            ends = excerpt.nodes[np.argwhere(np.triu(loose))[:_MAX_PAIRS]]
            pairs = [(i, j) for i, j in ends.tolist()]
        family = event.added[0].family if event.added else "dicycle"
        return cls(list(map(Role, roles.tolist())), values, family, pairs)

    def look(self, role: Role, theme: Theme) -> tuple[QColor, float]:
        """Colour and width. The more arcs, the paler those that say the least."""
        crowd = min(1.0, 90 / max(len(self.roles), 1)) ** 0.35
        thin, feedback = crowd < 0.7, self.roles.count(Role.FEEDBACK)
        return {
            Role.OUTSIDE: (theme.tint(theme.muted, 0.3 * crowd), 1.0),
            Role.FORWARD: (theme.tint(theme.forward, 0.7 * crowd), 1.0 + 0.3 * (crowd == 1)),
            Role.KEPT: (theme.tint(theme.muted, 0.8 * crowd), 1.0 + 0.3 * (crowd == 1)),
            Role.IN_CUT: (theme.tint(theme.family(self.family), 0.55 * crowd), 1.6 - 0.6 * thin),
            Role.FRACTIONAL: (theme.tint(theme.ink, 0.9 * crowd), 1.7 - 0.7 * thin),
            Role.GIVEN_UP: (theme.tint(theme.backward, 0.9 * crowd), 2.1 - 0.7 * thin),
            Role.FEEDBACK: (
                theme.backward,
                2.6 if feedback <= 12 else 1.8 if feedback <= 30 else 1.0,
            ),
        }[role]

    def key(self, marks: Marks, theme: Theme) -> list[KeyEntry]:
        words = {
            Role.FEEDBACK: ("arrow", "feedback arc"),
            Role.FORWARD: ("arrow", "with the order"),
            Role.KEPT: ("arrow", "x = 1"),
            Role.FRACTIONAL: ("dashed", "fractional"),
            Role.GIVEN_UP: ("dotted", "x = 0"),
            Role.IN_CUT: ("arrow", f"other {family_name(self.family)}s"),
            Role.OUTSIDE: ("arrow", "not in this LP"),
        }
        present = set(self.roles)
        if is_fractional(self.values).any():
            present.add(Role.FRACTIONAL)
        entries = [
            (sample, self.look(role, theme)[0], text)
            for role, (sample, text) in words.items()
            if role in present
        ]
        if marks.arcs and marks.traced:
            chosen = "this step" if marks.family is None else family_name(marks.family)
            entries.insert(0, ("arrow", marks.colour(theme), chosen))
        if self.pairs:
            entries.append(("line", theme.tint(theme.muted, 0.3), "fractional pair"))
        return entries
