"""The sectors of two tables with their places and bands, those that have moved first."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from PySide6.QtGui import QColor

from lopviz.analysis.moves import RULE, Moves
from lopviz.gui.widgets.table import Column, Table
from lopviz.gui.widgets.theme import look
from lopviz.problem import Ints
from lopviz.text import elide, span


class MovesTable(Table):
    """Its keys are the nodes of the chart beside it."""

    def __init__(self) -> None:
        super().__init__("Moves")

    def show_moves(
        self, moves: Moves, names: Sequence[str], nodes: Ints, reverse: bool = False
    ) -> None:
        """`nodes` has the key of each sector of `moves`, or −1. `reverse` swaps the two tables."""
        listed, turns = np.flatnonzero(nodes >= 0), (1, 0) if reverse else (0, 1)
        at = np.zeros(int(nodes.max(initial=0)) + 1, int)  # from a key to its column in `moves`
        at[nodes[listed]] = listed
        places, n = moves.places[:, at] + 1, len(moves.labels)
        change = places[turns[1]] - places[turns[0]]
        moved = np.zeros(len(at), bool) if moves.moved is None else moves.moved[at]
        theme, labels = look().theme, [moves.labels[k] for k in at]

        def side(row: int, letter: str) -> Column:
            def text(key: int) -> str:
                if moves.low is None or moves.high is None:
                    return str(places[row, key])
                band = span(moves.low[row, at[key]] + 1, moves.high[row, at[key]] + 1)
                return f"{places[row, key]} ({band})"

            title = names[row] if max(map(len, names)) <= 10 else letter
            about = f"{elide(names[row], 90)}: the rank among the sectors in common, and its band"
            return Column(title, text, f"{n} ({n}–{n})", places[row], True, about)

        def verdict(key: int) -> str:
            return f"{change[key]:+}".replace("-", "−") if moved[key] else "no"

        def colour(key: int) -> QColor:
            return theme.ink if moved[key] else theme.muted

        columns = [
            Column("Name", lambda key: labels[key], None, labels),
            *(side(row, letter) for row, letter in zip(turns, ("Left", "Right"), strict=True)),
        ]
        rank = -np.abs(change) - n * moved
        if moves.moved is not None:
            columns.append(
                Column("Moved", verdict, "no", rank, True, RULE, colour=colour, bold=moved.item)
            )
        keys = nodes[listed]
        self.fill(columns, keys[np.lexsort((places[turns[0], keys], rank[keys]))])
