"""The beats in which a round is played: the point, the cut, and the next LP."""

from __future__ import annotations

from enum import IntEnum

from lopviz.trace.trace import Trace


class Beat(IntEnum):
    POINT = 0  # the LP's solution
    CUT = 1  # the cut that it violates, or the pair that is branched on
    SOLVE = 2  # the way from this round's solution to the next round's

    def title_in(self, branching: bool) -> str:
        """What the beat is called in a round that branches, or in one that does not."""
        return ("Point", "Branch" if branching else "Cut", "Next LP")[self]


def beats_of(trace: Trace, index: int) -> tuple[Beat, ...]:
    """List the beats of a round. It is solved again only if the next round carries on from it."""
    event = trace.rounds[index]
    if not trace.summaries[index].added and not event.children:
        return (Beat.POINT,)
    heirs = [child.node for child in event.children] or [event.node]
    carries_on = (
        index + 1 < len(trace)
        and trace.summaries[index + 1].node in heirs
        and trace.component_index(index + 1) == trace.component_index(index)
    )
    return tuple(Beat) if carries_on else (Beat.POINT, Beat.CUT)
