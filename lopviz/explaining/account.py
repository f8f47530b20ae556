"""A bound as an account: a first value, the lines that bring it down, and what is left."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lopviz.explaining.closing import ClosedTree, SolvedPart, ends_part
from lopviz.explaining.effort import Basis
from lopviz.explaining.losses import Losses
from lopviz.explaining.wording import fall, noun
from lopviz.polyhedra.cut import Arc, Cut
from lopviz.polyhedra.families import family_name
from lopviz.text import count, distinct, elide, number
from lopviz.trace.events import Outcome
from lopviz.trace.trace import Trace
from lopviz.trace.tree import path_to


@dataclass(frozen=True)
class Line:
    """A line with a bar from `high` down to `low`. A click on it leads to a cut, pair or round."""

    text: str
    figure: str
    high: float
    low: float
    family: str = ""
    cut: Cut | None = None
    pair: Arc | None = None
    round: int | None = None


@dataclass(frozen=True)
class Account:
    """`reached` is the value of an ordering that meets the bound, if one does."""

    first: Line
    lines: tuple[Line, ...]
    last: Line | None
    reached: float | None
    caption: str


class _Entry(NamedTuple):
    text: str
    loss: float
    family: str = ""
    cut: Cut | None = None
    pair: Arc | None = None


def _total(text: str, value: float) -> Line:
    return Line(text, number(value), value, value)


def _less(loss: float) -> str:
    return number(-loss, 3) if loss else "0"


def _lined_up(values: Sequence[float]) -> list[str]:
    """
    >>> _lined_up([-1885, -974.5]), _lined_up([-2, -1]), _lined_up([-0.125])
    (['−1,885.00', '−974.50'], ['−2', '−1'], ['−0.125'])
    """
    if all(1 <= abs(value) < 1e12 for value in values) and any(round(v, 2) % 1 for v in values):
        return [f"{value:,.2f}".replace("-", "−") for value in values]
    return [number(value, 3) for value in values]


def row_name(cut: Cut, names: Sequence[str]) -> str:
    """
    >>> row_name(Cut([(0, 1), (1, 2), (2, 0)], 2, family="dicycle"), "ABC")
    'dicycle A → B → C'
    """
    joint = " → " if cut.family == "dicycle" else ", "
    return f"{noun(cut)} {joint.join(elide(names[node], 24) for node in cut.nodes[:20])}"


def lp_account(
    trace: Trace, index: int, losses: Losses, names: Sequence[str], most: int
) -> Account:
    """The rows that force most, and the others by family, in at most about `most` lines."""
    takes = "First LP: every arc" if trace.components else "First LP: all heavier arcs"
    if (trace.component_index(index) or 0) > 0:
        takes = "First LP of this part"
    elif fall(losses.first, trace.rounds[0].lp_value or 0):  # it had pairs fixed at a loss
        takes = "Heavier arc of each pair"
    first = _total(takes, losses.first)
    if losses.value is None:
        caption = (
            "No better ordering agrees with all that is fixed here, so there is no bound to add up."
        )
        return Account(first, (), None, None, caption)
    entries = _entries(losses, names, most)
    figures = _lined_up([-entry.loss for entry in entries])
    lines, level = [], losses.first
    for (text, loss, family, cut, pair), figure in zip(entries, figures, strict=True):
        lines.append(Line(text, figure, level, level - loss, family, cut, pair))
        level -= loss
    event = trace.rounds[index]
    name = "Bound from this LP" if event.node == 0 else f"Bound in tree node {event.node + 1:,}"
    closed = event.outcome in (Outcome.INTEGRAL, Outcome.PRUNED)
    alone = not trace.components or trace.components[0].of == 1 + (
        trace.component_index(index) or 0
    )
    reached = event.best if closed and alone else None
    caption = _lp_caption(trace, index, losses, reached)
    return Account(first, tuple(lines), _total(name, losses.value), reached, caption)


def _entries(losses: Losses, names: Sequence[str], most: int) -> list[_Entry]:
    entries = []
    fixed, costly = losses.fixed, np.flatnonzero(losses.fixed.losses)
    if len(costly) == 1:
        i, j = fixed.arcs[costly[0]].tolist()
        text = f"fixed: {elide(names[i], 24)} ≺ {elide(names[j], 24)}"
        entries.append(_Entry(text, float(fixed.losses.sum()), pair=(i, j)))
    elif len(costly):
        entries.append(_Entry(count(len(costly), "fixed pair"), float(fixed.losses.sum())))
    left, forcing = dict(losses.by_family), int(np.count_nonzero(losses.losses))
    room = most - len(entries)
    for row in losses.ranking[: forcing if forcing <= room else max(room - len(left), 0)].tolist():
        cut, loss = losses.lp.cut(row), float(losses.losses[row])
        entries.append(_Entry(row_name(cut, names), loss, cut.family, cut))
        left[cut.family] = left[cut.family][0] - 1, left[cut.family][1] - loss
    for family, (rows, loss) in left.items():
        if rows:
            more = "more " if rows < losses.by_family[family][0] else ""
            entries.append(_Entry(count(rows, more + family_name(family)), loss, family))
    return entries


def _lp_caption(trace: Trace, index: int, losses: Losses, reached: float | None) -> str:
    event, value = trace.rounds[index], losses.value
    assert value is not None
    loss = number(fall(losses.first, value), 3)
    if losses.basis is Basis.TOO_LARGE:
        said = ["The LP is too large to solve here, so the cuts' shares of the loss are estimates."]
    elif losses.losses.any():
        which = "With these pairs fixed, every" if len(losses.fixed.arcs) else "Every"
        said = [f"{which} ordering loses at least {loss} of the {number(losses.first)}."]
    else:
        said = ["No cut forces a loss yet." if event.rows else "The LP has no cuts yet."]
    if reached is None:
        said.append(
            "This part is solved." if ends_part(trace, index) else "What is left is the bound."
        )
    elif fall(value, reached) > 0:
        verdict = "nothing here beats the best" if event.node else "the best is optimal"
        said.append(f"Values go in steps, and none lies between these two, so {verdict}.")
    elif event.node:
        said.append("Nothing that is left here beats the best ordering.")
    else:
        said.append("The best ordering reaches the bound, so it is optimal.")
    if losses.basis is not Basis.TOO_LARGE and losses.by_family.keys() - {"dicycle"}:
        said.append("A cut's share includes what it took over from dicycles.")
    if event.estimated and event.lp_value is not None and fall(event.lp_value, value):
        said.append(f"(The solver's estimate was {distinct(event.lp_value, value)[0]}.)")
    return " ".join(said)


def tree_account(trace: Trace, tree: ClosedTree, names: Sequence[str], most: int) -> Account:
    """Here a bar reaches up to a bound: the root's beyond the optimum, and no leaf's."""
    shown = tree.leaves if len(tree.leaves) <= most else tree.leaves[: max(most - 1, 0)]
    values = [leaf.value for leaf in tree.leaves[: len(shown) + 1] if leaf.value is not None]
    lowest = min([tree.bound, *values])
    floor = lowest - 0.6 * (tree.value - lowest)

    def line(text: str, value: float | None, index: int | None = None) -> Line:
        if value is None:
            return Line(text, "no better", floor, floor, round=index)
        return Line(text, f"≤ {number(value)}", value, floor, round=index)

    lines = []
    for leaf in shown:
        arcs = [step.arc for step in path_to(trace.tree, leaf.node) if step.arc]
        path = ", ".join(f"{elide(names[i], 16)} ≺ {elide(names[j], 16)}" for i, j in arcs[:8])
        lines.append(line(f"{path}, …" if len(arcs) > 8 else path, leaf.value, leaf.round))
    if rest := tree.leaves[len(shown) :]:
        lines.append(line(count(len(rest), "more leaf", "more leaves"), rest[0].value))
    caption = (
        f"A better ordering would lie in one of the tree's {len(tree.leaves):,} leaves, and no "
        "leaf's bound has room for it. Click a leaf for its LP."
    )
    first, last = line("Before branching", tree.value), _total("Upper bound", tree.bound)
    best = trace.rounds[-1].best if trace.proved else None
    return Account(first, tuple(lines), last, best if best == tree.bound else None, caption)


def parts_account(first: float, parts: Sequence[SolvedPart], optimum: float, most: int) -> Account:
    ranked = sorted(enumerate(parts, 1), key=lambda entry: -entry[1].loss)
    shown = ranked if len(ranked) <= most else ranked[: max(most - 1, 0)]
    lines, level = [], first
    for k, part in shown:
        text = f"part {k:,}, of {count(part.arcs, 'arc')}"
        low = level - part.loss
        lines.append(Line(text, _less(part.loss), level, low, round=part.last_round))
        level = low
    if rest := len(ranked) - len(shown):
        lines.append(Line(count(rest, "more part"), _less(level - optimum), level, optimum))
    caption = (
        "No dicycle joins two parts, so the losses that each is proved to force add up. "
        "Click a part for its proof."
    )
    return Account(
        _total("First LP: every arc", first),
        tuple(lines),
        _total("Upper bound", optimum),
        optimum,
        caption,
    )
