"""The choices inside the loop in which the presets differ."""

from __future__ import annotations

from dataclasses import dataclass, replace

from lopviz.separation.dicycle import LARGE
from lopviz.trace.options import Options


@dataclass(frozen=True)
class Tactics:
    """The defaults are section V of the paper."""

    finish_root: bool = True  # cut dicycles off at the root even when the gap is already closed
    rounding: bool = False  # round bounds down to the weights' common unit
    stop_lp_early: bool = False  # leave an LP as soon as its value falls to the best ordering's
    idle_rounds: int = 1  # in the tree, drop a row once it has been slack in so many LPs running
    stall: float = 0.0  # in the tree, branch when a round closes less than this share of the gap
    best_first: bool = False  # after a leaf, go to the node of the best bound, not the deepest
    by_multipliers: bool = False  # branch where the rows bear hardest, not just nearest to ½
    annealing: bool = False  # spend a share of the time on better orderings
    steps: int = 0  # of the first-order method in a round; with none, every LP is solved
    root_work: float = 5e5  # pivots × rows, after which the root's LPs too are estimated
    haste: float = (
        0.0  # branch at once if the last branching closed less than this share of the gap
    )
    odd_cycles: bool = False  # the last routine is a quick search for them, to be used if it pays
    large: bool = False  # the table is, so that a round costs much
    root_only: bool = False  # stop where the root would branch
    gap: float = 0.0  # stop once the bound is within this share of the best value


PAPER = Tactics()
FAST = Tactics(
    finish_root=False,
    rounding=True,
    stop_lp_early=True,
    idle_rounds=8,
    stall=0.3,
    best_first=True,
    by_multipliers=True,
    annealing=True,
    steps=50,
)
BY_PAIRS = replace(FAST, haste=0.8)
LARGE_TABLE = replace(FAST, steps=150, large=True)


def tactics_for(options: Options, own_separator: bool, paired_nodes: int) -> Tactics:
    """`paired_nodes` is how many nodes have a variable for each pair; 0 in a run by arcs."""
    preset = _of_preset(options, own_separator, paired_nodes)
    return replace(preset, root_only=options.root_only, gap=options.gap or 0.0)


def _of_preset(options: Options, own_separator: bool, paired_nodes: int) -> Tactics:
    if options.paper:
        return PAPER
    # Routines beyond dicycles read the fractional graph, which only a solved LP has.
    if own_separator:  # and its author wants it called, not the gap rounded away first
        return replace(FAST, steps=0, stall=0, rounding=False)
    if options.routines[1:]:
        return replace(FAST, steps=0, stall=0.1)
    if not paired_nodes:
        return FAST
    tactics = LARGE_TABLE if paired_nodes > LARGE else BY_PAIRS
    return replace(tactics, odd_cycles=options.separators is None)
