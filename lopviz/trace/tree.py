"""The branch tree, as the rounds grow it."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass, field

from lopviz.polyhedra.cut import Arc
from lopviz.trace.events import Outcome, Round

_CLOSING = (Outcome.BRANCHED, Outcome.INTEGRAL, Outcome.PRUNED, Outcome.INFEASIBLE)


@dataclass(slots=True)
class TreeNode:
    """A subproblem. Rounds are indices into the trace, from 0."""

    id: int
    parent: int | None
    arc: Arc | None  # the branch that leads here: arc[0] precedes arc[1]
    depth: int
    opened: int  # the round that made it
    bound: float  # the last that is known
    first_round: int | None = None  # None while it has had no round of its own
    last_round: int | None = None
    closed: int | None = None  # the round that settled `outcome`
    outcome: Outcome | None = None
    children: list[int] = field(default_factory=list)

    def outcome_at(self, index: int) -> Outcome | None:
        """How the node stands after round `index`; None while it is open."""
        return self.outcome if self.closed is not None and self.closed <= index else None

    @property
    def home_round(self) -> int:
        """The round that best shows the node."""
        if self.last_round is not None:
            return self.last_round
        return self.opened if self.closed is None else self.closed


def grow(tree: list[TreeNode], index: int, event: Round) -> None:
    """Enter round `index` into `tree`, in which a node's id is its place."""
    if not tree:
        tree.append(TreeNode(0, None, None, 0, 0, event.node_bound))
    node = tree[event.node]
    if node.first_round is None:
        node.first_round = index
    node.last_round, node.bound = index, event.node_bound
    if not node.children:  # the root is visited again for each strong component
        closing = event.outcome in _CLOSING
        node.closed, node.outcome = (index, event.outcome) if closing else (None, None)
    for child in event.children:
        if child.node != len(tree):
            raise ValueError(f"tree node {child.node} is out of turn")
        node.children.append(child.node)
        tree.append(TreeNode(child.node, node.id, child.arc, node.depth + 1, index, child.bound))
    for pruned in event.pruned:
        tree[pruned].closed, tree[pruned].outcome = index, Outcome.PRUNED


def opened_within(tree: list[TreeNode], rounds: int) -> int:
    """Count the nodes that the first so many rounds have made."""
    return bisect_left(tree, rounds, key=lambda node: node.opened)


def path_to(tree: list[TreeNode], node: int) -> list[TreeNode]:
    """The nodes from the root down to `node`."""
    path = [tree[node]]
    while (parent := path[-1].parent) is not None:
        path.append(tree[parent])
    return path[::-1]
