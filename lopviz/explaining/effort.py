"""Solving a round's LP once more for a picture, within a set amount of work."""

from __future__ import annotations

from enum import Enum, auto
from time import thread_time

from lopviz.separation.routine import Poll
from lopviz.trace.events import Round

MOST_ROWS = 60_000  # of an LP that the simplex method is tried on
SECONDS = 2.0  # of computing, for one picture


class Basis(Enum):
    """What a picture of an LP rests on."""

    EXACT = auto()  # the LP that the solver solved
    SOLVED_HERE = auto()  # the solver only estimated this LP, or left it early
    TOO_LARGE = auto()  # the LP is too large to solve for a picture
    NO_POINT = auto()  # nothing obeys all its rows and fixed pairs

    @classmethod
    def of_solved(cls, event: Round) -> Basis:
        return cls.SOLVED_HERE if event.estimated or event.lp_value is None else cls.EXACT


class TooMuchWork(Exception):
    """The simplex method has used up its allowance."""


def allowance(poll: Poll) -> Poll:
    """`poll`, and `TooMuchWork` once this thread has computed for `SECONDS` from now."""
    end = thread_time() + SECONDS

    def limited() -> None:
        poll()
        if thread_time() > end:
            raise TooMuchWork

    return limited
