"""Putting the loop into the state in which a trace ends."""

from __future__ import annotations

from lopviz.solver.frontier import OpenNode
from lopviz.solver.loop import BranchAndCut
from lopviz.trace.events import Outcome
from lopviz.trace.trace import Trace


def restore(search: BranchAndCut, past: Trace) -> None:
    """The LP's rows, the open tree nodes and their fixings all follow from the events."""
    ledger, index = search.ledger, len(past) - 1
    last = past.summaries[index]
    ledger.nodes, ledger.cuts = len(past.tree), last.first_cut + last.added
    ledger.bound = past.rounds[index].bound
    if ledger.holds(past.order(index)):
        ledger.take_reordering()
    for numbers, batch in past.lp_rows(len(past)):
        search.lp.add(search.part.rows(batch), numbers)
    for _, fixing in past.fixings(0, index):
        search.fixer.assign(search.fixer.permanent, fixing.arcs)
    unfinished = last.outcome in (Outcome.CUT, Outcome.SEARCHED, Outcome.STOPPED)
    current = [past.tree[last.node]] if unfinished else []
    waiting = [node for node in past.tree if node.first_round is None and node.outcome is None]
    nodes = []
    for past_node in current + sorted(waiting, key=lambda node: -node.opened):
        node = OpenNode(
            past_node.id, ledger.in_costs(past_node.bound), search.fixer.permanent.copy()
        )
        for _, fixing in past.fixings(node.id, index):
            if not fixing.permanent:
                search.fixer.assign(node.fixed, fixing.arcs)
        nodes.append(node)
    search.frontier.push(nodes)
