"""What all games have: positions to go back to, a standing, and hints that lead to the win."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from typing import ClassVar, Generic, Self, TypeVar

from lopviz.polyhedra.cut import Arc
from lopviz.problem import InputError, Problem
from lopviz.text import elide

Position = TypeVar("Position")


@dataclass(frozen=True)
class Standing:
    """The score: two named figures, and a sentence on the position."""

    figures: tuple[tuple[str, float], tuple[str, float]]
    words: str
    won: bool = False
    progress: float | None = None  # from 0 to 1, for a bar
    broken: bool = False  # the position breaks the rules, so its first figure does not count


@dataclass(frozen=True)
class Hint:
    """One step towards the win. `follow` takes it."""

    words: str
    follow: Callable[[], object]
    node: int | None = None
    arc: Arc | None = None


class Game(ABC, Generic[Position]):
    """A move that the rules refuse raises InputError, and changes nothing."""

    title: ClassVar[str]
    most_nodes: ClassVar[int]

    def __init__(self, opening: Position) -> None:
        self._positions = [opening]

    @classmethod
    def check_size(cls, problem: Problem) -> None:
        if not 3 <= problem.n <= cls.most_nodes:
            raise InputError(
                f"“{cls.title}” is played on 3 to {cls.most_nodes} nodes, and the instance has "
                f"{problem.n:,}."
            )

    @property
    def position(self) -> Position:
        return self._positions[-1]

    @property
    def moves(self) -> int:
        return len(self._positions) - 1

    @property
    def can_undo(self) -> bool:
        return self.moves > 0

    @abstractmethod
    def standing(self) -> Standing: ...

    @abstractmethod
    def hint(self) -> Hint:
        """Only for a game that is not won. Hint after hint wins from any position."""

    def undo(self) -> None:
        if self.moves:
            self._positions.pop()

    def restart(self) -> None:
        del self._positions[1:]

    def solution(self) -> Self:
        """A copy in which the hints are followed to the win. One undo there leads back to here."""
        solved = copy(self)
        solved._positions = list(self._positions)
        while not solved.standing().won:
            solved.hint().follow()
        if solved.moves > self.moves:
            solved._positions = [*self._positions, solved.position]
        return solved

    def _go(self, position: Position) -> None:
        if position != self.position:
            self._positions.append(position)


def named(problem: Problem, node: int) -> str:
    return elide(problem.labels[node], 28)
