"""The cuts of `odd_cycle`, sought quickly at the approximate points of a large table."""

from __future__ import annotations

import zlib

import numpy as np

from lopviz.polyhedra.point import Point
from lopviz.problem import Flags
from lopviz.separation.routine import Findings, Poll, Probe, never_stop

_CLEAR = 0.05  # a value nearer to 0 or 1 may be the estimate's error
_MOST_PAIRS = 10_000  # of more, those nearest to ½ are linked
_SLACK = 0.4  # of a link, at most
_COVER = 3


class QuickOddCycles:
    """Finds many violated cuts of this kind where there are many, but may miss the last few."""

    name = "odd-cycle"
    pseudocode = (
        "link clearly fractional pairs that share a node",
        "grow trees of least slack from random pairs:",
        "  for each link that closes a light odd cycle:",
        "    add up the links' inequalities",
        "  halve the sum and round down: cut",
        "  add it, ladder or not",
    )

    def separate(
        self, point: Point, probe: Probe | None = None, poll: Poll = never_stop
    ) -> Findings:
        # Every `fast` run has this routine, and few call it.
        from lopviz.separation.odd_cycle import LinkGraph, OddCycleCuts
        from lopviz.separation.odd_forests import odd_cycles_of_forests

        graph = LinkGraph.of(point, _clearly_fractional(point), _SLACK, probe, poll)
        cuts = OddCycleCuts(point, graph, probe, naming=False)
        if len(slack := graph.links.slack):
            seed = zlib.crc32(slack.tobytes())  # each point gets other roots
            for cycle in odd_cycles_of_forests(
                len(graph.pairs), graph.ends, slack, graph.odd, _COVER, seed, poll
            ):
                poll()
                cuts.add(cycle)
        return cuts.findings()


def _clearly_fractional(point: Point) -> Flags:
    doubt = np.triu(np.minimum(point.x, 1 - point.x))
    doubts = np.sort(doubt[doubt > _CLEAR])
    upper = doubt > _CLEAR
    if len(doubts) > _MOST_PAIRS:
        upper = doubt >= doubts[-_MOST_PAIRS]
        upper.ravel()[np.flatnonzero(upper)[_MOST_PAIRS:]] = False  # many may be just ½
    return upper | upper.T
