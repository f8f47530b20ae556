"""The games by the names that lessons call them, and the instances that Teach offers for each."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from lopviz.problem import Problem
from lopviz.solver.run import record
from lopviz.teaching.draft import Draft
from lopviz.teaching.exhibit import Place
from lopviz.teaching.games.beat_the_fence import BeatTheFence
from lopviz.teaching.games.find_the_cut import FindTheCut
from lopviz.teaching.games.fool_the_lp import FoolTheLP
from lopviz.teaching.games.game import Game
from lopviz.teaching.games.order_it import OrderIt
from lopviz.teaching.instances import Generated, Instance, Largest
from lopviz.trace.options import Options
from lopviz.trace.trace import Trace

GAMES: dict[str, type[Game[Any]]] = {
    "order": OrderIt,
    "keep": BeatTheFence,
    "halves": BeatTheFence,
    "cut": FindTheCut,
    "fool": FoolTheLP,
}
_OPTIONS = Options("paper", formulation="pairs", time_limit=5)


class Level(NamedTuple):
    title: str
    instance: Instance


LEVELS: dict[str, tuple[Level, ...]] = {
    "order": (
        Level("The six largest US sectors", Largest("example:us-15", 6)),
        Level("A tournament of seven", Generated("tournament", 7, 3)),
        Level("Eight nodes, random weights", Generated("uniform", 8, 1)),
        Level("All 15 US sectors", "example:us-15"),
    ),
    "keep": (
        Level("3-fence", "gallery:fence-3"),
        Level("Möbius ladder M6", "gallery:m6"),
        Level("Ladder of five 4-dicycles", "gallery:ladder-5"),
        Level("4-fence", "gallery:fence-4"),
        Level("A planar digraph", Generated("planar", 9, 4)),
    ),
    "cut": (
        Level("Five nodes", Generated("uniform", 5, 11)),
        # Few random instances of this size need more than dicycles; these seeds do.
        Level("Seven nodes, first", Generated("uniform", 7, 18850)),
        Level("Seven nodes, second", Generated("uniform", 7, 6843)),
        Level("Seven nodes, third", "gallery:triangles"),
    ),
    "fool": (
        Level("From a hexagon", "gallery:dicycle-6"),
        Level("From a triangle", "gallery:dicycle-3"),
        Level("From a near miss", "gallery:broken-fence"),
    ),
}


def open_game(name: str, trace: Trace, index: int, places: Sequence[Place]) -> Game[Any]:
    """The game `name` on a finished run's instance. Only “cut” starts from round `index`."""
    problem = trace.problem
    GAMES[name].check_size(problem)
    match name:
        case "order":
            return OrderIt(trace)
        case "cut":
            return FindTheCut(trace, index)
        case "fool":
            return FoolTheLP(replace(Draft.of(problem), places=tuple(places)))
    return BeatTheFence(problem, places, halves=name == "halves")


def new_game(name: str, problem: Problem, places: Sequence[Place]) -> Game[Any]:
    """The game `name` from its beginning, on an instance that is not solved yet."""
    GAMES[name].check_size(problem)
    return open_game(name, record(problem, _OPTIONS), 0, places)
