"""The first round at which two runs of one instance go different ways."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from lopviz.debugging.history import KeptRun
from lopviz.polyhedra.families import family_name
from lopviz.separation.routine import Poll, never_stop
from lopviz.text import count, distinct, elide, listing
from lopviz.trace.events import Outcome, Round
from lopviz.trace.trace import Trace

_ENDS = {
    Outcome.INTEGRAL: "reaches an ordering",
    Outcome.PRUNED: "closes its tree node",
    Outcome.INFEASIBLE: "finds its tree node infeasible",
    Outcome.SEARCHED: "goes on estimating its LP",
}


@dataclass(frozen=True)
class Parting:
    index: int | None  # of the round; None if they are the same as far as both go
    sentence: str


def parting(first: KeptRun, second: KeptRun, poll: Poll = never_stop) -> Parting:
    """Runs part where their points differ, or what they do about the same point."""
    one, other = first.trace, second.trace
    both = f"Runs {first.number} and {second.number}"
    if one.problem.labels != other.problem.labels:
        return Parting(0, f"{both} have the nodes in different orders, so they part at once.")
    if bool(one.components) != bool(other.components):
        return Parting(0, f"{both} have different formulations, so they part at once.")
    shared = min(len(one), len(other))
    for index in range(shared):
        poll()
        mine, theirs = one.rounds[index], other.rounds[index]
        opening = f"{both} part in round {index + 1:,}"
        stopped = [r for r, e in ((first, mine), (second, theirs)) if e.outcome is Outcome.STOPPED]
        if len(stopped) == 1:  # its point may be that of the round before
            until = f"until run {stopped[0].number} stops in round {index + 1:,}"
            return Parting(index, f"{both} are the same {until}.")
        if not _same_point(mine, theirs):
            return Parting(index, f"{opening}: {_other_points(mine, theirs)}.")
        if not _same_move(mine, theirs):
            moves = _move(one, mine), _move(other, theirs)
            later = "adds as many, but others" if moves[0] == moves[1] else moves[1]
            told = f"run {first.number} {moves[0]}, and run {second.number} {later}"
            return Parting(index, f"{opening}. At the same point, {told}.")
    extent = "all their" if len(one) == len(other) else "the first"
    return Parting(None, f"{both} are the same in {extent} {count(shared, 'round')}.")


def _same_point(mine: Round, theirs: Round) -> bool:
    a, b = mine.values, theirs.values
    if mine.node != theirs.node or not np.array_equal(a.bits, b.bits):
        return False
    return bool(np.allclose(a.fractions, b.fractions, rtol=0, atol=1e-6))


def _other_points(mine: Round, theirs: Round) -> str:
    if mine.node != theirs.node:
        return "they turn to different tree nodes"
    if mine.lp_value is None or theirs.lp_value is None:
        return "their LPs end differently"
    if abs(mine.lp_value - theirs.lp_value) <= 1e-10 * abs(mine.lp_value):
        return "their LPs have the same value, but break a tie differently"
    return "their LPs have the values {} and {}".format(*distinct(mine.lp_value, theirs.lp_value))


def _same_move(mine: Round, theirs: Round) -> bool:
    arcs = ([child.arc for child in event.children] for event in (mine, theirs))
    if mine.outcome is not theirs.outcome or next(arcs) != next(arcs):
        return False
    if _amounts(mine) != _amounts(theirs):
        return False
    return _in_turn(mine) == _in_turn(theirs) or _cuts(mine) == _cuts(theirs)


def _amounts(event: Round) -> dict[str, int]:
    amounts: dict[str, int] = {}
    for batch in event.added:
        amounts[batch.family] = amounts.get(batch.family, 0) + len(batch)
    return amounts


def _in_turn(event: Round) -> list[bytes]:
    """Quick to compare, and equal where the same cuts come in the same order."""
    lists = [batch.listed() for batch in event.added]
    return [a.tobytes() for c in lists for a in (c.tails, c.heads, c.coefficients, c.rhs)]


def _cuts(event: Round) -> set[object]:
    cuts = (cut for batch in event.added for cut in batch)
    return {(frozenset(zip(cut.arcs, cut.coefficients, strict=True)), cut.rhs) for cut in cuts}


def _move(trace: Trace, event: Round) -> str:
    by_hand = " by hand" if event.by_hand else ""
    if event.children:
        first, second = (elide(trace.problem.labels[node], 24) for node in event.children[0].arc)
        return f"branches{by_hand} on {first} before {second}"
    if amounts := _amounts(event):
        cuts = [count(amount, family_name(family)) for family, amount in amounts.items()]
        return f"adds {listing(cuts)}{by_hand}"
    return _ENDS.get(event.outcome, "adds no cut")
