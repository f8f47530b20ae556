"""Order it: move one node at a time, until the ordering reaches the bound."""

from __future__ import annotations

from bisect import bisect_left
from functools import partial

from lopviz.problem import positions
from lopviz.teaching.games.game import Game, Hint, Standing, named
from lopviz.text import count, number, percent
from lopviz.trace.trace import Trace

Order = tuple[int, ...]


def moved(order: Order, node: int, place: int) -> Order:
    """
    >>> moved((0, 1, 2, 3), 0, 2)
    (1, 2, 0, 3)
    """
    others = [other for other in order if other != node]
    return (*others[:place], node, *others[place:])


class OrderIt(Game[Order]):
    """It opens in the input's order. `trace` is a run that is over, and gives the bound."""

    title = "Order it"
    most_nodes = 20

    def __init__(self, trace: Trace) -> None:
        self.check_size(trace.problem)
        super().__init__(tuple(range(trace.problem.n)))
        self.problem, self._proved = trace.problem, trace.proved
        self._bound, best = trace.rounds[-1].bound, trace.order(len(trace) - 1)
        self._goal, self._rank = self.problem.value(best), positions(best).tolist()

    def move(self, node: int, place: int) -> None:
        self._go(moved(self.position, node, place))

    def standing(self, trial: Order | None = None) -> Standing:
        """With `trial`, as it would be after the move that leads there."""
        order = trial or self.position
        value = self.problem.value(order)
        won = value >= self._goal - 1e-12 * abs(self._goal)
        share = self.problem.linearity(value)
        of_all = "" if share is None else f"{percent(share)} of the weight goes with this order. "
        earlier = self.position
        if order == self.position and self.moves:
            earlier = self._positions[-2]
        if won and self._proved:
            words = f"{of_all}It reaches the bound, so no order is better."
        elif won:
            words = f"{of_all}The solver found no better one in its time."
        elif earlier == order:
            words = f"{of_all}Drag a node to another place."
        else:
            gain = self._gain(earlier, order)
            words = f"That {_change(gain)}, and leaves a gap of {number(self._bound - value)}."
        opening = self.problem.value(self._positions[0])
        progress = 1 if won else (value - opening) / (self._bound - opening or 1)
        return Standing((("Your order", value), ("Bound", self._bound)), words, won, progress)

    def hint(self) -> Hint:
        """The best of the moves that come nearer to the solver's order.

        The best move of all would not do: it can end in an order that no single move improves.
        """
        order, n = self.position, self.problem.n
        trials = {(v, place): moved(order, v, place) for v in order for place in range(n)}
        away = self._moves_away(order)
        nearer = (move for move, trial in trials.items() if self._moves_away(trial) < away)
        node, place = max(nearer, key=lambda move: self._gain(order, trials[move]))
        gain = self._gain(order, trials[node, place])
        way = "earlier" if place < order.index(node) else "later"
        words = (
            f"Move “{named(self.problem, node)}” {count(abs(place - order.index(node)), 'place')} "
            f"{way}. That {_change(gain)}{'' if gain > 0 else ', but opens the way'}."
        )
        return Hint(words, partial(self.move, node, place), node)

    def _gain(self, before: Order, after: Order) -> float:
        return self.problem.value(after) - self.problem.value(before)

    def _moves_away(self, order: Order) -> int:
        """All nodes must move but a longest subsequence that stands as in the solver's order."""
        ends: list[int] = []
        for node in order:
            k = bisect_left(ends, self._rank[node])
            ends[k : k + 1] = [self._rank[node]]
        return len(order) - len(ends)


def _change(gain: float) -> str:
    if gain == 0:
        return "changes nothing"
    return f"{'gains' if gain > 0 else 'costs'} {number(abs(gain))}"
