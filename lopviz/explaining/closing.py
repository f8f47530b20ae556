"""What a proof of optimality needs beyond one LP: the leaves of the tree, and a digraph's parts."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass

from lopviz.trace.events import Outcome
from lopviz.trace.trace import Trace
from lopviz.trace.tree import TreeNode


@dataclass(frozen=True)
class Leaf:
    """No better ordering of this tree node exceeds `value`; None if it has no better one."""

    node: int
    round: int  # that shows it
    value: float | None


@dataclass(frozen=True)
class ClosedTree:
    """Branching split the orderings under the root's `value` among `leaves`, the highest first."""

    value: float
    bound: float  # which the leaves leave
    leaves: tuple[Leaf, ...]


@dataclass(frozen=True)
class SolvedPart:
    """A part of a run by arcs, which took `loss` off the bound."""

    arcs: int
    last_round: int
    loss: float


def ends_part(trace: Trace, index: int) -> bool:
    """Whether round `index` completes the proof of the run, or of one of its parts."""
    if index == len(trace) - 1:
        return trace.proved
    return trace.component_index(index + 1) != trace.component_index(index)


def closed_tree(trace: Trace, index: int) -> ClosedTree | None:
    """The tree that round `index` closes; None if it closes none, or if nothing was branched."""
    if not ends_part(trace, index):
        return None
    start = _first_round(trace, trace.component_index(index) or 0)
    own = [node for node in trace.tree[1:] if start <= node.opened <= index]
    if not own:
        return None
    values = trace.curves().lp_value.tolist()
    leaves = [_leaf(node, values) for node in own if not node.children]
    leaves.sort(key=lambda leaf: float("inf") if leaf.value is None else -leaf.value)
    return ClosedTree(values[own[0].opened], trace.rounds[index].bound, tuple(leaves))


def _leaf(node: TreeNode, values: list[float]) -> Leaf:
    if node.outcome is Outcome.INFEASIBLE:
        return Leaf(node.id, node.home_round, None)
    # Without an LP value of its own, a leaf has the bound that it was pruned with.
    value = node.bound if node.last_round is None else values[node.last_round]
    return Leaf(node.id, node.home_round, min(node.bound, value))  # of a NaN, `min` takes the other


def solved_parts(trace: Trace) -> tuple[float, tuple[SolvedPart, ...]]:
    """The first LP's value, and the parts whose losses bring it down to a proved optimum."""
    curves, parts = trace.curves(), []
    first = before = float(curves.lp_value[0])
    for which, component in enumerate(trace.components):
        last = _first_round(trace, which + 1) - 1
        after = float(curves.bound[last])
        parts.append(SolvedPart(len(component.tails), last, before - after))
        before = after
    return first, tuple(parts)


def _first_round(trace: Trace, part: int) -> int:
    return bisect_left(range(len(trace)), part, key=lambda k: trace.component_index(k) or 0)
