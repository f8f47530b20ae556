"""The best of two orderings, window by window.

In a large table two good orderings differ in many places, and each is the better in some of them.
"""

from __future__ import annotations

import numpy as np

from lopviz.problem import Floats, Ints, positions


def grafted(gains: Floats, order: Ints, donor: Ints) -> Ints:
    """`order`, with the nodes of some windows in the order that they have in `donor`.

    The windows are the best choice of disjoint ones, so neither ordering beats the result.

    >>> gains = np.triu(np.ones((4, 4)), 1) - np.tril(np.ones((4, 4)), -1)
    >>> grafted(gains, np.array([1, 0, 2, 3]), np.array([0, 1, 3, 2])).tolist()
    [0, 1, 2, 3]
    """
    n, rank = len(order), positions(donor)[order]
    most = np.zeros(n + 1)  # that windows within the first so many places gain
    ending_here = np.zeros(n)  # the same, if the last window begins in this place
    begins = list(range(n))  # the best window that ends in each place
    earliest = np.maximum.accumulate(rank).searchsorted(rank, "right")  # that it would overtake
    for place, first in enumerate(earliest.tolist()):
        ending_here[place] = most[place + 1] = most[place]
        if first < place:
            passed = gains[order[place]].take(order[first:place])
            passed *= rank[first:place] > rank[place]
            won = np.add.accumulate(passed[::-1])[::-1]
            ending_here[first:place] += won
            ending_here[:first] += won[0]
            if ending_here[begin := int(ending_here[:place].argmax())] > most[place]:
                most[place + 1], begins[place] = ending_here[begin], begin
    order, end = order.copy(), n
    while end:
        window = slice(begins[end - 1], end)
        if end - window.start > 1:
            order[window] = order[window][rank[window].argsort()]
        end = window.start
    return order
