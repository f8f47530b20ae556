"""Local search by shifting one node to another place (section V of the paper)."""

from __future__ import annotations

import numpy as np

from lopviz.problem import Floats, Ints
from lopviz.separation.routine import Poll

_LONG_ROWS = 300  # from so many nodes, adding up whole rows in turn beats numpy's running sums


class Shifts:
    """Improves orderings under `gains`, where gains[i, j] = c_ij − c_ji."""

    def __init__(self, gains: Floats) -> None:
        self._gains = gains
        # Less than this, for a node's own weights, may be rounding, and could cycle for ever.
        self._least = np.abs(gains).sum(axis=1) * 1e-14

    def descend(self, order: Ints, poll: Poll) -> None:
        """Shift, in place, until no shift gains."""
        gains, least = self._gains, self._least
        loss = np.zeros(len(order) + 1)  # of the node, when it stands in each gap of the ordering
        behind, listed = loss[1:], order.tolist()
        while len(movers := self._movers(order)):
            poll()
            for node in movers.tolist():
                np.add.accumulate(gains[node].take(order), out=behind)
                here, gap = listed.index(node), int(loss.argmin())
                if loss[here] - loss[gap] > least[node]:
                    listed.insert(_shift(order, here, gap), listed.pop(here))

    def _movers(self, order: Ints) -> Ints:
        """The nodes that gain by a shift, those that gain most first."""
        if len(order) < _LONG_ROWS:
            loss = self._gains.take(order, 0).take(order, 1).cumsum(axis=1)
            gain = loss.diagonal() - loss.min(axis=1, initial=0)
        else:  # all nodes pass the others at once; a row has their losses with the sign turned
            won, most, here = np.zeros(len(order)), np.zeros(len(order)), []
            for node in order.tolist():
                won += self._gains[node]
                np.maximum(most, won, out=most)
                here.append(won[node])
            gain = most[order] - here
        places = np.flatnonzero(gain > self._least[order])
        return order[places[np.argsort(-gain[places], kind="stable")]]

    def anneal(
        self, order: Ints, sweeps: int, heat: float, random: np.random.Generator, poll: Poll
    ) -> None:
        """Shift each node `sweeps` times, in place, to a gap drawn with odds exp(−loss / T).

        T cools from 5 × `heat`. Taking the least of the losses less Gumbel noise is such a draw.
        """
        n, rows = len(order), list(self._gains)
        gumbel = random.gumbel(size=8 * n + 1024)
        loss = np.zeros(n + 1)
        behind, listed = loss[1:], order.tolist()
        for temperature in heat * np.geomspace(5, 0.1, sweeps):
            poll()
            noise = gumbel * temperature
            draws = random.integers(len(noise) - n, size=n).tolist()
            for node, draw in zip(random.permutation(n).tolist(), draws, strict=True):
                np.add.accumulate(rows[node].take(order), out=behind)
                here, gap = listed.index(node), int((loss - noise[draw : draw + n + 1]).argmin())
                if not here <= gap <= here + 1:
                    listed.insert(_shift(order, here, gap), listed.pop(here))


def _shift(order: Ints, here: int, gap: int) -> int:
    """Move the node in place `here` into the gap before place `gap`, and give its new place."""
    node = order[here]
    if gap > here:
        gap -= 1
        order[here:gap] = order[here + 1 : gap + 1]
    else:
        order[gap + 1 : here + 1] = order[gap:here]
    order[gap] = node
    return gap
