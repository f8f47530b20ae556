"""The columns in which the LP view lists an LP's cuts and its fixed pairs."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from lopviz.explaining.account import row_name
from lopviz.explaining.losses import FixedPairs, Losses
from lopviz.gui.widgets.table import Column, amounts
from lopviz.gui.widgets.theme import look
from lopviz.text import elide


def row_columns(losses: Losses, tags: Sequence[str], labels: Sequence[str]) -> list[Column]:
    cut = lru_cache(maxsize=200)(losses.lp.cut)
    return [
        Column(
            "Cut",
            lambda row: row_name(cut(row), tags),
            about="A cut that is in this round's LP. Click one to light it in the other pictures.",
            tip=lambda row: row_name(cut(row), labels),
            colour=lambda row: look().theme.family(cut(row).family),
        ),
        amounts("Slack", losses.slacks, "How far the cut's sum is below its limit. At 0 it binds."),
        amounts("Multiplier", losses.multipliers, "What a limit higher by 1 would gain, at most."),
        amounts("Loss", losses.losses, "The cut's share of the weight that the LP gives up."),
    ]


def fixed_columns(fixed: FixedPairs, tags: Sequence[str], labels: Sequence[str]) -> list[Column]:
    def name(key: int, names: Sequence[str]) -> str:
        return " ≺ ".join(elide(names[node]) for node in fixed.arcs[key])

    return [
        Column(
            "Pair",
            lambda key: name(key, tags),
            about="The first node must come before the second.",
            tip=lambda key: name(key, labels),
        ),
        Column(
            "Reason",
            lambda key: str(fixed.reasons[key]),
            max(map(str, set(fixed.reasons)), key=len, default=""),
            rank=fixed.reasons,
            about="Why the pair was fixed.",
        ),
        amounts(
            "Reduced cost", fixed.reduced_costs, "What turning the pair round would gain, at most."
        ),
        amounts(
            "Loss", fixed.losses, "The weight given up, if it is fixed against its heavier arc."
        ),
    ]
