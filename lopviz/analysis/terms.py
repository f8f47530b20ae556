"""What Inspect calls things: an economy has suppliers, an election and a digraph have none."""

from __future__ import annotations

from dataclasses import dataclass

from lopviz.problem import Problem
from lopviz.source import SourceKind


@dataclass(frozen=True)
class Terms:
    node: str
    cells: str  # how to read the matrix
    given: tuple[str, str]  # the heading of a node's row sum, and what that is
    taken: tuple[str, str]  # of its column sum
    backward: str
    ends: tuple[str, str]  # of what goes backward
    weight: str
    partners: str
    sides: tuple[str, str]  # the partners in its column, and in its row
    key: str  # to the arrows and shades of the partners
    reaches: str


ECONOMY = Terms(
    node="sector",
    cells="rows supply, columns use",
    given=("Supplied", "To the other sectors"),
    taken=("Used", "From the other sectors"),
    backward="Backward flows",
    ends=("From the later", "To the earlier"),
    weight="Weight",
    partners="Trade",
    sides=("Suppliers", "Customers"),
    key="→ supplies it, ← buys from it; more colour, more trade",
    reaches="supplies",
)
ELECTION = Terms(
    node="alternative",
    cells="voters who rank the row above the column",
    given=("Wins", "How often a voter ranks it above another"),
    taken=("Losses", "How often a voter ranks it below another"),
    backward="Overruled preferences",
    ends=("Preferred, but later", "To the earlier"),
    weight="Voters",
    partners="Head to head",
    sides=("Ranked above it", "Ranked below it"),
    key="→ some rank it higher, ← lower; more colour, more voters",
    reaches="is preferred by some to",
)
GAMES = Terms(
    node="team",
    cells="wins of the row over the column",
    given=("Wins", "Over the other teams"),
    taken=("Losses", "To the other teams"),
    backward="Upsets",
    ends=("Winner, ranked lower", "Loser"),
    weight="Wins",
    partners="Head to head",
    sides=("Lost to", "Won against"),
    key="→ has beaten it, ← has lost to it; more colour, more games",
    reaches="has beaten",
)
DIGRAPH = Terms(
    node="node",
    cells="arcs go from row to column",
    given=("Out", "The weight of the arcs that leave it"),
    taken=("In", "The weight of the arcs that enter it"),
    backward="Feedback arcs",
    ends=("From the later", "To the earlier"),
    weight="Weight",
    partners="Neighbours",
    sides=("Arcs from", "Arcs to"),
    key="→ an arc to it, ← from it; more colour, more weight",
    reaches="leads to",
)


def terms(problem: Problem | None) -> Terms:
    if problem is None:
        return ECONOMY
    if problem.source.counts_preferences:
        return ELECTION
    if problem.source.kind is SourceKind.MATCHES:
        return GAMES
    return ECONOMY if problem.kind == "matrix" else DIGRAPH
