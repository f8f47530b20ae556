"""The choices inside the loop in which the presets differ."""

from __future__ import annotations

from dataclasses import dataclass, replace

from lopviz.solver.options import Options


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
    patience: int = 1  # rounds running that must gain too little before a tree node branches
    root_patience: int = 1
    large: bool = False  # a round costs much, and its estimate may be cut by more than dicycles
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
LARGE_TABLE = replace(FAST, steps=150, patience=2, root_patience=4, large=True)


def tactics_for(options: Options, own_separator: bool, large: bool) -> Tactics:
    """`large` is whether the run has a variable for each pair of many nodes."""
    preset = _of_preset(options, own_separator, large)
    return replace(preset, root_only=options.root_only, gap=options.gap or 0.0)


def _of_preset(options: Options, own_separator: bool, large: bool) -> Tactics:
    if options.paper:
        return PAPER
    # Routines beyond dicycles read the fractional graph, which only a solved LP has.
    if own_separator:  # and its author wants it called, not the gap rounded away first
        return replace(FAST, steps=0, stall=0, rounding=False)
    if options.routines[1:]:
        return replace(FAST, steps=0, stall=0.1)
    return LARGE_TABLE if large else FAST
